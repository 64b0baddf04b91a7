//! `ptqrs` finds the beats of a record.

use std::process::ExitCode;

use atria::chain::{self, Destination, OutputFlags, RecordFlags};
use atria::cli;
use atria_analysis::Delineator;
use atria_analysis::internal::mark_beats;
use clap::Parser;

/// Find the beats of an ECG with the phasor transform.
///
/// Writes a WFDB annotation file with an N for each beat, and a ~ at both ends of each stretch that cannot
/// be read. Each lead is weighted by its quality at each moment, so a flat or noisy lead does no harm.
///
/// By default, small neural networks that read phasor-transformed signals decide which peaks are beats.
/// With --plain, the threshold and search-back of Martínez et al. decide.
#[derive(Parser)]
#[command(
    name = "ptqrs",
    mut_arg("output", |arg| arg.default_value("ptq")),
    after_help = "Examples:
  ptqrs -r p02                  write p02.ptq
  ptqrs -r 100 -s MLII -t 5:00  one lead, the first five minutes
  ptqrs -r p02 -o - | ptwave -r p02 -a -"
)]
struct Args {
    #[command(flatten)]
    record: RecordFlags,
    /// The signals to use, by number or name [default: every ECG lead]
    #[arg(short, long, num_args = 1.., value_name = "SIGNAL")]
    signals: Vec<String>,
    /// Use the threshold and search-back of Martínez et al., and no neural network. Noisy leads are not marked
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    output: OutputFlags,
}

fn main() -> ExitCode {
    cli::run(|args: Args| {
        let source = args.record.open()?;
        let destination = Destination::new(&source, &args.output)?;
        let delineator = if args.plain { Delineator::Plain } else { Delineator::Fitted };
        destination.write(&mark_beats(&source, &args.signals, delineator, chain::networks()?)?)
    })
}
