//! The settings that environment variables give.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};
use atria_analysis::Networks;

use crate::cli::Usage;

/// The variable that names a folder of weights written by `fit/`.
const WEIGHTS: &str = "ATRIA_WEIGHTS";
/// The variable that sets how many seconds of signal are read at once.
const BLOCK_SECONDS: &str = "ATRIA_BLOCK_SECONDS";
/// The seconds that it may give. A shorter block is all margins, and a longer one fills the memory.
const BLOCK_LIMITS: RangeInclusive<f64> = 1.0..=3600.0;

/// The neural networks: the shipped ones, less those that have a file in the folder `ATRIA_WEIGHTS`.
///
/// They are loaded once, however many records a tool analyses.
pub fn networks() -> Result<&'static Networks> {
    static LOADED: OnceLock<Result<Networks, String>> = OnceLock::new();
    let loaded = LOADED.get_or_init(|| load_networks().map_err(|error| format!("{error:#}")));
    loaded.as_ref().map_err(|message| anyhow!("{message}"))
}

fn load_networks() -> Result<Networks> {
    let mut networks = Networks::shipped()?;
    if let Some(folder) = std::env::var_os(WEIGHTS) {
        replace_weights(&mut networks, Path::new(&folder)).context(WEIGHTS)?;
    }
    Ok(networks)
}

fn replace_weights(networks: &mut Networks, folder: &Path) -> Result<()> {
    let files = Networks::NAMES.iter().map(|name| (name, folder.join(format!("{name}.bin"))));
    let files: Vec<_> = files.filter(|(_, path)| path.exists()).collect();
    ensure!(!files.is_empty(), "{} holds no weights", folder.display());
    for (name, path) in files {
        let file = path.display();
        let bytes = std::fs::read(&path).with_context(|| format!("cannot read {file}"))?;
        let misfit = || format!("{file} does not fit this version's network");
        networks.replace(name, &bytes).with_context(misfit)?;
    }
    Ok(())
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
