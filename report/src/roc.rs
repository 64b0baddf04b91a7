//! ROC curves, as the sensitivity at evenly spaced false-positive rates.

use atria_plugins::study::{Dataset, HeldOut, Validation};

/// The points of a curve. Point k is at the false-positive rate (k + ½) / `POINTS`.
const POINTS: usize = 200;

/// The scores of the positive rows and of the others.
pub(super) type Scores = [Vec<f64>; 2];

fn pairs(sets: &[Scores]) -> usize {
    sets.iter().map(|[high, low]| high.len() * low.len()).sum()
}

/// The mean curve of `sets`, each counting by its pairs of rows, so that its area is theirs.
pub(super) fn curve(sets: &[Scores]) -> Vec<f64> {
    let mut sums = vec![0.0; POINTS];
    for [high, low] in sets.iter().filter(|[_, low]| !low.is_empty()) {
        let mut low = low.clone();
        low.sort_by(|a, b| b.total_cmp(a));
        for (k, sum) in sums.iter_mut().enumerate() {
            let place = (k as f64 + 0.5) / POINTS as f64 * low.len() as f64;
            let cut = low[place as usize];
            let counts = |scores: &[f64]| {
                let above = scores.iter().filter(|&&score| score > cut).count();
                (above as f64, scores.iter().filter(|&&score| score == cut).count() as f64)
            };
            // The curve crosses a tie in a straight line.
            let ((won, tied), (before, width)) = (counts(high), counts(&low));
            *sum += (won + tied * (place - before) / width) * low.len() as f64;
        }
    }
    sums.iter().map(|sum| sum / pairs(sets) as f64).collect()
}

/// The curve of `group` against the rest. As for the area that `classify` prints, rows are compared
/// within their fold, unless the folds hold too few.
pub(super) fn held_out(data: &Dataset, validation: &Validation, group: usize) -> Vec<f64> {
    let scores = |folds: &[HeldOut]| {
        [true, false].map(|member| {
            let rows =
                folds.iter().flatten().filter(|(row, _)| (data.group[*row] == group) == member);
            rows.map(|(_, said)| said.scores[group]).collect()
        })
    };
    let repeats = validation.repeats.iter();
    let within: Vec<Scores> =
        repeats.clone().flat_map(|folds| folds.chunks(1)).map(scores).collect();
    if pairs(&within) >= repeats.len() * data.group.len() {
        return curve(&within);
    }
    curve(&repeats.map(|folds| scores(folds)).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_area_is_the_share_of_pairs_in_order_with_ties_counting_half() {
        // Of the six pairs, 3 wins two, 2 wins one and ties one, and 0 wins none.
        let curve = curve(&[[vec![3.0, 2.0, 0.0], vec![1.0, 2.0]]]);
        assert!((curve.iter().sum::<f64>() / POINTS as f64 - 3.5 / 6.0).abs() < 1e-12);
    }
}
