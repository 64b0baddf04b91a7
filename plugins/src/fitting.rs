//! The inputs of each neural network, for the scripts that refit them.
//!
//! This module changes with the networks and is not part of the crate's stable interface.

use crate::atrial::{self, AtrialActivity};
pub use crate::net::Rows;
use crate::timing::{self, Timing};
use crate::window::BeatWindows;
use crate::{BeatTime, Conditioned, Networks, ReadError, pac, qrs, quality, wave};

/// What `network` would be given for `beats` in `lead` of `ecg`.
///
/// The inputs of a later network depend on the answers of the earlier ones in `networks`.
pub fn rows(
    network: &str,
    networks: &Networks,
    ecg: &Conditioned,
    beats: &[BeatTime],
    lead: usize,
) -> Result<Rows, ReadError> {
    let windows = || BeatWindows::new(ecg, beats);
    let values = match network {
        "qrs-shape" => return qrs::shape_rows(ecg),
        "qrs-context" => return qrs::context_rows(ecg, networks),
        "quality" => return quality::rows(ecg, beats, lead),
        "atrial" => return atrial::rows(&windows()?),
        "timing" => timing::rows(beats),
        "waves" => wave::rows(&windows()?, lead)?,
        "labels" => {
            let (windows, quality) = (&windows()?, &quality::assess(ecg, beats, networks)?);
            let timing = &Timing::of(beats, networks);
            let atrial = &AtrialActivity::of(windows, timing, networks)?;
            pac::rows(&pac::Signal { windows, quality, atrial }, timing)?
        }
        _ => return Err(format!("there is no network {network}").into()),
    };
    Ok(Rows { times: beats.iter().map(|beat| beat.time).collect(), values })
}
