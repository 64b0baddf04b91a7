//! `ecgsim`: a seeded ECG with known marks.

use atria::{cli, simulate};

/// Simulate an ECG whose waves, beat labels and rhythms are known
///
/// Writes RECORD.hea and RECORD.dat, and the true marks in RECORD.atr, in the fields that ptwave
/// and pacann use. Amplitudes are in µV and durations in ms.
#[derive(clap::Parser)]
#[command(
    name = "ecgsim",
    after_help = "\
Examples:
  ecgsim -r calm -t 30:00 -F 128 --noise 10
  ecgsim -r near -t 30:00 --pacs 40 --ectopy-growth 20 --p-duration-sd 3 --p-growth 4
  ecgsim -r twelve --leads 12 -F 1000 -s all
  ecgsim -r af -t 10:00 --af 4:00..7:00 --flat 8:00..8:30"
)]
struct Args {
    #[command(flatten)]
    flags: simulate::Flags,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| simulate::ecgsim(args.flags))
}
