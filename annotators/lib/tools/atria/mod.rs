//! `atria`: every stage and every measure, for one record or thousands.

mod printer;
mod renewal;
mod resume;
mod summary;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use atria_analysis::Options;
use atria_analysis::internal::{Setting, Settings, interval_marks, interval_rows};
use wfdb_io::Record;

use super::pafstudy::saved;
use crate::batch::{self, Job, RecordsOrIntervals, Shard};
use crate::chain::{BandsFlag, LabelFlags, WaveFlags};
use crate::cli::{self, Usage};
use crate::files;
use crate::table::Output;
use printer::Printer;
use renewal::Places;
use resume::Store;

/// The flags of `atria`.
#[derive(Clone, Debug, clap::Args)]
#[command(
    mut_arg("records", |arg| arg.required_unless_present("cohort")),
    mut_arg("rr", |arg| arg.num_args(0..).conflicts_with_all(["report", "signal", "luca", "delineator", "plain"]))
)]
pub struct Flags {
    #[command(flatten)]
    input: RecordsOrIntervals,
    /// Analyse the records of a table with the columns record and group, and optionally subject, from and to. Other columns are copied to the output. Add --rr without files if the records are lists of RR intervals
    #[arg(long, value_name = "FILE", conflicts_with = "records")]
    cohort: Option<PathBuf>,
    /// Print a row for each stretch of this length, such as 5:00
    #[arg(long, value_name = "TIME")]
    window: Option<String>,
    #[command(flatten)]
    labels: LabelFlags,
    #[command(flatten)]
    waves: WaveFlags,
    #[command(flatten)]
    bands: BandsFlag,
    /// Apply a model saved by `pafstudy classify --save`
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// Write a report to open in a browser. For several records, name a folder to hold RECORD.html
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Show an EDF file's patient field in the report. It may hold a name and a date of birth
    #[arg(long, requires = "report")]
    show_patient: bool,
    /// Save each record's annotations (RECORD.pac), beat features and rows in this folder
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Reuse the rows in --out-dir of records whose files and settings have not changed
    #[arg(long, requires = "out_dir")]
    resume: bool,
    /// Split the list of records into N parts and analyse only part K, for example on a cluster
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Print a readable summary of each record instead of a table [default: for one record at a terminal]
    #[arg(long, conflicts_with = "format")]
    summary: bool,
    #[command(flatten)]
    output: Output,
    // Records without -r before them are parsed only to say what is missing.
    #[arg(hide = true, value_name = "RECORD", value_parser = lacks_flag)]
    stray: Vec<String>,
}

fn lacks_flag(_: &str) -> Result<String, &'static str> {
    Err("put -r before the records, as in: atria -r export.csv")
}

