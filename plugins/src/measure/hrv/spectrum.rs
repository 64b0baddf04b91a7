//! The spectrum of the NN intervals.
//!
//! They are resampled at 4 Hz by a cubic spline, and their mean is removed. The spectrum is the
//! periodogram with a tenth of the length tapered, averaged over parts of a long record.

use std::f64::consts::PI;
use std::ops::Range;

use rustfft::FftPlannerScalar;
use rustfft::num_complex::Complex;

use super::super::series::{correlation, mean};
use super::resample::{RATE, resample};

/// The longest part, in samples: 2.3 hours, which resolves ULF and keeps the transform quick.
const PART: usize = 1 << 15;
/// The share of each part that is tapered: little, so that nearly all intervals count in full.
const TAPERED: f64 = 0.1;
/// The half-overlapping windows whose LF and HF powers are correlated, in samples: 128 s, which
/// holds five periods of the slowest LF wave.
const WINDOW: usize = 512;
/// The share of each of those windows that is tapered: all of it, which makes a Hann window.
const HANN: f64 = 1.0;
/// The fewest windows for the correlation of LF and HF power. Fewer correlate by chance.
const MIN_WINDOWS: usize = 5;

/// A frequency band.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Band {
    /// Its usual name.
    pub name: &'static str,
    /// Its frequencies, in Hz.
    pub hz: Range<f64>,
    /// The seconds of NN intervals that it needs.
    pub seconds: f64,
}

/// Ultra-low frequencies. They have no slowest wave, so they need one period of their fastest.
const ULF: Band = Band { name: "ULF", hz: 0.0..0.003, seconds: 334.0 };
/// Very low frequencies, which by custom are given for a record of about five minutes.
const VLF: Band = Band { name: "VLF", hz: 0.003..0.04, seconds: 270.0 };
/// Low frequencies, which need one period of their slowest wave.
const LF: Band = Band { name: "LF", hz: 0.04..0.15, seconds: 25.0 };
/// High frequencies, those of breathing, which need one period of their slowest wave.
const HF: Band = Band { name: "HF", hz: 0.15..0.4, seconds: 7.0 };

/// The four bands: ULF, VLF, LF and HF. Each needs one period of its slowest wave, but for ULF,
/// which needs one of its fastest, and VLF, which by custom is given for a five-minute record.
pub const BANDS: [Band; 4] = [ULF, VLF, LF, HF];

/// The power of the NN intervals by frequency.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spectrum {
    /// Each of [`BANDS`] as a share of the power below 0.4 Hz.
    pub shares: [f64; 4],
    /// The correlation of LF and HF power over time.
    pub lf_hf_correlation: f64,
    /// The density in ms²/Hz, from 0 to 0.4 Hz.
    pub density: Vec<f32>,
    /// The step between its values, in Hz.
    pub resolution: f64,
}

impl Spectrum {
    /// The seconds of NN intervals that the correlation needs.
    pub const CORRELATION_SECONDS: f64 = ((MIN_WINDOWS + 1) * WINDOW / 2) as f64 / RATE;

    /// From the time in s at which each interval ends, and its length in ms.
    pub(super) fn of(intervals: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut series = resample(intervals);
        let level = mean(&series);
        series.iter_mut().for_each(|value| *value -= level);
        let length = series.len().div_ceil(series.len().div_ceil(PART).max(1)).max(1);
        let mut whole = Periodogram::new(length, TAPERED);
        series.chunks(length).for_each(|part| whole.add(part, 0.0));
        let total = whole.power(&(0.0..HF.hz.end));
        let seconds = series.len() as f64 / RATE;
        let share = |band: Band| {
            if seconds < band.seconds { f64::NAN } else { whole.power(&band.hz) / total }
        };
        // To a one-sided density: over the energy of the taper, and the number of parts.
        let scale = 2.0
            / (RATE * whole.taper.iter().map(|w| w * w).sum::<f64>() * seconds * RATE
                / length as f64);
        Self {
            shares: BANDS.map(share),
            lf_hf_correlation: lf_hf_correlation(&series),
            density: whole.sums.iter().map(|sum| (sum * scale) as f32).collect(),
            resolution: whole.resolution(),
        }
    }
}

/// Pearson's correlation of LF with HF power over the windows of `series` (Hickey).
fn lf_hf_correlation(series: &[f64]) -> f64 {
    let mut periodogram = Periodogram::new(WINDOW, HANN);
    let powers = |window: &[f64]| {
        periodogram.sums.fill(0.0);
        periodogram.add(window, mean(window));
        (periodogram.power(&LF.hz), periodogram.power(&HF.hz))
    };
    let (low, high): (Vec<f64>, Vec<f64>) =
        series.windows(WINDOW).step_by(WINDOW / 2).map(powers).unzip();
    if low.len() < MIN_WINDOWS { f64::NAN } else { correlation(&low, &high) }
}

/// Squared magnitudes up to the top of HF, summed over stretches of one length.
struct Periodogram {
    fft: std::sync::Arc<dyn rustfft::Fft<f64>>,
    taper: Vec<f64>,
    buffer: Vec<Complex<f64>>,
    sums: Vec<f64>,
}

impl Periodogram {
    /// A cosine tapers the share `tapered` of `length`; all of it makes a Hann window.
    fn new(length: usize, tapered: f64) -> Self {
        let weight = |n: usize| {
            let edge = (n.min(length - 1 - n) as f64 + 0.5) / (tapered * length as f64);
            if edge < 0.5 { (PI * edge).sin().powi(2) } else { 1.0 }
        };
        let size = length.next_power_of_two().max(WINDOW);
        // The scalar transform rounds alike on every processor.
        Self {
            fft: FftPlannerScalar::new().plan_fft_forward(size),
            taper: (0..length).map(weight).collect(),
            buffer: vec![Complex::ZERO; size],
            sums: vec![0.0; (HF.hz.end / RATE * size as f64) as usize + 1],
        }
    }

    /// The step between frequencies, in Hz.
    fn resolution(&self) -> f64 {
        RATE / self.buffer.len() as f64
    }

    /// Adds the periodogram of `values`, less their mean `level`.
    fn add(&mut self, values: &[f64], level: f64) {
        self.buffer.fill(Complex::ZERO);
        for ((out, value), weight) in self.buffer.iter_mut().zip(values).zip(&self.taper) {
            out.re = (value - level) * weight;
        }
        self.fft.process(&mut self.buffer);
        self.sums.iter_mut().zip(&self.buffer).for_each(|(sum, bin)| *sum += bin.norm_sqr());
        // Every other frequency has a negative twin.
        self.sums[0] -= self.buffer[0].norm_sqr() / 2.0;
    }

    /// The sum over the frequencies `hz`, on no particular scale.
    fn power(&self, hz: &Range<f64>) -> f64 {
        let bin = |hz: f64| ((hz / self.resolution()).ceil() as usize).min(self.sums.len());
        self.sums[bin(hz.start)..bin(hz.end)].iter().sum()
    }
}
