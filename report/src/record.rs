//! The report of one record.

use atria_analysis::internal::{self, NOISE_MARGIN, STRIP_SECONDS, outside_af};
use atria_analysis::{Analysis, Feature, Result, Row, Value, Warning, columns};
use atria_plugins::Ecg;
use rayon::prelude::*;
use serde_json::{Map, json};

use super::holter::Holter;
use super::interest::Wanted;
use super::quality::{self, Quality};
use super::{html, identity, median, overlay, review, series, sheet, tiles};

/// A record of up to this many seconds is a short one. A longer one gets a Holter's first page.
const SHORT_RECORD: f64 = 3600.0;
/// The bytes of figures and ECG in the page of a short record. With the scripts it stays under 5 MB.
const SHORT_RECORD_BYTES: usize = 4_500_000;
/// The bytes of figures and ECG in the page of a longer record, which then stays under 15 MB.
const LONG_RECORD_BYTES: usize = 13_500_000;
/// A page has this many bytes of ECG, however much room the figures of its beats take.
const LEAST_ECG_BYTES: usize = 1_500_000;

/// What a page says of how the analysis was asked for. Start from [`Request::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request<'a> {
    /// What to call the record. The default is the recording's own name.
    pub name: Option<&'a str>,
    /// The annotator that its marks came from, unless they were computed.
    pub annotator: Option<&'a str>,
    /// The name and value of each setting to list.
    pub settings: Vec<(String, String)>,
    /// The name and value of each column to show after the row's own.
    pub more_columns: Vec<(String, Value)>,
    /// Whether to show an EDF file's patient field, which may hold a name and a date of birth.
    pub show_patient: bool,
    /// The shell command that makes this page again with the corrections that a reviewer saves from
    /// it, as `RECORD.corrections.tsv`. The page shows it beside the numbers that are out of date.
    pub renewal: Option<String>,
}

/// The page of `analysis`, whose [summary](Analysis::summary) is `summary`.
///
/// It fails if the recording's samples can no longer be read.
pub fn record_page(analysis: &Analysis, summary: &Row, request: Request) -> Result<String> {
    let Request { name, annotator, settings, more_columns, show_patient, renewal } = request;
    let name = name.unwrap_or(analysis.recording().name());
    let (beats, leads) = (analysis.beats(), analysis.leads());
    let features: Vec<Feature> = series::features().collect();
    let mut values: Vec<Vec<f64>> =
        features.iter().map(|&feature| outside_af(analysis.features(), feature)).collect();
    let plots: Vec<_> =
        features.par_iter().zip(&values).map(|(&it, values)| series::feature(it, values)).collect();
    let rr = analysis.features().column(Feature::Rr);
    let is_short = leads.seconds().end - leads.seconds().start <= SHORT_RECORD;
    let quality = Quality::of(analysis);
    let holter = (!is_short).then(|| Holter::of(analysis, &quality));
    let aids = internal::review(analysis)?;
    let mut data = json!({
        "name": name,
        "annotator": annotator.filter(|_| analysis.has_given_labels()),
        "settings": settings,
        "comments": comments(analysis, show_patient),
        "warnings": warnings(analysis, summary),
        "row": row(summary, more_columns),
        "is_strip": leads.seconds().end - leads.seconds().start < STRIP_SECONDS,
        "median": analysis.median_beat().map(median::median_beat),
        "sheet": sheet::sheet(analysis)?,
        "noise_margin": NOISE_MARGIN,
        "beats": series::beats(beats, &rr),
        "blocked": Vec::from_iter(analysis.blocked().into_iter().flatten().map(|wave| wave.time)),
        "unreadable": quality::pairs(&quality.unreadable),
        "noisy": quality::pairs(&quality.noisy),
        "noisy_lead": quality::pairs(&quality.noisy_lead),
        "risk": series::risk(analysis, &leads.seconds()),
        "features": plots,
        "overlay": overlay::p_waves(analysis)?,
        "pca": summary.pca().map(|pca| series::components(pca, leads.rate())),
        "spectrum": summary.hrv().map(|hrv| series::spectrum(&hrv.spectrum)),
        "holter": holter,
        "identity": identity::of(analysis)?,
        "queue": review::queue(&aids),
        "families": review::families(&aids),
        "corrections": review::corrections(analysis),
        "renewal": renewal,
    });
    let bytes = if is_short { SHORT_RECORD_BYTES } else { LONG_RECORD_BYTES };
    let ecg_bytes = bytes.saturating_sub(data.to_string().len()).max(LEAST_ECG_BYTES);
    values.push(rr);
    let wanted = Wanted {
        entries: holter.as_ref().map(Holter::strips).unwrap_or_default(),
        queue: aids.queue.iter().map(|doubt| doubt.beat).collect(),
        families: aids.families.into_iter().map(|family| family.beats).collect(),
        series: values,
    };
    data["ecg"] = tiles::ecg(analysis, &wanted, ecg_bytes)?;
    Ok(html::page(name, html::RECORD, data))
}

/// The header's comments, with the patient field only if `show_patient`.
fn comments(analysis: &Analysis, show_patient: bool) -> Vec<&str> {
    let Some(record) = analysis.recording().record() else { return Vec::new() };
    let hidden = record.header().patient().filter(|_| !show_patient);
    record.header().comments.iter().map(String::as_str).filter(|&it| Some(it) != hidden).collect()
}

/// The warnings on the record's file, unit and heart rate, and then those on its measures.
fn warnings(analysis: &Analysis, summary: &Row) -> Vec<String> {
    let is_shown = |warning: &Warning| {
        matches!(
            warning,
            Warning::Header(_)
                | Warning::Gaps { .. }
                | Warning::TooLarge { .. }
                | Warning::UnknownUnit { .. }
                | Warning::RateOutOfRange { .. }
                | Warning::TooFastAtTimes { .. }
                | Warning::CorrectionsUnused { .. }
        )
    };
    analysis
        .warnings()
        .into_iter()
        .filter(is_shown)
        .chain(summary.warnings())
        .map(|warning| warning.to_string())
        .collect()
}

/// Every column by its name, which the scripts read as `ROW.name`. A missing value is `null`.
fn row(summary: &Row, more_columns: Vec<(String, Value)>) -> Map<String, serde_json::Value> {
    let own = columns::all().into_iter().map(|column| (column.name().into(), summary.get(column)));
    let entry = |(name, value)| match value {
        Value::Text(text) => (name, json!(text)),
        other => (name, json!(other.number())),
    };
    own.chain(more_columns).map(entry).collect()
}
