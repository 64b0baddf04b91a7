//! How each beat's intervals compare with the rhythm around it.

use std::ops::Range;

use crate::Beat;
use crate::dsp::{exp, median, phase, quantile};
use crate::net::{TIMING, Verdict};

/// Inputs of the timing network.
pub(super) const TIMING_INPUTS: usize = 20;
/// The prevalent rhythm is renewed every this many beats.
const RENEWAL: usize = 4;

/// The natural logarithm of the interval that ends at each beat; NaN where there is none.
pub(super) struct Intervals(Vec<f32>);

/// The intervals around some beats, as logarithms.
#[derive(Clone, Copy, Default)]
struct Prevalent {
    /// The median over 16 beats, 64 beats, and 512 beats.
    medians: [f32; 3],
    /// The shortest and the longest eighth over 64 beats. Where most beats are ectopic, the long
    /// intervals are the sinus node's.
    extremes: [f32; 2],
    /// The median change from one interval to the next.
    unrest: f32,
}

impl Intervals {
    pub fn new(beats: &[Beat]) -> Self {
        let interval = |(index, beat): (usize, &Beat)| match beats[..index].last() {
            Some(before) if !beat.after_gap => {
                ((beat.time - before.time) as f32).clamp(0.15, 6.0).ln()
            }
            _ => f32::NAN,
        };
        Self(beats.iter().enumerate().map(interval).collect())
    }

    fn get(&self, index: usize) -> f32 {
        self.0.get(index).copied().unwrap_or(f32::NAN)
    }

    fn prevalent(&self, index: usize, scratch: &mut Vec<f32>) -> Prevalent {
        let centre = index / RENEWAL * RENEWAL + RENEWAL / 2;
        let gather =
            |scratch: &mut Vec<f32>, reach: usize, step: usize, value: &dyn Fn(usize) -> f32| {
                scratch.clear();
                let near = (centre.saturating_sub(reach)..centre + reach).step_by(step);
                scratch.extend(near.map(value).filter(|value| !value.is_nan()));
            };
        gather(scratch, 8, 1, &|k| (self.get(k + 1) - self.get(k)).abs());
        let unrest = median(scratch);
        gather(scratch, 8, 1, &|k| self.get(k));
        let near = median(scratch);
        gather(scratch, 32, 1, &|k| self.get(k));
        let (wide, extremes) =
            (median(scratch), [0.125, 0.875].map(|share| quantile(scratch, share)));
        gather(scratch, 256, 11, &|k| self.get(k));
        let widest = if scratch.len() < 4 { wide } else { median(scratch) };
        Prevalent { medians: [near, wide, widest], extremes, unrest }
    }

    /// The timing network's inputs for the beats `indices`.
    pub fn rows(&self, indices: Range<usize>) -> Vec<[f32; TIMING_INPUTS]> {
        let (mut prevalent, mut scratch) = (Prevalent::default(), Vec::new());
        let first = indices.start;
        let row = |index: usize| {
            if index == first || index.is_multiple_of(RENEWAL) {
                prevalent = self.prevalent(index, &mut scratch);
            }
            let Prevalent { medians: [near, wide, widest], extremes, unrest } = prevalent;
            let intervals = [index.wrapping_sub(2), index.wrapping_sub(1), index, index + 1]
                .map(|k| self.get(k));
            let [third, before, own, next] =
                intervals.map(|it| if it.is_nan() { near } else { it });
            let pair = 0.5 * (exp(own - near) + exp(next - near)) - 1.0;
            let shorter = own.min(next) - near;
            [
                2.0 * (own + 0.25),
                2.0 * (wide + 0.25),
                phase(3.0 * (own - before)),
                phase(15.0 * (own - before)),
                phase(3.0 * (next - own)),
                phase(3.0 * (own - near)),
                phase(3.0 * (next - near)),
                phase(3.0 * (own - wide)),
                phase(3.0 * (own - widest)),
                phase(3.0 * (own - extremes[0])),
                phase(2.0 * (own - extremes[1])),
                phase(6.0 * pair),
                phase(20.0 * unrest),
                phase(0.2 * (own - before) / (unrest + 0.01)),
                phase(0.2 * (next - own) / (unrest + 0.01)),
                phase(15.0 * (own - before).abs()),
                phase(15.0 * (own - third).abs()),
                phase(15.0 * (own - near).abs().min(shorter.abs())),
                f32::from(intervals[2].is_nan()),
                f32::from(intervals[3].is_nan()),
            ]
        };
        indices.map(row).collect()
    }

    /// What the beats' times alone say of each.
    pub fn judge(&self) -> Vec<Verdict> {
        TIMING.judge(self.0.len(), |start, out| {
            TIMING.embed(&self.rows(start..start + out.len()), out)
        })
    }

    /// The logarithm of the interval that ends at beat `index`, if there is one.
    pub fn logarithm(&self, index: usize) -> Option<f32> {
        Some(self.get(index)).filter(|interval| !interval.is_nan())
    }
}

/// The probability of each of the four classes.
pub(super) fn probabilities(verdict: &Verdict) -> [f32; 4] {
    let most = verdict[..4].iter().fold(f32::MIN, |most, &odds| most.max(odds));
    let weights: [f32; 4] = std::array::from_fn(|class| exp(verdict[class] - most));
    let total: f32 = weights.iter().sum();
    weights.map(|weight| weight / total)
}
