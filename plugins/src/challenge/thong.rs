//! Thong et al., as reviewed by Alcaraz and Rieta (2015).
//!
//! Three tests are put to the two records of a pair, and the first in which they differ enough
//! decides. The review lacks the paper's flow chart, so the order of the tests is ours.

use super::evidence::{self, Evidence};
use crate::measure::series::mean;
use crate::pac::Summary;
use crate::{Beat, Rhythm, SinusResponse};

/// The paper's test for bigeminy counts the changes of the RR interval above this, in s.
const RR_CHANGE: f64 = 0.07;
/// The paper sums those changes over a moving window of this many beats.
const BOXCAR: usize = 10;

/// One of the three tests. Its number is the place of its value in [`values`].
#[derive(Clone, Copy)]
pub(super) enum Test {
    /// The isolated premature atrial beats that do not simply reset the sinus node.
    Isolated = 0,
    /// The power of the RR changes that bigeminy and trigeminy cause.
    Bigeminy = 1,
    /// The atrial runs.
    Runs = 2,
}

use Test::{Bigeminy, Isolated, Runs};

/// The order in which the tests are put.
pub(super) const ORDER: [Test; 3] = [Isolated, Bigeminy, Runs];
/// Every order that the flow chart could have.
pub(super) const ALL_ORDERS: [[Test; 3]; 6] = [
    [Isolated, Bigeminy, Runs],
    [Isolated, Runs, Bigeminy],
    [Bigeminy, Isolated, Runs],
    [Bigeminy, Runs, Isolated],
    [Runs, Isolated, Bigeminy],
    [Runs, Bigeminy, Isolated],
];

impl Test {
    /// The least difference between the records of a pair that decides the test.
    fn margin(self) -> f64 {
        match self {
            Isolated => 2.0,
            Bigeminy => 1.5,
            Runs => 1.0,
        }
    }
}

/// The value of each test for labelled `beats`: isolated beats, bigeminy, then runs.
pub fn values(beats: &[Beat]) -> Vec<f64> {
    use SinusResponse::{DelayedReset, FullPause, Interpolated};
    let summary = Summary::of(beats);
    let isolated: usize =
        [Interpolated, DelayedReset, FullPause].map(|kind| summary.isolated(kind)).iter().sum();
    vec![isolated as f64, bigeminy_power(beats), summary.episodes(Rhythm::Run) as f64]
}

/// The mean square of the number of large RR changes in a moving window.
fn bigeminy_power(beats: &[Beat]) -> f64 {
    let jumps = |three: &[Beat]| {
        let change = (three[2].time - three[1].time) - (three[1].time - three[0].time);
        change.abs() > RR_CHANGE && !three[1].after_gap && !three[2].after_gap
    };
    let changes: Vec<f64> =
        beats.windows(3).map(|three| f64::from(u8::from(jumps(three)))).collect();
    let powers: Vec<f64> =
        changes.windows(BOXCAR).map(|boxcar| boxcar.iter().sum::<f64>().powi(2)).collect();
    mean(&powers)
}

/// Calls one record of each pair `A`, by the first test in `order` that decides.
pub(super) fn nearer_of_pairs(records: &[Evidence], order: [Test; 3]) -> Vec<bool> {
    evidence::nearer_of_pairs(records, |first, second| {
        order.into_iter().find_map(|test| {
            let difference = first.value(test as usize) - second.value(test as usize);
            (difference.abs() >= test.margin()).then_some(difference > 0.0)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_decisive_test_wins() {
        let records = [[5.0, 0.0, 0.0], [3.0, 9.0, 9.0], [4.0, 1.0, 9.0], [3.0, 2.6, 0.0]]
            .map(|values| Evidence { values: values.to_vec(), fingerprint: values[0] });
        assert_eq!(nearer_of_pairs(&records, ORDER), [true, false, false, true]);
    }
}
