//! The records to work on: named, found in a folder, or listed in a `RECORDS` or cohort file.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, bail};

use crate::chain::{Source, SpanFlags};
use crate::table::{Cell, Reader, Row};

/// How deep `RECORDS` files may name folders that have their own.
const MAX_DEPTH: usize = 8;

/// One record, or one stretch of it.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// What its rows call it.
    pub name: String,
    /// What opens it.
    pub record: String,
    /// The stretch.
    pub span: SpanFlags,
    /// The file and line that asked for it.
    pub origin: Option<String>,
    /// The other cells of that line, with their columns' names.
    pub passed_on: Vec<(String, Cell)>,
}

impl Job {
    /// The whole of `record`.
    pub fn of(record: &Path) -> Self {
        let file = record.file_name().unwrap_or_default().to_string_lossy();
        let stem = file.rsplit_once('.').filter(|(_, extension)| {
            ["hea", "dat", "mat", "edf", "bdf"].contains(&extension.to_lowercase().as_str())
        });
        let name = stem.map_or(&*file, |(stem, _)| stem).to_owned();
        Self { name, record: record.to_string_lossy().into_owned(), ..Self::default() }
    }

    /// Opens the record.
    pub fn open(&self) -> Result<Source> {
        Source::open(&self.record, &self.span)
    }
}

/// `-r` with any number of records, `-f` and `-t`.
#[derive(Clone, Debug, clap::Args)]
pub struct Records {
    /// Records (names on the WFDB path, paths or URLs), folders of records, or RECORDS files
    #[arg(short, long = "record", value_name = "RECORD", num_args = 1.., required = true)]
    pub records: Vec<PathBuf>,
    /// The stretch of each.
    #[command(flatten)]
    pub span: SpanFlags,
}

impl Records {
    /// A job for each record, in the order given; a folder without a `RECORDS` file is sorted.
    pub fn jobs(&self) -> Result<Vec<Job>> {
        let mut paths = Vec::new();
        self.records.iter().try_for_each(|path| expand(path, 0, &mut paths))?;
        let job = |path: &PathBuf| Job { span: self.span.clone(), ..Job::of(path) };
        let mut jobs: Vec<Job> = paths.iter().map(job).collect();
        let mut owners = HashMap::new();
        if jobs.iter().any(|job| *owners.entry(&job.name).or_insert(&job.record) != &job.record) {
            jobs.iter_mut().for_each(|job| job.name.clone_from(&job.record));
        }
        Ok(jobs)
    }
}

/// One of several parts of a list of jobs, written `K/N`.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    number: u32,
    parts: u32,
}

impl Shard {
    /// Its jobs among `count`. The parts follow each other, so their rows join in order.
    pub fn of(self, count: usize) -> Range<usize> {
        let edge =
            |part: u32| (u64::from(part) * count as u64).div_ceil(self.parts.into()) as usize;
        edge(self.number - 1)..edge(self.number)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        let numbers = numbers.filter(|&(number, parts)| (1..=parts).contains(&number));
        let (number, parts) = numbers.ok_or("write K/N with K from 1 to N, such as 3/50")?;
        Ok(Self { number, parts })
    }
}

fn has_header(record: &Path) -> bool {
    let mut header = record.as_os_str().to_owned();
    header.push(".hea");
    Path::new(&header).is_file()
}

fn expand(path: &Path, depth: usize, found: &mut Vec<PathBuf>) -> Result<()> {
    let is_list = |name: &str| name.to_uppercase().starts_with("RECORDS") || name.ends_with(".txt");
    let (before, list) = (found.len(), path.join("RECORDS"));
    if depth > MAX_DEPTH {
        bail!("{}: RECORDS files nest deeper than the limit of {MAX_DEPTH}", path.display());
    } else if has_header(path) {
        found.push(path.to_owned());
    } else if list.is_file() {
        expand(&list, depth, found)?;
    } else if path.is_dir() {
        found.extend(records_in(path)?);
    } else if path.is_file()
        && path.file_name().is_some_and(|name| is_list(&name.to_string_lossy()))
    {
        let mut list = Reader::open_list(path)?;
        while let Some(row) = list.next_row()? {
            expand(&beside(path, row.text(0), true), depth + 1, found)?;
        }
    } else {
        found.push(path.to_owned());
    }
    if found.len() == before {
        bail!("{} holds no record", path.display());
    }
    Ok(())
}

