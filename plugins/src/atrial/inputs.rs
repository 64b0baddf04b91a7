//! The phasor transforms of a group of beats that the atrial network reads.
//!
//! A value x becomes the phase atan(x / Rv). The real part Rv follows the size of the lead's own
//! atrial activity, so the lead's gain never shows.

use std::ops::Range;

use super::cancel::Cancelled;
use crate::dsp::{TINY, add_scaled, dot, sum, tabulate, to_phase, widely_vectorised};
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
    let pairs = residue.as_chunks::<2>().0;
    let fifth = residue.get(4..).unwrap_or_default().iter().step_by(2);
    let mut slowed = vec![0.0; fifth.len()];
    for ((out, near), last) in slowed.iter_mut().zip(pairs.windows(2)).zip(fifth) {
        let [[a, b], [c, d]] = [near[0], near[1]];
        *out = (a + last + 3.0 * (b + d) + 4.0 * c) / 12.0;
    }
    slowed
}

/// How like itself `residue` is after a delay, for delays up to 1.15 s. Each is given twice.
#[inline(always)]
fn autocorrelation(mut residue: Vec<f32>) -> Trace {
    const DELAYS: usize = WINDOW / 2;
    // The phase keeps one artefact from deciding the result.
    let size = sum(&Vec::from_iter(residue.iter().map(|value| value.abs()))) / residue.len() as f32;
    to_phase(&mut residue, 4.0 * size + TINY);
    residue.extend([0.0; DELAYS]);
    let mut products = [0.0; DELAYS];
    for later in residue.windows(DELAYS) {
        add_scaled(&mut products, later, later[0]);
    }
    let gain = CORRELATION_GAIN / (products[0] + TINY);
    tabulate(|k| gain * products[k / 2])
}

widely_vectorised!(
    /// Writes the network's input. Its first five channels change sign with the lead.
    pub(super) fn write(group: &Cancelled, out: &mut Input) {
        let Cancelled { mean, coverage, atrial, scatter, residue, weight } = group;
        // A mean of square roots is little moved by the edge of a QRS complex.
        let roots: Trace = tabulate(|k| (mean[k].abs() + scatter[k]).sqrt());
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
            let [a, b, c, d, e, f] = &channels;
            *out = [a[k], b[k], c[k], d[k], e[k], f[k], correlation[k], coverage[k] - few];
        }
    }
);
