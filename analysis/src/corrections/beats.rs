//! Corrects the beats' labels and rhythms, excludes stretches, and finds the patterns again.

use atria_plugins::{Beat, BlockedP, Label, Rhythm, pac};

use super::address::{self, Entry};
use super::{Correction, Stretch, is_within};
use crate::{Recording, Result};

/// A P wave's limit lies at most this many seconds before its beat, which exceeds any PR interval.
const EARLIEST_LIMIT: f64 = 1.0;

impl Recording {
    /// The labelled beats `found`, as the corrections leave them.
    ///
    /// It fails on any correction that fits no beat, those to P waves included.
    pub(crate) fn correct_beats(&self, found: Vec<Beat>) -> Result<Vec<Beat>> {
        if self.corrections.rows.is_empty() {
            return Ok(found);
        }
        let mut entries = address::entries(self, &found)?;
        self.exclude(&mut entries);
        self.set_rhythms(&mut entries);
        let mut previous = f64::NEG_INFINITY;
        for Entry { beat, rows, .. } in &mut entries {
            for row in rows {
                match misfit(row, beat, previous) {
                    Some(reason) => self.corrections.misfit(row, reason)?,
                    None => beat.label = row.action.label().unwrap_or(beat.label),
                }
            }
            previous = beat.time;
        }
        Ok(with_patterns(&entries, &found))
    }

    /// Those of the `blocked` P waves of a file of marks that still lie in a pause of the corrected
    /// `beats`, whose [`Beat::after_blocked_p`] it sets. `found` are the beats before correction.
    pub(crate) fn correct_blocked(
        &self,
        mut blocked: Vec<BlockedP>,
        found: &[Beat],
        beats: &mut [Beat],
    ) -> Vec<BlockedP> {
        let [excluded, af] =
            [Stretch::Excluded, Stretch::Af].map(|it| self.corrections.stretches(it));
        let next =
            |beats: &[Beat], wave: &BlockedP| beats.partition_point(|it| it.time < wave.time);
        blocked.retain(|wave| {
            let was_found =
                |beat: &Beat| found.binary_search_by(|it| it.time.total_cmp(&beat.time)).is_ok();
            let is_conducted = beats.get(next(beats, wave)).is_some_and(|beat| !was_found(beat));
            !(is_conducted || is_within(&excluded, wave.time) || is_within(&af, wave.time))
        });
        beats.iter_mut().for_each(|beat| beat.after_blocked_p = false);
        for wave in &blocked {
            let place = next(beats, wave);
            beats.get_mut(place).into_iter().for_each(|beat| beat.after_blocked_p = true);
        }
        blocked
    }

    /// Drops the beats of each excluded stretch, and leaves a gap in its place.
    fn exclude(&self, entries: &mut Vec<Entry>) {
        let excluded = self.corrections.stretches(Stretch::Excluded);
        entries.retain(|entry| !is_within(&excluded, entry.beat.time));
        for stretch in excluded.iter().filter(|stretch| *stretch.end() > self.span().start) {
            let next = entries.partition_point(|entry| entry.beat.time < *stretch.end());
            entries.get_mut(next).into_iter().for_each(|entry| entry.beat.after_gap = true);
        }
    }

    /// Sets and clears fibrillation. A beat in it is premature atrial only if a reviewer says so.
    fn set_rhythms(&self, entries: &mut [Entry]) {
        let [af, not_af] = [Stretch::Af, Stretch::NotAf].map(|it| self.corrections.stretches(it));
        for Entry { beat, .. } in entries {
            if is_within(&af, beat.time) {
                beat.rhythm = Rhythm::Fibrillation;
                if matches!(beat.label, Label::Atrial(_)) {
                    beat.label = Label::Normal;
                }
            } else if is_within(&not_af, beat.time) && beat.rhythm == Rhythm::Fibrillation {
                beat.rhythm = Rhythm::Sinus;
            }
        }
    }
}

/// Why `row` cannot hold for `beat`, which follows one at the time `previous`, if it cannot.
fn misfit(row: &Correction, beat: &Beat, previous: f64) -> Option<String> {
    let (time, limit) = (beat.time, row.action.limit());
    let earliest = previous.max(time - EARLIEST_LIMIT);
    limit.filter(|limit| !(earliest..=time).contains(limit)).map(|limit| {
        format!(
            "a P wave of the beat at {time:.3} s must lie between {earliest:.3} s and that beat, \
             not at {limit} s. The value counts from the record's start"
        )
    })
}

/// The beats of `entries`, with the runs, bigeminy, trigeminy and categories that they now form.
///
/// Another program's marks may call these otherwise than we do. So a beat that was `found` keeps its
/// own, unless the corrections have changed what we would call it.
fn with_patterns(entries: &[Entry], found: &[Beat]) -> Vec<Beat> {
    let mut before = found.to_vec();
    let mut beats = Vec::from_iter(entries.iter().map(|entry| entry.beat));
    pac::mark_patterns(&mut before);
    pac::mark_patterns(&mut beats);
    for (beat, entry) in beats.iter_mut().zip(entries) {
        let is_unchanged =
            |&it: &usize| (before[it].label, before[it].rhythm) == (beat.label, beat.rhythm);
        if let Some(origin) = entry.origin.filter(is_unchanged) {
            (beat.label, beat.rhythm) = (found[origin].label, found[origin].rhythm);
        }
    }
    beats
}
