//! A record's marks, and how each stage sets its own among them.

use std::ops::Range;
use std::path::PathBuf;

use atria_plugins::{Beat, BeatWaves, Label, Wave};
use wfdb_io::annotation::{Annotation, Code, Definitions};

use super::Grid;
use super::grid::{has_fraction, is_beat, is_wave};
use super::read::{RESPONSES, RHYTHMS, SHAPES};

/// The annotations of one record, in order of time.
pub struct Marks {
    /// What messages call them.
    pub name: String,
    pub(super) path: Option<PathBuf>,
    pub(super) list: Vec<Annotation>,
    pub(super) grid: Grid,
    pub(super) definitions: Definitions,
}

/// The code and `num` of a beat.
fn code(label: Label) -> (Code, i8) {
    match label {
        Label::Normal => (Code::NORMAL, 0),
        Label::Atrial(response) => {
            let place = RESPONSES.iter().position(|&known| Some(known) == response);
            (Code::APC, place.map_or(0, |place| place as i8 + 1))
        }
        Label::Ventricular => (Code::PVC, 0),
        Label::Unknown => (Code::UNKNOWN, 0),
    }
}

impl Marks {
    /// No marks yet, in a file with these `definitions`.
    pub fn new(grid: Grid, definitions: Definitions) -> Self {
        Self { name: String::new(), path: None, list: Vec::new(), grid, definitions }
    }

    /// Adds what `ptqrs` owns: an `N` a beat, and `~` at both ends of each unreadable stretch.
    pub fn add_beats(&mut self, beats: &[Beat], unreadable: impl IntoIterator<Item = Range<f64>>) {
        let grid = self.grid;
        self.list.extend(beats.iter().map(|beat| grid.mark(beat.time, Code::NORMAL)));
        for stretch in unreadable {
            let start = grid.sample(stretch.start);
            self.list.push(Annotation { subtyp: -1, ..Annotation::new(start, Code::NOISE) });
            self.list
                .push(Annotation::new((grid.sample(stretch.end) - 1).max(start + 1), Code::NOISE));
        }
        self.sort();
    }

    /// Sets what `ptwave` owns. `leads` gives signal numbers, each with the waves of every one of
    /// [`beats`](Self::beats); each beat is marked once in each of them.
    pub fn set_waves(&mut self, leads: &[(usize, &[BeatWaves])]) {
        let grid = self.grid;
        let mut list =
            Vec::with_capacity(leads.iter().map(|(_, waves)| 9 * waves.len() + 16).sum());
        let mut next_beat = 0;
        for (mark, index) in self.list.iter().zip(self.beat_indices()) {
            if index == Some(next_beat) {
                for &(signal, waves) in leads {
                    let chan = signal as u8;
                    let waves = waves.get(next_beat).copied().unwrap_or_default();
                    let at = |time, code, num| Annotation { chan, num, ..grid.mark(time, code) };
                    let peak = |wave: Option<Wave>, code| {
                        let num = |wave: Wave| {
                            SHAPES.iter().find(|it| it.1 == wave.shape).map_or(0, |it| it.0)
                        };
                        wave.map(|wave| at(wave.peak, code, num(wave)))
                    };
                    let beat = Some(Annotation { chan, ..mark.clone() });
                    let parts = [
                        (waves.p, peak(waves.p, Code::P_WAVE)),
                        (waves.qrs, beat),
                        (waves.t, peak(waves.t, Code::T_WAVE)),
                    ];
                    for (num, (wave, peak)) in (0..).zip(parts) {
                        list.extend(wave.map(|wave| at(wave.onset, Code::WAVE_ONSET, num)));
                        list.extend(peak);
                        list.extend(wave.map(|wave| at(wave.offset, Code::WAVE_END, num)));
                    }
                }
                next_beat += 1;
            } else if index.is_none() && !is_wave(mark.code) {
                list.push(mark.clone());
            }
        }
        self.list = list;
        self.sort();
    }

    /// Sets what `pacann` owns: the labels and rhythms of `beats`, which are [`beats`](Self::beats)
    /// relabelled.
    pub fn set_labels(&mut self, beats: &[Beat]) {
        self.list.retain(|mark| mark.code != Code::RHYTHM);
        let indices: Vec<Option<usize>> = self.beat_indices().collect();
        let (mut rhythm, mut changes) = (None, Vec::new());
        for (place, index) in indices.into_iter().enumerate() {
            let Some(beat) = index.and_then(|index| beats.get(index)) else { continue };
            (self.list[place].code, self.list[place].num) = code(beat.label);
            if rhythm.replace(beat.rhythm) != Some(beat.rhythm) {
                let name = RHYTHMS
                    .iter()
                    .find(|known| known.1 == beat.rhythm)
                    .map_or("(N", |known| known.0);
                changes.push(Annotation {
                    aux: name.into(),
                    ..Annotation::new(self.before_beat(place), Code::RHYTHM)
                });
            }
        }
        // First, so that a rhythm comes before a beat on the same sample.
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
        let wanted = (beat.time - self.grid.sample(0.25)).max(floor.midpoint(beat.time));
        let between = &self.list[previous.unwrap_or(0)..=place];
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

    /// Puts the marks in the order that WFDB programs keep: by time, then `num`, then `chan`.
    fn sort(&mut self) {
        let key = |mark: &Annotation| (mark.time, mark.num, mark.chan);
        if !self.list.is_sorted_by_key(key) {
            self.list.sort_by_key(key);
        }
    }
}
