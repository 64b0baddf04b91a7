//! `rdsamp`: signals as text.

mod recent;
mod rows;
mod style;

use std::ops::Range;

use anyhow::{Result, bail};
use wfdb_io::{INVALID, Record};

use super::subject;
use crate::cli::{self, Usage};
use crate::table::folded;
use rows::Rows;
use style::{Page, TimeColumn};

/// The flags of `rdsamp`.
#[derive(clap::Args)]
pub struct Options {
    /// The record
    #[arg(short)]
    record: String,
    /// Start at TIME
    #[arg(short, value_name = "TIME")]
    from: Option<String>,
    /// Stop before TIME
    #[arg(short, value_name = "TIME")]
    to: Option<String>,
    /// Print a stretch of at most this length
    #[arg(short, value_name = "TIME")]
    length: Option<String>,
    /// Print these signals, by number or name [default: all]
    #[arg(short, value_name = "SIGNAL", num_args = 1..)]
    signals: Vec<String>,
    /// Start at the first valid sample of this signal
    #[arg(short = 'S', value_name = "SIGNAL")]
    search: Option<String>,
    /// Print physical units; a letter attached (-pd) chooses the time column
    #[arg(short, value_name = "FORM", num_args = 0..=1, default_missing_value = "s", overrides_with = "precise")]
    physical: Option<TimeColumn>,
    /// As -p, with 8 decimals instead of 3
    #[arg(short = 'P', value_name = "FORM", num_args = 0..=1, default_missing_value = "s", hide_possible_values = true)]
    precise: Option<TimeColumn>,
    /// Print a row for each sample of the fastest signal, not for each frame
    #[arg(short = 'H')]
    high_resolution: bool,
    /// Print comma-separated values
    #[arg(short)]
    csv: bool,
    /// Print column headings
    #[arg(short = 'v')]
    headings: bool,
    /// Print WFDB-XML
    #[arg(short = 'X')]
    xml: bool,
    /// With -f on format 8, print the true levels, not the shifted ones that the classic tool prints
    #[arg(long)]
    true_levels: bool,
}

/// Prints the samples.
pub fn run(options: Options) -> Result<()> {
    let stated = subject::open(&options.record)?;
    let name = Record::without_login(&options.record);
    if stated.signals().is_empty() {
        bail!("record {name} has no signals");
    }
    let chosen: Vec<usize> = match &options.signals[..] {
        [] => (0..stated.signals().len()).collect(),
        names => names.iter().map(|name| signal(&stated, name)).collect::<Result<_>>()?,
    };
    // The classic tool always reads EDF at the rate of its fastest signal.
    let fastest = stated.signals().iter().map(|it| it.samples_per_frame).max().unwrap_or(1);
    let high = options.high_resolution || stated.sample_rate() != stated.frame_rate();
    let per_frame = if high { fastest as u64 } else { 1 };
    let clock = stated.clock().at_rate(stated.frame_rate() * per_frame as f64);
    let time = |flag, text: &Option<String>| -> Result<u64> {
        Ok(subject::optional_time(&clock, flag, text.as_deref())?.unwrap_or(0) as u64)
    };
    let (from, to) = (time("-f", &options.from)?, time("-t", &options.to)?);
    let length = time("-l", &options.length)?;

    let record = stated.extended().unwrap_or(stated.clone());
    let skew = record.signals().iter().map(|signal| signal.skew).max().unwrap_or(0);
    let end = record.frames()?.saturating_sub(skew) * per_frame;
    if from > end {
        bail!("-f: record {name} ends at {}", clock.elapsed(end as i64));
    }
    let mut range = from..if to == 0 { end } else { to.min(end) };
    if let Some(name) = &options.search {
        let rows = Rows::new(&record, &[signal(&record, name)?], per_frame)?;
        range.start = first_valid(rows, range.clone())?;
    }
    if length > 0 {
        range.end = range.end.min(range.start + length);
    }
    if range.end > stated.frames()? * per_frame {
        let (stated, stored) = (stated.frames()?, record.frames()?);
        cli::warn(format_args!(
            "{name} has {stored} frames in its files, but {stated} in its header"
        ));
    }

    let mut rows = Rows::new(&record, &chosen, per_frame)?;
    // A missing or cut file shows before anything is printed.
    if range == (0..end) && options.signals.is_empty() {
        stated.verify()?.iter().for_each(cli::warn);
    } else if !range.is_empty() {
        rows.read(range.end - 1..range.end)?;
    }
    if !options.true_levels && rows.restart_steps(&record, &chosen, from)? {
        cli::warn(
            "after -f, signals in format 8 are off by a constant, as with the classic rdsamp. Add --true-levels for the recorded values.",
        );
    }
    let mut page = Page::start(&options, &record, &chosen, clock)?;
    while !range.is_empty() {
        let (count, columns) = rows.read(range.clone())?;
        page.rows(range.start, count, columns)?;
        range.start += count as u64;
    }
    Ok(page.finish()?)
}

/// The number of a signal given by number or by name.
fn signal(record: &Record, name: &str) -> Result<usize> {
    let names: Vec<_> = record.signals().iter().map(|signal| signal.description.as_str()).collect();
    let found = (name.parse().ok().filter(|&number: &usize| number < names.len()))
        .or_else(|| names.iter().position(|it| *it == name.trim()))
        .or_else(|| names.iter().position(|it| folded(it) == folded(name)));
    found.ok_or_else(|| {
        let there: Vec<_> =
            names.iter().enumerate().map(|(n, name)| format!("{n} {name}")).collect();
        Usage(format!("{} has no signal {name}. It has: {}", record.name(), there.join(", ")))
            .into()
    })
}

/// The first row of `range` with a valid sample, or the end of the range.
fn first_valid(mut rows: Rows, mut range: Range<u64>) -> Result<u64> {
    while !range.is_empty() {
        let (count, columns) = rows.read(range.clone())?;
        if let Some(row) = columns[0].iter().position(|&sample| sample != INVALID) {
            return Ok(range.start + row as u64);
        }
        range.start += count as u64;
    }
    Ok(range.start)
}
