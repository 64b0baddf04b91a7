//! `pfeat`: a row of P-wave features for each beat.

use std::io::{self, Write};

use anyhow::Result;
pub use atria_analysis::internal::LABELS;
use atria_analysis::internal::letter;
use atria_analysis::{Analysis, Beat, Feature, Options};

use crate::chain::{LabelFlags, Source, WaveFlags};
use crate::cli;
use crate::table::{Format, Output, Writer};

/// Prints the features of the beats that have one of `labels`, or of all.
pub fn pfeat(
    source: &Source,
    input: &LabelFlags,
    flags: &WaveFlags,
    labels: &[String],
    output: Output,
) -> Result<()> {
    let keep = |beat: &Beat| {
        labels.is_empty() || labels.iter().any(|l| l.eq_ignore_ascii_case(letter(beat.label)))
    };
    let mut options = Options::default();
    (options.dispersion, options.compared) = (false, &keep);
    options.median_beat = false;
    let analysis = source.analyse(input, flags, options)?;
    let mut kept = analysis.beats().iter().zip(analysis.waves()).filter(|(beat, _)| keep(beat));
    if !analysis.beats().is_empty() && !kept.any(|(_, waves)| waves.p.is_some()) {
        let (record, lead) = (source.name(), analysis.lead_name());
        cli::warn(format_args!("{record}: no beat that was asked for has a P wave in lead {lead}"));
    }
    Ok(write(io::stdout(), output.format.unwrap_or_default(), &analysis, keep)?)
}

/// Writes the table of `pfeat`.
pub fn write(
    out: impl Write,
    format: Format,
    analysis: &Analysis,
    keep: impl Fn(&Beat) -> bool,
) -> io::Result<()> {
    let (grid, series) = (analysis.recording().grid(), analysis.features());
    let features = Feature::ALL.iter().map(|feature| feature.name());
    let columns: Vec<&str> = ["time", "sample", "label"].into_iter().chain(features).collect();
    let mut table = Writer::new(out, format, &columns);
    for (number, beat) in series.beats().iter().enumerate().filter(|(_, beat)| keep(beat)) {
        table.time(beat.time).integer(grid.sample(beat.time)).text(letter(beat.label));
        for &feature in Feature::ALL {
            table.number(series.value(feature, number));
        }
        table.end_row()?;
    }
    table.finish()
}
