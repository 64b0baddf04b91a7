//! A network over a sequence of beats: two dense layers on each beat, then filters across beats.
//! Its twin is in `fit/fit_labels.py`.

use rayon::prelude::*;

use super::{Output, Weights, block};
use crate::dsp::LANES;

/// Channels a beat.
const WIDTH: usize = 32;
/// The spacing, in beats, of each filter's five taps.
const SPACINGS: [usize; 5] = [1, 1, 3, 6, 12];
/// How many beats to either side a verdict depends on.
const REACH: usize = 2 * 23;
/// Beats are judged this many at a time.
const CHUNK: usize = 1024;

/// What the dense layers make of one beat.
pub(crate) type Embedding = [f32; WIDTH];
/// The log odds of a beat being normal, atrial, ventricular or none, and of lying in fibrillation.
pub(crate) type Verdict = [f32; 5];

impl Weights {
    /// Runs the dense layers on each of `rows`.
    pub(crate) fn embed<const N: usize>(&self, rows: &[[f32; N]], out: &mut [Embedding]) {
        let [first, second, ..] = self.layers() else { return };
        let mut hidden = vec![0.0; rows.len() * first.size().1];
        first.apply(rows.as_flattened(), N, Output::Rectified, &mut hidden);
        second.apply(&hidden, first.size().1, Output::Rectified, out.as_flattened_mut());
    }

    /// The verdict on each of `count` beats; `embed` fills in those from a given index on.
    pub(crate) fn judge(
        &self,
        count: usize,
        embed: impl Fn(usize, &mut [Embedding]) + Sync,
    ) -> Vec<Verdict> {
        let mut verdicts = vec![Verdict::default(); count];
        let [_, _, filters @ .., head] = self.layers() else { return verdicts };
        verdicts.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, verdicts)| {
            let start = (chunk * CHUNK).saturating_sub(REACH);
            let length = count.min(chunk * CHUNK + verdicts.len() + REACH) - start;
            let mut path = vec![[0.0; WIDTH]; length + 2 * REACH];
            let mut scratch = vec![0.0; length * WIDTH];
            embed(start, &mut path[REACH..][..length]);
            for (layers, spacing) in filters.chunks(2).zip(SPACINGS) {
                block(
                    layers,
                    spacing,
                    path.as_flattened_mut(),
                    REACH..REACH + length,
                    &mut scratch,
                );
            }
            let own = &path[REACH + chunk * CHUNK - start..];
            let out = &mut scratch[..verdicts.len() * LANES];
            head.apply(own.as_flattened(), WIDTH, Output::Plain, out);
            for (verdict, out) in verdicts.iter_mut().zip(out.chunks(LANES)) {
                *verdict = std::array::from_fn(|k| out[k]);
            }
        });
        verdicts
    }
}
