//! Order statistics of small samples. They may reorder their input.

use wide::{f32x4, i32x4};

use super::highest;

/// Values are ranked in groups of this many vectors of four, which stay in registers.
const VECTORS: usize = 4;
/// Up to this many values are ranked by counting, which is then quicker than partial sorting.
const MOST_COUNTED: usize = 64;

/// The value that a share `share` of `values` lie below, or 0 if there are none.
pub(crate) fn quantile(values: &mut [f32], share: f32) -> f32 {
    quantiles(values, [share])[0]
}

/// The upper median, or 0 if there are no values.
pub(crate) fn median(values: &mut [f32]) -> f32 {
    quantile(values, 0.5)
}

/// The [`quantile`] for each of `shares`.
pub(crate) fn quantiles<const N: usize>(values: &mut [f32], shares: [f32; N]) -> [f32; N] {
    let Some(last) = values.len().checked_sub(1) else { return [0.0; N] };
    let ranks = shares.map(|share| ((values.len() as f32 * share) as usize).min(last));
    if values.len() <= MOST_COUNTED {
        return by_counting(values, ranks);
    }
    ranks.map(|rank| *values.select_nth_unstable_by(rank, f32::total_cmp).1)
}

/// For each of `ranks`, the largest value with at most so many below it. Counting has no branch to
/// mispredict.
fn by_counting<const N: usize>(values: &[f32], ranks: [usize; N]) -> [f32; N] {
    let mut best = [f32x4::splat(f32::MIN); N];
    for group in values.chunks(4 * VECTORS) {
        // A short group is filled up with its last value.
        let value = |place: usize| group[place.min(group.len() - 1)];
        let mut own = [f32x4::ZERO; VECTORS];
        for (first, own) in (0..).step_by(4).zip(&mut own) {
            *own = f32x4::new([value(first), value(first + 1), value(first + 2), value(first + 3)]);
        }
        let mut below = [i32x4::ZERO; VECTORS];
        for &value in values {
            for (own, below) in own.iter().zip(&mut below) {
                // A comparison that holds sets every bit, which is −1.
                *below -= f32x4::splat(value).simd_lt(*own).to_bits().cast_signed();
            }
        }
        for (best, rank) in best.iter_mut().zip(ranks) {
            for (&own, below) in own.iter().zip(below) {
                let is_low = below.simd_lt(i32x4::splat(rank as i32 + 1)).cast_unsigned();
                *best = (f32x4::from_bits(is_low) & own.simd_gt(*best)).select(own, *best);
            }
        }
    }
    best.map(|best| highest(&best.to_array(), f32::MIN))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantile_is_that_place_in_the_sorted_values() {
        for count in 1..80 {
            let mut values: Vec<f32> = (0..count).map(|k| (k * 37 % 23) as f32 - 9.0).collect();
            let found = quantiles(&mut values, [0.0, 0.3, 0.5, 1.0]);
            values.sort_by(f32::total_cmp);
            let places = [0, (count as f32 * 0.3) as usize, count / 2, count - 1];
            assert_eq!(found, places.map(|place| values[place]));
        }
    }
}
