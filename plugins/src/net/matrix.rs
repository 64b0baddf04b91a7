//! The inner loop of every network: rows of inputs times a matrix of weights.
//!
//! Both are rounded to 16-bit integers, which vector units multiply twice as fast as floats and
//! which add up to the same sum in any order, so every processor gives the same bits.
#![allow(unsafe_code, reason = "vector code, tested equal to `portable`")]

use crate::dsp::{LANES, ROUNDER};

/// Steps in one unit of an input, which leaves a range of ±64.
const INPUT_STEPS: f32 = 512.0;
/// Steps in one unit of a weight, which leaves a range of ±8.
const WEIGHT_STEPS: f32 = 4096.0;
/// The ends of the range of 16 bits. NaN is rounded to the highest.
const LOWEST: f32 = i16::MIN as f32;
const HIGHEST: f32 = i16::MAX as f32;
/// Rows computed at once: as many sums as fit in the registers of any vector unit.
const TILE: usize = 6;
/// The most inputs in a row, and the most from one row to the next.
pub(super) const MOST_INPUTS: usize = 100;

/// What becomes of a layer's sums.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    /// They replace the output.
    Plain,
    /// Their positive parts replace the output.
    Rectified,
    /// Their positive parts are added to the output.
    Residual,
}

/// The weights of two successive inputs for 16 outputs.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Pairs([[i16; 2]; LANES]);

/// The sums of a tile of rows, for `GROUPS` times 16 outputs.
type Sums<const GROUPS: usize> = [[[i32; LANES]; GROUPS]; TILE];
type Rows<'a> = [&'a [[i16; 2]]; TILE];

/// A matrix of weights with its biases.
pub(super) struct Matrix {
    pairs: usize,
    /// For each pair of inputs, the weights of each 16 outputs.
    weights: Vec<Pairs>,
    biases: Vec<[f32; LANES]>,
}

#[inline(always)]
fn round(value: f32, steps: f32) -> i16 {
    let value = value * steps;
    let value = if value < HIGHEST { value } else { HIGHEST };
    ((if value > LOWEST { value } else { LOWEST }) + ROUNDER).to_bits() as i16
}

impl Matrix {
    /// From `inputs` rows of `groups` × 16 weights, and then a row of biases.
    pub fn new(rows: &[[f32; LANES]], inputs: usize, groups: usize) -> Self {
        let pairs = inputs / 2;
        let weights = (0..pairs * groups).map(|index| {
            let first = index / groups * 2 * groups + index % groups;
            Pairs(std::array::from_fn(|lane| {
                [first, first + groups].map(|row| round(rows[row][lane], WEIGHT_STEPS))
            }))
        });
        Self { pairs, weights: weights.collect(), biases: rows[inputs * groups..].to_vec() }
    }

    /// Fills each row of `out` from a row of `input`; those start an even `stride` apart.
    pub fn apply(&self, input: &[f32], stride: usize, kind: Output, out: &mut [f32]) {
        #[cfg(target_arch = "x86_64")]
        {
            // SAFETY: each function runs only on a processor that has the instructions it uses.
            if x86::has_avx512() {
                return unsafe { x86::avx512(self, input, stride, kind, out) };
            } else if is_x86_feature_detected!("avx2") {
                return unsafe { x86::avx2(self, input, stride, kind, out) };
            }
        }
        self.run(input, stride, kind, out, round_each, portable);
    }

    #[inline(always)]
    fn run<const GROUPS: usize>(
        &self,
        input: &[f32],
        stride: usize,
        kind: Output,
        out: &mut [f32],
        round_inputs: impl Fn(&[f32], &mut [i16]),
        multiply: impl Fn(Rows, &[Pairs], usize) -> Sums<GROUPS>,
    ) {
        let groups = self.biases.len();
        let mut rounded = [[0; 2]; TILE * MOST_INPUTS / 2];
        for (tile, out) in out.as_chunks_mut::<LANES>().0.chunks_mut(TILE * groups).enumerate() {
            let input = &input[tile * TILE * stride..]
                [..(out.len() / groups - 1) * stride + 2 * self.pairs];
            round_inputs(input, rounded.as_flattened_mut());
            let mut rows = [&rounded[..0]; TILE];
            for (row, pairs) in rows.iter_mut().enumerate() {
                *pairs = &rounded[row * stride / 2..][..self.pairs];
            }
            for first in (0..groups).step_by(GROUPS) {
                let sums = multiply(rows, &self.weights[first..], groups);
                for (out, sums) in out.chunks_exact_mut(groups).zip(&sums) {
                    for (group, sums) in (first..).zip(sums) {
                        finish(sums, &self.biases[group], kind, &mut out[group]);
                    }
                }
            }
        }
    }
}

