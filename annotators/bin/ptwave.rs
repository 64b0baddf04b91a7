//! `ptwave` marks the waves of each beat.

use std::process::ExitCode;

use atria::chain::{self, DelineatorFlags, Destination, InputFlag, OutputFlags, RecordFlags};
use atria::cli;
use atria_analysis::internal::mark_waves;
use clap::Parser;

/// Mark the onset, peak and offset of each P wave, QRS complex and T wave.
///
/// Writes a WFDB annotation file with the marks ( p ) ( N ) ( t ) for each beat. The chan field holds the
/// lead, and the subtyp field refines the time in hundredths of a sample. A wave that is absent or cut
/// short is left out. Beat labels and other marks of the input are copied.
///
/// With several leads, each beat is marked once in every lead. Programs that count beats (ann2rr,
/// bxb, nguess) then see intervals of zero, and may hang: give them a file made with --beats-once.
///
/// By default, small neural networks that read phasor-transformed signals place the marks. With
/// --plain, the phasor rules alone find the beats, choose the lead and place the waves.
#[derive(Parser)]
#[command(
    name = "ptwave",
    mut_arg("output", |arg| arg.default_value("ptw")),
    after_help = "Examples:
  ptwave -r p02                 write p02.ptw, for the lead with the clearest P waves
  ptwave -r 100 -a atr -s V5    take the beats from 100.atr
  ptwave -r s0010_re -s all     every lead in one file"
)]
struct Args {
    #[command(flatten)]
    record: RecordFlags,
    #[command(flatten)]
    input: InputFlag,
    /// The leads to mark, by number or name, or `all` [default: the one with the clearest P waves]
    #[arg(short, long, num_args = 1.., value_name = "SIGNAL")]
    signals: Vec<String>,
    /// With several leads, mark each beat only in the first lead [default: in every lead]
    #[arg(long)]
    beats_once: bool,
    #[command(flatten)]
    delineator: DelineatorFlags,
    #[command(flatten)]
    output: OutputFlags,
}

fn main() -> ExitCode {
    cli::run(|args: Args| {
        let source = args.record.open()?;
        let destination = Destination::new(&source, &args.output)?;
        let marks = source.input(args.input.annotator.as_deref())?;
        let delineator = args.delineator.chosen();
        let mut marks = mark_waves(&source, marks, &args.signals, delineator, chain::networks()?)?;
        if args.beats_once {
            marks.keep_beats_once();
        }
        destination.write(&marks)
    })
}
