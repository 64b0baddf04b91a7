//! Four published rules for premature beats, as section 2 of Alcaraz and Rieta's review (2015)
//! gives them. Where it gives no number, the one here is our own, and says so.

use super::Method;
use super::outline::{Outline, correlation, width};
use crate::window::BeatWindows;
use crate::{BeatTime, Label, ReadError};

/// The moving average covers this many intervals on either side (ours).
const REACH: usize = 5;
/// Langley: a beat is ectopic under this share of the average interval.
const LANGLEY_EARLY: f64 = 0.8;
/// Langley: it is ventricular if the next interval differs from the average by over this share.
const LANGLEY_PAUSE: f64 = 0.3;
/// Hickey: a beat is suspect under this share of the average interval. Zong's rule takes it too.
const EARLY: f64 = 0.85;
/// Hickey: it is ventricular if area, width and amplitude all differ from normal by over this share.
const HICKEY_UNLIKE: f32 = 0.1;
/// Hickey: the normal beat is the mean of the first this many regular ones.
const NORMAL_BEATS: usize = 100;
/// A beat is regular when both its intervals are within this share of the average (ours).
const REGULAR: f64 = 0.1;
/// Zong, Schreier: QRS complexes are alike above this correlation (ours).
const QRS_ALIKE: f32 = 0.85;
/// Schreier: P waves are unlike below this correlation (ours).
const P_UNLIKE: f32 = 0.5;

/// The intervals before and after beat `index`, as shares of the average; 1 where there is none.
fn relative_intervals(beats: &[BeatTime], index: usize) -> [f64; 2] {
    let interval = |k: usize| {
        let (before, beat) = (beats.get(k.checked_sub(1)?)?, beats.get(k)?);
        (!beat.after_gap).then_some(beat.time - before.time)
    };
    let near = (index.saturating_sub(REACH)..=index + REACH).filter_map(interval);
    let (sum, count) =
        near.fold((0.0, 0.0), |(sum, count), interval| (sum + interval, count + 1.0));
    [index, index + 1].map(|k| interval(k).map_or(1.0, |interval| interval * count / sum))
}

/// Area, width and amplitude.
fn measures(outline: &Outline) -> [f32; 3] {
    let (low, high) =
        outline.qrs.iter().fold((0.0f32, 0.0f32), |(low, high), &x| (low.min(x), high.max(x)));
    [outline.qrs.iter().map(|x| x.abs()).sum(), width(&outline.slopes), high - low]
}

/// The outline of beat `index` in each lead.
fn outlines(windows: &BeatWindows, index: usize) -> Result<Vec<Outline>, ReadError> {
    let run = windows.run(index..index + 1)?;
    Ok((0..run.leads()).map(|lead| Outline::alone(run.get(lead, index))).collect())
}

/// The mean of the first regular beats, in the lead where it is largest, and that lead.
fn normal_beat(windows: &BeatWindows) -> Result<(usize, Outline), ReadError> {
    let beats = windows.beats;
    let is_regular =
        |&k: &usize| relative_intervals(beats, k).iter().all(|it| (it - 1.0).abs() < REGULAR);
    let regular: Vec<usize> = (0..beats.len()).filter(is_regular).take(NORMAL_BEATS).collect();
    let mut means = vec![Outline::default(); windows.leads()];
    for &index in &regular {
        for (mean, outline) in means.iter_mut().zip(outlines(windows, index)?) {
            mean.add(&outline, 1.0 / regular.len() as f32);
        }
    }
    let largest = means
        .into_iter()
        .enumerate()
        .max_by(|a, b| measures(&a.1)[2].total_cmp(&measures(&b.1)[2]));
    Ok(largest.ok_or("there is no lead")?)
}

/// The label that `method` gives each beat.
pub(super) fn labels(
    windows: Option<&BeatWindows>,
    beats: &[BeatTime],
    method: Method,
) -> Result<Vec<Label>, ReadError> {
    let kind =
        |ventricular: bool| if ventricular { Label::Ventricular } else { Label::Atrial(None) };
    let mut labels = vec![Label::Normal; beats.len()];
    if method == Method::Langley {
        for (index, label) in labels.iter_mut().enumerate() {
            let [own, next] = relative_intervals(beats, index);
            if own < LANGLEY_EARLY {
                *label = kind((next - 1.0).abs() > LANGLEY_PAUSE);
            }
        }
        return Ok(labels);
    }
    let windows = windows.ok_or("this rule compares shapes, so it needs the signal")?;
    let (lead, normal) = normal_beat(windows)?;
    windows.ecg.for_beat_blocks(beats, &mut labels, |indices, labels| {
        let (run, block) = (windows.run(indices.clone())?, indices.clone());
        // The beat before the block, or after it, may lie far away, and so is cut by itself.
        let get = |index: usize| match block.contains(&index) {
            true => Ok(Outline::alone(run.get(lead, index))),
            false => outlines(windows, index).map(|leads| leads[lead]),
        };
        for (index, label) in indices.zip(labels) {
            let (beat, [interval, _]) = (get(index)?, relative_intervals(beats, index));
            if method == Method::Schreier {
                let beside = [index.saturating_sub(1), (index + 1).min(beats.len() - 1)];
                let [before, after] = [get(beside[0])?, get(beside[1])?];
                let qrs =
                    correlation(&beat.qrs, &before.qrs).max(correlation(&beat.qrs, &after.qrs));
                let p = correlation(&beat.atrial, &before.atrial)
                    .max(correlation(&beat.atrial, &after.atrial));
                if interval < 1.0 && (qrs < QRS_ALIKE || p < P_UNLIKE) {
                    *label = kind(qrs < QRS_ALIKE);
                }
            } else if interval < EARLY && method == Method::Zong {
                *label = kind(correlation(&beat.qrs, &normal.qrs) < QRS_ALIKE);
            } else if interval < EARLY {
                let mut pairs = measures(&beat).into_iter().zip(measures(&normal));
                *label =
                    kind(pairs.all(|(own, normal)| (own - normal).abs() > HICKEY_UNLIKE * normal));
            }
        }
        Ok(())
    })?;
    Ok(labels)
}
