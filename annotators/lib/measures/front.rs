//! `atria`: every stage and every measure, for one record or thousands.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use atria_plugins::study::Model;

use super::analysis::{Analysis, Window};
use super::batch::{self, Cells};
use super::features::WaveFlags;
use super::jobs::{self, Job, Records, Shard};
use super::resume::{self, Store};
use super::{row, summary};
use crate::chain::{InputFlag, Source};
use crate::cli::{self, Usage};
use crate::report::{self, record::Request};
use crate::study::saved;
use crate::table::Output;

/// The flags of `atria`.
#[derive(Clone, Debug, clap::Args)]
#[command(mut_arg("records", |arg| arg.required(false).required_unless_present("cohort")))]
pub struct Flags {
    #[command(flatten)]
    records: Records,
    /// A table of `record group [subject from to]`; its other columns are passed on
    #[arg(long, value_name = "FILE", conflicts_with = "records")]
    cohort: Option<PathBuf>,
    /// Print a row for each stretch of this length, such as 5:00
    #[arg(long, value_name = "TIME")]
    window: Option<String>,
    #[command(flatten)]
    input: InputFlag,
    #[command(flatten)]
    waves: WaveFlags,
    /// Apply a model saved by `pafstudy classify --save`
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// Write a report to open in a browser. For several records, name a folder to hold RECORD.html
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Keep each record's marks (RECORD.pac), beat features and rows in this folder
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Reuse the rows in --out-dir of records whose files and settings have not changed
    #[arg(long, requires = "out_dir")]
    resume: bool,
    /// Cut the list of records into N parts and take the Kth, as one task of many on a cluster
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Print readable summaries, as one record gets at a terminal, instead of a table
    #[arg(long, conflicts_with = "format")]
    summary: bool,
    #[command(flatten)]
    output: Output,
}

/// Analyses the records and prints their rows.
pub fn atria(flags: Flags) -> Result<()> {
    let jobs = match &flags.cohort {
        Some(file) => jobs::cohort(file, &flags.records.span)?,
        None => flags.records.jobs()?,
    };
    let annotator = flags.input.annotator.as_deref();
    if annotator == Some("-") && (jobs.len() > 1 || flags.resume) {
        bail!(Usage("-a - serves one record, and cannot be resumed".into()));
    }
    let model = flags.model.as_deref().map(saved::load).transpose()?;
    let folders = flags.out_dir.as_ref().map(|top| resume::folders(top, &jobs));
    let pages = flags.report.as_deref().map(|path| pages(path, &jobs)).transpose()?;
    let settings = format!("{:?}", (annotator, &flags.waves, &flags.window, &model, &flags.report));
    let part = flags.shard.map_or(0..jobs.len(), |shard| shard.of(jobs.len()));
    let work = |number: usize, job: &Job| {
        let number = part.start + number;
        let source = job.open()?;
        let store =
            folders.as_ref().map(|all| Store::new(&all[number], &source, annotator, &settings));
        let page = pages.as_ref().map(|all| &all[number]);
        let resume = flags.resume && page.is_none_or(|page| page.exists());
        if let Some(rows) = store.as_ref().filter(|_| resume).and_then(Store::rows) {
            return Ok(rows);
        }
        let window = flags.window.as_ref().map(|text| window_seconds(&source, text)).transpose()?;
        let analysis = Analysis::new(source, annotator, &flags.waves, window)?;
        let rows = rows(job, &analysis, model.as_ref())?;
        if let Some(page) = page {
            let request = Request { name: &job.name, annotator, settings: flags.listed(job) };
            if window.is_some() {
                let whole = &analysis.measure(None)?[0];
                let cells = cells(job, &analysis, whole, model.as_ref())?;
                report::record::write(page, request, &analysis, whole, &cells)?;
            } else {
                report::record::write(page, request, &analysis, &analysis.windows[0], &rows[0])?;
            }
        }
        store.map(|store| store.save(&analysis, annotator.is_none(), &rows)).transpose()?;
        Ok(rows)
    };
    let lone = jobs.len() == 1 && flags.window.is_none() && flags.cohort.is_none();
    let jobs = &jobs[part.clone()];
    if flags.summary || lone && flags.output.format.is_none() && io::stdout().is_terminal() {
        return batch::run(jobs, work, |job, rows| {
            let text: String = rows.iter().map(|row| summary::text(&job.name, row)).collect();
            Ok(io::stdout().write_all(text.as_bytes())?)
        });
    }
    batch::print(jobs, flags.output, work)
}

