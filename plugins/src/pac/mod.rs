//! Labels beats normal, atrial or ventricular, and marks atrial rhythms.
//!
//! The default method needs no labels from the patient:
//!
//! 1. A neural network reads the intervals alone, and gives each beat its odds of being ectopic and of
//!    lying in atrial fibrillation. Without a signal, that is the verdict.
//! 2. The beats that come on time give the record's own normal beat.
//! 3. A second network adds how each beat's QRS complex and P wave differ from the normal beats
//!    nearby, and how the beats of its own shape behave.
//! 4. Where timing suggests fibrillation, P waves are looked for. The odds become episodes, in
//!    which no beat is a premature atrial one.
//! 5. Rules follow tachycardias and pacing, which last longer than the networks can see.
//! 6. Thong's rules find runs, bigeminy, trigeminy and the categories of isolated beats.
//!
//! The published methods replace the labels of steps 2, 3 and 5.

mod compare;
mod fibrillation;
mod network;
mod outline;
mod published;
mod reference;
mod sighting;
mod summary;
mod sustained;
mod thong;

pub(crate) use network::rows;
pub use summary::Summary;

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
    let windows = ecg.map(|ecg| BeatWindows::new(ecg, &times)).transpose()?;
    let timing = Timing::of(&times, &networks);
    beats.copy_from_slice(&classify(&times, windows.as_ref(), &timing, &networks, method)?);
    Ok(())
}

/// Gives each of the beats at `times`, which are in order, its label and its rhythm.
///
/// Without their `windows`, only the times are used; methods that compare shapes then fail.
pub fn classify(
    times: &[BeatTime],
    windows: Option<&BeatWindows>,
    timing: &Timing,
    networks: &Networks,
    method: Method,
) -> Result<Vec<Beat>, ReadError> {
    timing.check(times)?;
    windows.map(|windows| timing.check(windows.beats)).transpose()?;
    let by_shape = windows.map(|windows| network::judge(windows, timing, networks)).transpose()?;
    let verdicts = by_shape.as_ref().unwrap_or(&timing.verdicts);
    let labels = match method {
        Method::Fitted => verdicts.iter().map(Verdict::likeliest).collect(),
        _ => published::labels(windows, times, method)?,
    };
    let pace = Pace::new(times);
    let mut odds = match windows {
        Some(windows) => fibrillation::weigh(windows, networks, &timing.verdicts, verdicts)?,
        None => verdicts.iter().map(|verdict| verdict.fibrillation).collect(),
    };
    fibrillation::allow_flutter(&mut odds, &pace);

    let mut beats: Vec<Beat> = times.iter().copied().map(Beat::from).collect();
    fibrillation::mark(&mut beats, &odds);
    for (beat, label) in beats.iter_mut().zip(labels) {
        let conducted = beat.rhythm == Rhythm::Fibrillation && matches!(label, Label::Atrial(_));
        beat.label = if conducted { Label::Normal } else { label };
    }
    if method == Method::Fitted {
        pace.require_prematurity(&mut beats);
        pace.mark_tachycardia(&mut beats);
        pace.mark_paced(&mut beats);
        thong::restore_sinus_beats(&mut beats);
    }
    thong::mark(&mut beats);
    Ok(beats)
}
