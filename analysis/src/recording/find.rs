//! Finds the records that a path stands for: itself, a folder's, or those of a `RECORDS` file.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use wfdb_io::table::{Expect, Reader, unicode_forms};
use wfdb_io::{Record, Warning};

/// How deep `RECORDS` files may name folders that have their own. It stops a list that names itself.
const MAX_DEPTH: usize = 8;
/// The first so many lines of a `.txt` file are tried as names of records.
const TRIED_NAMES: usize = 8;

/// Why a path gives no records.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A list of records cannot be read.
    #[error(transparent)]
    List(#[from] wfdb_io::Error),
    /// A folder cannot be read.
    #[error("cannot list {}", .0.display())]
    Folder(PathBuf, #[source] io::Error),
    /// The lists name each other without end.
    #[error("{}: RECORDS files nest deeper than the limit of {MAX_DEPTH}", .0.display())]
    TooDeep(PathBuf),
    /// A folder or a list is empty.
    #[error("{} holds no record", .0.display())]
    Empty(PathBuf),
}

type Result<T> = std::result::Result<T, Error>;

/// The records that `path` stands for. `warn` is told of each list whose encoding had to be guessed.
pub fn records_of(path: &Path, warn: &mut dyn FnMut(Warning)) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    expand(path, 0, &mut found, warn)?;
    Ok(found)
}

/// What a table calls each of `records`. If two share a name, every one is given in full.
pub fn names_of(records: &[PathBuf]) -> Vec<String> {
    let given = Vec::from_iter(records.iter().map(|record| record.to_string_lossy()));
    let mut owners = HashMap::new();
    let is_shared = given.iter().any(|it| *owners.entry(Record::name_of(it)).or_insert(it) != it);
    let name = if is_shared { Record::without_login } else { Record::name_of };
    given.iter().map(|record| name(record)).collect()
}

fn has_header(record: &Path) -> bool {
    let mut header = record.as_os_str().to_owned();
    header.push(".hea");
    Path::new(&header).is_file()
}

/// Adds the records of `path` to `found`. `depth` counts the lists that led to it.
fn expand(
    path: &Path,
    depth: usize,
    found: &mut Vec<PathBuf>,
    warn: &mut dyn FnMut(Warning),
) -> Result<()> {
    let (before, list) = (found.len(), path.join("RECORDS"));
    if depth > MAX_DEPTH {
        return Err(Error::TooDeep(path.to_owned()));
    } else if has_header(path) {
        found.push(path.to_owned());
    } else if list.is_file() {
        expand(&list, depth, found, warn)?;
    } else if path.is_dir() {
        let records = records_in(path)?;
        // Beside other records, a table is more likely a cohort file or a result than an export.
        found.extend(if records.is_empty() { exports_in(path)? } else { records });
    } else if path.is_file() && is_list(path) {
        let mut list = Reader::open(path, Expect::List)?;
        list.guessed_encoding().into_iter().for_each(&mut *warn);
        while let Some(row) = list.next_row()? {
            expand(&beside(path, row.text(0), true), depth + 1, found, warn)?;
        }
    } else {
        found.push(path.to_owned());
    }
    if found.len() == before {
        return Err(Error::Empty(path.to_owned()));
    }
    Ok(())
}

/// Whether the file `path` lists records. A `.txt` file may also be a text export.
fn is_list(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if !name.ends_with(".txt") {
        return name.to_uppercase().starts_with("RECORDS") && !Record::is_export(&name);
    }
    let is_plain = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "/_-".contains(c));
    // Many records are named by numbers, so only finding them tells a list of them from samples.
    let is_record = |name: &&String| {
        let near = beside(path, name, true);
        has_header(&near) || near.exists() || is_plain(name) && Record::open(name).is_ok()
    };
    let mut first = Vec::new();
    if let Ok(mut list) = Reader::open(path, Expect::List) {
        while first.len() < TRIED_NAMES
            && let Ok(Some(row)) = list.next_row()
        {
            first.push(row.text(0).to_owned());
        }
    }
    let found = first.iter().filter(is_record).count();
    // A list whose records are all missing is still one, unless no line could be a name.
    let has_name = first.iter().any(|line| line.contains('/') || is_plain(line));
    2 * found >= first.len() || has_name && Reader::open(path, Expect::Series).is_err()
}

/// The files of `folder` that are not hidden, sorted.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = folder.read_dir().and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|cause| Error::Folder(folder.to_owned(), cause))?;
    paths
        .retain(|it| it.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    Ok(paths)
}

/// The text exports of `folder`, sorted.
fn exports_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_export = |path: &PathBuf| Record::is_export(&path.to_string_lossy()) && !is_list(path);
    Ok(files_in(folder)?.into_iter().filter(is_export).collect())
}

/// The records of `folder`, by their headers and EDF files, sorted.
pub fn records_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut records = Vec::new();
    for path in files_in(folder)? {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("hea") => records.push(path.with_extension("")),
            Some("edf" | "bdf" | "rec") if !has_header(&path.with_extension("")) => {
                records.push(path)
            }
            _ => {}
        }
    }
    records.sort();
    Ok(records)
}

/// The record `name` in the folder of `list` if it is there, else as it stands, for the WFDB path.
/// Unless `first`, one in the current folder goes before it.
pub fn beside(list: &Path, name: &str, first: bool) -> PathBuf {
    let exists = |path: &Path| has_header(path) || path.exists();
    let find = |name: &str| {
        let (near, here) = (list.with_file_name(name), PathBuf::from(name));
        let order = if first { [near, here] } else { [here, near] };
        order.into_iter().find(|path| exists(path))
    };
    let in_other_form = || unicode_forms(name).iter().find_map(|form| find(form));
    find(name).or_else(in_other_form).unwrap_or(name.into())
}
