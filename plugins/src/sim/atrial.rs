//! The atrial signal where there are no P waves.
//!
//! The f waves of fibrillation are a sawtooth of three harmonics whose rate and size wander, after
//! Stridh and Sörnmo. Flutter waves are a sawtooth that never changes.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use nalgebra::Vector3;

use super::stretches::fade;

/// The atrial rate in fibrillation, in Hz: 360 a minute, amid the usual 4 to 9 Hz.
const F_RATE: f64 = 6.0;
/// The second harmonic is this many times smaller than the first, which slants each wave.
const SECOND_HARMONIC: f64 = 3.0;
/// The third harmonic is this many times smaller than the first.
const THIRD_HARMONIC: f64 = 8.0;
/// The slow swing of the waves' phase, in cycles. It moves their rate by 0.6 Hz.
const SLOW_PHASE: Swing = Swing { hz: 0.19, size: 0.5 };
/// The quick swing of their phase, in cycles, which makes successive waves differ.
const QUICK_PHASE: Swing = Swing { hz: 0.83, size: 0.15 };
/// The mean size of the waves, as a share of the amplitude asked for. The harmonics add the rest.
const MEAN_SIZE: f64 = 0.85;
/// The swing of the waves' size about that mean, as they wax and wane.
const SIZE: Swing = Swing { hz: 0.37, size: 0.25 };
/// A flutter wave falls for this share of its cycle in lead II, and rises steeply in the rest.
const FLUTTER_FALL: f64 = 0.7;
/// The axis of typical flutter, which is large in II, III and aVF, reversed in V1 and flat in I.
pub(super) const FLUTTER_AXIS: Vector3<f64> = Vector3::new(0.25, 1.0, 0.55);

/// A slow sine that changes something about the f waves.
struct Swing {
    hz: f64,
    size: f64,
}

/// A wave of excitation that circles in the atria.
pub(super) struct Wavefront {
    /// The direction of its dipole, with x to the left, y down and z to the back.
    pub axis: Vector3<f64>,
    /// How far it is ahead, in cycles.
    phase: f64,
}

/// Two wavefronts about a quarter of a cycle apart, so that no lead is without f waves.
pub(super) const FIBRILLATION: [Wavefront; 2] = [
    Wavefront { axis: Vector3::new(0.0, 0.7, -0.7), phase: 0.0 },
    Wavefront { axis: Vector3::new(-0.4, -0.3, -0.4), phase: 0.27 },
];

impl Wavefront {
    /// Its f waves at `t` seconds, about 1 high within `episodes` and 0 outside them.
    pub fn f_waves(&self, episodes: &[Range<f64>], t: f64) -> f64 {
        let Some(fade) = fade(episodes, t) else { return 0.0 };
        let swing = |Swing { hz, size }| size * (TAU * (hz * t + self.phase)).sin();
        let angle = TAU * (F_RATE * t + self.phase + swing(SLOW_PHASE) + swing(QUICK_PHASE));
        let teeth = angle.sin()
            + (2.0 * angle).sin() / SECOND_HARMONIC
            + (3.0 * angle).sin() / THIRD_HARMONIC;
        fade * (MEAN_SIZE + swing(SIZE)) * teeth
    }
}

/// The flutter waves at `t` seconds, 1 from trough to crest within `episodes` and 0 outside them.
///
/// There are `hz` waves a second, and one starts its slow fall at 0 s.
pub(super) fn flutter_waves(episodes: &[Range<f64>], hz: f64, t: f64) -> f64 {
    let Some(fade) = fade(episodes, t) else { return 0.0 };
    let phase = (hz * t).fract();
    let from_crest = if phase < FLUTTER_FALL {
        phase / FLUTTER_FALL
    } else {
        (1.0 - phase) / (1.0 - FLUTTER_FALL)
    };
    // Half a cosine rounds the corners of the sawtooth.
    fade * 0.5 * (PI * from_crest).cos()
}
