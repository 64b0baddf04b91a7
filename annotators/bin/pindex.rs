//! `pindex`: the indices of a resting ECG.

use atria::cli;
use atria::tools::pindex::{Flags, pindex};

/// Print the intervals and P-wave indices of each record's median sinus beat
///
/// The table has one row per record: P duration, PR, QRS, QT and QTc over all leads together, the P axis,
/// the P amplitude in I and II, the P terminal force in V1, and interatrial block.
///
/// Leads are recognised by their names, and the other four limb leads are derived from any two. An index
/// is NA if the leads that it needs are missing. In atrial fibrillation, only the heart rate, QRS and QT
/// are given. The waves are taken from -a if it marks every lead that is used, and are otherwise found in
/// the signal.
///
/// For a readable summary of the same indices, use atria --summary. For research only.
#[derive(clap::Parser)]
#[command(
    name = "pindex",
    after_help = "\
Examples:
  pindex -r ecg.csv
  pindex -r rdb --out-dir medians > indices.tsv
  pindex -r holter.edf --window 30:00"
)]
struct Args {
    #[command(flatten)]
    flags: Flags,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| pindex(&args.flags))
}
