//! Order statistics of small samples. They may reorder their input.

use super::{LANES, vectorised};

/// Up to this many values are ranked by counting, which is then quicker than partial sorting.
const MOST_COUNTED: usize = 4 * LANES;

/// The value that a share `share` of `values` lie below, or 0 if there are none.
pub(crate) fn quantile(values: &mut [f32], share: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let rank = ((values.len() as f32 * share) as usize).min(last);
    if values.len() <= MOST_COUNTED {
        return by_counting(values, rank as u32);
    }
    *values.select_nth_unstable_by(rank, f32::total_cmp).1
}

vectorised!(
    /// The largest value with at most `rank` below it. Counting has no branch to mispredict.
    fn by_counting(values: &[f32], rank: u32) -> f32 {
        let mut best = [f32::MIN; LANES];
        for part in values.chunks(LANES) {
            let (mut own, mut below) = ([f32::MIN; LANES], [0u32; LANES]);
            own[..part.len()].copy_from_slice(part);
            for &value in values {
                for lane in 0..LANES {
                    below[lane] += u32::from(value < own[lane]);
                }
            }
            for lane in 0..LANES {
                let better = (below[lane] <= rank) & (own[lane] > best[lane]);
                best[lane] = if better { own[lane] } else { best[lane] };
            }
        }
        best.into_iter().fold(f32::MIN, |most, value| if value > most { value } else { most })
    }
);

/// The upper median, or 0 if there are no values.
pub(crate) fn median(values: &mut [f32]) -> f32 {
    quantile(values, 0.5)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantile_is_that_place_in_the_sorted_values() {
        for count in 1..80 {
            let mut values: Vec<f32> = (0..count).map(|k| (k * 37 % 23) as f32 - 9.0).collect();
            let found = [0.0, 0.3, 0.5, 1.0].map(|share| quantile(&mut values, share));
            values.sort_by(f32::total_cmp);
            let places = [0, (count as f32 * 0.3) as usize, count / 2, count - 1];
            assert_eq!(found, places.map(|place| values[place]));
        }
    }
}
