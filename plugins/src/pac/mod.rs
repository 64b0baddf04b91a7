//! Labels beats normal, atrial or ventricular, and marks atrial rhythms.
//!
//! The default method needs no labels from the patient:
//!
//! 1. A neural network reads the intervals alone, and gives each beat its odds of being ectopic and of
//!    lying in atrial fibrillation. Without a signal, that is the verdict.
//! 2. The beats that come on time give the record's own normal beat.
//! 3. A second network adds how each beat's QRS complex and P wave differ from the normal beats
//!    nearby, how the beats of its own shape behave, the atrial activity, the noise and any spike.
//!    Beats of one QRS shape then vote on whether that shape is ventricular.
//! 4. A third weighs the timing against the atrial activity. Its odds become episodes of fibrillation,
//!    in which no beat is a premature atrial one. The odds of pacing become paced rhythms likewise.
//! 5. Rules follow tachycardias, which last longer than the networks can see.
//! 6. Where no lead is clean, or the heart rate is outside 25 to 250 a minute, no fibrillation
//!    starts and no beat is ectopic.
//! 7. Thong's rules find runs, bigeminy, trigeminy and the categories of isolated beats.
//!
//! The published methods replace the labels of steps 2, 3 and 5.
//!
//! [`find_blocked`] then looks in the pauses for premature P waves that were not conducted.

mod block;
mod blocked;
mod compare;
mod conduction;
mod episodes;
mod family;
mod groups;
mod network;
mod opinion;
mod others;
mod outline;
mod published;
mod reference;
mod rhythm;
mod sighting;
mod spike;
mod summary;
mod sustained;
mod thong;

use std::ops::RangeInclusive;

pub use blocked::find_blocked;
#[doc(hidden)]
pub use groups::{Group, group_by_shape};
pub(crate) use network::rows;
#[doc(hidden)]
pub use opinion::{Opinion, opinions};
pub use summary::Summary;

use crate::atrial::AtrialActivity;
use crate::quality::{self, Quality};
use crate::timing::{Timing, Verdict};
use crate::window::BeatWindows;
use crate::{Beat, BeatTime, Conditioned, Label, Networks, ReadError, Rhythm};
use sustained::Pace;

/// How beats are labelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// From timing, the record's own shapes and the P wave.
    #[default]
    Fitted,
    /// Langley et al.: an early beat, sorted by the pause after it. It needs no signal.
    Langley,
    /// Zong et al.: an early beat, sorted by its QRS complex's likeness to the normal one.
    Zong,
    /// Schreier et al.: a beat unlike its neighbours.
    Schreier,
    /// Hickey et al.: an early beat, sorted by its QRS complex's area, width and amplitude.
    Hickey,
}

/// [`classify`] with the shipped networks. It sets the label and rhythm of `beats`, whatever they
/// were before.
pub fn label(
    ecg: Option<&Conditioned>,
    beats: &mut [Beat],
    method: Method,
) -> Result<(), ReadError> {
    let (networks, times) =
        (Networks::shipped()?, Vec::from_iter(beats.iter().map(BeatTime::from)));
    let timing = Timing::of(&times, &networks);
    let labelled = match ecg {
        Some(ecg) => {
            let (windows, quality) =
                (&BeatWindows::new(ecg, &times)?, &quality::assess(ecg, &times, &networks)?);
            let signal = Signal {
                windows,
                quality,
                atrial: &AtrialActivity::of(windows, &timing, &networks)?,
            };
            classify(&times, Some(&signal), &timing, &networks, method)?
        }
        None => classify(&times, None, &timing, &networks, method)?,
    };
    beats.copy_from_slice(&labelled);
    Ok(())
}

/// What the earlier stages have found in the signal around the beats.
#[derive(Clone, Copy)]
pub struct Signal<'a> {
    pub(crate) windows: &'a BeatWindows<'a>,
    pub(crate) quality: &'a Quality,
    pub(crate) atrial: &'a AtrialActivity,
}

impl<'a> Signal<'a> {
    /// The findings for one set of beats in one ECG.
    pub fn new(
        windows: &'a BeatWindows<'a>,
        quality: &'a Quality,
        atrial: &'a AtrialActivity,
    ) -> Self {
        Self { windows, quality, atrial }
    }
}

/// Gives each of the beats at `times`, which are in order, its label and its rhythm.
///
/// Without the `signal`, only the times are used; methods that compare shapes then fail.
pub fn classify(
    times: &[BeatTime],
    signal: Option<&Signal>,
    timing: &Timing,
    networks: &Networks,
    method: Method,
) -> Result<Vec<Beat>, ReadError> {
    classify_knowing(times, signal, timing, networks, method, &[])
}

