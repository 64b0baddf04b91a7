//! Heart rate variability: the features of Luca et al. (their table 2), Hickey's correlation of LF and
//! HF power, the power of each band, and the axes of the Poincaré plot.
//!
//! An NN interval has a sinus beat at both ends, and neither unreadable signal nor a blocked P wave
//! within. Differences, the Poincaré plot and entropy patterns use adjacent intervals only.

mod bands;
mod entropy;
mod neighbours;
mod periodogram;
mod resample;
mod spectrum;

use std::f64::consts::SQRT_2;

pub use bands::{BANDS, Band, BandEdges, BandError};
pub use spectrum::Spectrum;

use super::series::{mean, present, sd};
use super::{is_sinus, ms};
use crate::Beat;

/// The thresholds of pNNx, in ms.
pub const PNN: [u8; 9] = [10, 20, 30, 40, 50, 60, 70, 80, 90];
/// The fewest NN intervals for an entropy: fewer hold hardly any patterns to match.
pub const ENTROPY_INTERVALS: usize = 10;
/// A difference within this of a threshold, in ms, equals it but for rounding.
const TIE: f64 = 1e-4;

/// The variability of one stretch of beats.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hrv {
    /// The number of NN intervals.
    pub intervals: usize,
    /// The number of other intervals, which are left out.
    pub removed: usize,
    /// The mean of 60,000 / NN, in beats a minute.
    pub rate_mean: f64,
    /// The sample SD of that heart rate.
    pub rate_sd: f64,
    /// The mean NN interval, in ms.
    pub mean: f64,
    /// The sample SD of the NN intervals, in ms.
    pub sdnn: f64,
    /// The RMS difference of adjacent intervals, in ms.
    pub rmssd: f64,
    /// The percentage of those differences that exceed each of [`PNN`].
    pub pnn: [f64; 9],
    /// The sample SD of the Poincaré plot across its line of identity, in ms.
    pub sd1: f64,
    /// The sample SD of the Poincaré plot along that line, in ms.
    pub sd2: f64,
    /// The spectrum and its bands.
    pub spectrum: Spectrum,
    /// Sample entropy, with m = 2 and r = 0.2 SD.
    pub sample_entropy: f64,
    /// Approximate entropy, with the same m and r.
    pub approximate_entropy: f64,
}

impl Hrv {
    /// Measures `beats`, in the customary [`BANDS`].
    pub fn of(beats: &[Beat]) -> Self {
        Self::in_bands(beats, BandEdges::default())
    }

    /// Measures `beats`, in the bands between `edges`.
    pub fn in_bands(beats: &[Beat], edges: BandEdges) -> Self {
        let interval = |pair: &[Beat]| {
            let is_nn = pair.iter().all(is_sinus) && !pair[1].after_gap && !pair[1].after_blocked_p;
            Some(ms(pair[1].time - pair[0].time))
                .filter(|&nn| is_nn && nn > 0.0)
                .unwrap_or(f64::NAN)
        };
        let nn: Vec<f64> = beats.windows(2).map(interval).collect();
        let sdnn = sd(&nn);
        // A rhythm that varies by rounding alone has neither a spectrum nor an entropy.
        let varying = if sdnn > TIE { &nn[..] } else { &[] };
        let ends = beats.iter().skip(1).map(|beat| beat.time);
        let (spectrum, entropies) = rayon::join(
            || {
                Spectrum::of(
                    ends.zip(varying.iter().copied()).filter(|(_, nn)| !nn.is_nan()),
                    edges,
                )
            },
            || entropy::entropies(varying),
        );
        let rates: Vec<f64> = present(&nn).map(|nn| 60_000.0 / nn).collect();
        let steps = nn.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        let steps: Vec<f64> = steps.filter(|step| !step.is_nan()).collect();
        let share = |limit: u8| {
            let over = steps.iter().filter(|&&step| step > f64::from(limit) + TIE).count();
            100.0 * over as f64 / steps.len() as f64
        };
        let axis = |sign: f64| {
            sd(&Vec::from_iter(nn.windows(2).map(|pair| (pair[1] + sign * pair[0]) / SQRT_2)))
        };
        Self {
            intervals: rates.len(),
            removed: nn.len() - rates.len(),
            rate_mean: mean(&rates),
            rate_sd: sd(&rates),
            mean: mean(&nn),
            sdnn,
            rmssd: (steps.iter().map(|step| step * step).sum::<f64>() / steps.len() as f64).sqrt(),
            pnn: PNN.map(share),
            sd1: axis(-1.0),
            sd2: axis(1.0),
            spectrum,
            sample_entropy: entropies.sample,
            approximate_entropy: entropies.approximate,
        }
    }
}

#[cfg(test)]
mod tests;
