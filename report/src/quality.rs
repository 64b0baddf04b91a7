//! The stretches of a record that are noisy or unreadable.

use std::ops::Range;

use atria_analysis::{Analysis, Grade};

/// Stretches in s, in order. None of them overlap.
pub(super) struct Quality {
    pub unreadable: Vec<Range<f64>>,
    /// Where no lead is clean.
    pub noisy: Vec<Range<f64>>,
    /// Where some lead is clean, but not the measured one.
    pub noisy_lead: Vec<Range<f64>>,
}

impl Quality {
    pub fn of(analysis: &Analysis) -> Self {
        let unreadable = unreadable(analysis);
        let noisy = graded(analysis, &unreadable, |grades| !grades.contains(&Grade::Clean));
        let noisy_lead = graded(analysis, &unreadable, |grades| {
            grades.contains(&Grade::Clean) && grades.get(analysis.lead()) != Some(&Grade::Clean)
        });
        Self { unreadable, noisy, noisy_lead }
    }
}

/// Each stretch as the `[start, end]` that the page reads.
pub(super) fn pairs(stretches: &[Range<f64>]) -> Vec<[f64; 2]> {
    stretches.iter().map(|stretch| [stretch.start, stretch.end]).collect()
}

/// The stretches that could not be read or were excluded, and the gaps that a file of marks has.
fn unreadable(analysis: &Analysis) -> Vec<Range<f64>> {
    let known = analysis.unreadable();
    let gaps = analysis.beats().windows(2).filter(|pair| pair[1].after_gap);
    let is_new = |gap: &Range<f64>| {
        let next = known.partition_point(|stretch| stretch.end <= gap.start);
        known.get(next).is_none_or(|stretch| stretch.start >= gap.end)
    };
    let mut all = known.to_vec();
    all.extend(gaps.map(|pair| pair[0].time..pair[1].time).filter(is_new));
    all.sort_by(|a, b| a.start.total_cmp(&b.start));
    all
}

/// The stretches whose leads' grades are `such`, outside the `unreadable` ones.
fn graded(
    analysis: &Analysis,
    unreadable: &[Range<f64>],
    such: impl Fn(&[Grade]) -> bool,
) -> Vec<Range<f64>> {
    let mut stretches = Vec::new();
    for run in analysis.quality().chunk_by(|a, b| such(&a.grades) == such(&b.grades)) {
        let (mut start, end) = (run[0].seconds.start, run[run.len() - 1].seconds.end);
        if such(&run[0].grades) {
            let later = &unreadable[unreadable.partition_point(|gap| gap.end <= start)..];
            for gap in later.iter().take_while(|gap| gap.start < end) {
                stretches.push(std::mem::replace(&mut start, gap.end)..gap.start);
            }
            stretches.push(start..end);
        }
    }
    stretches.retain(|stretch| !stretch.is_empty());
    stretches
}
