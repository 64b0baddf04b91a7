//! Rows with one kind of measure alone: the work of `hrv`, `ppca` and `pdisp`.

use atria_plugins::measure::dispersion::{Dispersion, MIN_LEADS, lead_duration};
use atria_plugins::measure::hrv::Hrv;
use atria_plugins::measure::pca::{self, Pca};
use atria_plugins::{Beat, Ecg, Networks, Rhythm, pac, wave};

use crate::recording::Leads;
use crate::row::Components;
use crate::stages::{SignalStages, times_of};
use crate::{Marks, Recording, Result, Row};

/// The heart rate variability of `beats`. With `keep_af`, intervals in atrial fibrillation count too.
pub fn hrv_row(mut beats: Vec<Beat>, keep_af: bool) -> Row {
    if keep_af {
        beats.iter_mut().for_each(|beat| beat.rhythm = Rhythm::Sinus);
    }
    Row { hrv: Some(Hrv::of(&beats)), ..Row::empty() }
}

/// The principal components of the P waves of `beats`, over all of `leads`.
pub fn pca_row(leads: &Leads, beats: &[Beat], options: pca::Options) -> Result<Row> {
    let pca = Pca::of(leads, &Vec::from_iter(0..leads.leads()), beats, options)?;
    Ok(Row { components: Some(Components::of(pca)), ..Row::empty() })
}

/// The P dispersion over `signals`. The waves come from `marks` if those cover enough leads.
pub fn dispersion_row(
    recording: &Recording,
    marks: Option<&Marks>,
    signals: &[usize],
    networks: &Networks,
) -> Result<Row> {
    let marked_beats = marks.map(|marks| recording.beats_of(marks)).transpose()?;
    let durations = match (marks, marked_beats) {
        (Some(marks), Some(beats)) if marks.wave_signals().len() >= MIN_LEADS => {
            let duration = |&signal: &usize| lead_duration(&beats, &marks.waves(&beats, signal));
            signals.iter().map(duration).collect()
        }
        (_, beats) => found_durations(recording, beats, signals, networks)?,
    };
    Ok(Row { dispersion: Some(Dispersion::of(&durations)), ..Row::empty() })
}

/// The P duration in each of `signals`, by delineating the `marked_beats` or else those found.
fn found_durations(
    recording: &Recording,
    marked_beats: Option<Vec<Beat>>,
    signals: &[usize],
    networks: &Networks,
) -> Result<Vec<f64>> {
    let leads = recording.leads_around(signals)?;
    let stages = SignalStages::new(recording, &leads, networks)?;
    let times = match &marked_beats {
        Some(beats) => times_of(beats),
        None => stages.find_beats()?.beats,
    };
    let stages = stages.at(&times);
    let beats = marked_beats.map_or_else(|| stages.label(pac::Method::default()), Ok)?;
    let mut durations = Vec::new();
    stages.delineate(&leads.leads_of(signals), wave::Method::default(), |_, found| {
        durations.push(lead_duration(&beats, &found.waves));
    })?;
    Ok(durations)
}
