//! What the review mode starts from: the queue, the families, and the corrections that were applied.

use atria_analysis::Analysis;
use atria_analysis::internal::{Family, Reason, Review};
use serde_json::{Value, json};

use super::pack;

/// A family's shape is stored in steps of this many µV, which is under a pixel of its small drawing.
const SHAPE_STEP: f64 = 5.0;

/// The queue's beats, and for each the place of its reason among `reasons`.
pub(super) fn queue(review: &Review) -> Value {
    let mut reasons = Vec::new();
    let places = Vec::from_iter(review.queue.iter().map(|doubt| {
        let name = reason_name(doubt.reason);
        reasons.iter().position(|&known| known == name).unwrap_or_else(|| {
            reasons.push(name);
            reasons.len() - 1
        })
    }));
    let beats = review.queue.iter().map(|doubt| doubt.beat);
    json!({ "beats": numbers(beats), "reason": numbers(places), "reasons": reasons })
}

/// What `page/review/queue.js` calls `reason`.
fn reason_name(reason: Reason) -> &'static str {
    match reason {
        Reason::Label => "label",
        Reason::Outlier(feature) => feature.name(),
        Reason::AfOnset => "af_onset",
        Reason::AfEnd => "af_end",
        Reason::Pause => "pause",
    }
}

/// The beats and the shape of each family.
pub(super) fn families(review: &Review) -> Value {
    let curve = |lead: &Vec<f32>| pack::array(lead.iter().map(|&uv| uv.into()), SHAPE_STEP);
    let family = |Family { beats, shape, .. }: &Family| {
        let shape = Vec::from_iter(shape.iter().map(curve));
        json!({ "beats": numbers(beats.iter().copied()), "shape": shape })
    };
    review.families.iter().map(family).collect()
}

fn numbers(all: impl IntoIterator<Item = usize>) -> Value {
    pack::array(all.into_iter().map(|number| number as f64), 1.0)
}

/// The table that was applied, which may have no rows, and what the page must know to add to it.
pub(super) fn corrections(analysis: &Analysis) -> Value {
    let rows = analysis.corrections().map(|table| table.rows()).unwrap_or_default();
    let columns = rows.first().map(|row| row.cells()).unwrap_or_default();
    let texts = rows.iter().map(|row| Vec::from_iter(row.cells().into_iter().map(|it| it.1)));
    let (recording, signal) = (analysis.recording(), analysis.leads().signals()[analysis.lead()]);
    let header = recording.record().map(|record| record.header());
    json!({
        "file": format!("{}.corrections.tsv", recording.name()),
        "columns": Vec::from_iter(columns.into_iter().map(|(name, _)| name)),
        "rows": Vec::from_iter(texts),
        "lead": lead_word(analysis, signal),
        "signal": signal,
        "record_end": header.and_then(|it| Some(it.frames? as f64 / it.frame_rate)),
    })
}

/// What the column `lead` calls the measured `signal`: its name, unless that could mean another or
/// would not come back from a table as it is. Then it is its number.
fn lead_word(analysis: &Analysis, signal: usize) -> String {
    let name = analysis.lead_name().trim();
    let is_plain = name.starts_with(char::is_alphabetic) && !name.eq_ignore_ascii_case("NA");
    let is_own = analysis.recording().signal(name).is_ok_and(|named| named == signal);
    if is_plain && is_own { name.to_owned() } else { signal.to_string() }
}
