//! What Python asks for. The types here are read from the dataclasses in `atria/_request.py`.

use std::path::{Path, PathBuf};

use atria_analysis::internal::{
    self, Channel, Claim, Setting, assign_tables, chosen_networks, find, parse_unit,
};
use atria_analysis::{BandEdges, Corrections, Delineator, Marks, Options, Recording};
use numpy::{Element, PyReadonlyArray1};
use pyo3::prelude::*;
use wfdb_io::{Record, annotation};

use crate::failure::{Failure, Note, Result};
use crate::text::Csv;
use crate::workers::Stop;

/// Where the samples are.
#[derive(FromPyObject)]
pub enum Source {
    /// In the record that `-r` would open.
    File { path: String },
    /// In an array for each signal. With `are_ecg`, the user has called them leads.
    Signals {
        #[pyo3(from_py_with = copied)]
        samples: Vec<Vec<f32>>,
        names: Vec<String>,
        units: Vec<String>,
        are_ecg: bool,
    },
    /// In a table, which may have times too.
    Table {
        #[pyo3(from_py_with = copied)]
        columns: Vec<Vec<f64>>,
        headings: Vec<String>,
    },
}

/// A file that Python has read, with the name that messages call it.
#[derive(FromPyObject)]
pub struct Content {
    name: String,
    data: pyo3::pybacked::PyBackedBytes,
}

/// The keywords of `analyse`. Times are written as WFDB's are.
#[derive(FromPyObject)]
pub struct Settings {
    fs: Option<f64>,
    microvolts: Option<f64>,
    start: Option<String>,
    end: Option<String>,
    window: Option<String>,
    pub lead: Option<String>,
    delineator: String,
    luca: bool,
    bands: Option<[f64; 4]>,
    annotator: Option<String>,
    marks: Option<Content>,
    as_labelled: bool,
    corrections: Option<Content>,
}

/// One recording, and how to analyse it.
#[derive(FromPyObject)]
pub struct Request {
    pub name: String,
    pub source: Source,
    pub settings: Settings,
}

/// Copies of `arrays`, which another thread can read while Python goes on.
fn copied<T: Element + Copy + 'static>(arrays: &Bound<PyAny>) -> PyResult<Vec<Vec<T>>> {
    let arrays: Vec<PyReadonlyArray1<T>> = arrays.extract()?;
    Ok(arrays.iter().map(|array| array.as_array().to_vec()).collect())
}

impl Source {
    /// The recording, which is called `name` if it has no files, and can be read until `stop` is set.
    pub fn open(self, name: &str, settings: &Settings, stop: &Stop) -> Result<Recording> {
        let mut recording = match (self, settings.fs) {
            (Self::File { path }, Some(rate)) => Recording::open_at(&path, rate)?,
            (Self::File { path }, None) => Recording::open(&path)?,
            (Self::Table { columns, headings }, rate) => {
                Record::of_text(name, Csv::new(&headings, columns), rate)?.into()
            }
            (Self::Signals { samples, names, units, are_ecg }, Some(rate)) => {
                let channel =
                    |((name, unit), samples)| Channel { name, unit, is_ecg: are_ecg, samples };
                let channels = names.into_iter().zip(units).zip(samples).map(channel);
                Recording::from_channels(name, rate, channels.collect())
            }
            (Self::Signals { .. }, None) => {
                return Err(Failure::value("give the sampling rate in Hz, as in fs=250"));
            }
        };
        if let Some(microvolts) = settings.microvolts {
            recording = recording.in_unit(microvolts);
        }
        if let Some(Content { name, data }) = &settings.corrections {
            recording = recording.with_corrections(Corrections::parse(data, name)?);
        }
        recording.stop_on(stop.0.clone());
        let start = seconds(&recording, "start", &settings.start)?.unwrap_or(0.0);
        let end = seconds(&recording, "end", &settings.end)?.unwrap_or(f64::INFINITY);
        Ok(recording.during(start..end)?)
    }
}

/// The seconds that the WFDB `time`, given as `keyword`, means in `recording`.
fn seconds(recording: &Recording, keyword: &str, time: &Option<String>) -> Result<Option<f64>> {
    let (Some(time), clock) = (time, recording.clock()) else { return Ok(None) };
    let samples = clock.parse(time).map_err(|why| Failure::value(format!("{keyword}: {why}")))?;
    Ok(Some(samples as f64 / clock.rate()))
}

impl Settings {
    /// The marks to start from, if any were asked for.
    pub fn marks(&self, recording: &Recording) -> Result<Option<Marks>> {
        let marks = match (&self.marks, &self.annotator) {
            (Some(Content { name, data }), _) => {
                recording.marks_from(annotation::Reader::new(&data[..], name)?, name)?
            }
            (None, Some(annotator)) => recording.marks(annotator)?,
            (None, None) => return Ok(None),
        };
        Ok(Some(if self.as_labelled { marks.as_labelled() } else { marks }))
    }

