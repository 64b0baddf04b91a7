//! The settings that environment variables give.

use std::ops::RangeInclusive;

use anyhow::Result;
use atria_analysis::Networks;
use atria_analysis::internal::chosen_networks;

use crate::cli::Usage;

/// The variable that sets how many seconds of signal are read at once.
const BLOCK_SECONDS: &str = "ATRIA_BLOCK_SECONDS";
/// The seconds that it may give. A shorter block is all margins, and a longer one fills the memory.
const BLOCK_LIMITS: RangeInclusive<f64> = 1.0..=3600.0;

/// The neural networks: the shipped ones, less those that have a file in the folder `ATRIA_WEIGHTS`.
pub fn networks() -> Result<&'static Networks> {
    chosen_networks().map_err(anyhow::Error::msg)
}

/// The seconds of signal to read at once, if `ATRIA_BLOCK_SECONDS` gives them.
pub(super) fn block_seconds() -> Result<Option<f64>, Usage> {
    let Ok(text) = std::env::var(BLOCK_SECONDS) else { return Ok(None) };
    let (least, most) = BLOCK_LIMITS.into_inner();
    let seconds = text.parse().ok().filter(|seconds| BLOCK_LIMITS.contains(seconds));
    seconds
        .map(Some)
        .ok_or_else(|| Usage(format!("{BLOCK_SECONDS} must be {least} to {most}, not {text}")))
}
