//! `pfeat`: a row of P-wave features for each beat.

use std::io::{self, Write};

use anyhow::{Error, Result};
use atria_plugins::measure::pwave::{self, Feature, Options, Series};
use atria_plugins::{Beat, Label};

use crate::chain::{Grid, Source};
use crate::cli;
use crate::table::{Format, Output, Writer};

/// The labels that a beat can have.
pub const LABELS: [&str; 4] = ["N", "A", "V", "Q"];

fn label(beat: &Beat) -> &'static str {
    LABELS[match beat.label {
        Label::Normal => 0,
        Label::Atrial(_) => 1,
        Label::Ventricular => 2,
        Label::Unknown => 3,
    }]
}

/// The flags of `pfeat` and `atria` that say how P waves are measured.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct WaveFlags {
    /// The lead to measure, by number or name [default: the marked one, or that with the clearest P waves]
    #[arg(short, long)]
    pub signal: Option<String>,
    /// Filter as Luca et al. did before measuring morphology: two medians, then 40 Hz Butterworth
    #[arg(long)]
    pub luca: bool,
}

/// Prints the features of the beats that have one of `labels`, or of all.
pub fn pfeat(
    source: &Source,
    annotator: Option<&str>,
    flags: &WaveFlags,
    labels: &[String],
    output: Output,
) -> Result<()> {
    let found = source.analyse(annotator, flags.signal.as_deref())?;
    let keep = |beat: &Beat| {
        labels.is_empty() || labels.iter().any(|l| l.eq_ignore_ascii_case(label(beat)))
    };
    let mut options = Options::default();
    (options.luca_filter, options.compared) = (flags.luca, &keep);
    let shapes = pwave::morphology(&found.leads, found.lead, &found.beats, &found.waves, options);
    let shapes = shapes.map_err(Error::from_boxed)?;
    let mut kept = found.beats.iter().zip(&found.waves).filter(|(beat, _)| keep(beat));
    if !found.beats.is_empty() && !kept.any(|(_, waves)| waves.p.is_some()) {
        let (record, lead) = (source.name(), found.leads.name(found.lead));
        cli::warn(format_args!("{record}: no beat that was asked for has a P wave in lead {lead}"));
    }
    let series = Series::new(&found.beats, &found.waves, &shapes);
    Ok(write(io::stdout(), output.format.unwrap_or_default(), source.grid, series, keep)?)
}

/// Writes the table of `pfeat`.
pub fn write(
    out: impl Write,
    format: Format,
    grid: Grid,
    series: Series,
    keep: impl Fn(&Beat) -> bool,
) -> io::Result<()> {
    let features = Feature::ALL.iter().map(|feature| feature.name());
    let columns: Vec<&str> = ["time", "sample", "label"].into_iter().chain(features).collect();
    let mut table = Writer::new(out, format, &columns);
    for (number, beat) in series.beats().iter().enumerate().filter(|(_, beat)| keep(beat)) {
        table.time(beat.time).integer(grid.sample(beat.time)).text(label(beat));
        for &feature in Feature::ALL {
            table.number(series.value(feature, number));
        }
        table.end_row()?;
    }
    table.finish()
}