/// The records of `folder`, by their headers and EDF files, sorted.
pub fn records_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut records = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            _ if hidden => {}
            Some("hea") => records.push(path.with_extension("")),
            Some("edf" | "bdf") if !has_header(&path.with_extension("")) => records.push(path),
            _ => {}
        }
    }
    records.sort();
    Ok(records)
}

/// The record `name` in the folder of `list` if it is there, else as it stands, for the WFDB path.
/// Unless `first`, one in the current folder goes before it.
fn beside(list: &Path, name: &str, first: bool) -> PathBuf {
    let exists = |path: &Path| has_header(path) || path.exists();
    let near = list.with_file_name(name);
    if exists(&near) && (first || !exists(Path::new(name))) { near } else { name.into() }
}

/// The jobs of a cohort file: `record group [subject from to]` and any other columns. `span` stands
/// in for a missing `from` or `to`.
pub fn cohort(path: &Path, span: &SpanFlags) -> Result<Vec<Job>> {
    const COLUMNS: [&str; 5] = ["record", "group", "subject", "from", "to"];
    let mut table = Reader::open(path, &COLUMNS[..2])?.allow_short_rows();
    let (name, names) = (table.name().to_owned(), table.columns().to_vec());
    let place = |k: usize| match table.has_header() {
        true => table.find(COLUMNS[k]),
        false => Ok((k < names.len()).then_some(k)),
    };
    let (Some(record), Some(group)) = (place(0)?, place(1)?) else {
        bail!("{name} needs the columns record and group. It has: {}", names.join(", "));
    };
    let (subject, from, to) = (place(2)?, place(3)?, place(4)?);
    let own = [Some(record), Some(group), subject, from, to];
    let (mut jobs, mut groups, mut subjects) = (Vec::new(), Labels::default(), Labels::default());
    while let Some(row) = table.next_row()? {
        if let Some(&empty) = [record, group].iter().find(|&&column| row.is_missing(column)) {
            return Err(row.cell_error(empty, "the cell is empty"));
        }
        let time = |column: Option<usize>| {
            let column = column.filter(|&column| !row.is_missing(column))?;
            Some(row.number(column).map_or_else(|_| row.text(column).to_owned(), |s| s.to_string()))
        };
        let mut passed_on = vec![("group".to_owned(), groups.cell(&row, group))];
        passed_on.extend(subject.map(|column| ("subject".to_owned(), subjects.cell(&row, column))));
        let others = (0..names.len()).filter(|&column| !own.contains(&Some(column)));
        passed_on.extend(others.map(|column| (names[column].clone(), copy(&row, column))));
        jobs.push(Job {
            name: row.text(record).to_owned(),
            record: beside(path, row.text(record), false).to_string_lossy().into_owned(),
            span: SpanFlags {
                from: time(from).or(span.from.clone()),
                to: time(to).or(span.to.clone()),
            },
            origin: Some(format!("{name}, line {}", row.line())),
            passed_on,
        });
    }
    if jobs.is_empty() {
        bail!("{name} lists no record");
    }
    Ok(jobs)
}

/// A cell as it should be passed on: a number only where printing it loses nothing.
fn copy(row: &Row, column: usize) -> Cell {
    let text = row.text(column);
    let is_code = text.len() > 9 || matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    row.number(column).ok().filter(|_| !is_code).map_or_else(|| text.into(), Cell::from)
}

/// Names that are the same in any letter case, numbered as they appear and spelled as they first do.
#[derive(Default)]
pub struct Labels {
    numbers: HashMap<String, usize>,
    /// The spelling of each.
    pub names: Vec<String>,
}

impl Labels {
    /// The number of `name`.
    pub fn number(&mut self, name: &str) -> usize {
        *self.numbers.entry(name.to_lowercase()).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    fn cell(&mut self, row: &Row, column: usize) -> Cell {
        let number = self.number(row.text(column));
        if row.is_missing(column) { Cell::Missing } else { self.names[number].as_str().into() }
    }
}
