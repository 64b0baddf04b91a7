//! The stretches in which no beat could be read, and what they do to the grades of the leads.

use std::ops::Range;

use crate::{Beat, Grade, QualityStretch};

/// The `unreadable` stretches, and any other gaps that a file of marks leaves between `beats`.
pub(crate) fn all(unreadable: &[Range<f64>], beats: &[Beat]) -> Vec<Range<f64>> {
    let gaps = beats.windows(2).filter(|pair| pair[1].after_gap);
    let is_new = |gap: &Range<f64>| overlapping(unreadable, gap).next().is_none();
    let mut all = unreadable.to_vec();
    all.extend(gaps.map(|pair| pair[0].time..pair[1].time).filter(is_new));
    all.sort_by(|a, b| a.start.total_cmp(&b.start));
    all
}

/// The same `stretches`, cut at the ends of the `gaps`. Within a gap, every lead is unreadable.
pub(crate) fn laid_over(stretches: &[QualityStretch], gaps: &[Range<f64>]) -> Vec<QualityStretch> {
    let mut parts: Vec<(QualityStretch, bool)> = Vec::new();
    for stretch in stretches {
        let mut add = |seconds: Range<f64>, is_gap: bool| match parts.last_mut() {
            _ if seconds.is_empty() => {}
            Some((last, true)) if is_gap => last.seconds.end = seconds.end,
            _ => {
                let mut part = stretch.clone();
                part.seconds = seconds;
                if is_gap {
                    part.grades.fill(Grade::Unreadable);
                }
                parts.push((part, is_gap));
            }
        };
        let Range { mut start, end } = stretch.seconds;
        for gap in overlapping(gaps, &stretch.seconds) {
            let inside = gap.start.max(start)..gap.end.min(end);
            add(start..inside.start, false);
            start = inside.end;
            add(inside, true);
        }
        add(start..end, false);
    }
    parts.into_iter().map(|(part, _)| part).collect()
}

/// Those of `gaps`, which are in order and apart, that overlap these `seconds`.
fn overlapping<'a>(
    gaps: &'a [Range<f64>],
    seconds: &'a Range<f64>,
) -> impl Iterator<Item = &'a Range<f64>> {
    let first = gaps.partition_point(|gap| gap.end <= seconds.start);
    gaps[first..].iter().take_while(|gap| gap.start < seconds.end)
}
