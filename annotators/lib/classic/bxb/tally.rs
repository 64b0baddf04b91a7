//! The confusion matrix.

use super::matching::{Both, Pair};

/// The letters of the classes, in the order of `Class`.
const LETTERS: &str = "NSVFQOX*";

/// The beats counted by their class in the reference and under test, and the RR errors.
#[derive(Default)]
pub struct Tally {
    counts: [[u64; LETTERS.len()]; LETTERS.len()],
    squared_errors: f64,
    intervals: u64,
}

impl Tally {
    pub fn add(&mut self, pair: &Pair) {
        self.counts[pair.classes.reference as usize][pair.classes.test as usize] += 1;
        if let Both { reference: reference @ 1.., test: test @ 1.. } = pair.intervals {
            self.squared_errors += ((reference - test) as f64).powi(2);
            self.intervals += 1;
        }
    }

    /// The beats whose reference class is among `rows`, and whose test class is among `columns`.
    pub fn count(&self, rows: &str, columns: &str) -> u64 {
        let chosen =
            |letters: &str| letters.chars().filter_map(|it| LETTERS.find(it)).collect::<Vec<_>>();
        let row =
            |row: usize| chosen(columns).into_iter().map(move |column| self.counts[row][column]);
        chosen(rows).into_iter().flat_map(row).sum()
    }

    /// The root mean square error of the RR intervals, in samples.
    pub fn interval_error(&self) -> Option<f64> {
        (self.intervals > 0).then(|| (self.squared_errors / self.intervals as f64).sqrt())
    }
}
