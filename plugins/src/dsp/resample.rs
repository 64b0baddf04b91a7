//! Brings a lead from its own rate to the working rate, without mains hum or pacemakers' spikes.
//!
//! Both filters are finite and symmetric: they delay nothing, and a sample's value does not
//! depend on where a block starts.

use std::f64::consts::PI;
use std::ops::Range;

use super::spikes::SpikeRemover;
use super::{filter, four_dots, vectorised};

/// Half the length of the interpolation kernel, in s.
const KERNEL_REACH: f64 = 0.0215;
/// Where that kernel halves the amplitude, in Hz. It only has to stop what would alias below 47 Hz.
const KERNEL_CUTOFF: f64 = 56.0;
/// The kernel is tabulated in steps of this many seconds, or finer.
const KERNEL_STEP: f64 = 4e-5;
/// Half the length of that kernel at low rates, in input samples. Fewer would blur a QRS complex.
const LEAST_KERNEL_REACH: f64 = 4.0;
/// The shape of the Kaiser window on that kernel. A higher β stops more and blurs more.
const KERNEL_BETA: f64 = 3.0;
/// The shape of the Kaiser window on the low-pass filter, which leaves 1 % of mains hum.
const LOW_PASS_BETA: f64 = 3.6;
/// Where the low-pass filter halves the amplitude, in Hz. It stops 50 and 60 Hz.
const CUTOFF: f64 = 40.0;
/// Half the length of the low-pass filter, in output samples.
const REACH: usize = 10;
/// A run of invalid samples up to this long, in s, is bridged: it is too short to hide a wave.
const BRIDGED: f64 = 0.012;

/// The filters for one pair of rates.
pub(crate) struct Resampler {
    /// Input samples an output sample.
    step: f64,
    phases: usize,
    width: usize,
    /// `phases` rows of `width` taps.
    kernel: Vec<f32>,
    low_pass: Vec<f32>,
    bridged: usize,
    spikes: Option<SpikeRemover>,
}

/// `count` taps of a sinc under a Kaiser window, the first at `start`, scaled to pass a constant.
fn windowed_sinc(start: f64, count: usize, reach: f64, cutoff: f64, beta: f64) -> Vec<f32> {
    // The modified Bessel function I₀, by eleven terms of its series.
    let bessel =
        |x: f64| (1..12).rev().fold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
    let tap = |at: f64| {
        let angle = 2.0 * PI * cutoff * at;
        let sinc = if angle.abs() < 1e-9 { 1.0 } else { angle.sin() / angle };
        let inside = 1.0 - (at / reach).powi(2);
        if inside > 0.0 { sinc * (bessel(beta * inside.sqrt()) - 1.0) } else { 0.0 }
    };
    let taps: Vec<f64> = (0..count).map(|k| tap(start + k as f64)).collect();
    let sum: f64 = taps.iter().sum();
    taps.iter().map(|tap| (tap / sum) as f32).collect()
}

impl Resampler {
    /// The filters from `from` to `to` samples a second.
    pub(crate) fn new(from: f64, to: f64) -> Self {
        let reach = (KERNEL_REACH * from).max(LEAST_KERNEL_REACH);
        let width = (2 * reach.ceil() as usize).next_multiple_of(8);
        let phases = ((1.0 / (KERNEL_STEP * from)).ceil() as usize).next_power_of_two();
        let cutoff = (KERNEL_CUTOFF / from).min(0.5);
        let kernel = (0..phases).flat_map(|phase| {
            let start = 1.0 - (width / 2) as f64 - phase as f64 / phases as f64;
            windowed_sinc(start, width, reach, cutoff, KERNEL_BETA)
        });
        let reach = REACH as f64;
        Self {
            step: from / to,
            phases,
            width,
            kernel: kernel.collect(),
            low_pass: windowed_sinc(-reach, 2 * REACH + 1, reach + 1.0, CUTOFF / to, LOW_PASS_BETA),
            bridged: (BRIDGED * from) as usize,
            spikes: SpikeRemover::new(from),
        }
    }

    /// The input samples that [`run`](Self::run) needs for the output samples `out`.
    pub(crate) fn needs(&self, out: &Range<i64>) -> Range<i64> {
        // Twice the filters' reach, so that the valid sample nearest to any they touch is in view.
        let spikes = self.spikes.as_ref().map_or(0, SpikeRemover::reach);
        let margin = 2 * ((REACH as f64 * self.step) as i64 + (self.width + spikes) as i64);
        (out.start as f64 * self.step) as i64 - margin..(out.end as f64 * self.step) as i64 + margin
    }

