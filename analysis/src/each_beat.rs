//! What is told of each beat: its time alone, its label's letter, or the features of `pfeat`.

use atria_plugins::{Label, Networks};

use crate::stages::{SignalStages, warn_of_rate};
use crate::{Analysis, Delineator, Feature, Options, Recording, Result, Series, Warning};

/// The letters of the labels that a beat can have.
pub const LABELS: [&str; 4] = ["N", "A", "V", "Q"];

/// The letter of `label`.
pub fn letter(label: Label) -> &'static str {
    let [normal, atrial, ventricular, unknown] = LABELS;
    match label {
        Label::Normal => normal,
        Label::Atrial(_) => atrial,
        Label::Ventricular => ventricular,
        Label::Unknown => unknown,
    }
}

/// The times in s of the beats that `ptqrs` marks in `signals`, and the warnings on the recording.
/// No signals means every ECG lead.
pub fn beat_times(
    recording: &Recording,
    signals: &[String],
    delineator: Delineator,
    networks: &Networks,
) -> Result<(Vec<f64>, Vec<Warning>)> {
    let leads = recording.leads(signals)?;
    let beats = SignalStages::new(recording, &leads, networks)?.using(delineator).times(None)?;
    warn_of_rate(recording, &beats);
    Ok((beats.iter().map(|beat| beat.time).collect(), recording.warnings()))
}

/// Each feature of every beat as `pfeat` prints it, for an `analysis` that had these `options`.
///
/// `pfeat` measures `E_dist` between all beats, where a row has it between the sinus beats.
pub fn beat_features(analysis: &Analysis, options: Options) -> Result<Vec<(Feature, Vec<f64>)>> {
    let shapes = analysis.measure_shapes(Options { compared: &|_| true, ..options })?;
    let series = Series::new(analysis.beats(), analysis.waves(), &shapes);
    Ok(Feature::ALL.iter().map(|&feature| (feature, series.column(feature))).collect())
}
