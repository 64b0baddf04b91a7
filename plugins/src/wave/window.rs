//! A window around each beat, and its average with the like beats around it.

use std::ops::Range;

use crate::conditioned::RATE;
use crate::dsp::{add_scaled, dot, median, vectorised};
use crate::{Beat, Conditioned, ReadError};

/// Samples in a window: from 480 ms before the beat to 664 ms after it.
pub(crate) const WINDOW: usize = 144;
/// The beat's own sample in its window.
pub(crate) const CENTRE: usize = 60;
/// A beat is averaged with up to this many others on either side.
pub(crate) const NEIGHBOURS: usize = 8;
/// Those lie within this many seconds.
const NEIGHBOURHOOD: f64 = 16.0;
/// The samples that hold the QRS complex.
pub(crate) const QRS: Range<usize> = 49..73;
/// The samples that hold most P waves and most T waves.
pub(crate) const SLOW_WAVES: [Range<usize>; 2] = [25..49, 76..108];

/// One lead around one beat, in µV.
pub(crate) type Trace = [f32; WINDOW];

/// One lead around one beat, sampled in step with the beat's time.
#[derive(Clone)]
pub(crate) struct Window {
    /// Zero just before the QRS complex, and level outside `valid`.
    pub trace: Trace,
    /// The unbroken run of valid samples around the beat.
    pub valid: Range<usize>,
    /// The slopes of the QRS complex, and their sum of squares.
    pub qrs: [f32; 24],
    pub qrs_power: f32,
    /// The slopes' sum of squares away from the QRS complex, which noise raises.
    pub roughness: f32,
}

/// A beat's average with its neighbours, in one lead.
#[derive(Clone)]
pub(crate) struct Average {
    pub trace: Trace,
    /// The weight of each neighbour, the beat itself being in the middle with weight 1.
    pub weights: [f32; 2 * NEIGHBOURS + 1],
    /// The sum of the weights.
    pub total: f32,
}

/// The windows of a run of beats, in every lead.
pub(crate) struct Windows<'a> {
    pub beats: &'a [Beat],
    first: usize,
    /// A vector a lead.
    leads: Vec<Vec<Window>>,
    /// The logarithm of each beat's interval, pauses being cut to the usual interval.
    earliness: Vec<f32>,
}

/// The beats that count as neighbours of `beats[index]`, itself among them.
pub(crate) fn neighbours(beats: &[Beat], index: usize) -> Range<usize> {
    let near = |other: &usize| (beats[*other].time - beats[index].time).abs() <= NEIGHBOURHOOD;
    let start = (index.saturating_sub(NEIGHBOURS)..index).find(near).unwrap_or(index);
    let last = (index..beats.len().min(index + NEIGHBOURS + 1)).rfind(near).unwrap_or(index);
    start..last + 1
}

/// `indices`, which are not empty, with their neighbours.
pub(crate) fn widened(beats: &[Beat], indices: &Range<usize>) -> Range<usize> {
    neighbours(beats, indices.start).start..neighbours(beats, indices.end - 1).end
}

/// The difference from each sample to the next.
#[inline(always)]
pub(crate) fn slopes(trace: &Trace) -> Trace {
    let mut slopes = [0.0; WINDOW];
    for k in 0..WINDOW - 1 {
        slopes[k] = trace[k + 1] - trace[k];
    }
    slopes
}

/// The sum of squares of `values` over the P and T waves.
#[inline(always)]
pub(crate) fn slow_power(values: &Trace) -> f32 {
    let [p, t] = SLOW_WAVES;
    dot(&values[p.clone()], &values[p]) + dot(&values[t.clone()], &values[t])
}

/// The windows of `beats`, which lie close together, as a vector a lead.
pub(crate) fn cut_all(ecg: &Conditioned, beats: &[Beat]) -> Result<Vec<Vec<Window>>, ReadError> {
    let span = ecg.seconds();
    let position = |beat: &Beat| beat.time.max(span.start - 1.0).min(span.end + 1.0) * RATE;
    let origin = beats.first().map_or(0.0, position) as i64 - WINDOW as i64;
    let end = beats.last().map_or(0.0, position) as i64 + WINDOW as i64;
    let leads = ecg.read(origin..end.max(origin))?.into_iter().map(|signal| {
        let cut = |beat| {
            let position = position(beat);
            let start = position.floor() as i64 - origin - CENTRE as i64 - 1;
            let samples = signal.get(start as usize..).and_then(<[f32]>::first_chunk);
            cut(samples.unwrap_or(&[f32::NAN; WINDOW + 3]), (position - position.floor()) as f32)
        };
        beats.iter().map(cut).collect()
    });
    Ok(leads.collect())
}

