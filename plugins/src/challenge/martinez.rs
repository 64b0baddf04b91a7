//! Martínez, Abásolo, Alcaraz and Rieta (Med. Eng. Phys. 37:692, 2015).
//!
//! Near an episode, the initial part of the P wave varies more from beat to beat, which lowers its
//! central tendency measure (CTM), and the variability of the arc length grows.

use crate::study::Classifier;

/// The paper fitted a decision tree.
pub(super) const CLASSIFIER: Classifier = Classifier::Tree;

/// The two features of the paper's tree.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    /// The CTM of the time from P onset to P peak.
    pub initial_ctm: f64,
    /// The slope α of the arc length's variability.
    pub arc_length_slope: f64,
}

/// The features, signed so that more means nearer to PAF.
pub fn values(features: Features) -> Vec<f64> {
    vec![-features.initial_ctm, features.arc_length_slope]
}
