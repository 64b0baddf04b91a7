//! The files that `atria --out-dir` keeps for a record, and taking up a run from them.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use atria_analysis::{Analysis, Corrections, Marks};
use serde::{Deserialize, Serialize};

use crate::batch::Cells;
use crate::chain::{Destination, Source};
use crate::files::{make_folder, write_whole};
use crate::table::Format;
use crate::tools::pfeat;

/// A record's rows, and all that they depend on.
#[derive(Serialize, Deserialize)]
struct Saved {
    made_from: String,
    rows: Vec<Cells>,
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
        let (version, seconds) = (env!("CARGO_PKG_VERSION"), source.seconds());
        let corrections = source.corrections().map(Corrections::rows);
        let made_from = format!("{version} {settings} {seconds:?} {files:?} {corrections:?}");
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

    /// Writes the `marks`, the features of each beat of an `analysis`, and last the rows.
    pub fn save(
        self,
        source: &Source,
        marks: Option<Marks>,
        analysis: Option<&Analysis>,
        rows: &[Cells],
    ) -> Result<()> {
        make_folder(self.folder)?;
        if let Some(marks) = marks {
            Destination::file(source, "pac", Some(self.folder))?.write(&marks)?;
        }
        if let Some(analysis) = analysis {
            write_whole(&self.path("pfeat.tsv"), |file| {
                pfeat::write(file, Format::Tsv, analysis, |_| true)
            })?;
        }
        let saved =
            serde_json::to_vec(&Saved { made_from: self.made_from.clone(), rows: rows.to_vec() })?;
        write_whole(&self.path("atria.json"), |file| file.write_all(&saved))
    }
}
