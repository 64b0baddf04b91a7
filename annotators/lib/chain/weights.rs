//! Refitted networks in place of the shipped ones.

use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, anyhow, ensure};
use atria_plugins::fitting;

/// The environment variable that names a folder of weights written by `fit/`.
const VARIABLE: &str = "ATRIA_WEIGHTS";

/// Loads those weights, once, if the variable is set.
pub(super) fn load() -> anyhow::Result<()> {
    static OUTCOME: OnceLock<Result<(), String>> = OnceLock::new();
    let load = || std::env::var_os(VARIABLE).map_or(Ok(()), |folder| load_from(Path::new(&folder)));
    let outcome = OUTCOME.get_or_init(|| load().map_err(|error| format!("{VARIABLE}: {error:#}")));
    outcome.clone().map_err(|message| anyhow!(message))
}

fn load_from(folder: &Path) -> anyhow::Result<()> {
    let files = fitting::networks().map(|name| (name, folder.join(format!("{name}.bin"))));
    let files: Vec<_> = files.filter(|(_, path)| path.exists()).collect();
    ensure!(!files.is_empty(), "{} holds no weights", folder.display());
    for (name, path) in files {
        let bytes =
            std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(
            fitting::replace_weights(name, &bytes),
            "{} does not fit this version's network",
            path.display()
        );
    }
    Ok(())
}
