//! Where marks go, and the standard streams that they pass through.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use wfdb_io::OutputFile;
use wfdb_io::annotation::Writer;

use super::{Marks, OutputFlags, Source};
use crate::cli::Usage;

/// An annotation file to be written, or standard output.
pub struct Destination(Option<PathBuf>);

impl Destination {
    /// Where `flags` send the marks of `source`.
    pub fn new(source: &Source, flags: &OutputFlags) -> anyhow::Result<Self> {
        let annotator = flags.output.as_str();
        if annotator == "-" {
            if io::stdout().is_terminal() {
                bail!(Usage(
                    "-o - writes a binary file: pipe it to another tool, or name an annotator"
                        .into()
                ));
            }
            return Ok(Self(None));
        }
        Self::file(source, annotator, flags.out_dir.as_deref())
    }

    /// The file `RECORD.ANNOTATOR`, in `folder` or where the classic tools write it.
    pub fn file(source: &Source, annotator: &str, folder: Option<&Path>) -> anyhow::Result<Self> {
        let mut path =
            source.record.annotation_path(annotator).map_err(|error| Usage(error.to_string()))?;
        if let (Some(folder), Some(name)) = (folder, path.file_name()) {
            path = folder.join(name);
        }
        let destination = Self(Some(path));
        // A new RECORD.hea here would hide the record's own header from every later tool.
        let is_own = |file: &PathBuf| {
            file.file_name() == destination.0.as_ref().and_then(|it| it.file_name())
        };
        if source.record.files().iter().any(is_own) {
            bail!(Usage(format!(
                "{}.{annotator} is part of the record: choose another -o",
                source.name()
            )));
        }
        Ok(destination)
    }

    /// Whether the marks go to standard output.
    pub fn is_standard_output(&self) -> bool {
        self.0.is_none()
    }

    /// Writes `marks`. A file appears whole or not at all, and never in place of the one read.
    pub fn write(&self, marks: &Marks) -> anyhow::Result<()> {
        let Some(path) = &self.0 else {
            return write_to(io::stdout().lock(), "standard output", marks).map(drop);
        };
        let real = |path: &Path| path.canonicalize().ok();
        let read_from = marks
            .path
            .as_deref()
            .or((marks.name == "standard input").then_some(Path::new("/dev/stdin")));
        if real(path).is_some() && real(path) == read_from.and_then(real) {
            bail!(Usage(format!(
                "{} is the input: choose another -o or --out-dir",
                path.display()
            )));
        }
        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        }
        Ok(write_to(OutputFile::create(path)?, &path.display().to_string(), marks)?.commit()?)
    }
}

fn write_to<W: Write>(out: W, name: &str, marks: &Marks) -> anyhow::Result<W> {
    let mut writer = Writer::new(out, name, &marks.definitions)?;
    marks.list.iter().try_for_each(|mark| writer.write(mark))?;
    Ok(writer.finish()?)
}

/// Standard input, once it is known to hold something.
pub(super) fn standard_input() -> anyhow::Result<io::StdinLock<'static>> {
    let mut input = io::stdin().lock();
    if input.is_terminal() {
        bail!(Usage(
            "-a - reads marks from a pipe, as in: ptqrs -r RECORD -o - | ptwave -r RECORD -a -"
                .into()
        ));
    }
    // A tool that found nothing still sends an end mark; one that failed sends no byte at all.
    if input.fill_buf().context("cannot read standard input")?.is_empty() {
        bail!("standard input is empty: the tool before this one may have failed");
    }
    Ok(input)
}