impl Flags {
    /// The settings, as a report lists them.
    fn listed(&self, job: &Job) -> Vec<(&'static str, String)> {
        let or = |flag: &Option<String>, usual: &str| flag.as_deref().unwrap_or(usual).to_owned();
        let mut all = vec![
            ("Record (-r)", job.record.clone()),
            ("From (-f)", or(&job.span.from, "the start")),
            ("To (-t)", or(&job.span.to, "the end")),
            ("Marks (-a)", or(&self.input.annotator, "computed by ptqrs, ptwave and pacann")),
            ("Lead (-s)", or(&self.waves.signal, "chosen automatically")),
            ("Filter (--luca)", if self.waves.luca { "Luca's" } else { "none" }.to_owned()),
        ];
        all.extend(self.model.iter().map(|path| ("Model (--model)", path.display().to_string())));
        all
    }
}

/// Where the report of each job goes: in the file `path`, or in that folder.
fn pages(path: &Path, jobs: &[Job]) -> Result<Vec<PathBuf>, Usage> {
    let page =
        |(folder, job): (PathBuf, &Job)| folder.join(Job::of(job.record.as_ref()).name + ".html");
    match (report::is_page(path), jobs.len()) {
        (true, 1) => Ok(vec![path.to_owned()]),
        (true, count) => Err(Usage(format!(
            "a report shows one record, and there are {count}. For one each, name a folder: --report {}",
            path.with_extension("").display()
        ))),
        _ if path.exists() && !path.is_dir() => {
            Err(Usage(format!("--report takes FILE.html or a folder, not {}", path.display())))
        }
        _ => Ok(resume::folders(path, jobs).into_iter().zip(jobs).map(page).collect()),
    }
}

/// The row of `window`, with what `model` says of it.
fn cells(job: &Job, analysis: &Analysis, window: &Window, model: Option<&Model>) -> Result<Cells> {
    let mut cells = row::cells(analysis, window);
    if let Some(model) = model {
        let series = analysis.series(window.beats.clone());
        cells.extend(saved::apply(model, &[&cells[..], &job.passed_on].concat(), series)?);
    }
    Ok(cells)
}

fn window_seconds(source: &Source, text: &str) -> Result<f64, Usage> {
    let samples =
        source.record.clock().parse(text).map_err(|error| Usage(format!("--window: {error}")))?;
    let seconds = samples as f64 / source.record.sample_rate();
    if seconds < 1.0 || text.contains('[') {
        return Err(Usage(format!(
            "--window takes a length of a second or more, such as 5:00, not {text}"
        )));
    }
    Ok(seconds)
}

/// The row of each window. Of several windows, only the first with something to warn of is named.
fn rows(job: &Job, analysis: &Analysis, model: Option<&Model>) -> Result<Vec<Cells>> {
    let (mut rows, mut doubtful) = (Vec::new(), Vec::new());
    for window in &analysis.windows {
        let cells = cells(job, analysis, window, model)?;
        let warnings = row::warnings(window, &cells);
        doubtful.extend((!warnings.is_empty()).then_some((window.seconds.start, warnings)));
        rows.push(cells);
    }
    if let Some((start, warnings)) = doubtful.first() {
        let place = match rows.len() {
            1 => job.name.clone(),
            all => format!(
                "{}, window at {start} s (first of {} in {all} with warnings)",
                job.name,
                doubtful.len()
            ),
        };
        warnings.iter().for_each(|warning| cli::warn(format_args!("{place}: {warning}")));
    }
    Ok(rows)
}
