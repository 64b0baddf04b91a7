//! Many records on all cores, with their results in order.

mod cohort;
mod corrections;
mod jobs;

use std::collections::BTreeMap;
use std::io::Stdout;
use std::sync::mpsc;

use anyhow::{Result, bail};
use atria_analysis::{Column, Row, Value};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

pub use cohort::{Labels, cohort};
pub use corrections::CorrectionsFlag;
pub use jobs::{Job, Records, RecordsOrIntervals, Shard, folders};

use crate::cli;
use crate::table::{Cell, Output, Writer, folded};
use crate::warnings::Tally;

/// A row's cells with their columns' names.
pub type Cells = Vec<(String, Cell)>;

/// Runs `work` on each job and its number, and hands the results to `take` in the jobs' order.
///
/// A job that fails is reported and the rest go on; the error comes at the end, after a line for
/// each kind of warning. A progress bar shows if standard error is a terminal.
pub fn run<T: Send>(
    jobs: &[Job],
    work: impl Fn(usize, &Job) -> Result<T> + Sync,
    mut take: impl FnMut(&Job, T) -> Result<()>,
) -> Result<()> {
    let work = |number: usize, job: &Job| {
        work(number, job).map_err(|error| match &job.origin {
            Some(origin) => anyhow::anyhow!("{origin}: {}", cli::describe(&error)),
            None => error,
        })
    };
    if let [job] = jobs {
        return take(job, work(0, job)?);
    }
    jobs.iter().for_each(|job| job.log.hold());
    let mut tally = Tally::default();
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} records, {eta} left")?;
    let (bar, mut failures) = (ProgressBar::new(jobs.len() as u64).with_style(style), 0);
    let outcome = std::thread::scope(|scope| -> Result<()> {
        let (sender, results) = mpsc::channel();
        let send = move |(number, job)| sender.send((number, work(number, job))).map_err(drop);
        // The jobs start in order, and stop once nobody listens.
        scope.spawn(move || jobs.iter().enumerate().par_bridge().try_for_each(send));
        let (mut early, mut next) = (BTreeMap::new(), 0);
        for (number, result) in results {
            bar.inc(1);
            early.insert(number, result);
            while let Some(result) = early.remove(&next) {
                tally.add(&jobs[next].name, &jobs[next].log);
                match result {
                    Ok(value) => bar.suspend(|| take(&jobs[next], value))?,
                    Err(error) => {
                        bar.suspend(|| cli::say(cli::describe(&error)));
                        failures += 1;
                    }
                }
                next += 1;
            }
        }
        Ok(())
    });
    bar.finish_and_clear();
    outcome?;
    tally.print();
    if failures > 0 {
        bail!("{failures} of {} records failed", jobs.len());
    }
    Ok(())
}

/// [`run`] for work that gives rows. Each is printed after `record` and its cohort's cells.
pub fn print(
    jobs: &[Job],
    output: Output,
    work: impl Fn(usize, &Job) -> Result<Vec<Cells>> + Sync,
) -> Result<()> {
    let mut table: Option<Writer<Stdout>> = None;
    let outcome = run(jobs, work, |job, rows| {
        for row in rows {
            let table = table.get_or_insert_with(|| output.table(&header(job, &row)));
            table.text(&job.name).row(job.passed_on.iter().chain(&row).map(|(_, cell)| cell))?;
        }
        Ok(table.as_mut().map_or(Ok(()), Writer::flush)?)
    });
    table.map(Writer::finish).transpose()?;
    outcome
}

fn header(job: &Job, row: &Cells) -> Vec<String> {
    let passed_on = job.passed_on.iter().map(|(name, _)| {
        let taken = row.iter().any(|(own, _)| folded(own) == folded(name));
        if taken { format!("cohort_{name}") } else { name.clone() }
    });
    let own = row.iter().map(|(name, _)| name.clone());
    ["record".to_owned()].into_iter().chain(passed_on).chain(own).collect()
}

/// The `columns` of `row`, as named cells.
pub fn cells(row: &Row, columns: &[Column]) -> Cells {
    columns.iter().map(|&column| (column.name().into(), cell(row.get(column)))).collect()
}

/// The `columns` of a `row` of `job`, and last the kinds of warning on it.
pub fn cells_with_warnings(job: &Job, row: &Row, columns: &[Column]) -> Cells {
    [cells(row, columns), vec![job.log.cell(&row.warnings())]].concat()
}

/// A value of the analysis, as a table holds it.
pub fn cell(value: Value) -> Cell {
    match value {
        Value::Count(count) => count.into(),
        Value::Time(seconds) => Cell::Time(seconds),
        Value::Text(text) => Cell::Text(text),
        other => other.number().into(),
    }
}

/// Named cells from numbers.
pub fn numbers<N: Into<String>>(values: impl IntoIterator<Item = (N, f64)>) -> Cells {
    values.into_iter().map(|(name, value)| (name.into(), value.into())).collect()
}
