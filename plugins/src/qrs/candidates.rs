//! Peaks of the fused phase, and how much each looks like a QRS complex.

use std::ops::Range;

use super::lead::{CELL, Lead, STEP};
use crate::dsp::{dot, exp, phase, to_phase, vectorised};
use crate::net::QRS_SHAPE;

/// A candidate is judged in this many leads, the clearest at that moment.
pub(super) const VIEWS: usize = 3;
/// Inputs of the shape network.
pub(crate) const SHAPE_INPUTS: usize = 96;
/// The least fused phase of a candidate, in rad. A typical beat has 1.1.
const LEAST_PHASE: f32 = 0.17;
/// A candidate is the highest point within this many samples (48 ms).
const SUMMIT_REACH: usize = 6;
/// The network sees this many samples to either side (256 ms).
const WINDOW_REACH: usize = 32;
/// It also sees the envelope of this many cells to either side (1.5 s).
const CELL_REACH: usize = 12;

/// Leads are compared by their beats of these log odds or more, within this many samples (3 s).
const SURE: f32 = 2.0;
pub(super) const TRUST_REACH: usize = 3 * STEP;
/// What is left of the trust in a lead that shows too few of them.
const DISTRUST: f32 = 0.02;

/// A candidate as one lead shows it.
#[derive(Clone, Copy, Default)]
pub(super) struct View {
    pub lead: usize,
    /// The log odds that it is a beat.
    pub odds: f32,
    /// The lead's share in the verdict; 0 for a view that does not exist.
    pub trust: f32,
}

/// A peak that may be a beat.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// Its sample in the block.
    pub at: usize,
    /// The log odds that it is a beat.
    pub odds: f32,
    /// Most trusted first, once judged.
    pub views: [View; VIEWS],
}

vectorised! {
    /// The mean of the leads' phases, each weighted by its clarity at that moment. The phasor's
    /// real part is half a typical beat, so that a low beat stands out nearly like a tall one.
    fn fuse(leads: &[Lead], length: usize) -> Vec<f32> {
        let mut fused = vec![0.0; length];
        for (step, fused) in fused.as_chunks_mut::<STEP>().0.iter_mut().enumerate() {
            let total: f32 = leads.iter().map(|lead| lead.levels[step].weight()).sum();
            for lead in leads.iter().filter(|lead| lead.levels[step].weight() > 0.0) {
                let level = lead.levels[step];
                let (share, gain) = (level.weight() / total, 2.0 / level.beat);
                for (sum, value) in fused.iter_mut().zip(&lead.envelope[step * STEP..]) {
                    *sum += share * phase(value * gain);
                }
            }
        }
        fused
    }
}

vectorised! {
    fn summits(fused: &[f32], range: Range<usize>) -> Vec<usize> {
        let mut found = Vec::new();
        for first in range.step_by(64) {
            let near = &fused[first - 1..first + 65];
            let mut tops = (0..64).fold(0u64, |tops, k| {
                let value = near[k + 1];
                tops | u64::from((value > LEAST_PHASE) & (value > near[k]) & (value >= near[k + 2])) << k
            });
            while tops != 0 {
                let at = first + tops.trailing_zeros() as usize;
                tops &= tops - 1;
                let around = &fused[at - SUMMIT_REACH..=at + SUMMIT_REACH];
                if around.iter().fold(true, |all, &value| all & (value <= fused[at])) {
                    found.push(at);
                }
            }
        }
        found
    }
}

/// The candidates in `range`, not yet judged, and a row of network inputs for each of their views.
pub(super) fn find(leads: &[Lead], range: Range<usize>) -> (Vec<Candidate>, Vec<f32>) {
    let fused = fuse(leads, leads.first().map_or(range.end + STEP, |lead| lead.signal.len()));
    let summits = summits(&fused, range);
    let mut rows = Vec::with_capacity(summits.len() * leads.len().min(VIEWS) * SHAPE_INPUTS);
    let mut order: Vec<(f32, usize)> = Vec::new();
    let mut candidates = Vec::with_capacity(summits.len());
    for at in summits {
        let clarity = |lead: &Lead| lead.levels[at / STEP].clarity();
        order.clear();
        order.extend(
            leads
                .iter()
                .map(clarity)
                .zip(0..)
                .filter(|&(clarity, lead)| clarity > 0.0 && leads[lead].signal[at].is_finite()),
        );
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut views = [View::default(); VIEWS];
        for (view, &(_, lead)) in views.iter_mut().zip(&order) {
            *view = View { lead, odds: 0.0, trust: 1.0 };
            rows.extend_from_slice(&describe(&leads[lead], at));
        }
        if !order.is_empty() {
            candidates.push(Candidate { at, odds: 0.0, views });
        }
    }
    (candidates, rows)
}

