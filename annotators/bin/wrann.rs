//! `wrann`: an annotation file from text.

use std::process::ExitCode;

use atria::classic::wrann;
use atria::cli;
use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  rdann -r 100 -a atr > marks.txt
  wrann -r 100 -a edited < marks.txt";

/// Write an annotation file from text on standard input, in the form that rdann prints
#[derive(Parser)]
#[command(name = "wrann", args_override_self = true, after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    options: wrann::Options,
}

fn main() -> ExitCode {
    cli::run(|args: Args| wrann::run(args.options))
}
