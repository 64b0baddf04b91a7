//! `rdsamp`: signals as text.

use std::process::ExitCode;

use atria::classic::rdsamp;
use atria::cli;
use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  rdsamp -r 100 -t 10
  rdsamp -r 100 -p -v -c -s MLII -f 1:00 -l 30 > strip.csv";

/// Print a record's samples, a row for each instant
#[derive(Parser)]
#[command(name = "rdsamp", args_override_self = true, after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    options: rdsamp::Options,
}

fn main() -> ExitCode {
    cli::run(|args: Args| rdsamp::run(args.options))
}
