//! Reads a beat's wave limits out of the wave network's outputs.
//!
//! At each of its positions the network gives the log odds of each of six limits lying at each of
//! the position's four samples, and then its votes on whether there is a P wave and a T wave. Last come
//! the log odds of the P wave's onset and offset in all leads together, at every second sample.

use crate::dsp::{dot, exp, tabulate, vectorised};
use crate::net::unet::{Outputs, STRIDE};
use crate::window::{CENTRE, WINDOW};

/// The onset and offset of P, QRS and T.
const LIMITS: usize = 6;
/// The limits are searched this many at once, which fills a vector register.
const SEARCHED: usize = 8;
/// The output that votes on a P wave.
const P_VOTE: usize = STRIDE * LIMITS;
/// The output that votes on a T wave.
const T_VOTE: usize = P_VOTE + 1;
/// The first output for the P wave's limits in all leads.
const IN_ALL_LEADS: usize = T_VOTE + 1;
/// Those limits have odds at every this many samples.
const COARSE_STEP: usize = 2;
/// The sum of the positions' votes is divided by this, as it was in fitting.
const VOTE_SCALE: f32 = 8.0;
/// A limit is the mean of the odds within this many samples (96 ms) of their peak.
const REACH: usize = 12;

/// A wave's onset and offset, in samples of the beat's window.
pub(super) type Limits = [f32; 2];

/// A first estimate of one beat's waves.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    pub p: Limits,
    /// From the P wave's onset to its offset in all leads together. One lead may show only a part.
    pub p_in_all_leads: Limits,
    pub qrs: Limits,
    pub t: Limits,
    /// The log odds that there is a P wave.
    pub p_odds: f32,
    /// The log odds that there is a T wave.
    pub t_odds: f32,
}

/// The P wave's onset (`limit` 0) or offset (1) in all leads together.
#[inline(always)]
fn in_all_leads(positions: &Outputs, limit: usize) -> f32 {
    const PER_POSITION: usize = STRIDE / COARSE_STEP;
    // A P wave ends by the beat's time.
    const PLACES: usize = CENTRE / COARSE_STEP + 2;
    let odds: [f32; PLACES] = tabulate(|place| {
        positions[place / PER_POSITION][IN_ALL_LEADS + 2 * (place % PER_POSITION) + limit]
    });
    let top = (0..PLACES).fold(0, |top, place| if odds[place] > odds[top] { place } else { top });
    let samples: [f32; PLACES] = tabulate(|place| (place * COARSE_STEP) as f32);
    let weights: [f32; PLACES] = tabulate(|place| {
        let is_near = (samples[place] - samples[top]).abs() <= REACH as f32;
        if is_near { exp(odds[place] - odds[top]) } else { 0.0 }
    });
    dot(&weights, &samples) / dot(&weights, &[1.0; PLACES])
}

vectorised!(
    /// The estimate that the network's outputs give.
    pub(super) fn read(positions: &Outputs) -> Estimate {
        let mut odds = [[0.0; WINDOW]; LIMITS];
        let (mut best, mut tops) = ([f32::MIN; SEARCHED], [CENTRE as u32; SEARCHED]);
        for k in 0..WINDOW {
            let values = &positions[k / STRIDE][k % STRIDE * LIMITS..][..SEARCHED];
            for limit in 0..SEARCHED {
                tops[limit] = if values[limit] > best[limit] { k as u32 } else { tops[limit] };
                best[limit] = if values[limit] > best[limit] { values[limit] } else { best[limit] };
            }
            for limit in 0..LIMITS {
                odds[limit][k] = values[limit];
            }
        }
        let mut limits = [0.0; LIMITS];
        let offsets: [f32; 2 * REACH] = tabulate(|k| k as f32);
        for limit in 0..LIMITS {
            let start = (tops[limit] as usize).clamp(REACH, WINDOW - REACH) - REACH;
            let mut weights = [0.0; 2 * REACH];
            for (weight, odds) in weights.iter_mut().zip(&odds[limit][start..]) {
                *weight = exp(odds - best[limit]);
            }
            let mean_offset = dot(&weights, &offsets) / dot(&weights, &[1.0; 2 * REACH]);
            limits[limit] = start as f32 + mean_offset;
        }
        let vote = |output: usize| positions.iter().map(|it| it[output]).sum::<f32>() / VOTE_SCALE;
        let [p, qrs, t] = [0, 2, 4].map(|first| [limits[first], limits[first + 1]]);
        let p_in_all_leads = [in_all_leads(positions, 0), in_all_leads(positions, 1)];
        Estimate { p, p_in_all_leads, qrs, t, p_odds: vote(P_VOTE), t_odds: vote(T_VOTE) }
    }
);
