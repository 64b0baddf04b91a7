//! The measuring tools, and the analysis of a whole record that `atria` prints.

pub mod analysis;
pub mod batch;
pub mod dispersion;
pub mod features;
pub mod front;
pub mod hrv;
pub mod jobs;
pub mod lists;
pub mod pca;
mod resume;
pub mod row;
pub mod series;
mod summary;

pub use resume::write_whole;

use crate::chain::Source;

/// The record's twelve standard leads if it has them all, else every ECG lead.
fn usual_signals(source: &Source) -> anyhow::Result<Vec<usize>> {
    let all = source.signals(&[])?;
    let named = |lead: &atria_plugins::sim::Lead| {
        let name = |signal: usize| source.record.signals()[signal].description.trim();
        all.iter().copied().find(|&signal| name(signal).eq_ignore_ascii_case(lead.name()))
    };
    let standard: Option<Vec<usize>> =
        atria_plugins::sim::Lead::STANDARD.iter().map(named).collect();
    Ok(standard.unwrap_or(all))
}

/// The signals that `-s` names, or else the usual ones.
fn chosen_signals(source: &Source, words: &[String]) -> anyhow::Result<Vec<usize>> {
    if words.is_empty() { usual_signals(source) } else { source.signals(words) }
}
