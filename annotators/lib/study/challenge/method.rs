//! The methods, and how their evidence becomes an entry.
//!
//! No paper gives a rule that can be applied to other recordings as it stands, so each method's
//! features count in the direction that its paper reports, and alike: by their mean rank among the
//! records. Nothing is fitted.

use std::cmp::Ordering;

use atria_plugins::measure::series::mean;
use atria_plugins::study::{Classifier, ranks};

use super::Event;
use super::evidence::Evidence;

/// The least difference within a pair that decides each of Thong's tests.
const THONG_MARGINS: [f64; 3] = [2.0, 1.5, 1.0];
/// The order of those tests, which his missing flow chart would give.
const THONG_ORDER: [usize; 3] = [0, 1, 2];

/// A way to predict PAF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    /// Atrial ectopy, weighted toward the record's end: the rates behind atria's risk scores
    #[default]
    Default,
    /// CTM of P_ini with the slope of P_al
    Martinez,
    /// CTM of P_dur at lag 2 and 70 ms
    LaggedCtm,
    /// The slopes of P_dur and PP_k
    Slope,
    /// Isolated PACs by category, then bigeminy, then runs
    Thong,
    /// PACs by Langley's timing rule
    Langley,
    /// PACs by Zong's timing and QRS likeness
    Zong,
    /// PACs by Schreier's unlikeness to neighbours
    Schreier,
    /// PACs by Hickey's rule, with the correlation of LF and HF power
    Hickey,
    /// P duration, the SD of the distance between P waves, and sample entropy
    Luca,
    /// The angles and the CV of the first principal component
    Corino,
}

impl Method {
    /// The classifier that the method's paper fitted to its features, if it fitted one.
    pub(super) fn classifier(self) -> Option<Classifier> {
        match self {
            Self::Martinez | Self::Luca => Some(Classifier::Tree),
            Self::LaggedCtm => Some(Classifier::Threshold),
            Self::Slope | Self::Hickey => Some(Classifier::StepwiseDiscriminant),
            _ => None,
        }
    }

    /// Whether each subject (event 1) or each record (event 2) is called `A`. `records` are in pairs.
    pub(super) fn decide(self, event: Event, records: &[Evidence]) -> Vec<bool> {
        if event == Event::Prediction {
            return self.nearer_of_pairs(records, THONG_ORDER);
        }
        let subjects = subjects(records);
        let scores = scores(&subjects);
        let mut order: Vec<usize> = (0..subjects.len()).collect();
        order.sort_by(|&a, &b| compare(&subjects, &scores, a, b));
        let mut answers = vec![true; subjects.len()];
        order.iter().take(subjects.len() / 2).for_each(|&subject| answers[subject] = false);
        answers
    }

    /// Event 2, with Thong's tests in the order `tests`.
    pub(super) fn nearer_of_pairs(self, records: &[Evidence], tests: [usize; 3]) -> Vec<bool> {
        let scores = scores(records);
        let answers = |odd: usize| {
            let decisive = |test: usize| {
                let lead = records[odd].values[test] - records[odd + 1].values[test];
                (lead.abs() >= THONG_MARGINS[test]).then_some(lead > 0.0)
            };
            let by_test = tests.into_iter().filter(|_| self == Self::Thong).find_map(decisive);
            let first = by_test.unwrap_or_else(|| compare(records, &scores, odd, odd + 1).is_gt());
            [first, !first]
        };
        (0..records.len()).step_by(2).flat_map(answers).collect()
    }
}

/// The mean evidence of each pair.
pub(super) fn subjects(records: &[Evidence]) -> Vec<Evidence> {
    let subject = |[a, b]: &[Evidence; 2]| Evidence {
        values: a
            .values
            .iter()
            .zip(&b.values)
            .map(|(&a, &b)| mean(&[a.min(b), a.max(b)]))
            .collect(),
        fingerprint: a.fingerprint + b.fingerprint,
    };
    records.as_chunks().0.iter().map(subject).collect()
}

/// The mean rank of each one's values among all, from 0 to 1. A missing value ranks in the middle.
pub(super) fn scores(all: &[Evidence]) -> Vec<f64> {
    let (mut scores, features) =
        (vec![0.0; all.len()], all.first().map_or(0, |one| one.values.len()));
    for feature in 0..features {
        let ranks = ranks(&all.iter().map(|one| one.values[feature]).collect::<Vec<_>>());
        let present = ranks.iter().filter(|rank| !rank.is_nan()).count() as f64;
        for (score, rank) in scores.iter_mut().zip(ranks) {
            *score += if rank.is_nan() { 0.5 } else { (rank - 0.5) / present } / features as f64;
        }
    }
    scores
}

fn compare(all: &[Evidence], scores: &[f64], a: usize, b: usize) -> Ordering {
    scores[a].total_cmp(&scores[b]).then(all[a].fingerprint.total_cmp(&all[b].fingerprint))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evidence(values: &[[f64; 3]]) -> Vec<Evidence> {
        let one = |values: &[f64; 3]| Evidence { values: values.to_vec(), fingerprint: values[0] };
        values.iter().map(one).collect()
    }

    #[test]
    fn thongs_first_decisive_test_wins() {
        let pairs = evidence(&[[5.0, 0.0, 0.0], [3.0, 9.0, 9.0], [4.0, 1.0, 9.0], [3.0, 2.6, 0.0]]);
        assert_eq!(Method::Thong.decide(Event::Prediction, &pairs), [true, false, false, true]);
    }

    #[test]
    fn a_tie_goes_to_the_same_record_in_either_order() {
        let mut pair = evidence(&[[1.0, 2.0, f64::NAN], [2.0, 1.0, f64::NAN]]);
        assert_eq!(Method::Luca.decide(Event::Prediction, &pair), [false, true]);
        pair.reverse();
        assert_eq!(Method::Luca.decide(Event::Prediction, &pair), [true, false]);
    }
}
