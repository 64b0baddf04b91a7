//! The stretches of a simulated record whose signal is poor, in s: in order, and apart.

use std::ops::Range;

use atria_plugins::sim::Settings;

/// The stretches in which no beat can be seen.
pub(super) fn hidden(settings: &Settings) -> Vec<Range<f64>> {
    joined([&settings.noise.flat[..], &settings.noise.unreadable].concat(), settings.seconds)
}

/// The stretches of artefact, less those parts in which no beat can be seen.
pub(super) fn noisy(settings: &Settings) -> Vec<Range<f64>> {
    let (hidden, mut parts) = (hidden(settings), Vec::new());
    for Range { mut start, end } in joined(settings.noise.artefact.clone(), settings.seconds) {
        for gap in hidden.iter().filter(|gap| gap.start < end) {
            parts.push(start..gap.start);
            start = start.max(gap.end);
        }
        parts.push(start..end);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// `stretches` in order, cut at the record's `length`, with those that touch joined.
fn joined(mut stretches: Vec<Range<f64>>, length: f64) -> Vec<Range<f64>> {
    stretches.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut joined: Vec<Range<f64>> = Vec::new();
    for stretch in stretches {
        let end = stretch.end.min(length);
        match joined.last_mut() {
            Some(last) if stretch.start <= last.end => last.end = last.end.max(end),
            _ => joined.push(stretch.start..end),
        }
    }
    joined
}
