//! Deletes and adds beats, and finds the beat that each of the other corrections means.

use std::collections::BTreeMap;

use atria_plugins::{Beat, Rhythm};

use super::{Action, Correction, conflict};
use crate::{Recording, Result};

/// A correction means the nearest beat within 100 ms. The rest allows for rounding.
const REACH: f64 = 0.1 + 1e-9;
/// A beat within this many seconds of where `-f` or `-t` cuts the record may not be found.
const CUT_MARGIN: f64 = 1.0;

/// A beat that is kept or added.
pub(super) struct Entry<'a> {
    pub beat: Beat,
    /// Its number among the beats that were found. An added beat has none.
    pub origin: Option<usize>,
    /// The corrections to its label and its P wave.
    pub rows: Vec<&'a Correction>,
}

/// The place of the one of `items` whose time is nearest to `time`, if that is within reach.
pub(super) fn nearest<T>(items: &[T], time_of: impl Fn(&T) -> f64, time: f64) -> Option<usize> {
    let next = items.partition_point(|item| time_of(item) < time);
    let distance = |place: usize| (time_of(&items[place]) - time).abs();
    let around = next.saturating_sub(1)..items.len().min(next + 1);
    around.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).filter(|&it| distance(it) <= REACH)
}

/// The beats that remain of those `found`, and the added ones, each with its corrections.
pub(super) fn entries<'a>(recording: &'a Recording, found: &[Beat]) -> Result<Vec<Entry<'a>>> {
    let (table, rows) = (&recording.corrections, rows_on_beats(recording)?);
    let mut deleted = BTreeMap::new();
    for &row in rows.iter().filter(|row| row.action == Action::Delete) {
        match nearest(found, |beat| beat.time, row.time) {
            Some(number) => drop(deleted.insert(number, row)),
            None => fits_no_beat(recording, row, found)?,
        }
    }
    let mut entries = without(found, &deleted);
    for row in rows.iter().filter(|row| matches!(row.action, Action::Add(_))) {
        // A later detector may find the beat itself. The row then only gives its label.
        if nearest(&entries, |entry| entry.beat.time, row.time).is_none() {
            insert(&mut entries, recording.marks_grid().snap(row.time));
        }
    }
    for &row in rows.iter().filter(|row| row.action != Action::Delete) {
        let deletion = nearest(found, |beat| beat.time, row.time).and_then(|it| deleted.get(&it));
        let entry = nearest(&entries, |entry| entry.beat.time, row.time).map(|it| &mut entries[it]);
        match (entry, deletion) {
            // To delete a beat and add one beside it is to move it.
            (Some(entry), Some(_)) if entry.origin.is_none() => entry.rows.push(row),
            (Some(entry), None) => entry.rows.push(row),
            (_, Some(deletion)) => {
                let reason = "one deletes a beat, and the other corrects it";
                return Err(conflict::between(table, deletion, row, reason));
            }
            (None, None) => fits_no_beat(recording, row, found)?,
        }
    }
    entries.iter().try_for_each(|entry| conflict::check_one_beat(table, &entry.rows))?;
    Ok(entries)
}

/// The corrections to single beats in the stretch to analyse. Any row past the record's end is an error.
fn rows_on_beats(recording: &Recording) -> Result<Vec<&Correction>> {
    let (table, length) = (&recording.corrections, recording.length().unwrap_or(f64::INFINITY));
    if let Some(row) = table.rows.iter().find(|row| row.time > length) {
        let (name, time) = (recording.name(), row.time);
        let reason = format!(
            "{name} ends at {length:.3} s, before {time} s. Is the table for this record, and are its times in seconds?"
        );
        return Err(table.error(row, reason));
    }
    let is_on_beat = |row: &&Correction| !matches!(row.action, Action::Stretch(..));
    Ok(table.rows.iter().filter(is_on_beat).filter(|row| row.touches(recording.span())).collect())
}

/// The beats `found` that are not `deleted`. A gap before a deleted one lies before the next.
fn without<'a>(found: &[Beat], deleted: &BTreeMap<usize, &Correction>) -> Vec<Entry<'a>> {
    let (mut entries, mut after_gap) = (Vec::with_capacity(found.len()), false);
    for (number, mut beat) in found.iter().copied().enumerate() {
        after_gap |= beat.after_gap;
        if !deleted.contains_key(&number) {
            beat.after_gap = std::mem::take(&mut after_gap);
            entries.push(Entry { beat, origin: Some(number), rows: Vec::new() });
        }
    }
    entries
}

/// Adds a beat at `time`. It is in any rhythm that both its neighbours are in.
fn insert(entries: &mut Vec<Entry>, time: f64) {
    let place = entries.partition_point(|entry| entry.beat.time < time);
    let rhythm = |entry: Option<&Entry>| entry.map(|entry| entry.beat.rhythm);
    let mut beat = Beat::at(time);
    beat.rhythm = match (rhythm(entries[..place].last()), rhythm(entries.get(place))) {
        (Some(before), Some(after)) if before == after => before,
        (Some(only), None) | (None, Some(only)) => only,
        _ => Rhythm::Sinus,
    };
    // A gap between the neighbours may lie on either side of the new beat.
    beat.after_gap = entries.get(place).is_some_and(|next| next.beat.after_gap);
    entries.insert(place, Entry { beat, origin: None, rows: Vec::new() });
}

/// Fails because no beat is near `row`, unless the record was cut so close to it that none could be.
fn fits_no_beat(recording: &Recording, row: &Correction, found: &[Beat]) -> Result<()> {
    let cuts = [recording.span().start, recording.span().end];
    if cuts.iter().any(|&cut| cut > 0.0 && (row.time - cut).abs() < CUT_MARGIN) {
        return Ok(());
    }
    let distance = |beat: &&Beat| (beat.time - row.time).abs();
    let nearest = found.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let hint = nearest.map_or(String::new(), |it| format!("; the nearest is at {:.3} s", it.time));
    let advice = match row.action {
        Action::Delete => "If the beat is gone already, remove the line",
        _ => "Correct the time, or add the beat",
    };
    let (name, time) = (recording.name(), row.time);
    let reason = format!("{name} has no beat within 100 ms of {time} s{hint}. {advice}");
    recording.corrections.misfit(row, reason)
}
