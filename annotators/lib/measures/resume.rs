//! The files that `atria --out-dir` keeps for a record, and taking up a run from them.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use wfdb_io::OutputFile;

use super::analysis::Analysis;
use super::batch::Cells;
use super::features;
use super::jobs::Job;
use crate::chain::{Destination, Source};
use crate::table::Format;

/// A record's rows, and all that they depend on.
#[derive(Serialize, Deserialize)]
struct Saved {
    made_from: String,
    rows: Vec<Cells>,
}

/// The folder of each job: `top`, or a numbered one in it for a later record of the same name.
pub(super) fn folders(top: &Path, jobs: &[Job]) -> Vec<PathBuf> {
    let mut seen = HashMap::new();
    let folder = |job: &Job| {
        let count = seen.entry(Job::of(job.record.as_ref()).name.to_lowercase()).or_insert(0);
        *count += 1;
        if *count == 1 { top.to_owned() } else { top.join(count.to_string()) }
    };
    jobs.iter().map(folder).collect()
}

/// One record's place under `--out-dir`.
pub(super) struct Store<'a> {
    folder: &'a Path,
    name: String,
    made_from: String,
}

impl<'a> Store<'a> {
    /// `settings` holds every flag that changes a row.
    pub fn new(folder: &'a Path, source: &Source, annotator: Option<&str>, settings: &str) -> Self {
        let marks = annotator
            .and_then(|name| Some(source.record.annotations(name).ok()?.path()?.to_owned()));
        let state = |file: PathBuf| {
            let state = file.metadata().ok().map(|file| (file.len(), file.modified().ok()));
            (file.canonicalize().ok(), state)
        };
        let files: Vec<_> = source.record.files().into_iter().chain(marks).map(state).collect();
        let made_from =
            format!("{} {settings} {:?} {files:?}", env!("CARGO_PKG_VERSION"), source.seconds());
        Self { folder, name: source.name().to_owned(), made_from }
    }

    fn path(&self, ending: &str) -> PathBuf {
        self.folder.join(format!("{}.{ending}", self.name))
    }

    /// The rows of an earlier run, if neither the files nor the settings have changed since.
    pub fn rows(&self) -> Option<Vec<Cells>> {
        let saved: Saved =
            serde_json::from_slice(&std::fs::read(self.path("atria.json")).ok()?).ok()?;
        (saved.made_from == self.made_from).then_some(saved.rows)
    }

    /// Writes the marks if `with_marks`, the features of each beat, and last the rows.
    pub fn save(self, analysis: &Analysis, with_marks: bool, rows: &[Cells]) -> Result<()> {
        let Analysis { source, found, .. } = analysis;
        let folder = self.folder.display();
        std::fs::create_dir_all(self.folder)
            .with_context(|| format!("cannot make the folder {folder}"))?;
        if with_marks {
            let mut marks = source.no_marks();
            marks.add_beats(&found.beats, found.unreadable.iter().cloned());
            marks.set_waves(&[(found.leads.signals()[found.lead], &found.waves)]);
            marks.set_labels(&found.beats);
            Destination::file(source, "pac", Some(self.folder))?.write(&marks)?;
        }
        let series = analysis.series(0..found.beats.len());
        write_whole(&self.path("pfeat.tsv"), |file| {
            features::write(file, Format::Tsv, source.grid, series, |_| true)
        })?;
        let saved =
            serde_json::to_vec(&Saved { made_from: self.made_from.clone(), rows: rows.to_vec() })?;
        write_whole(&self.path("atria.json"), |file| file.write_all(&saved))
    }
}

/// Makes the file `path` appear whole or not at all.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut OutputFile) -> std::io::Result<()>,
) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    write(&mut file).with_context(|| format!("cannot write {}", path.display()))?;
    Ok(file.commit()?)
}
