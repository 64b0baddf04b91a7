//! A classification tree split by the Gini index (Martínez et al. 2015, section 2.5).

use std::fmt;

use serde::{Deserialize, Serialize};

use super::model::{between, first_greatest, rounded};
use super::{Dataset, Recipe};

/// Taken off a share of the rows before it is rounded up, so that rounding error adds no row.
const ROUNDING: f64 = 1e-9;

/// A tree, or one of its branches.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Node {
    /// The training rows of each group that end here.
    Leaf(Vec<usize>),
    /// Rows go on by whether their `feature` is at most `cut`, or above it.
    Split { feature: String, cut: f64, at_most: Box<Node>, above: Box<Node> },
}

impl Node {
    /// The tree of all rows of `data`.
    pub fn fit(data: &Dataset, recipe: Recipe) -> Self {
        let least = (recipe.least_split * data.group.len() as f64 - ROUNDING).ceil() as usize;
        Self::grow(data, (0..data.group.len()).collect(), least, recipe.max_depth)
    }

    /// The branch for `rows`: split where the two sides are purest, unless they are of one group,
    /// fewer than `least`, or `depth` allows no more questions.
    fn grow(data: &Dataset, mut rows: Vec<usize>, least: usize, depth: usize) -> Self {
        let counts = data.counts(rows.iter().copied());
        if depth == 0 || rows.len() < least || counts.contains(&rows.len()) {
            return Self::Leaf(counts);
        }
        let mut best = None;
        for column in &data.columns {
            let value = |row: usize| column.values[row];
            rows.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
            let (mut low, mut high) = (vec![0; counts.len()], counts.clone());
            for pair in rows.windows(2) {
                low[data.group[pair[0]]] += 1;
                high[data.group[pair[0]]] -= 1;
                let gain = purity(&low) + purity(&high);
                if value(pair[0]) < value(pair[1]) && best.is_none_or(|(most, _, _)| gain > most) {
                    best = Some((gain, column, between(value(pair[0]), value(pair[1]))));
                }
            }
        }
        let Some((_, column, cut)) = best else { return Self::Leaf(counts) };
        let (low, high) = rows.iter().partition(|&&row| column.values[row] <= cut);
        let [at_most, above] =
            [low, high].map(|rows| Box::new(Self::grow(data, rows, least, depth - 1)));
        Self::Split { feature: column.name.clone(), cut, at_most, above }
    }

    /// The feature of each split, with repeats.
    pub fn features(&self) -> Vec<&str> {
        let Self::Split { feature, at_most, above, .. } = self else { return Vec::new() };
        [vec![feature.as_str()], at_most.features(), above.features()].concat()
    }

    /// Whether every leaf has rows, and a count for each of so many `groups`.
    pub fn is_sound(&self, groups: usize) -> bool {
        match self {
            Self::Leaf(counts) => counts.len() == groups && counts.iter().any(|&count| count > 0),
            Self::Split { at_most, above, .. } => {
                at_most.is_sound(groups) && above.is_sound(groups)
            }
        }
    }

    /// Each group's share of the leaf that a row reaches.
    pub fn shares(&self, value: &dyn Fn(&str) -> Option<f64>) -> Option<Vec<f64>> {
        match self {
            Self::Leaf(counts) => {
                let counts = counts.iter().map(|&count| count as f64);
                Some(counts.clone().map(|count| count / counts.clone().sum::<f64>()).collect())
            }
            Self::Split { feature, cut, at_most, above } => {
                if value(feature)? <= *cut { at_most } else { above }.shares(value)
            }
        }
    }

    /// Writes the branch as `if` and `else` lines, indented by its `depth`.
    pub fn describe(&self, groups: &[String], depth: usize, f: &mut fmt::Formatter) -> fmt::Result {
        let indent = "  ".repeat(depth);
        match self {
            Self::Leaf(counts) => {
                let (best, total) = (first_greatest(counts), counts.iter().sum::<usize>());
                writeln!(f, "{indent}{} ({} of {total})", groups[best], counts[best])
            }
            Self::Split { feature, cut, at_most, above } => {
                writeln!(f, "{indent}if {feature} <= {}:", rounded(*cut))?;
                at_most.describe(groups, depth + 1, f)?;
                writeln!(f, "{indent}else:")?;
                above.describe(groups, depth + 1, f)
            }
        }
    }
}

/// The rows times one less their Gini impurity.
fn purity(counts: &[usize]) -> f64 {
    counts.iter().map(|count| count * count).sum::<usize>() as f64
        / counts.iter().sum::<usize>() as f64
}
