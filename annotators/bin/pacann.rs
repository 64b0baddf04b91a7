//! `pacann` labels beats and marks atrial rhythms.

use std::process::ExitCode;

use anyhow::bail;
use atria::chain::{Destination, InputFlag, OutputFlags, RecordFlags, Stages, summary};
use atria::cli::{self, Usage};
use atria::table;
use atria_plugins::pac;
use clap::{Parser, ValueEnum};

/// Label each beat N, A, V or Q, and mark atrial runs, bigeminy, trigeminy and fibrillation.
///
/// The input's own labels and rhythms are ignored; its other marks pass through. An isolated
/// premature atrial beat has its category in num: 1 sinus reset, 2 interpolated, 3 delayed reset,
/// 4 full pause.
#[derive(Parser)]
#[command(
    name = "pacann",
    mut_arg("output", |arg| arg.default_value("pac")),
    after_help = "Examples:
  pacann -r p02 && rdann -r p02 -a pac -p A   list the premature atrial beats
  pacann -r p02 --summary                     counts, hourly rates and AF burden
  pacann -r 01 -a qrs --timing-only           find AF in beats that have no signal"
)]
struct Args {
    #[command(flatten)]
    record: RecordFlags,
    #[command(flatten)]
    input: InputFlag,
    /// The signals whose shapes are compared, by number or name [default: every ECG lead]
    #[arg(short, long, num_args = 1.., value_name = "SIGNAL", conflicts_with = "timing_only")]
    signals: Vec<String>,
    /// How beats are labelled
    #[arg(long, value_enum, ignore_case = true, default_value_t = Method::Default)]
    method: Method,
    /// Use beat times alone; with -a, no signal file is needed
    #[arg(long)]
    timing_only: bool,
    /// Also print a table of counts, hourly rates and the time in each rhythm
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    table: table::Output,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Method {
    /// Timing, the record's own QRS shapes, and the P wave
    Default,
    /// An early beat, sorted by the pause after it
    Langley,
    /// An early beat, sorted by its likeness to the normal QRS complex
    Zong,
    /// A beat unlike its neighbours
    Schreier,
    /// An early beat, sorted by its QRS area, width and amplitude
    Hickey,
}

fn run(args: Args) -> anyhow::Result<()> {
    let method = match args.method {
        Method::Default => pac::Method::Fitted,
        Method::Langley => pac::Method::Langley,
        _ if args.timing_only => {
            bail!(Usage("with --timing-only, --method is default or langley".into()))
        }
        Method::Zong => pac::Method::Zong,
        Method::Schreier => pac::Method::Schreier,
        Method::Hickey => pac::Method::Hickey,
    };
    let source = args.record.open()?;
    let destination = Destination::new(&source, &args.output)?;
    if args.summary && destination.is_standard_output() {
        bail!(Usage("--summary and -o - both need standard output".into()));
    }
    let annotator = args.input.annotator.as_deref();
    let needs_signal = !args.timing_only || annotator.is_none();
    let leads = needs_signal.then(|| source.leads(&args.signals)).transpose()?;
    let stages = leads.as_ref().map(|leads| Stages::new(&source, leads)).transpose()?;
    let mut marks = match &stages {
        Some(stages) => stages.marks(annotator)?,
        None => source.marks(annotator.unwrap_or_default())?,
    };
    let mut beats = source.beats_of(&marks)?;
    match stages.filter(|_| !args.timing_only) {
        Some(stages) => stages.label(&mut beats, method)?,
        None => source.label_by_timing(&mut beats, method)?,
    }
    marks.set_labels(&beats);
    destination.write(&marks)?;
    if args.summary {
        let mut table = args.table.table(&[&["record"], &summary::COLUMNS[..]].concat());
        table.text(source.name());
        for value in summary::values(&beats) {
            table.number(value);
        }
        table.end_row()?;
        table.finish()?;
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run(run)
}
