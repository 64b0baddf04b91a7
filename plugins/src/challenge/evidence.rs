//! What a method measured on a record, and how that becomes an answer.
//!
//! No paper gives a rule that can be applied to other recordings as it stands. So each feature
//! counts in the direction that its paper reports, and all count alike: by their mean rank among
//! the records. Nothing is fitted.

use std::cmp::Ordering;

use super::Event;
use crate::Beat;
use crate::measure::series::mean;
use crate::study::ranks;

/// A missing value ranks in the middle, where it speaks neither for PAF nor against it.
const MIDDLE_RANK: f64 = 0.5;

/// One method's measurements of one record.
#[derive(Clone, Debug)]
pub struct Evidence {
    /// Each value is signed so that more means nearer to PAF.
    pub(super) values: Vec<f64>,
    /// A number that depends on the signal alone. It breaks ties, so that a record's place in its
    /// pair never does, and it shows where two records are the same.
    pub(super) fingerprint: f64,
}

impl Evidence {
    /// Takes the `values` that a method's module gives for the record with these `beats`.
    pub fn new(values: Vec<f64>, beats: &[Beat]) -> Self {
        Self { values, fingerprint: beats.iter().map(|beat| beat.time).sum() }
    }

    /// The value at `place`; NaN if there is none.
    pub(super) fn value(&self, place: usize) -> f64 {
        self.values.get(place).copied().unwrap_or(f64::NAN)
    }
}

/// Whether each subject (event 1) or each record (event 2) is called `A`, by its mean rank.
pub(super) fn decide(event: Event, records: &[Evidence]) -> Vec<bool> {
    match event {
        Event::Screening => higher_half(&subjects(records)),
        Event::Prediction => nearer_of_pairs(records, |_, _| None),
    }
}

/// Calls the higher half of the subjects `A`, because half of the challenge's subjects have PAF.
fn higher_half(subjects: &[Evidence]) -> Vec<bool> {
    let scores = scores(subjects);
    let mut order: Vec<usize> = (0..subjects.len()).collect();
    order.sort_by(|&a, &b| compare(subjects, &scores, a, b));
    let mut answers = vec![true; subjects.len()];
    order.iter().take(subjects.len() / 2).for_each(|&subject| answers[subject] = false);
    answers
}

/// Calls one record of each pair `A`. `is_first_nearer` is asked first, and where it does not
/// decide, the record of the higher mean rank is taken.
pub(super) fn nearer_of_pairs(
    records: &[Evidence],
    is_first_nearer: impl Fn(&Evidence, &Evidence) -> Option<bool>,
) -> Vec<bool> {
    let scores = scores(records);
    let answers = |pair: usize| {
        let (odd, even) = (2 * pair, 2 * pair + 1);
        let first = is_first_nearer(&records[odd], &records[even])
            .unwrap_or_else(|| compare(records, &scores, odd, even).is_gt());
        [first, !first]
    };
    (0..records.len() / 2).flat_map(answers).collect()
}

/// The evidence of each subject: the mean of that of its two records.
pub(super) fn subjects(records: &[Evidence]) -> Vec<Evidence> {
    let subject = |[odd, even]: &[Evidence; 2]| {
        // The lower value goes first, so that rounding cannot depend on the records' order.
        let means = odd.values.iter().zip(&even.values).map(|(&a, &b)| mean(&[a.min(b), a.max(b)]));
        Evidence { values: means.collect(), fingerprint: odd.fingerprint + even.fingerprint }
    };
    records.as_chunks().0.iter().map(subject).collect()
}

/// The mean rank of each one's values among `all`, from 0 to 1.
pub(super) fn scores(all: &[Evidence]) -> Vec<f64> {
    let features = all.first().map_or(0, |one| one.values.len());
    let mut scores = vec![0.0; all.len()];
    for feature in 0..features {
        let ranks = ranks(&all.iter().map(|one| one.value(feature)).collect::<Vec<_>>());
        let present = ranks.iter().filter(|rank| !rank.is_nan()).count() as f64;
        for (score, rank) in scores.iter_mut().zip(ranks) {
            // Ranks count from 1, so taking a half from each centres them between 0 and 1.
            let share = if rank.is_nan() { MIDDLE_RANK } else { (rank - 0.5) / present };
            *score += share / features as f64;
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

    #[test]
    fn a_tie_goes_to_the_same_record_in_either_order() {
        let mut pair = [[1.0, 2.0, f64::NAN], [2.0, 1.0, f64::NAN]]
            .map(|values| Evidence { values: values.to_vec(), fingerprint: values[0] });
        assert_eq!(decide(Event::Prediction, &pair), [false, true]);
        pair.reverse();
        assert_eq!(decide(Event::Prediction, &pair), [true, false]);
    }
}
