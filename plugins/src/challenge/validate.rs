//! A method's score on records whose truth is known.

use super::trial::Trial;
use super::{Event, Evidence, Method, ectopy, evidence, predict, thong};
use crate::study::wilson;

/// How well a method did.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Score {
    /// The right answers of [`predict`], which fits nothing. The default method was chosen on the
    /// learning set, so for it each subject is answered by the try that suits the other subjects.
    pub correct: usize,
    /// The answers that count: every subject in event 1, and every pair with PAF in event 2.
    pub of: usize,
    /// `correct` as a share of `of`.
    pub accuracy: f64,
    /// The 95 % Wilson interval of that share.
    pub interval: [f64; 2],
    /// The ROC area across subjects.
    pub auc: f64,
    /// The right answers of the paper's own classifier, fitted here and validated across subjects.
    /// It is NaN for a method that has nothing to fit.
    pub refitted: f64,
}

/// Scores `method`, given its evidence for two `records` of each subject in `has_paf`.
///
/// In a subject with PAF, the second record is the one that ends just before an episode. The result
/// is `None` unless there are two records for each subject, a subject with PAF, and in event 1 a
/// subject without.
pub fn validate(
    method: Method,
    event: Event,
    records: &[Evidence],
    has_paf: &[bool],
) -> Option<Score> {
    if records.len() != 2 * has_paf.len() || !event.can_be_scored(has_paf) {
        return None;
    }
    let trial_of = |records| Trial::new(event, records, has_paf);
    let (trial, answers) = if method == Method::Ectopy {
        let tries: Vec<Trial> = ectopy::tried(event, records).into_iter().map(trial_of).collect();
        (trial_of(ectopy::chosen(event, records)), leave_one_subject_out(&tries))
    } else {
        (trial_of(records.to_vec()), predict(method, event, records))
    };
    let (correct, of) = (trial.correct(&answers), trial.scored().count());
    let accuracy = correct as f64 / of as f64;
    let refitted = match method.classifier() {
        Some(classifier) => trial.refit(classifier),
        None if (method, event) == (Method::Thong, Event::Prediction) => reorder_thong(&trial),
        None if method == Method::Ectopy => correct as f64,
        None => f64::NAN,
    };
    let (interval, auc) = (wilson(accuracy, of), trial.area(|_| true));
    Some(Score { correct, of, accuracy, interval, auc, refitted })
}

impl Event {
    /// Whether these subjects can score the event: one must have PAF, and in event 1 one must not.
    pub fn can_be_scored(self, has_paf: &[bool]) -> bool {
        has_paf.contains(&true) && (self == Self::Prediction || has_paf.contains(&false))
    }
}

/// Leave-one-subject-out: picks the best predictor on the other subjects, then applies it to this
/// one. The best has the largest ROC area in event 1, and the most right pairs in event 2. Of equal
/// predictors, the first is taken.
fn leave_one_subject_out(tries: &[Trial]) -> Vec<bool> {
    let entries: Vec<Vec<bool>> =
        tries.iter().map(|trial| evidence::decide(trial.event, &trial.records)).collect();
    let answer = |item: usize| {
        let merits = tries.iter().zip(&entries).map(|(trial, entry)| {
            let is_other = |other: usize| trial.subject[other] != trial.subject[item];
            let merit = match trial.event {
                Event::Screening => trial.area(is_other),
                Event::Prediction => {
                    trial.scored().filter(|&other| is_other(other) && entry[other]).count() as f64
                }
            };
            (merit, entry[item])
        });
        merits.rev().max_by(|a, b| a.0.total_cmp(&b.0)).is_some_and(|(_, answer)| answer)
    };
    (0..entries.first().map_or(0, Vec::len)).map(answer).collect()
}

/// The score when each subject is answered by the order of Thong's tests that suits the others.
fn reorder_thong(trial: &Trial) -> f64 {
    let entries = thong::ALL_ORDERS.map(|order| thong::nearer_of_pairs(&trial.records, order));
    let is_right = |&item: &usize| {
        let others = trial.scored().filter(|&other| trial.subject[other] != trial.subject[item]);
        let merit = |entry: &&Vec<bool>| others.clone().filter(|&other| entry[other]).count();
        entries.iter().rev().max_by_key(merit).is_some_and(|entry| entry[item])
    };
    trial.scored().filter(is_right).count() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subject_has_no_say_in_the_try_that_answers_it() {
        // Each try is right on one pair alone, so the choice made on the other pair is wrong.
        let trial = |values: [f64; 4]| {
            let record = |k: usize| Evidence { values: vec![values[k]], fingerprint: k as f64 };
            Trial::new(Event::Prediction, (0..4).map(record).collect(), &[true; 2])
        };
        let tries = [trial([0.0, 1.0, 1.0, 0.0]), trial([1.0, 0.0, 0.0, 1.0])];
        assert_eq!(tries[0].correct(&leave_one_subject_out(&tries)), 0);
        assert_eq!(tries[0].scored().count(), 2);
    }

    #[test]
    fn a_record_without_a_partner_gets_no_answer_and_no_score() {
        let records = vec![Evidence::new(Vec::new(), &[]); 3];
        for method in [Method::Ectopy, Method::Thong, Method::Luca] {
            assert_eq!(predict(method, Event::Prediction, &records).len(), 2);
            assert!(validate(method, Event::Prediction, &records, &[true; 2]).is_none());
        }
    }
}
