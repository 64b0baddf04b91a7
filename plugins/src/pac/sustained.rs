//! Steady rhythms that last longer than the networks can see: tachycardia and flutter, and rates out of range.

use crate::dsp::median;
use crate::{Beat, BeatTime, Label, Rhythm};

/// A rhythm's interval is the median of this many.
const SPAN: usize = 9;
/// An atrial tachycardia has intervals under this, in s (100 a minute).
const FAST: f32 = 0.6;
/// Its interval is under this share of the one before it starts, and of the one after it ends.
/// The sinus node never changes its rate so much within a few beats.
const ABRUPT: f32 = 0.72;
/// While it lasts, its interval stays within this share of the first.
const DRIFT: f32 = 0.22;
/// The interval before it is under this, in s. A longer one is a gap, and no rhythm.
const SLOWEST: f32 = 3.0;
/// It has at least this many atrial-looking beats among its first.
const LEAST_ATRIAL: usize = 2;
/// A beat is premature if its interval is under this share of a few others nearby.
const PREMATURE: f32 = 0.94;
/// How many longer intervals that takes. One may be a missed beat.
const LEAST_LONGER: usize = 2;
/// Those are sought within this many beats on either side.
const CONTRAST_REACH: usize = 32;
/// What stands for the interval of the first beat, or of one after a gap, in s.
const UNKNOWN: f32 = 9.0;
/// The intervals of 250 to 25 beats a minute, in s, with room for the sinus node's own variation.
const IN_RANGE: std::ops::Range<f32> = 0.23..2.55;
/// Under this interval, in s (128 a minute), a regular rhythm may well be flutter.
const FLUTTER: f32 = 0.47;

/// The interval that ends at each beat, in s.
pub(super) struct Pace(Vec<f32>);

impl Pace {
    pub fn new(beats: &[BeatTime]) -> Self {
        let interval = |(index, beat): (usize, &BeatTime)| {
            let before = beats[..index].last().filter(|_| !beat.after_gap);
            before.map_or(UNKNOWN, |before| (beat.time - before.time) as f32)
        };
        Self(beats.iter().enumerate().map(interval).collect())
    }

    /// The median of the intervals from beat `start` on, if there are enough.
    fn usual(&self, start: usize) -> Option<f32> {
        self.0.get(start..)?.first_chunk::<SPAN>().map(|&intervals| median(&mut { intervals }))
    }

    /// Whether the heart rate around the beat at `index` is one that the networks were fitted on.
    pub fn is_in_range(&self, index: usize) -> bool {
        let near = &self.0[index.saturating_sub(SPAN)..self.0.len().min(index + SPAN + 1)];
        let known = || near.iter().filter(|&&interval| interval != UNKNOWN);
        2 * known().filter(|interval| !IN_RANGE.contains(interval)).count() <= known().count()
    }

    /// The median heart rate, a minute, if it is out of that range.
    pub fn rate_out_of_range(mut self) -> Option<f64> {
        self.0.retain(|&interval| interval != UNKNOWN);
        let usual = median(&mut self.0);
        (usual > 0.0 && !IN_RANGE.contains(&usual)).then(|| 60.0 / f64::from(usual))
    }

    /// Whether the beat at `index` is in a rhythm so fast that being regular does not rule out flutter.
    pub fn may_be_flutter(&self, index: usize) -> bool {
        let near = &self.0[index.saturating_sub(SPAN / 2)..self.0.len().min(index + SPAN / 2 + 1)];
        near.iter().filter(|&&interval| interval < FLUTTER).count() > SPAN / 2
    }

    /// Labels normal the atrial-looking beats that are premature against nothing: in a fast rhythm
    /// whose P waves cannot be seen, shape alone would make every beat atrial.
    ///
    /// The pause after a ventricular beat is longer than any sinus interval, and does not count.
    pub fn require_prematurity(&self, beats: &mut [Beat]) {
        let is_wide = |beat: &Beat| matches!(beat.label, Label::Ventricular | Label::Unknown);
        for index in 0..beats.len() {
            if matches!(beats[index].label, Label::Atrial(_)) {
                let near = index.saturating_sub(CONTRAST_REACH).max(1)
                    ..beats.len().min(index + CONTRAST_REACH);
                let is_longer = |&other: &usize| {
                    let interval = self.0[other];
                    interval < UNKNOWN
                        && PREMATURE * interval > self.0[index]
                        && !is_wide(&beats[other - 1])
                };
                if near.filter(is_longer).count() < LEAST_LONGER {
                    beats[index].label = Label::Normal;
                }
            }
        }
    }

