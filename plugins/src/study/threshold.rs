//! Cuts in one feature, at the points of highest accuracy on its ROC curve.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::model::{between, rounded};
use super::roc::ranks;
use super::{Column, Dataset, Prediction};
use crate::measure::series::{mean, sd};

/// A rule that cuts the values of one feature into a range for each group.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Threshold {
    pub feature: String,
    /// The groups, from that of the lowest values to that of the highest.
    order: Vec<usize>,
    /// The highest value of each group but the last.
    cuts: Vec<f64>,
    /// The feature's SD, which turns a distance from a cut into a score.
    scale: f64,
}

/// The best rule on one feature, and how good it is.
struct Candidate {
    rule: Threshold,
    /// The rows that it puts in their own group.
    right: usize,
    /// The SD of the groups' mean ranks.
    separation: f64,
}

/// The cuts among the values seen so far, and how many of those rows they get right.
#[derive(Clone, Default)]
struct Cuts {
    at: Vec<f64>,
    right: usize,
}

/// One row's value of the feature, and its group.
struct Row {
    value: f64,
    group: usize,
}

/// The cuts that get most of the sorted `rows` right, with the groups in `order`.
///
/// It passes over the values once. For each group it keeps the best cuts that put the latest value
/// in that group. `None` if the values are all equal.
fn best_cuts(rows: &[Row], order: &[usize]) -> Option<Cuts> {
    let mut best: Vec<Option<Cuts>> = vec![None; order.len()];
    *best.first_mut()? = Some(Cuts::default());
    let mut previous = None;
    for tied in rows.chunk_by(|a, b| a.value == b.value) {
        let cut = previous.replace(tied[0].value).map(|low| between(low, tied[0].value));
        for step in 1..order.len() {
            let (Some(cut), Some(lower)) = (cut, &best[step - 1]) else { continue };
            if best[step].as_ref().is_none_or(|own| lower.right > own.right) {
                best[step] =
                    Some(Cuts { at: [&lower.at[..], &[cut]].concat(), right: lower.right });
            }
        }
        for (cuts, &group) in best.iter_mut().zip(order) {
            if let Some(cuts) = cuts {
                cuts.right += tied.iter().filter(|row| row.group == group).count();
            }
        }
    }
    best.pop()?
}

impl Threshold {
    /// The most accurate feature; of equals, the one whose groups are furthest apart in rank.
    pub fn fit(data: &Dataset) -> Option<Self> {
        let candidates = data.columns.iter().rev().filter_map(|column| Self::on(data, column));
        let by_merit = |a: &Candidate, b: &Candidate| {
            a.right.cmp(&b.right).then(a.separation.total_cmp(&b.separation))
        };
        candidates.max_by(by_merit).map(|best| best.rule)
    }

    /// The best rule on one feature, with the groups in the order of their mean ranks.
    fn on(data: &Dataset, Column { name, values }: &Column) -> Option<Candidate> {
        let mean_ranks: Vec<f64> =
            data.by_group(&ranks(values)).iter().map(|ranks| mean(ranks)).collect();
        let mut order: Vec<usize> = (0..mean_ranks.len()).collect();
        order.sort_by(|&a, &b| mean_ranks[a].total_cmp(&mean_ranks[b]));
        let mut rows: Vec<Row> =
            values.iter().zip(&data.group).map(|(&value, &group)| Row { value, group }).collect();
        rows.sort_by(|a, b| a.value.total_cmp(&b.value));
        let Cuts { at, right } = best_cuts(&rows, &order)?;
        let rule = Self { feature: name.clone(), order, cuts: at, scale: sd(values) };
        Some(Candidate { rule, right, separation: sd(&mean_ranks) })
    }

    /// Whether the rule has one range for each of so many `groups`, in order.
    pub fn is_sound(&self, groups: usize) -> bool {
        self.order.len() == groups
            && (0..groups).all(|group| self.order.contains(&group))
            && self.cuts.len() + 1 == groups
            && self.cuts.is_sorted()
            && self.scale > 0.0
    }

    /// The group whose range holds `value`, and scores that grow with the distance from the cuts.
    pub fn predict(&self, value: f64) -> Prediction {
        // This sigmoid keeps far values apart, where the logistic would round them to a tie.
        let below = |cut: &f64| 0.5 + 0.5 * (cut - value) / (self.scale + (cut - value).abs());
        let (mut scores, mut lower) = (vec![0.0; self.order.len()], 0.0);
        for (&group, upper) in self.order.iter().zip(self.cuts.iter().map(below).chain([1.0])) {
            scores[group] = upper - std::mem::replace(&mut lower, upper);
        }
        Prediction { group: self.order[self.cuts.partition_point(|&cut| cut < value)], scores }
    }

    /// Writes the rule as `if` and `else` lines.
    pub fn describe(&self, groups: &[String], f: &mut fmt::Formatter) -> fmt::Result {
        for (step, &group) in self.order.iter().enumerate() {
            let lead = if step == 0 { "if" } else { "else if" };
            match self.cuts.get(step) {
                Some(&cut) => write!(f, "{lead} {} <= {}", self.feature, rounded(cut))?,
                None => write!(f, "else")?,
            }
            writeln!(f, ": {}", groups[group])?;
        }
        Ok(())
    }
}
