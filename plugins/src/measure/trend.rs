//! The slope α: whether a series grows more variable (Martínez et al. 2015, section 2.4).
//!
//! The present values are cut into blocks of ten, a last short one being dropped. A block's spread
//! is its 90th less its 10th percentile, and α is the least-squares slope of the spreads.

use super::series::{mean, present, quantile};

/// The values in a block.
pub const BLOCK: usize = 10;

/// The spread of each block.
pub fn spreads(series: &[f64]) -> Vec<f64> {
    let mut values: Vec<f64> = present(series).collect();
    let spread = |block: &mut [f64]| {
        block.sort_unstable_by(f64::total_cmp);
        quantile(block, 0.9) - quantile(block, 0.1)
    };
    values.chunks_exact_mut(BLOCK).map(spread).collect()
}

/// The slope of `spreads`, in their unit a block; NaN for fewer than two.
pub fn slope(spreads: &[f64]) -> f64 {
    let (count, mean) = (spreads.len() as f64, mean(spreads));
    let moment =
        |(block, spread): (usize, &f64)| (block as f64 - (count - 1.0) / 2.0) * (spread - mean);
    spreads.iter().enumerate().map(moment).sum::<f64>() / (count * (count * count - 1.0) / 12.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ramps_that_steepen_by_one_a_block_have_a_slope_of_7_2() {
        // The 10th and 90th percentiles of 0 to 9 are 0.9 and 8.1.
        let ramp = |block| (0..10).map(move |step| f64::from(block * step)).chain([f64::NAN]);
        let series: Vec<f64> = (1..=4).flat_map(ramp).chain([1e6; 9]).collect();
        assert_eq!(spreads(&series).len(), 4);
        assert!((slope(&spreads(&series)) - 7.2).abs() < 1e-12);
    }

    #[test]
    fn one_block_has_no_slope() {
        assert!(slope(&[3.0]).is_nan() && slope(&[]).is_nan());
    }
}
