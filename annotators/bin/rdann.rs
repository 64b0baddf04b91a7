//! `rdann`: an annotation file as text.

use std::process::ExitCode;

use atria::classic::rdann;
use atria::cli;
use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  rdann -r 100 -a atr -v
  rdann -r 200 -a atr -f 1:00 -t 5:00 -p V A";

/// Print annotations: time, sample number, type, subtyp, chan, num and aux
#[derive(Parser)]
#[command(name = "rdann", args_override_self = true, after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    options: rdann::Options,
}

fn main() -> ExitCode {
    cli::run(|args: Args| rdann::run(args.options))
}
