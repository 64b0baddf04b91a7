//! The results of an analysis as dictionaries and columns, from which Python makes its tables.

use atria_analysis::internal::{WARNINGS_COLUMN, letter, listed_kinds};
use atria_analysis::{
    Analysis, BeatWaves, Column, Feature, Grade, QualityStretch, Rhythm, Row, Value, Warning, Wave,
};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::failure::Note;

/// The values of a row, with their columns' names.
pub type Cells = Vec<(String, Value)>;

/// The `columns` of `row`, and then the kinds of warning on it and `on_recording`.
pub fn cells(row: &Row, columns: &[Column], on_recording: &[Note]) -> Cells {
    let on_row = row.warnings();
    let kinds = on_recording.iter().filter_map(Note::fault).chain(on_row.iter().map(Warning::kind));
    let kinds = (WARNINGS_COLUMN.to_owned(), listed_kinds(kinds));
    columns.iter().map(|&column| (column.name().into(), row.get(column))).chain([kinds]).collect()
}

/// `cells` as a dictionary. A missing value is NaN, as when pandas reads `NA`.
pub fn row<'py>(py: Python<'py>, cells: &Cells) -> PyResult<Bound<'py, PyDict>> {
    let row = PyDict::new(py);
    for (name, value) in cells {
        match value {
            Value::Count(count) => row.set_item(name, count)?,
            Value::Text(text) => row.set_item(name, text)?,
            other => row.set_item(name, other.number())?,
        }
    }
    Ok(row)
}

/// The columns of `pfeat` with its `features`, and then each wave's times and each beat's rhythm.
pub fn beats<'py>(
    py: Python<'py>,
    analysis: &Analysis,
    features: Vec<(Feature, Vec<f64>)>,
) -> PyResult<Bound<'py, PyDict>> {
    let (table, beats, grid) = (PyDict::new(py), analysis.beats(), analysis.recording().grid());
    let times = || beats.iter().map(|beat| beat.time);
    table.set_item("time", PyArray1::from_iter(py, times()))?;
    table.set_item("sample", PyArray1::from_iter(py, times().map(|time| grid.sample(time))))?;
    table.set_item("label", Vec::from_iter(beats.iter().map(|beat| letter(beat.label))))?;
    for (feature, values) in features {
        table.set_item(feature.name(), PyArray1::from_vec(py, values))?;
    }
    let of_kind = |pick: fn(&BeatWaves) -> Option<Wave>| analysis.waves().iter().map(pick);
    let kinds =
        [("P", of_kind(|it| it.p)), ("QRS", of_kind(|it| it.qrs)), ("T", of_kind(|it| it.t))];
    for (kind, waves) in kinds {
        let times = |pick: fn(Wave) -> f64| {
            PyArray1::from_iter(py, waves.clone().map(|wave| wave.map_or(f64::NAN, pick)))
        };
        table.set_item(format!("{kind}_onset"), times(|wave| wave.onset))?;
        table.set_item(format!("{kind}_peak"), times(|wave| wave.peak))?;
        table.set_item(format!("{kind}_offset"), times(|wave| wave.offset))?;
    }
    table.set_item("rhythm", Vec::from_iter(beats.iter().map(|beat| rhythm_name(beat.rhythm))))?;
    Ok(table)
}

/// Each episode's start and end in s, its rhythm, and its number of beats.
pub fn rhythms(analysis: &Analysis) -> Vec<(f64, f64, &'static str, usize)> {
    let episodes = analysis.rhythms().into_iter();
    episodes.map(|it| (it.start, it.end, rhythm_name(it.rhythm), it.beats.len())).collect()
}

/// Each stretch's start and end in s, and the grade of each lead in it.
pub fn quality(stretches: &[QualityStretch]) -> Vec<(f64, f64, Vec<&'static str>)> {
    let names = |grades: &[Grade]| grades.iter().copied().map(grade_name).collect();
    stretches.iter().map(|it| (it.seconds.start, it.seconds.end, names(&it.grades))).collect()
}

fn rhythm_name(rhythm: Rhythm) -> &'static str {
    match rhythm {
        Rhythm::Sinus => "sinus",
        Rhythm::Bigeminy => "bigeminy",
        Rhythm::Trigeminy => "trigeminy",
        Rhythm::Run => "run",
        Rhythm::Fibrillation => "AF",
        Rhythm::Paced => "paced",
        _ => "other",
    }
}

fn grade_name(grade: Grade) -> &'static str {
    match grade {
        Grade::Clean => "clean",
        Grade::Noisy => "noisy",
        Grade::Unreadable => "unreadable",
    }
}
