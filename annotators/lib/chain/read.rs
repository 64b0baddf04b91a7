//! Reads beats and waves out of marks, ours or another program's.

use atria_plugins::{Beat, BeatWaves, Label, Rhythm, Shape, SinusResponse, Wave};
use wfdb_io::annotation::{Annotation, Code};

use super::Marks;
use super::grid::{is_beat, is_wave};

/// Beat marks in different leads within this many seconds are one beat.
const SAME_BEAT: f64 = 0.1;
/// A P or T wave belongs to a beat within this many seconds.
const WAVE_REACH: f64 = 0.8;

/// `num` on an `A`, counting from 1.
pub(super) const RESPONSES: [SinusResponse; 4] = [
    SinusResponse::Reset,
    SinusResponse::Interpolated,
    SinusResponse::DelayedReset,
    SinusResponse::FullPause,
];
/// `num` on `p` and `t`.
pub(super) const SHAPES: [(i8, Shape); 4] = [
    (0, Shape::Upright),
    (1, Shape::Inverted),
    (4, Shape::NegativeFirst),
    (5, Shape::PositiveFirst),
];
/// `aux` on `+`. Any other text is read as sinus rhythm.
pub(super) const RHYTHMS: [(&str, Rhythm); 6] = [
    ("(N", Rhythm::Sinus),
    ("(AB", Rhythm::Bigeminy),
    ("(AT3", Rhythm::Trigeminy),
    ("(SVTA", Rhythm::Run),
    ("(AFIB", Rhythm::Fibrillation),
    ("(AFL", Rhythm::Fibrillation),
];

fn label(mark: &Annotation) -> Label {
    match mark.code.mnemonic() {
        Some("N" | "L" | "R" | "B") => Label::Normal,
        Some("A") => Label::Atrial(RESPONSES.get((mark.num as usize).wrapping_sub(1)).copied()),
        Some("a" | "J" | "S") => Label::Atrial(None),
        Some("V" | "E" | "r") => Label::Ventricular,
        _ => Label::Unknown,
    }
}

impl Marks {
    /// For each mark, the index in [`beats`](Self::beats) of the beat that it is, if it is one.
    pub(super) fn beat_indices(&self) -> impl Iterator<Item = Option<usize>> {
        let (mut first, mut count) = (None::<(f64, u8)>, 0);
        self.list.iter().map(move |mark| {
            is_beat(mark.code).then(|| {
                let time = self.grid.seconds(mark);
                let again = |(known, chan)| {
                    time <= known || (chan != mark.chan && time - known < SAME_BEAT)
                };
                if !first.is_some_and(again) {
                    (first, count) = (Some((time, mark.chan)), count + 1);
                }
                count - 1
            })
        })
    }

    /// The beats, each once however many leads mark it.
    pub fn beats(&self) -> Vec<Beat> {
        let mut beats = Vec::new();
        let (mut rhythm, mut unreadable, mut gap) = (Rhythm::Sinus, false, false);
        for (mark, index) in self.list.iter().zip(self.beat_indices()) {
            if index == Some(beats.len()) {
                let mut beat = Beat::at(self.grid.seconds(mark));
                (beat.label, beat.rhythm, beat.after_gap) = (label(mark), rhythm, gap);
                beats.push(beat);
                gap = unreadable;
            } else if mark.code == Code::RHYTHM {
                let text = mark.aux.text();
                let known = RHYTHMS.iter().find(|(name, _)| *name == text.trim());
                rhythm = known.map_or(Rhythm::Sinus, |(_, rhythm)| *rhythm);
            } else if mark.code == Code::NOISE {
                // Bits 4 and 5 say that the first two signals are unreadable; −1 says it of all.
                unreadable = mark.subtyp & 0x30 == 0x30;
                gap |= unreadable;
            } else if index.is_none() && matches!(mark.code.mnemonic(), Some("!" | "[" | "]")) {
                gap = true;
            }
        }
        beats
    }

    /// The signals in which waves are marked, in order.
    pub fn wave_signals(&self) -> Vec<usize> {
        let mut seen = [false; 256];
        for mark in self.list.iter().filter(|mark| is_wave(mark.code)) {
            seen[usize::from(mark.chan)] = true;
        }
        (0..seen.len()).filter(|&chan| seen[chan]).collect()
    }

    /// Every wave marked in `signal`, or in any signal, with the code of its peak.
    pub fn all_waves(&self, signal: Option<usize>) -> impl Iterator<Item = (Code, Wave)> {
        let in_lead =
            move |mark: &&Annotation| signal.is_none_or(|signal| usize::from(mark.chan) == signal);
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
                    let shape =
                        SHAPES.iter().find(|(num, _)| *num == mark.num && !is_beat(mark.code));
                    let shape = shape.map_or(Shape::Upright, |(_, shape)| *shape);
                    return Some((mark.code, Wave { onset, peak: time, offset, shape }));
                }
            }
        })
    }

    /// The waves of each of `beats` in `signal`.
    pub fn waves(&self, beats: &[Beat], signal: usize) -> Vec<BeatWaves> {
        let mut waves = vec![BeatWaves::default(); beats.len()];
        for (code, wave) in self.all_waves(Some(signal)) {
            let before = |time: f64| beats.partition_point(|beat| beat.time < time);
            let index = match code {
                Code::P_WAVE => before(wave.peak),
                Code::T_WAVE => before(wave.peak).wrapping_sub(1),
                _ => before(wave.peak + 1e-6).wrapping_sub(1),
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
