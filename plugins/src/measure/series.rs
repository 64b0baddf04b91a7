//! Statistics of a series in which NaN marks a missing value.

use std::cmp::Ordering;
use std::ops::{Add, Div};

/// The values that are present.
pub fn present(series: &[f64]) -> impl Iterator<Item = f64> + Clone {
    series.iter().copied().filter(|value| !value.is_nan())
}

/// The mean of the present values.
pub fn mean(series: &[f64]) -> f64 {
    // Summing about the first value makes the mean of a constant series exact.
    let origin = present(series).next().unwrap_or(f64::NAN);
    let (sum, count) = present(series).fold((0.0, 0.0), |(s, n), x| (s + (x - origin), n + 1.0));
    origin + sum / count
}

/// The sample SD of the present values; NaN for fewer than two.
pub fn sd(series: &[f64]) -> f64 {
    let mean = mean(series);
    let (sum, count) =
        present(series).fold((0.0, 0.0), |(s, n), x| (s + (x - mean).powi(2), n + 1.0));
    if count < 2.0 { f64::NAN } else { f64::sqrt(sum / (count - 1.0)) }
}

/// The median of the present values.
pub fn median(series: &[f64]) -> f64 {
    let mut values: Vec<f64> = present(series).collect();
    median_by(&mut values, f64::total_cmp, |value| value)
}

/// The middle `value` of `items`, or the mean of the middle two; NaN if there are none.
///
/// It reorders `items`, whose `order` must be that of their values.
pub(super) fn median_by<Item: Copy, Float>(
    items: &mut [Item],
    order: impl Fn(&Item, &Item) -> Ordering,
    value: impl Fn(Item) -> Float,
) -> Float
where
    Float: From<f32> + Add<Output = Float> + Div<Output = Float>,
{
    let count = items.len();
    if count == 0 {
        return Float::from(f32::NAN);
    }
    let (below, &mut high, _) = items.select_nth_unstable_by(count / 2, &order);
    let low = if count % 2 == 1 { None } else { below.iter().copied().max_by(&order) };
    (value(low.unwrap_or(high)) + value(high)) / Float::from(2.0)
}

/// The value at `share` (0 to 1) of `sorted`, by linear interpolation as in NumPy.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * sorted.len().saturating_sub(1) as f64;
    let Some(&low) = sorted.get(place as usize) else { return f64::NAN };
    let high = sorted.get(place as usize + 1).copied().unwrap_or(low);
    low + (high - low) * (place - (place as usize) as f64)
}

/// Pearson's correlation of two complete series; NaN if either is constant.
pub(crate) fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let (mean_a, mean_b) = (mean(a), mean(b));
    let products: f64 = a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b)).sum();
    products / ((a.len() as f64 - 1.0) * sd(a) * sd(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_values_are_skipped_and_too_few_give_nan() {
        let series = [4.0, f64::NAN, 1.0, 2.0, 9.0];
        assert_eq!((mean(&series), median(&series)), (4.0, 3.0));
        assert_eq!(sd(&series), (38.0f64 / 3.0).sqrt());
        assert!(mean(&[]).is_nan() && median(&[f64::NAN]).is_nan() && sd(&[1.0]).is_nan());
    }

    #[test]
    fn a_constant_series_has_an_sd_of_exactly_zero() {
        assert_eq!(sd(&[0.1; 7]), 0.0);
    }
}
