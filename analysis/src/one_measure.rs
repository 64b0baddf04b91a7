//! Rows with one kind of measure alone: the work of `hrv`, `ppca` and `pdisp`.

use atria_plugins::measure::dispersion::{Dispersion, MIN_LEADS, lead_duration};
use atria_plugins::measure::hrv::{BandEdges, Hrv};
use atria_plugins::measure::pca;
use atria_plugins::{Beat, Ecg, Networks, Rhythm};

use crate::annotate::{corrected_marks, labelled_beats};
use crate::recording::Leads;
use crate::row::Components;
use crate::stages::SignalStages;
use crate::{Marks, Recording, Result, Row};

/// The heart rate variability of `beats`. With `keep_af`, intervals in atrial fibrillation count too.
pub fn hrv_row(mut beats: Vec<Beat>, keep_af: bool, bands: BandEdges) -> Row {
    if keep_af {
        beats.iter_mut().for_each(|beat| beat.rhythm = Rhythm::Sinus);
    }
    Row { hrv: Some(Hrv::in_bands(&beats, bands)), ..Row::empty() }
}

/// The labelled beats of `marks`, or else those found, and the principal components of their P waves
/// over all of `leads`.
pub fn pca_row(
    recording: &Recording,
    marks: Option<&Marks>,
    leads: &Leads,
    options: pca::Options,
    networks: &Networks,
) -> Result<(Vec<Beat>, Row)> {
    let around = recording.leads_around(leads.signals())?;
    let stages = SignalStages::new(recording, &around, networks)?;
    let times = stages.times(marks)?;
    let stages = stages.at(&times);
    let (beats, all) = (stages.labelled(marks)?.beats, Vec::from_iter(0..leads.leads()));
    let components = Components::of(leads, &all, &beats, stages.quality()?, options)?;
    Ok((beats, Row { components: Some(components), ..Row::empty() }.with_corrections_of(recording)))
}

/// The P dispersion over `signals`. The waves come from `marks` if those cover enough leads.
pub fn dispersion_row(
    recording: &Recording,
    marks: Option<&Marks>,
    signals: &[usize],
    networks: &Networks,
) -> Result<Row> {
    let durations = match marks.filter(|marks| marks.wave_signals().len() >= MIN_LEADS) {
        Some(marks) => {
            let beats = labelled_beats(recording, Some(marks), networks)?;
            let marks = corrected_marks(recording, marks, &beats)?;
            let duration = |&signal: &usize| lead_duration(&beats, &marks.waves(&beats, signal));
            signals.iter().map(duration).collect()
        }
        None => found_durations(recording, marks, signals, networks)?,
    };
    Ok(Row { dispersion: Some(Dispersion::of(&durations)), ..Row::empty() }
        .with_corrections_of(recording))
}

/// The P duration in each of `signals`, by delineating the beats of `marks` or else those found.
fn found_durations(
    recording: &Recording,
    marks: Option<&Marks>,
    signals: &[usize],
    networks: &Networks,
) -> Result<Vec<f64>> {
    let leads = recording.leads_around(signals)?;
    let stages = SignalStages::new(recording, &leads, networks)?;
    let times = stages.times(marks)?;
    let stages = stages.at(&times);
    let beats = stages.labelled(marks)?.beats;
    let mut durations = Vec::new();
    let corrections = recording.p_corrections(&leads, None)?;
    stages.for_corrected(&beats)?.delineate(
        &leads.leads_of(signals),
        &corrections,
        |_, found| {
            durations.push(lead_duration(&beats, &found.waves));
        },
    )?;
    Ok(durations)
}
