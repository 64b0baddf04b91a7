//! One stage at a time, with marks in and marks out: the work of `ptqrs`, `ptwave` and `pacann`.
//!
//! `signals` are numbers or names, as a user gives them. Where no marks are given, the beats are
//! found first. Each applies those of a reviewer's corrections that its marks can show.

use std::borrow::Cow;

use atria_plugins::quality::Quality;
use atria_plugins::{Beat, BeatWaves, Ecg, Networks, pac};

use crate::corrections::only;
use crate::recording::Leads;
use crate::stages::{Labelled, SignalStages, label_by_timing, times_of};
use crate::{Corrections, Delineator, Error, Marks, Recording, Result, Row, Warning, intervals};

/// Marks the beats, and the noisy and unreadable stretches, that `signals` show. No signals means every ECG lead.
///
/// They are the beats that `delineator` starts from.
pub fn mark_beats(
    recording: &Recording,
    signals: &[String],
    delineator: Delineator,
    networks: &Networks,
) -> Result<Marks> {
    let leads = recording.leads(signals)?;
    let stages = SignalStages::new(recording, &leads, networks)?.using(delineator);
    let marks = found_beats(recording, &leads, &stages)?;
    if recording.corrections().is_none() {
        return Ok(marks);
    }
    let beats = recording.correct_beats(recording.beats_of(&marks)?)?;
    recording.warn_of_unused_labels();
    Ok(corrected_marks(recording, &marks, &beats)?.into_owned())
}

/// Adds each beat's waves in `signals` to the marks. No signals means the lead with the clearest
/// P waves.
pub fn mark_waves(
    recording: &Recording,
    marks: Option<Marks>,
    signals: &[String],
    delineator: Delineator,
    networks: &Networks,
) -> Result<Marks> {
    let marks = marks.map(|marks| recording.on_marks_grid(marks));
    let signals = if signals.is_empty() { Vec::new() } else { recording.signals(signals)? };
    let leads = recording.leads_around(&signals)?;
    let stages = SignalStages::new(recording, &leads, networks)?.using(delineator);
    let mut marks = marks.map_or_else(|| found_beats(recording, &leads, &stages), Ok)?;
    let times = stages.times(Some(&marks))?;
    let mut stages = stages.at(&times).for_one_stage();
    let mut chosen = leads.leads_of(&signals);
    if chosen.is_empty() {
        chosen.push(stages.choose_lead(recording.corrected_signal()?)?);
    }
    if recording.corrections().is_some() {
        let beats = recording.correct_beats(recording.beats_of(&marks)?)?;
        recording.warn_of_unused_labels();
        marks = recording.with_corrected_beats(&marks, &beats).into_owned();
        stages = stages.for_corrected(&beats)?;
    }
    if chosen.iter().any(|&lead| leads.signals()[lead] > usize::from(u8::MAX)) {
        return Err(Error::SignalCannotBeMarked { record: recording.name().to_owned() });
    }
    let mut found: Vec<(usize, Vec<BeatWaves>)> = Vec::new();
    let corrections = recording.p_corrections(&leads, only(&chosen))?;
    stages.delineate(&chosen, &corrections, |lead, it| {
        found.push((leads.signals()[lead], it.waves))
    })?;
    marks.set_waves(&Vec::from_iter(found.iter().map(|(signal, waves)| (*signal, &waves[..]))));
    Ok(marks)
}

/// How [`mark_labels`] labels beats.
#[derive(Clone, Copy, Debug)]
pub struct Labelling<'a> {
    /// The signals whose shapes are compared. No signals means every ECG lead.
    pub signals: &'a [String],
    /// The rule.
    pub method: pac::Method,
    /// Use the beats' times alone. If marks give them, no signal file is needed.
    pub timing_only: bool,
}

