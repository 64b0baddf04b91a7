//! Reads beats out of marks, ours or another program's.

use std::ops::Range;

use atria_plugins::{Beat, Rhythm};
use wfdb_io::annotation::{Annotation, Code};

use super::Marks;
use super::codes::{self, is_beat};
use crate::{Error, Recording, Result, Warning};

/// Beat marks in different leads within this many seconds are one beat: it is the width of a normal
/// QRS complex.
pub(super) const SAME_BEAT: f64 = 0.1;
/// Marks may lie this many seconds past the end of a record, as some detectors leave them.
const OVERRUN: f64 = 2.0;

impl Recording {
    /// The beats of `marks`. It warns if a file has none, and fails if they lie past the record's end.
    pub(crate) fn beats_of(&self, marks: &Marks) -> Result<Vec<Beat>> {
        let beats = marks.beats();
        if beats.is_empty() && !marks.name.is_empty() {
            self.warn(Warning::NoBeatsMarked { marks: marks.name.clone() });
        }
        if let Some((last, length)) = beats.last().zip(self.length())
            && last.time > length + OVERRUN
        {
            let (marks, record) = (marks.name.clone(), self.name().to_owned());
            return Err(Error::BeatsPastEnd { marks, last_beat: last.time, record, length });
        }
        Ok(beats)
    }
}

impl Marks {
    /// For each mark, the index in [`beats`](Self::beats) of the beat that it is, if it is one.
    pub(super) fn beat_indices(&self) -> impl Iterator<Item = Option<usize>> {
        // The time and lead of the latest beat's first mark.
        let mut latest: Option<(f64, u8)> = None;
        let mut count = 0;
        self.list.iter().map(move |mark| {
            is_beat(mark.code).then(|| {
                let time = self.grid.seconds(mark);
                let is_same_beat = |(known, chan)| {
                    time <= known || (chan != mark.chan && time - known < SAME_BEAT)
                };
                if !latest.is_some_and(is_same_beat) {
                    latest = Some((time, mark.chan));
                    count += 1;
                }
                count - 1
            })
        })
    }

    /// The episodes of atrial fibrillation in s, unless there is no rhythm mark at all. One that
    /// never ends goes on to infinity.
    pub(crate) fn fibrillation(&self) -> Option<Vec<Range<f64>>> {
        let mut changes = Vec::from_iter(self.list.iter().filter(|mark| mark.code == Code::RHYTHM));
        let is_af = |mark: &Annotation| codes::rhythm(mark) == Rhythm::Fibrillation;
        changes.dedup_by_key(|mark| is_af(mark));
        let ends =
            changes.iter().skip(1).map(|mark| self.grid.seconds(mark)).chain([f64::INFINITY]);
        let episodes = changes.iter().zip(ends).filter(|(mark, _)| is_af(mark));
        (!changes.is_empty())
            .then(|| episodes.map(|(it, end)| self.grid.seconds(it)..end).collect())
    }

    /// The marks within these `seconds` as a detector would give them: every beat `N`, and no rhythm
    /// or blocked P wave.
    pub(crate) fn unlabelled_within(&self, seconds: &Range<f64>) -> Self {
        let before = |time: f64| self.list.partition_point(|mark| self.grid.seconds(mark) < time);
        let within = self.list.get(before(seconds.start)..before(seconds.end)).unwrap_or_default();
        let mut marks = Self::new(self.grid, self.definitions.clone());
        marks.list = within.iter().filter(|mark| !is_labellers(mark.code)).cloned().collect();
        marks.list.iter_mut().filter(|it| is_beat(it.code)).for_each(|it| it.code = Code::NORMAL);
        marks
    }

    /// The beats, each once however many leads mark it.
    pub(super) fn beats(&self) -> Vec<Beat> {
        let mut beats = Vec::new();
        let (mut rhythm, mut unreadable, mut gap) = (Rhythm::Sinus, false, false);
        let mut blocked = false;
        for (place, (mark, index)) in self.list.iter().zip(self.beat_indices()).enumerate() {
            if index == Some(beats.len()) {
                let mut beat = Beat::at(self.grid.seconds(mark));
                (beat.label, beat.rhythm, beat.after_gap) = (codes::label(mark), rhythm, gap);
                beat.after_blocked_p = std::mem::take(&mut blocked);
                beats.push(beat);
                gap = unreadable;
            } else if mark.code == Code::RHYTHM {
                rhythm = codes::rhythm(mark);
            } else if mark.code == Code::BLOCKED_P {
                blocked = true;
            } else if mark.code == Code::NOISE {
                // A shutdown that no mark ends lasts until the next beat.
                let is_shutdown = codes::starts_unreadable(mark);
                unreadable = is_shutdown && is_ended_by_mark(&self.list[place + 1..]);
                gap |= is_shutdown;
            } else if codes::is_ventricular_flutter(mark.code) {
                gap = true;
            }
        }
        beats
    }

    /// Whether the beats' labels say anything. A detector calls every beat `N`, and marks no rhythm.
    #[doc(hidden)]
    pub fn are_labelled(&self) -> bool {
        let tells = |code: Code| is_labellers(code) || is_beat(code) && code != Code::NORMAL;
        self.as_labelled || self.list.iter().any(|mark| tells(mark.code))
    }
}

/// Whether `code` is no beat, and yet is written only by whatever labels the beats.
fn is_labellers(code: Code) -> bool {
    matches!(code, Code::RHYTHM | Code::BLOCKED_P)
}

/// Whether the first `~` among the marks that are `later` than a shutdown says that all is clean.
fn is_ended_by_mark(later: &[Annotation]) -> bool {
    later.iter().find(|mark| mark.code == Code::NOISE).is_some_and(|mark| mark.subtyp == 0)
}
