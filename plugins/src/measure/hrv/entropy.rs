//! Sample entropy (Richman and Moorman) and approximate entropy (Pincus).
//!
//! A pattern is m = 2 successive NN intervals, or m + 1 = 3. Two patterns match when no pair of
//! their values differs by more than r. Both entropies say how seldom patterns that match for two
//! intervals still match for the third.

use super::super::series::{present, sd};
use super::ENTROPY_INTERVALS;
use super::neighbours::Axis;

/// The tolerance r, in SDs of the series: the customary value.
const TOLERANCE: f64 = 0.2;
/// A longer series, over a day of beats, is cut into equal parts whose patterns match within the
/// part only. That keeps the time linear.
const LONGEST: usize = 150_000;

/// The two entropies of one series; NaN where they cannot be measured.
pub(super) struct Entropies {
    pub sample: f64,
    pub approximate: f64,
}

/// The entropies of `series`. No pattern spans a NaN.
pub(super) fn entropies(series: &[f64]) -> Entropies {
    if present(series).count() < ENTROPY_INTERVALS {
        return Entropies { sample: f64::NAN, approximate: f64::NAN };
    }
    let r = TOLERANCE * sd(series);
    let (mut short, mut long, mut all_short) =
        (Matches::default(), Matches::default(), Matches::default());
    for part in series.chunks(series.len().div_ceil(series.len().div_ceil(LONGEST))) {
        // A pattern is a point with an axis for each of its places, and its matches are neighbours.
        let axis = |length: usize, place: usize| {
            let whole = part.windows(length).filter(|pattern| !pattern.iter().any(|x| x.is_nan()));
            Axis::new(whole.map(|pattern| pattern[place]), r)
        };
        all_short.add(&axis(2, 0).neighbours_in_plane(&axis(2, 1)));
        // Sample entropy uses only the short patterns that a third value follows.
        let [first, second, third] = [0, 1, 2].map(|place| axis(3, place));
        short.add(&first.neighbours_in_plane(&second));
        long.add(&first.neighbours_in_space(&second, &third));
    }
    let sample = if long.others > 0.0 { (short.others / long.others).ln() } else { f64::NAN };
    let approximate = all_short.log_shares / all_short.patterns - long.log_shares / long.patterns;
    Entropies { sample, approximate }
}

/// Running totals over the patterns of one length.
#[derive(Default)]
struct Matches {
    patterns: f64,
    /// Matches of a pattern with another.
    others: f64,
    /// The sum over patterns of the log of the share that match it, itself included.
    log_shares: f64,
}

impl Matches {
    /// Adds patterns, given how many match each of them.
    fn add(&mut self, counts: &[u32]) {
        let patterns = counts.len() as f64;
        self.patterns += patterns;
        for count in counts.iter().copied().map(f64::from) {
            self.others += count - 1.0;
            self.log_shares += (count / patterns).ln();
        }
    }
}
