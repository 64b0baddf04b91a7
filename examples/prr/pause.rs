//! The longest interval between two beats.

use atria_plugins::Beat;

/// The longest RR interval in ms; NaN if there is none.
pub fn longest(beats: &[Beat]) -> f64 {
    let joined = beats.windows(2).filter(|pair| !pair[1].after_gap);
    joined.map(|pair| 1000.0 * (pair[1].time - pair[0].time)).fold(f64::NAN, f64::max)
}
