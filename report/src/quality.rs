//! The stretches of a record that are noisy or unreadable.

use std::ops::Range;

use atria_analysis::internal::joined;
use atria_analysis::{Analysis, Grade, QualityStretch};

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
        let (unreadable, mut stretches) = (analysis.gaps(), analysis.quality());
        // A gap is a stretch of its own, and the page does not show it as noisy too.
        stretches.retain(|stretch| {
            let next = unreadable.partition_point(|gap| gap.end <= stretch.seconds.start);
            unreadable.get(next).is_none_or(|gap| gap.start > stretch.seconds.start)
        });
        let noisy = graded(&stretches, |grades| !grades.contains(&Grade::Clean));
        let noisy_lead = graded(&stretches, |grades| {
            grades.contains(&Grade::Clean) && grades.get(analysis.lead()) != Some(&Grade::Clean)
        });
        Self { unreadable, noisy, noisy_lead }
    }
}

/// Each stretch as the `[start, end]` that the page reads.
pub(super) fn pairs(stretches: &[Range<f64>]) -> Vec<[f64; 2]> {
    stretches.iter().map(|stretch| [stretch.start, stretch.end]).collect()
}

/// The time of those `stretches` whose leads' grades are `such`, with those that touch joined.
fn graded(stretches: &[QualityStretch], such: impl Fn(&[Grade]) -> bool) -> Vec<Range<f64>> {
    joined(stretches.iter().filter(|it| such(&it.grades)).map(|it| it.seconds.clone()).collect())
}
