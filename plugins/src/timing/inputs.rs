//! The timing network's inputs: how each beat's RR intervals compare with the rhythm around it.
//!
//! Intervals are held as natural logarithms, so that a difference is a ratio: 0.1 is about 10 %.
//! Each difference is multiplied by a gain and then limited to ±π/2 by the arctangent.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use crate::BeatTime;
use crate::dsp::{exp, median, phase, quantiles};
use crate::net::TIMING_INPUTS;

/// Intervals are held within these seconds, so that a false or a missed beat is no extreme input.
const PLAUSIBLE: RangeInclusive<f32> = 0.15..=6.0;
/// The logarithm of a typical interval, 0.78 s, which the network sees as 0.
const TYPICAL: f32 = -0.25;
/// The prevalent rhythm is renewed every this many beats, which saves time.
const RENEWAL: usize = 4;
/// Fewer renewals than this are not worth handing to another thread.
const LEAST_SHARED: usize = 64;

/// The rhythm is taken over three reaches, in beats to either side.
const NEAR: usize = 8;
const WIDE: usize = 32;
const WIDEST: usize = 256;
/// The widest reach takes every so many beats. A prime number is in step with no pattern.
const WIDEST_STEP: usize = 11;
/// With fewer intervals than this, the widest reach is replaced by the wide one.
const WIDEST_LEAST: usize = 4;
/// The share of the intervals that counts as the shortest ones, and as the longest.
const EXTREME: f32 = 0.125;

/// The gain for the rate itself, and for the distance from the longest intervals, which is large.
const LOW_GAIN: f32 = 2.0;
/// The gain that spreads out the prematurity of ectopic beats, about a third.
const ECTOPY_GAIN: f32 = 3.0;
/// The gain for how far two successive intervals are from adding up to two usual ones.
const PAUSE_GAIN: f32 = 6.0;
/// The gain that spreads out the changes of sinus rhythm, a few percent.
const SINUS_GAIN: f32 = 15.0;
/// The gain for the median change, which is smaller still.
const UNREST_GAIN: f32 = 20.0;
/// The gain for a change as a multiple of the median change: five times is remarkable.
const SURPRISE_GAIN: f32 = 0.2;
/// The median change counts as at least this, which is the jitter of beat times.
const LEAST_UNREST: f32 = 0.01;

/// The RR intervals of a record.
pub(crate) struct Intervals {
    /// The natural logarithm of the interval that ends at each beat; NaN where there is none.
    logarithms: Vec<f32>,
    /// The rhythm around each [`RENEWAL`] beats.
    rhythms: Vec<Prevalent>,
}

/// One beat's inputs.
pub(crate) struct Inputs {
    /// As the network takes them.
    pub row: [f32; TIMING_INPUTS],
    /// The input that compares the beat's interval with the usual one: negative if it is early.
    pub against_usual: f32,
    /// The input that compares it with the longest intervals around.
    pub against_longest: f32,
}

/// The intervals around some beats, as logarithms.
#[derive(Clone, Copy)]
struct Prevalent {
    /// The median over each of the three reaches.
    near: f32,
    wide: f32,
    widest: f32,
    shortest: f32,
    /// Where most beats are ectopic, the longest intervals are the sinus node's.
    longest: f32,
    /// The median change from one interval to the next.
    unrest: f32,
}

impl Intervals {
    pub fn new(beats: &[BeatTime]) -> Self {
        let interval = |(index, beat): (usize, &BeatTime)| match beats[..index].last() {
            Some(before) if !beat.after_gap => {
                ((beat.time - before.time) as f32).clamp(*PLAUSIBLE.start(), *PLAUSIBLE.end()).ln()
            }
            _ => f32::NAN,
        };
        let logarithms = beats.iter().enumerate().map(interval).collect();
        let plain = Self { logarithms, rhythms: Vec::new() };
        let rhythm = |scratch: &mut _, first: usize| plain.prevalent(first + RENEWAL / 2, scratch);
        let firsts = (0..beats.len()).into_par_iter().step_by(RENEWAL).with_min_len(LEAST_SHARED);
        Self { rhythms: firsts.map_init(Vec::new, rhythm).collect(), ..plain }
    }

