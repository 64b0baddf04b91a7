//! The whole analysis of one recording, and what can be asked of it afterwards.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use atria_analysis::internal::{beat_features, prose, warnings_on_rows};
use atria_analysis::{self as library, Error, Feature, Marks, QualityStretch, Row, columns};
use atria_plugins::Ecg;
use numpy::PyArray1;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wfdb_io::{OutputFile, Record};

use crate::failure::{Note, Result};
use crate::request::{Request, Settings, Source};
use crate::tables;
use crate::workers::{self, Stop};

/// An analysis that can still read its samples.
#[pyclass(frozen, module = "atria._core")]
pub struct Analysis {
    done: Arc<Done>,
    stop: Stop,
}

/// What the workers hand back.
struct Done {
    name: String,
    analysis: library::Analysis,
    summary: Row,
    /// The row of each window, if windows were asked for.
    windows: Option<Vec<Row>>,
    /// The grades of the leads. It is empty in a batch, which has no use for them.
    quality: Vec<QualityStretch>,
    /// The marks that the analysis started from.
    given_marks: Option<Marks>,
    /// The record, if it is in files.
    record: Option<Record>,
}

/// Analyses what `request` asks for, and gives the analysis with the columns of its beats. Those
/// take time, so there are none unless `with_beats`.
#[pyfunction]
pub fn analyse<'py>(
    py: Python<'py>,
    request: Request,
    stop: &Stop,
    with_beats: bool,
) -> Result<(Analysis, Bound<'py, PyDict>)> {
    let own_stop = stop.clone();
    let (done, features) = workers::run(py, stop, move || work(request, &own_stop, with_beats))?;
    let beats = match features {
        Some(features) => tables::beats(py, &done.analysis, features)?,
        None => PyDict::new(py),
    };
    Ok((Analysis { done: Arc::new(done), stop: stop.clone() }, beats))
}

/// Each feature with its value for every beat.
type Features = Vec<(Feature, Vec<f64>)>;

fn work(request: Request, stop: &Stop, with_beats: bool) -> Result<(Done, Option<Features>)> {
    let Request { name, source, settings } = request;
    let is_in_files = matches!(source, Source::File { .. });
    let recording = source.open(&name, &settings, stop)?;
    let (given_marks, mut options) = (settings.marks(&recording)?, settings.options(&recording)?);
    options.marks = given_marks.as_ref();
    let analysis = library::Analysis::of(&recording, options)?;
    let (summary, features) = rayon::join(
        || analysis.summary(),
        || with_beats.then(|| beat_features(&analysis, options)).transpose(),
    );
    let windows = options.window.map(|_| analysis.rows()).transpose()?;
    let quality = if with_beats { analysis.quality() } else { Vec::new() };
    let record = recording.record().filter(|_| is_in_files).cloned();
    Ok((
        Done { name, analysis, summary: summary?, windows, quality, given_marks, record },
        features?,
    ))
}

#[pymethods]
impl Analysis {
    /// Everything that was found but the beats, as `Found` in `_core.pyi` lists it.
    fn found<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let Done { name, analysis, summary, windows, quality, .. } = &*self.done;
        let (columns, leads) = (columns::all(), analysis.leads());
        let warnings = Vec::from_iter(analysis.warnings().iter().map(Note::on_recording));
        let cells = |row| tables::cells(row, &columns, &warnings);
        let rows = windows.as_deref().unwrap_or(std::slice::from_ref(summary));
        let on_rows = warnings_on_rows(name, rows).into_iter().map(Note::on_row);
        let notes = warnings.iter().cloned().chain(on_rows);
        let lines = prose::lines(&cells(summary)).into_iter().map(|line| (line.title, line.text));
        let rows: PyResult<Vec<_>> = rows.iter().map(|row| tables::row(py, &cells(row))).collect();
        let blocked = analysis.blocked().unwrap_or_default().iter().map(|wave| wave.time);

        let found = PyDict::new(py);
        found.set_item("summary", tables::row(py, &cells(summary))?)?;
        found.set_item("windows", rows?)?;
        found.set_item("lines", Vec::from_iter(lines))?;
        found.set_item("notes", Vec::from_iter(notes))?;
        found.set_item("rhythms", tables::rhythms(analysis))?;
        found.set_item("quality", tables::quality(quality))?;
        found.set_item("blocked", Vec::from_iter(blocked))?;
        found.set_item("leads", Vec::from_iter((0..leads.leads()).map(|it| leads.name(it))))?;
        found.set_item("lead", analysis.lead())?;
        found.set_item("fs", leads.rate())?;
        found.set_item("span", (leads.span().start, leads.span().end))?;
        Ok(found)
    }

    /// Whether Ctrl-C has ended something that it did, after which it reads no more samples.
    fn is_stopped(&self) -> bool {
        self.stop.is_set()
    }

    /// What opens the same record from any folder, if it is in files.
    fn location(&self) -> Option<String> {
        Some(self.done.record.as_ref()?.location().to_string_lossy().into_owned())
    }

    /// The files that it has read.
    fn files(&self) -> Vec<PathBuf> {
        let marks = self.done.given_marks.as_ref().and_then(Marks::path).map(Path::to_owned);
        self.done.record.iter().flat_map(Record::files).chain(marks).collect()
    }

    /// The marks that it started from, if any, as an annotation file.
    fn given_marks(&self) -> Result<Option<Vec<u8>>> {
        let marks = self.done.given_marks.as_ref();
        Ok(marks.map(|marks| marks.write_to(Vec::new(), marks.name())).transpose()?)
    }

    /// The samples of a `lead` in µV, from number `first` up to `end`.
    fn samples<'py>(
        &self,
        py: Python<'py>,
        lead: usize,
        first: i64,
        end: i64,
    ) -> Result<Bound<'py, PyArray1<f32>>> {
        let done = self.done.clone();
        let [samples] = workers::run(py, &self.stop, move || {
            let mut block = [Vec::new()];
            done.analysis.leads().read(&[lead], first..end, &mut block).map_err(Error::from)?;
            Ok(block)
        })?;
        Ok(PyArray1::from_vec(py, samples))
    }

    /// Writes the report to `path`. It lists `settings`.
    /// `renewal` is the call that makes it again after a review.
    fn write_report(
        &self,
        py: Python,
        path: PathBuf,
        settings: Settings,
        show_patient: bool,
        renewal: String,
    ) -> Result<()> {
        let done = self.done.clone();
        let page = workers::run(py, &self.stop, move || {
            let mut request = atria_report::Request::default();
            request.name = Some(&done.name);
            request.annotator = settings.marks_name();
            request.settings = settings.listed()?;
            request.show_patient = show_patient;
            request.renewal = Some(renewal);
            Ok(atria_report::record_page(&done.analysis, &done.summary, request)?)
        })?;
        py.detach(|| write_whole(&path, page.as_bytes()))
    }

    /// Writes the beats, waves, labels and rhythms to the annotation file `path`.
    fn write_marks(&self, py: Python, path: PathBuf) -> Result<()> {
        let done = self.done.clone();
        let marks = workers::run(py, &self.stop, move || {
            Ok(done.analysis.marks().write_to(Vec::new(), &done.name)?)
        })?;
        py.detach(|| write_whole(&path, &marks))
    }
}

/// Makes the file `path`, which appears whole or not at all.
fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    let failed = |why| PyOSError::new_err(format!("cannot write {}: {why}", path.display()));
    file.write_all(bytes).map_err(failed)?;
    Ok(file.commit()?)
}
