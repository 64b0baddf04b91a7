//! A second look at doubtful candidates: do they resemble the beats nearby, and fit their rhythm?

use std::ops::Range;

use super::candidates::{Candidate, View};
use super::lead::{Lead, STEP};
use crate::conditioned::RATE;
use crate::dsp::{add_scaled, dot, logistic, median, vectorised};
use crate::net::QRS_CONTEXT;

/// Inputs of the context network.
pub(crate) const CONTEXT_INPUTS: usize = 40;
/// The context reaches this many samples to either side (about 5 s).
pub(super) const CONTEXT_REACH: usize = 5 * STEP;
/// No two beats are closer than this many samples (200 ms).
const REFRACTORY: usize = 25;
/// Candidates with log odds outside this range need no second look.
const DOUBTFUL: Range<f32> = -5.5..6.5;
/// Shapes are compared over this many samples (192 ms).
const SHAPE: usize = 24;

/// The candidates that are likelier than not, and the likeliest within the refractory period.
pub(super) fn winners(candidates: &[Candidate]) -> Vec<Candidate> {
    let wins = |&(index, own): &(usize, &Candidate)| {
        let near = |other: &&Candidate| other.at.abs_diff(own.at) < REFRACTORY;
        own.odds > 0.0
            && candidates[..index].iter().rev().take_while(near).all(|c| c.odds < own.odds)
            && candidates[index + 1..].iter().take_while(near).all(|c| c.odds <= own.odds)
    };
    candidates.iter().enumerate().filter(wins).map(|(_, candidate)| *candidate).collect()
}

fn within(candidates: &[Candidate], centre: usize, reach: usize) -> &[Candidate] {
    let start = candidates.partition_point(|other| other.at + reach < centre);
    &candidates[start..candidates.partition_point(|other| other.at <= centre + reach)]
}

/// The indices of the doubtful candidates in `range`, and a row of network inputs for each.
pub(super) fn describe(
    leads: &[Lead],
    candidates: &[Candidate],
    range: Range<usize>,
) -> (Vec<usize>, Vec<f32>) {
    let beats = winners(candidates);
    let (mut indices, mut rows) = (Vec::new(), Vec::new());
    let (mut others, mut scratch) = (Vec::new(), Vec::new());
    for (index, own) in candidates.iter().enumerate() {
        if !range.contains(&own.at) || !DOUBTFUL.contains(&own.odds) {
            continue;
        }
        others.clear();
        let near = within(&beats, own.at, CONTEXT_REACH).iter();
        others.extend(near.filter(|beat| beat.at.abs_diff(own.at) >= REFRACTORY));
        indices.push(index);
        rows.push(own.odds / 4.0);
        for view in &own.views[..2] {
            let seen = view.trust > 0.0;
            rows.extend(if seen { likeness(leads, *view, own.at, &others) } else { [0.0; 8] });
        }
        let near = within(candidates, own.at, CONTEXT_REACH);
        rows.extend(rhythm(own, &others, near, &mut scratch));
    }
    (indices, rows)
}

/// Runs the context network and replaces the doubtful candidates' odds.
pub(super) fn judge(candidates: &mut [Candidate], indices: &[usize], rows: &[f32]) {
    for (&index, verdict) in indices.iter().zip(QRS_CONTEXT.run(rows, CONTEXT_INPUTS)) {
        candidates[index].odds = verdict[0];
    }
}

