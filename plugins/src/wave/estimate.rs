//! Reads a beat's wave limits out of the wave network's outputs.
//!
//! At each of its positions the network gives the log odds of each of six limits lying at each of
//! the position's four samples, and then its votes on whether there is a P wave and a T wave.

use crate::dsp::{dot, exp, vectorised};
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
    pub qrs: Limits,
    pub t: Limits,
    /// The log odds that there is a P wave.
    pub p_odds: f32,
    /// The log odds that there is a T wave.
    pub t_odds: f32,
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
        let offsets: [f32; 2 * REACH] = std::array::from_fn(|k| k as f32);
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
        Estimate { p, qrs, t, p_odds: vote(P_VOTE), t_odds: vote(T_VOTE) }
    }
);
