//! How a beat's QRS complex and P wave compare with those of the beats around it.
//!
//! Two groups of neighbours matter. The normal beats show what this beat would look like if it were
//! normal. Its kin, the beats of its own QRS shape, show by their timing whether that shape is ectopic.

use std::ops::Range;

use super::conduction;
use super::outline::{Outline, Part, correlation, power, ratio, unlikeness, width};
use super::reference::{Normal, Reference};
use super::sighting::{InLead, Sighting};
use crate::dsp::{add_scaled, dot, phase, vectorised};
use crate::window::Neighbourhood;

/// The beats that a beat is compared with. They are enough to hold normal beats in most arrhythmias.
pub(super) const COMPARED: Neighbourhood = Neighbourhood { beats: 16, seconds: 40.0 };
/// Network inputs that each of the two chosen leads gives.
const LEAD_INPUTS: usize = COMPARISONS + conduction::INPUTS;
/// Of those, the ones that this module works out.
const COMPARISONS: usize = 24;
/// Network inputs in all: those of two leads, and four from all leads together.
pub(super) const INPUTS: usize = 2 * LEAD_INPUTS + 4;

/// The shares of the two leads in kinship. The first lead is the steadier.
const KIN_SHARES: [f32; 2] = [0.7, 0.3];
/// A beat of this unlikeness or more is no kin.
const NO_KIN: f32 = 0.2;
/// A twin is kin whose P wave is alike too. Its weight is this times that likeness, less
/// [`TWIN_OFFSET`]: 1 for equal waves, and 0 under a likeness of 0.6.
const TWIN_GAIN: f32 = 2.5;
/// What is taken off a twin's weight.
const TWIN_OFFSET: f32 = 1.5;
/// The record's normal beat counts as this many neighbours, for where none of them is normal.
const REFERENCE_WEIGHT: f32 = 0.5;
/// The spreads leave that weight out, but for a little that keeps their divisor above zero.
const NOT_IN_SPREADS: f32 = 0.47;
/// The least weight or size of anything that is divided by.
const LEAST: f32 = 1e-3;
/// QRS slopes are aligned by moving them up to this many samples (24 ms) either way.
const ALIGN_REACH: usize = 3;
/// The samples of a part that are aligned, which leaves room to move.
const ALIGNED: Range<usize> = 4..28;

// The network learns best from inputs of about ±1. These gains and centres bring them there.

const UNLIKENESS_GAIN: f32 = 6.0;
const DISTANCE_GAIN: f32 = 2.5;
const SCATTER_GAIN: f32 = 4.0;
const WIDTH_RATIO_GAIN: f32 = 3.0;
const SHARPNESS_GAIN: f32 = 2.0;
const SHARPNESS_CENTRE: f32 = 1.0;
const WIDTH_GAIN: f32 = 0.5;
const WIDTH_CENTRE: f32 = 1.5;
const REPOLARISATION_GAIN: f32 = 3.0;
const NOISE_GAIN: f32 = 2.0;
const MOST_COHERENCE: f32 = 1.5;
/// A QRS distance counts as at least this in a ratio, as smaller ones are noise.
const LEAST_DISTANCE: f32 = 0.03;

/// The weight of each other beat as kin, in order.
type Kinship = [f32; 2 * COMPARED.beats];

/// What the neighbours show in one lead.
struct Neighbours {
    /// The mean of the normal beats.
    normal: Outline,
    /// The sum of the atrial stretches of the normal-looking beats that end long intervals.
    late: Part,
    /// The normal beats' mean QRS distance from the record's normal beat.
    scatter: f32,
    /// The mean distance of their atrial stretches from that beat's.
    atrial_scatter: f32,
    /// The mean size of their atrial stretches.
    atrial_size: f32,
    /// Their mean roughness, as a size.
    roughness: f32,
    /// How far the kin's atrial stretches agree: 1 if they are the same, 0 if they cancel.
    kin_coherence: f32,
    /// The mean earliness of the beat and its twins.
    twins_earliness: f32,
}