vectorised! {
    /// How the candidate at `at` compares with `beats` in one lead.
    fn likeness(leads: &[Lead], view: View, at: usize, beats: &[Candidate]) -> [f32; 8] {
        let lead = &leads[view.lead];
        let shape = |at: usize| &lead.band[at - SHAPE / 2..][..SHAPE];
        let size = |shape: &[f32]| dot(shape, shape).sqrt() + 1e-6;
        let own_size = size(shape(at));
        let correlation = |other: &[f32], other_size: f32| {
            let best = (at - 1..=at + 1).fold(f32::MIN, |best, at| best.max(dot(shape(at), other)));
            (best / (own_size * other_size)).clamp(-1.0, 1.0)
        };
        let (mut template, mut sizes, mut total) = ([0.0; SHAPE], 0.0, 1e-6);
        let mut best = [0.0f32; 2];
        for beat in beats {
            let (other, weight) = (shape(beat.at), logistic(beat.odds - 2.0));
            let other_size = size(other);
            add_scaled(&mut template, other, weight / other_size);
            (sizes, total) = (sizes + weight * other_size, total + weight);
            let ratio = (other_size / own_size).min(own_size / other_size);
            let alike = correlation(other, other_size) * ratio.sqrt();
            best = [best[0].max(alike), best[1].max(alike.min(best[0]))];
        }
        let template_size = size(&template);
        [
            view.odds / 4.0,
            view.trust,
            (1.0 + lead.levels[at / STEP].clarity()).ln() / 2.0,
            correlation(&template, template_size),
            (template_size / total).min(1.0),
            best[0],
            best[1],
            (own_size * total / (sizes + 1e-6)).ln().clamp(-3.0, 3.0),
        ]
    }
}

/// How a candidate sits among the `beats` and all the `candidates` around it.
fn rhythm(
    own: &Candidate,
    beats: &[Candidate],
    candidates: &[Candidate],
    scratch: &mut Vec<f32>,
) -> [f32; 23] {
    scratch.clear();
    scratch.extend(beats.windows(2).map(|pair| (pair[1].at - pair[0].at) as f32));
    let interval = if scratch.is_empty() { RATE as f32 } else { median(scratch) };
    scratch.iter_mut().for_each(|other| *other = (*other / interval - 1.0).abs());
    let irregularity = median(scratch).min(0.5);

    let (before, after) = beats.split_at(beats.partition_point(|beat| beat.at < own.at));
    let distance = |beat: Option<&Candidate>| {
        beat.map_or(CONTEXT_REACH, |beat| beat.at.abs_diff(own.at)) as f32
    };
    let odds = |beat: Option<&Candidate>| beat.map_or(0.0, |beat| beat.odds.min(10.0) / 4.0);
    let relative = |samples: f32| ((samples + 1.0) / interval).ln().clamp(-2.0, 2.0);
    let (previous, next) = (distance(before.last()), distance(after.first()));
    let likeliest = |centre: f32, reach: f32| {
        let near = within(candidates, (own.at as f32 + centre).max(0.0) as usize, reach as usize);
        let others = near.iter().filter(|other| other.at != own.at);
        others.fold(-6.0f32, |most, other| most.max(other.odds)).min(10.0) / 4.0
    };
    let sure = beats.iter().map(|beat| logistic(beat.odds - 3.0)).sum::<f32>();
    [
        (interval / RATE as f32).ln(),
        4.0 * irregularity,
        (previous / RATE as f32).ln(),
        (next / RATE as f32).ln(),
        relative(previous),
        relative(next),
        (4.0 * relative(previous).abs()).min(2.0),
        (4.0 * relative(next).abs()).min(2.0),
        relative(previous + next),
        (4.0 * relative(previous + next).abs()).min(2.0),
        relative((distance(before.iter().nth_back(1)) - previous).abs()),
        relative((distance(after.get(1)) - next).abs()),
        odds(before.last()),
        odds(after.first()),
        likeliest(0.0, REFRACTORY as f32),
        likeliest(-36.0, 12.0),
        likeliest(36.0, 12.0),
        likeliest(-interval, 0.12 * interval),
        likeliest(interval, 0.12 * interval),
        likeliest(-2.0 * interval, 0.15 * interval) + likeliest(2.0 * interval, 0.15 * interval),
        sure / (beats.len() as f32 + 1.0),
        beats.len() as f32 / 10.0,
        candidates.len() as f32 / 30.0,
    ]
}
