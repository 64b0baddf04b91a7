//! The phasor transforms of a group of beats that the atrial network reads.
//!
//! A value x becomes the phase atan(x / Rv). The real part Rv follows the size of the lead's own
//! atrial activity, so the lead's gain never shows.

use std::ops::Range;

use super::cancel::Cancelled;
use crate::dsp::{TINY, dot, to_phase, vectorised};
use crate::net::unet::Input;
use crate::window::{QRS, Trace, WINDOW};

/// The samples in which the usual atrial slope is measured: 320 to 64 ms before the beat.
const ATRIAL: Range<usize> = 20..52;
/// Rv is this many times the usual slope, which keeps atrial waves in the straight part of the phase.
const REAL_OVER_USUAL: f32 = 2.0;
/// Rv also has this share of the QRS slopes, so that a lead with no atrial waves is not all noise.
const REAL_OF_QRS: f32 = 0.004;
/// Rv for levels is this many times that for slopes: a P wave rises for about so many samples.
const LEVEL_REAL: f32 = 10.0;
/// Rv for the channel that shows the QRS complex, as a share of the root sum of its squared slopes.
const QRS_REAL: f32 = 0.25;
/// The autocorrelation is multiplied by this, since that of fibrillatory waves is seldom over a half.
const CORRELATION_GAIN: f32 = 2.5;

/// `residue` below about 15 Hz, at half its rate.
#[inline(always)]
fn slowed(residue: &[f32]) -> Vec<f32> {
    let smooth =
        |near: &[f32]| (near[0] + near[4] + 3.0 * (near[1] + near[3]) + 4.0 * near[2]) / 12.0;
    residue.windows(5).step_by(2).map(smooth).collect()
}

/// How like itself `residue` is after a delay, for delays up to 1.15 s. Each is given twice.
#[inline(always)]
fn autocorrelation(mut residue: Vec<f32>) -> Trace {
    // The phase keeps one artefact from deciding the result.
    let size = residue.iter().map(|value| value.abs()).sum::<f32>() / residue.len() as f32;
    to_phase(&mut residue, 4.0 * size + TINY);
    let gain = CORRELATION_GAIN / (dot(&residue, &residue) + TINY);
    let mut correlation = [0.0; WINDOW];
    for (delay, twice) in correlation.chunks_mut(2).enumerate().take(residue.len()) {
        twice.fill(gain * dot(&residue[delay..], &residue[..residue.len() - delay]));
    }
    correlation
}

vectorised!(
    /// Writes the network's input. Its first five channels change sign with the lead.
    pub(super) fn write(group: &Cancelled, out: &mut Input) {
        let Cancelled { mean, coverage, atrial, scatter, residue, weight } = group;
        // A mean of square roots is little moved by the edge of a QRS complex.
        let roots: Trace = std::array::from_fn(|k| (mean[k].abs() + scatter[k]).sqrt());
        let covered = coverage[ATRIAL].iter().sum::<f32>() + TINY;
        let usual = (dot(&roots[ATRIAL], &coverage[ATRIAL]) / covered).powi(2);
        let qrs = dot(&mean[QRS], &mean[QRS]).sqrt() + TINY;
        let real = REAL_OVER_USUAL * usual + REAL_OF_QRS * qrs;

        let (mut levels, mut level) = ([0.0; WINDOW], -mean[..QRS.start].iter().sum::<f32>());
        for k in 0..WINDOW {
            (levels[k], level) = (level, level + mean[k]);
        }
        let residue = slowed(residue);
        let mut sample = [0.0; WINDOW];
        let middle = &residue[residue.len().saturating_sub(WINDOW) / 2..];
        sample.iter_mut().zip(middle).for_each(|(out, value)| *out = *value);

        let mut channels = [*mean, levels, *mean, *atrial, sample, *scatter];
        let reals = [real, LEVEL_REAL * real, QRS_REAL * qrs, real, real / 2.0, real];
        for (channel, real) in channels.iter_mut().zip(reals) {
            to_phase(channel, real);
        }
        let (correlation, few) = (autocorrelation(residue), 1.0 / (weight + 0.5).sqrt());
        for (k, out) in out.iter_mut().enumerate() {
            let [a, b, c, d, e, f] = channels.each_ref().map(|channel| channel[k]);
            *out = [a, b, c, d, e, f, correlation[k], coverage[k] - few];
        }
    }
);
