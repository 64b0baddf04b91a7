//! The phasor transforms of a beat that the wave network reads.
//!
//! A value x becomes the phase atan(x / Rv). The real part Rv is set by the lead's own P-wave
//! slopes, so the gain of a lead never shows, and a P wave fills the same range of phase whether it
//! is 30 or 300 µV high.

use std::ops::Range;

use crate::conditioned::RATE;
use crate::dsp::{dot, tabulate, to_phase, widely_vectorised};
use crate::net::unet::Input;
use crate::window::{
    Average, Averager, CENTRE, QRS, SLOW_SAMPLES, Trace, WINDOW, slopes, slow_power,
};

/// The samples in which the usual slope of the P wave is measured: 320 to 64 ms before the beat.
const ATRIAL: Range<usize> = 20..52;
/// In a fast rhythm they start this long after the previous beat, in s, clear of its QRS complex.
const PREVIOUS_QRS: f64 = 0.16;
/// They start by this sample however fast the rhythm is, which leaves eight.
const LATEST_START: usize = 44;

/// Rv is this many times the usual slope, which keeps a P wave in the straight part of the phase.
const REAL_OVER_USUAL: f32 = 3.0;
/// Rv also has this share of the QRS slopes, so that a lead with no P wave is not all noise.
const REAL_OF_QRS: f32 = 0.004;
/// Rv is at least this, in µV a sample, so that a flat lead has a phase.
const LEAST_REAL: f32 = 1e-4;
/// Rv for levels is this many times that for slopes: a P wave rises for about so many samples.
const LEVEL_REAL: f32 = 10.0;
/// Rv for the channel that shows the QRS complex, as a share of the root sum of its squared slopes.
const QRS_REAL: f32 = 0.25;
/// Rv for the other leads, as a share of what one lead would have. Their sum is less noisy.
const OTHERS_REAL: f32 = 0.6;
/// A lead's noise power counts as at least this share of Rv², so that no lead drowns the others.
const LEAST_NOISE: f32 = 0.03;

/// The last channel has this level for a beat that is averaged with no other, and nearer 0 for more.
const LONE_BEAT: f32 = -0.5;
/// It has this level at invalid samples.
const INVALID: f32 = -1.5;
/// It shows this many other beats on either side, each as a triangle.
const SHOWN_BEATS: usize = 2;
/// The height of that triangle.
const MARK_HEIGHT: f32 = 1.5;
/// How much it falls a sample.
const MARK_SLOPE: f32 = 0.2;
/// It is 0 this many samples from its top.
const MARK_REACH: f32 = 8.0;

/// One beat in every lead, ready to be written as the network's input for any of them.
#[derive(Default)]
pub(super) struct Phases {
    index: usize,
    leads: Vec<LeadSlopes>,
}

/// One lead around one beat.
struct LeadSlopes {
    /// The beat's average with its neighbours.
    levels: Average,
    /// The slopes of the beat itself.
    beat: Trace,
    /// The slopes of its average.
    average: Trace,
    /// Rv for these slopes.
    real: f32,
    /// The lead's weight as a witness for the others: high where it is steady.
    weight: f32,
}

/// What stands in the channels that show a beat by itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shown {
    Beat,
    /// Its average, as if the beat had no noise of its own.
    Average,
}

impl Phases {
    /// Those of the record's beat `index`.
    pub fn of(averager: &Averager, index: usize) -> Self {
        let mut phases = Self::default();
        phases.take(averager, index);
        phases
    }

    /// Turns to the record's beat `index`.
    pub fn take(&mut self, averager: &Averager, index: usize) {
        if self.index == index && !self.leads.is_empty() {
            return;
        }
        self.index = index;
        self.leads.clear();
        self.leads.extend((0..averager.run.leads()).map(|lead| measure(averager, lead, index)));
    }

    /// The beat's average in `lead`.
    pub fn average(&self, lead: usize) -> &Average {
        &self.leads[lead].levels
    }

    /// Writes the network's input for `lead`.
    pub fn write(&self, averager: &Averager, lead: usize, shown: Shown, out: &mut Input) {
        write(self, averager, lead, shown, out);
    }
}

