//! The report of one record.

use std::path::Path;

use anyhow::Result;
use atria_plugins::Ecg;
use atria_plugins::measure::pwave::Feature;
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::{html, overlay, series, tiles};
use crate::measures::analysis::{Analysis, Window, outside_af};
use crate::measures::batch::Cells;
use crate::measures::row;
use crate::table::Cell;

/// The bytes of figures and ECG in the page of a record of up to an hour, and of a longer one.
const ROOM: [usize; 2] = [4_500_000, 13_500_000];
/// The bytes of ECG that a page has, however many beats there are.
const LEAST_ECG: usize = 1_500_000;

/// What the user asked for.
pub struct Request<'a> {
    /// What to call the record.
    pub name: &'a str,
    /// Where its marks came from, unless they were computed.
    pub annotator: Option<&'a str>,
    /// The name and value of each setting.
    pub settings: Vec<(&'static str, String)>,
}

/// Writes the report of a record. `whole` is all of it, and `cells` the row of that.
pub fn write(
    path: &Path,
    Request { name, annotator, settings }: Request,
    analysis: &Analysis,
    whole: &Window,
    cells: &Cells,
) -> Result<()> {
    let Analysis { source, found, .. } = analysis;
    let all = analysis.series(whole.beats.clone());
    let features: Vec<Feature> = series::features().collect();
    let mut values: Vec<Vec<f64>> = features.iter().map(|&it| outside_af(all, it)).collect();
    let plots: Vec<Value> =
        features.par_iter().zip(&values).map(|(&it, values)| series::feature(it, values)).collect();
    let rr = all.column(Feature::Rr);
    let cell = |(name, cell): &(String, Cell)| match cell {
        Cell::Text(text) => (name.clone(), json!(text)),
        number => (name.clone(), json!(number.value())),
    };
    let header = source.record.warnings().iter().map(ToString::to_string);
    let mut data = json!({
        "name": name,
        "annotator": annotator,
        "settings": settings,
        "comments": source.record.header().comments,
        "warnings": header.chain(row::warnings(whole, cells)).collect::<Vec<_>>(),
        "row": cells.iter().map(cell).collect::<Map<_, _>>(),
        "noise_margin": row::NOISE_MARGIN,
        "beats": series::beats(&found.beats, &rr),
        "unreadable": found.unreadable.iter().map(|gap| [gap.start, gap.end]).collect::<Vec<_>>(),
        "risk": series::risk(&found.beats, &whole.seconds),
        "features": plots,
        "overlay": overlay::p_waves(found)?,
        "pca": whole.pca.as_ref().map(|pca| series::components(pca, found.leads.rate())),
        "spectrum": series::spectrum(&whole.hrv.spectrum),
    });
    let room = ROOM[usize::from(whole.seconds.end - whole.seconds.start > 3600.0)];
    values.push(rr);
    data["ecg"] =
        tiles::ecg(found, &values, room.saturating_sub(data.to_string().len()).max(LEAST_ECG))?;
    html::write(path, name, html::RECORD, data)
}
