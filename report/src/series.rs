//! The beat-to-beat series of a report, and what is computed from them.

use std::ops::Range;

use atria_analysis::Analysis;
use atria_plugins::measure::ctm::{PAPER_RADII, Plot};
use atria_plugins::measure::hrv::Spectrum;
use atria_plugins::measure::pca::{BeatPca, Options, Pca};
use atria_plugins::measure::pwave::Feature;
use atria_plugins::measure::series::{mean, sd};
use atria_plugins::measure::trend;
use atria_plugins::{Beat, Label, Rhythm, SinusResponse};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::pack;

/// CTM is shown up to this lag, as in Alcaraz et al.
const LAGS: usize = 10;
/// CTM is also shown at these radii in SDs, since the paper's is so wide that it counts only outliers.
const RADII: [f64; 2] = [3.0, 1.0];
/// Risk is scored at no more than this many times, which is all that a plot can show.
const RISK_POINTS: f64 = 300.0;
/// Those times are at least this many seconds apart, which is how fast the quicker score forgets.
const RISK_STEP: f64 = 10.0;
/// The most points of the spectrum.
const SPECTRUM_POINTS: usize = 250;
/// Beat times are stored in steps of this many seconds, which is under a pixel of the ECG viewer.
const TIME_STEP: f64 = 5e-4;
/// RR intervals are stored in steps of this many ms, as they are shown in whole ms.
const RR_STEP: f64 = 1.0;
/// A median component is stored in steps of this many µV, as the smaller ones span only a few µV.
const COMPONENT_STEP: f64 = 0.1;

/// The features that the reader can choose from.
pub(super) fn features() -> impl Iterator<Item = Feature> {
    PAPER_RADII
        .map(|(feature, _)| feature)
        .into_iter()
        .chain([Feature::PrInterval, Feature::Distance])
}

/// Each beat's time, label and rhythm, the last two as the letters that `page/beats.js` names.
pub(super) fn beats(beats: &[Beat], rr: &[f64]) -> Value {
    let label = |beat: &Beat| match beat.label {
        Label::Normal => 'N',
        Label::Atrial(None) => 'A',
        Label::Atrial(Some(SinusResponse::Reset)) => '1',
        Label::Atrial(Some(SinusResponse::Interpolated)) => '2',
        Label::Atrial(Some(SinusResponse::DelayedReset)) => '3',
        Label::Atrial(Some(SinusResponse::FullPause)) => '4',
        Label::Ventricular => 'V',
        Label::Unknown => 'Q',
    };
    let rhythm = |beat: &Beat| match beat.rhythm {
        Rhythm::Bigeminy => 'B',
        Rhythm::Trigeminy => 'T',
        Rhythm::Run => 'R',
        Rhythm::Fibrillation => 'F',
        Rhythm::Paced => 'P',
        _ => 'N',
    };
    json!({
        "time": pack::array(beats.iter().map(|beat| beat.time), TIME_STEP),
        "rr": pack::array(rr.iter().copied(), RR_STEP),
        "label": beats.iter().map(label).collect::<String>(),
        "rhythm": beats.iter().map(rhythm).collect::<String>(),
    })
}

/// The `values` of `feature`, their spreads with the slope α, and their CTM by lag and radius.
pub(super) fn feature(feature: Feature, values: &[f64]) -> Value {
    let (spreads, sd) = (trend::spreads(values), sd(values));
    let paper = PAPER_RADII.iter().find(|(known, _)| *known == feature).map(|&(_, sds)| sds);
    let plots: Vec<Plot> = (1..=LAGS).map(|lag| Plot::new(values, lag)).collect();
    let circle = |sds: f64| {
        let ctm: Vec<f64> = plots.iter().map(|plot| plot.ctm(sds * sd)).collect();
        json!({ "sds": sds, "radius": sds * sd, "paper": Some(sds) == paper, "ctm": ctm })
    };
    json!({
        "name": feature.name(),
        "unit": feature.unit(),
        "values": pack::for_plot(values),
        "spreads": pack::for_plot(&spreads),
        "spread_mean": mean(&spreads),
        "slope": trend::slope(&spreads),
        "circles": paper.into_iter().chain(RADII).map(circle).collect::<Vec<_>>(),
    })
}

/// Both risks at even times, the last being the end of `seconds`.
pub(super) fn risk(analysis: &Analysis, seconds: &Range<f64>) -> Value {
    let length = seconds.end - seconds.start;
    let count = (length / RISK_STEP).clamp(1.0, RISK_POINTS) as u32;
    let time = |back: u32| seconds.end - length * f64::from(back) / f64::from(count);
    let times: Vec<f64> = (0..count).rev().map(time).collect();
    let scores = |&end: &f64| {
        let risk = analysis.risk_of(analysis.beats(), seconds.start..end);
        risk.map_or((f64::NAN, f64::NAN), |risk| (risk.prone, risk.imminent))
    };
    let (prone, imminent): (Vec<f64>, Vec<f64>) = times.par_iter().map(scores).unzip();
    json!({ "time": times, "prone": prone, "imminent": imminent })
}

/// The median components, and the angle between the first components of successive kept beats.
pub(super) fn components(pca: &Pca, rate: f64) -> Value {
    let angle = |beat: &BeatPca| if beat.kept { beat.to_previous[0].into() } else { f64::NAN };
    let median =
        |curve: &Vec<f32>| pack::array(curve.iter().map(|&value| value.into()), COMPONENT_STEP);
    json!({
        "start_ms": -1e3 * Options::default().before,
        "step_ms": 1e3 / rate,
        "medians": pca.medians.iter().map(median).collect::<Vec<_>>(),
        "angle": pack::for_plot(&pca.beats.iter().map(angle).collect::<Vec<_>>()),
    })
}

/// The spectrum, averaged over neighbouring frequencies.
pub(super) fn spectrum(spectrum: &Spectrum) -> Value {
    let width = spectrum.density.len().div_ceil(SPECTRUM_POINTS).max(1);
    let point = |(k, run): (usize, &[f32])| {
        let middle = (k * width) as f64 + (run.len() - 1) as f64 / 2.0;
        [middle * spectrum.resolution, f64::from(run.iter().sum::<f32>()) / run.len() as f64]
    };
    json!({
        "points": spectrum.density.chunks(width).enumerate().map(point).collect::<Vec<_>>(),
        "bands": spectrum.bands.each_ref().map(|band| json!({ "name": band.name, "hz": [band.hz.start, band.hz.end] })),
    })
}
