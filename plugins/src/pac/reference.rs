//! The record's own normal beat, learnt without labels.
//!
//! It is the shape that most beats share among those that come on time, narrow complexes counting
//! for more. So it is found in bundle branch block, and where most beats are ectopic.

use std::ops::Range;

use super::outline::{Outline, Wake, power, unlikeness, width};
use crate::ReadError;
use crate::dsp::{TINY, add_scaled, median, vectorised};
use crate::timing::Timing;
use crate::window::{BeatWindows, WINDOW, Window};

/// A reference serves about this many beats, since shapes drift over hours.
pub(super) const SERVES: usize = 3000;
/// It is learnt from up to this many runs of beats, spread evenly over those that it serves.
const RUNS: usize = 16;
/// The beats in a run. Five hold a normal beat in bigeminy and among couplets.
const RUN_BEATS: usize = 5;
/// A run lasts under this many seconds, so that it reaches across no long gap.
const RUN_SECONDS: f64 = 15.0;
/// QRS widths, as an RMS in samples, count within this range: 12 to 64 ms.
const WIDTHS: Range<f32> = 1.5..8.0;
/// A probe's weight is this less its probability of being ventricular, so that it is never 0.
const FULL_WEIGHT: f32 = 1.02;
/// What stands for an RR interval that is not known, in s.
const TYPICAL_INTERVAL: f32 = 1.0;
/// QRS complexes of this unlikeness or more are of different shapes.
const OTHER_SHAPE: f32 = 0.25;
/// About this many probes are tried as the commonest shape, which saves time.
const TRIED: usize = 48;
/// A probe counts as a normal beat if it has this share of the mean weight.
const NORMAL_WEIGHT: f32 = 0.3;

/// The normal beat in one lead.
pub(super) struct Normal {
    pub outline: Outline,
    pub wake: Wake,
    /// The median unlikeness of normal beats' QRS complexes to it.
    pub scatter: f32,
    /// The power of its atrial stretch over the mean power of the beats' own.
    coherence: f32,
}

/// The normal beat of a stretch of the record.
pub(super) struct Reference {
    pub leads: Vec<Normal>,
    /// The lead with the steadiest QRS complexes, then the other lead with the clearest P waves.
    pub chosen: [usize; 2],
}

/// One of the beats that a reference is learnt from.
struct Probe {
    windows: Vec<Window>,
    outlines: Vec<Outline>,
    interval: f32,
    /// How far its timing and width suggest a normal beat.
    weight: f32,
}

impl Reference {
    /// Learns from the beats `indices`, which are not empty.
    pub fn learn(
        windows: &BeatWindows,
        timing: &Timing,
        indices: Range<usize>,
    ) -> Result<Self, ReadError> {
        let (beats, mut probes) = (windows.beats, Vec::new());
        let runs = indices.len().div_ceil(RUN_BEATS).min(RUNS);
        for run in 0..runs {
            let start = indices.start + run * indices.len() / runs;
            let near = |&index: &usize| beats[index].time - beats[start].time < RUN_SECONDS;
            let end = start + (start..indices.end).take(RUN_BEATS).take_while(near).count().max(1);
            let cut = windows.run(start..end)?;
            for index in start..end {
                let windows: Vec<Window> =
                    (0..cut.leads()).map(|lead| cut.get(lead, index).clone()).collect();
                let outlines: Vec<Outline> = windows.iter().map(Outline::alone).collect();
                let widths = outlines.iter().map(|it| width(&it.slopes).max(WIDTHS.start));
                let narrowest = widths.fold(WIDTHS.end, f32::min);
                let verdict = &timing.verdicts[index];
                let ventricular = verdict.probability(verdict.ventricular);
                let weight = (FULL_WEIGHT - ventricular).powi(2) / narrowest.powi(2);
                let interval = timing.intervals.seconds(index).unwrap_or(TYPICAL_INTERVAL);
                probes.push(Probe { windows, outlines, interval, weight });
            }
        }
        let weights = likeness_to_commonest(&probes);
        let leads: Vec<Normal> =
            (0..windows.leads()).map(|lead| normal(&probes, &weights, lead)).collect();
        let all = || 0..leads.len();
        let steadiest =
            all().min_by(|&a, &b| leads[a].scatter.total_cmp(&leads[b].scatter)).unwrap_or(0);
        let clarity = |lead: usize| leads[lead].coherence - leads[lead].scatter;
        let second = all()
            .filter(|&lead| lead != steadiest)
            .max_by(|&a, &b| clarity(a).total_cmp(&clarity(b)));
        Ok(Self { chosen: [steadiest, second.unwrap_or(steadiest)], leads })
    }
}

vectorised!(
    /// Each probe's weight in the normal beat.
    fn likeness_to_commonest(probes: &[Probe]) -> Vec<f32> {
        let alike = |a: &Probe, b: &Probe| {
            let leads = a.outlines.iter().zip(&b.outlines);
            let votes =
                leads.map(|(a, b)| (1.0 - unlikeness(&a.qrs, &b.qrs) / OTHER_SHAPE).max(0.0));
            votes.sum::<f32>() / a.outlines.len() as f32
        };
        let support =
            |own: &Probe| probes.iter().map(|it| it.weight * alike(own, it).powi(2)).sum::<f32>();
        let scored =
            probes.iter().step_by(1 + probes.len() / TRIED).map(|probe| (support(probe), probe));
        let Some((_, commonest)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Vec::new();
        };
        probes.iter().map(|probe| probe.weight * (alike(commonest, probe).powi(2) + TINY)).collect()
    }
);

/// The mean of `probes` in `lead`, each counting by its weight.
fn normal(probes: &[Probe], weights: &[f32], lead: usize) -> Normal {
    let total: f32 = weights.iter().sum();
    let shares = || probes.iter().zip(weights).map(|(probe, weight)| (probe, weight / total));
    let mut usual = [0.0; WINDOW];
    shares().for_each(|(probe, share)| add_scaled(&mut usual, &probe.windows[lead].trace, share));
    let wake = Wake::new(&usual, shares().map(|(probe, share)| share * probe.interval).sum());
    let (mut outline, mut atrial_power) = (Outline::default(), 0.0);
    for (probe, share) in shares() {
        let own = Outline::new(&probe.windows[lead], probe.interval, Some(&wake));
        outline.add(&own, share);
        atrial_power += share * power(&own.atrial);
    }
    let normals = shares().filter(|(_, share)| *share > NORMAL_WEIGHT / probes.len() as f32);
    let mut scatter: Vec<f32> =
        normals.map(|(it, _)| unlikeness(&it.outlines[lead].qrs, &outline.qrs)).collect();
    Normal {
        scatter: median(&mut scatter),
        coherence: power(&outline.atrial) / atrial_power,
        outline,
        wake,
    }
}
