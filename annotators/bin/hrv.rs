//! `hrv`: heart rate variability.

use atria::batch::RecordsOrIntervals;
use atria::chain::{BandsFlag, LabelFlags};
use atria::tools::hrv::hrv;
use atria::{cli, table};

/// Print heart rate variability: time domain, spectral bands, Poincaré axes and entropies
///
/// The table has one row per record. It uses the NN intervals: those between two normal beats, outside
/// atrial fibrillation and unreadable signal, and without a blocked P wave in them.
///
/// With -a, no signal file is needed. In a list of RR intervals, missed, extra and ectopic beats are
/// detected and left out.
#[derive(clap::Parser)]
#[command(
    name = "hrv",
    after_help = "\
Examples:
  hrv -r p02
  hrv --rr intervals.txt
  hrv -r p02 --bands 0.003,0.04,0.15,1    let HF reach 1 Hz, for fast breathing
  hrv -r mitdb -a atr -f 5:00 -t 10:00    five minutes of every record in a folder"
)]
struct Args {
    #[command(flatten)]
    records: RecordsOrIntervals,
    #[command(flatten)]
    input: LabelFlags,
    /// Count the intervals in atrial fibrillation too
    #[arg(long)]
    keep_af: bool,
    #[command(flatten)]
    bands: BandsFlag,
    #[command(flatten)]
    output: table::Output,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| {
        hrv(&args.records, &args.input, args.keep_af, args.bands.edges(), args.output)
    })
}
