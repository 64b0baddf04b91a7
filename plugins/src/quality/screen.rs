//! Drops the beats that were found where no lead can be read, and says why a stretch cannot be.

use std::ops::Range;

use super::{Grade, Quality};
use crate::conditioned::RATE;
use crate::dsp::{median, quantile};
use crate::qrs::{Cause, Found, Unreadable};
use crate::{Conditioned, ReadError};

/// Beats are dropped only where every lead is unreadable for this many seconds, or throughout.
const SUSTAINED: f64 = 3.0;
/// A stretch's rate is measured over this many seconds in its middle.
const MEASURED: f64 = 6.0;
/// A heart is too fast to follow under this interval, in s (250 a minute).
const SHORTEST_INTERVAL: f32 = 0.24;
/// Peaks are compared with the sharpness that this share of the samples stay under.
const TALL_SHARE: f32 = 0.97;
/// A peak has at least this share of that sharpness.
const LEAST_PEAK: f32 = 0.55;
/// Successive intervals are alike within this share of the usual one.
const ALIKE: f32 = 0.15;
/// The rhythm is steady if this share of them are. In noise about a quarter are.
const STEADY_SHARE: f32 = 0.7;

/// Makes `found` agree with the `quality` of `ecg`, and tells whether that took any beats away.
///
/// If it did, the quality is to be assessed again, as it would be from a file of the beats left.
pub fn screen(found: &mut Found, quality: &Quality, ecg: &Conditioned) -> Result<bool, ReadError> {
    let before = found.beats.len();
    let stretches = quality.stretches();
    let is_lost = |grades: &[Grade]| grades.iter().all(|&grade| grade == Grade::Unreadable);
    let lost =
        stretches.iter().filter(|stretch| is_lost(&stretch.grades)).map(|it| it.seconds.clone());
    for seconds in lost.filter(|it| it.end - it.start >= SUSTAINED || *it == quality.seconds) {
        let [first, end] = [seconds.start, seconds.end]
            .map(|time| found.beats.partition_point(|it| it.time < time));
        if found.beats.drain(first..end).count() > 0 {
            found.beats.iter_mut().skip(first).take(1).for_each(|next| next.after_gap = true);
            add(&mut found.unreadable, seconds);
        }
    }
    for stretch in found.unreadable.iter_mut().filter(|stretch| stretch.cause == Cause::Noise) {
        if is_too_fast(ecg, &stretch.seconds)? {
            stretch.cause = Cause::TooFast;
        }
    }
    // The odd beat that is found in such a rhythm is one of several, and would give a false rate.
    let Range { start, end } = quality.seconds;
    if found.seconds_lost_to(Cause::TooFast) > (end - start) / 2.0 {
        found.beats.clear();
        found.unreadable = vec![Unreadable { seconds: start..end, cause: Cause::TooFast }];
    }
    Ok(found.beats.len() < before)
}

/// Adds a stretch of noise to `unreadable`, joined with those that it touches.
fn add(unreadable: &mut Vec<Unreadable>, mut seconds: Range<f64>) {
    let first = unreadable.partition_point(|known| known.seconds.end < seconds.start);
    let end = unreadable.partition_point(|known| known.seconds.start <= seconds.end).max(first);
    for known in unreadable.drain(first..end) {
        seconds = seconds.start.min(known.seconds.start)..seconds.end.max(known.seconds.end);
    }
    unreadable.insert(first, Unreadable { seconds, cause: Cause::Noise });
}

/// Whether some lead has a steady rhythm during `seconds` that is too fast to follow.
fn is_too_fast(ecg: &Conditioned, seconds: &Range<f64>) -> Result<bool, ReadError> {
    let (middle, length) = (seconds.start.midpoint(seconds.end), seconds.end - seconds.start);
    if length < SUSTAINED {
        return Ok(false);
    }
    let [start, end] =
        [-0.5, 0.5].map(|side| ((middle + side * length.min(MEASURED)) * RATE) as i64);
    let in_either_sign =
        |lead: &Vec<f32>| [1.0, -1.0].iter().any(|&sign| has_fast_peaks(lead, sign));
    Ok(ecg.read(start..end)?.iter().any(in_either_sign))
}

/// Whether the sharpest peaks of `lead` that point to `sign` come steadily, and too soon.
fn has_fast_peaks(lead: &[f32], sign: f32) -> bool {
    let sharpness = |near: &[f32]| (sign * (2.0 * near[2] - near[0] - near[4])).max(0.0);
    let sharpness: Vec<f32> = lead.windows(5).map(sharpness).collect();
    let least = LEAST_PEAK * quantile(&mut sharpness.clone(), TALL_SHARE);
    let is_peak = |near: &[f32]| near[1] > least && near[1] > near[0] && near[1] >= near[2];
    let peaks = sharpness.windows(3).enumerate().filter(|(_, near)| is_peak(near));
    let peaks: Vec<f32> = peaks.map(|(at, _)| at as f32 / RATE as f32).collect();
    let intervals: Vec<f32> = peaks.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let usual = median(&mut intervals.clone());
    let alike = intervals.windows(2).filter(|pair| (pair[1] - pair[0]).abs() < ALIKE * usual);
    let expected = lead.len() as f32 / RATE as f32 / usual;
    usual < SHORTEST_INTERVAL && alike.count() as f32 > STEADY_SHARE * expected
}
