//! Takes pacemakers' spikes out of a lead, at the lead's own rate.
//!
//! Once it is low-passed, a spike looks like a QRS complex or a P wave. Before that it is plain to
//! see: it leaves a calm baseline within one millisecond, and is back within a few.

use std::ops::Range;

use wide::f32x8;

use super::{highest, lowest};

/// Under this rate, in Hz, a spike cannot be told from a child's R wave, and is left in.
const LEAST_RATE: f64 = 240.0;
/// A spike's leading edge takes this long, in s, or one sample.
const EDGE: f64 = 0.001;
/// That edge is at least this high, in µV. A lower spike is lost in the low-pass filter anyway.
const LEAST_EDGE: f32 = 100.0;
/// A spike has ended this long after its edge, in s.
const WIDTH: f64 = 0.008;
/// The signal is calm for this long, in s, on both sides of a spike.
const CALM: f64 = 0.012;
/// The edge is this many times the range of the calm signal before it.
const OVER_BEFORE: f32 = 5.0;
/// The spike is this many times the range of the signal after it, where a QRS complex may start.
const OVER_AFTER: f32 = 3.0;
/// The electrode recovers from a spike within this long, in s.
const TAIL: f64 = 0.06;

/// The lengths of a spike's parts, in samples at one rate.
pub(super) struct SpikeRemover {
    edge: usize,
    width: usize,
    calm: usize,
    tail: usize,
}

impl SpikeRemover {
    /// `None` if `rate` is too low to show spikes.
    pub fn new(rate: f64) -> Option<Self> {
        let [edge, width, calm, tail] =
            [EDGE, WIDTH, CALM, TAIL].map(|seconds| ((seconds * rate).round() as usize).max(1));
        (rate >= LEAST_RATE).then_some(Self { edge, width, calm, tail })
    }

    /// How many samples to either side a sample's fate depends on.
    pub fn reach(&self) -> usize {
        self.width + self.calm + self.tail + self.edge
    }

    /// Replaces each spike in `samples`, with its tail, by a straight line.
    pub fn run(&self, samples: &mut [f32]) {
        let starts = sudden_edges(samples, self.edge, self.calm..self.last_start(samples));
        let spikes: Vec<_> = starts.into_iter().filter_map(|at| self.spike(samples, at)).collect();
        for (start, end, levels) in spikes {
            let slope = (levels[1] - levels[0]) / (end - start) as f32;
            for (k, sample) in samples[start..end].iter_mut().enumerate() {
                *sample = levels[0] + slope * k as f32;
            }
        }
    }

    fn last_start(&self, samples: &[f32]) -> usize {
        samples.len().saturating_sub(self.reach())
    }

    /// If a spike starts after sample `start`: that sample, the first after the spike, and their values.
    fn spike(&self, samples: &[f32], start: usize) -> Option<(usize, usize, [f32; 2])> {
        let off = |at: usize| (samples[at] - samples[start]).abs();
        let mut end = start + self.width;
        let height = (start..end).map(off).fold(0.0, f32::max);
        let calm = OVER_BEFORE * range(&samples[start - self.calm..=start])
            < off(start + self.edge)
            && OVER_AFTER * range(&samples[end..=end + self.calm]).max(off(end)) < height;
        while calm && end < start + self.tail && off(end + self.edge) < off(end) {
            end += self.edge;
        }
        calm.then(|| (start, end, [samples[start], samples[end]]))
    }
}

/// The highest of `samples` less the lowest.
fn range(samples: &[f32]) -> f32 {
    highest(samples, f32::MIN) - lowest(samples, f32::MAX)
}

/// The samples `within` that are followed by a far larger step than the two before them.
fn sudden_edges(samples: &[f32], edge: usize, within: Range<usize>) -> Vec<usize> {
    let shifted = |first: usize| {
        let eights = samples.get(first..).unwrap_or_default().as_chunks().0;
        eights.iter().copied().map(f32x8::new)
    };
    let triples = shifted(within.start - 2).zip(shifted(within.start));
    let triples = triples.zip(shifted(within.start + edge));
    let mut found = Vec::new();
    for (first, ((earlier, own), later)) in within.clone().step_by(8).zip(triples) {
        let step = (later - own).abs();
        let is_high = step.simd_ge(f32x8::splat(LEAST_EDGE));
        let is_sudden = is_high & step.simd_gt((own - earlier).abs() * OVER_BEFORE);
        if is_sudden.any() {
            let lanes = (0..8).filter(|lane| is_sudden.to_bitmask() >> lane & 1 == 1);
            found.extend(lanes.map(|lane| first + lane).filter(|&at| at < within.end));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Half a second at 1 kHz with a triangle `width` ms wide and 1.5 mV high in its middle.
    fn triangle(width: f32) -> Vec<f32> {
        (0..500)
            .map(|ms| 1500.0 * (1.0 - (ms as f32 - 250.0).abs() * 2.0 / width).max(0.0))
            .collect()
    }

    #[test]
    fn a_spike_goes_with_its_tail_and_a_childs_r_wave_stays() {
        let r_wave = triangle(16.0);
        let mut paced = r_wave.clone();
        paced[100..102].fill(10_000.0);
        for ms in 0..40 {
            paced[102 + ms] = -1300.0 * (ms as f32 / -8.0).exp();
        }
        SpikeRemover::new(1000.0).unwrap().run(&mut paced);
        assert_eq!(paced, r_wave);
    }

    #[test]
    fn a_step_of_the_baseline_is_no_spike() {
        let step: Vec<f32> = (0..500).map(|ms| if ms < 250 { 0.0 } else { 900.0 }).collect();
        let mut after = step.clone();
        SpikeRemover::new(1000.0).unwrap().run(&mut after);
        assert_eq!(after, step);
    }
}