/// Replaces the labels and rhythms of the marks, and their blocked P waves if the signal is read.
/// The row has the columns of `pacann --summary`.
pub fn mark_labels(
    recording: &Recording,
    marks: Option<Marks>,
    Labelling { signals, method, timing_only }: Labelling,
    networks: &Networks,
) -> Result<(Marks, Row)> {
    if let (None, Some(list)) = (&marks, &recording.intervals) {
        let beats = intervals::label(recording, list, networks, method)?;
        return Ok((
            intervals::interval_marks(recording, &beats),
            Row::of_beats(&beats, None, None).with_corrections_of(recording),
        ));
    }
    let marks = marks.map(|marks| recording.on_marks_grid(marks));
    let (mut marks, Labelled { beats, blocked }, clean) = if timing_only {
        let uncorrected = || recording.clone().with_corrections(Corrections::default());
        let find = || mark_beats(&uncorrected(), signals, Delineator::default(), networks);
        let marks = marks.map_or_else(find, Ok)?;
        let times = times_of(&recording.beats_of(&marks)?);
        let beats =
            recording.correct_beats(label_by_timing(recording, &times, networks, method)?)?;
        (marks, Labelled { beats, blocked: None }, None)
    } else {
        let leads = recording.leads(signals)?;
        let stages = SignalStages::new(recording, &leads, networks)?;
        let marks = marks.map_or_else(|| found_beats(recording, &leads, &stages), Ok)?;
        let times = stages.times(Some(&marks))?;
        let stages = stages.at(&times);
        (
            marks,
            stages.label_and_find_blocked(method)?,
            stages.quality()?.map(|quality| recording.clean_seconds(quality, leads.seconds())),
        )
    };
    if let Cow::Owned(corrected) = corrected_marks(recording, &marks, &beats)? {
        marks = corrected;
    }
    marks.set_labels(&beats);
    if let Some(blocked) = &blocked {
        marks.set_blocked(blocked);
    }
    Ok((marks, Row::of_beats(&beats, clean, blocked.as_deref()).with_corrections_of(recording)))
}

/// The beats of `marks` if they are labelled, for which no signal file is needed, or else as
/// `pacann` would label them. Without a signal to read, a detector's beats are labelled by timing.
pub fn labelled_beats(
    recording: &Recording,
    marks: Option<&Marks>,
    networks: &Networks,
) -> Result<Vec<Beat>> {
    if let (None, Some(list)) = (marks, &recording.intervals) {
        return intervals::label(recording, list, networks, pac::Method::default());
    }
    let by_signal = || {
        let leads = recording.leads(&[])?;
        let stages = SignalStages::new(recording, &leads, networks)?;
        Ok(stages.at(&stages.times(marks)?).labelled(None)?.beats)
    };
    let Some(marks) = marks else { return by_signal() };
    let beats = recording.beats_of(marks)?;
    if marks.are_labelled() || beats.is_empty() {
        return Ok(Labelled::of_marks(recording, marks, beats)?.beats);
    }
    by_signal().or_else(|error: Error| {
        if matches!(error, Error::Correction { .. }) {
            return Err(error);
        }
        recording.warn(Warning::LabelledByTiming {
            marks: marks.name().to_owned(),
            reason: error.to_string(),
        });
        let times = times_of(&beats);
        recording.correct_beats(label_by_timing(
            recording,
            &times,
            networks,
            pac::Method::default(),
        )?)
    })
}

/// The `marks` with the corrected `beats`, and with the corrections to any P waves that they have.
pub(crate) fn corrected_marks<'a>(
    recording: &Recording,
    marks: &'a Marks,
    beats: &[Beat],
) -> Result<Cow<'a, Marks>> {
    let mut marks = recording.with_corrected_beats(marks, beats);
    if recording.corrections().is_none() {
        return Ok(marks);
    }
    let signals = marks.wave_signals();
    if signals.is_empty() {
        recording.warn_of_unused_p_waves();
        return Ok(marks);
    }
    let known = |signal: &usize| recording.signal(&signal.to_string());
    let leads = recording.leads_around(&signals.iter().map(known).collect::<Result<Vec<_>>>()?)?;
    let marked = leads.leads_of(&signals);
    let corrections = recording.p_corrections(&leads, only(&marked))?;
    for lead in marked {
        let signal = leads.signals()[lead];
        let found = marks.waves(beats, signal);
        let mut waves = found.clone();
        corrections.apply(lead, &times_of(beats), &mut waves)?;
        marks.to_mut().replace_waves(signal, &found, &waves);
    }
    Ok(marks)
}

fn found_beats(recording: &Recording, leads: &Leads, stages: &SignalStages) -> Result<Marks> {
    let (found, mut marks) = (stages.find_beats()?, recording.no_marks());
    if !found.beats.is_empty() {
        let unreadable =
            Vec::from_iter(found.unreadable.into_iter().map(|stretch| stretch.seconds));
        let grades = stages.at(&found.beats).quality()?.map(Quality::stretches);
        marks.add_noise(&unreadable, &grades.unwrap_or_default(), leads.signals());
    }
    marks.add_beats(found.beats);
    Ok(marks)
}
