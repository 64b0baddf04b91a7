//! Hickey et al., as reviewed by Alcaraz and Rieta (2015).
//!
//! Nearer to PAF there are more premature atrial beats, and the low-frequency (LF) and
//! high-frequency (HF) power of the heart rate move together more closely.

use crate::Beat;
use crate::measure::hrv::Hrv;
use crate::pac::{self, Summary};
use crate::study::Classifier;

/// The rule by which the beats must be labelled.
pub const LABELS: pac::Method = pac::Method::Hickey;
/// The paper fitted a linear discriminant.
pub(super) const CLASSIFIER: Classifier = Classifier::StepwiseDiscriminant;

/// The number of premature atrial beats among `beats`, which are labelled by [`LABELS`], and the
/// correlation of LF and HF power.
pub fn values(beats: &[Beat]) -> Vec<f64> {
    vec![Summary::of(beats).pacs() as f64, Hrv::of(beats).spectrum.lf_hf_correlation]
}
