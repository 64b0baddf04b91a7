//! Stepwise linear discriminant analysis (Alcaraz and Rieta 2015, section 3.1).
//!
//! Features enter and leave by the F of their change in Wilks' lambda. The review gives no limits;
//! these are the customary ones. Priors are the groups' shares of the training rows.

use std::fmt;

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::Dataset;
use super::model::rounded;
use crate::measure::series::{mean, sd};

/// A feature enters when its F reaches this, which is p = 0.05 in a large sample.
const F_TO_ENTER: f64 = 3.84;
/// A feature leaves when its F falls below this, which is p = 0.10 in a large sample.
const F_TO_REMOVE: f64 = 2.71;
/// A feature stays out if those that are in leave less than this share of its variance unexplained.
const TOLERANCE: f64 = 1e-3;
/// The rows needed for each feature, without which stepwise selection ends by fitting noise.
const ROWS_PER_FEATURE: usize = 5;
/// Added to the variance within groups, so that a feature which separates them exactly can enter.
const RIDGE: f64 = 1e-9;

/// A linear function for each group; the greatest wins.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Discriminant {
    pub features: Vec<String>,
    /// For each group, a weight for each feature and then the constant.
    functions: Vec<Vec<f64>>,
}

impl Discriminant {
    /// Standardises the features, selects among them, and fits the functions in their own units.
    /// `None` if no feature enters.
    pub fn fit(data: &Dataset) -> Option<Self> {
        let (rows, counts) = (data.group.len(), data.counts(0..data.group.len()));
        let centres: Vec<f64> = data.columns.iter().map(|column| mean(&column.values)).collect();
        let scales: Vec<f64> = data.columns.iter().map(|column| sd(&column.values)).collect();
        let standard =
            |row: usize, k: usize| (data.columns[k].values[row] - centres[k]) / scales[k];
        let total = DMatrix::from_fn(rows, data.columns.len(), standard);
        let means = DMatrix::from_fn(counts.len(), total.ncols(), |group, k| {
            let own = (0..rows).filter(|&row| data.group[row] == group);
            own.map(|row| total[(row, k)]).sum::<f64>() / counts[group].max(1) as f64
        });
        let within =
            DMatrix::from_fn(rows, total.ncols(), |r, k| total[(r, k)] - means[(data.group[r], k)]);
        let chosen = select(&within, &total, counts.len());

        let (within, size) = (within.select_columns(&chosen), chosen.len());
        let scatter = within.tr_mul(&within) + DMatrix::identity(size, size) * RIDGE;
        let covariance = (scatter / rows.checked_sub(counts.len())? as f64).cholesky()?;
        let function = |(group, &count): (usize, &usize)| {
            let centre = DVector::from_fn(size, |k, _| means[(group, chosen[k])]);
            let weights = covariance.solve(&centre);
            let prior = (count as f64 / rows as f64).max(f64::MIN_POSITIVE);
            let raw: Vec<f64> = weights.iter().zip(&chosen).map(|(w, &k)| w / scales[k]).collect();
            let shift: f64 = raw.iter().zip(&chosen).map(|(w, &k)| w * centres[k]).sum();
            [raw, vec![prior.ln() - weights.dot(&centre) / 2.0 - shift]].concat()
        };
        let features = chosen.iter().map(|&k| data.columns[k].name.clone()).collect();
        (size > 0).then(|| Self {
            features,
            functions: counts.iter().enumerate().map(function).collect(),
        })
    }

    /// Whether there is a whole function for each of so many `groups`.
    pub fn is_sound(&self, groups: usize) -> bool {
        self.functions.len() == groups
            && self.functions.iter().all(|f| f.len() == self.features.len() + 1)
    }

    /// The probability of each group, for the row whose features `value` gives by name.
    pub fn posteriors(&self, value: &dyn Fn(&str) -> Option<f64>) -> Option<Vec<f64>> {
        let values = self.features.iter().map(|name| value(name)).chain([Some(1.0)]);
        let values: Vec<f64> = values.collect::<Option<_>>()?;
        let score = |weights: &Vec<f64>| weights.iter().zip(&values).map(|(w, x)| w * x).sum();
        let scores: Vec<f64> = self.functions.iter().map(score).collect();
        let posterior =
            |own: &f64| 1.0 / scores.iter().map(|other| (other - own).exp()).sum::<f64>();
        Some(scores.iter().map(posterior).collect())
    }

    /// Writes each group's function less the first group's.
    pub fn describe(&self, groups: &[String], f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "the group with the highest score:\n  {}: 0", groups[0])?;
        for (group, function) in groups.iter().zip(&self.functions).skip(1) {
            let weight = |k: usize| rounded(function[k] - self.functions[0][k]);
            write!(f, "  {group}: {}", weight(self.features.len()))?;
            for (k, feature) in self.features.iter().enumerate() {
                write!(
                    f,
                    " {} {} * {feature}",
                    if weight(k) < 0.0 { '-' } else { '+' },
                    weight(k).abs()
                )?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// The features that stepwise selection ends with, from their deviations within groups and in all.
fn select(within: &DMatrix<f64>, total: &DMatrix<f64>, groups: usize) -> Vec<usize> {
    let (rows, mut chosen) = (within.nrows(), Vec::new());
    // The F of adding each of `candidates` to `given`.
    let f_values = |given: &[usize], candidates: &[usize]| -> Vec<f64> {
        let freedom = (rows as f64 - (groups + given.len()) as f64) / (groups as f64 - 1.0);
        let left = unexplained(within, given, candidates)
            .into_iter()
            .zip(unexplained(total, given, candidates));
        let f = |((left, in_all), &k): ((f64, f64), &usize)| {
            let redundant =
                left < TOLERANCE * within.column(k).norm_squared() || in_all < RIDGE.sqrt();
            if redundant { 0.0 } else { freedom * (in_all / (left + RIDGE) - 1.0) }
        };
        left.zip(candidates).map(f).collect()
    };
    // Each feature has steps enough to enter and leave once, so that a cycle ends.
    for _ in 0..2 * within.ncols() {
        let others =
            |k: usize| chosen.iter().copied().filter(|&other| other != k).collect::<Vec<_>>();
        let inside = chosen.iter().map(|&k| (k, f_values(&others(k), &[k])[0]));
        let outside: Vec<usize> = (0..within.ncols()).filter(|k| !chosen.contains(k)).collect();
        let entering = outside.iter().copied().zip(f_values(&chosen, &outside)).rev();
        let room = chosen.len() < (rows / ROWS_PER_FEATURE).max(1);
        let by_f = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
        match (inside.min_by(by_f), entering.max_by(by_f)) {
            (Some((k, f)), _) if f < F_TO_REMOVE => chosen = others(k),
            (_, Some((k, f))) if f >= F_TO_ENTER && room => chosen.push(k),
            _ => break,
        }
    }
    chosen
}

/// The sum of squares left in each of the columns `candidates` after regression on those `given`.
fn unexplained(matrix: &DMatrix<f64>, given: &[usize], candidates: &[usize]) -> Vec<f64> {
    let mut basis: Vec<DVector<f64>> = Vec::new();
    let residual = |basis: &[DVector<f64>], k: usize| {
        let mut column = matrix.column(k).into_owned();
        basis.iter().for_each(|axis| column.axpy(-axis.dot(&column), axis, 1.0));
        column
    };
    for &k in given {
        basis.extend(residual(&basis, k).try_normalize(RIDGE));
    }
    candidates.iter().map(|&k| residual(&basis, k).norm_squared()).collect()
}
