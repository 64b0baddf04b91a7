//! Correlation-based feature selection (Hall), as Luca et al. use it.
//!
//! The merit of k features is the sum of their correlations with the group, over the root of k plus
//! their correlations with each other. Features are added while it grows. Hall discretises the
//! features; here they stay numbers, with Pearson's correlation and the correlation ratio.

use super::Dataset;
use super::model::first_greatest;
use super::significance::squares;
use crate::measure::series::correlation;

/// A feature must raise the merit by more than this, which is rounding error.
const LEAST_GAIN: f64 = 1e-12;

/// The indices of the chosen columns, none of which may be constant or have a missing value.
pub(super) fn by_correlation(data: &Dataset) -> Vec<usize> {
    // The correlation ratio: the root of the share of variance that lies between the groups.
    let with_group = |values: &[f64]| {
        let within: f64 = data.by_group(values).iter().map(|group| squares(group)).sum();
        (1.0 - within / squares(values)).max(0.0).sqrt()
    };
    let relevance: Vec<f64> =
        data.columns.iter().map(|column| with_group(&column.values)).collect();
    // Each feature's summed correlation with the chosen ones.
    let mut overlap = vec![0.0; relevance.len()];
    // The merit is `total_relevance` over the root of `redundancy`.
    let (mut chosen, mut total_relevance, mut redundancy, mut merit) = (Vec::new(), 0.0, 0.0, 0.0);
    loop {
        let with = |k: usize| match chosen.contains(&k) {
            true => 0.0,
            false => {
                (total_relevance + relevance[k]) / f64::sqrt(redundancy + 1.0 + 2.0 * overlap[k])
            }
        };
        let merits: Vec<f64> = (0..relevance.len()).map(with).collect();
        let best = first_greatest(&merits);
        let Some(&better) = merits.get(best).filter(|&&new| new > merit + LEAST_GAIN) else {
            return chosen;
        };
        (total_relevance, redundancy, merit) =
            (total_relevance + relevance[best], redundancy + 1.0 + 2.0 * overlap[best], better);
        for (overlap, column) in overlap.iter_mut().zip(&data.columns) {
            *overlap += correlation(&column.values, &data.columns[best].values).abs();
        }
        chosen.push(best);
    }
}
