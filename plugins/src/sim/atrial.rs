//! The atrial signal where there are no P waves.
//!
//! The f waves of fibrillation are a sawtooth of three harmonics whose rate and size wander, after
//! Stridh and Sörnmo.

use std::f64::consts::TAU;
use std::ops::Range;

use nalgebra::Vector3;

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
/// The waves grow and die away over this many seconds, so that an episode starts without a step.
const FADE: f64 = 0.1;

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

/// From 0 at the ends of the episode that holds `t` to 1 inside it; `None` outside all `episodes`.
fn fade(episodes: &[Range<f64>], t: f64) -> Option<f64> {
    let episode = episodes.iter().find(|episode| episode.contains(&t))?;
    Some(((t - episode.start).min(episode.end - t) / FADE).min(1.0))
}
