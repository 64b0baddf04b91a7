//! From the first estimates for a block of beats to each beat's waves.

use std::ops::Range;

use super::PNoise;
use super::estimate::{Estimate, Limits};
use super::outline::{Outline, outline};
use super::place::{InWindow, is_dead};
use super::reader::Reader;
use super::stretch::{self, Problem};
use crate::conditioned::RATE;
use crate::dsp::{logistic, tabulate};
use crate::quality::Quality;
use crate::timing::Timing;
use crate::window::{AVERAGED, Average, Averager, BeatWindows, CENTRE, Trace};
use crate::{BeatWaves, ReadError};

/// The neighbours' share in the verdict on whether a beat has a P wave.
const NEIGHBOURS_VOTE: f32 = 0.5;
/// One neighbour's vote is held within these log odds, so that it cannot outvote the rest.
const MOST_VOTE: f32 = 4.0;
/// A P wave needs these log odds.
const P_ODDS: f32 = 0.3;
/// It needs up to this much more where the beats are timed as in fibrillation.
const P_ODDS_IN_AF: f32 = 3.0;
/// A neighbour lends its P wave to the template if that has these log odds.
const LENDING_ODDS: f32 = -1.0;
/// Neighbours whose P waves lie further than this many samples (40 ms) away show another wave.
const SAME_WAVE: f32 = 5.0;
/// A template needs neighbours of at least this total weight.
const LEAST_SUPPORT: f32 = 1.5;
/// It also needs this share of the weight of all the neighbours in the average.
const LEAST_SUPPORT_SHARE: f32 = 0.6;
/// A beat takes its shape from a template that explains at least this share of it.
const LIKE_TEMPLATE: f32 = 0.6;
/// It also does if the template is under this many times the noise, which hides any difference.
const ABOVE_NOISE: f32 = 2.0;
/// The previous QRS complex has ended this long after its beat, in s.
const PREVIOUS_QRS: f64 = 0.12;
/// Noise is measured from this many samples (40 ms) after the QRS complex, clear of its ringing.
const AFTER_QRS: usize = 5;

/// One beat's waves in one lead.
#[derive(Clone, Copy, Default)]
pub(super) struct Measured {
    pub waves: BeatWaves,
    /// The noise on its P wave, if that was fitted to its neighbours'.
    pub noise: Option<PNoise>,
    /// Its P wave's onset and offset in all leads together, in samples of its window.
    pub p_in_all_leads: Limits,
}

/// What to delineate, and how.
pub(super) struct Delineator<'a> {
    pub windows: &'a BeatWindows<'a>,
    /// Without it, no rhythm counts as fibrillation.
    pub timing: Option<&'a Timing>,
    /// Without it, every lead counts as clean.
    pub quality: Option<&'a Quality>,
    pub reader: &'a Reader<'a>,
    pub leads: &'a [usize],
}

/// The beats of a block with their neighbours, as one lead shows them.
struct Block<'a> {
    windows: &'a BeatWindows<'a>,
    averager: &'a Averager<'a>,
    timing: Option<&'a Timing>,
    quality: Option<&'a Quality>,
    lead: usize,
    /// The index in the record of the first of `estimates`.
    first: usize,
    estimates: Vec<Estimate>,
}

impl Delineator<'_> {
    /// Measures the beats `indices`, and gives a list for each lead.
    pub fn run(&self, indices: Range<usize>) -> Result<Vec<Vec<Measured>>, ReadError> {
        let wide = AVERAGED.around(self.windows.beats, &indices);
        let averager = &Averager::new(self.windows, &AVERAGED.around(self.windows.beats, &wide))?;
        let block = |&lead: &usize| {
            let estimates = Vec::with_capacity(wide.len());
            Block {
                windows: self.windows,
                averager,
                timing: self.timing,
                quality: self.quality,
                lead,
                first: wide.start,
                estimates,
            }
        };
        let mut blocks: Vec<Block> = self.leads.iter().map(block).collect();
        let mut reading = self.reader.start(averager);
        for index in wide.clone() {
            for Block { lead, estimates, .. } in &mut blocks {
                estimates.push(reading.estimate(*lead, index));
            }
        }
        let measure = |block: &Block| indices.clone().map(|index| block.measure(index)).collect();
        Ok(blocks.iter().map(measure).collect())
    }
}

