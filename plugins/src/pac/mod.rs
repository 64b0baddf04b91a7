//! Labels beats normal, atrial or ventricular, and marks atrial rhythms.
//!
//! The default method needs no labels from the patient:
//!
//! 1. A network reads the intervals alone, and gives each beat its odds of being ectopic and of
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

mod fibrillation;
mod outline;
mod published;
mod reference;
mod shape;
mod summary;
mod sustained;
mod thong;
mod timing;

use rayon::prelude::*;

pub use summary::Summary;

use crate::dsp::logistic;
use crate::fitting::Rows;
use crate::net::{Embedding, LABELS, Verdict};
use crate::{Beat, Conditioned, Label, ReadError, Rhythm};
use reference::{Reference, SERVES};
use sustained::Pace;
use timing::Intervals;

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

/// Sets the label and rhythm of `beats`, which are in order of time, whatever they were before.
///
/// Without `ecg`, only their times are used; methods that compare shapes then fail.
pub fn label(
    ecg: Option<&Conditioned>,
    beats: &mut [Beat],
    method: Method,
) -> Result<(), ReadError> {
    let intervals = Intervals::new(beats);
    let mut verdicts = intervals.judge();
    let by_timing: Vec<f32> = verdicts.iter().map(|verdict| verdict[4]).collect();
    if let Some(ecg) = ecg {
        let mut embeddings = vec![Embedding::default(); beats.len()];
        describe(ecg, beats, (&intervals, &verdicts), &mut embeddings, |rows, out| {
            LABELS.embed(rows, out)
        })?;
        verdicts = LABELS.judge(beats.len(), |start, out| {
            out.copy_from_slice(&embeddings[start..][..out.len()])
        });
    }
    let labels = match method {
        Method::Fitted => verdicts.iter().map(likeliest).collect(),
        _ => published::labels(ecg, beats, method)?,
    };
    let pace = Pace::new(beats);
    let mut odds = match ecg {
        Some(ecg) => fibrillation::weigh(ecg, beats, &by_timing, &verdicts)?,
        None => by_timing,
    };
    fibrillation::allow_flutter(&mut odds, &pace);
    fibrillation::mark(beats, &odds);
    for (beat, label) in beats.iter_mut().zip(labels) {
        let conducted = beat.rhythm == Rhythm::Fibrillation && matches!(label, Label::Atrial(_));
        beat.label = if conducted { Label::Normal } else { label };
    }
    if method == Method::Fitted {
        pace.require_prematurity(beats);
        pace.mark_tachycardia(beats);
        pace.mark_paced(beats);
        thong::restore_sinus_beats(beats);
    }
    thong::mark(beats);
    Ok(())
}

/// The probability, from their times alone, that each of `beats` lies in fibrillation.
pub(crate) fn fibrillation_by_timing(beats: &[Beat]) -> Vec<f32> {
    Intervals::new(beats).judge().iter().map(|verdict| logistic(verdict[4])).collect()
}

fn likeliest(verdict: &Verdict) -> Label {
    let classes = [Label::Normal, Label::Atrial(None), Label::Ventricular, Label::Unknown];
    classes
        .into_iter()
        .zip(verdict)
        .rev()
        .max_by(|a, b| a.1.total_cmp(b.1))
        .map_or(Label::Unknown, |it| it.0)
}

/// Gives `keep` the labelling network's inputs for each block of beats, with its part of `results`.
fn describe<T: Send>(
    ecg: &Conditioned,
    beats: &[Beat],
    timing: (&Intervals, &[Verdict]),
    results: &mut [T],
    keep: impl Fn(&[[f32; shape::INPUTS]], &mut [T]) + Sync,
) -> Result<(), ReadError> {
    if ecg.leads() == 0 {
        return Err("there is no lead".into());
    }
    let size = beats.len().div_ceil(beats.len().div_ceil(SERVES).max(1)).max(1);
    results.par_chunks_mut(size).enumerate().try_for_each(|(stretch, results)| {
        let (first, end) = (stretch * size, stretch * size + results.len());
        let reference = Reference::learn(ecg, beats, first..end, timing)?;
        ecg.for_beat_blocks(&beats[first..end], results, |indices, results| {
            let indices = first + indices.start..first + indices.end;
            keep(&shape::rows(ecg, beats, indices, timing, &reference)?, results);
            Ok(())
        })
    })
}

/// What the timing network sees, or with `ecg` the labelling network: a row for each beat.
pub(crate) fn rows(ecg: Option<&Conditioned>, beats: &[Beat]) -> Result<Rows, ReadError> {
    let intervals = Intervals::new(beats);
    let values = match ecg {
        None => intervals.rows(0..beats.len()).into_flattened(),
        Some(ecg) => {
            let mut rows = vec![[0.0; shape::INPUTS]; beats.len()];
            describe(ecg, beats, (&intervals, &intervals.judge()), &mut rows, |rows, out| {
                out.copy_from_slice(rows)
            })?;
            rows.into_flattened()
        }
    };
    Ok(Rows { times: beats.iter().map(|beat| beat.time).collect(), values })
}
