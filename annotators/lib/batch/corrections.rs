//! `--corrections`: which table goes with which record.

use std::path::PathBuf;

use anyhow::{Result, bail};
use atria_analysis::Error;
use atria_analysis::internal::{Claim, assign_tables};
use wfdb_io::Record;

use super::Job;
use crate::cli::{self, Usage};

/// `--corrections`.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct CorrectionsFlag {
    /// Apply a table of corrections, such as the report saves. For several records, name a folder that holds RECORD.corrections.tsv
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
        let claim = |job: &Job| Claim {
            name: Record::name_of(&job.record),
            identity: Record::without_login(&job.record),
        };
        let tables = assign_tables(path, &Vec::from_iter(jobs.iter().map(claim)))?;
        for (job, file) in jobs.iter_mut().zip(tables.files) {
            job.corrections = match file {
                Err(error @ Error::SharedCorrections { .. }) => bail!(Usage(error.to_string())),
                other => other?,
            };
        }
        tables.warning.iter().for_each(cli::warn);
        Ok(jobs)
    }
}
