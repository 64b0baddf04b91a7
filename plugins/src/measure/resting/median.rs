//! The median of the aligned beats in one lead.
//!
//! No filter is used, since a high-pass filter bends the end of the P wave and a low-pass one lowers
//! the QRS complex. Baseline wander is taken out of each beat as the parabola through its own PR
//! segment and those of the beats on either side.

use std::ptr;

use super::MedianLead;
use super::columns::{Column, columns};
use super::excerpt::Cycle;
use crate::Lead;
use crate::measure::series::median_by;

/// The seconds before the beat, which hold a P wave even in first-degree AV block.
const BEFORE: f64 = 0.5;
/// The seconds after the beat, which hold a long QT interval.
const AFTER: f64 = 0.7;
/// The level of a PR segment is read at this many points, 2 ms apart: one period of 50 Hz hum.
const LEVEL_POINTS: u8 = 10;
/// The seconds between those points, and from the last to the QRS onset.
const LEVEL_STEP: f64 = 0.002;

/// The median of those `values` that are finite; NaN if there are none.
pub(super) fn median_of(values: impl Iterator<Item = f32>) -> f32 {
    let mut finite = Vec::from_iter(values.filter(|value| value.is_finite()));
    median_by(&mut finite, f32::total_cmp, |value| value)
}

/// The samples of a median beat.
pub(super) struct Window {
    rate: f64,
    /// How many lie before the beat.
    before: usize,
    length: usize,
    /// The QRS onset, in s from the beat.
    qrs_onset: f64,
}

/// A point of the baseline.
#[derive(Clone, Copy)]
struct Knot {
    /// Its time in the record, in s.
    time: f64,
    level: f64,
}

impl Window {
    pub fn new(rate: f64, qrs_onset: f64) -> Self {
        let [before, after] = [BEFORE, AFTER].map(|seconds| (seconds * rate).round() as usize);
        Self { rate, before, length: before + after, qrs_onset }
    }

    /// The seconds from the first sample to the beat.
    pub fn beat_time(&self) -> f64 {
        self.before as f64 / self.rate
    }

    /// The median of `lead`, which is called `name`, over those `cycles` that show it.
    pub fn median(&self, cycles: &[Cycle], lead: usize, name: &str) -> MedianLead {
        let shown = Vec::from_iter(cycles.iter().filter(|cycle| cycle.shows(lead)));
        let runs = shown.chunk_by(|a, b| ptr::eq(a.excerpt, b.excerpt));
        let beats = Vec::from_iter(runs.flat_map(|run| self.levelled(run, lead)));
        let every = |first: usize, step: usize| {
            let chosen = beats.iter().skip(first).step_by(step).map(Vec::as_slice);
            columns(&Vec::from_iter(chosen), self.length).into_iter()
        };
        let if_known = |it: Column| if 2 * it.count > beats.len() { it.median } else { f32::NAN };
        let halves = every(0, 2).zip(every(1, 2));
        MedianLead {
            name: name.to_owned(),
            standard: Lead::named(name),
            is_derived: false,
            samples: every(0, 1).map(if_known).collect(),
            noise: halves.map(|(odd, even)| (odd.median - even.median) / 2.0).collect(),
        }
    }

    /// The samples of each beat of one `run` in `lead`, less the baseline.
    fn levelled(&self, run: &[&Cycle], lead: usize) -> Vec<Vec<f32>> {
        let knots = Vec::from_iter(run.iter().map(|cycle| self.knot(cycle, lead)));
        let beat = |(place, cycle): (usize, &&Cycle)| {
            let near = &knots[place.saturating_sub(1)..knots.len().min(place + 2)];
            let near = Vec::from_iter(near.iter().copied().filter(|knot| knot.level.is_finite()));
            let mut samples = cycle.samples(lead, -self.beat_time(), self.length);
            subtract_baseline(&mut samples, cycle.time - self.beat_time(), self.rate, &near);
            samples
        };
        run.iter().enumerate().map(beat).collect()
    }

    fn knot(&self, cycle: &Cycle, lead: usize) -> Knot {
        let first = self.qrs_onset - f64::from(LEVEL_POINTS) * LEVEL_STEP;
        let middle = self.qrs_onset - f64::from(LEVEL_POINTS + 1) * LEVEL_STEP / 2.0;
        let level =
            median_of(cycle.every(lead, first, LEVEL_STEP, LEVEL_POINTS.into()).into_iter());
        Knot { time: cycle.time + middle, level: level.into() }
    }
}

/// Subtracts the polynomial through up to three `knots` from `samples`, which start at the time `start`.
///
/// The polynomial is level beyond the knots, and NaN without any.
fn subtract_baseline(samples: &mut [f32], start: f64, rate: f64, knots: &[Knot]) {
    let Some((first, last)) = knots.first().zip(knots.last()) else {
        return samples.fill(f32::NAN);
    };
    // Newton's form of the polynomial, with times in samples from the first knot.
    let place = |knot: &Knot| (knot.time - first.time) * rate;
    let slope = |a: &Knot, b: &Knot| (b.level - a.level) / (place(b) - place(a));
    let (rise, middle, bend) = match knots {
        [a, b, c] => (slope(a, b), place(b), (slope(b, c) - slope(a, b)) / place(c)),
        [a, b] => (slope(a, b), 0.0, 0.0),
        _ => (0.0, 0.0, 0.0),
    };
    let [level, rise, middle, bend, origin, end] =
        [first.level, rise, middle, bend, (start - first.time) * rate, place(last)]
            .map(|it| it as f32);
    for (k, sample) in (0i32..).zip(samples) {
        let at = (origin + k as f32).max(0.0).min(end);
        *sample -= level + at * (rise + bend * (at - middle));
    }
}
