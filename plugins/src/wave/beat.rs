//! From the estimates for a block of beats to each beat's waves.

use std::ops::Range;

use super::network::{Estimate, Limits, Network};
use super::outline::{Outline, outline};
use super::stretch::{self, Problem};
use super::window::{Average, CENTRE, NEIGHBOURS, Trace, Windows, neighbours, widened};
use super::{Method, PNoise, phases, plain};
use crate::conditioned::RATE;
use crate::{Beat, BeatWaves, Conditioned, ReadError, Shape, Wave};

/// The neighbours' share in the verdict on whether a beat has a P wave.
const NEIGHBOURS_VOTE: f32 = 0.5;
/// A P wave needs these log odds, and up to this much more where beats come as in fibrillation.
const DOUBT: (f32, f32) = (0.3, 3.0);
/// Neighbours whose P waves lie further than this many samples (40 ms) away show another wave.
const SAME_WAVE: f32 = 5.0;
/// A template needs neighbours of at least this total weight.
const LEAST_SUPPORT: f32 = 1.5;
/// A beat takes its shape from a template that explains at least this share of it.
const LIKE_TEMPLATE: f32 = 0.6;
/// A P wave with a lower RMS, in µV, is a guess from the rhythm or the other leads, not a sighting.
const FAINTEST: f32 = 2.5;
/// A QRS complex whose slopes have a lower sum of squares, in µV², is in a dead lead.
const DEAD: f32 = 25.0;

/// One beat's waves, and the noise on its P wave if that was fitted.
pub(super) type Measured = (BeatWaves, Option<PNoise>);

/// The beats of a block with their neighbours, as one lead shows them.
pub(super) struct Block<'a> {
    windows: &'a Windows<'a>,
    lead: usize,
    first: usize,
    estimates: Vec<(Estimate, Average)>,
    /// The probability that each beat of the record lies in fibrillation, where it is known.
    fibrillation: &'a [f32],
}

/// Calls `visit` with each beat of `indices`, its average in `lead`, and a way to write its phases.
pub(super) fn each_beat(
    windows: &Windows,
    lead: usize,
    indices: Range<usize>,
    mut visit: impl FnMut(usize, &Average, &[phases::Slopes]),
) {
    let mut slopes = Vec::with_capacity(windows.leads());
    for index in indices {
        let own = windows.average(lead, index);
        slopes.clear();
        slopes.extend((0..windows.leads()).map(|other| {
            if other == lead {
                phases::measure(windows, other, index, &own)
            } else {
                phases::measure(windows, other, index, &windows.average(other, index))
            }
        }));
        visit(index, &own, &slopes);
    }
}

/// Measures the beats `indices` in each of `leads`, and gives `keep` the lead's place and the result.
pub(super) fn measure(
    ecg: &Conditioned,
    beats: &[Beat],
    indices: Range<usize>,
    (leads, method, fibrillation): (&[usize], Method, &[f32]),
    mut keep: impl FnMut(usize, usize, Measured),
) -> Result<(), ReadError> {
    let wide = widened(beats, &indices);
    let windows = Windows::read(ecg, beats, &wide)?;
    let mut network = Network::new();
    for (place, &lead) in leads.iter().enumerate() {
        let mut estimates = Vec::with_capacity(wide.len());
        if method == Method::Fitted {
            each_beat(&windows, lead, wide.clone(), |index, average, slopes| {
                let estimate = network
                    .run(|input| phases::write(&windows, (lead, index), average, slopes, input));
                estimates.push((estimate, average.clone()));
            });
        }
        let block = Block { windows: &windows, lead, first: wide.start, estimates, fibrillation };
        for index in indices.clone() {
            keep(place, index, block.measure(index, method));
        }
    }
    Ok(())
}