    /// Labels atrial the normal-looking beats of a fast rhythm that starts with a premature beat,
    /// and starts and stops abruptly.
    pub fn mark_tachycardia(&self, beats: &mut [Beat]) {
        let mut start = SPAN;
        while start < beats.len() {
            let end = self.tachycardia_from(beats, start).unwrap_or(start);
            for beat in beats[start..end].iter_mut().filter(|beat| beat.label == Label::Normal) {
                beat.label = Label::Atrial(None);
            }
            start = end.max(start + 1);
        }
    }

    /// The end of the tachycardia that starts at beat `start`, if one does.
    fn tachycardia_from(&self, beats: &[Beat], start: usize) -> Option<usize> {
        let in_af = |beat: &Beat| beat.rhythm == Rhythm::Fibrillation;
        if beats[start].label == Label::Normal || self.0[start] >= FAST {
            return None;
        }
        let (before, first) = (self.usual(start - SPAN)?, self.usual(start)?);
        let is_steady = |interval: f32| (interval / first - 1.0).abs() < DRIFT;
        let atrial =
            beats[start..start + SPAN].iter().filter(|beat| matches!(beat.label, Label::Atrial(_)));
        let steady =
            self.0[start..start + SPAN].iter().filter(|&&interval| is_steady(interval)).count();
        if first >= FAST.min(ABRUPT * before)
            || before > SLOWEST
            || atrial.count() < LEAST_ATRIAL
            || steady + 1 < SPAN
        {
            return None;
        }
        let goes_on = |&at: &usize| self.usual(at).is_some_and(is_steady) && !in_af(&beats[at]);
        let last = (start..).take_while(goes_on).last()?;
        if self.usual(last + 1).is_none() {
            return Some(beats.len());
        }
        let end = (last..last + SPAN).find(|&at| {
            ABRUPT * self.0[at] > self.0[last.max(start + 1) - 1].min(first * (1.0 + DRIFT))
        })?;
        (!beats[end..].iter().take(SPAN).any(in_af)).then_some(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labels that the rules give to stretches of (count, interval, label).
    fn relabelled(stretches: &[(usize, f64, Label)]) -> Vec<(usize, Label)> {
        let mut time = 0.0;
        let each =
            stretches.iter().flat_map(|&(count, interval, label)| vec![(interval, label); count]);
        let mut beats = Vec::from_iter(each.map(|(interval, label)| {
            time += interval;
            Beat { label, ..Beat::at(time) }
        }));
        let pace = Pace::new(&Vec::from_iter(beats.iter().map(BeatTime::from)));
        pace.require_prematurity(&mut beats);
        pace.mark_tachycardia(&mut beats);
        beats.chunk_by(|a, b| a.label == b.label).map(|run| (run.len(), run[0].label)).collect()
    }

    const N: Label = Label::Normal;
    const A: Label = Label::Atrial(None);

    #[test]
    fn a_tachycardia_that_stops_abruptly_is_atrial_and_one_that_fades_is_not() {
        let onset = [(20, 0.8, N), (4, 0.42, A), (500, 0.43, N)];
        assert_eq!(
            relabelled(&[&onset[..], &[(20, 0.9, N)]].concat()),
            [(20, N), (504, A), (20, N)]
        );
        let fading = [(20, 0.48, N), (20, 0.54, N), (20, 0.6, N), (20, 0.7, N)];
        assert_eq!(relabelled(&[&onset[..], &fading].concat()), [(20, N), (4, A), (580, N)]);
    }

    #[test]
    fn a_fast_rhythm_that_never_changes_has_no_premature_beats() {
        assert_eq!(relabelled(&[(30, 0.48, N), (200, 0.48, A)]), [(230, N)]);
    }

    #[test]
    fn the_pauses_after_ventricular_beats_make_no_other_beat_premature() {
        let around_pvc = [(1, 0.35, Label::Ventricular), (1, 0.61, N), (6, 0.48, A)];
        assert!(relabelled(&[around_pvc; 5].concat()).iter().all(|run| run.1 != A));
    }
}
