//! `ppca`: the principal components of each beat's P wave, or their summary.

use anyhow::{Result, bail};
use atria_analysis::internal::{Leads, pca_row};
use atria_analysis::{Beat, Row, columns};
use atria_plugins::Ecg;
use atria_plugins::measure::pca::{COMPONENTS, Options};

use crate::batch::{self, Job, Records};
use crate::chain::{self, LabelFlags, Source};
use crate::cli::Usage;
use crate::table::Output;

/// A window lasts at least this many ms. A shorter one holds too few samples for three components.
const SHORTEST_MS: f64 = 20.0;
/// A window lasts, and starts before its beat, at most this many ms: one interval at 30 beats per minute.
const LONGEST_MS: f64 = 2000.0;
/// The largest `--amplitude`, at which the rule rejects nothing.
const LOOSEST_AMPLITUDE: f64 = 1000.0;

/// The leads, the window and the rules of rejection.
#[derive(Clone, Debug, clap::Args)]
pub struct PcaFlags {
    /// The leads, two or more [default: the 12 standard ones, or else every ECG lead]
    #[arg(short, long = "signal", value_name = "SIGNAL", num_args = 1..)]
    signals: Vec<String>,
    /// Start the window this long before the R wave
    #[arg(long, value_name = "MS", default_value_t = 1e3 * Options::default().before)]
    window_start: f64,
    /// The length of the window
    #[arg(long, value_name = "MS", default_value_t = 1e3 * Options::default().length)]
    window_length: f64,
    /// Reject a wave whose cross-correlation with the median wave is below this
    #[arg(long, value_name = "R", default_value_t = Options::default().correlation)]
    correlation: f64,
    /// Reject a wave whose height differs from the median wave's by more than this fraction
    #[arg(long, value_name = "SHARE", default_value_t = Options::default().amplitude)]
    amplitude: f64,
}

impl PcaFlags {
    fn options(&self) -> Result<Options, Usage> {
        let within =
            |flag: &str, value: f64, low: f64, high: f64| match (low..=high).contains(&value) {
                true => Ok(value),
                false => Err(Usage(format!("{flag} must be {low} to {high}, not {value}"))),
            };
        let mut options = Options::default();
        options.before = within("--window-start", self.window_start, 0.0, LONGEST_MS)? / 1e3;
        options.length =
            within("--window-length", self.window_length, SHORTEST_MS, LONGEST_MS)? / 1e3;
        options.correlation = within("--correlation", self.correlation, 0.0, 1.0)?;
        options.amplitude = within("--amplitude", self.amplitude, 0.0, LOOSEST_AMPLITUDE)?;
        Ok(options)
    }
}

/// Prints a row a beat, or with `summary` a row a record.
pub fn ppca(
    records: &Records,
    input: &LabelFlags,
    flags: &PcaFlags,
    summary: bool,
    output: Output,
) -> Result<()> {
    let (jobs, options) = (records.jobs()?, flags.options()?);
    let analyse = |job: &Job, source: &Source| -> Result<(Vec<Beat>, Row)> {
        let name = &job.name;
        let leads = Leads::new(source, source.named_or_usual_signals(&flags.signals)?)?;
        if leads.leads() < 2 {
            let only = leads.name(0);
            bail!("{name}: principal components need two leads or more, and there is only {only}");
        }
        let marks = source.labels(input)?;
        let (beats, row) = pca_row(source, marks.as_ref(), &leads, options, chain::networks()?)?;
        if summary || row.number(columns::PCA_KEPT) == 0.0 {
            for warning in row.warnings() {
                let text = format!("{name}: {warning}. A lower --correlation keeps more");
                job.log.warn(warning.kind(), text);
            }
        }
        Ok((beats, row))
    };
    if summary {
        return batch::print(&jobs, output, |_, job| {
            let (_, row) = analyse(job, &job.open()?)?;
            Ok(vec![batch::cells_with_warnings(job, &row, &columns::of_ppca())])
        });
    }
    let [job] = &jobs[..] else { bail!(Usage("several records need --summary".into())) };
    let source = job.open()?;
    let (beats, row) = analyse(job, &source)?;
    let mut names = ["time", "sample", "kept"].map(String::from).to_vec();
    for index in ["L", "EV", "D", "Dm"] {
        names.extend((1..=COMPONENTS).map(|component| format!("{index}{component}")));
    }
    let mut table = output.table(&names);
    for (beat, found) in beats.iter().zip(row.pca().into_iter().flat_map(|pca| &pca.beats)) {
        table
            .time(beat.time)
            .integer(source.grid().sample(beat.time))
            .integer(u8::from(found.kept));
        let indexes = [found.eigenvalues, found.explained(), found.to_previous, found.to_median];
        for &value in indexes.as_flattened() {
            table.number(value.into());
        }
        table.end_row()?;
    }
    Ok(table.finish()?)
}
