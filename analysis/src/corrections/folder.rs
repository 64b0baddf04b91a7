//! Finds a record's table in a folder of `RECORD.corrections.tsv`.

use std::path::{Path, PathBuf};

use wfdb_io::table::folded;

use super::Corrections;
use crate::{Error, Result};

/// What a table's name may end in. A spreadsheet may have saved it as another than the first.
const ENDINGS: [&str; 3] = [".tsv", ".csv", ".txt"];

impl Corrections {
    /// The file of `record`'s table: `path` itself, or `RECORD.corrections.tsv` in that folder.
    ///
    /// It is `None` if the folder has none. Two tables for one record are an error, such as a browser
    /// leaves when it saves the second as `RECORD.corrections (1).tsv`.
    #[doc(hidden)]
    pub fn file_for(path: &Path, record: &str) -> Result<Option<PathBuf>> {
        if !path.is_dir() {
            return Ok(Some(path.to_owned()));
        }
        let failed =
            |reason: String| Error::NoCorrections { place: path.display().to_string(), reason };
        let start = folded(&format!("{record}.corrections"));
        let mut names = Vec::new();
        for entry in path.read_dir().map_err(|error| failed(error.to_string()))? {
            let name = entry.map_err(|error| failed(error.to_string()))?.file_name();
            let plain = folded(&name.to_string_lossy());
            if plain.starts_with(&start) && ENDINGS.iter().any(|ending| plain.ends_with(ending)) {
                names.push(name);
            }
        }
        names.sort();
        match &names[..] {
            [] => Ok(None),
            [only] => Ok(Some(path.join(only))),
            [first, second, ..] => Err(failed(format!(
                "both {} and {} are for {record}. Keep only the one that you mean",
                first.display(),
                second.display()
            ))),
        }
    }
}
