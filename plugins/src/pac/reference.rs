//! The record's own normal beat, learnt without labels.
//!
//! It is the shape that most beats share among those that come on time, narrow complexes counting
//! for more. So it is found in bundle branch block, and where most beats are ectopic.

use std::ops::Range;

use super::outline::{Outline, Wake, power, unlikeness, width};
use super::timing::{Intervals, probabilities};
use crate::dsp::{add_scaled, median, vectorised};
use crate::net::Verdict;
use crate::wave::window::{WINDOW, Window, cut_all};
use crate::{Beat, Conditioned, ReadError};

/// A reference serves about this many beats, since shapes drift over hours.
pub(super) const SERVES: usize = 3000;
/// It is learnt from this many runs of this many beats.
const PROBES: (usize, usize) = (16, 5);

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
        ecg: &Conditioned,
        beats: &[Beat],
        indices: Range<usize>,
        (intervals, timing): (&Intervals, &[Verdict]),
    ) -> Result<Self, ReadError> {
        let mut probes = Vec::new();
        let runs = indices.len().div_ceil(PROBES.1).min(PROBES.0);
        for run in 0..runs {
            let start = indices.start + run * indices.len() / runs;
            let near = |&index: &usize| beats[index].time - beats[start].time < 15.0;
            let end = start + (start..indices.end).take(PROBES.1).take_while(near).count().max(1);
            let leads = cut_all(ecg, &beats[start..end])?;
            for index in start..end {
                let windows: Vec<Window> =
                    leads.iter().map(|lead| lead[index - start].clone()).collect();
                let outlines: Vec<Outline> =
                    windows.iter().map(|it| Outline::new(it, 2.0, None)).collect();
                let narrowest =
                    outlines.iter().fold(8.0f32, |least, it| least.min(width(&it.slopes).max(1.5)));
                let weight = (1.02 - probabilities(&timing[index])[2]).powi(2) / narrowest.powi(2);
                let interval = intervals.logarithm(index).map_or(1.0, f32::exp);
                probes.push(Probe { windows, outlines, interval, weight });
            }
        }
        let weights = likeness_to_commonest(&probes);
        let leads: Vec<Normal> =
            (0..ecg.leads()).map(|lead| normal(&probes, &weights, lead)).collect();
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

vectorised! {
    /// Each probe's weight in the normal beat.
    fn likeness_to_commonest(probes: &[Probe]) -> Vec<f32> {
        let alike = |a: &Probe, b: &Probe| {
            let leads = a.outlines.iter().zip(&b.outlines);
            let votes = leads.map(|(a, b)| (1.0 - unlikeness(&a.qrs, &b.qrs) / 0.25).max(0.0));
            votes.sum::<f32>() / a.outlines.len() as f32
        };
        let support = |own: &Probe| probes.iter().map(|it| it.weight * alike(own, it).powi(2)).sum::<f32>();
        let scored = probes.iter().step_by(1 + probes.len() / 48).map(|probe| (support(probe), probe));
        let Some((_, commonest)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else { return Vec::new() };
        probes.iter().map(|probe| probe.weight * (alike(commonest, probe).powi(2) + 1e-6)).collect()
    }
}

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
    let normals = shares().filter(|(_, share)| *share > 0.3 / probes.len() as f32);
    let mut scatter: Vec<f32> =
        normals.map(|(it, _)| unlikeness(&it.outlines[lead].qrs, &outline.qrs)).collect();
    Normal {
        scatter: median(&mut scatter),
        coherence: power(&outline.atrial) / atrial_power,
        outline,
        wake,
    }
}
