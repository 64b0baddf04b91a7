//! The intercept and slope of each score's log odds in ln(1 + rate).
//!
//! Written by `fit/fit_risk.py` from the learning set of the PAF Prediction Challenge Database.

pub(super) const PRONE: [f64; 2] = [-1.385, 0.566];
pub(super) const IMMINENT: [f64; 2] = [-2.221, 0.555];
