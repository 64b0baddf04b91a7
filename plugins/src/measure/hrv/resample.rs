//! NN intervals, which come at uneven times, as an evenly sampled series.
//!
//! A natural cubic spline passes through the intervals. Ectopic beats and lost signal leave holes:
//! a short one is bridged, and a long one is cut out.

use std::f64::consts::PI;

/// The resampling rate, in Hz: the customary one, ten times the top of the HF band.
pub(super) const RATE: f64 = 4.0;
/// A hole longer than this, in s, is bridged by a straight line, where a spline would swing.
const BRIDGED: f64 = 3.0;
/// A hole longer than this, in s, is cut out, because a long straight line would add slow power.
const CUT: f64 = 10.0;
/// The least time between two intervals, in s, so that the spline never divides by zero.
const LEAST_STEP: f64 = 1e-3;

/// The series at [`RATE`], from the time in s at which each interval ends and its length in ms.
pub(super) fn resample(intervals: impl Iterator<Item = (f64, f64)>) -> Vec<f64> {
    let (times, nn): (Vec<f64>, Vec<f64>) = intervals.unzip();
    let step = |(pair, nn): (&[f64], &f64)| {
        let step = pair[1] - pair[0];
        (if step > CUT { (nn / 1000.0).min(CUT) } else { step }).max(LEAST_STEP)
    };
    let steps: Vec<f64> = times.windows(2).zip(nn.iter().skip(1)).map(step).collect();
    drop(times);
    let bend = second_derivatives(&nn, &steps);
    let mut series = Vec::with_capacity((steps.iter().sum::<f64>() * RATE) as usize + 1);
    // The time of the next sample, from the end of interval `k`.
    let mut since = 0.0;
    for (k, &step) in steps.iter().enumerate() {
        let curve = if step > BRIDGED { 0.0 } else { step * step / 6.0 };
        while since < step {
            let (a, b) = (1.0 - since / step, since / step);
            let cubic = (a * a - 1.0) * a * bend[k] + (b * b - 1.0) * b * bend[k + 1];
            series.push(a * nn[k] + b * nn[k + 1] + curve * cubic);
            since += 1.0 / RATE;
        }
        since -= step;
    }
    series
}

/// The highest frequency in Hz that beats `interval` ms apart can show: half the heart rate.
pub(super) fn highest_frequency(interval: f64) -> f64 {
    0.5 * 1000.0 / interval
}

/// The factor that restores the power at `hz` of a series whose beats are `interval` ms apart.
///
/// A cubic spline keeps sinc⁴(ν) × 3 / (2 + cos 2πν) of the amplitude of a wave of ν cycles a beat.
/// What it shows above half the heart rate only mirrors the slower waves, so there the factor is 0.
pub(super) fn restoring_gain(hz: f64, interval: f64) -> f64 {
    if hz > highest_frequency(interval) {
        return 0.0;
    }
    let angle = PI * hz * interval / 1000.0;
    let sinc = if angle > 0.0 { angle.sin() / angle } else { 1.0 };
    (sinc.powi(4) * 3.0 / (2.0 + (2.0 * angle).cos())).powi(-2)
}

/// The second derivatives of the natural spline through the values `y`, which lie `h` apart.
/// They solve a tridiagonal system, here by Thomas's algorithm.
fn second_derivatives(y: &[f64], h: &[f64]) -> Vec<f64> {
    let (mut bend, mut upper) = (vec![0.0; y.len()], vec![0.0; y.len()]);
    for k in 1..h.len() {
        let turn = (y[k + 1] - y[k]) / h[k] - (y[k] - y[k - 1]) / h[k - 1];
        let pivot = 2.0 * (h[k - 1] + h[k]) - h[k - 1] * upper[k - 1];
        upper[k] = h[k] / pivot;
        bend[k] = (6.0 * turn - h[k - 1] * bend[k - 1]) / pivot;
    }
    for k in (1..h.len()).rev() {
        bend[k] -= upper[k] * bend[k + 1];
    }
    bend
}
