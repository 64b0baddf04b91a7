//! The median of a few dozen beats, sample by sample.
//!
//! A sorting network compares the same pairs of beats whatever their values, so it sorts many
//! samples at once.

use wide::f32x16;

use crate::dsp::{LANES, vectorised};

/// The finite values that some beats have at one sample.
#[derive(Clone, Copy)]
pub(super) struct Column {
    /// Their middle value, or the mean of the middle two; NaN if there are none.
    pub median: f32,
    pub count: usize,
}

/// The pairs of places that Batcher's merge exchange puts in order, to sort `count` values.
fn exchanges(count: usize) -> Vec<[usize; 2]> {
    let halves = |from: usize| std::iter::successors(Some(from), |it| Some(it / 2));
    let (mut pairs, top) = (Vec::new(), count.next_power_of_two() / 2);
    for bit in halves(top).take_while(|&bit| bit > 0) {
        let merges = halves(top).take_while(|&far| far > bit).map(|far| (far - bit, bit));
        for (distance, side) in std::iter::once((bit, 0)).chain(merges) {
            let firsts = (0..count.saturating_sub(distance)).filter(|first| first & bit == side);
            pairs.extend(firsts.map(|first| [first, first + distance]));
        }
    }
    pairs
}

vectorised!(
    /// The first `length` columns of `beats`.
    pub(super) fn columns(beats: &[&[f32]], length: usize) -> Vec<Column> {
        let (exchanges, mut columns) = (exchanges(beats.len()), Vec::with_capacity(length));
        let mut rows = vec![[0.0; LANES]; beats.len()];
        for first in (0..length).step_by(LANES) {
            let (width, mut counts) = (LANES.min(length - first), [0u32; LANES]);
            for (row, beat) in rows.iter_mut().zip(beats) {
                row[..width].copy_from_slice(&beat[first..first + width]);
                for (value, count) in row.iter_mut().zip(&mut counts) {
                    *count += u32::from(value.is_finite());
                    // What is not finite is sorted to the end.
                    *value = if value.is_finite() { *value } else { f32::INFINITY };
                }
            }
            for &[low, high] in &exchanges {
                let (a, b) = (f32x16::new(rows[low]), f32x16::new(rows[high]));
                (rows[low], rows[high]) = (a.fast_min(b).to_array(), a.fast_max(b).to_array());
            }
            for (lane, &count) in counts[..width].iter().enumerate() {
                let count = count as usize;
                let median = match count {
                    0 => f32::NAN,
                    _ => (rows[(count - 1) / 2][lane] + rows[count / 2][lane]) / 2.0,
                };
                columns.push(Column { median, count });
            }
        }
        columns
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_has_the_middle_of_its_finite_values_for_any_number_of_beats() {
        let value = |beat: usize, sample: usize| match (beat * 31 + sample * 17 + beat * beat) % 29
        {
            0 => f32::NAN,
            other => other as f32,
        };
        for count in 0..70 {
            let beat = |beat| Vec::from_iter((0..37).map(|sample| value(beat, sample)));
            let beats = Vec::from_iter((0..count).map(beat));
            let found = columns(&Vec::from_iter(beats.iter().map(Vec::as_slice)), 37);
            assert_eq!(found.len(), 37);
            for (sample, column) in found.iter().enumerate() {
                let mut known = Vec::from_iter(beats.iter().map(|beat| beat[sample]));
                known.retain(|value| value.is_finite());
                known.sort_by(f32::total_cmp);
                assert_eq!(column.count, known.len());
                match known.len() {
                    0 => assert!(column.median.is_nan()),
                    n => assert_eq!(column.median, (known[(n - 1) / 2] + known[n / 2]) / 2.0),
                }
            }
        }
    }
}
