//! How each beat's QRS complex and P wave compare with the normal beats around it, and with the
//! beats of its own kind.

use std::ops::Range;

use super::outline::{Outline, Part, correlation, power, unlikeness, width};
use super::reference::Reference;
use super::timing::{Intervals, TIMING_INPUTS, probabilities};
use crate::dsp::{add_scaled, dot, logistic, phase, vectorised};
use crate::net::Verdict;
use crate::wave::window::{Window, cut_all};
use crate::{Beat, Conditioned, ReadError};

/// Inputs that each of the two chosen leads gives.
const LEAD_INPUTS: usize = 24;
/// Inputs of the labelling network: timing, the timing network's verdict, two leads, and all leads.
pub(super) const INPUTS: usize = TIMING_INPUTS + 4 + 2 * LEAD_INPUTS + 4;
/// A beat is compared with this many on either side, if they lie within this many seconds.
const REACH: (usize, f64) = (16, 40.0);

/// One beat in one lead.
struct Seen {
    outline: Outline,
    /// The powers of its QRS complex and its atrial stretch.
    powers: [f32; 2],
    /// How far those two lie from the reference's: the unlikeness, and the squared distance.
    strays: [f32; 2],
    roughness: f32,
}

/// One beat in the two chosen leads.
struct Sighting {
    leads: [Seen; 2],
    /// The unlikeness of its QRS complex to the reference in all leads, the steady ones counting most.
    stray: f32,
    /// The weights with which it counts as a normal beat, and as one that ends a long interval.
    normal: f32,
    late: f32,
    /// How early it comes, and the probability from its timing that it is ectopic.
    earliness: f32,
    ectopic: f32,
}

fn near(beats: &[Beat], index: usize) -> Range<usize> {
    let close = |other: &usize| (beats[*other].time - beats[index].time).abs() <= REACH.1;
    let start = (index.saturating_sub(REACH.0)..index).find(close).unwrap_or(index);
    start..(index..beats.len().min(index + REACH.0 + 1)).rfind(close).unwrap_or(index) + 1
}

/// The labelling network's inputs for the beats `indices`, which are not empty.
pub(super) fn rows(
    ecg: &Conditioned,
    beats: &[Beat],
    indices: Range<usize>,
    (intervals, timing): (&Intervals, &[Verdict]),
    reference: &Reference,
) -> Result<Vec<[f32; INPUTS]>, ReadError> {
    let wide = near(beats, indices.start).start..near(beats, indices.end - 1).end;
    let windows = cut_all(ecg, &beats[wide.clone()])?;
    let timing_rows = intervals.rows(wide.clone());
    let sightings: Vec<Sighting> = (wide.clone().zip(&timing_rows))
        .map(|(index, row)| {
            let interval = intervals.logarithm(index).map_or(2.0, f32::exp);
            sight(&windows, index - wide.start, interval, (row, &timing[index]), reference)
        })
        .collect();
    let row = |index: usize| {
        let mut row = [0.0; INPUTS];
        let (timed, rest) = row.split_at_mut(TIMING_INPUTS);
        timed.copy_from_slice(&timing_rows[index - wide.start]);
        let [normal, atrial, ventricular, _, fibrillation] = timing[index];
        let odds =
            [atrial - normal, ventricular - normal, fibrillation].map(|odds| phase(odds / 4.0));
        rest[..4].copy_from_slice(&[odds[0], odds[1], odds[2], logistic(fibrillation)]);
        let near = near(beats, index);
        let others = &sightings[near.start - wide.start..near.end - wide.start];
        compare(others, index - near.start, reference, &mut rest[4..]);
        row.map(|value| if value.is_finite() { value } else { 0.0 })
    };
    Ok(indices.map(row).collect())
}

vectorised! {
    fn sight(
        windows: &[Vec<Window>],
        place: usize,
        interval: f32,
        (row, verdict): (&[f32; TIMING_INPUTS], &Verdict),
        reference: &Reference,
    ) -> Sighting {
        let see = |lead: usize| {
            let (window, normal) = (&windows[lead][place], &reference.leads[lead]);
            let outline = Outline::new(window, interval, Some(&normal.wake));
            let mut atrial = outline.atrial;
            add_scaled(&mut atrial, &normal.outline.atrial, -1.0);
            Seen {
                powers: [power(&outline.qrs), power(&outline.atrial)],
                strays: [unlikeness(&outline.qrs, &normal.outline.qrs), power(&atrial)],
                roughness: window.roughness + 1e-3,
                outline,
            }
        };
        let leads = [see(reference.chosen[0]), see(reference.chosen[1])];
        let (mut stray, mut total) = (0.0, 0.0);
        for (lead, normal) in reference.leads.iter().enumerate() {
            let own = match reference.chosen.iter().position(|&chosen| chosen == lead) {
                Some(slot) => leads[slot].strays[0],
                None => see(lead).strays[0],
            };
            let weight = 1.0 / (normal.scatter + 0.02);
            (stray, total) = (stray + weight * own, total + weight);
        }
        let stray = stray / total;
        // One lead that matches is enough, so that noise in the other does not empty the template.
        let nearest = stray.min(0.1 + leads[0].strays[0].min(leads[1].strays[0]));
        let alike = 1.0 / (1.0 + (nearest / 0.15).powi(4));
        let on_time = probabilities(verdict)[0];
        let late = alike * logistic(12.0 * row[10] + 1.0);
        Sighting { leads, stray, normal: alike * on_time, late, earliness: row[7], ectopic: 1.0 - on_time }
    }
}

/// A ratio as a number from −1.5 to 1.5 that is 0 for equal values.
#[inline(always)]
fn ratio(a: f32, b: f32) -> f32 {
    phase(0.25 * (a / b - b / a))
}

