//! One measure alone: the work of `ptqrs`, `hrv --rr`, `ctm` and `ptrend`.

use std::path::Path;
use std::sync::mpsc;

use atria_analysis::internal::{
    Radius, beat_times, chosen_networks, hrv_row, labelled_beats, warnings_on_rows,
};
use atria_analysis::{Feature, Recording, Warning, columns};
use atria_plugins::measure::ctm::Plot;
use atria_plugins::measure::series::sd;
use atria_plugins::measure::trend;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wfdb_io::table::{Expect, Reader};

use crate::failure::{Failure, Note, Result};
use crate::request::{Request, band_edges};
use crate::tables;
use crate::text::Csv;
use crate::workers::{self, Stop};

/// What messages call the intervals of [`hrv`]: its argument.
const INTERVALS: &str = "rr_ms";

/// The times of the beats in s, and the warnings on the recording.
#[pyfunction]
pub fn detect(py: Python<'_>, request: Request) -> Result<(Bound<'_, PyArray1<f64>>, Vec<Note>)> {
    let stop = Stop::default();
    let own_stop = stop.clone();
    let (times, warnings) = workers::run(py, &stop, move || {
        let Request { name, source, settings } = request;
        let recording = source.open(&name, &settings, &own_stop)?;
        let networks = chosen_networks().map_err(Failure::value)?;
        Ok(beat_times(&recording, settings.lead.as_slice(), settings.delineator(), networks)?)
    })?;
    Ok((PyArray1::from_vec(py, times), warnings.iter().map(Note::on_recording).collect()))
}

/// The row of `hrv --rr` for `intervals`, and its warnings.
#[pyfunction]
pub fn hrv<'py>(
    py: Python<'py>,
    intervals: PyReadonlyArray1<f64>,
    keep_af: bool,
    bands: Option<[f64; 4]>,
) -> Result<(Bound<'py, PyDict>, Vec<Note>)> {
    let text = Csv::new(&["RR".into()], vec![intervals.as_array().to_vec()]);
    let (cells, notes) = workers::run(py, &Stop::default(), move || {
        let table = Reader::new(INTERVALS, text, Expect::Series)?;
        let mut recording = Recording::of_intervals(Path::new(INTERVALS), table)?;
        let (sender, told) = mpsc::channel();
        recording.on_warning(move |warning| drop(sender.send(Note::on_recording(warning))));
        let beats = labelled_beats(&recording, None, chosen_networks().map_err(Failure::value)?)?;
        let left_out = Warning::af_left_out(INTERVALS, &beats).filter(|_| !keep_af);
        let mut notes = Vec::from_iter(told.try_iter());
        notes.extend(left_out.as_ref().map(Note::on_recording));
        let row = hrv_row(beats, keep_af, band_edges(bands)?).with_corrections_of(&recording);
        let cells = tables::cells(&row, &columns::of_hrv(), &notes);
        notes.extend(warnings_on_rows(INTERVALS, &[row]).into_iter().map(Note::on_row));
        Ok((cells, notes))
    })?;
    Ok((tables::row(py, &cells)?, notes))
}

/// The central tendency measure of `series` at `lag`. The radius is `radius`, or `radius_sd` SDs of
/// the series, or else the paper's for the feature called `name`.
#[pyfunction]
pub fn ctm(
    series: PyReadonlyArray1<f64>,
    name: &str,
    lag: usize,
    radius: Option<f64>,
    radius_sd: Option<f64>,
) -> Result<f64> {
    let of_paper = Feature::named(name).and_then(Radius::of_paper);
    let radius = radius.map(Radius::Fixed).or(radius_sd.map(Radius::Sds)).or(of_paper);
    let radius = radius.ok_or_else(|| {
        Failure::value("the papers give no radius for this series. Give radius= or radius_sd=")
    })?;
    let values = series.as_array().to_vec();
    workers::run(series.py(), &Stop::default(), move || {
        Ok(Plot::new(&values, lag).ctm(radius.for_sd(sd(&values))))
    })
}

/// The slope α of `series`.
#[pyfunction]
pub fn slope(series: PyReadonlyArray1<f64>) -> Result<f64> {
    let values = series.as_array().to_vec();
    workers::run(series.py(), &Stop::default(), move || Ok(trend::slope(&trend::spreads(&values))))
}
