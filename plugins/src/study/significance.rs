//! Two-sided tests of significance, as SciPy computes them by default.

use statrs::distribution::{ContinuousCDF, FisherSnedecor, Normal, StudentsT};

use super::roc::{ranks, wins};
use crate::measure::series::{mean, median, sd};

/// The level at which normality and equal variance are rejected.
const LEVEL: f64 = 0.05;
/// The critical value of Kolmogorov's distribution at the 5 % level.
const KOLMOGOROV: f64 = 1.3581;
/// The constant a in Stephens' factor √n + a + b / √n, which fits that value to a sample of n.
const STEPHENS_A: f64 = 0.12;
/// The constant b in Stephens' factor √n + a + b / √n.
const STEPHENS_B: f64 = 0.11;
/// Wilcoxon's p is exact for up to this many differences without ties or zeros, as in SciPy.
const EXACT_WILCOXON: usize = 50;
/// Wilcoxon's p is exact for up to this many differences with ties or zeros, as in SciPy.
const EXACT_WILCOXON_WITH_TIES: usize = 13;
/// Mann and Whitney's p is exact when a sample is no larger than this and nothing ties, as in SciPy.
const EXACT_MANN_WHITNEY: usize = 8;

/// A test of whether groups differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Test {
    /// Student's t, for independent groups.
    Student,
    /// Mann and Whitney's U, of the first group.
    MannWhitney,
    /// Student's t on the differences within subjects.
    PairedStudent,
    /// Wilcoxon's signed ranks: the lesser of the two sums.
    Wilcoxon,
    /// The F of a one-way analysis of variance.
    Anova,
    /// The F of an analysis of variance with every subject in every group.
    RepeatedAnova,
}

impl Test {
    /// Its name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Student => "t",
            Self::MannWhitney => "mann-whitney",
            Self::PairedStudent => "paired-t",
            Self::Wilcoxon => "wilcoxon",
            Self::Anova => "anova",
            Self::RepeatedAnova => "repeated-anova",
        }
    }
}

/// The result of a test.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The test that was chosen.
    pub test: Test,
    /// Its statistic.
    pub statistic: f64,
    /// The two-sided p.
    pub p: f64,
}

/// Student's t if both samples are normal and equal in variance, else Mann–Whitney.
pub(super) fn independent(a: &[f64], b: &[f64]) -> Outcome {
    let spread = |x: &[f64]| {
        let centre = median(x);
        x.iter().map(|x| (x - centre).abs()).collect()
    };
    // Levene's test is an analysis of variance on the distances from each group's median.
    if !(is_normal(a) && is_normal(b) && anova(&[spread(a), spread(b)]).p > LEVEL) {
        return mann_whitney(a, b);
    }
    let (m, n) = (a.len() as f64, b.len() as f64);
    let pooled = (squares(a) + squares(b)) / (m + n - 2.0);
    student(Test::Student, (mean(a) - mean(b)) / (pooled * (1.0 / m + 1.0 / n)).sqrt(), m + n - 2.0)
}

/// The paired t if the `differences` are normal, else Wilcoxon's signed ranks.
pub(super) fn paired(differences: &[f64]) -> Outcome {
    let count = differences.len() as f64;
    if is_normal(differences) {
        return student(
            Test::PairedStudent,
            mean(differences) / sd(differences) * count.sqrt(),
            count - 1.0,
        );
    }
    wilcoxon(differences)
}

/// Wilcoxon's signed ranks, without the zero differences. Exact for a small sample, else normal.
fn wilcoxon(differences: &[f64]) -> Outcome {
    let moved: Vec<f64> = differences.iter().copied().filter(|&d| d != 0.0).collect();
    let ranks = ranks(&moved.iter().map(|d| d.abs()).collect::<Vec<_>>());
    let total: f64 = ranks.iter().sum();
    let rising: f64 =
        ranks.iter().zip(&moved).filter(|&(_, &d)| d > 0.0).map(|(rank, _)| rank).sum();
    let statistic = rising.min(total - rising);
    let untied = moved.len() == differences.len() && !has_ties(&ranks);
    let exact_up_to = if untied { EXACT_WILCOXON } else { EXACT_WILCOXON_WITH_TIES };
    let p = if differences.len() <= exact_up_to {
        // The chance of each sum of doubled ranks, when every sign is a coin toss.
        let mut chances = vec![0.0; (2.0 * statistic) as usize + 1];
        chances[0] = 1.0;
        for rank in ranks.iter().map(|rank| (2.0 * rank) as usize) {
            for sum in (0..chances.len()).rev() {
                chances[sum] =
                    (chances[sum] + sum.checked_sub(rank).map_or(0.0, |s| chances[s])) / 2.0;
            }
        }
        2.0 * chances.iter().sum::<f64>()
    } else {
        normal_p(total / 2.0 - statistic, ranks.iter().map(|rank| rank * rank).sum::<f64>() / 4.0)
    };
    Outcome { test: Test::Wilcoxon, statistic, p: p.min(1.0) }
}

