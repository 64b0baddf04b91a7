//! `atria`: the whole analysis.

use atria::cli;
use atria::tools::atria::{Flags, atria};

/// glibc's allocator keeps up to 100 MB that a long record's earlier stages have freed. This one gives
/// it back.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Analyse ECG records for signs of paroxysmal atrial fibrillation
///
/// Finds the beats, marks their P waves, QRS complexes and T waves, labels premature beats and atrial
/// fibrillation (AF), and computes every measure. P waves and heart rate variability are measured
/// outside AF and noise.
///
/// At a terminal, one record prints a readable summary. Otherwise the output is a table with one row
/// per record. If a record fails, it is reported and the others are still analysed.
///
/// By default, small neural networks that read phasor-transformed signals decide on beats, waves and
/// labels. For research only.
#[derive(clap::Parser)]
#[command(
    name = "atria",
    arg_required_else_help = true,
    after_help = "\
Examples:
  atria -r p02                      summarise the WFDB record p02 (p02.hea and p02.dat)
  atria -r export.csv               the same for a file from a watch or a recorder
  atria -r p02 --report p02.html    also write a report to open in a browser
  atria -r holter.edf --window 30:00 > windows.tsv
  atria -r afpdb --out-dir results --resume > afpdb.tsv
  atria --cohort cohort.csv | pafstudy compare -"
)]
struct Args {
    #[command(flatten)]
    flags: Flags,
}

fn main() -> std::process::ExitCode {
    cli::run(|args: Args| atria(args.flags))
}
