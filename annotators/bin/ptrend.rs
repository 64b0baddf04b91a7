//! `ptrend`: the slope α of a table's columns.

use atria::tools::series::{self, Columns};
use atria::{cli, table};

/// Print whether a series grows more variable: the slope α
///
/// The values are taken ten at a time. The spread of each block is its 90th less its 10th
/// percentile, and α is the least-squares slope of the spreads, in the series' unit a block.
#[derive(clap::Parser)]
#[command(
    name = "ptrend",
    after_help = "\
Examples:
  pfeat -r p02 | ptrend -k P_dur P_al PP_k
  ptrend numbers.txt"
)]
struct Args {
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    output: table::Output,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| series::ptrend(args.columns, args.output))
}