/// The best correlation of `a` with `b` moved by up to three samples.
#[inline(always)]
fn aligned(a: &Part, b: &Part) -> f32 {
    let best = (1..8).fold(f32::MIN, |best, shift| best.max(dot(&a[4..28], &b[shift..shift + 24])));
    best / (power(a).sqrt() * power(b).sqrt())
}

vectorised! {
    /// Writes the inputs that compare `beats[own]` with the others.
    fn compare(beats: &[Sighting], own: usize, reference: &Reference, out: &mut [f32]) {
        let beat = &beats[own];
        let others = || beats.iter().enumerate().filter(|(index, _)| *index != own).map(|(_, other)| other);

        // Beats of its own kind: if they all come early, so does a kind that is ectopic.
        let mut kinship = [0.0; 2 * REACH.0];
        let (mut kin, mut earliness, mut ectopic) = (0.0, beat.earliness, beat.ectopic);
        for (weight, other) in kinship.iter_mut().zip(others()) {
            let [a, b] = [0, 1].map(|slot| {
                let (ours, theirs) = (&beat.leads[slot], &other.leads[slot]);
                1.0 - 2.0 * dot(&ours.outline.qrs, &theirs.outline.qrs) / (ours.powers[0] + theirs.powers[0])
            });
            *weight = (1.0 - (0.7 * a + 0.3 * b) / 0.2).max(0.0);
            kin += *weight;
            earliness += *weight * other.earliness;
            ectopic += *weight * other.ectopic;
        }
        let pooled = [phase(6.0 * beat.stray), (kin / 16.0).sqrt(), earliness / (1.0 + kin), ectopic / (1.0 + kin)];
        out[2 * LEAD_INPUTS..].copy_from_slice(&pooled);

        let total = 0.5 + others().map(|other| other.normal).sum::<f32>();
        for (slot, out) in out.as_chunks_mut::<LEAD_INPUTS>().0.iter_mut().take(2).enumerate() {
            let (seen, global) = (&beat.leads[slot], &reference.leads[reference.chosen[slot]]);
            let own_outline = &seen.outline;
            let (mut normal, mut late, mut kindred) = (Outline::default(), [0.0; 32], [0.0; 32]);
            normal.add(&global.outline, 0.5 / total);
            let (mut roots, mut kin_power) = ([0.0f32; 4], 1e-3);
            let (mut twins, mut twins_earliness) = (1.0, beat.earliness);
            for (other, weight) in others().zip(kinship) {
                let theirs = &other.leads[slot];
                normal.add(&theirs.outline, other.normal / total);
                add_scaled(&mut late, &theirs.outline.atrial, other.late);
                add_scaled(&mut kindred, &theirs.outline.atrial, weight);
                kin_power += weight * theirs.powers[1].sqrt();
                let values = [theirs.strays[0], theirs.strays[1], theirs.powers[1], theirs.roughness];
                add_scaled(&mut roots, &values.map(f32::sqrt), (other.normal + 1e-3) / (total - 0.47));
                let alike = 2.0 * dot(&own_outline.atrial, &theirs.outline.atrial) / (seen.powers[1] + theirs.powers[1]);
                let twin = weight * (2.5 * alike - 1.5).max(0.0);
                (twins, twins_earliness) = (twins + twin, twins_earliness + twin * other.earliness);
            }
            let [scatter, atrial_scatter, atrial_size, roughness] = roots.map(|root| root + 1e-3);
            let beside = |index: usize| &beats.get(index).unwrap_or(beat).leads[slot].outline;
            let (before, after) = (beside(own.wrapping_sub(1)), beside(own + 1));
            let (qrs_power, atrial_power) = (power(&normal.qrs), power(&normal.atrial));
            let unlike = unlikeness(&own_outline.qrs, &normal.qrs);
            let mut repolarisation = own_outline.repolarisation;
            add_scaled(&mut repolarisation, &normal.repolarisation, -1.0);
            let sharpness = |outline: &Outline| (power(&outline.slopes) / power(&outline.qrs)).sqrt();
            *out = [
                phase(2.5 * unlike.sqrt()),
                ratio(unlike.sqrt() + 0.03, scatter + 0.03),
                phase(4.0 * scatter),
                correlation(&own_outline.qrs, &normal.qrs),
                aligned(&own_outline.slopes, &normal.slopes),
                ratio(seen.powers[0], qrs_power),
                3.0 * ratio(sharpness(own_outline), sharpness(&normal)),
                2.0 * sharpness(own_outline) - 1.0,
                3.0 * ratio(width(&own_outline.slopes), width(&normal.slopes)),
                0.5 * width(&normal.slopes) - 1.5,
                phase(3.0 * (power(&repolarisation) / qrs_power).sqrt()),
                correlation(&own_outline.repolarisation, &normal.repolarisation),
                phase(2.5 * unlikeness(&own_outline.qrs, &before.qrs).sqrt()),
                phase(2.5 * unlikeness(&own_outline.qrs, &after.qrs).sqrt()),
                ratio(seen.roughness.sqrt(), roughness),
                phase(2.0 * roughness / qrs_power.sqrt()),
                correlation(&own_outline.atrial, &normal.atrial),
                phase(dot(&own_outline.atrial, &normal.atrial) / atrial_power),
                ratio(seen.strays[1].sqrt(), atrial_scatter),
                (atrial_power.sqrt() / atrial_size).min(1.5),
                correlation(&own_outline.atrial, &late),
                correlation(&own_outline.atrial, &before.atrial),
                (power(&kindred).sqrt() / kin_power).min(1.0),
                twins_earliness / twins,
            ];
        }
    }
}
