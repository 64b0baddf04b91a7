//! `ctm`: the central tendency measure of a table's columns.

use atria::tools::series::{self, Circles, Columns};
use atria::{cli, table};

/// Print the central tendency measure (CTM) of a series
///
/// CTM plots each change in the series against the change m beats later, where m is the lag. It is the
/// share of those points (`x[i+1] - x[i]`, `x[i+m+1] - x[i+m]`) that lie strictly inside a circle around
/// the origin, so a steady series has a CTM near 1. Points with a missing value are left out.
///
/// If no radius is given, the seven series of Martínez et al. use the radii of that paper.
#[derive(clap::Parser)]
#[command(
    name = "ctm",
    after_help = "\
Examples:
  pfeat -r p02 | ctm                                 the paper's seven series
  pfeat -r p02 | ctm -k P_dur -m 1..10 --radius 70   ten lags at 70 ms
  ctm numbers.txt --radius-sd 0.1..10                a hundred radii"
)]
struct Args {
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    circles: Circles,
    /// Print the points of the difference plot instead
    #[arg(long)]
    points: bool,
    #[command(flatten)]
    output: table::Output,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| series::ctm(args.columns, args.circles, args.points, args.output))
}
