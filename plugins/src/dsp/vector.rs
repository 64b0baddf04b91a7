//! Loops that the compiler turns into vector instructions.

use std::f32::consts::{FRAC_PI_2, LN_2, LOG2_E};

use super::widely_vectorised;

/// How many values the widest vector register holds.
pub(crate) const LANES: usize = 16;
/// Adding this, 1.5 × 2²³, rounds to a whole number and leaves that number in the low bits.
pub(crate) const ROUNDER: f32 = 12_582_912.0;

widely_vectorised!(
    /// Correlates `signal` with an odd number of `taps`, centred. The ends, which the taps would
    /// overhang, are zero.
    pub(crate) fn filter(signal: &[f32], taps: &[f32], out: &mut Vec<f32>) {
        const RUN: usize = 4 * LANES;
        out.clear();
        out.resize(signal.len(), 0.0);
        let Some(count) = (signal.len() + 1).checked_sub(taps.len()) else { return };
        let (runs, rest) = out[taps.len() / 2..][..count].as_chunks_mut::<RUN>();
        for (index, run) in runs.iter_mut().enumerate() {
            let mut sums = [0.0; RUN];
            for (tap, window) in taps.iter().zip(signal[index * RUN..].windows(RUN)) {
                for lane in 0..RUN {
                    sums[lane] += tap * window[lane];
                }
            }
            *run = sums;
        }
        for (sum, window) in rest.iter_mut().zip(signal[count / RUN * RUN..].windows(taps.len())) {
            *sum = taps.iter().zip(window).fold(0.0, |sum, (tap, value)| sum + tap * value);
        }
    }
);

/// The array of `value` at each index. Unlike `std::array::from_fn` it is always inlined, so its loop
/// gets the caller's vector instructions.
#[inline(always)]
pub(crate) fn tabulate<const N: usize>(mut value: impl FnMut(usize) -> f32) -> [f32; N] {
    let mut values = [0.0; N];
    for (index, place) in values.iter_mut().enumerate() {
        *place = value(index);
    }
    values
}

/// Adds `weight` times `values` to `sums`.
#[inline(always)]
pub(crate) fn add_scaled(sums: &mut [f32], values: &[f32], weight: f32) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += weight * value;
    }
}

/// The phase atan(x) of the phasor 1 + jx, within 0.0007 rad. NaN has the phase 0.
#[inline(always)]
pub(crate) fn phase(x: f32) -> f32 {
    let size = if x.is_nan() { 0.0 } else { x.abs() };
    let small = if size > 1.0 { 1.0 / size } else { size };
    let square = small * small;
    // The polynomial is the minimax fit to the arctangent from 0 to 1.
    let angle = small * (0.995_354 + square * (-0.288_679 + square * 0.079_331));
    (if size > 1.0 { FRAC_PI_2 - angle } else { angle }).copysign(x)
}

/// The phasor transform: replaces each x with the phase of `real` + jx.
#[inline(always)]
pub(crate) fn to_phase(values: &mut [f32], real: f32) {
    let gain = 1.0 / real;
    for value in values {
        *value = phase(*value * gain);
    }
}

/// eˣ within 0.01 %, for x from −80 to 80, beyond which it stays level.
#[inline(always)]
pub(crate) fn exp(x: f32) -> f32 {
    // eˣ is a whole power of 2, made from its bits, times 2ᶠ, from its Taylor series.
    let power = x.clamp(-80.0, 80.0) * LOG2_E;
    let rounded = power + ROUNDER;
    let f = power - (rounded - ROUNDER);
    let fraction = 1.0 + f * (LN_2 + f * (0.240_226_5 + f * (0.055_504_1 + f * 0.009_618_1)));
    fraction * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

/// The probability whose log odds are `odds`.
#[inline(always)]
pub(crate) fn logistic(odds: f32) -> f32 {
    1.0 / (1.0 + exp(-odds))
}

/// The value and slope of `signal` at a fractional index, by Catmull–Rom interpolation.
/// The signal, of four samples or more, is level beyond its second and its last but one.
#[inline(always)]
pub(crate) fn cubic(signal: &[f32], at: f32) -> (f32, f32) {
    let at = at.clamp(1.0, signal.len() as f32 - 2.001);
    let whole = (at as usize).max(1);
    let t = at - whole as f32;
    between([signal[whole - 1], signal[whole], signal[whole + 1], signal[whole + 2]], t)
}

/// The value and slope a share `t` of the way from the second of four samples to the third.
#[inline(always)]
pub(crate) fn between([a, b, c, d]: [f32; 4], t: f32) -> (f32, f32) {
    let first = 0.5 * (c - a);
    let second = a - 2.5 * b + 2.0 * c - 0.5 * d;
    let third = 0.5 * (d - a) + 1.5 * (b - c);
    (b + t * (first + t * (second + t * third)), first + t * (2.0 * second + 3.0 * t * third))
}

/// How far the extreme of the parabola through three samples lies from the middle one.
#[inline(always)]
pub(crate) fn summit(before: f32, at: f32, after: f32) -> f32 {
    let shift = 0.5 * (before - after) / (before - 2.0 * at + after);
    if shift.is_finite() { shift.clamp(-0.5, 0.5) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phase_and_exp_agree_with_the_standard_library() {
        for x in (-4000..4000).map(|n| n as f32 / 100.0) {
            assert!((phase(x) - x.atan()).abs() < 7e-4, "{x}");
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-4, "{x}");
        }
    }

    #[test]
    fn the_vector_filter_gives_the_bits_of_a_plain_loop() {
        let signal: Vec<f32> = (0..301).map(|n| (n as f32 * 0.7).sin() * 900.0).collect();
        let taps = [0.1, -0.7, 0.33, 0.9, 0.01];
        let mut out = Vec::new();
        filter(&signal, &taps, &mut out);
        for (window, &found) in signal.windows(5).zip(&out[2..]) {
            assert_eq!(taps.iter().zip(window).fold(0.0, |sum, (t, x)| sum + t * x), found);
        }
    }

    #[test]
    fn interpolation_is_exact_on_a_parabola() {
        let parabola: Vec<f32> = (0..8).map(|n| (n as f32 - 3.25).powi(2)).collect();
        assert_eq!(cubic(&parabola, 4.75), (2.25, 3.0));
        assert_eq!(summit(parabola[2], parabola[3], parabola[4]), 0.25);
    }
}