/// The first sample of [`ATRIAL`] that is clear of the QRS complex before beat `index`.
fn atrial_start(averager: &Averager, index: usize) -> usize {
    let beats = averager.beats;
    let interval = index.checked_sub(1).map(|before| beats[index].time - beats[before].time);
    let clear = interval.map_or(0.0, |interval| CENTRE as f64 - (interval - PREVIOUS_QRS) * RATE);
    (clear as usize).clamp(ATRIAL.start, LATEST_START)
}

/// An Rv for `slopes`: a few times their usual size from sample `start` to the QRS complex.
#[inline(always)]
fn real_part(slopes: &Trace, start: usize) -> f32 {
    type Atrial = [f32; ATRIAL.end - ATRIAL.start];
    // A mean of square roots is little moved by the edge of a QRS complex.
    let roots: Atrial = tabulate(|k| slopes[ATRIAL.start + k].abs().sqrt());
    let inside: Atrial = tabulate(|k| if ATRIAL.start + k >= start { 1.0 } else { 0.0 });
    let usual = (dot(&roots, &inside) / (ATRIAL.end - start) as f32).powi(2);
    REAL_OVER_USUAL * usual + REAL_OF_QRS * dot(&slopes[QRS], &slopes[QRS]).sqrt() + LEAST_REAL
}

widely_vectorised!(
    fn measure(averager: &Averager, lead: usize, index: usize) -> LeadSlopes {
        let levels = averager.average(lead, index);
        let (beat, average) = (slopes(&averager.run.get(lead, index).trace), slopes(&levels.trace));
        let real = real_part(&average, atrial_start(averager, index));
        let noise: Trace = tabulate(|k| beat[k] - average[k]);
        let weight = 1.0 / (slow_power(&noise) / SLOW_SAMPLES as f32 + LEAST_NOISE * real * real);
        LeadSlopes { levels, beat, average, real, weight }
    }
);

widely_vectorised!(
    fn write(phases: &Phases, averager: &Averager, lead: usize, shown: Shown, out: &mut Input) {
        let (index, own) = (phases.index, &phases.leads[lead]);
        let window = averager.run.get(lead, index);

        // The other leads lend how fast they move, and how far this beat moves with their average.
        let (mut speed, mut agreement) = ([0.0f32; WINDOW], [0.0f32; WINDOW]);
        for (_, other) in phases.leads.iter().enumerate().filter(|(other, _)| *other != lead) {
            let beat = if shown == Shown::Beat { &other.beat } else { &other.average };
            for k in 0..WINDOW {
                speed[k] += other.weight * other.average[k] * other.average[k];
                agreement[k] += other.weight * other.average[k] * beat[k];
            }
        }
        for k in 0..WINDOW {
            speed[k] = speed[k].sqrt();
            agreement[k] = agreement[k].abs().sqrt().copysign(agreement[k]);
        }
        let others = OTHERS_REAL * real_part(&speed, atrial_start(averager, index));
        let qrs = QRS_REAL * dot(&own.average[QRS], &own.average[QRS]).sqrt() + LEAST_REAL;
        let level = LEVEL_REAL * own.real;

        let (slopes, trace) = match shown {
            Shown::Beat => (own.beat, window.trace),
            Shown::Average => (own.average, own.levels.trace),
        };
        let mut channels =
            [slopes, own.average, own.levels.trace, trace, own.average, speed, agreement];
        let reals = [own.real, own.real, level, level, qrs, others, others];
        for (channel, real) in channels.iter_mut().zip(reals) {
            to_phase(channel, real);
        }

        // The last channel shows the other beats, invalid samples, and how few beats were averaged.
        let mut marks = [LONE_BEAT / own.levels.total.sqrt(); WINDOW];
        marks[..window.valid.start].fill(INVALID);
        marks[window.valid.end..].fill(INVALID);
        let (beats, time) = (averager.beats, averager.beats[index].time);
        let shown = index.saturating_sub(SHOWN_BEATS)..beats.len().min(index + SHOWN_BEATS + 1);
        for other in &beats[shown] {
            let at = ((other.time - time) * RATE) as f32 + CENTRE as f32;
            if other.time != time && at > -MARK_REACH && at < WINDOW as f32 + MARK_REACH {
                for (k, mark) in marks.iter_mut().enumerate() {
                    *mark += (MARK_HEIGHT - (k as i32 as f32 - at).abs() * MARK_SLOPE).max(0.0);
                }
            }
        }
        for (k, out) in out.iter_mut().enumerate() {
            *out = tabulate(|channel| channels.get(channel).unwrap_or(&marks)[k]);
        }
    }
);
