//! A second look at doubtful candidates: do they resemble the beats nearby, and fit their rhythm?

use std::ops::Range;

use super::candidates::{Candidate, View};
use super::lead::{Lead, STEP};
use crate::conditioned::RATE;
use crate::dsp::{TINY, add_scaled, dot, logistic, median, vectorised};
use crate::net::Stack;

/// The context reaches this many samples to either side (about 5 s).
pub(super) const CONTEXT_REACH: usize = 5 * STEP;
/// No two beats are closer than this many samples (200 ms).
const REFRACTORY: usize = 25;
/// Candidates with log odds outside this range need no second look.
const DOUBTFUL: Range<f32> = -5.5..6.5;
/// Shapes are compared over this many samples (192 ms).
const SHAPE: usize = 24;
/// Shapes are compared in this many leads, the most trusted.
const COMPARED_LEADS: usize = 2;
/// A beat with these log odds counts half in the template of the beats nearby.
const HALF_WEIGHT_ODDS: f32 = 2.0;
/// A beat with these log odds counts half among the sure beats nearby.
const HALF_SURE_ODDS: f32 = 3.0;
/// A rival is sought where a P or T wave would lie: this many samples (288 ms) away.
const SLOW_WAVE_DISTANCE: f32 = 36.0;
/// How many samples (96 ms) nearer or further that rival may be.
const SLOW_WAVE_REACH: f32 = 12.0;
/// A beat one usual interval away is sought within this share of that interval.
const ONE_BEAT_REACH: f32 = 0.12;
/// A beat two usual intervals away is sought within this share of one.
const TWO_BEATS_REACH: f32 = 0.15;

// The network learns best from inputs of about ±1. These constants scale and limit them.

/// Log odds are divided by this.
const ODDS_SCALE: f32 = 4.0;
/// The log odds of other candidates are held within this range.
const ODDS_SHOWN: Range<f32> = -6.0..10.0;
/// The logarithm of a lead's clarity is divided by this.
const CLARITY_SCALE: f32 = 2.0;
/// The logarithm of a ratio of sizes is held within this.
const MOST_SIZE_RATIO: f32 = 3.0;
/// The logarithm of a ratio of intervals is held within this.
const MOST_INTERVAL_RATIO: f32 = 2.0;
/// A departure from the usual interval is multiplied by this, so that a quarter is 1.
const DEPARTURE_GAIN: f32 = 4.0;
/// The median departure is held under this.
const MOST_IRREGULARITY: f32 = 0.5;
/// How many beats the context usually holds.
const USUAL_BEATS: f32 = 10.0;
/// How many candidates it usually holds.
const USUAL_CANDIDATES: f32 = 30.0;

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

/// The candidates within `reach` samples of `centre`.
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
        rows.push(own.odds / ODDS_SCALE);
        for view in &own.views[..COMPARED_LEADS] {
            let seen = view.trust > 0.0;
            rows.extend(if seen { likeness(leads, *view, own.at, &others) } else { [0.0; 8] });
        }
        let near = within(candidates, own.at, CONTEXT_REACH);
        rows.extend(rhythm(own, &others, near, &mut scratch));
    }
    (indices, rows)
}

/// Runs the context network and replaces the doubtful candidates' odds.
pub(super) fn judge(
    network: &Stack,
    candidates: &mut [Candidate],
    indices: &[usize],
    rows: &[f32],
) {
    for (&index, verdict) in indices.iter().zip(network.run(rows)) {
        candidates[index].odds = verdict[0];
    }
}