    /// The interval that ends at beat `index`, in s, if there is one.
    pub fn seconds(&self, index: usize) -> Option<f32> {
        Some(self.get(index)).filter(|interval| !interval.is_nan()).map(f32::exp)
    }

    fn get(&self, index: usize) -> f32 {
        self.logarithms.get(index).copied().unwrap_or(f32::NAN)
    }

    /// The rhythm around beat `centre`.
    fn prevalent(&self, centre: usize, scratch: &mut Vec<f32>) -> Prevalent {
        let within = |reach: usize| centre.saturating_sub(reach)..centre + reach;
        let changes = within(NEAR).map(|k| (self.get(k + 1) - self.get(k)).abs());
        let unrest = median(known(scratch, changes));
        let near = median(known(scratch, within(NEAR).map(|k| self.get(k))));
        let wide = known(scratch, within(WIDE).map(|k| self.get(k)));
        let [shortest, wide, longest] = quantiles(wide, [EXTREME, 0.5, 1.0 - EXTREME]);
        let widest = known(scratch, within(WIDEST).step_by(WIDEST_STEP).map(|k| self.get(k)));
        let widest = if widest.len() < WIDEST_LEAST { wide } else { median(widest) };
        Prevalent { near, wide, widest, shortest, longest, unrest }
    }

    /// The inputs for the beats `indices`.
    pub fn inputs(&self, indices: Range<usize>) -> Vec<Inputs> {
        indices.map(|index| self.compare(index, self.rhythms[index / RENEWAL])).collect()
    }

    fn compare(&self, index: usize, prevalent: Prevalent) -> Inputs {
        let Prevalent { near, wide, widest, shortest, longest, unrest } = prevalent;
        let or_usual = |k: usize| if self.get(k).is_nan() { near } else { self.get(k) };
        let [two_before, before] = [2, 1].map(|back| or_usual(index.wrapping_sub(back)));
        let (own, next) = (or_usual(index), or_usual(index + 1));
        let pause_excess = 0.5 * (exp(own - near) + exp(next - near)) - 1.0;
        let shorter = own.min(next) - near;
        let against_usual = phase(ECTOPY_GAIN * (own - wide));
        let against_longest = phase(LOW_GAIN * (own - longest));
        let row = [
            LOW_GAIN * (own - TYPICAL),
            LOW_GAIN * (wide - TYPICAL),
            phase(ECTOPY_GAIN * (own - before)),
            phase(SINUS_GAIN * (own - before)),
            phase(ECTOPY_GAIN * (next - own)),
            phase(ECTOPY_GAIN * (own - near)),
            phase(ECTOPY_GAIN * (next - near)),
            against_usual,
            phase(ECTOPY_GAIN * (own - widest)),
            phase(ECTOPY_GAIN * (own - shortest)),
            against_longest,
            phase(PAUSE_GAIN * pause_excess),
            phase(UNREST_GAIN * unrest),
            phase(SURPRISE_GAIN * (own - before) / (unrest + LEAST_UNREST)),
            phase(SURPRISE_GAIN * (next - own) / (unrest + LEAST_UNREST)),
            phase(SINUS_GAIN * (own - before).abs()),
            phase(SINUS_GAIN * (own - two_before).abs()),
            phase(SINUS_GAIN * (own - near).abs().min(shorter.abs())),
            f32::from(self.get(index).is_nan()),
            f32::from(self.get(index + 1).is_nan()),
        ];
        Inputs { row, against_usual, against_longest }
    }
}

/// Those of `values` that are no NaN, held in `scratch`.
fn known(scratch: &mut Vec<f32>, values: impl Iterator<Item = f32>) -> &mut [f32] {
    scratch.clear();
    scratch.extend(values);
    scratch.retain(|value| !value.is_nan());
    scratch
}
