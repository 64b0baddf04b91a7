//! The neural networks that the user has chosen, for the tools and the Python package alike.

use std::path::Path;
use std::sync::OnceLock;

use crate::Networks;

/// The variable that names a folder of weights written by `fit/`.
const WEIGHTS: &str = "ATRIA_WEIGHTS";

/// The shipped networks, less those that have a file in the folder `ATRIA_WEIGHTS`.
///
/// They are loaded once, however many records a program analyses.
pub fn chosen_networks() -> Result<&'static Networks, &'static str> {
    static LOADED: OnceLock<Result<Networks, String>> = OnceLock::new();
    LOADED.get_or_init(load).as_ref().map_err(String::as_str)
}

fn load() -> Result<Networks, String> {
    let mut networks = Networks::shipped().map_err(|error| error.to_string())?;
    if let Some(folder) = std::env::var_os(WEIGHTS) {
        replace(&mut networks, Path::new(&folder)).map_err(|why| format!("{WEIGHTS}: {why}"))?;
    }
    Ok(networks)
}

fn replace(networks: &mut Networks, folder: &Path) -> Result<(), String> {
    let files = Networks::NAMES.iter().map(|name| (name, folder.join(format!("{name}.bin"))));
    let files: Vec<_> = files.filter(|(_, path)| path.exists()).collect();
    if files.is_empty() {
        return Err(format!("{} holds no weights", folder.display()));
    }
    for (name, path) in files {
        let file = path.display();
        let bytes = std::fs::read(&path).map_err(|why| format!("cannot read {file}: {why}"))?;
        let misfit = |why| format!("{file} does not fit this version's network: {why}");
        networks.replace(name, &bytes).map_err(misfit)?;
    }
    Ok(())
}
