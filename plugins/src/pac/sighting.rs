//! Each beat by itself, set against the record's normal beat.

use super::outline::{Outline, power, unlikeness};
use super::reference::Reference;
use crate::dsp::{add_scaled, logistic, vectorised};
use crate::quality::Quality;
use crate::timing::{Inputs, Verdict};
use crate::window::Run;

/// Roughness counts as at least this many µV², so that ratios of it are finite.
const LEAST_ROUGHNESS: f32 = 1e-3;
/// A lead's scatter counts as at least this, so that one very steady lead does not drown the rest.
const LEAST_SCATTER: f32 = 0.02;
/// A lead that is surely noisy counts this much, against a clean one.
const NOISY_LEAD: f32 = 0.05;
/// One lead that matches the normal beat counts as this much less alike than all leads matching.
/// It is enough, so that noise in the other lead does not leave the template without beats.
const ONE_LEAD_PENALTY: f32 = 0.1;
/// A beat of this unlikeness counts half as a normal beat.
const HALF_NORMAL: f32 = 0.15;
/// How sharply a beat stops counting as late once its interval is under the longest ones.
const LATE_SHARPNESS: f32 = 12.0;
/// The log odds of counting as late for a beat whose interval equals the longest ones.
const LATE_ODDS: f32 = 1.0;

/// One beat in one lead.
pub(super) struct InLead {
    pub outline: Outline,
    pub qrs_power: f32,
    pub atrial_power: f32,
    /// The unlikeness of its QRS complex to the normal beat's: 0 if equal, 1 if unrelated.
    pub qrs_unlikeness: f32,
    /// The root of that unlikeness, and then the three sizes that the constants below name. They
    /// stand together so that one vector sums them over a beat's neighbours.
    pub sizes: [f32; 4],
}

/// The place in `sizes` of the distance of the atrial stretch from the normal beat's.
pub(super) const ATRIAL_DISTANCE: usize = 1;
/// The place of the root of the atrial stretch's power.
pub(super) const ATRIAL_SIZE: usize = 2;
/// The place of the root sum of squared slopes outside the QRS complex, which noise raises.
pub(super) const ROUGHNESS: usize = 3;

/// One beat in the reference's two chosen leads.
pub(super) struct Sighting {
    pub leads: [InLead; 2],
    /// The unlikeness of its QRS complex to the normal one in all leads, clean and steady ones counting most.
    pub unlikeness: f32,
    /// The weight with which it counts as a normal beat.
    pub normal: f32,
    /// The weight with which it counts as a normal-looking beat that ends a long interval.
    pub late: f32,
    /// Its interval against the usual one: negative if it is early.
    pub earliness: f32,
    /// The probability, from its timing, that it is not a normal beat.
    pub ectopic: f32,
}

/// What the timing stage knows of one beat.
pub(super) struct Timed<'a> {
    /// Its time, in s.
    pub time: f64,
    /// The RR interval that ends at it, in s.
    pub interval: f32,
    pub inputs: &'a Inputs,
    pub verdict: &'a Verdict,
}

vectorised!(
    /// Looks at the record's beat `index`, which is one of `run`.
    pub(super) fn sight(
        run: &Run,
        index: usize,
        timed: Timed,
        reference: &Reference,
        quality: &Quality,
    ) -> Sighting {
        let see = |lead: usize| {
            let (window, normal) = (run.get(lead, index), &reference.leads[lead]);
            let outline = Outline::new(window, timed.interval, Some(&normal.wake));
            let mut atrial = outline.atrial;
            add_scaled(&mut atrial, &normal.outline.atrial, -1.0);
            let (qrs_power, atrial_power) = (power(&outline.qrs), power(&outline.atrial));
            let qrs_unlikeness = unlikeness(&outline.qrs, &normal.outline.qrs);
            let roughness = window.roughness + LEAST_ROUGHNESS;
            let sizes = [qrs_unlikeness, power(&atrial), atrial_power, roughness].map(f32::sqrt);
            InLead { outline, qrs_power, atrial_power, qrs_unlikeness, sizes }
        };
        let leads = [see(reference.chosen[0]), see(reference.chosen[1])];
        let (mut sum, mut total) = (0.0, 0.0);
        for (lead, normal) in reference.leads.iter().enumerate() {
            let own = match reference.chosen.iter().position(|&chosen| chosen == lead) {
                Some(slot) => leads[slot].qrs_unlikeness,
                None => see(lead).qrs_unlikeness,
            };
            let clean = logistic(-quality.noise_at_beat(lead, timed.time)) + NOISY_LEAD;
            let weight = clean / (normal.scatter + LEAST_SCATTER);
            (sum, total) = (sum + weight * own, total + weight);
        }
        let unlikeness = sum / total;
        let best_lead = leads[0].qrs_unlikeness.min(leads[1].qrs_unlikeness);
        let nearest = unlikeness.min(ONE_LEAD_PENALTY + best_lead);
        let alike = 1.0 / (1.0 + (nearest / HALF_NORMAL).powi(4));
        let on_time = timed.verdict.probability(timed.verdict.normal);
        Sighting {
            leads,
            unlikeness,
            normal: alike * on_time,
            late: alike * logistic(LATE_SHARPNESS * timed.inputs.against_longest + LATE_ODDS),
            earliness: timed.inputs.against_usual,
            ectopic: 1.0 - on_time,
        }
    }
);
