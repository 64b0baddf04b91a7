//! Questions about lists of stretches of time, such as the episodes of a rhythm. Times are in s.

use std::ops::Range;

/// A signal grows and dies away over this many seconds, so that a stretch starts without a step.
const FADE: f64 = 0.1;

/// Whether `time` lies in one of `stretches`.
pub(super) fn contain(stretches: &[Range<f64>], time: f64) -> bool {
    stretches.iter().any(|stretch| stretch.contains(&time))
}

/// Whether some of `time` lies in one of `stretches`.
pub(super) fn overlap(stretches: &[Range<f64>], time: &Range<f64>) -> bool {
    stretches.iter().any(|stretch| stretch.start < time.end && time.start < stretch.end)
}

/// From 0 at the ends of the stretch that holds `time` to 1 inside it; `None` outside all of them.
pub(super) fn fade(stretches: &[Range<f64>], time: f64) -> Option<f64> {
    let stretch = stretches.iter().find(|stretch| stretch.contains(&time))?;
    Some(((time - stretch.start).min(stretch.end - time) / FADE).min(1.0))
}