/// Analyses the records and prints their rows.
pub fn atria(flags: Flags) -> Result<()> {
    let scale = flags.input.records.scale;
    let jobs = match (&flags.cohort, flags.input.rr.as_deref()) {
        (None, Some([])) | (Some(_), Some([_, ..])) => {
            bail!(Usage(
                "give --rr one or more files, or give it without files together with --cohort"
                    .into()
            ))
        }
        (Some(file), lists) => {
            let jobs = batch::cohort(file, &flags.input.records.span, scale)?;
            let jobs = flags.input.records.corrections.assign(jobs)?.into_iter();
            jobs.map(|job| Job { is_intervals: lists.is_some(), ..job }).collect()
        }
        (None, _) => flags.input.jobs()?,
    };
    let annotator = flags.labels.input.annotator.as_deref();
    if annotator == Some("-") && (jobs.len() > 1 || flags.resume) {
        bail!(Usage("-a - works for one record only, and not with --resume".into()));
    }
    let model = flags.model.as_deref().map(saved::load).transpose()?;
    let folders = flags.out_dir.as_ref().map(|top| batch::folders(top, &jobs));
    let pages = flags.report.as_deref().map(|path| pages(path, &jobs)).transpose()?;
    let report = (&flags.report, flags.show_patient);
    let bands = flags.bands.edges();
    let settings =
        format!("{:?}", (&flags.labels, &flags.waves, scale, &flags.window, bands, &model, report));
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
        let window = flags.window.as_ref().map(|text| source.parse_window(text)).transpose()?;
        let printer = Printer { job, model: model.as_ref() };
        if source.is_intervals() {
            let beats = source.beats(&flags.labels)?;
            let rows = printer.rows(&interval_rows(&source, &beats, window, bands)?, None)?;
            let marks = annotator.is_none().then(|| interval_marks(&source, &beats));
            store.map(|store| store.save(&source, marks, None, &rows)).transpose()?;
            return Ok(rows);
        }
        let mut options = Options::default();
        (options.window, options.bands) = (window, bands);
        let analysis = source.analyse(&flags.labels, &flags.waves, options)?;
        let measured = analysis.rows()?;
        let rows = printer.rows(&measured, Some(&analysis))?;
        let kept = folders.as_ref().map(|all| all[number].as_path());
        match (page.map(|page| Places { page, kept }), &measured[..]) {
            (Some(places), [whole]) if window.is_none() => {
                printer.report(&places, &analysis, whole, &flags)?
            }
            (Some(places), _) => {
                printer.report(&places, &analysis, &analysis.summary()?, &flags)?
            }
            (None, _) => {}
        }
        if let Some(store) = store {
            let marks = annotator.is_none().then(|| analysis.marks());
            store.save(&source, marks, Some(&analysis), &rows)?;
        }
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
    fn listed(&self, job: &Job) -> Vec<(String, String)> {
        let text = |path: &PathBuf| path.display().to_string();
        let settings = Settings {
            from: job.span.from.as_deref(),
            to: job.span.to.as_deref(),
            marks: self.labels.input.annotator.as_deref(),
            lead: self.waves.signal.as_deref(),
            luca_filter: self.waves.luca,
            delineator: self.waves.delineator.chosen(),
            bands: self.bands.edges(),
            rate: job.scale.rate,
            microvolts: job.scale.units,
            corrections: job.corrections.as_ref().map(text),
        };
        let mut all = vec![("Record (-r)".to_owned(), Record::without_login(&job.record))];
        all.extend(settings.listed(flag_of));
        all.extend(self.model.iter().map(|path| ("Model (--model)".to_owned(), text(path))));
        all
    }
}

fn flag_of(setting: Setting) -> &'static str {
    match setting {
        Setting::From => "-f",
        Setting::To => "-t",
        Setting::Marks => "-a",
        Setting::Lead => "-s",
        Setting::Filter => "--luca",
        Setting::Delineator => "--delineator",
        Setting::Bands => "--bands",
        Setting::Rate => "--rate",
        Setting::Unit => "--units",
        Setting::Corrections => "--corrections",
    }
}

/// Where the report of each job goes: in the file `path`, or in that folder.
fn pages(path: &Path, jobs: &[Job]) -> Result<Vec<PathBuf>, Usage> {
    let page =
        |(folder, job): (PathBuf, &Job)| folder.join(Job::of(job.record.as_ref()).name + ".html");
    match (files::is_page(path), jobs.len()) {
        (true, 1) => Ok(vec![path.to_owned()]),
        (true, count) => Err(Usage(format!(
            "a report shows one record, and there are {count}. For one each, name a folder: --report {}",
            path.with_extension("").display()
        ))),
        _ if path.exists() && !path.is_dir() => {
            Err(Usage(format!("--report takes FILE.html or a folder, not {}", path.display())))
        }
        _ => {
            if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("pdf")) {
                cli::warn(format_args!(
                    "a report is a web page, so {} is taken as a folder for RECORD.html. For a PDF, \
                     print the page from a browser",
                    path.display()
                ));
            }
            Ok(batch::folders(path, jobs).into_iter().zip(jobs).map(page).collect())
        }
    }
}
