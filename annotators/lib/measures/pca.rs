//! `ppca`: the principal components of each beat's P wave, or their summary.

use anyhow::{Error, Result, bail};
use atria_plugins::Beat;
use atria_plugins::measure::pca::{COMPONENTS, Indexes, MIN_DYNAMICS, Options, Pca};

use super::batch::{self, Cells, numbers};
use super::jobs::{Job, Records};
use crate::chain::Source;
use crate::cli::{self, Usage};
use crate::table::Output;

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
    /// Reject a wave whose height differs from the median wave's by more than this share
    #[arg(long, value_name = "SHARE", default_value_t = Options::default().amplitude)]
    amplitude: f64,
}

impl PcaFlags {
    fn options(&self) -> Result<Options, Usage> {
        let limits = [
            ("--window-start", self.window_start, 0.0, 2000.0),
            ("--window-length", self.window_length, 20.0, 2000.0),
            ("--correlation", self.correlation, 0.0, 1.0),
            ("--amplitude", self.amplitude, 0.0, 1000.0),
        ];
        if let Some((flag, value, low, high)) = limits.iter().find(|l| !(l.2..=l.3).contains(&l.1))
        {
            return Err(Usage(format!("{flag} must be {low} to {high}, not {value}")));
        }
        let mut options = Options::default();
        (options.before, options.length) = (self.window_start / 1e3, self.window_length / 1e3);
        (options.correlation, options.amplitude) = (self.correlation, self.amplitude);
        Ok(options)
    }
}

/// Prints a row a beat, or with `summary` a row a record.
pub fn ppca(
    records: &Records,
    annotator: Option<&str>,
    flags: &PcaFlags,
    summary: bool,
    output: Output,
) -> Result<()> {
    let (jobs, options) = (records.jobs()?, flags.options()?);
    let analyse = |job: &Job| -> Result<(Source, Vec<Beat>, Pca)> {
        let source = job.open()?;
        let leads = source.leads_of(super::chosen_signals(&source, &flags.signals)?)?;
        let all = Vec::from_iter(0..leads.signals().len());
        if all.len() < 2 {
            bail!(
                "{}: principal components need two leads or more, and there is only {}",
                job.name,
                leads.name(0)
            );
        }
        if annotator.is_some() {
            source.verify()?;
        }
        let beats = source.beats(annotator)?;
        let pca = Pca::of(&leads, &all, &beats, options).map_err(Error::from_boxed)?;
        if let Some(shortfall) = shortfall(&pca).filter(|_| summary || pca.kept() == 0) {
            cli::warn(format_args!("{}: {shortfall}. A lower --correlation keeps more", job.name));
        }
        Ok((source, beats, pca))
    };
    if summary {
        return batch::print(&jobs, output, |_, job| {
            let (_, beats, pca) = analyse(job)?;
            let counts = [("beats", beats.len()), ("kept", pca.kept())]
                .map(|(n, c)| (n.to_owned(), c.into()));
            Ok(vec![[counts.to_vec(), cells(Some(&pca))].concat()])
        });
    }
    let [job] = &jobs[..] else { bail!(Usage("several records need --summary".into())) };
    let (source, beats, pca) = analyse(job)?;
    let mut columns = ["time", "sample", "kept"].map(String::from).to_vec();
    columns.extend(["L", "EV", "D", "Dm"].into_iter().flat_map(numbered));
    let mut table = output.table(&columns);
    for (beat, found) in beats.iter().zip(&pca.beats) {
        table.time(beat.time).integer(source.grid.sample(beat.time)).integer(u8::from(found.kept));
        for &value in [found.eigenvalues, found.explained(), found.to_previous, found.to_median]
            .as_flattened()
        {
            table.number(value.into());
        }
        table.end_row()?;
    }
    Ok(table.finish()?)
}

fn numbered(index: &str) -> impl Iterator<Item = String> {
    (1..=COMPONENTS).map(move |component| format!("{index}{component}"))
}

/// The indexes of each component.
pub(super) fn cells(pca: Option<&Pca>) -> Cells {
    const NAMES: [&str; 7] = ["EV", "D", "Dm", "SD", "CV", "LP", "REG"];
    let in_order = |i: Indexes| {
        [i.explained, i.to_previous, i.to_median, i.sd, i.cv, i.predictability, i.regularity]
    };
    let values = pca.map_or([[f64::NAN; 7]; COMPONENTS], |pca| pca.indexes().map(in_order));
    let index = |k: usize| numbered(NAMES[k]).zip(values.map(|component| component[k]));
    numbers((0..NAMES.len()).flat_map(index))
}

/// Why some indexes of `pca` are missing, if too few beats were kept.
pub(super) fn shortfall(pca: &Pca) -> Option<String> {
    let (kept, all) = (pca.kept(), pca.beats.len());
    (kept < MIN_DYNAMICS).then(|| {
        format!("PCA keeps {kept} of {all} beats: D, Dm, SD and CV need 2, LP and REG need {MIN_DYNAMICS}")
    })
}
