//! `--corrections`: which table goes with which record.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use atria_analysis::Corrections;
use wfdb_io::Record;

use super::Job;
use crate::cli::{self, Usage};

/// `--corrections`.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct CorrectionsFlag {
    /// Apply a reviewer's table of `time action value`; for several records, a folder of RECORD.corrections.tsv
    #[arg(long, value_name = "FILE")]
    pub corrections: Option<PathBuf>,
}

impl CorrectionsFlag {
    /// The `job`, with its record's table, if it has one.
    pub fn assign_one(&self, job: Job) -> Result<Job> {
        Ok(self.assign(vec![job])?.pop().unwrap_or_default())
    }

    /// The `jobs`, each with its record's table, if it has one.
    pub fn assign(&self, mut jobs: Vec<Job>) -> Result<Vec<Job>> {
        let Some(path) = &self.corrections else { return Ok(jobs) };
        if !path.exists() {
            bail!("--corrections: there is no file or folder {}", path.display());
        }
        // The record that each table has gone to. Times mean nothing in any other.
        let mut owners = HashMap::new();
        for job in &mut jobs {
            job.corrections = Corrections::file_for(path, &Record::name_of(&job.record))?;
            let Some(table) = &job.corrections else { continue };
            let record = Record::without_login(&job.record);
            let owner = owners.entry(table.clone()).or_insert(record.clone());
            if *owner != record {
                let advice = match path.is_dir() {
                    true => "Analyse records of the same name separately",
                    false => "Name a folder that holds RECORD.corrections.tsv for each",
                };
                let table = table.display();
                bail!(Usage(format!("{table} cannot correct both {owner} and {record}. {advice}")));
            }
        }
        if let Some(first) = jobs.first().filter(|_| owners.is_empty()) {
            let (folder, name) = (path.display(), Record::name_of(&first.record));
            cli::warn(format!(
                "nothing is corrected: {folder} has no table such as {name}.corrections.tsv"
            ));
        }
        Ok(jobs)
    }
}
