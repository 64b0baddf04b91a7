//! Decides which table of corrections belongs to which record.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use wfdb_io::table::folded;

use crate::{Error, Result, Warning};

/// What a table's name may end in. A spreadsheet may have saved it as another than the first.
const ENDINGS: [&str; 3] = [".tsv", ".csv", ".txt"];

/// A record that may have a table.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The name with which that of its table starts.
    pub name: String,
    /// What tells it from other records of that name, such as its path. Messages show it.
    pub identity: String,
}

/// The tables of some records.
#[derive(Debug)]
pub struct Assignment {
    /// For each record, the file of its table, or `None` if it has none.
    pub files: Vec<Result<Option<PathBuf>>>,
    /// It is given if no record has a table.
    pub warning: Option<Warning>,
}

/// Finds the table of each of `records`: `path` itself, or `NAME.corrections.tsv` in that folder.
///
/// A table's times fit one record at most, so records that would share a table each get an error. So
/// does a record with two tables, such as a browser leaves when it saves the second as
/// `NAME.corrections (1).tsv`.
pub fn assign_tables(path: &Path, records: &[Claim]) -> Result<Assignment> {
    let folder = path.is_dir().then(|| Folder::list(path)).transpose()?;
    let file_of = |record: &Claim| match &folder {
        Some(folder) => folder.file_of(&record.name),
        None => Ok(Some(path.to_owned())),
    };
    let mut files = Vec::from_iter(records.iter().map(file_of));
    let mut owners: HashMap<PathBuf, Vec<&str>> = HashMap::new();
    for (file, record) in files.iter().zip(records) {
        if let Ok(Some(table)) = file {
            owners.entry(table.clone()).or_default().push(&record.identity);
        }
    }
    for (file, record) in files.iter_mut().zip(records) {
        let Ok(Some(table)) = file else { continue };
        if let Some(other) = owners[table].iter().find(|&&owner| owner != record.identity) {
            *file = Err(Error::SharedCorrections {
                table: table.display().to_string(),
                records: [record.identity.clone(), (*other).to_owned()],
                is_in_folder: folder.is_some(),
            });
        }
    }
    let are_uncorrected = files.iter().all(|file| matches!(file, Ok(None)));
    let warning = records.first().filter(|_| are_uncorrected).map(|first| {
        Warning::NothingCorrected { folder: path.display().to_string(), record: first.name.clone() }
    });
    Ok(Assignment { files, warning })
}

/// The tables in a folder.
struct Folder<'a> {
    path: &'a Path,
    /// Each file's [`folded`] name and its own, in order.
    names: Vec<(String, OsString)>,
}

impl<'a> Folder<'a> {
    fn list(path: &'a Path) -> Result<Self> {
        let failed = |error: std::io::Error| unusable(path, error.to_string());
        let mut names = Vec::new();
        for entry in path.read_dir().map_err(failed)? {
            let name = entry.map_err(failed)?.file_name();
            let plain = folded(&name.to_string_lossy());
            if ENDINGS.iter().any(|ending| plain.ends_with(ending)) {
                names.push((plain, name));
            }
        }
        names.sort();
        Ok(Self { path, names })
    }

    fn file_of(&self, record: &str) -> Result<Option<PathBuf>> {
        let start = folded(&format!("{record}.corrections"));
        let later = &self.names[self.names.partition_point(|(plain, _)| *plain < start)..];
        let mut own = later.iter().take_while(|(plain, _)| plain.starts_with(&start));
        match (own.next(), own.next()) {
            (Some((_, first)), Some((_, second))) => {
                let (first, second) = (first.display(), second.display());
                let reason = format!(
                    "both {first} and {second} are for {record}. Keep only the one that you mean"
                );
                Err(unusable(self.path, reason))
            }
            (only, _) => Ok(only.map(|(_, name)| self.path.join(name))),
        }
    }
}

fn unusable(folder: &Path, reason: String) -> Error {
    Error::NoCorrections { place: folder.display().to_string(), reason }
}
