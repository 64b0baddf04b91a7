//! `pacann` labels beats and marks atrial rhythms.

use std::process::ExitCode;

use anyhow::bail;
use atria::batch::{self, CorrectionsFlag, Job};
use atria::chain::{self, Destination, InputFlag, OutputFlags, ScaleFlags, SpanFlags};
use atria::cli::{self, Usage};
use atria::table;
use atria_analysis::columns;
use atria_analysis::internal::{Labelling, mark_labels};
use atria_plugins::pac;
use clap::{Parser, ValueEnum};

/// Label each beat, and mark atrial runs, bigeminy, trigeminy and fibrillation.
///
/// The labels are N (normal), A (premature atrial), V (ventricular) and Q (paced or unclassified). A
/// premature P wave that was not conducted is marked x, unless only timing is used. Labels and rhythms
/// in the input are replaced, and its other marks are copied.
///
/// For an isolated premature atrial beat, the annotation's num field tells how the sinus node responded:
/// 1 reset, 2 interpolated, 3 delayed reset, 4 full pause.
///
/// By default, small neural networks that read beat times and phasor-transformed signals decide the
/// labels.
#[derive(Parser)]
#[command(
    name = "pacann",
    mut_arg("output", |arg| arg.default_value("pac")),
    after_help = "Examples:
  pacann -r p02 && rdann -r p02 -a pac -p A   list the premature atrial beats
  pacann -r p02 --summary                     counts, hourly rates and AF burden
  pacann -r 01 -a qrs --timing-only           find AF in beats that have no signal
  pacann --rr intervals.txt --summary         the same for a list of RR intervals"
)]
struct Args {
    /// The record: a WFDB record (by name, path or URL), or an EDF or CSV file
    #[arg(short, long, required_unless_present = "rr")]
    record: Option<String>,
    /// Read a list of RR intervals in ms or s instead of a record. This implies --timing-only
    #[arg(long, value_name = "FILE", conflicts_with_all = ["record", "rate", "units", "signals"])]
    rr: Option<String>,
    #[command(flatten)]
    span: SpanFlags,
    #[command(flatten)]
    scale: ScaleFlags,
    #[command(flatten)]
    input: InputFlag,
    #[command(flatten)]
    corrections: CorrectionsFlag,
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
    /// Neural networks, from the beat's timing, its QRS shape and its P wave
    Default,
    /// An early beat is classified by the pause after it
    Langley,
    /// An early beat is classified by how like the normal QRS complex it is
    Zong,
    /// A beat is ectopic if it differs from its neighbours
    Schreier,
    /// An early beat is classified by its QRS area, width and amplitude
    Hickey,
}

fn run(args: Args) -> anyhow::Result<()> {
    let timing_only = args.timing_only || args.rr.is_some();
    let method = match args.method {
        Method::Default => pac::Method::Fitted,
        Method::Langley => pac::Method::Langley,
        _ if timing_only => {
            bail!(Usage("with --timing-only or --rr, --method is default or langley".into()))
        }
        Method::Zong => pac::Method::Zong,
        Method::Schreier => pac::Method::Schreier,
        Method::Hickey => pac::Method::Hickey,
    };
    let job = args.corrections.assign_one(Job {
        is_intervals: args.rr.is_some(),
        record: args.record.or(args.rr).unwrap_or_default(),
        span: args.span,
        scale: args.scale,
        ..Job::default()
    })?;
    let source = job.open()?;
    let destination = Destination::new(&source, &args.output)?;
    if args.summary && destination.is_standard_output() {
        bail!(Usage("--summary and -o - both need standard output".into()));
    }
    let marks = source.input(args.input.annotator.as_deref())?;
    let labelling = Labelling { signals: &args.signals, method, timing_only };
    let (marks, row) = mark_labels(&source, marks, labelling, chain::networks()?)?;
    destination.write(&marks)?;
    if args.summary {
        let (names, cells): (Vec<_>, Vec<_>) =
            batch::cells_with_warnings(&job, &row, &columns::of_pacann()).into_iter().unzip();
        let mut table = args.table.table(&[vec!["record".to_owned()], names].concat());
        table.text(source.name()).row(&cells)?;
        table.finish()?;
    }
    Ok(())
}

fn main() -> ExitCode {
    cli::run(run)
}
