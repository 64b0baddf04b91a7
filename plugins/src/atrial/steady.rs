//! Spares the network the groups of beats in a steady sinus rhythm.
//!
//! Fibrillation and flutter seldom start and end without a trace in the RR intervals. So where two
//! groups surely show neither, and the rhythm between them is steady, the groups between need no look.

use super::{SHARING, Verdict};
use crate::BeatTime;
use crate::timing::Timing;

/// The heart rate is taken over this many intervals, which evens out bigeminy and single ectopic beats.
const RATE_INTERVALS: usize = 4;
/// In a steady rhythm, the highest of those rates is under this many times the lowest.
const MOST_RATE_RATIO: f64 = 1.4;
/// Under these log odds, a group surely shows neither fibrillation nor flutter.
const SURELY_NEITHER: f32 = -1.5;

/// Gives `groups` the verdicts on a straight line from the first to the last, if that is safe.
///
/// The first of them judges `beats` from the index `first` on.
pub(super) fn fill(
    groups: &mut [Option<Verdict>],
    beats: &[BeatTime],
    timing: &Timing,
    first: usize,
) {
    let &mut [Some(start), .., Some(end)] = groups else { return };
    let indices = first..beats.len().min(first + groups.len() * SHARING);
    let is_sinus = |it: Verdict| it.fibrillation.max(it.flutter) < SURELY_NEITHER;
    let is_regular = timing.verdicts[indices.clone()].iter().all(|it| it.fibrillation < 0.0);
    if !(is_sinus(start) && is_sinus(end) && is_regular && has_one_rate(&beats[indices])) {
        return;
    }
    let steps = (groups.len() - 1) as f32;
    for (step, group) in groups.iter_mut().enumerate() {
        let between = |start: f32, end: f32| start + (end - start) * step as f32 / steps;
        group.get_or_insert(Verdict {
            fibrillation: between(start.fibrillation, end.fibrillation),
            flutter: between(start.flutter, end.flutter),
        });
    }
}

/// Whether `beats` have no gap among them, and keep nearly the same heart rate.
fn has_one_rate(beats: &[BeatTime]) -> bool {
    let spans = beats.windows(RATE_INTERVALS + 1).map(|run| run[RATE_INTERVALS].time - run[0].time);
    let (shortest, longest) = (spans.clone().fold(f64::MAX, f64::min), spans.fold(0.0, f64::max));
    longest < MOST_RATE_RATIO * shortest && !beats.iter().any(|beat| beat.after_gap)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Networks;

    /// The odds of flutter in five groups whose last has the odds `last`, among 200 beats with these
    /// `intervals`.
    fn filled(last: f32, interval: impl Fn(usize) -> f64) -> [Option<f32>; 5] {
        let times = (0..200).scan(0.0, |time, beat| {
            *time += interval(beat);
            Some(BeatTime::at(*time))
        });
        let beats = Vec::from_iter(times);
        let verdict = |flutter| Some(Verdict { fibrillation: -6.0, flutter });
        let mut groups = [verdict(-8.0), None, None, None, verdict(last)];
        fill(&mut groups, &beats, &Timing::of(&beats, &Networks::shipped().unwrap()), 80);
        groups.map(|group| group.map(|verdict| verdict.flutter))
    }

    #[test]
    fn groups_in_a_steady_rhythm_get_verdicts_on_a_line() {
        assert_eq!(filled(-4.0, |_| 0.8), [-8.0, -7.0, -6.0, -5.0, -4.0].map(Some));
    }

    #[test]
    fn a_doubtful_end_or_a_short_fast_run_leaves_the_groups_to_the_network() {
        assert_eq!(filled(-0.5, |_| 0.8)[2], None);
        assert_eq!(filled(-4.0, |beat| if (96..102).contains(&beat) { 0.4 } else { 0.8 })[2], None);
    }
}
