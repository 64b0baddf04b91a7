//! How far a series of eigenvalues follows from its own past.

use super::super::series::{mean, sd};

/// The fewest values for predictability and regularity. A shorter series fits any model.
pub const MIN_DYNAMICS: usize = 30;
/// The highest autoregressive order: enough for a few breaths, and well under [`MIN_DYNAMICS`].
const MAX_ORDER: usize = 12;
/// The levels to which values are rounded for regularity: the customary six.
const LEVELS: f64 = 6.0;
/// The longest pattern of levels, which is the most that a `u32` holds.
const MAX_LENGTH: usize = 10;
/// A pattern is packed in a `u32`, with this many bits for each level.
const LEVEL_BITS: usize = 3;
/// This stands in a pattern for a place beyond the end of the series. No level is as high.
const END: u32 = (1 << LEVEL_BITS) - 1;

/// Whether `series` is long enough, and varies.
fn has_dynamics(series: &[f64]) -> bool {
    series.len() >= MIN_DYNAMICS && sd(series) > 0.0
}

/// The percentage of variance that an autoregressive model explains: Yule–Walker, by Levinson's
/// recursion, with the order from 1 to 12 that Akaike's criterion prefers.
pub(super) fn predictability(series: &[f64]) -> f64 {
    if !has_dynamics(series) {
        return f64::NAN;
    }
    let level = mean(series);
    let covariance: [f64; MAX_ORDER + 1] = std::array::from_fn(|lag| {
        series.iter().zip(&series[lag..]).map(|(a, b)| (a - level) * (b - level)).sum()
    });
    let (mut weights, mut error) = ([0.0; MAX_ORDER + 1], covariance[0]);
    let (mut least_criterion, mut best_error) = (f64::INFINITY, f64::NAN);
    for order in 1..=MAX_ORDER {
        let predicted: f64 = (1..order).map(|k| weights[k] * covariance[order - k]).sum();
        let (reflection, before) = ((covariance[order] - predicted) / error, weights);
        (1..order).for_each(|k| weights[k] -= reflection * before[order - k]);
        weights[order] = reflection;
        error *= 1.0 - reflection * reflection;
        let criterion = series.len() as f64 * error.ln() + 2.0 * order as f64;
        if criterion < least_criterion {
            (least_criterion, best_error) = (criterion, error);
        }
    }
    100.0 * (1.0 - best_error / covariance[0])
}

/// One less the least corrected conditional entropy over pattern lengths, as a share of the Shannon
/// entropy. The correction is that entropy times the share of patterns seen once.
pub(super) fn regularity(series: &[f64]) -> f64 {
    if !has_dynamics(series) {
        return f64::NAN;
    }
    let (low, high) = series.iter().fold((f64::MAX, f64::MIN), |(l, h), &x| (l.min(x), h.max(x)));
    // The longest pattern from each value on, first value highest: sorted, the patterns of every
    // length stand together.
    let mut pattern = (1 << (LEVEL_BITS * MAX_LENGTH)) - 1;
    let prepend = |value: &f64| {
        let level = ((value - low) / (high - low) * LEVELS).min(LEVELS - 1.0) as u32;
        pattern = pattern >> LEVEL_BITS | level << (LEVEL_BITS * (MAX_LENGTH - 1));
        pattern
    };
    let mut patterns: Vec<u32> = series.iter().rev().map(prepend).collect();
    patterns.sort_unstable();
    let (mut shannon, mut shorter, mut least) = (0.0, 0.0, f64::INFINITY);
    for length in 1..=MAX_LENGTH {
        let (cut, total) = (LEVEL_BITS * (MAX_LENGTH - length), (series.len() + 1 - length) as f64);
        let (mut entropy, mut single) = (total.ln(), 0.0);
        let alike = patterns.chunk_by(|a, b| a >> cut == b >> cut);
        for count in alike.filter(|group| group[0] >> cut & END != END).map(|g| g.len() as f64) {
            if count == 1.0 {
                single += 1.0;
            } else {
                entropy -= count * count.ln() / total;
            }
        }
        if length == 1 {
            shannon = entropy;
        }
        least = least.min(entropy - shorter + single / total * shannon);
        shorter = entropy;
    }
    (1.0 - least / shannon).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn autoregressive(weight: f64) -> Vec<f64> {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let next = |last: &f64| Some(weight * last + random.random::<f64>() - 0.5);
        std::iter::successors(Some(0.0), next).take(20_000).collect()
    }

    #[test]
    fn an_ar1_series_is_predictable_by_its_squared_coefficient() {
        assert!((predictability(&autoregressive(0.8)) - 64.0).abs() < 1.5);
        assert!(predictability(&autoregressive(0.0)) < 0.2);
    }

    #[test]
    fn a_periodic_series_is_regular_and_white_noise_is_not() {
        let periodic: Vec<f64> = (0..600).map(|n| [0.0, 1.0, 0.0, 5.0, 3.0][n % 5]).collect();
        assert!(regularity(&periodic) > 0.999);
        assert!(regularity(&autoregressive(0.0)) < 0.03);
    }

    #[test]
    fn a_constant_or_short_series_has_neither() {
        for series in [&[2.5; 100][..], &autoregressive(0.5)[..29]] {
            assert!(predictability(series).is_nan() && regularity(series).is_nan());
        }
    }
}
