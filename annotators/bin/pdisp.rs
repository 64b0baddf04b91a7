//! `pdisp`: P-wave dispersion.

use atria::batch::Records;
use atria::chain::LabelFlags;
use atria::tools::pdisp::pdisp;
use atria::{cli, table};

/// Print the longest and shortest P duration over the leads, their difference and their SD
///
/// A row a record of ten leads or more, in ms. A lead's duration is the median over the sinus beats.
/// Waves come from -a if it marks them in ten leads, and are found otherwise.
#[derive(clap::Parser)]
#[command(
    name = "pdisp",
    after_help = "\
Examples:
  pdisp -r s0306lre
  ptwave -r s0306lre -s all && pdisp -r s0306lre -a ptw"
)]
struct Args {
    #[command(flatten)]
    records: Records,
    #[command(flatten)]
    input: LabelFlags,
    /// The leads [default: the 12 standard ones, or else every ECG lead]
    #[arg(short, long = "signal", value_name = "SIGNAL", num_args = 1..)]
    signals: Vec<String>,
    #[command(flatten)]
    output: table::Output,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| pdisp(&args.records, &args.input, &args.signals, args.output))
}
