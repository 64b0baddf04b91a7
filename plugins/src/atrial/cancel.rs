//! Separates a group of beats, in one lead, into what repeats with each beat and what does not.
//!
//! A steady P wave is in the first part, and so are the waves of flutter that is conducted regularly.
//! Fibrillatory waves are in the second: they are what is left once the QRS complexes and T waves
//! are cancelled. All work is done on slopes, which baseline wander hardly touches.

use std::ops::Range;

use crate::BeatTime;
use crate::conditioned::RATE;
use crate::dsp::{TINY, add_scaled, median, tabulate, vectorised};
use crate::window::{CENTRE, Trace, WINDOW, Window, slopes};

/// A QRS complex starts this many samples (64 ms) before its beat.
const QRS_BEFORE: usize = 8;
/// It ends this many samples (120 ms) after its beat.
const QRS_AFTER: usize = 15;
/// Residue within this many samples (88 ms) after a beat is that of its QRS complex, and is left out.
const QRS_RESIDUE: usize = 11;
/// The samples (304 ms) before a beat that are its own, and not those of the beat before.
const LEAD_IN: usize = 38;
/// A T wave has ended this long after its beat, in s, at an RR interval of 1 s (Bazett's formula).
const T_END: f32 = 0.46;
/// It counts as ended this many samples (208 ms) before the next beat, so that it holds no P wave.
const ROOM_FOR_P: usize = 26;
/// A beat's weight falls from 1 to 0 over this unlikeness to the commonest QRS complex.
const OTHER_SHAPE: Range<f32> = 0.2..0.5;
/// It also falls once the beat's noise power is this many times the group's median.
const NOISIER: f32 = 2.0;
/// What stands for the RR interval before the first beat and after the last, in samples.
const NO_INTERVAL: usize = 2 * WINDOW;

/// A group of beats in one lead. Slopes are in µV a sample.
pub(super) struct Cancelled {
    /// The beats' mean slopes, each beat counting only between its neighbours' QRS complexes.
    pub mean: Trace,
    /// The share of the beats that count at each sample of that mean.
    pub coverage: Trace,
    /// The mean once each beat is rid of the T wave before it.
    pub atrial: Trace,
    /// The RMS of what that leaves unexplained at each sample.
    pub scatter: Trace,
    /// What it leaves unexplained, as one signal through all the beats; 0 where it is not known.
    pub residue: Vec<f32>,
    /// How many beats the means are of.
    pub weight: f32,
}

/// One beat of the group.
struct Member {
    slopes: Trace,
    weight: f32,
    /// The samples since the previous beat.
    interval: usize,
    /// The samples between its neighbours' QRS complexes.
    clear: Range<usize>,
    /// The samples that belong to it and to no other beat.
    own: Range<usize>,
}

vectorised!(
    /// The weight of each of `windows`: high for the commonest shape, and low in noise.
    fn weights(windows: &[Window]) -> Vec<f32> {
        let alike = |a: &Window, b: &Window| {
            let unlike = a.qrs_unlikeness(b);
            ((OTHER_SHAPE.end - unlike) / (OTHER_SHAPE.end - OTHER_SHAPE.start)).clamp(0.0, 1.0)
        };
        let (mut commonest, mut most) = (0, 0.0);
        // Every third beat is tried, which meets both shapes of a bigeminy.
        for (index, tried) in windows.iter().enumerate().step_by(3) {
            let support: f32 = windows.iter().map(|other| alike(tried, other)).sum();
            if support > most {
                (commonest, most) = (index, support);
            }
        }
        let usual = median(&mut Vec::from_iter(windows.iter().map(|window| window.roughness)));
        let weight = |window: &Window| {
            let quiet = (NOISIER * usual + TINY) / (window.roughness + TINY);
            alike(&windows[commonest], window) * quiet.min(1.0)
        };
        windows.iter().map(weight).collect()
    }
);

