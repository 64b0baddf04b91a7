//! The two kinds of layer that the networks are built from.
//!
//! Activations are stored one position after another, with a position's channels together. So a
//! convolution is a dense layer applied to overlapping rows.

use std::ops::Range;

use super::file::{File, WeightsError};
use super::matrix::{Matrix, Output};
use crate::dsp::{LANES, widely_vectorised};

/// A dense layer: each output is a weighted sum of all inputs.
pub(super) struct Dense {
    pub outputs: usize,
    matrix: Matrix,
}

impl Dense {
    /// Takes the layer `name` from `file`. `outputs` is a multiple of 16.
    pub fn new(
        file: &mut File,
        name: &str,
        inputs: usize,
        outputs: usize,
    ) -> Result<Self, WeightsError> {
        let rows = file.take(name, inputs, outputs)?;
        Ok(Self { outputs, matrix: Matrix::new(&rows, inputs, outputs / LANES) })
    }

    /// Fills each row of `out` from a row of `input`; those start `stride` values apart.
    pub fn apply(&self, input: &[f32], stride: usize, kind: Output, out: &mut [f32]) {
        self.matrix.apply(input, stride, kind, out);
    }
}

/// A filter along each channel, then a dense layer across the channels, added to the input.
pub(super) struct Block {
    along: Filter,
    across: Dense,
}

/// A filter for each channel.
#[derive(Clone, Copy)]
pub(super) struct FilterSize {
    pub channels: usize,
    /// Five or seven.
    pub taps: usize,
    /// The positions from one tap to the next.
    pub spacing: usize,
}

struct Filter {
    size: FilterSize,
    /// The weights of each tap, and then the biases.
    rows: Vec<[f32; LANES]>,
}

impl Block {
    /// Takes the layers `NAME.along` and `NAME.across` from `file`.
    pub fn new(file: &mut File, name: &str, size: FilterSize) -> Result<Self, WeightsError> {
        let rows = file.take(&format!("{name}.along"), size.taps, size.channels)?;
        let across = Dense::new(file, &format!("{name}.across"), size.channels, size.channels)?;
        Ok(Self { along: Filter { size, rows }, across })
    }

    /// Updates `positions` of `path`, which has room around them for the filter to overhang.
    pub fn apply(&self, path: &mut [f32], positions: Range<usize>, scratch: &mut [f32]) {
        let FilterSize { channels, taps, spacing } = self.along.size;
        let filtered = &mut scratch[..positions.len() * channels];
        let first_tap = positions.start - taps / 2 * spacing;
        filter_channels(&self.along, &path[first_tap * channels..], filtered);
        let out = &mut path[positions.start * channels..positions.end * channels];
        self.across.apply(filtered, channels, Output::Residual, out);
    }
}

widely_vectorised!(
    fn filter_channels(filter: &Filter, input: &[f32], out: &mut [f32]) {
        // With the number of taps a constant, the weights stay in registers.
        match filter.size.taps {
            5 => filter_with::<5>(filter, input, out),
            _ => filter_with::<7>(filter, input, out),
        }
    }
);

#[inline(always)]
fn filter_with<const TAPS: usize>(filter: &Filter, input: &[f32], out: &mut [f32]) {
    let groups = filter.size.channels / LANES;
    let out = out.as_chunks_mut::<LANES>().0;
    let mut shifted = [input.as_chunks::<LANES>().0; TAPS];
    for (tap, input) in shifted.iter_mut().enumerate() {
        *input = &input[tap * filter.size.spacing * groups..][..out.len()];
    }
    for group in 0..groups {
        let mut weights = [[0.0; LANES]; TAPS];
        for (tap, weights) in weights.iter_mut().enumerate() {
            *weights = filter.rows[tap * groups + group];
        }
        let (biases, mut at) = (filter.rows[TAPS * groups + group], group);
        while at < out.len() {
            let mut sums = biases;
            for tap in 0..TAPS {
                for lane in 0..LANES {
                    sums[lane] += shifted[tap][at][lane] * weights[tap][lane];
                }
            }
            out[at] = sums;
            at += groups;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_filter_gives_the_bits_of_a_plain_loop() {
        let value = |index: usize| (index as f32 * 1.3).sin();
        let rows = Vec::from_iter((0..6 * 32).map(value)).as_chunks().0.to_vec();
        let filter = Filter { size: FilterSize { channels: 32, taps: 5, spacing: 2 }, rows };
        let input: Vec<f32> = (900..1700).map(value).collect();
        let mut out = vec![0.0; 12 * 32];
        filter_channels(&filter, &input, &mut out);
        for (index, &found) in out.iter().enumerate() {
            let term = |k: usize| input[index + k * 2 * 32] * value(k * 32 + index % 32);
            assert_eq!(found, (0..5).fold(value(5 * 32 + index % 32), |sum, k| sum + term(k)));
        }
    }
}