vectorised!(
    /// How the candidate at `at` compares with `beats` in one lead.
    fn likeness(leads: &[Lead], view: View, at: usize, beats: &[Candidate]) -> [f32; 8] {
        let lead = &leads[view.lead];
        let shape = |at: usize| &lead.band[at - SHAPE / 2..][..SHAPE];
        let size = |shape: &[f32]| dot(shape, shape).sqrt() + TINY;
        let own_size = size(shape(at));
        let correlation = |other: &[f32], other_size: f32| {
            let best = (at - 1..=at + 1).fold(f32::MIN, |best, at| best.max(dot(shape(at), other)));
            (best / (own_size * other_size)).clamp(-1.0, 1.0)
        };
        let (mut template, mut sizes, mut total) = ([0.0; SHAPE], 0.0, TINY);
        // The two highest likenesses to a single beat.
        let mut best = [0.0f32; 2];
        for beat in beats {
            let (other, weight) = (shape(beat.at), logistic(beat.odds - HALF_WEIGHT_ODDS));
            let other_size = size(other);
            add_scaled(&mut template, other, weight / other_size);
            (sizes, total) = (sizes + weight * other_size, total + weight);
            let ratio = (other_size / own_size).min(own_size / other_size);
            let alike = correlation(other, other_size) * ratio.sqrt();
            best = [best[0].max(alike), best[1].max(alike.min(best[0]))];
        }
        let template_size = size(&template);
        [
            view.odds / ODDS_SCALE,
            view.trust,
            (1.0 + lead.levels[at / STEP].clarity()).ln() / CLARITY_SCALE,
            correlation(&template, template_size),
            (template_size / total).min(1.0),
            best[0],
            best[1],
            (own_size * total / (sizes + TINY)).ln().clamp(-MOST_SIZE_RATIO, MOST_SIZE_RATIO),
        ]
    }
);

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
    let irregularity = median(scratch).min(MOST_IRREGULARITY);

    let (before, after) = beats.split_at(beats.partition_point(|beat| beat.at < own.at));
    let distance = |beat: Option<&Candidate>| {
        beat.map_or(CONTEXT_REACH, |beat| beat.at.abs_diff(own.at)) as f32
    };
    let odds = |beat: Option<&Candidate>| {
        beat.map_or(0.0, |beat| beat.odds.min(ODDS_SHOWN.end) / ODDS_SCALE)
    };
    let relative = |samples: f32| {
        ((samples + 1.0) / interval).ln().clamp(-MOST_INTERVAL_RATIO, MOST_INTERVAL_RATIO)
    };
    let departure = |samples| (DEPARTURE_GAIN * relative(samples).abs()).min(MOST_INTERVAL_RATIO);
    let (previous, next) = (distance(before.last()), distance(after.first()));
    // The odds of the likeliest other candidate within `reach` samples of `centre` samples away.
    let likeliest = |centre: f32, reach: f32| {
        let near = within(candidates, (own.at as f32 + centre).max(0.0) as usize, reach as usize);
        let others = near.iter().filter(|other| other.at != own.at);
        others.fold(ODDS_SHOWN.start, |most, other| most.max(other.odds)).min(ODDS_SHOWN.end)
            / ODDS_SCALE
    };
    let sure = beats.iter().map(|beat| logistic(beat.odds - HALF_SURE_ODDS)).sum::<f32>();
    [
        (interval / RATE as f32).ln(),
        DEPARTURE_GAIN * irregularity,
        (previous / RATE as f32).ln(),
        (next / RATE as f32).ln(),
        relative(previous),
        relative(next),
        departure(previous),
        departure(next),
        relative(previous + next),
        departure(previous + next),
        relative((distance(before.iter().nth_back(1)) - previous).abs()),
        relative((distance(after.get(1)) - next).abs()),
        odds(before.last()),
        odds(after.first()),
        likeliest(0.0, REFRACTORY as f32),
        likeliest(-SLOW_WAVE_DISTANCE, SLOW_WAVE_REACH),
        likeliest(SLOW_WAVE_DISTANCE, SLOW_WAVE_REACH),
        likeliest(-interval, ONE_BEAT_REACH * interval),
        likeliest(interval, ONE_BEAT_REACH * interval),
        likeliest(-2.0 * interval, TWO_BEATS_REACH * interval)
            + likeliest(2.0 * interval, TWO_BEATS_REACH * interval),
        sure / (beats.len() as f32 + 1.0),
        beats.len() as f32 / USUAL_BEATS,
        candidates.len() as f32 / USUAL_CANDIDATES,
    ]
}
