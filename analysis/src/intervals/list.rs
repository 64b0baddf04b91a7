//! Reads a list of RR intervals: one column in ms or s, with or without a heading or times.

use std::ops::Range;

use atria_plugins::BeatTime;
use atria_plugins::measure::series::median;
use wfdb_io::export::Times;
use wfdb_io::table::{Content, Reader, SeriesColumn, seconds_per, words};

use super::beats::{Entry, beats};
use crate::{Error, Result};

/// Words in the heading of a column of intervals.
const INTERVAL_WORDS: [&str; 8] = ["rr", "rri", "ibi", "nn", "nni", "ppi", "interval", "intervals"];
/// Words in the heading of a column of heart rates, whose numbers may look like intervals in ms.
const RATE_WORDS: [&str; 3] = ["hr", "bpm", "rate"];
/// The median interval of a human heart lies within these seconds. That tells ms from s.
const USUAL_SECONDS: Range<f64> = 0.2..3.0;
/// No device finds two beats within these seconds. Such a value is one in s among values in ms.
const SHORTEST_INTERVAL: f64 = 0.004;

/// What a list holds.
pub(super) struct List {
    /// What messages call the file.
    pub file: String,
    /// The number of intervals that it lists.
    pub count: usize,
    /// The first beat is at 0 s.
    pub beats: Vec<BeatTime>,
    /// The unit of its numbers.
    pub unit: String,
    pub guessed_encoding: Option<wfdb_io::Warning>,
}

/// Reads the list in `table`.
pub(super) fn read(table: Reader) -> Result<List> {
    let mut table = table.allow_short_rows();
    let (file, guessed_encoding) = (table.name().to_owned(), table.guessed_encoding());
    let refuse = |reason: String| Error::NoIntervals { file: file.clone(), reason };
    let mut columns = table.series_columns();
    // Bare numbers may also stand in one line.
    let is_one_line = !table.has_header() && columns.iter().all(|it| it.values.len() <= 1);
    if is_one_line && let [first, rest @ ..] = &mut columns[..] {
        first.values.extend(rest.iter().flat_map(|column| &column.values));
    }
    let width = if is_one_line { columns.drain(1..).count() + 1 } else { 1 };
    let (column, unit, seconds) = interval_column(&columns).map_err(refuse)?;
    columns.remove(column);
    let mut clock = Times::among_events(&columns);

    let (mut values, mut times) = (Vec::new(), Vec::new());
    while let Some(row) = table.next_row()? {
        let time = clock.as_mut().map_or(Ok(f64::NAN), |clock| clock.time(&row))?;
        for column in column..column + width {
            let value = row.number(column)?;
            if value < 0.0 {
                return Err(row.cell_error(column, "an interval cannot be negative").into());
            }
            if value > 0.0 && value * seconds < SHORTEST_INTERVAL {
                let cause = format!("{value} {unit} is no interval. Is it in another unit?");
                return Err(row.cell_error(column, cause).into());
            }
            values.push(value);
            times.push(time);
        }
    }
    let entry = |(value, time): (&f64, f64)| Entry { seconds: value * seconds, time };
    let beats = beats(values.iter().zip(times).map(entry).collect()).map_err(refuse)?;
    let count = values.iter().filter(|&&value| value > 0.0).count();
    Ok(List { file, count, beats, unit, guessed_encoding })
}

/// The place of the column of intervals, its unit, and the seconds in that unit.
fn interval_column(columns: &[SeriesColumn]) -> Result<(usize, String, f64), String> {
    let is_called = |column: &SeriesColumn, names: &[&str]| {
        words(&format!("{} {}", column.name, column.unit))
            .iter()
            .any(|it| names.contains(&it.as_str()))
    };
    let mut candidates = Vec::from_iter(columns.iter().filter(|it| it.content == Content::Numbers));
    let is_just_that = |column: &&SeriesColumn| words(&column.name) == ["rr"];
    if candidates.iter().any(is_just_that) {
        candidates.retain(is_just_that);
    } else if candidates.iter().any(|it| is_called(it, &INTERVAL_WORDS)) {
        candidates.retain(|it| is_called(it, &INTERVAL_WORDS));
    } else {
        candidates.retain(|it| !is_called(it, &RATE_WORDS) && !is_times(it));
    }
    let fitting = Vec::from_iter(candidates.iter().filter_map(|it| Some((it.index, unit(it)?))));
    match (&fitting[..], &candidates[..]) {
        ([(place, (unit, seconds))], _) => Ok((*place, unit.to_string(), *seconds)),
        ([], []) => Err("it holds only times or heart rates".into()),
        ([], [first, ..]) => Err(format!(
            "its median value is {}, which is no time between heartbeats in ms or s",
            median(&first.values) as f32
        )),
        _ => Err("several of its columns could be. Give the right one alone the heading RR".into()),
    }
}

/// Whether `column` rises by more than intervals could: to over twice its first value.
fn is_times(column: &SeriesColumn) -> bool {
    column.rises()
        && column.values.last().zip(column.values.first()).is_some_and(|(z, a)| *z > 2.0 * a)
}

/// The unit of `column` and the seconds in it: the stated one, or else s or ms, if a heart fits it.
fn unit(column: &SeriesColumn) -> Option<(&str, f64)> {
    let units =
        if seconds_per(&column.unit).is_some() { vec![&*column.unit] } else { vec!["s", "ms"] };
    let mut units = units.into_iter().filter_map(|unit| Some((unit, seconds_per(unit)?)));
    units.find(|(_, seconds)| USUAL_SECONDS.contains(&(median(&column.values) * seconds)))
}
