//! Whether a feature differs between groups.
//!
//! The unit is the subject: several rows of one subject in one group count as their mean. Two
//! groups are paired when at least half of their subjects are in both, and then only those count.

use std::collections::BTreeMap;

use super::significance::{self, Outcome};
use super::{Column, Dataset};
use crate::measure::series::{mean, present, sd};

/// One feature across the groups.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The test over all groups. `None` for a constant feature, or a group of under two subjects.
    pub overall: Option<Outcome>,
    /// With three groups or more: each pair of them, and its test with p corrected by Holm's method.
    pub pairs: Vec<([usize; 2], Option<Outcome>)>,
    /// Each group's number of subjects.
    pub counts: Vec<usize>,
    /// Each group's mean.
    pub means: Vec<f64>,
    /// Each group's sample SD.
    pub sds: Vec<f64>,
}

/// Compares the groups of `data` on `values`, one for each row.
pub fn compare(data: &Dataset, values: &[f64]) -> Comparison {
    let groups = by_subject(data, values);
    let indices = (0..groups.len()).flat_map(|a| (a + 1..groups.len()).map(move |b| [a, b]));
    let test = |[a, b]: [usize; 2]| ([a, b], two_groups(&groups[a], &groups[b]));
    let mut pairs: Vec<_> = indices.filter(|_| groups.len() > 2).map(test).collect();
    let raw: Vec<f64> =
        pairs.iter().map(|(_, outcome)| outcome.map_or(f64::NAN, |o| o.p)).collect();
    for ((_, outcome), p) in pairs.iter_mut().zip(holm(&raw)) {
        *outcome = outcome.map(|outcome| Outcome { p, ..outcome });
    }
    Comparison {
        overall: overall(&groups),
        pairs,
        counts: groups.iter().map(|group| present(group).count()).collect(),
        means: groups.iter().map(|group| mean(group)).collect(),
        sds: groups.iter().map(|group| sd(group)).collect(),
    }
}

/// The index of the column of lowest p, the first of equals; `None` if none can be tested.
pub fn most_significant(data: &Dataset, columns: &[Column]) -> Option<usize> {
    let p = |column: &Column| Some(overall(&by_subject(data, &column.values))?.p);
    let tested = columns.iter().enumerate().filter_map(|(index, column)| Some((index, p(column)?)));
    tested.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

/// Holm's correction of `p` for the number of tests. NaN stays NaN and is not counted.
pub fn holm(p: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p.len()).filter(|&test| !p[test].is_nan()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let (mut corrected, mut floor) = (p.to_vec(), 0.0f64);
    for (rank, &test) in order.iter().enumerate() {
        floor = floor.max((order.len() - rank) as f64 * p[test]).min(1.0);
        corrected[test] = floor;
    }
    corrected
}

/// For each group, a value for each subject; NaN where the subject has none in it.
fn by_subject(data: &Dataset, values: &[f64]) -> Vec<Vec<f64>> {
    #[derive(Clone, Default)]
    struct Total {
        sum: f64,
        rows: f64,
    }
    let mut subjects: BTreeMap<usize, Vec<Total>> = BTreeMap::new();
    for ((&subject, &group), value) in data.subject.iter().zip(&data.group).zip(values) {
        if !value.is_nan() {
            let no_rows = || vec![Total::default(); data.groups.len()];
            let total = &mut subjects.entry(subject).or_insert_with(no_rows)[group];
            total.sum += value;
            total.rows += 1.0;
        }
    }
    let means = |group: usize| {
        subjects.values().map(|totals| totals[group].sum / totals[group].rows).collect()
    };
    (0..data.groups.len()).map(means).collect()
}

/// Whether there are two groups or more, each of two values or more, and the values vary.
fn is_testable(groups: &[Vec<f64>]) -> bool {
    groups.len() > 1 && groups.iter().all(|group| group.len() > 1) && sd(&groups.concat()) > 0.0
}

/// The values to test, and whether they are those of the same subjects in every group.
fn samples(groups: &[&[f64]]) -> (Vec<Vec<f64>>, bool) {
    let subjects = 0..groups.first().map_or(0, |group| group.len());
    let count = |subject: usize| groups.iter().filter(|group| !group[subject].is_nan()).count();
    let complete: Vec<usize> = subjects.clone().filter(|&s| count(s) == groups.len()).collect();
    let paired =
        complete.len() > 1 && 2 * complete.len() >= subjects.filter(|&s| count(s) > 0).count();
    let sample = |group: &&[f64]| match paired {
        true => complete.iter().map(|&subject| group[subject]).collect(),
        false => present(group).collect(),
    };
    (groups.iter().map(sample).collect(), paired)
}

/// The test of one pair of groups, from a value for each subject.
fn two_groups(a: &[f64], b: &[f64]) -> Option<Outcome> {
    overall(&[a.to_vec(), b.to_vec()])
}

/// The test that suits the number of `groups`, and whether they are paired.
fn overall(groups: &[Vec<f64>]) -> Option<Outcome> {
    let (samples, paired) = samples(&groups.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let test = || match (&samples[..], paired) {
        ([a, b], true) => {
            significance::paired(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>())
        }
        ([a, b], false) => significance::independent(a, b),
        (_, true) => significance::repeated_anova(&samples),
        (_, false) => significance::anova(&samples),
    };
    is_testable(&samples).then(test).filter(|outcome| !outcome.p.is_nan())
}