/// [`classify`], knowing that there is no fibrillation during the seconds `not_af`. Premature atrial
/// beats can then be found there.
#[doc(hidden)]
pub fn classify_knowing(
    times: &[BeatTime],
    signal: Option<&Signal>,
    timing: &Timing,
    networks: &Networks,
    method: Method,
    not_af: &[RangeInclusive<f64>],
) -> Result<Vec<Beat>, ReadError> {
    timing.check(times.len())?;
    if let Some(signal) = signal {
        timing.check(signal.windows.beats.len()).and(timing.check(signal.atrial.verdicts.len()))?;
    }
    let by_signal = signal.map(|signal| network::judge(signal, timing, networks)).transpose()?;
    let verdicts = by_signal.as_ref().unwrap_or(&timing.verdicts);
    let labels = match method {
        Method::Fitted => verdicts.iter().map(Verdict::likeliest).collect(),
        _ => published::labels(signal.map(|signal| signal.windows), times, method)?,
    };
    let pace = Pace::new(times);
    let is_trusted = |index: usize| {
        let is_clean = |signal: &Signal| signal.quality.shows_beat(times[index].time);
        signal.is_none_or(is_clean) && pace.is_in_range(index)
    };
    let trusted = Vec::from_iter((0..times.len()).map(is_trusted));

    let mut beats: Vec<Beat> = times.iter().copied().map(Beat::from).collect();
    if let Some(signal) = signal {
        let odds = rhythm::judge(signal, timing, networks);
        episodes::mark_fibrillation(&mut beats, &odds, &trusted, &pace, episodes::BY_SIGNAL);
        episodes::widen(&mut beats, verdicts, &trusted);
    } else {
        let odds = Vec::from_iter(verdicts.iter().map(|verdict| verdict.fibrillation));
        episodes::mark_fibrillation(&mut beats, &odds, &trusted, &pace, episodes::BY_TIMING);
    }
    for (beat, label) in beats.iter_mut().zip(labels) {
        if not_af.iter().any(|seconds| seconds.contains(&beat.time)) {
            beat.rhythm = Rhythm::Sinus;
        }
        let conducted = beat.rhythm == Rhythm::Fibrillation && matches!(label, Label::Atrial(_));
        beat.label = if conducted { Label::Normal } else { label };
    }
    if let Some(verdicts) = &by_signal {
        episodes::mark_pacing(&mut beats, verdicts, &trusted);
    }
    if method == Method::Fitted {
        pace.require_prematurity(&mut beats);
        pace.mark_tachycardia(&mut beats);
        thong::restore_sinus_beats(&mut beats);
    }
    for (index, beat) in beats.iter_mut().enumerate().filter(|(index, _)| !trusted[*index]) {
        if beat.label != Label::Normal || !pace.is_in_range(index) {
            beat.label = Label::Unknown;
        }
    }
    thong::mark(&mut beats);
    Ok(beats)
}

/// Labels the beats of `windows` by a published rule, with no neural network, and marks Thong's patterns.
///
/// [`Method::Fitted`] stands for Zong's rule, the most accurate of them. Fibrillation, pacing and noise
/// are not looked for, so beats in them are labelled like any others.
#[doc(hidden)]
pub fn classify_plain(windows: &BeatWindows, method: Method) -> Result<Vec<Beat>, ReadError> {
    let (times, rule) =
        (windows.beats, if method == Method::Fitted { Method::Zong } else { method });
    let (labels, pace) = (published::labels(Some(windows), times, rule)?, Pace::new(times));
    let labelled = |(index, label): (usize, Label)| Beat {
        label: if pace.is_in_range(index) { label } else { Label::Unknown },
        ..Beat::from(times[index])
    };
    let mut beats = Vec::from_iter(labels.into_iter().enumerate().map(labelled));
    thong::mark(&mut beats);
    Ok(beats)
}

/// Finds the runs, bigeminy, trigeminy and categories of `beats` anew, after their labels have changed.
#[doc(hidden)]
pub fn mark_patterns(beats: &mut [Beat]) {
    for beat in beats.iter_mut() {
        if matches!(beat.rhythm, Rhythm::Run | Rhythm::Bigeminy | Rhythm::Trigeminy) {
            beat.rhythm = Rhythm::Sinus;
        }
    }
    thong::mark(beats);
}

/// The record's median heart rate, a minute, if it is outside 25 to 250, where beats get no labels.
pub fn rate_out_of_range(times: &[BeatTime]) -> Option<f64> {
    Pace::new(times).rate_out_of_range()
}