impl Block<'_> {
    /// The seconds from the previous beat and to the next.
    fn intervals(&self, index: usize) -> [f64; 2] {
        let beats = self.windows.beats;
        let distance =
            |other: Option<&Beat>| other.map_or(2.0, |b| (b.time - beats[index].time).abs());
        [distance(beats[..index].last()), distance(beats.get(index + 1))]
    }

    fn measure(&self, index: usize, method: Method) -> Measured {
        let window = self.windows.get(self.lead, index);
        if window.qrs_power < DEAD {
            return Measured::default();
        }
        let by_itself = |limits: Limits| (limits, outline(&window.trace, limits));
        let (estimate, p, noise) = match method {
            Method::Plain => {
                let estimate = plain::estimate(window, self.intervals(index));
                (estimate, (estimate.p_odds > 0.0).then(|| by_itself(estimate.p)), None)
            }
            Method::Fitted => {
                let estimate = self.estimates[index - self.first].0;
                if self.has_p(index) {
                    let (p, noise) = self.fit_p(index).unzip();
                    (estimate, Some(p.unwrap_or_else(|| by_itself(estimate.p))), noise)
                } else {
                    (estimate, None, None)
                }
            }
        };
        let p = p.filter(|(_, outline)| outline.size >= FAINTEST);
        let t = (estimate.t_odds > 0.0).then(|| by_itself(estimate.t));
        let qrs = (estimate.qrs, Outline { peak: CENTRE as f32, shape: Shape::Upright, size: 0.0 });

        let beat = self.windows.beats[index].time;
        let time = |sample: f32| beat + f64::from(sample - CENTRE as f32) / RATE;
        let wave = |([onset, offset], Outline { peak, shape, .. }): (Limits, Outline)| {
            // A wave that reaches invalid samples may go on among them.
            let valid = &window.valid;
            let whole = (valid.start == 0 || onset > valid.start as f32 + 0.5)
                && (valid.end == window.trace.len() || offset < valid.end as f32 - 1.5);
            (whole && onset < offset).then(|| Wave {
                onset: time(onset),
                peak: time(peak),
                offset: time(offset),
                shape,
            })
        };
        let qrs = wave(qrs).map(|qrs| Wave { peak: beat, ..qrs });
        (BeatWaves { p: p.and_then(wave), qrs, t: t.and_then(wave) }, noise)
    }

    /// The estimates of the beats in the average of beat `index`, with their weights, itself left out.
    fn others(&self, index: usize) -> impl Iterator<Item = (&Estimate, f32)> {
        let weights = &self.estimates[index - self.first].1.weights;
        let others = neighbours(self.windows.beats, index).filter(move |&other| other != index);
        others.map(move |other| {
            (&self.estimates[other - self.first].0, weights[other + NEIGHBOURS - index])
        })
    }

    fn has_p(&self, index: usize) -> bool {
        let (own, average) = &self.estimates[index - self.first];
        let votes =
            self.others(index).map(|(other, weight)| weight * other.p_odds.clamp(-4.0, 4.0));
        let mean = (votes.sum::<f32>() + own.p_odds) / average.total;
        let doubt = DOUBT.0 + DOUBT.1 * self.fibrillation.get(index).unwrap_or(&0.0);
        NEIGHBOURS_VOTE * mean + (1.0 - NEIGHBOURS_VOTE) * own.p_odds > doubt
    }

    /// The P wave measured against its neighbours, if enough of them have it.
    fn fit_p(&self, index: usize) -> Option<((Limits, Outline), PNoise)> {
        let (own, average) = &self.estimates[index - self.first];
        let (mut sums, mut support) = ([0.0; 2], 0.0);
        for (other, weight) in self.others(index) {
            let apart = (other.p[0] + other.p[1] - own.p[0] - own.p[1]).abs() / 2.0;
            if other.p_odds > -1.0 && apart < SAME_WAVE {
                sums = [sums[0] + weight * other.p[0], sums[1] + weight * other.p[1]];
                support += weight;
            }
        }
        if support < LEAST_SUPPORT.max(0.6 * (average.total - 1.0)) {
            return None;
        }
        let usual = sums.map(|sum| sum / support);
        let window = self.windows.get(self.lead, index);
        let share = 1.0 / (average.total - 1.0);
        let template: Trace =
            std::array::from_fn(|k| (average.trace[k] * average.total - window.trace[k]) * share);
        let previous_qrs = CENTRE as f32 - ((self.intervals(index)[0] - 0.12) * RATE) as f32;
        let fit = stretch::fit(&Problem {
            beat: &window.trace,
            template: &template,
            usual,
            guess: own.p,
            room: previous_qrs.max(window.valid.start as f32)..own.qrs[0] - 1.0,
            after_qrs: own.qrs[1] as usize + 5,
        })?;
        let mut shape = outline(&template, usual);
        let noise =
            PNoise { signal: shape.size, noise: fit.noise, jitter: fit.jitter * 1e3 / RATE as f32 };
        if fit.explained < LIKE_TEMPLATE && shape.size > 2.0 * fit.noise {
            return Some(((fit.limits, outline(&window.trace, fit.limits)), noise));
        }
        let along = (shape.peak - usual[0]) / (usual[1] - usual[0]);
        let bend = 4.0 * along * (1.0 - along) * fit.bend;
        shape.peak = fit.limits[0] + along * (fit.limits[1] - fit.limits[0]) + bend;
        Some(((fit.limits, shape), noise))
    }
}
