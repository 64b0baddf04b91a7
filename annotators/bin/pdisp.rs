//! `pdisp`: P-wave dispersion.

use atria::batch::Records;
use atria::chain::LabelFlags;
use atria::tools::pdisp::pdisp;
use atria::{cli, table};

/// Print P-wave dispersion: the longest and shortest P duration of the leads, their difference and the SD
///
/// The table has one row per record, in ms. A record needs ten leads or more. Each lead's P duration is
/// the median over the sinus beats. The waves are taken from -a if it marks at least ten leads, and are
/// otherwise found in the signal.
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
