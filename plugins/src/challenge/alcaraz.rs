//! Alcaraz, Martínez and Rieta, "The lagged central tendency measure applied to assess P-wave
//! duration variability improves paroxysmal atrial fibrillation onset prediction".
//!
//! Near an episode, P duration varies more, which lowers its central tendency measure (CTM). The
//! paper found the clearest difference at a lag of 2 beats and a radius of 70 ms.

use crate::study::Classifier;

/// The paper put a threshold on its one feature.
pub(super) const CLASSIFIER: Classifier = Classifier::Threshold;

/// The lagged CTM of P duration, signed so that more means nearer to PAF.
pub fn values(lagged_duration_ctm: f64) -> Vec<f64> {
    vec![-lagged_duration_ctm]
}