/// Rounds each of `input` into `out`, on any processor.
#[inline(always)]
fn round_each(input: &[f32], out: &mut [i16]) {
    for (out, &value) in out.iter_mut().zip(input) {
        *out = round(value, INPUT_STEPS);
    }
}

#[inline(always)]
fn finish(sums: &[i32; LANES], biases: &[f32; LANES], kind: Output, out: &mut [f32; LANES]) {
    let floor = if kind == Output::Plain { f32::MIN } else { 0.0 };
    let mut values = [0.0; LANES];
    for lane in 0..LANES {
        let value = sums[lane] as f32 * (1.0 / (INPUT_STEPS * WEIGHT_STEPS)) + biases[lane];
        values[lane] = if value > floor { value } else { floor };
    }
    if kind == Output::Residual {
        for lane in 0..LANES {
            values[lane] += out[lane];
        }
    }
    *out = values;
}

/// Multiplies `rows` by every `step`th of `weights`, on any processor.
fn portable(rows: Rows, weights: &[Pairs], step: usize) -> Sums<1> {
    rows.map(|row| {
        let mut sums = [0i32; LANES];
        for (pair, Pairs(weights)) in row.iter().zip(weights.iter().step_by(step)) {
            for (sum, weights) in sums.iter_mut().zip(weights) {
                let [a, b] = [0, 1].map(|k| i32::from(pair[k]) * i32::from(weights[k]));
                *sum = sum.wrapping_add(a).wrapping_add(b);
            }
        }
        [sums]
    })
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{HIGHEST, INPUT_STEPS, Matrix, Output, Pairs, Rows, Sums, TILE, round_each};

    pub fn has_avx512() -> bool {
        is_x86_feature_detected!("avx512vnni") && is_x86_feature_detected!("avx512bw")
    }

    /// Pair `index` of `row` as one word.
    ///
    /// # Safety
    /// `index` must be within `row`.
    #[inline(always)]
    unsafe fn word(row: &[[i16; 2]], index: usize) -> i32 {
        unsafe { row.as_ptr().add(index).cast::<i32>().read_unaligned() }
    }

    /// [`round_each`], 16 values at a time.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn round_all(input: &[f32], out: &mut [i16]) {
        let round = |values: __m256| {
            let steps = _mm256_mul_ps(values, _mm256_set1_ps(INPUT_STEPS));
            _mm256_cvtps_epi32(_mm256_min_ps(steps, _mm256_set1_ps(HIGHEST)))
        };
        let (whole, rest) = input.as_chunks::<16>();
        for (&values, out) in whole.iter().zip(out.as_chunks_mut().0) {
            // SAFETY: both types are 64 plain bytes.
            let [low, high] = unsafe { transmute::<[f32; 16], [__m256; 2]>(values) };
            // Packing holds each value within 16 bits, and swaps the middle two quarters.
            let packed = _mm256_packs_epi32(round(low), round(high));
            let ordered = _mm256_permute4x64_epi64::<0b11_01_10_00>(packed);
            // SAFETY: both types are 32 plain bytes.
            *out = unsafe { transmute::<__m256i, [i16; 16]>(ordered) };
        }
        round_each(rest, &mut out[input.len() - rest.len()..]);
    }

    fn shortest(rows: &Rows) -> usize {
        rows.iter().fold(usize::MAX, |least, row| least.min(row.len()))
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vnni")]
    pub fn avx512(matrix: &Matrix, input: &[f32], stride: usize, kind: Output, out: &mut [f32]) {
        #[inline]
        #[target_feature(enable = "avx512f,avx512bw,avx512vnni")]
        fn multiply<const GROUPS: usize>(
            rows: Rows,
            weights: &[Pairs],
            step: usize,
        ) -> Sums<GROUPS> {
            let mut sums = [[_mm512_setzero_si512(); GROUPS]; TILE];
            for index in 0..shortest(&rows) {
                let weights = &weights[index * step..][..GROUPS];
                for row in 0..TILE {
                    // SAFETY: `index` is below every row's length, and both types are 64 plain bytes.
                    let pair = _mm512_set1_epi32(unsafe { word(rows[row], index) });
                    for group in 0..GROUPS {
                        let weights = unsafe { transmute::<Pairs, __m512i>(weights[group]) };
                        sums[row][group] = _mm512_dpwssd_epi32(sums[row][group], pair, weights);
                    }
                }
            }
            // SAFETY: both types are the same number of plain bytes.
            unsafe { std::mem::transmute_copy(&sums) }
        }
        let round = |input: &[f32], out: &mut [i16]| round_all(input, out);
        match matrix.biases.len() {
            groups if groups % 3 == 0 => {
                matrix.run(input, stride, kind, out, round, |r, w, s| multiply::<3>(r, w, s))
            }
            groups if groups % 2 == 0 => {
                matrix.run(input, stride, kind, out, round, |r, w, s| multiply::<2>(r, w, s))
            }
            _ => matrix.run(input, stride, kind, out, round, |r, w, s| multiply::<1>(r, w, s)),
        }
    }

    #[target_feature(enable = "avx2")]
    pub fn avx2(matrix: &Matrix, input: &[f32], stride: usize, kind: Output, out: &mut [f32]) {
        matrix.run(
            input,
            stride,
            kind,
            out,
            |i, o| round_all(i, o),
            |rows, weights, step| {
                let mut sums = [[_mm256_setzero_si256(); 2]; TILE];
                for index in 0..shortest(&rows) {
                    // SAFETY: both types are 64 plain bytes, and `index` is below every row's length.
                    let weights =
                        unsafe { transmute::<Pairs, [__m256i; 2]>(weights[index * step]) };
                    for row in 0..TILE {
                        let pair = _mm256_set1_epi32(unsafe { word(rows[row], index) });
                        for half in 0..2 {
                            sums[row][half] = _mm256_add_epi32(
                                sums[row][half],
                                _mm256_madd_epi16(pair, weights[half]),
                            );
                        }
                    }
                }
                // SAFETY: both types are the same number of plain bytes.
                unsafe { transmute::<[[__m256i; 2]; TILE], Sums<1>>(sums) }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_same_bits_and_nearly_the_float_product() {
        let value = |index: usize| (index as f32 * 1.3).sin();
        let input: Vec<f32> = (0..41 * 6 + 4).map(|index| 3.0 * value(index + 999)).collect();
        for groups in 1..=4 {
            let weights: Vec<f32> = (0..11 * groups * LANES).map(value).collect();
            let (matrix, width) = (Matrix::new(weights.as_chunks().0, 10, groups), groups * LANES);
            let result = |run: &dyn Fn(&mut [f32])| {
                let mut out = vec![1.0; 41 * width];
                run(&mut out);
                out
            };
            let safe =
                result(&|out| matrix.run(&input, 6, Output::Residual, out, round_each, portable));
            for (index, found) in safe.iter().enumerate() {
                let (row, column) = (&input[index / width * 6..], index % width);
                let sum: f32 = (0..10).map(|k| row[k] * weights[k * width + column]).sum();
                assert!((1.0 + (sum + weights[10 * width + column]).max(0.0) - found).abs() < 0.01);
            }
            assert_eq!(safe, result(&|out| matrix.apply(&input, 6, Output::Residual, out)));
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the processor has AVX2.
                assert_eq!(
                    safe,
                    result(&|out| unsafe { x86::avx2(&matrix, &input, 6, Output::Residual, out) })
                );
            }
        }
    }

    #[test]
    fn every_instruction_set_holds_inputs_within_their_range_alike() {
        let weights = Vec::from_iter((0..33 * LANES).map(|index| (index as f32).sin()));
        let matrix = Matrix::new(weights.as_chunks().0, 32, 1);
        for extreme in [f32::NAN, f32::INFINITY, -f32::INFINITY, 64.0, -64.0, -1e9, 2.5 / 512.0] {
            let input: [f32; 32] = std::array::from_fn(|k| if k % 5 == 0 { extreme } else { 0.1 });
            let (mut safe, mut found) = ([0.0; LANES], [0.0; LANES]);
            matrix.run(&input, 32, Output::Plain, &mut safe, round_each, portable);
            matrix.apply(&input, 32, Output::Plain, &mut found);
            assert_eq!(safe, found, "{extreme}");
        }
    }
}
