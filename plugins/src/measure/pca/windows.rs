//! The window before each beat, in all leads, and the median of many.

use rayon::prelude::*;

use super::super::blocks::Stretch;
use super::super::interpolate::Interpolator;
use super::super::series::median_by;
use super::Options;
use crate::{Ecg, ReadError};

/// The positions whose medians are gathered in one pass over the windows: a cache line of them.
const GATHERED: usize = 16;

/// Cuts the window before a beat out of some leads of an ECG.
pub(super) struct Cutter<'a> {
    ecg: &'a dyn Ecg,
    leads: &'a [usize],
    options: Options,
    interpolator: Interpolator,
    /// The samples in one lead of a window.
    pub length: usize,
}

impl<'a> Cutter<'a> {
    pub fn new(ecg: &'a dyn Ecg, leads: &'a [usize], options: Options) -> Self {
        let length = (options.length * ecg.rate()).round() as usize;
        Self { ecg, leads, options, interpolator: Interpolator::new(1.0), length }
    }

    /// The windows before `times`, end to end, each a lead after the other with its mean removed.
    /// One without a time, or with an invalid sample, is all NaN.
    ///
    /// A window starts between samples as its beat does; rounding would add to every angle.
    pub fn cut(
        &self,
        times: impl Iterator<Item = Option<f64>> + Clone,
    ) -> Result<Vec<f32>, ReadError> {
        let Options { before, length, .. } = self.options;
        let size = self.length * self.leads.len();
        let mut windows = vec![f32::NAN; times.clone().count() * size];
        let (Some(first), Some(last)) =
            (times.clone().flatten().next(), times.clone().flatten().last())
        else {
            return Ok(windows);
        };
        let (mut stretch, reach) = (Stretch::default(), self.interpolator.reach());
        stretch.read(self.ecg, self.leads, first - before..last - before + length, reach + 1)?;
        for (time, window) in times.zip(windows.chunks_mut(size)) {
            let Some(position) = time.map(|time| (time - before) * self.ecg.rate()) else {
                continue;
            };
            let whole = position.floor();
            let (skip, weights) = self.interpolator.weights(position - whole + reach as f64);
            let start = (whole as i64 - stretch.start) as usize + skip - reach;
            let fill = |(lead, out): (&Vec<f32>, &mut [f32])| {
                lead.get(start..start + out.len() + weights.len())
                    .is_some_and(|x| shift(x, weights, out))
            };
            if !stretch.leads.iter().zip(window.chunks_mut(self.length)).all(fill) {
                window.fill(f32::NAN);
            }
        }
        Ok(windows)
    }
}

/// Filters `samples` by `weights` into `out` and removes the mean. False if a sample is invalid.
fn shift(samples: &[f32], weights: &[f32], out: &mut [f32]) -> bool {
    let level = samples[weights.len() / 2];
    out.fill(0.0);
    for (tap, &weight) in weights.iter().enumerate().filter(|&(_, &weight)| weight != 0.0) {
        out.iter_mut()
            .zip(&samples[tap..])
            .for_each(|(out, sample)| *out += weight * (sample - level));
    }
    let mean = out.iter().sum::<f32>() / out.len() as f32;
    out.iter_mut().for_each(|value| *value -= mean);
    !mean.is_nan()
}

/// The median window: at each position, the median of the windows of `size` values that `blocks`
/// hold end to end. Windows that start with NaN are skipped.
pub(super) fn median_window<'a>(blocks: impl Iterator<Item = &'a [f32]>, size: usize) -> Vec<f32> {
    let windows = blocks.flat_map(|block| block.chunks(size));
    let windows: Vec<&[f32]> = windows.filter(|window| !window[0].is_nan()).collect();
    // Floats order as these integers do, which compare faster; the mapping is its own inverse.
    let key = |bits: i32| bits ^ ((bits >> 31) as u32 >> 1) as i32;
    let value = |ordered: i32| f32::from_bits(key(ordered) as u32);
    let mut medians = vec![f32::NAN; size];
    medians.par_chunks_mut(GATHERED).enumerate().for_each(|(group, out)| {
        let mut columns = vec![0; out.len() * windows.len()];
        for (row, window) in windows.iter().enumerate() {
            for (column, x) in window[group * GATHERED..][..out.len()].iter().enumerate() {
                columns[column * windows.len() + row] = key(x.to_bits() as i32);
            }
        }
        for (out, column) in out.iter_mut().zip(columns.chunks_mut(windows.len().max(1))) {
            *out = median_by(column, i32::cmp, value);
        }
    });
    medians
}
