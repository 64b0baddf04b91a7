//! Changes marks where a reviewer has corrected them, and leaves all the others as they are.

use std::borrow::Cow;
use std::ops::Range;

use atria_plugins::{Beat, BeatWaves, Wave};
use wfdb_io::annotation::{Annotation, Code};

use super::Marks;
use super::codes::{self, P_NUM, QRS_NUM, T_NUM, is_wave};
use super::set::wave_marks;
use crate::Recording;

impl Recording {
    /// The `marks` with just the corrected `beats`, and with the excluded stretches as unreadable.
    ///
    /// A beat that is gone takes its waves with it. Only a new beat gets its label, if marks have any.
    pub(crate) fn with_corrected_beats<'a>(
        &self,
        marks: &'a Marks,
        beats: &[Beat],
    ) -> Cow<'a, Marks> {
        if self.corrections.rows().is_empty() {
            return Cow::Borrowed(marks);
        }
        let (mut marks, found) = (marks.clone(), marks.beats());
        let is_in = |all: &[Beat], beat: &Beat| {
            all.binary_search_by(|known| known.time.total_cmp(&beat.time)).is_ok()
        };
        let is_kept = Vec::from_iter(found.iter().map(|beat| is_in(beats, beat)));
        for signal in marks.wave_signals() {
            let old = marks.waves(&found, signal);
            let kept = |(&waves, &is_kept)| if is_kept { waves } else { BeatWaves::default() };
            marks.replace_waves(signal, &old, &Vec::from_iter(old.iter().zip(&is_kept).map(kept)));
        }
        let are_labelled = marks.are_labelled();
        let mut numbers = Vec::from_iter(marks.beat_indices()).into_iter();
        marks.list.retain(|_| numbers.next().flatten().is_none_or(|beat| is_kept[beat]));
        let chan = marks.list.iter().find(|it| codes::is_beat(it.code)).map_or(0, |it| it.chan);
        for beat in beats.iter().filter(|beat| !is_in(&found, beat)) {
            let mut mark = Annotation { chan, ..marks.grid.mark(beat.time, Code::NORMAL) };
            if are_labelled {
                codes::set_label(&mut mark, beat.label);
            }
            marks.list.push(mark);
        }
        marks.sort();
        self.excluded().iter().for_each(|stretch| marks.exclude(stretch));
        Cow::Owned(marks)
    }
}

impl Marks {
    /// Replaces each of the `old` waves in `signal` that differs from its `new` one.
    pub(crate) fn replace_waves(&mut self, signal: usize, old: &[BeatWaves], new: &[BeatWaves]) {
        let (mut gone, mut added) = (Vec::new(), Vec::new());
        // A limit that the marks lack is NaN, so the waves are compared by their bits.
        let bits =
            |wave: Option<Wave>| wave.map(|it| [it.onset, it.peak, it.offset].map(f64::to_bits));
        for (old, new) in old.iter().zip(new) {
            for (num, old, new) in
                [(P_NUM, old.p, new.p), (QRS_NUM, old.qrs, new.qrs), (T_NUM, old.t, new.t)]
            {
                if bits(old) != bits(new) {
                    gone.extend(old.map(|it| (it.onset.min(it.peak), it.offset.max(it.peak))));
                    added.extend(
                        new.into_iter().flat_map(|it| wave_marks(self.grid, signal as u8, num, it)),
                    );
                }
            }
        }
        gone.sort_by(|a, b| a.0.total_cmp(&b.0));
        let grid = self.grid;
        let is_gone = |mark: &Annotation| {
            let time = grid.seconds(mark);
            // One wave may end just where the next starts.
            let has_started =
                |start: f64| start < time || start == time && mark.code != Code::WAVE_END;
            let latest = gone[..gone.partition_point(|wave| has_started(wave.0))].last();
            latest
                .is_some_and(|&(_, end)| time < end || time == end && mark.code != Code::WAVE_ONSET)
        };
        self.list.retain(|it| !(is_wave(it.code) && usize::from(it.chan) == signal && is_gone(it)));
        self.list.extend(added);
        self.sort_by_wave();
    }

    /// Marks these `seconds` as unreadable, and then restores the noise that was marked at their end.
    fn exclude(&mut self, seconds: &Range<f64>) {
        let first = self.grid.sample(seconds.start);
        let last = (self.grid.sample(seconds.end) - 1).max(first + 1);
        let noise_before = |time: i64| {
            self.list.iter().rfind(|mark| mark.code == Code::NOISE && mark.time < time).cloned()
        };
        let (at_start, at_end) = (noise_before(first), noise_before(last + 1));
        let is_dropped = |mark: &Annotation| matches!(mark.code, Code::NOISE | Code::BLOCKED_P);
        self.list.retain(|mark| !(is_dropped(mark) && (first..=last).contains(&mark.time)));
        let mut add = |time, subtyp| {
            self.list.push(Annotation { subtyp, ..Annotation::new(time, Code::NOISE) })
        };
        if !at_start.as_ref().is_some_and(codes::starts_unreadable) {
            add(first, codes::ALL_UNREADABLE);
        }
        add(last, 0);
        at_end.into_iter().filter(|it| it.subtyp != 0).for_each(|it| add(last + 1, it.subtyp));
        self.sort();
    }
}