vectorised! {
    /// What the shape network sees. Neither the lead's scale nor its sign shows in it.
    fn describe(lead: &Lead, at: usize) -> [f32; SHAPE_INPUTS] {
        let mut row = [0.0; SHAPE_INPUTS];
        let level = lead.levels[at / STEP];
        let (window, rest) = row.split_at_mut(2 * WINDOW_REACH);
        let (cells, levels) = rest.split_at_mut(2 * CELL_REACH + 1);

        let band: [f32; 16] = std::array::from_fn(|k| lead.band[at - 8 + k]);
        let sign = dot(&band, &band.map(|value| value.abs())).signum();
        let signal = &lead.signal[at - WINDOW_REACH..][..2 * WINDOW_REACH];
        let centre = lead.signal[at];
        for (out, value) in window.iter_mut().zip(signal) {
            *out = if value.is_nan() { 0.0 } else { value - centre };
        }
        let mean = dot(window, &[0.5 / WINDOW_REACH as f32; 2 * WINDOW_REACH]);
        for (out, value) in window.iter_mut().zip(signal) {
            *out = sign * (value - centre - mean);
        }
        let own = lead.envelope[at];
        to_phase(window, 1.5 * (level.beat + own));

        cells.copy_from_slice(&lead.cells[at / CELL - CELL_REACH..][..2 * CELL_REACH + 1]);
        let around = |shift: usize| lead.envelope[at + shift - 24];
        levels.copy_from_slice(&[
            own,
            0.3 * own,
            4.0 * level.noise,
            level.noise,
            level.beat * around(0) / own,
            level.beat * around(12).max(around(36)) / own,
            level.beat * around(48) / own,
        ]);
        to_phase(rest, level.beat);
        row
    }
}

/// Runs the shape network on `rows`, and gives each candidate the verdict of the leads it trusts.
pub(super) fn judge(candidates: &mut [Candidate], rows: &[f32], leads: usize) {
    let views = candidates.iter_mut().flat_map(|it| &mut it.views).filter(|view| view.trust > 0.0);
    for (view, verdict) in views.zip(QRS_SHAPE.run(rows, SHAPE_INPUTS)) {
        (view.odds, view.trust) = (verdict[0], exp(verdict[1].clamp(-20.0, 20.0)));
    }
    if leads > 1 {
        distrust_leads_without_beats(candidates, leads);
    }
    for Candidate { odds, views, .. } in candidates {
        let total: f32 = views.iter().map(|view| view.trust).sum();
        views.iter_mut().for_each(|view| view.trust /= total);
        views.sort_by(|a, b| b.trust.total_cmp(&a.trust));
        *odds = views.iter().map(|view| view.trust * view.odds).sum();
    }
}

/// A loose electrode gives steps with level signal between them, which looks like a clean lead with
/// no beat in it. So a lead has next to no say while it shows far fewer sure beats than another.
fn distrust_leads_without_beats(candidates: &mut [Candidate], leads: usize) {
    let count = |sure: &mut [i32], candidate: &Candidate, step: i32| {
        candidate
            .views
            .iter()
            .filter(|view| view.odds > SURE)
            .for_each(|view| sure[view.lead] += step);
    };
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
        let most = views
            .iter()
            .filter(|view| view.trust > 0.0)
            .map(|view| sure[view.lead])
            .max()
            .unwrap_or(0);
        for view in views.iter_mut().filter(|view| most >= 4 && 3 * sure[view.lead] <= most) {
            view.trust *= DISTRUST;
        }
    }
}
