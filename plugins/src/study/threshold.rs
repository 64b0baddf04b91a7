//! Cuts in one feature, at the points of highest accuracy on its ROC curve.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::model::{between, rounded};
use super::roc::ranks;
use super::{Column, Dataset, Prediction};
use crate::measure::series::{mean, sd};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Threshold {
    pub feature: String,
    /// The groups, from that of the lowest values to that of the highest.
    order: Vec<usize>,
    /// The highest value of each but the last.
    cuts: Vec<f64>,
    /// The feature's SD, which turns a distance from a cut into a score.
    scale: f64,
}

impl Threshold {
    /// The most accurate feature; of equals, the one whose groups are furthest apart in rank.
    pub fn fit(data: &Dataset) -> Option<Self> {
        let fits = data.columns.iter().rev().filter_map(|column| Self::of(data, column));
        fits.max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, best)| best)
    }

    fn of(data: &Dataset, Column { name, values }: &Column) -> Option<((usize, f64), Self)> {
        let places: Vec<f64> =
            data.by_group(&ranks(values)).iter().map(|ranks| mean(ranks)).collect();
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.sort_by(|&a, &b| places[a].total_cmp(&places[b]));
        let mut rows: Vec<(f64, usize)> =
            values.iter().copied().zip(data.group.iter().copied()).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        // For each group, the most rows right so far with the latest value in it, and the cuts used.
        let mut best: Vec<Option<(usize, Vec<f64>)>> = vec![None; order.len()];
        *best.first_mut()? = Some((0, Vec::new()));
        let mut previous = None;
        for tied in rows.chunk_by(|a, b| a.0 == b.0) {
            let cut = previous.replace(tied[0].0).map(|low| between(low, tied[0].0));
            for step in 1..order.len() {
                let (Some(cut), Some((right, cuts))) = (cut, &best[step - 1]) else { continue };
                if best[step].as_ref().is_none_or(|(own, _)| right > own) {
                    best[step] = Some((*right, [cuts, &[cut][..]].concat()));
                }
            }
            for (state, &group) in best.iter_mut().zip(&order) {
                state
                    .iter_mut()
                    .for_each(|s| s.0 += tied.iter().filter(|row| row.1 == group).count());
            }
        }
        let (right, cuts) = best.pop()??;
        Some(((right, sd(&places)), Self { feature: name.clone(), order, cuts, scale: sd(values) }))
    }

    pub fn is_sound(&self, groups: usize) -> bool {
        self.order.len() == groups
            && (0..groups).all(|group| self.order.contains(&group))
            && self.cuts.len() + 1 == groups
            && self.cuts.is_sorted()
            && self.scale > 0.0
    }

    pub fn predict(&self, value: f64) -> Prediction {
        // This sigmoid keeps far values apart, where the logistic would round them to a tie.
        let below = |cut: &f64| 0.5 + 0.5 * (cut - value) / (self.scale + (cut - value).abs());
        let (mut scores, mut lower) = (vec![0.0; self.order.len()], 0.0);
        for (&group, upper) in self.order.iter().zip(self.cuts.iter().map(below).chain([1.0])) {
            scores[group] = upper - std::mem::replace(&mut lower, upper);
        }
        Prediction { group: self.order[self.cuts.partition_point(|&cut| cut < value)], scores }
    }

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
