//! `ptrend`: the slope α of a table's columns.

use atria::tools::series::{self, Columns};
use atria::{cli, table};

/// Print the variability slope α, which tells whether a series becomes more variable over time
///
/// The series is cut into blocks of ten values. The spread of a block is its 90th percentile minus its
/// 10th. α is the least-squares slope of these spreads, in the series' unit per block.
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
