//! What refitting the networks needs: their inputs, and a way to try new weights.
//!
//! This module changes with the networks and is not part of the crate's stable interface.

use crate::{Beat, Conditioned, ReadError, net, pac, qrs, wave};

/// A network's inputs, a row a time.
#[derive(Default)]
pub struct Rows {
    /// The time of each row, in s.
    pub times: Vec<f64>,
    /// The rows, one after another.
    pub values: Vec<f32>,
}

impl FromIterator<Rows> for Rows {
    fn from_iter<I: IntoIterator<Item = Rows>>(parts: I) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.times.extend(part.times);
            all.values.extend(part.values);
        }
        all
    }
}

/// The names of the networks.
pub fn networks() -> impl Iterator<Item = &'static str> {
    net::ALL.iter().map(|weights| weights.name)
}

/// Makes `network` use the weights in `bytes`. It fails if they do not fit or the network has run.
pub fn replace_weights(network: &str, bytes: &[u8]) -> bool {
    net::ALL.iter().any(|weights| weights.name == network && weights.replace(bytes))
}

/// What `network` would be given for `beats` in `lead` of `ecg`.
pub fn rows(
    network: &str,
    ecg: &Conditioned,
    beats: &[Beat],
    lead: usize,
) -> Result<Rows, ReadError> {
    match network {
        "qrs-shape" => qrs::shape_rows(ecg),
        "qrs-context" => qrs::context_rows(ecg),
        "waves" => wave::rows(ecg, beats, lead),
        "timing" => pac::rows(None, beats),
        "labels" => pac::rows(Some(ecg), beats),
        _ => Err(format!("there is no network {network}").into()),
    }
}