    /// The library's options, but for the marks.
    pub fn options(&self, recording: &Recording) -> Result<Options<'_>> {
        let mut options = Options::default();
        options.lead = self.lead.as_deref();
        options.luca_filter = self.luca;
        options.window = seconds(recording, "window", &self.window)?;
        options.bands = band_edges(self.bands)?;
        options.delineator = self.delineator();
        options.networks = Some(chosen_networks().map_err(Failure::value)?);
        Ok(options)
    }

    /// The annotator or the file of the marks to start from.
    pub fn marks_name(&self) -> Option<&str> {
        self.annotator.as_deref().or(self.marks.as_ref().map(|file| file.name.as_str()))
    }

    /// The settings, as a report lists them.
    pub fn listed(&self) -> Result<Vec<(String, String)>> {
        let settings = internal::Settings {
            from: self.start.as_deref(),
            to: self.end.as_deref(),
            marks: self.marks_name(),
            lead: self.lead.as_deref(),
            luca_filter: self.luca,
            delineator: self.delineator(),
            bands: band_edges(self.bands)?,
            rate: self.fs,
            microvolts: self.microvolts,
            corrections: self.corrections.as_ref().map(|file| file.name.clone()),
        };
        Ok(settings.listed(keyword_of))
    }

    /// How beats and waves are found.
    pub fn delineator(&self) -> Delineator {
        match self.delineator.as_str() {
            "plain" => Delineator::Plain,
            "luca" => Delineator::Luca,
            _ => Delineator::Fitted,
        }
    }
}

fn keyword_of(setting: Setting) -> &'static str {
    match setting {
        Setting::From => "start",
        Setting::To => "end",
        Setting::Marks => "annotator, marks",
        Setting::Lead => "lead",
        Setting::Filter => "luca",
        Setting::Delineator => "delineator",
        Setting::Bands => "bands",
        Setting::Rate => "fs",
        Setting::Unit => "units",
        Setting::Corrections => "corrections",
    }
}

/// The bands of heart rate variability with these edges in `hz`, or else the customary ones.
pub fn band_edges(hz: Option<[f64; 4]>) -> Result<BandEdges> {
    let edges = hz.map(BandEdges::new).transpose();
    Ok(edges.map_err(|why| Failure::value(format!("bands: {why}")))?.unwrap_or_default())
}

/// The µV in `units`, such as `mV` or `200/mV`.
#[pyfunction]
pub fn microvolts_in(units: &str) -> Result<f64> {
    parse_unit(units).map_err(|advice| Failure::value(format!("units={units:?}: {advice}")))
}

/// The numbers of those `names` that alone tell of an ECG lead.
#[pyfunction]
pub fn ecg_among(names: Vec<String>) -> Vec<usize> {
    let channel = |name| Channel { name, unit: String::new(), is_ecg: false, samples: Vec::new() };
    Recording::from_channels("", 1.0, names.into_iter().map(channel).collect()).ecg_signals()
}

/// The records that `path` stands for, and the warnings on the lists that name them.
#[pyfunction]
pub fn records_of(py: Python, path: &str) -> Result<(Vec<String>, Vec<String>)> {
    let mut warnings = Vec::new();
    let found =
        py.detach(|| find::records_of(Path::new(path), &mut |it| warnings.push(it.to_string())))?;
    Ok((found.iter().map(|path| path.to_string_lossy().into_owned()).collect(), warnings))
}

/// A record's file of corrections if it has one, and the reason if none can be chosen.
type Table = (Option<PathBuf>, Option<String>);

/// The table that each of `records` has at `path`, which is a file or a folder, and the warning if
/// none has one. A record is given as its name, and what tells it from others of that name.
#[pyfunction]
pub fn tables_of(path: PathBuf, records: Vec<(String, String)>) -> Result<(Vec<Table>, Vec<Note>)> {
    let claims = records.into_iter().map(|(name, identity)| Claim { name, identity });
    let tables = assign_tables(&path, &Vec::from_iter(claims))?;
    let files = tables.files.into_iter().map(|file| match file {
        Ok(file) => (file, None),
        Err(error) => (None, Some(error.to_string())),
    });
    Ok((files.collect(), tables.warning.iter().map(Note::on_recording).collect()))
}

/// The name of a `record`, less any user and password of a URL.
#[pyfunction]
pub fn without_login(record: &str) -> String {
    Record::without_login(record)
}

/// What a table calls each of `records`.
#[pyfunction]
pub fn names_of(records: Vec<PathBuf>) -> Vec<String> {
    find::names_of(&records)
}
