//! `bxb`: beat-by-beat comparison.

use std::process::ExitCode;

use atria::classic::bxb;
use atria::cli;
use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  bxb -r 100 -a atr ptq
  bxb -r 100 -a atr pac -L beats.txt shutdown.txt";

/// Compare two annotators beat by beat, as ANSI/AAMI EC57 specifies
#[derive(Parser)]
#[command(name = "bxb", args_override_self = true, after_help = EXAMPLES)]
struct Args {
    #[command(flatten)]
    options: bxb::Options,
}

fn main() -> ExitCode {
    cli::run(|args: Args| bxb::run(args.options))
}