    /// The output samples `out`, NaN where `input` is invalid. It changes `input`.
    pub(crate) fn run(&self, input: &mut [f32], out: &Range<i64>) -> Vec<f32> {
        let origin = self.needs(out).start;
        let gaps = fill_gaps(input);
        if let Some(spikes) = &self.spikes {
            spikes.run(input);
        }
        let count = (out.end - out.start) as usize;
        let mut raw = vec![0.0; (count + 2 * REACH).next_multiple_of(4)];
        interpolate(self, input, origin, out.start - REACH as i64, &mut raw);
        let mut smooth = Vec::new();
        filter(&raw, &self.low_pass, &mut smooth);
        smooth.truncate(REACH + count);
        smooth.drain(..REACH);
        for gap in gaps.into_iter().filter(|gap| gap.len() > self.bridged) {
            let [start, end] = [gap.start, gap.end].map(|index| {
                let at = (((origin + index as i64) as f64 - 0.5) / self.step).ceil() as i64;
                (at - out.start).clamp(0, count as i64) as usize
            });
            smooth[start..end].fill(f32::NAN);
        }
        smooth
    }
}

vectorised!(
    fn interpolate(filters: &Resampler, input: &[f32], origin: i64, first: i64, out: &mut [f32]) {
        // With the width a constant, the usual rates get loops of their own.
        match filters.width {
            8 => interpolate_at(8, filters, input, origin, first, out),
            16 => interpolate_at(16, filters, input, origin, first, out),
            24 => interpolate_at(24, filters, input, origin, first, out),
            width => interpolate_at(width, filters, input, origin, first, out),
        }
    }
);

/// Fills `out`, which starts at output sample `first`, from `input`, which starts at `origin`.
/// The length of `out` is a multiple of four.
#[inline(always)]
fn interpolate_at(
    width: usize,
    filters: &Resampler,
    input: &[f32],
    origin: i64,
    first: i64,
    out: &mut [f32],
) {
    // Positions are fixed-point with 32 binary places, so they do not depend on `first`.
    let step = (filters.step * 2f64.powi(32)).round() as i64;
    let (shift, mask) = (32 - filters.phases.trailing_zeros(), filters.phases - 1);
    let lead_in = i128::from(origin + width as i64 / 2 - 1) << 32;
    let mut at = (i128::from(first) * i128::from(step) - lead_in) as i64 + (1 << (shift - 1));
    let Some(last_start) = input.len().checked_sub(width) else { return };
    for values in out.as_chunks_mut().0 {
        *values = four_dots(|place| {
            let at = at + place as i64 * step;
            let (start, phase) = ((at >> 32) as u32 as usize, (at >> shift) as usize & mask);
            [&input[start.min(last_start)..][..width], &filters.kernel[phase * width..][..width]]
        });
        at += 4 * step;
    }
}

vectorised!(
    /// Gives each invalid sample the value of the nearest valid one, and returns their runs.
    fn fill_gaps(samples: &mut [f32]) -> Vec<Range<usize>> {
        let mut gaps = Vec::new();
        if samples.iter().fold(true, |all, value| all & value.is_finite()) {
            return gaps;
        }
        let mut end = 0;
        while let Some(skip) = samples[end..].iter().position(|value| !value.is_finite()) {
            let start = end + skip;
            end = start + samples[start..].iter().take_while(|value| !value.is_finite()).count();
            let before = start.checked_sub(1).map(|index| samples[index]);
            let after = samples.get(end).copied();
            let middle = start.midpoint(end);
            samples[start..middle].fill(before.or(after).unwrap_or(0.0));
            samples[middle..end].fill(after.or(before).unwrap_or(0.0));
            gaps.push(start..end);
        }
        gaps
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    /// The largest difference between a resampled sine and `gain` times that sine.
    fn error(rate: f64, hertz: f64, gain: f64) -> f64 {
        let (filters, out) = (Resampler::new(rate, 125.0), 1000..1500);
        let sine = |n: i64, rate: f64| (2.0 * PI * hertz * n as f64 / rate + 1.0).sin();
        let mut input: Vec<f32> = filters.needs(&out).map(|n| sine(n, rate) as f32).collect();
        let found = filters.run(&mut input, &out);
        out.zip(found)
            .map(|(n, x)| (f64::from(x) - gain * sine(n, 125.0)).abs())
            .fold(0.0, f64::max)
    }

    #[test]
    fn waves_pass_without_delay_and_hum_does_not() {
        for rate in [128.0, 250.0, 360.0, 1000.0, 2044.0, 4000.0] {
            for (hertz, gain) in [(1.0, 1.0), (10.0, 1.0), (20.0, 1.0), (50.0, 0.0), (60.0, 0.0)] {
                let error = error(rate, hertz, gain);
                assert!(error < if gain > 0.0 { 0.03 } else { 0.012 }, "{rate} {hertz}: {error}");
            }
        }
    }
}
