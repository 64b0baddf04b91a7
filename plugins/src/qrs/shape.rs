//! Judges by its shape whether each candidate is a QRS complex, and which leads to believe.

use super::candidates::{Candidate, VIEWS};
use super::lead::{CELL, Lead, STEP};
use crate::dsp::{dot, exp, sum, tabulate, to_phase, vectorised};
use crate::net::{QRS_SHAPE_INPUTS, Stack};

/// The network sees this many samples to either side (256 ms).
const WINDOW_REACH: usize = 32;
/// It also sees the envelope of this many cells to either side (1.5 s).
const CELL_REACH: usize = 12;
/// The window is turned upright by the QRS band within this many samples (64 ms).
const SIGN_REACH: usize = 8;
/// The phasor's real part for the window, in envelopes of a typical beat plus the candidate's own.
const WINDOW_REAL: f32 = 1.5;
/// The candidate's envelope is shown a second time at this gain, which spreads out very tall ones.
const TALL_GAIN: f32 = 0.3;
/// The noise is shown a second time at this gain, which spreads out faint noise.
const FAINT_GAIN: f32 = 4.0;
/// The envelope is shown this many samples (96 ms) away, and twice as far, which tells the width.
const FLANK: usize = 12;
/// The logarithm of a lead's trust is held within this, so that the trusts can be added.
const MOST_LOG_TRUST: f32 = 20.0;

/// A candidate with these log odds or more is a sure beat.
const SURE: f32 = 2.0;
/// Leads are compared by their sure beats within this many samples (3 s).
pub(super) const TRUST_REACH: usize = 3 * STEP;
/// They are compared only where the best has this many.
const ENOUGH_SURE: i32 = 4;
/// A lead shows too few if the best has this many times more.
const FAR_MORE: i32 = 3;
/// What is left of the trust in a lead that shows too few.
const DISTRUST: f32 = 0.02;

/// Gives each candidate the odds that the leads which it trusts give it.
pub(super) fn judge(network: &Stack, leads: &[Lead], candidates: &mut [Candidate]) {
    let outputs = network.run(&rows(leads, candidates));
    let views = candidates.iter_mut().flat_map(|it| &mut it.views).filter(|view| view.trust > 0.0);
    for (view, [odds, log_trust, ..]) in views.zip(outputs) {
        (view.odds, view.trust) = (odds, exp(log_trust.clamp(-MOST_LOG_TRUST, MOST_LOG_TRUST)));
    }
    if leads.len() > 1 {
        distrust_leads_without_beats(candidates, leads.len());
    }
    for Candidate { odds, views, .. } in candidates {
        let total: f32 = views.iter().map(|view| view.trust).sum();
        views.iter_mut().for_each(|view| view.trust /= total);
        views.sort_by(|a, b| b.trust.total_cmp(&a.trust));
        *odds = views.iter().map(|view| view.trust * view.odds).sum();
    }
}

/// A row of the network's inputs for each view of each candidate.
pub(super) fn rows(leads: &[Lead], candidates: &[Candidate]) -> Vec<f32> {
    let mut rows = Vec::with_capacity(candidates.len() * leads.len().min(VIEWS) * QRS_SHAPE_INPUTS);
    for candidate in candidates {
        for view in candidate.views.iter().filter(|view| view.trust > 0.0) {
            rows.extend_from_slice(&describe(&leads[view.lead], candidate.at));
        }
    }
    rows
}

vectorised!(
    /// What the network sees of sample `at`. Neither the lead's scale nor its sign shows in it.
    fn describe(lead: &Lead, at: usize) -> [f32; QRS_SHAPE_INPUTS] {
        let mut row = [0.0; QRS_SHAPE_INPUTS];
        let level = lead.levels[at / STEP];
        let (window, rest) = row.split_at_mut(2 * WINDOW_REACH);
        let (cells, levels) = rest.split_at_mut(2 * CELL_REACH + 1);

        let band: [f32; 2 * SIGN_REACH] = tabulate(|k| lead.band[at - SIGN_REACH + k]);
        let sign = dot(&band, &tabulate::<{ 2 * SIGN_REACH }>(|k| band[k].abs())).signum();
        let signal = &lead.signal[at - WINDOW_REACH..][..2 * WINDOW_REACH];
        let centre = lead.signal[at];
        for (out, value) in window.iter_mut().zip(signal) {
            *out = if value.is_nan() { 0.0 } else { value - centre };
        }
        let mean = sum(window) / window.len() as f32;
        for (out, value) in window.iter_mut().zip(signal) {
            *out = sign * (value - centre - mean);
        }
        let own = lead.envelope[at];
        to_phase(window, WINDOW_REAL * (level.beat + own));

        cells.copy_from_slice(&lead.cells[at / CELL - CELL_REACH..][..2 * CELL_REACH + 1]);
        let envelope = &lead.envelope;
        levels.copy_from_slice(&[
            own,
            TALL_GAIN * own,
            FAINT_GAIN * level.noise,
            level.noise,
            level.beat * envelope[at - 2 * FLANK] / own,
            level.beat * envelope[at - FLANK].max(envelope[at + FLANK]) / own,
            level.beat * envelope[at + 2 * FLANK] / own,
        ]);
        to_phase(rest, level.beat);
        row
    }
);

/// A loose electrode gives steps with level signal between them, which looks like a clean lead with
/// no beat in it. So a lead has next to no say while it shows far fewer sure beats than another.
fn distrust_leads_without_beats(candidates: &mut [Candidate], leads: usize) {
    let count = |sure: &mut [i32], candidate: &Candidate, step: i32| {
        for view in candidate.views.iter().filter(|view| view.odds > SURE) {
            sure[view.lead] += step;
        }
    };
    // `sure` counts each lead's sure beats among the candidates from `first` to before `next`.
    let (mut sure, mut first, mut next) = (vec![0; leads], 0, 0);
    for index in 0..candidates.len() {
        let at = candidates[index].at;
        while let Some(coming) = candidates.get(next).filter(|it| it.at <= at + TRUST_REACH) {
            count(&mut sure, coming, 1);
            next += 1;
        }
        while candidates[first].at + TRUST_REACH < at {
            count(&mut sure, &candidates[first], -1);
            first += 1;
        }
        let views = &mut candidates[index].views;
        let seen = views.iter().filter(|view| view.trust > 0.0);
        let most = seen.map(|view| sure[view.lead]).max().unwrap_or(0);
        for view in views {
            if most >= ENOUGH_SURE && FAR_MORE * sure[view.lead] <= most {
                view.trust *= DISTRUST;
            }
        }
    }
}
