//! Ranks, the area under the ROC curve, and confidence intervals.

/// The normal quantile of a 95 % interval.
pub(super) const Z95: f64 = 1.959_963_984_540_054;

/// The rank of each value from 1, ties sharing their mean rank. NaN ranks NaN.
pub fn ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).filter(|&k| !values[k].is_nan()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut below) = (vec![f64::NAN; values.len()], 0.0);
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter().for_each(|&k| ranks[k] = below + (tied.len() as f64 + 1.0) / 2.0);
        below += tied.len() as f64;
    }
    ranks
}

/// Mann and Whitney's U: the pairs in which `high` has the greater value, a tie counting half.
pub(super) fn wins(high: &[f64], low: &[f64]) -> f64 {
    let count = high.len() as f64;
    ranks(&[high, low].concat())[..high.len()].iter().sum::<f64>() - count * (count + 1.0) / 2.0
}

/// The chance that a score of `positives` exceeds one of `negatives`.
pub fn auc(positives: &[f64], negatives: &[f64]) -> f64 {
    wins(positives, negatives) / (positives.len() * negatives.len()) as f64
}

/// Wilson's 95 % interval for a `share` of `count` independent trials.
pub fn wilson(share: f64, count: usize) -> [f64; 2] {
    let pull = Z95 * Z95 / count as f64;
    let half = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt();
    [-half, half].map(|half| ((share + pull / 2.0 + half) / (1.0 + pull)).clamp(0.0, 1.0))
}

/// Hanley and McNeil's 95 % interval for an area from so many positives and negatives.
pub(super) fn auc_interval(area: f64, positives: f64, negatives: f64) -> [f64; 2] {
    // Their Q₁ and Q₂, each less the square of the area.
    let (q1, q2) =
        (area / (2.0 - area) - area * area, 2.0 * area * area / (1.0 + area) - area * area);
    let variance = area * (1.0 - area) + (positives - 1.0) * q1 + (negatives - 1.0) * q2;
    let half = Z95 * (variance / (positives * negatives)).sqrt();
    [area - half, area + half].map(|limit| limit.clamp(0.0, 1.0))
}