/// The best correlation of `a` with `b` moved by a few samples.
#[inline(always)]
fn aligned(a: &Part, b: &Part) -> f32 {
    let starts = ALIGNED.start - ALIGN_REACH..ALIGNED.start + ALIGN_REACH + 1;
    let product = |start: usize| dot(&a[ALIGNED], &b[start..start + ALIGNED.len()]);
    let best = starts.fold(f32::MIN, |best, start| best.max(product(start)));
    best / (power(a).sqrt() * power(b).sqrt())
}

/// The size of a QRS complex's slopes over its own size. A wide complex is less sharp.
#[inline(always)]
fn sharpness(outline: &Outline) -> f32 {
    (power(&outline.slopes) / power(&outline.qrs)).sqrt()
}

#[inline(always)]
fn others(beats: &[Sighting], own: usize) -> impl Iterator<Item = &Sighting> {
    beats[..own].iter().chain(&beats[own + 1..])
}

vectorised!(
    /// The network inputs that compare `beats[own]` with the other `beats`.
    pub(super) fn compare(beats: &[Sighting], own: usize, reference: &Reference) -> [f32; INPUTS] {
        let beat = &beats[own];
        let mut kinship = Kinship::default();
        let (mut kin, mut earliness, mut ectopic) = (0.0, beat.earliness, beat.ectopic);
        for (weight, other) in kinship.iter_mut().zip(others(beats, own)) {
            let [first, second] = [0, 1].map(|slot| {
                let (ours, theirs) = (&beat.leads[slot], &other.leads[slot]);
                let product = dot(&ours.outline.qrs, &theirs.outline.qrs);
                1.0 - 2.0 * product / (ours.qrs_power + theirs.qrs_power)
            });
            *weight = (1.0 - (KIN_SHARES[0] * first + KIN_SHARES[1] * second) / NO_KIN).max(0.0);
            kin += *weight;
            earliness += *weight * other.earliness;
            ectopic += *weight * other.ectopic;
        }

        let mut inputs = [0.0; INPUTS];
        let (by_lead, pooled) = inputs.as_chunks_mut::<LEAD_INPUTS>();
        pooled.copy_from_slice(&[
            phase(UNLIKENESS_GAIN * beat.unlikeness),
            (kin / COMPARED.beats as f32).sqrt(),
            earliness / (1.0 + kin),
            ectopic / (1.0 + kin),
        ]);
        for (slot, inputs) in by_lead.iter_mut().enumerate() {
            let normal = &reference.leads[reference.chosen[slot]];
            let neighbours = neighbours(beats, own, slot, &kinship, normal);
            let beside = |index: usize| &beats.get(index).unwrap_or(beat).leads[slot].outline;
            let (before, after) = (beside(own.wrapping_sub(1)), beside(own + 1));
            let (compared, conducted) = inputs.split_at_mut(COMPARISONS);
            compared.copy_from_slice(&lead_inputs(&beat.leads[slot], &neighbours, before, after));
            conducted.copy_from_slice(&conduction::inputs(
                &beat.leads[slot].outline,
                &neighbours.normal,
                neighbours.atrial_scatter,
            ));
        }
        inputs
    }
);

