//! Sets each stage's results among a recording's marks, and leaves the other marks as they are.

use atria_plugins::{Beat, BeatTime, BeatWaves, Wave};
use wfdb_io::annotation::{Annotation, Code};

use super::codes::{self, P_NUM, QRS_NUM, T_NUM, is_beat, is_wave};
use super::grid::has_fraction;
use super::{Grid, Marks};

/// A beat has up to nine marks in a lead: the onset, peak and offset of three waves.
const MARKS_PER_BEAT: usize = 9;
/// A rhythm mark goes about this many seconds before the rhythm's first beat, ahead of its P wave.
const RHYTHM_LEAD_TIME: f64 = 0.25;

#[doc(hidden)]
impl Marks {
    /// Adds an `N` for each of `beats`.
    pub fn add_beats(&mut self, beats: impl IntoIterator<Item = impl Into<BeatTime>>) {
        let grid = self.grid;
        self.list.extend(beats.into_iter().map(|beat| grid.mark(beat.into().time, Code::NORMAL)));
        self.sort();
    }

    /// Sets what `ptwave` owns. `leads` gives signal numbers, each with the waves of every beat of
    /// these marks. Each beat is marked once in each of those signals.
    pub fn set_waves(&mut self, leads: &[(usize, &[BeatWaves])]) {
        let beats: usize = leads.iter().map(|(_, waves)| waves.len()).sum();
        let mut list = Vec::with_capacity(MARKS_PER_BEAT * beats);
        let mut next_beat = 0;
        for (mark, index) in self.list.iter().zip(self.beat_indices()) {
            if index == Some(next_beat) {
                for &(signal, waves) in leads {
                    let beat = Annotation { chan: signal as u8, ..mark.clone() };
                    let waves = waves.get(next_beat).copied().unwrap_or_default();
                    push_beat(&mut list, self.grid, beat, waves);
                }
                next_beat += 1;
            } else if index.is_none() && !is_wave(mark.code) {
                list.push(mark.clone());
            }
        }
        self.list = list;
        self.sort();
    }

    /// Of beats that are marked in each of several signals, keeps only the marks in the first.
    pub fn keep_beats_once(&mut self) {
        let first = self.list.iter().filter(|mark| is_beat(mark.code)).map(|mark| mark.chan).min();
        self.list.retain(|mark| !is_beat(mark.code) || Some(mark.chan) == first);
    }

    /// Sets what `pacann` owns: the labels and rhythms of `beats`, which are the beats of these
    /// marks, labelled anew.
    pub fn set_labels(&mut self, beats: &[Beat]) {
        self.list.retain(|mark| mark.code != Code::RHYTHM);
        let indices: Vec<Option<usize>> = self.beat_indices().collect();
        let (mut rhythm, mut changes) = (None, Vec::new());
        for (place, index) in indices.into_iter().enumerate() {
            let Some(beat) = index.and_then(|index| beats.get(index)) else { continue };
            codes::set_label(&mut self.list[place], beat.label);
            if rhythm.replace(beat.rhythm) != Some(beat.rhythm) {
                changes.push(Annotation {
                    aux: codes::rhythm_text(beat.rhythm).into(),
                    ..Annotation::new(self.before_beat(place), Code::RHYTHM)
                });
            }
        }
        // They go first, so that the sort leaves a rhythm before a beat on the same sample.
        self.list.splice(..0, changes);
        self.sort();
    }

    /// Moves every beat and wave mark to its whole sample.
    pub fn drop_fractions(&mut self) {
        self.list.iter_mut().filter(|mark| has_fraction(mark)).for_each(|mark| mark.subtyp = 0);
    }

    /// A sample for a rhythm mark before the beat at `place`: if there is one, a free sample between
    /// waves, so that no program finds the mark inside a wave's brackets.
    fn before_beat(&self, place: usize) -> i64 {
        let beat = &self.list[place];
        let earlier = &self.list[..place];
        let previous = earlier.iter().rposition(|mark| is_beat(mark.code));
        let floor = previous.map_or(0, |previous| earlier[previous].time + 1);
        let wanted =
            (beat.time - self.grid.sample(RHYTHM_LEAD_TIME)).max(floor.midpoint(beat.time));
        // An `x` must not move the mark, or labelling twice would differ from labelling once.
        let between = self.list[previous.unwrap_or(0)..=place].iter();
        let between = Vec::from_iter(between.filter(|mark| mark.code != Code::BLOCKED_P));
        let gaps = between
            .windows(2)
            .filter(|pair| pair[0].code == Code::WAVE_END && pair[1].time - pair[0].time > 1);
        let free = gaps.map(|pair| wanted.clamp(pair[0].time + 1, pair[1].time - 1));
        let first =
            || between.first().filter(|mark| is_wave(mark.code)).map(|mark| (mark.time - 1).max(0));
        free.min_by_key(|time| time.abs_diff(wanted))
            .or_else(first)
            .unwrap_or(wanted)
            .min(beat.time)
    }
}

/// Adds `( p ) ( N ) ( t )` for the mark `beat`, in its lead.
fn push_beat(list: &mut Vec<Annotation>, grid: Grid, beat: Annotation, waves: BeatWaves) {
    let chan = beat.chan;
    let marks = |num, wave: Option<Wave>| {
        wave.into_iter().flat_map(move |wave| wave_marks(grid, chan, num, wave))
    };
    let mut brackets = marks(QRS_NUM, waves.qrs);
    list.extend(marks(P_NUM, waves.p));
    list.extend(brackets.next());
    list.push(beat);
    list.extend(brackets);
    list.extend(marks(T_NUM, waves.t));
}

/// The brackets of `wave`, whose `num` tells its kind, and between them the peak of a P or T wave.
pub(super) fn wave_marks(
    grid: Grid,
    chan: u8,
    num: i8,
    wave: Wave,
) -> impl Iterator<Item = Annotation> {
    let at = |time: f64, code, num| {
        time.is_finite().then(|| Annotation { chan, num, ..grid.mark(time, code) })
    };
    let peak = match num {
        QRS_NUM => None,
        P_NUM => at(wave.peak, Code::P_WAVE, codes::shape_num(wave.shape)),
        _ => at(wave.peak, Code::T_WAVE, codes::shape_num(wave.shape)),
    };
    [at(wave.onset, Code::WAVE_ONSET, num), peak, at(wave.offset, Code::WAVE_END, num)]
        .into_iter()
        .flatten()
}
