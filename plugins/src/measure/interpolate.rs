//! A signal's value between its samples.

use std::sync::{Arc, LazyLock};

use crate::dsp::{add_scaled, dot, four_dots};

/// The samples that the interpolating polynomial passes through. Eight recover a wave at an eighth
/// of the sampling rate to within 0.02 %.
const POINTS: usize = 8;
/// The positions within a sample that have their own weights: steps of 8 µs at 128 Hz.
const PHASES: usize = 1000;

/// Lagrange interpolation, which is exact on the samples and for polynomials of degree seven.
#[derive(Clone)]
pub(super) struct Interpolator {
    /// The samples that count toward one value.
    taps: usize,
    /// A row of `taps` weights for each of the [`PHASES`].
    weights: Arc<[f32]>,
}

impl Interpolator {
    /// For output `step` input samples apart. Above one, the kernel widens to prevent aliasing.
    pub fn new(step: f64) -> Self {
        static USUAL: LazyLock<Interpolator> = LazyLock::new(|| Interpolator::stretched(1.0));
        if step > 1.0 { Self::stretched(step) } else { USUAL.clone() }
    }

    fn stretched(stretch: f64) -> Self {
        let taps = POINTS * stretch.ceil() as usize;
        let mut weights = Vec::with_capacity(PHASES * taps);
        for phase in 0..PHASES {
            let centre = (taps / 2 - 1) as f64 + phase as f64 / PHASES as f64;
            weights.extend((0..taps).map(|tap| kernel((tap as f64 - centre) / stretch) as f32));
            let row = &mut weights[phase * taps..];
            let sum: f32 = row.iter().sum();
            row.iter_mut().for_each(|weight| *weight /= sum);
        }
        Self { taps, weights: weights.into() }
    }

    /// The samples needed on either side of a position.
    pub fn reach(&self) -> usize {
        self.taps / 2 + 1
    }

    /// The index of the first sample that counts at `position`, and the weights from there on.
    #[inline(always)]
    pub fn weights(&self, position: f64) -> (usize, &[f32]) {
        let ticks = (position * PHASES as f64 + 0.5) as i64 as usize;
        let first = (ticks / PHASES + 1).wrapping_sub(self.taps / 2);
        (first, &self.weights[ticks % PHASES * self.taps..][..self.taps])
    }

    /// The value of `samples` at `position`; NaN too near their ends.
    pub fn at(&self, samples: &[f32], position: f64) -> f32 {
        let (first, weights) = self.weights(position);
        let near = samples.get(first..).and_then(|rest| rest.get(..self.taps));
        near.map_or(f32::NAN, |near| dot(near, weights))
    }

    /// Adds to `out` the values of `samples` at `count` positions, `step` apart, from `first` on.
    pub fn extend(&self, samples: &[f32], first: f64, step: f64, count: usize, out: &mut Vec<f32>) {
        let position = |k: usize| first + k as i32 as f64 * step;
        let is_inside = |k| samples.len().saturating_sub(self.weights(position(k)).0) >= POINTS;
        // With the usual number of taps and no end in reach, four values are summed at once.
        let fours =
            if self.taps == POINTS && is_inside(0) && is_inside(count) { count / 4 } else { 0 };
        for four in 0..fours {
            out.extend(four_dots(|place| {
                let (first, weights) = self.weights(position(4 * four + place));
                [&samples[first..][..POINTS], &weights[..POINTS]]
            }));
        }
        out.extend((4 * fours..count).map(|k| self.at(samples, position(k))));
    }

    /// `count` values of `samples`, one sample apart, from `position` on; NaN too near their ends.
    pub fn series(&self, samples: &[f32], position: f64, count: usize) -> Vec<f32> {
        let (first, weights) = self.weights(position);
        let Some(near) = samples.get(first..).filter(|near| near.len() >= count + self.taps) else {
            return (0..count).map(|k| self.at(samples, position + k as f64)).collect();
        };
        let mut values = vec![0.0; count];
        for (tap, &weight) in weights.iter().enumerate() {
            add_scaled(&mut values, &near[tap..], weight);
        }
        values
    }
}

/// The weight of a sample `x` samples away: Lagrange's basis polynomial on the nearest [`POINTS`].
fn kernel(x: f64) -> f64 {
    let (x, half) = (x.abs(), POINTS as i32 / 2);
    let whole = x as i32;
    if whole >= half {
        return 0.0;
    }
    let others = (whole + 1 - half..=whole + half).filter(|&node| node != 0).map(f64::from);
    let (numerator, denominator) =
        others.fold((1.0, 1.0), |(a, b), node| (a * (node - x), b * node));
    numerator / denominator
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sine_at_an_eighth_of_the_rate_is_recovered_between_samples() {
        let sine = |x: f64| (x * std::f64::consts::FRAC_PI_4).sin() as f32;
        let samples: Vec<f32> = (0..30).map(|n| sine(n.into())).collect();
        let between = Interpolator::new(1.0);
        assert_eq!(between.at(&samples, 9.0), samples[9]);
        assert!(
            [9.13, 10.5, 11.97].iter().all(|&x| (between.at(&samples, x) - sine(x)).abs() < 2e-4)
        );
        assert!(between.at(&samples, 1.0).is_nan() && between.at(&samples, 28.0).is_nan());
    }

    #[test]
    fn many_values_at_once_are_each_value_alone_up_to_the_ends() {
        let samples = Vec::from_iter((0..40u8).map(|n| f32::from(n).sin()));
        let between = Interpolator::new(1.0);
        for (first, count) in [(0.4, 9), (5.3, 21), (5.3, 40)] {
            let mut stepped = Vec::new();
            between.extend(&samples, first, 1.0, count, &mut stepped);
            let series = between.series(&samples, first, count);
            assert_eq!((stepped.len(), series.len()), (count, count));
            for k in 0..count {
                let alone = between.at(&samples, first + k as f64);
                let agrees = |it: f32| (it - alone).abs() < 1e-6 || it.is_nan() && alone.is_nan();
                assert!(agrees(stepped[k]) && agrees(series[k]), "{first} + {k}");
            }
        }
    }

    #[test]
    fn what_would_alias_is_removed() {
        let fastest: Vec<f32> = (0..60).map(|n| [1.0, -1.0][n % 2]).collect();
        assert!(Interpolator::new(2.044).at(&fastest, 30.0).abs() < 0.01);
    }
}
