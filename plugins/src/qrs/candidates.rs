//! Finds the peaks that may be beats, in the mean of the leads' phasor transforms.

use std::ops::Range;

use super::lead::{Lead, STEP};
use crate::dsp::{phase, widely_vectorised};

/// A candidate is judged in this many leads, the clearest at that moment.
pub(super) const VIEWS: usize = 3;
/// A typical beat is this many times the phasor's real part, so that a low beat stands out nearly
/// like a tall one.
const BEAT_OVER_REAL: f32 = 2.0;
/// The least mean phase of a candidate, in rad. A typical beat has 1.1.
const LEAST_PHASE: f32 = 0.17;
/// A candidate is the highest point within this many samples (48 ms).
const SUMMIT_REACH: usize = 6;
/// Samples are tested this many at a time, each setting one bit of a word.
const WORD: usize = u64::BITS as usize;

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

widely_vectorised!(
    /// The mean of the leads' phases, each weighted by its clarity at that moment.
    fn fuse(leads: &[Lead], length: usize) -> Vec<f32> {
        let mut fused = vec![0.0; length];
        for (step, fused) in fused.as_chunks_mut::<STEP>().0.iter_mut().enumerate() {
            let total: f32 = leads.iter().map(|lead| lead.levels[step].weight()).sum();
            for lead in leads.iter().filter(|lead| lead.levels[step].weight() > 0.0) {
                let level = lead.levels[step];
                let (share, gain) = (level.weight() / total, BEAT_OVER_REAL / level.beat);
                for (sum, value) in fused.iter_mut().zip(&lead.envelope[step * STEP..]) {
                    *sum += share * phase(value * gain);
                }
            }
        }
        fused
    }
);

widely_vectorised!(
    /// The samples in `range` at which `fused` has a peak.
    fn summits(fused: &[f32], range: Range<usize>) -> Vec<usize> {
        let mut found = Vec::new();
        for first in range.step_by(WORD) {
            let near = &fused[first - 1..first + WORD + 1];
            let mut tops = (0..WORD).fold(0u64, |tops, k| {
                let value = near[k + 1];
                tops | u64::from((value > LEAST_PHASE) & (value > near[k]) & (value >= near[k + 2]))
                    << k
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
);

/// The candidates in `range`, not yet judged.
pub(super) fn find(leads: &[Lead], range: Range<usize>) -> Vec<Candidate> {
    let fused = fuse(leads, leads.first().map_or(range.end + STEP, |lead| lead.signal.len()));
    let summits = summits(&fused, range);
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
        }
        if !order.is_empty() {
            candidates.push(Candidate { at, odds: 0.0, views });
        }
    }
    candidates
}
