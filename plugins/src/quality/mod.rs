//! Signal quality: whether each lead is clean, noisy or unreadable, second by second.
//!
//! A small neural network reads each lead by itself, with the beats that were found in all of them.
//! It calls a lead noisy once the noise's RMS is about a fifth of a beat's height,
//! and unreadable where there is no heart in it that can be followed.
//!
//! Later stages measure no P wave in a lead that is not clean. Where no lead is, they call no beat
//! ectopic and start no fibrillation.

mod inputs;
mod screen;

use std::ops::Range;
use std::sync::Arc;

pub use screen::screen;

use crate::conditioned::RATE;
use crate::dsp::LANES;
use crate::net::{Rows, Sequence};
use crate::{BeatTime, Conditioned, Networks, ReadError};
use inputs::{MARGIN, PART, Row};

/// A grade holds for this many parts, which is 1.024 s.
const PARTS_A_STEP: usize = 4;
/// The working samples in that time.
const STEP: i64 = (PARTS_A_STEP * PART) as i64;
/// The seconds before and after a beat in which its P wave and QRS complex lie.
const BEAT_SPAN: [f64; 2] = [0.25, 0.1];
/// A lead is unreadable from these log odds on. They are high, since its beats may then be dropped.
const UNREADABLE_ODDS: f32 = 1.5;
/// The log odds that stand for certainty.
const CERTAIN: f32 = 12.0;

/// How far a lead can be trusted. A better grade is a lesser one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    /// Beats and shapes can both be trusted.
    Clean,
    /// Beats can be found, but shapes cannot be trusted.
    Noisy,
    /// It is invalid, flat, or no ECG that can be followed.
    Unreadable,
}

/// The network's verdict on one lead during one step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Odds {
    /// The log odds that the lead is not clean.
    noisy: f32,
    /// The log odds that it is unreadable.
    unreadable: f32,
}

impl Odds {
    const INVALID: Self = Self { noisy: CERTAIN, unreadable: CERTAIN };

    fn grade(self) -> Grade {
        match (self.noisy > 0.0, self.unreadable > UNREADABLE_ODDS) {
            (false, _) => Grade::Clean,
            (true, false) => Grade::Noisy,
            (true, true) => Grade::Unreadable,
        }
    }
}

/// The grade of each lead of a record, about once a second.
#[derive(Clone, Debug, PartialEq)]
pub struct Quality {
    seconds: Range<f64>,
    /// The number of the first step, counted from the start of the record.
    first: i64,
    leads: usize,
    /// For each step, the odds of each lead. Clones share them.
    odds: Arc<Vec<Odds>>,
}

/// A stretch of time in which no lead changes its grade.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// From when to when.
    pub seconds: Range<f64>,
    /// The grade of each lead.
    pub grades: Vec<Grade>,
}

/// Grades every lead of `ecg`, in which `beats` were found.
pub fn assess(
    ecg: &Conditioned,
    beats: &[BeatTime],
    networks: &Networks,
) -> Result<Quality, ReadError> {
    let (network, leads, seconds) = (&networks.quality, ecg.leads(), ecg.seconds());
    let context = network.reach() * PART;
    let grade = |range: Range<i64>| {
        let (origin, signals) = read(ecg, &range, context)?;
        let mut odds =
            vec![Odds::default(); (range.end - range.start) as usize / STEP as usize * leads];
        for (lead, signal) in signals.iter().enumerate() {
            let parts = judge(network, signal, &inputs::describe(signal, origin, beats));
            let steps = parts[network.reach()..].chunks(PARTS_A_STEP);
            for (odds, parts) in odds.chunks_mut(leads).zip(steps) {
                odds[lead] = mean_of_valid(parts);
            }
        }
        Ok(odds)
    };
    let mut odds = Vec::new();
    ecg.for_blocks(STEP, grade, |block| odds.extend(block))?;
    let first = ((seconds.start * RATE).ceil() as i64).div_euclid(STEP);
    Ok(Quality { seconds, first, leads, odds: Arc::new(odds) })
}

/// The working samples `range` with `context` more on either side and the inputs' margins, and
/// where they start.
fn read(
    ecg: &Conditioned,
    range: &Range<i64>,
    context: usize,
) -> Result<(i64, Vec<Vec<f32>>), ReadError> {
    let margin = (MARGIN + context) as i64;
    Ok((range.start - margin, ecg.read(range.start - margin..range.end + margin)?))
}

/// The odds of each part of `signal`, which has these `rows`, unless the part is wholly invalid.
///
/// The network reads each valid stretch by itself. It was fitted on no invalid part, and would take
/// the seconds beside one, or beside either end of the record, for noise.
fn judge(network: &Sequence, signal: &[f32], rows: &[Row]) -> Vec<Option<Odds>> {
    let holds_signal = |part: &[f32]| part.iter().fold(false, |any, sample| any | !sample.is_nan());
    let valid = Vec::from_iter(signal[MARGIN..].chunks(PART).take(rows.len()).map(holds_signal));
    let mut odds = Vec::with_capacity(rows.len());
    for stretch in valid.chunk_by(|a, b| a == b) {
        let rows = &rows[odds.len()..][..stretch.len()];
        let embed = |start: usize, out: &mut [_]| network.embed(&rows[start..][..out.len()], out);
        let read = |&[noisy, unreadable, ..]: &[f32; LANES]| Some(Odds { noisy, unreadable });
        match stretch[0] {
            true => odds.extend(network.run(rows.len(), embed, read)),
            false => odds.extend(rows.iter().map(|_| None)),
        }
    }
    odds
}

