//! `ann2rr`: the intervals between annotations.

use std::process::ExitCode;

use atria::classic::ann2rr;
use atria::cli;
use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  ann2rr -r 100 -a atr -i s -V s
  ann2rr -r 100 -a atr -c -P N -p N    only between consecutive normal beats";

/// Print the intervals between beats
#[derive(Parser)]
#[command(name = "ann2rr", args_override_self = true, after_help = EXAMPLES, disable_version_flag = true)]
struct Args {
    #[command(flatten)]
    options: ann2rr::Options,
    /// Print version
    #[arg(long, action = clap::ArgAction::Version)]
    version: (),
}

fn main() -> ExitCode {
    cli::run(|args: Args| ann2rr::run(args.options))
}
