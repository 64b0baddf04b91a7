//! What a beat's own shape says of the way that it came.
//!
//! A beat from the atria enters the ventricles by the fast fibres, so even when a bundle branch is
//! blocked it starts as steeply as the normal beat. A ventricular beat starts slowly, and a paced
//! one starts with a step and goes on slowly. An early P wave often lies on the T wave before it.

use std::ops::Range;

use super::outline::{Outline, Part, power, ratio};
use crate::dsp::{TINY, dot, highest, phase, sum, tabulate};

/// Network inputs from one lead.
pub(super) const INPUTS: usize = 8;
/// The samples of the normal beat's slopes up to its peak.
const START: Range<usize> = 7..15;
/// Another beat's start is sought from this many samples earlier, as its peak may be a later one.
const EARLIER: usize = 7;
/// It is sought up to this many samples later.
const LATER: usize = 2;
/// A P wave is sought this many samples (40 ms) to either side of the normal one.
const P_REACH: usize = 5;

/// A P wave rises for about this many samples (48 ms).
const P_RISE: usize = 6;
/// Set against the root sum of squares of a P wave, its height counts this much.
const P_HEIGHT_GAIN: f32 = 2.0;

/// The largest of `slopes`, whichever its sign.
#[inline(always)]
fn steepest(slopes: &Part) -> f32 {
    highest(&tabulate::<32>(|k| slopes[k].abs()), TINY)
}

/// How far the complex's steep part comes before the middle of all its movement, in 16 ms.
#[inline(always)]
fn slowing(slopes: &Part) -> f32 {
    let middle =
        |weights: Part| dot(&weights, &tabulate::<32>(|k| k as f32)) / (sum(&weights) + TINY);
    phase(0.5 * (middle(tabulate(|k| slopes[k].abs())) - middle(tabulate(|k| slopes[k].powi(4)))))
}

/// How like the start of `normal` the likest stretch of `own` is: 1 if equal, 0 if unrelated.
#[inline(always)]
fn same_start(own: &Part, normal: &Part) -> f32 {
    let start = &normal[START];
    let likeness = |first: usize| {
        let own = &own[first..first + START.len()];
        2.0 * dot(own, start) / (dot(own, own) + dot(start, start) + TINY)
    };
    (START.start - EARLIER..START.start + LATER + 1).map(likeness).fold(0.0, f32::max)
}

/// The best correlation of the atrial stretches `own` and `normal`, one moved against the other.
#[inline(always)]
fn moved_p(own: &Part, normal: &Part) -> f32 {
    let mut padded = [0.0; 32 + 2 * P_REACH];
    padded[P_REACH..][..own.len()].copy_from_slice(own);
    let best = (0..2 * P_REACH + 1).map(|at| dot(&padded[at..at + normal.len()], normal));
    best.fold(f32::MIN, f32::max) / (power(own).sqrt() * power(normal).sqrt())
}

/// The height of the largest bump of a P wave's width that `own` has and `normal` lacks.
#[inline(always)]
fn hidden_p(own: &Part, normal: &Part) -> f32 {
    let extra: Part = tabulate(|k| own[k] - normal[k]);
    let bump = |k: usize| extra[k + 1] + extra[k] - extra[k - P_RISE] - extra[k + 1 + P_RISE];
    highest(&tabulate::<{ 31 - 2 * P_RISE }>(|k| 0.5 * bump(P_RISE + k).abs()), TINY)
}

/// The inputs for the beat `own`, where the beats nearby have the `normal` outline, and their atrial
/// stretches differ from one another by `scatter`.
#[inline(always)]
pub(super) fn inputs(own: &Outline, normal: &Outline, scatter: f32) -> [f32; INPUTS] {
    let steepest_over_size = steepest(&own.slopes) / power(&own.slopes).sqrt();
    let on_t_wave = P_HEIGHT_GAIN * hidden_p(&own.repolarisation, &normal.repolarisation);
    [
        2.0 * same_start(&own.slopes, &normal.slopes) - 1.0,
        2.0 * ratio(steepest(&own.slopes), steepest(&normal.slopes)),
        4.0 * steepest_over_size - 2.0,
        slowing(&own.slopes),
        moved_p(&own.atrial, &normal.atrial),
        ratio(power(&own.atrial).sqrt(), power(&normal.atrial).sqrt()),
        2.0 * ratio(on_t_wave, power(&normal.atrial).sqrt()),
        2.0 * ratio(on_t_wave, scatter),
    ]
}
