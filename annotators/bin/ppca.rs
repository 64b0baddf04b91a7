//! `ppca`: beat-to-beat principal components of the P wave.

use atria::batch::Records;
use atria::chain::LabelFlags;
use atria::tools::ppca::{PcaFlags, ppca};
use atria::{cli, table};

/// Print the principal components of each beat's P wave across the leads
///
/// The method is that of Corino et al. The table has one row per beat. It tells whether the beat was
/// kept or rejected, and gives for each component the eigenvalue (L, in µV²), the explained variance (EV,
/// in percent), and the angle in radians from the previous kept beat (D) and from the median (Dm).
#[derive(clap::Parser)]
#[command(
    name = "ppca",
    after_help = "\
Examples:
  ppca -r s0306lre
  ppca -r ptbdb --summary --correlation 0.9"
)]
struct Args {
    #[command(flatten)]
    records: Records,
    #[command(flatten)]
    input: LabelFlags,
    #[command(flatten)]
    pca: PcaFlags,
    /// Print one row per record instead: the mean EV, D and Dm of the kept beats, and the variation (SD, CV), predictability (LP) and regularity (REG) of each eigenvalue
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    output: table::Output,
}

fn main() -> std::process::ExitCode {
    cli::run(|Args { records, input, pca, summary, output }| {
        ppca(&records, &input, &pca, summary, output)
    })
}