/// One-way analysis of variance.
pub(super) fn anova(groups: &[Vec<f64>]) -> Outcome {
    let (all, within) = (groups.concat(), groups.iter().map(|group| squares(group)).sum::<f64>());
    let count = groups.len() as f64;
    let between = Variation { squares: squares(&all) - within, freedom: count - 1.0 };
    fisher(Test::Anova, between, Variation { squares: within, freedom: all.len() as f64 - count })
}

/// Analysis of variance where the k-th value of each group is the same subject's.
pub(super) fn repeated_anova(groups: &[Vec<f64>]) -> Outcome {
    let (count, subjects) = (groups.len() as f64, groups[0].len());
    let level = |k: usize| groups.iter().map(|group| group[k]).sum::<f64>() / count;
    let centred = |group: &Vec<f64>| (0..subjects).map(|k| group[k] - level(k)).collect();
    let groups: Vec<Vec<f64>> = groups.iter().map(centred).collect();
    let error = groups.iter().map(|group| squares(group)).sum::<f64>();
    let between = Variation { squares: squares(&groups.concat()) - error, freedom: count - 1.0 };
    let within = Variation { squares: error, freedom: (count - 1.0) * (subjects as f64 - 1.0) };
    fisher(Test::RepeatedAnova, between, within)
}

/// Exact for a sample of up to eight without ties; else normal, corrected for ties and continuity.
fn mann_whitney(a: &[f64], b: &[f64]) -> Outcome {
    let (statistic, ranks) = (wins(a, b), ranks(&[a, b].concat()));
    let (small, large) = (a.len().min(b.len()), a.len().max(b.len()));
    let pairs = (small * large) as f64;
    let lesser = statistic.min(pairs - statistic);
    let p = if small <= EXACT_MANN_WHITNEY && !has_ties(&ranks) {
        // The counts of U are the coefficients of a Gaussian binomial.
        let mut ways = vec![0.0; lesser as usize + 1];
        ways[0] = 1.0;
        for k in 1..=small {
            (large + k..ways.len()).rev().for_each(|u| ways[u] -= ways[u - large - k]);
            (k..ways.len()).for_each(|u| ways[u] += ways[u - k]);
            ways.iter_mut().for_each(|count| *count *= k as f64 / (large + k) as f64);
        }
        2.0 * ways.iter().sum::<f64>()
    } else {
        let count = ranks.len() as f64;
        normal_p(pairs / 2.0 - lesser - 0.5, pairs * squares(&ranks) / (count * (count - 1.0)))
    };
    Outcome { test: Test::MannWhitney, statistic, p: p.min(1.0) }
}

/// Kolmogorov–Smirnov against the normal with the sample's mean and SD, with Stephens' correction
/// of the critical value for the sample's size.
fn is_normal(values: &[f64]) -> bool {
    let Ok(normal) = Normal::new(mean(values), sd(values)) else { return false };
    let (mut sorted, count) = (values.to_vec(), values.len() as f64);
    sorted.sort_by(f64::total_cmp);
    let gap =
        |(k, &x): (usize, &f64)| (normal.cdf(x) - (k as f64 + 0.5) / count).abs() + 0.5 / count;
    let distance = sorted.iter().enumerate().map(gap).fold(0.0, f64::max);
    distance * (count.sqrt() + STEPHENS_A + STEPHENS_B / count.sqrt()) < KOLMOGOROV
}

fn has_ties(ranks: &[f64]) -> bool {
    let mut sorted = ranks.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.windows(2).any(|pair| pair[0] == pair[1])
}

/// The sum of squares about the mean.
pub(super) fn squares(values: &[f64]) -> f64 {
    let mean = mean(values);
    values.iter().map(|value| (value - mean).powi(2)).sum()
}

/// The two-sided p of a normal statistic that lies `distance` from its mean.
fn normal_p(distance: f64, variance: f64) -> f64 {
    if variance > 0.0 { 2.0 * Normal::standard().sf(distance / variance.sqrt()) } else { 1.0 }
}

/// The outcome of a t `statistic` with so many degrees of `freedom`.
fn student(test: Test, statistic: f64, freedom: f64) -> Outcome {
    let t = StudentsT::new(0.0, 1.0, freedom).ok().filter(|_| statistic.is_finite());
    Outcome { test, statistic, p: t.map_or(f64::NAN, |t| 2.0 * t.sf(statistic.abs())) }
}

/// One row of an analysis of variance.
struct Variation {
    /// The sum of squares.
    squares: f64,
    /// The degrees of freedom.
    freedom: f64,
}

/// The F test of the variation `between` groups against that `within` them.
fn fisher(test: Test, between: Variation, within: Variation) -> Outcome {
    let statistic = between.squares.max(0.0) / between.freedom / (within.squares / within.freedom);
    let f =
        FisherSnedecor::new(between.freedom, within.freedom).ok().filter(|_| !statistic.is_nan());
    // An F this large would overflow in the distribution function.
    let p = |f: FisherSnedecor| if statistic > f64::MAX.sqrt() { 0.0 } else { f.sf(statistic) };
    Outcome { test, statistic, p: f.map_or(f64::NAN, p) }
}
