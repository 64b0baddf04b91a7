//! A wave's peak and shape, read from its deflection off the line from onset to offset.

use super::estimate::Limits;
use crate::Shape;
use crate::dsp::{cubic, summit};
use crate::window::{Trace, WINDOW};

/// A wave is biphasic when its lesser phase is at least this share of its greater one.
const BIPHASIC: f32 = 0.35;
/// Of two phases this near in size, the first is the peak, so that noise cannot swap them.
const TIE: f32 = 0.8;

/// What lies between a wave's limits.
pub(super) struct Outline {
    /// The sample of the largest deflection.
    pub peak: f32,
    pub shape: Shape,
    /// The RMS deflection, in µV.
    pub size: f32,
}

/// The outline of the wave of `trace` within `limits`.
pub(super) fn outline(trace: &Trace, limits: Limits) -> Outline {
    let [start, end] = limits.map(|limit| cubic(trace, limit).0);
    let slope = (end - start) / (limits[1] - limits[0]).max(1.0);
    // Light smoothing keeps one noisy sample from being the peak.
    let deflection = |k: usize| {
        0.25 * (trace[k - 1] + trace[k + 1]) + 0.5 * trace[k]
            - start
            - slope * (k as f32 - limits[0])
    };
    let first = (limits[0] as usize + 1).clamp(2, WINDOW - 3);
    let last = (limits[1] as usize).clamp(first, WINDOW - 3);
    let (mut high, mut low, mut power) = ((first, f32::MIN), (first, f32::MIN), 0.0);
    for k in first..=last {
        let value = deflection(k);
        high = if value > high.1 { (k, value) } else { high };
        low = if -value > low.1 { (k, -value) } else { low };
        power += value * value;
    }
    let high_first = high.0 < low.0;
    let (early, late) = if high_first { (high, low) } else { (low, high) };
    let top = if early.1 >= TIE * late.1 { early.0 } else { late.0 };
    let shape = match (high.1.min(low.1) >= BIPHASIC * high.1.max(low.1), high_first) {
        (true, true) => Shape::PositiveFirst,
        (true, false) => Shape::NegativeFirst,
        (false, _) if high.1 >= low.1 => Shape::Upright,
        (false, _) => Shape::Inverted,
    };
    let peak = top as f32 + summit(deflection(top - 1), deflection(top), deflection(top + 1));
    Outline { peak, shape, size: (power / (last + 1 - first) as f32).sqrt() }
}