impl Block<'_> {
    fn measure(&self, index: usize) -> Measured {
        let window = self.averager.run.get(self.lead, index);
        if is_dead(window) {
            return Measured::default();
        }
        let estimate = self.estimates[index - self.first];
        let time = self.averager.beats[index].time;
        let is_clean = self.quality.is_none_or(|quality| quality.is_clean(self.lead, time));
        let average = is_clean.then(|| self.averager.average(self.lead, index));
        let (p, noise) = if let Some(average) = average.filter(|it| self.has_p(index, it)) {
            let (p, noise) = self.fit_p(index, &average).unzip();
            (p.or_else(|| Some((estimate.p, outline(&window.trace, estimate.p)))), noise)
        } else {
            (None, None)
        };
        let t = (estimate.t_odds > 0.0).then_some(estimate.t);
        let waves = InWindow { p, qrs: estimate.qrs, t }.place(window, time);
        Measured { waves, noise, p_in_all_leads: estimate.p_in_all_leads }
    }

    /// The estimates of the beats in the `average` of beat `index`, with their weights, itself left out.
    fn others(&self, index: usize, average: &Average) -> impl Iterator<Item = (&Estimate, f32)> {
        let others = AVERAGED.of(self.averager.beats, index).filter(move |&other| other != index);
        others.map(move |other| {
            (&self.estimates[other - self.first], average.weights[other + AVERAGED.beats - index])
        })
    }

    fn has_p(&self, index: usize, average: &Average) -> bool {
        let own = &self.estimates[index - self.first];
        let votes = self
            .others(index, average)
            .map(|(other, weight)| weight * other.p_odds.clamp(-MOST_VOTE, MOST_VOTE));
        let mean = (votes.sum::<f32>() + own.p_odds) / average.total;
        let in_af = self.timing.map_or(0.0, |timing| logistic(timing.verdicts[index].fibrillation));
        let needed = P_ODDS + P_ODDS_IN_AF * in_af;
        NEIGHBOURS_VOTE * mean + (1.0 - NEIGHBOURS_VOTE) * own.p_odds > needed
    }

    /// The P wave measured against its neighbours, if enough of them have it.
    fn fit_p(&self, index: usize, average: &Average) -> Option<((Limits, Outline), PNoise)> {
        let own = &self.estimates[index - self.first];
        let (mut sums, mut support) = ([0.0; 2], 0.0);
        for (other, weight) in self.others(index, average) {
            let apart = (other.p[0] + other.p[1] - own.p[0] - own.p[1]).abs() / 2.0;
            if other.p_odds > LENDING_ODDS && apart < SAME_WAVE {
                sums = [sums[0] + weight * other.p[0], sums[1] + weight * other.p[1]];
                support += weight;
            }
        }
        if support < LEAST_SUPPORT.max(LEAST_SUPPORT_SHARE * (average.total - 1.0)) {
            return None;
        }
        let usual = sums.map(|sum| sum / support);
        let window = self.averager.run.get(self.lead, index);
        let share = 1.0 / (average.total - 1.0);
        // The template is the average with the beat itself taken out.
        let template: Trace =
            tabulate(|k| (average.trace[k] * average.total - window.trace[k]) * share);
        let previous_qrs =
            CENTRE as f32 - ((self.windows.intervals(index)[0] - PREVIOUS_QRS) * RATE) as f32;
        let fit = stretch::fit(&Problem {
            beat: &window.trace,
            template: &template,
            usual,
            guess: own.p,
            room: previous_qrs.max(window.valid.start as f32)..own.qrs[0] - 1.0,
            after_qrs: own.qrs[1] as usize + AFTER_QRS,
        })?;
        let mut shape = outline(&template, usual);
        let noise =
            PNoise { signal: shape.size, noise: fit.noise, jitter: fit.jitter * 1e3 / RATE as f32 };
        if fit.explained < LIKE_TEMPLATE && shape.size > ABOVE_NOISE * fit.noise {
            return Some(((fit.limits, outline(&window.trace, fit.limits)), noise));
        }
        // The peak keeps its place within the wave, and moves with the bend, which is a parabola.
        let along = (shape.peak - usual[0]) / (usual[1] - usual[0]);
        let bend = 4.0 * along * (1.0 - along) * fit.bend;
        shape.peak = fit.limits[0] + along * (fit.limits[1] - fit.limits[0]) + bend;
        Some(((fit.limits, shape), noise))
    }
}
