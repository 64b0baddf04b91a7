//! How a beat's QRS complex and P wave compare with those of the beats around it.
//!
//! Two groups of neighbours matter. The normal beats show what this beat would look like if it were
//! normal. Its kin, the beats of its own QRS shape, show by their timing whether that shape is ectopic.

use std::ops::Range;

use super::conduction;
use super::others::{COMPARED, Others, Weights};
use super::outline::{Outline, Part, correlation, power, ratio, unlikeness, width};
use super::reference::{Normal, Reference};
use super::sighting::{ATRIAL_DISTANCE, ATRIAL_SIZE, InLead, ROUGHNESS, Sighting};
use crate::dsp::{add_scaled, dot, phase, sum, tabulate, vectorised};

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

/// The weight of each of the `others` as kin of `beat`.
#[inline(always)]
fn kinship(beat: &Sighting, others: &Others) -> Weights {
    let mut unlikeness = Weights::default();
    for (slot, (ours, share)) in beat.leads.iter().zip(KIN_SHARES).enumerate() {
        let products = others.dots(&ours.outline.qrs, |other| &other.leads[slot].outline.qrs);
        let powers = others.each(|other| other.leads[slot].qrs_power);
        let in_lead: Weights = tabulate(|k| 1.0 - 2.0 * products[k] / (ours.qrs_power + powers[k]));
        add_scaled(&mut unlikeness, &in_lead, share);
    }
    let present = others.each(|_| 1.0);
    tabulate(|k| present[k] * (1.0 - unlikeness[k] / NO_KIN).max(0.0))
}

vectorised!(
    /// The network inputs that compare `beats[own]` with the other `beats`.
    pub(super) fn compare(beats: &[Sighting], own: usize, reference: &Reference) -> [f32; INPUTS] {
        let beat = &beats[own];
        let others = Others::of(beats, own);
        let kinship = kinship(beat, &others);
        let kin = sum(&kinship);
        let earliness = beat.earliness + dot(&kinship, &others.each(|other| other.earliness));
        let ectopic = beat.ectopic + dot(&kinship, &others.each(|other| other.ectopic));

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
            let neighbours = neighbours(beat, &others, slot, &kinship, normal);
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

/// Sums up the neighbours of `beat` in the chosen lead `slot`, whose normal beat is `normal`.
#[inline(always)]
fn neighbours<'a>(
    beat: &Sighting,
    others: &Others<'a>,
    slot: usize,
    kinship: &Weights,
    normal: &Normal,
) -> Neighbours {
    let seen = &beat.leads[slot];
    let total = REFERENCE_WEIGHT + sum(&others.each(|other| other.normal));
    let (shares, reference_share) =
        (others.each(|other| other.normal / total), REFERENCE_WEIGHT / total);
    let mean = |part: fn(&Outline) -> &Part| {
        let start = tabulate(|k| reference_share * part(&normal.outline)[k]);
        others.weighted_sum(start, &shares, |other| part(&other.leads[slot].outline))
    };
    let mean = Outline {
        atrial: mean(|outline| &outline.atrial),
        qrs: mean(|outline| &outline.qrs),
        slopes: mean(|outline| &outline.slopes),
        repolarisation: mean(|outline| &outline.repolarisation),
    };
    let atrial = |other: &'a Sighting| &other.leads[slot].outline.atrial;
    let late = others.weighted_sum(Part::default(), &others.each(|other| other.late), atrial);
    let kindred = others.weighted_sum(Part::default(), kinship, atrial);
    let kin_size = LEAST + dot(kinship, &others.each(|other| other.leads[slot].sizes[ATRIAL_SIZE]));

    let shares = others.each(|other| (other.normal + LEAST) / (total - NOT_IN_SPREADS));
    let spreads = others.weighted_sum([0.0; 4], &shares, |other| &other.leads[slot].sizes);

    let products = others.dots(&seen.outline.atrial, atrial);
    let powers = others.each(|other| other.leads[slot].atrial_power);
    let twinship: Weights = tabulate(|k| {
        let p_likeness = 2.0 * products[k] / (seen.atrial_power + powers[k]);
        kinship[k] * (TWIN_GAIN * p_likeness - TWIN_OFFSET).max(0.0)
    });
    let twins = 1.0 + sum(&twinship);
    let twins_earliness = beat.earliness + dot(&twinship, &others.each(|other| other.earliness));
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
        ratio(seen.sizes[ROUGHNESS], neighbours.roughness),
        phase(NOISE_GAIN * neighbours.roughness / qrs_power.sqrt()),
        // The P wave.
        correlation(&own.atrial, &normal.atrial),
        phase(dot(&own.atrial, &normal.atrial) / atrial_power),
        ratio(seen.sizes[ATRIAL_DISTANCE], neighbours.atrial_scatter),
        (atrial_power.sqrt() / neighbours.atrial_size).min(MOST_COHERENCE),
        correlation(&own.atrial, &neighbours.late),
        correlation(&own.atrial, &before.atrial),
        neighbours.kin_coherence,
        neighbours.twins_earliness,
    ]
}
