//! Each method's score on the learning set.

use std::path::Path;

use anyhow::{Result, bail};
use atria_plugins::measure::series::mean;
use atria_plugins::study::{Classifier, Dataset, Folds, Recipe, auc, cross_validate, wilson};
use clap::ValueEnum;

use super::evidence::{self, Evidence};
use super::method::{self, Method};
use super::{Event, Set, pairs, tried};
use crate::table::Output;

const FOLDS: Folds = Folds::Stratified { folds: 5, repeats: 10, seed: 1 };
/// Every order of Thong's three tests.
const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// Prints a row for each of `methods`, or for every method.
///
/// `correct` is the score of what `predict` does, which fits nothing. `refitted` is the score of the
/// paper's own classifier, fitted here and validated across subjects. The default was chosen on
/// these records, so each subject is answered by the try that suits the others, and `refitted` is
/// that same score.
pub fn validate(folder: &Path, event: Event, methods: &[Method], output: Output) -> Result<()> {
    let methods = if methods.is_empty() { Method::value_variants() } else { methods };
    let names = pairs::find(folder, Some(Set::Learning))?;
    // The challenge's rule: a `p` subject has PAF, and its even record ends just before an episode.
    let has_paf: Vec<bool> = names.iter().step_by(2).map(|name| name.letter == 'p').collect();
    if !has_paf.contains(&true) || event == Event::Screening && !has_paf.contains(&false) {
        bail!("{} needs p records, and for event 1 n records too", folder.display());
    }
    let mut table = output
        .table(&["method", "event", "correct", "of", "accuracy", "low", "high", "auc", "refitted"]);
    for (&method, records) in methods.iter().zip(evidence::gather(folder, &names, methods)?) {
        let (trial, answers) = if method == Method::Default {
            let tries = tried::all(event, &records).into_iter();
            let tries: Vec<Trial> = tries.map(|one| Trial::new(event, one, &has_paf)).collect();
            (Trial::new(event, tried::chosen(event, &records), &has_paf), nested(&tries))
        } else {
            let answers = method.decide(event, &records);
            (Trial::new(event, records, &has_paf), answers)
        };
        let (correct, of) = trial.score(&answers);
        let (share, name) = (correct as f64 / of as f64, method.to_possible_value());
        let [low, high] = wilson(share, of);
        let refitted = match method.classifier() {
            Some(classifier) => trial.refit(classifier),
            None if (method, event) == (Method::Thong, Event::Prediction) => trial.reorder_thong(),
            None if method == Method::Default => correct as f64,
            None => f64::NAN,
        };
        table
            .text(name.as_ref().map_or("", |name| name.get_name()))
            .integer(event as u8)
            .integer(correct)
            .integer(of);
        table
            .number(share)
            .number(low)
            .number(high)
            .number(trial.area(|_| true))
            .number(refitted)
            .end_row()?;
    }
    Ok(table.finish()?)
}

/// Each item's answer by the best of `tries` on the other subjects: that of the largest ROC area in
/// event 1, and of the most right pairs in event 2. Of equals, the first is taken.
fn nested(tries: &[Trial]) -> Vec<bool> {
    let decide = |trial: &Trial| Method::Default.decide(trial.event, &trial.records);
    let entries: Vec<Vec<bool>> = tries.iter().map(decide).collect();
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

/// One method's evidence, with the truth.
struct Trial {
    event: Event,
    records: Vec<Evidence>,
    /// What is answered for: subjects in event 1, records in event 2.
    items: Vec<Evidence>,
    /// Whether each item is `A`; `None` where no answer is wrong.
    truth: Vec<Option<bool>>,
    /// The subject of each item. Pairs that share a recording are one subject.
    subject: Vec<usize>,
}

impl Trial {
    fn new(event: Event, records: Vec<Evidence>, has_paf: &[bool]) -> Self {
        let subject = |pair: usize| {
            let own = &records[2 * pair..][..2];
            let shared =
                |other: &Evidence| own.iter().any(|own| own.fingerprint == other.fingerprint);
            records.iter().position(shared).map_or(pair, |record| record / 2)
        };
        let subjects = (0..has_paf.len()).map(subject);
        let (items, truth, subject) = match event {
            Event::Screening => (
                method::subjects(&records),
                has_paf.iter().map(|&paf| Some(paf)).collect(),
                subjects.collect(),
            ),
            Event::Prediction => {
                let truth =
                    has_paf.iter().flat_map(|&paf| [false, true].map(|near| paf.then_some(near)));
                (
                    records.clone(),
                    truth.collect(),
                    subjects.flat_map(|subject| [subject; 2]).collect(),
                )
            }
        };
        Self { event, records, items, truth, subject }
    }

    /// The items that score: every subject, or the `A` record of each pair with PAF.
    fn scored(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.truth.len())
            .filter(|&item| self.event == Event::Screening || self.truth[item] == Some(true))
    }

    fn score(&self, answers: &[bool]) -> (usize, usize) {
        (
            self.scored().filter(|&item| self.truth[item] == Some(answers[item])).count(),
            self.scored().count(),
        )
    }

    /// The ROC area of the scores of the items that `counts`, across subjects.
    fn area(&self, counts: impl Fn(usize) -> bool) -> f64 {
        let scores = method::scores(&self.items);
        let of = |class| -> Vec<f64> {
            let items = (0..scores.len()).filter(|&item| self.truth[item] == Some(class));
            items.filter(|&item| counts(item)).map(|item| scores[item]).collect()
        };
        auc(&of(true), &of(false))
    }

    /// The mean score of `classifier` over repeated folds. A pair that it cannot order counts half.
    fn refit(&self, classifier: Classifier) -> f64 {
        let known: Vec<usize> =
            (0..self.truth.len()).filter(|&item| self.truth[item].is_some()).collect();
        let rows = known
            .iter()
            .map(|&item| (usize::from(self.truth[item] == Some(true)), self.subject[item]));
        let mut data = Dataset::new(vec!["N".into(), "A".into()], rows);
        for feature in 0..self.items[0].values.len() {
            data.push(
                &feature.to_string(),
                known.iter().map(|&item| self.items[item].values[feature]).collect(),
            );
        }
        let validation = cross_validate(&data, Recipe::new(classifier), FOLDS);
        if self.event == Event::Screening {
            return validation.performance(&data).accuracy * known.len() as f64;
        }
        // A fold holds whole pairs in order: the far record, then the near one.
        let pairs = validation.repeats.iter().flatten().flat_map(|fold| fold.as_chunks().0);
        let right: Vec<f64> =
            pairs.map(|[(_, far), (_, near)]| auc(&near.scores[1..], &far.scores[1..])).collect();
        mean(&right) * self.scored().count() as f64
    }

    /// The score when each subject is answered by the order of Thong's tests that suits the others.
    fn reorder_thong(&self) -> f64 {
        let answers = ORDERS.map(|order| Method::Thong.nearer_of_pairs(&self.records, order));
        let is_right = |&item: &usize| {
            let others = self.scored().filter(|&other| self.subject[other] != self.subject[item]);
            let merit =
                |answers: &&Vec<bool>| others.clone().filter(|&other| answers[other]).count();
            answers.iter().rev().max_by_key(merit).is_some_and(|answers| answers[item])
        };
        self.scored().filter(is_right).count() as f64
    }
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
        assert_eq!(tries[0].score(&nested(&tries)), (0, 2));
    }
}
