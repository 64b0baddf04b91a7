//! One layer of a network. Activations are stored a position after another, channels together,
//! so a convolution is a dense layer applied to overlapping rows.

use crate::dsp::{LANES, vectorised};

/// Rows computed at once: as many sums as fit in the registers of any vector unit.
pub(super) const TILE: usize = 6;

/// One vector register of weights, aligned to load at once.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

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
    /// For each 16 outputs, their `inputs` weights and then their bias.
    columns: Vec<Lanes>,
}

impl Layer {
    /// Takes the weights row by row from `value`; `None` unless `outputs` fills whole registers.
    pub(super) fn new(inputs: usize, outputs: usize, value: impl Fn(usize) -> f32) -> Option<Self> {
        let value = &value;
        let columns = (0..outputs).step_by(LANES).flat_map(|first| {
            let lanes = move |row| std::array::from_fn(|lane| value(row * outputs + first + lane));
            (0..=inputs).map(lanes).map(Lanes)
        });
        (outputs > 0 && outputs.is_multiple_of(LANES))
            .then(|| Self { inputs, columns: columns.collect() })
    }

    /// Inputs and outputs a row.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.inputs, self.columns.len() / (self.inputs + 1) * LANES)
    }

    /// Fills each row of `out` from a row of `input`; those start `stride` values apart.
    pub(crate) fn apply(&self, input: &[f32], stride: usize, kind: Output, out: &mut [f32]) {
        dense(self, input, stride, kind, out);
    }

    /// Filters each channel by itself, with one tap a row of weights, `spacing` positions apart.
    pub(crate) fn apply_by_channel(&self, input: &[f32], spacing: usize, out: &mut [f32]) {
        by_channel(self, input, spacing, out);
    }

    /// Adds row `k` of the weights to position `k` of `out`.
    pub(crate) fn add_to(&self, out: &mut [f32]) {
        add(self, out);
    }
}

#[inline(always)]
fn tile<const ROWS: usize>(
    layer: &Layer,
    input: &[f32],
    stride: usize,
    kind: Output,
    out: &mut [[f32; LANES]],
) {
    let count = layer.inputs;
    let groups = out.len() / ROWS;
    let rows: [&[f32]; ROWS] = std::array::from_fn(|row| &input[row * stride..][..count]);
    for (group, column) in layer.columns.chunks_exact(count + 1).enumerate() {
        let mut sums = [column[count].0; ROWS];
        for (index, Lanes(weights)) in column[..count].iter().enumerate() {
            for row in 0..ROWS {
                let value = rows[row][index];
                for lane in 0..LANES {
                    sums[row][lane] += value * weights[lane];
                }
            }
        }
        for (row, sums) in sums.into_iter().enumerate() {
            let out = &mut out[row * groups + group];
            let positive = sums.map(|sum| if sum > 0.0 { sum } else { 0.0 });
            *out = match kind {
                Output::Plain => sums,
                Output::Rectified => positive,
                Output::Residual => std::array::from_fn(|lane| out[lane] + positive[lane]),
            };
        }
    }
}

vectorised! {
    fn dense(layer: &Layer, input: &[f32], stride: usize, kind: Output, out: &mut [f32]) {
        let groups = layer.size().1 / LANES;
        let mut tiles = out.as_chunks_mut().0.chunks_exact_mut(TILE * groups);
        let mut row = 0;
        for out in &mut tiles {
            tile::<TILE>(layer, &input[row * stride..], stride, kind, out);
            row += TILE;
        }
        for out in tiles.into_remainder().chunks_exact_mut(groups) {
            tile::<1>(layer, &input[row * stride..], stride, kind, out);
            row += 1;
        }
    }
}

vectorised! {
    fn by_channel(layer: &Layer, input: &[f32], spacing: usize, out: &mut [f32]) {
        let (taps, groups) = (layer.inputs, layer.size().1 / LANES);
        let (input, out) = (input.as_chunks::<LANES>().0, out.as_chunks_mut::<LANES>().0);
        for (index, out) in out.chunks_exact_mut(TILE * groups).enumerate() {
            for (group, column) in layer.columns.chunks_exact(taps + 1).enumerate() {
                let mut sums = [column[taps].0; TILE];
                for (tap, Lanes(weights)) in column[..taps].iter().enumerate() {
                    let first = (index * TILE + tap * spacing) * groups + group;
                    let input = &input[first..=first + (TILE - 1) * groups];
                    for row in 0..TILE {
                        let values = input[row * groups];
                        for lane in 0..LANES {
                            sums[row][lane] += values[lane] * weights[lane];
                        }
                    }
                }
                for row in 0..TILE {
                    out[row * groups + group] = sums[row];
                }
            }
        }
    }
}

vectorised! {
    fn add(layer: &Layer, out: &mut [f32]) {
        let groups = layer.size().1 / LANES;
        for (row, out) in out.as_chunks_mut::<LANES>().0.chunks_exact_mut(groups).enumerate() {
            for (out, column) in out.iter_mut().zip(layer.columns.chunks_exact(layer.inputs + 1)) {
                *out = std::array::from_fn(|lane| out[lane] + column[row].0[lane]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(index: usize) -> f32 {
        (index as f32 * 1.3).sin()
    }

    #[test]
    fn vector_layers_give_the_bits_of_plain_loops() {
        let layer = Layer::new(5, 32, value).unwrap();
        let input: Vec<f32> = (900..1700).map(value).collect();
        let sum = |column: usize, input: &dyn Fn(usize) -> f32| {
            (0..5).fold(value(5 * 32 + column), |sum, k| sum + input(k) * value(k * 32 + column))
        };
        let mut out = vec![1.0; 8 * 32];
        layer.apply(&input, 3, Output::Residual, &mut out);
        for (index, &found) in out.iter().enumerate() {
            assert_eq!(found, 1.0 + sum(index % 32, &|k| input[index / 32 * 3 + k]).max(0.0));
        }
        let mut out = vec![0.0; 12 * 32];
        layer.apply_by_channel(&input, 2, &mut out);
        for (index, &found) in out.iter().enumerate() {
            assert_eq!(found, sum(index % 32, &|k| input[index + k * 2 * 32]));
        }
    }
}
