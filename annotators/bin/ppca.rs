//! `ppca`: beat-to-beat principal components of the P wave.

use atria::batch::Records;
use atria::chain::LabelFlags;
use atria::tools::ppca::{PcaFlags, ppca};
use atria::{cli, table};

/// Print the principal components of each beat's P wave across the leads
///
/// After Corino et al. A row a beat: whether it was kept, the eigenvalues L in µV², the explained
/// variance EV in percent, and the angles in radians from the previous kept beat (D) and from the
/// median (Dm).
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
    /// Print a row a record: EV, D, Dm, SD, CV, LP and REG over the kept beats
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
