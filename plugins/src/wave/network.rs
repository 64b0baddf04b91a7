//! The network that reads a beat's phases and says where its waves lie.
//!
//! It is a small U-Net: positions of 32 ms, a coarse path of 64 ms that sees the whole beat, and a
//! head that gives the odds of each limit at each sample. Its twin is `fit/fit_waves.py`.

use super::phases::CHANNELS;
use super::window::{CENTRE, WINDOW};
use crate::dsp::{dot, exp, vectorised};
use crate::net::{Output, WAVES, block};

/// Samples a position.
const STRIDE: usize = 4;
/// Positions and channels of the fine and the coarse path.
const FINE: (usize, usize) = (WINDOW / STRIDE, 32);
const COARSE: (usize, usize) = (WINDOW / STRIDE / 2, 48);
/// Zero positions at both ends, for the filters to overhang.
const PADDING: usize = 6;
/// A limit is the mean of the odds within this many samples (96 ms) of their peak.
const REACH: usize = 12;

/// A wave's onset and offset, in samples of the beat's window.
pub(super) type Limits = [f32; 2];

/// What the network makes of one beat.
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

/// The network's working memory.
#[repr(align(64))]
pub(super) struct Network {
    fine: [f32; (FINE.0 + 2 * PADDING) * FINE.1],
    coarse: [f32; (COARSE.0 + 2 * PADDING) * COARSE.1],
    scratch: [f32; FINE.0 * FINE.1],
    input: [[f32; CHANNELS]; WINDOW + STRIDE],
}

fn inner(padded: &mut [f32], (positions, channels): (usize, usize)) -> &mut [f32] {
    &mut padded[PADDING * channels..][..positions * channels]
}

impl Network {
    pub fn new() -> Box<Self> {
        Box::new(Self { fine: [0.0; _], coarse: [0.0; _], scratch: [0.0; _], input: [[0.0; _]; _] })
    }

    /// Runs the network on the phases that `fill` writes.
    pub fn run(&mut self, fill: impl FnOnce(&mut [[f32; CHANNELS]; WINDOW])) -> Estimate {
        let Self { fine, coarse, scratch, input } = self;
        let (Some(window), Some(layers)) =
            (input[STRIDE / 2..].first_chunk_mut(), WAVES.layers().first_chunk::<15>())
        else {
            return Estimate::default();
        };
        fill(window);
        let input = input.as_flattened();
        layers[0].apply(input, STRIDE * CHANNELS, Output::Rectified, inner(fine, FINE));
        layers[1].add_to(inner(fine, FINE));
        block(&layers[2..4], 1, fine, PADDING..PADDING + FINE.0, scratch);
        layers[4].apply(inner(fine, FINE), 2 * FINE.1, Output::Rectified, inner(coarse, COARSE));
        for (layers, spacing) in layers[5..11].chunks(2).zip([1, 2, 1]) {
            block(layers, spacing, coarse, PADDING..PADDING + COARSE.0, scratch);
        }
        layers[11].apply(inner(coarse, COARSE), COARSE.1, Output::Residual, inner(fine, FINE));
        block(&layers[12..14], 1, fine, PADDING..PADDING + FINE.0, scratch);
        layers[14].apply(inner(fine, FINE), FINE.1, Output::Plain, scratch);
        read_head(scratch)
    }
}

vectorised! {
    /// Each position has six limits for each of its samples, then its votes on P and T.
    fn read_head(head: &[f32; FINE.0 * FINE.1]) -> Estimate {
        let positions = head.as_chunks::<{ FINE.1 }>().0;
        let mut odds = [[0.0; WINDOW]; 6];
        let (mut best, mut tops) = ([f32::MIN; 8], [CENTRE as u32; 8]);
        for k in 0..WINDOW {
            let values = &positions[k / STRIDE][k % STRIDE * 6..][..8];
            for limit in 0..8 {
                tops[limit] = if values[limit] > best[limit] { k as u32 } else { tops[limit] };
                best[limit] = if values[limit] > best[limit] { values[limit] } else { best[limit] };
            }
            for limit in 0..6 {
                odds[limit][k] = values[limit];
            }
        }
        let mut limits = [0.0; 6];
        let offsets: [f32; 2 * REACH] = std::array::from_fn(|k| k as f32);
        for limit in 0..6 {
            let start = (tops[limit] as usize).clamp(REACH, WINDOW - REACH) - REACH;
            let mut weights = [0.0; 2 * REACH];
            for (weight, odds) in weights.iter_mut().zip(&odds[limit][start..]) {
                *weight = exp(odds - best[limit]);
            }
            limits[limit] = start as f32 + dot(&weights, &offsets) / dot(&weights, &[1.0; 2 * REACH]);
        }
        let vote = |channel: usize| positions.iter().map(|values| values[channel]).sum::<f32>() / 8.0;
        let [p, qrs, t] = [0, 2, 4].map(|first| [limits[first], limits[first + 1]]);
        Estimate { p, qrs, t, p_odds: vote(24), t_odds: vote(25) }
    }
}
