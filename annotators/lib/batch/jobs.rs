//! The jobs of a batch: a record or a stretch of one each.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::Result;
use atria_analysis::internal::find::{names_of, records_of};
use wfdb_io::Record;

use super::CorrectionsFlag;
use crate::chain::{ScaleFlags, Source, SpanFlags};
use crate::cli;
use crate::table::Cell;
use crate::warnings::Log;

/// One record, or one stretch of it.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// What its rows call it.
    pub name: String,
    /// What opens it. It may hold a password, so print it through [`Record::without_login`].
    pub record: String,
    /// The stretch.
    pub span: SpanFlags,
    /// The file and line that asked for it.
    pub origin: Option<String>,
    /// The other cells of that line, with their columns' names.
    pub passed_on: Vec<(String, Cell)>,
    /// The rate and the unit, if the user gave them.
    pub scale: ScaleFlags,
    /// The file is a list of RR intervals.
    pub is_intervals: bool,
    /// The table of a reviewer's corrections to it.
    pub corrections: Option<PathBuf>,
    /// Its warnings.
    pub log: Log,
}

impl Job {
    /// The whole of `record`.
    pub fn of(record: &Path) -> Self {
        let record = record.to_string_lossy().into_owned();
        Self { name: Record::name_of(&record), record, ..Self::default() }
    }

    /// Opens the record.
    pub fn open(&self) -> Result<Source> {
        let source = match self.is_intervals {
            true => Source::of_intervals(self.record.as_ref(), &self.span, &self.log)?,
            false => Source::open(&self.record, &self.span, self.scale, &self.log)?,
        };
        source.corrected_by(self.corrections.as_deref())
    }
}

/// The folder of each job: `top`, or a numbered one in it for a later record of the same name.
pub fn folders(top: &Path, jobs: &[Job]) -> Vec<PathBuf> {
    let mut seen = HashMap::new();
    let folder = |job: &Job| {
        let count = seen.entry(Job::of(job.record.as_ref()).name.to_lowercase()).or_insert(0);
        *count += 1;
        if *count == 1 { top.to_owned() } else { top.join(count.to_string()) }
    };
    jobs.iter().map(folder).collect()
}

/// `-r` with any number of records, `-f` and `-t`.
#[derive(Clone, Debug, clap::Args)]
pub struct Records {
    /// The records: WFDB records (by name, path or URL), EDF or CSV files, folders of these, or RECORDS files that list them
    #[arg(short, long = "record", value_name = "RECORD", num_args = 1.., required = true)]
    pub records: Vec<PathBuf>,
    /// The stretch of each.
    #[command(flatten)]
    pub span: SpanFlags,
    /// The rate and the unit of each.
    #[command(flatten)]
    pub scale: ScaleFlags,
    /// The corrections to each.
    #[command(flatten)]
    pub corrections: CorrectionsFlag,
}

/// The same flags, or `--rr` in place of `-r`.
#[derive(Clone, Debug, clap::Args)]
#[command(mut_arg("records", |arg| arg.required(false).required_unless_present("rr")))]
pub struct RecordsOrIntervals {
    /// `-r` and its flags.
    #[command(flatten)]
    pub records: Records,
    /// Read lists of RR intervals in ms or s instead of records; `-` is standard input
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["records", "rate", "units"])]
    pub rr: Option<Vec<PathBuf>>,
}

impl RecordsOrIntervals {
    /// A job for each list, or else for each record.
    pub fn jobs(&self) -> Result<Vec<Job>> {
        let Some(lists) = &self.rr else { return self.records.jobs() };
        let jobs = self.records.jobs_of(lists)?.into_iter();
        Ok(jobs.map(|job| Job { is_intervals: true, ..job }).collect())
    }
}

impl Records {
    /// A job for each record, in the order given; a folder without a `RECORDS` file is sorted.
    pub fn jobs(&self) -> Result<Vec<Job>> {
        let mut paths = Vec::new();
        for path in &self.records {
            paths.extend(records_of(path, &mut cli::warn)?);
        }
        self.jobs_of(&paths)
    }

    fn jobs_of(&self, paths: &[PathBuf]) -> Result<Vec<Job>> {
        let (span, scale) = (&self.span, self.scale);
        let job =
            |(path, name): (&PathBuf, _)| Job { name, span: span.clone(), scale, ..Job::of(path) };
        self.corrections.assign(paths.iter().zip(names_of(paths)).map(job).collect())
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
