//! Zong et al., as reviewed by Alcaraz and Rieta (2015).
//!
//! The record with more premature atrial beats is nearer to PAF.
//! They are early beats whose QRS complex is like the normal one.

use crate::Beat;
use crate::pac::{self, Summary};

/// The rule by which the beats must be labelled.
pub const LABELS: pac::Method = pac::Method::Zong;

/// The number of premature atrial beats among `beats`, which are labelled by [`LABELS`].
pub fn values(beats: &[Beat]) -> Vec<f64> {
    vec![Summary::of(beats).pacs() as f64]
}
