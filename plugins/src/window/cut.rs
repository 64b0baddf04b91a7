//! Cuts one lead around one beat, interpolating so that the beat falls exactly on a sample.

use std::ops::Range;

use crate::conditioned::RATE;
use crate::dsp::{TINY, dot, tabulate, widely_vectorised};
use crate::{BeatTime, Conditioned, ReadError};

/// Samples in a window: from 480 ms before the beat to 664 ms after it.
pub(crate) const WINDOW: usize = 144;
/// The beat's own sample in its window.
pub(crate) const CENTRE: usize = 60;
/// The samples that hold the QRS complex.
pub(crate) const QRS: Range<usize> = 49..73;
/// The samples that hold most P waves.
const P_WAVE: Range<usize> = 25..49;
/// The samples that hold most T waves.
const T_WAVE: Range<usize> = 76..108;
/// The number of samples that [`slow_power`] adds up.
pub(crate) const SLOW_SAMPLES: usize = (P_WAVE.end - P_WAVE.start) + (T_WAVE.end - T_WAVE.start);
/// Cubic interpolation needs this many samples beyond those of the window.
const EXTRA: usize = 3;
/// A sample beyond this many µV is invalid, as its square would overflow in a sum.
const LARGEST: f32 = 1e12;

/// One lead around one beat, in µV.
pub(crate) type Trace = [f32; WINDOW];

/// One lead around one beat, sampled in step with the beat's time.
#[derive(Clone)]
pub(crate) struct Window {
    /// Zero just before the QRS complex, and level outside `valid`.
    pub trace: Trace,
    /// The unbroken run of valid samples around the beat.
    pub valid: Range<usize>,
    /// The slopes of the QRS complex.
    pub qrs: [f32; QRS.end - QRS.start],
    /// The sum of squares of those slopes.
    pub qrs_power: f32,
    /// The slopes' sum of squares away from the QRS complex, which noise raises.
    pub roughness: f32,
}

impl Window {
    /// How unlike the slopes of two QRS complexes are: 0 if equal, and 1 if unrelated.
    #[inline(always)]
    pub fn qrs_unlikeness(&self, other: &Self) -> f32 {
        1.0 - 2.0 * dot(&self.qrs, &other.qrs) / (self.qrs_power + other.qrs_power + TINY)
    }
}

/// The difference from each sample to the next.
#[inline(always)]
pub(crate) fn slopes(trace: &Trace) -> Trace {
    let mut slopes = [0.0; WINDOW];
    for k in 0..WINDOW - 1 {
        slopes[k] = trace[k + 1] - trace[k];
    }
    slopes
}

/// The sum of squares of `values` over the P and T waves.
#[inline(always)]
pub(crate) fn slow_power(values: &Trace) -> f32 {
    dot(&values[P_WAVE], &values[P_WAVE]) + dot(&values[T_WAVE], &values[T_WAVE])
}

/// Adds the windows of `beats`, which lie close together, to the vector of each lead.
pub(super) fn cut_into(
    ecg: &Conditioned,
    beats: &[BeatTime],
    leads: &mut [Vec<Window>],
) -> Result<(), ReadError> {
    let span = ecg.seconds();
    // A beat far outside the record has nothing but invalid samples, as one a second outside has.
    let position = |beat: &BeatTime| beat.time.max(span.start - 1.0).min(span.end + 1.0) * RATE;
    let origin = beats.first().map_or(0.0, position) as i64 - WINDOW as i64;
    let end = beats.last().map_or(0.0, position) as i64 + WINDOW as i64;
    for (signal, windows) in ecg.read(origin..end.max(origin))?.iter().zip(leads) {
        windows.extend(beats.iter().map(|beat| {
            let position = position(beat);
            let start = position.floor() as i64 - origin - CENTRE as i64 - 1;
            let samples = signal.get(start as usize..).and_then(<[f32]>::first_chunk);
            cut(samples.unwrap_or(&[f32::NAN; _]), (position - position.floor()) as f32)
        }));
    }
    Ok(())
}

/// The Catmull–Rom weights of four samples, for a point a share `t` past the second of them.
#[inline(always)]
fn cubic_taps(t: f32) -> [f32; 4] {
    let u = 1.0 - t;
    [-0.5 * t * u * u, u + t * u * (1.0 - 1.5 * t), t + t * u * (1.0 - 1.5 * u), -0.5 * t * t * u]
}

widely_vectorised!(
    /// The window that starts `fraction` of a sample after the second of `samples`.
    fn cut(samples: &[f32; WINDOW + EXTRA], fraction: f32) -> Window {
        let levels = [samples[QRS.start + 1], samples[CENTRE + 1]];
        let baseline = levels.into_iter().find(|level| !level.is_nan()).unwrap_or(0.0);
        let mut trace = [0.0; WINDOW];
        for (offset, tap) in cubic_taps(fraction).into_iter().enumerate() {
            for k in 0..WINDOW {
                trace[k] += tap * (samples[k + offset] - baseline);
            }
        }
        let mut valid = 0..WINDOW;
        let is_valid = |value: &f32| value.abs() < LARGEST;
        if !trace.iter().fold(true, |all, value| all & is_valid(value)) {
            let before = trace[..=CENTRE].iter().rev().take_while(|x| is_valid(x)).count();
            let after = trace[CENTRE..].iter().take_while(|x| is_valid(x)).count();
            if after == 0 {
                (valid, trace) = (CENTRE..CENTRE, [0.0; WINDOW]);
            } else {
                valid = CENTRE + 1 - before..CENTRE + after;
                let (first, last) = (trace[valid.start], trace[valid.end - 1]);
                trace[..valid.start].fill(first);
                trace[valid.end..].fill(last);
            }
        }
        let slopes = slopes(&trace);
        let qrs = tabulate(|k| slopes[QRS.start + k]);
        Window { trace, valid, qrs, qrs_power: dot(&qrs, &qrs), roughness: slow_power(&slopes) }
    }
);
