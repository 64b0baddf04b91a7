//! One layer of a network. Activations are stored a position after another, channels together,
//! so a convolution is a dense layer applied to overlapping rows.

use super::dense::{MOST_INPUTS, Matrix};
use crate::dsp::{LANES, add_scaled, vectorised};

/// Rows computed at once: as many sums as fit in the registers of any vector unit.
pub(super) const TILE: usize = 6;

/// What becomes of a layer's sums.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Output {
    /// They replace the output.
    Plain,
    /// Their positive parts replace the output.
    Rectified,
    /// Their positive parts are added to the output.
    Residual,
}

/// A matrix of weights with a row of biases.
pub(crate) struct Layer {
    inputs: usize,
    /// A row after another, the biases last.
    rows: Vec<[f32; LANES]>,
    matrix: Matrix,
}

impl Layer {
    /// Takes the weights row by row; `None` unless `outputs` fills whole registers.
    pub(super) fn new(inputs: usize, outputs: usize, values: Vec<f32>) -> Option<Self> {
        let fits = inputs <= MOST_INPUTS && outputs > 0 && outputs.is_multiple_of(LANES);
        (fits && values.len() == (inputs + 1) * outputs).then(|| {
            let rows = values.as_chunks().0.to_vec();
            Self { inputs, matrix: Matrix::new(&rows, inputs, outputs / LANES), rows }
        })
    }

    /// Inputs and outputs a row.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.inputs, self.rows.len() / (self.inputs + 1) * LANES)
    }

    /// Fills each row of `out` from a row of `input`; those start `stride` values apart.
    pub(crate) fn apply(&self, input: &[f32], stride: usize, kind: Output, out: &mut [f32]) {
        self.matrix.apply(input, stride, kind, out);
    }

    /// Filters each channel by itself, with five or seven taps, `spacing` positions apart.
    pub(crate) fn apply_by_channel(&self, input: &[f32], spacing: usize, out: &mut [f32]) {
        by_channel(self, input, spacing, out);
    }

    /// Adds row `k` of the weights to position `k` of `out`.
    pub(crate) fn add_to(&self, out: &mut [f32]) {
        add(self, out);
    }
}

vectorised! {
    fn by_channel(layer: &Layer, input: &[f32], spacing: usize, out: &mut [f32]) {
        #[inline(always)]
        fn filter<const TAPS: usize>(layer: &Layer, input: &[f32], spacing: usize, out: &mut [f32]) {
            let groups = layer.size().1 / LANES;
            let out = out.as_chunks_mut::<LANES>().0;
            let mut shifted = [input.as_chunks::<LANES>().0; TAPS];
            for (tap, input) in shifted.iter_mut().enumerate() {
                *input = &input[tap * spacing * groups..][..out.len()];
            }
            for group in 0..groups {
                let mut weights = [[0.0; LANES]; TAPS];
                for (tap, weights) in weights.iter_mut().enumerate() {
                    *weights = layer.rows[tap * groups + group];
                }
                let (biases, mut at) = (layer.rows[TAPS * groups + group], group);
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
        match layer.inputs {
            5 => filter::<5>(layer, input, spacing, out),
            _ => filter::<7>(layer, input, spacing, out),
        }
    }
}

vectorised! {
    fn add(layer: &Layer, out: &mut [f32]) {
        add_scaled(out, layer.rows.as_flattened(), 1.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_filter_gives_the_bits_of_a_plain_loop() {
        let value = |index: usize| (index as f32 * 1.3).sin();
        let layer = Layer::new(5, 32, (0..6 * 32).map(value).collect()).unwrap();
        let input: Vec<f32> = (900..1700).map(value).collect();
        let mut out = vec![0.0; 12 * 32];
        layer.apply_by_channel(&input, 2, &mut out);
        for (index, &found) in out.iter().enumerate() {
            let term = |k: usize| input[index + k * 2 * 32] * value(k * 32 + index % 32);
            assert_eq!(found, (0..5).fold(value(5 * 32 + index % 32), |sum, k| sum + term(k)));
        }
    }
}
