//! `wrsamp`: a record from a table.

use std::process::ExitCode;

use atria::classic::wrsamp;
use atria::cli;
use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  wrsamp -i ecg.csv -o ecg -F 500 -x 1000 -G 1000 -z    values in mV, time in column 0
  rdsamp -r 100 | wrsamp -o copy -F 360 -O 212 1 2";

/// Write a record from columns of numbers
#[derive(Parser)]
#[command(name = "wrsamp", args_override_self = true, after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    options: wrsamp::Options,
}

fn main() -> ExitCode {
    cli::run(|args: Args| wrsamp::run(args.options))
}
