//! Reads beats and waves out of marks, ours or another program's.

use atria_plugins::{Beat, BeatWaves, Rhythm, Wave};
use wfdb_io::annotation::{Annotation, Code};

use super::Marks;
use super::codes::{self, is_beat, is_wave};
use crate::{Error, Recording, Result, Warning};

/// Beat marks in different leads within this many seconds are one beat: it is the width of a normal
/// QRS complex.
const SAME_BEAT: f64 = 0.1;
/// A P or T wave belongs to a beat within this many seconds, which exceeds any PR or QT interval.
const WAVE_REACH: f64 = 0.8;
/// A QRS mark this many seconds before a beat is that beat's own, moved only by rounding.
const ROUNDING: f64 = 1e-6;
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

    /// The beats, each once however many leads mark it.
    fn beats(&self) -> Vec<Beat> {
        let mut beats = Vec::new();
        let (mut rhythm, mut unreadable, mut gap) = (Rhythm::Sinus, false, false);
        for (mark, index) in self.list.iter().zip(self.beat_indices()) {
            if index == Some(beats.len()) {
                let mut beat = Beat::at(self.grid.seconds(mark));
                (beat.label, beat.rhythm, beat.after_gap) = (codes::label(mark), rhythm, gap);
                beats.push(beat);
                gap = unreadable;
            } else if mark.code == Code::RHYTHM {
                rhythm = codes::rhythm(mark);
            } else if mark.code == Code::NOISE {
                unreadable = codes::starts_unreadable(mark);
                gap |= unreadable;
            } else if codes::is_ventricular_flutter(mark.code) {
                gap = true;
            }
        }
        beats
    }

    /// Whether the beats' labels say anything. A detector calls every beat `N`, and marks no rhythm.
    #[doc(hidden)]
    pub fn are_labelled(&self) -> bool {
        let tells = |code: Code| code == Code::RHYTHM || is_beat(code) && code != Code::NORMAL;
        self.as_labelled || self.list.iter().any(|mark| tells(mark.code))
    }

    /// The signals in which waves are marked, in order.
    #[doc(hidden)]
    pub fn wave_signals(&self) -> Vec<usize> {
        let mut seen = [false; u8::MAX as usize + 1];
        for mark in self.list.iter().filter(|mark| is_wave(mark.code)) {
            seen[usize::from(mark.chan)] = true;
        }
        (0..seen.len()).filter(|&chan| seen[chan]).collect()
    }

    /// Every wave marked in `signal`, or in any signal, with the code of its peak.
    pub(crate) fn all_waves(&self, signal: Option<usize>) -> impl Iterator<Item = (Code, Wave)> {
        let in_lead =
            move |mark: &&Annotation| signal.is_none_or(|signal| usize::from(mark.chan) == signal);
        // A U wave has brackets too, which must not be taken for those of its neighbours.
        let is_part = |mark: &&Annotation| {
            is_beat(mark.code) || is_wave(mark.code) || mark.code.mnemonic() == Some("u")
        };
        let mut marks = self.list.iter().filter(in_lead).filter(is_part).peekable();
        let mut onset = f64::NAN;
        std::iter::from_fn(move || {
            loop {
                let mark = marks.next()?;
                let time = self.grid.seconds(mark);
                let opened = if mark.code == Code::WAVE_ONSET { time } else { f64::NAN };
                let onset = std::mem::replace(&mut onset, opened);
                if !matches!(mark.code, Code::WAVE_ONSET | Code::WAVE_END) {
                    let end = marks.next_if(|next| next.code == Code::WAVE_END);
                    let offset = end.map_or(f64::NAN, |end| self.grid.seconds(end));
                    let shape = codes::shape(mark);
                    return Some((mark.code, Wave { onset, peak: time, offset, shape }));
                }
            }
        })
    }

    /// The waves of each of `beats` in `signal`.
    pub(crate) fn waves(&self, beats: &[Beat], signal: usize) -> Vec<BeatWaves> {
        let mut waves = vec![BeatWaves::default(); beats.len()];
        for (code, wave) in self.all_waves(Some(signal)) {
            let before = |time: f64| beats.partition_point(|beat| beat.time < time);
            // A P wave belongs to the next beat, and a T wave to the previous one.
            let index = match code {
                Code::P_WAVE => before(wave.peak),
                Code::T_WAVE => before(wave.peak).wrapping_sub(1),
                _ => before(wave.peak + ROUNDING).wrapping_sub(1),
            };
            let Some((beat, waves)) = beats.get(index).zip(waves.get_mut(index)) else { continue };
            match code {
                _ if (beat.time - wave.peak).abs() > WAVE_REACH => {}
                Code::P_WAVE => waves.p = Some(wave),
                Code::T_WAVE => waves.t = waves.t.or(Some(wave)),
                _ if is_beat(code) && !(wave.onset.is_nan() && wave.offset.is_nan()) => {
                    waves.qrs = Some(Wave { peak: beat.time, ..wave });
                }
                _ => {}
            }
        }
        waves
    }
}