impl<'a> Windows<'a> {
    /// Cuts the windows needed to average the beats `indices`, which are not empty.
    pub fn read(
        ecg: &Conditioned,
        beats: &'a [Beat],
        indices: &Range<usize>,
    ) -> Result<Self, ReadError> {
        let indices = widened(beats, indices);
        let leads = cut_all(ecg, &beats[indices.clone()])?;
        let interval = |index: usize| (beats[index].time - beats[index - 1].time) as f32;
        let mut scratch = Vec::new();
        let earliness = indices.clone().map(|index| {
            let near = neighbours(beats, index);
            scratch.clear();
            scratch.extend((near.start + 1..near.end).map(interval));
            let usual = median(&mut scratch);
            (if index == 0 { usual } else { interval(index).min(usual) }).max(0.1).ln()
        });
        Ok(Self { beats, first: indices.start, leads, earliness: earliness.collect() })
    }

    pub fn leads(&self) -> usize {
        self.leads.len()
    }

    pub fn get(&self, lead: usize, index: usize) -> &Window {
        &self.leads[lead][index - self.first]
    }

    /// The beat's average with those neighbours that have its QRS shape and its timing, so that
    /// ectopic beats are averaged with their own kind.
    pub fn average(&self, lead: usize, index: usize) -> Average {
        let near = neighbours(self.beats, index);
        let near = near.start - self.first..near.end - self.first;
        let own = index - self.first - near.start;
        average(&self.leads[lead][near.clone()], &self.earliness[near], own)
    }
}

vectorised! {
    /// The window that starts `fraction` of a sample after the second of `samples`.
    fn cut(samples: &[f32; WINDOW + 3], fraction: f32) -> Window {
        let (t, u) = (fraction, 1.0 - fraction);
        let taps = [-0.5 * t * u * u, u + t * u * (1.0 - 1.5 * t), t + t * u * (1.0 - 1.5 * u), -0.5 * t * t * u];
        let base = [samples[QRS.start + 1], samples[CENTRE + 1], 0.0].into_iter().find(|x| !x.is_nan());
        let base = base.unwrap_or(0.0);
        let mut trace = [0.0; WINDOW];
        for (offset, tap) in taps.into_iter().enumerate() {
            for k in 0..WINDOW {
                trace[k] += tap * (samples[k + offset] - base);
            }
        }
        let mut valid = 0..WINDOW;
        let is_valid = |value: &f32| value.abs() < 1e12;
        if !trace.iter().fold(true, |all, value| all & is_valid(value)) {
            let before = trace[..=CENTRE].iter().rev().take_while(|x| is_valid(x)).count();
            let after = trace[CENTRE..].iter().take_while(|x| is_valid(x)).count();
            if after == 0 {
                (valid, trace) = (CENTRE..CENTRE, [0.0; WINDOW]);
            } else {
                valid = CENTRE + 1 - before..CENTRE + after;
                let (first, last) = (trace[valid.start], trace[valid.end - 1]);
                trace[..valid.start].fill(first);
                trace[valid.end..].fill(last);
            }
        }
        let slopes = slopes(&trace);
        let qrs: [f32; 24] = std::array::from_fn(|k| slopes[QRS.start + k]);
        Window { trace, valid, qrs, qrs_power: dot(&qrs, &qrs), roughness: slow_power(&slopes) }
    }
}

vectorised! {
    fn average(windows: &[Window], earliness: &[f32], own: usize) -> Average {
        let ramp = |value: f32, full: f32, none: f32| ((none - value) / (none - full)).clamp(0.0, 1.0);
        let beat = &windows[own];
        let mut weights = [0.0; 2 * NEIGHBOURS + 1];
        let (mut trace, mut total) = ([0.0; WINDOW], 0.0);
        for (index, other) in windows.iter().enumerate() {
            let weight = if index == own {
                1.0
            } else if other.valid.len() < WINDOW {
                0.0
            } else {
                let power = beat.qrs_power + other.qrs_power + 1e-6;
                let unlike = 1.0 - 2.0 * dot(&beat.qrs, &other.qrs) / power;
                let quiet = (1.6 * beat.roughness + 1e-6) / (other.roughness + 1e-6);
                ramp(unlike, 0.15, 0.4)
                    * ramp((earliness[index] - earliness[own]).abs(), 0.12, 0.25)
                    * quiet.min(1.0).powi(2)
            };
            weights[index + NEIGHBOURS - own] = weight;
            total += weight;
            add_scaled(&mut trace, &other.trace, weight);
        }
        let share = 1.0 / total;
        trace.iter_mut().for_each(|value| *value *= share);
        Average { trace, weights, total }
    }
}