/// The mean odds of those `parts` of a step that hold a signal.
fn mean_of_valid(parts: &[Option<Odds>]) -> Odds {
    let (mut sum, mut count) = (Odds::default(), 0.0);
    for part in parts.iter().flatten() {
        sum = Odds { noisy: sum.noisy + part.noisy, unreadable: sum.unreadable + part.unreadable };
        count += 1.0;
    }
    if count == 0.0 {
        return Odds::INVALID;
    }
    Odds { noisy: sum.noisy / count, unreadable: sum.unreadable / count }
}

/// From when to when the record's step number `step` lasts.
fn step_seconds(step: i64) -> Range<f64> {
    (step * STEP) as f64 / RATE..((step + 1) * STEP) as f64 / RATE
}

impl Quality {
    /// The odds of each lead at `time`; outside the record, those of its nearest end.
    fn at(&self, time: f64) -> &[Odds] {
        let steps = (self.odds.len() / self.leads.max(1)) as i64;
        let step = ((time * RATE).floor() as i64).div_euclid(STEP).saturating_sub(self.first);
        let start = step.min(steps - 1).max(0) as usize * self.leads;
        self.odds.get(start..start + self.leads).unwrap_or_default()
    }

    /// The log odds that `lead` is not clean at the P wave or QRS complex of the beat at `time`.
    pub(crate) fn noise_at_beat(&self, lead: usize, time: f64) -> f32 {
        let noise = |time: f64| self.at(time).get(lead).map_or(CERTAIN, |odds| odds.noisy);
        noise(time - BEAT_SPAN[0]).max(noise(time + BEAT_SPAN[1]))
    }

    /// Whether the beat at `time` is clean in `lead`.
    #[doc(hidden)]
    pub fn is_clean(&self, lead: usize, time: f64) -> bool {
        self.noise_at_beat(lead, time) <= 0.0
    }

    /// The least [`noise_at_beat`](Self::noise_at_beat) of any lead.
    pub(crate) fn least_noise_at_beat(&self, time: f64) -> f32 {
        (0..self.leads).map(|lead| self.noise_at_beat(lead, time)).fold(CERTAIN, f32::min)
    }

    /// Whether the beat at `time` is clean in some lead.
    pub fn shows_beat(&self, time: f64) -> bool {
        self.least_noise_at_beat(time) <= 0.0
    }

    /// How many of these `seconds` some lead is clean for.
    pub fn clean_seconds(&self, seconds: Range<f64>) -> f64 {
        let (start, end) =
            (seconds.start.max(self.seconds.start), seconds.end.min(self.seconds.end));
        let [first, last] = [start, end].map(|time| (time * RATE / STEP as f64).floor() as i64);
        let clean = (first..=last).map(step_seconds).filter(|step| {
            self.at(step.start.midpoint(step.end)).iter().any(|odds| odds.grade() == Grade::Clean)
        });
        clean.fold(0.0, |sum, step| sum + (step.end.min(end) - step.start.max(start)).max(0.0))
    }

    /// The whole record, cut wherever a lead changes its grade.
    pub fn stretches(&self) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for (step, odds) in (self.first..).zip(self.odds.chunks(self.leads.max(1))) {
            let Range { start, end } = step_seconds(step);
            let seconds = start.max(self.seconds.start)..end.min(self.seconds.end);
            let grades = odds.iter().map(|odds| odds.grade());
            match stretches.last_mut() {
                Some(last) if last.grades.iter().copied().eq(grades.clone()) => {
                    last.seconds.end = seconds.end;
                }
                _ => stretches.push(Stretch { seconds, grades: grades.collect() }),
            }
        }
        stretches
    }
}

/// What the quality network sees in `lead`: a row for each part.
pub(crate) fn rows(ecg: &Conditioned, beats: &[BeatTime], lead: usize) -> Result<Rows, ReadError> {
    let blocks = ecg.map_blocks(STEP, |range| {
        let (origin, signals) = read(ecg, &range, 0)?;
        let signal = signals.get(lead).ok_or("there is no such lead")?;
        let rows: Vec<Row> = inputs::describe(signal, origin, beats);
        let times = range.step_by(PART).map(|start| (start + PART as i64 / 2) as f64 / RATE);
        Ok(Rows { times: times.collect(), values: rows.into_flattened() })
    })?;
    Ok(blocks.into_iter().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_beside_invalid_ones_are_judged_as_at_the_ends_of_a_record() {
        let network = &Networks::shipped().unwrap().quality;
        let row = |part: usize| std::array::from_fn(|k| ((part * 31 + k) as f32).sin());
        let rows: Vec<Row> = (0..50).map(row).collect();
        let whole = vec![1.0; 2 * MARGIN + rows.len() * PART];
        let mut broken = whole.clone();
        broken[MARGIN + 20 * PART..MARGIN + 30 * PART].fill(f32::NAN);

        let [before, after] = [&rows[..20], &rows[30..]].map(|rows| judge(network, &whole, rows));
        assert_eq!(judge(network, &broken, &rows), [before, vec![None; 10], after].concat());
    }
}