/// Sums up the neighbours of `beats[own]` in the chosen lead `slot`, whose normal beat is `normal`.
#[inline(always)]
fn neighbours(
    beats: &[Sighting],
    own: usize,
    slot: usize,
    kinship: &Kinship,
    normal: &Normal,
) -> Neighbours {
    let seen = &beats[own].leads[slot];
    let total = REFERENCE_WEIGHT + others(beats, own).map(|other| other.normal).sum::<f32>();
    let (mut mean, mut late, mut kindred) = (Outline::default(), Part::default(), Part::default());
    mean.add(&normal.outline, REFERENCE_WEIGHT / total);
    let (mut spreads, mut kin_size) = ([0.0f32; 4], LEAST);
    let (mut twins, mut twins_earliness) = (1.0, beats[own].earliness);
    for (other, &kin) in others(beats, own).zip(kinship) {
        let theirs = &other.leads[slot];
        mean.add(&theirs.outline, other.normal / total);
        add_scaled(&mut late, &theirs.outline.atrial, other.late);
        add_scaled(&mut kindred, &theirs.outline.atrial, kin);
        kin_size += kin * theirs.atrial_power.sqrt();
        let powers =
            [theirs.qrs_unlikeness, theirs.atrial_distance, theirs.atrial_power, theirs.roughness];
        let share = (other.normal + LEAST) / (total - NOT_IN_SPREADS);
        add_scaled(&mut spreads, &powers.map(f32::sqrt), share);
        let product = dot(&seen.outline.atrial, &theirs.outline.atrial);
        let p_likeness = 2.0 * product / (seen.atrial_power + theirs.atrial_power);
        let twin = kin * (TWIN_GAIN * p_likeness - TWIN_OFFSET).max(0.0);
        (twins, twins_earliness) = (twins + twin, twins_earliness + twin * other.earliness);
    }
    let [scatter, atrial_scatter, atrial_size, roughness] = spreads.map(|spread| spread + LEAST);
    Neighbours {
        normal: mean,
        late,
        scatter,
        atrial_scatter,
        atrial_size,
        roughness,
        kin_coherence: (power(&kindred).sqrt() / kin_size).min(1.0),
        twins_earliness: twins_earliness / twins,
    }
}

/// The inputs from one lead, for the beat `seen`, which stands between `before` and `after`.
#[inline(always)]
fn lead_inputs(
    seen: &InLead,
    neighbours: &Neighbours,
    before: &Outline,
    after: &Outline,
) -> [f32; COMPARISONS] {
    let (own, normal) = (&seen.outline, &neighbours.normal);
    let (qrs_power, atrial_power) = (power(&normal.qrs), power(&normal.atrial));
    let distance = |other: &Outline| unlikeness(&own.qrs, &other.qrs).sqrt();
    let mut repolarisation = own.repolarisation;
    add_scaled(&mut repolarisation, &normal.repolarisation, -1.0);
    [
        // The QRS complex against the normal one.
        phase(DISTANCE_GAIN * distance(normal)),
        ratio(distance(normal) + LEAST_DISTANCE, neighbours.scatter + LEAST_DISTANCE),
        phase(SCATTER_GAIN * neighbours.scatter),
        correlation(&own.qrs, &normal.qrs),
        aligned(&own.slopes, &normal.slopes),
        ratio(seen.qrs_power, qrs_power),
        // Its width.
        WIDTH_RATIO_GAIN * ratio(sharpness(own), sharpness(normal)),
        SHARPNESS_GAIN * sharpness(own) - SHARPNESS_CENTRE,
        WIDTH_RATIO_GAIN * ratio(width(&own.slopes), width(&normal.slopes)),
        WIDTH_GAIN * width(&normal.slopes) - WIDTH_CENTRE,
        // The ST segment and T wave against the normal ones.
        phase(REPOLARISATION_GAIN * (power(&repolarisation) / qrs_power).sqrt()),
        correlation(&own.repolarisation, &normal.repolarisation),
        // The QRS complex against those just before and after it.
        phase(DISTANCE_GAIN * distance(before)),
        phase(DISTANCE_GAIN * distance(after)),
        // The noise on this beat, and on the normal ones.
        ratio(seen.roughness.sqrt(), neighbours.roughness),
        phase(NOISE_GAIN * neighbours.roughness / qrs_power.sqrt()),
        // The P wave.
        correlation(&own.atrial, &normal.atrial),
        phase(dot(&own.atrial, &normal.atrial) / atrial_power),
        ratio(seen.atrial_distance.sqrt(), neighbours.atrial_scatter),
        (atrial_power.sqrt() / neighbours.atrial_size).min(MOST_COHERENCE),
        correlation(&own.atrial, &neighbours.late),
        correlation(&own.atrial, &before.atrial),
        neighbours.kin_coherence,
        neighbours.twins_earliness,
    ]
}