/// The beats `indices` of the record's `beats`, whose `windows` these are.
#[inline(always)]
fn members(beats: &[BeatTime], indices: Range<usize>, windows: &[Window]) -> Vec<Member> {
    let interval = |index: usize| match (beats.get(index.wrapping_sub(1)), beats.get(index)) {
        (Some(before), Some(beat)) => {
            (((beat.time - before.time) * RATE).round() as usize).min(NO_INTERVAL)
        }
        _ => NO_INTERVAL,
    };
    // Where one beat's samples end and the next one's start, counted from the first.
    let border = |interval: usize| interval.saturating_sub(LEAD_IN).max(QRS_AFTER);
    let member = |((index, window), weight): ((usize, &Window), f32)| {
        let (before, after) = (interval(index), interval(index + 1));
        let within = |back: usize, on: usize| {
            let start = CENTRE.saturating_sub(back.max(QRS_BEFORE)).max(window.valid.start);
            start..(CENTRE + on.max(QRS_RESIDUE)).min(window.valid.end.saturating_sub(1)).max(start)
        };
        Member {
            slopes: slopes(&window.trace),
            weight,
            interval: before,
            clear: within(before.saturating_sub(QRS_AFTER), after.saturating_sub(QRS_BEFORE)),
            own: within(
                before.saturating_sub(border(before).min(WINDOW - CENTRE - 1)),
                border(after),
            ),
        }
    };
    indices.zip(windows).zip(weights(windows)).map(member).collect()
}

/// 0 before the sample `first`, and 1 from there on.
#[inline(always)]
fn step_at(first: usize) -> &'static [f32] {
    static STEP: [Trace; 2] = [[0.0; WINDOW], [1.0; WINDOW]];
    &STEP.as_flattened()[WINDOW - first.min(WINDOW)..][..WINDOW]
}

/// The weighted mean of the members' `values` over their `samples`, and the weight at each sample.
#[inline(always)]
fn mean(
    members: &[Member],
    samples: impl Fn(&Member) -> &Range<usize>,
    value: impl Fn(f32) -> f32,
) -> (Trace, Trace) {
    let (mut sums, mut weights) = ([0.0; WINDOW], [0.0; WINDOW]);
    for member in members {
        let Range { start, end } = *samples(member);
        // Two steps make a box, which lets all samples be added at once.
        let (started, ended) = (step_at(start), step_at(end));
        for k in 0..WINDOW {
            let weight = (started[k] - ended[k]) * member.weight;
            sums[k] += weight * value(member.slopes[k]);
            weights[k] += weight;
        }
    }
    (tabulate(|k| sums[k] / (weights[k] + TINY)), weights)
}

vectorised!(
    /// Cancels the beats `indices` of the record's `beats`, whose `windows` these are.
    pub(super) fn cancel(
        beats: &[BeatTime],
        indices: Range<usize>,
        windows: &[Window],
    ) -> Cancelled {
        let mut members = members(beats, indices, windows);
        let weight = members.iter().map(|member| member.weight).sum::<f32>() + TINY;
        let (plain, covered) = mean(&members, |member| &member.clear, |slope| slope);

        let usual = median(&mut Vec::from_iter(members.iter().map(|it| it.interval as f32)));
        let t_end = (T_END * (usual * RATE as f32).sqrt()) as usize;
        let t_end = (CENTRE + t_end.min((usual as usize).saturating_sub(ROOM_FOR_P))).min(WINDOW);
        for member in &mut members {
            let t_wave = plain.get(member.interval..t_end).unwrap_or_default();
            for (slope, t_wave) in member.slopes[..CENTRE - QRS_BEFORE].iter_mut().zip(t_wave) {
                *slope -= t_wave;
            }
        }
        let atrial = mean(&members, |member| &member.own, |slope| slope).0;

        let mut residue =
            vec![0.0; members.iter().skip(1).map(|it| it.interval).sum::<usize>() + WINDOW];
        let mut start = 0;
        for (place, member) in members.iter_mut().enumerate() {
            add_scaled(&mut member.slopes, &atrial, -1.0);
            member.slopes[CENTRE - QRS_BEFORE..CENTRE + QRS_RESIDUE].fill(0.0);
            start += if place == 0 { 0 } else { member.interval };
            let own = &member.slopes[member.own.clone()];
            for (residue, slope) in residue[start + member.own.start..].iter_mut().zip(own) {
                *residue += member.weight * slope;
            }
        }
        let power = mean(&members, |member| &member.own, |slope| slope * slope).0;
        let (coverage, scatter) =
            (tabulate(|k| covered[k] / weight), tabulate(|k| power[k].sqrt()));
        Cancelled { mean: plain, coverage, atrial, scatter, residue, weight }
    }
);
