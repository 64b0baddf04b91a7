//! Warnings on records. One record prints them at once, and a batch sums up each kind once.

use std::fmt::Display;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use atria_analysis::internal::WARNINGS_COLUMN as COLUMN;
use atria_analysis::internal::{listed_kinds, warnings_on_rows};
use atria_analysis::{Row, Warning};

use crate::table::Cell;
use crate::{batch, cli};

/// A batch names this many of the other records that have a kind of warning.
const NAMED_RECORDS: usize = 3;

/// One warning, in words.
#[derive(Clone, Debug)]
struct Note {
    kind: &'static str,
    text: String,
    /// It only says what was understood.
    is_notice: bool,
    /// It is on the whole record, and so on each of its rows.
    is_on_record: bool,
}

impl Note {
    fn print(&self) {
        if self.is_notice { cli::say(&self.text) } else { cli::warn(&self.text) }
    }
}

/// The warnings on one record. A clone shares them.
#[derive(Clone, Debug, Default)]
pub struct Log(Arc<Mutex<Notes>>);

#[derive(Debug, Default)]
struct Notes {
    list: Vec<Note>,
    /// They wait for a [`Tally`], and are not printed.
    are_held: bool,
}

impl Log {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, note: Note) {
        let mut notes = self.notes();
        if !notes.are_held {
            note.print();
        }
        notes.list.push(note);
    }

    /// Keeps later warnings for a [`Tally`].
    pub fn hold(&self) {
        self.notes().are_held = true;
    }

    /// Takes a warning on the recording, whose message names it.
    pub fn on_recording(&self, warning: &Warning) {
        let (kind, is_notice) = (warning.kind(), warning.is_notice());
        self.add(Note { kind, text: with_advice(warning), is_notice, is_on_record: true });
    }

    /// Takes a warning on the row that `place` names.
    pub fn on_row(&self, place: &str, warning: &Warning) {
        let text = format!("{place}: {}", with_advice(warning));
        self.add(Note { kind: warning.kind(), text, is_notice: false, is_on_record: false });
    }

    /// Takes each kind of warning on the `rows` of the record `name` once.
    pub fn on_rows(&self, name: &str, rows: &[Row]) {
        for (place, warning) in warnings_on_rows(name, rows) {
            self.on_row(&place, &warning);
        }
    }

    /// Takes a tool's own warning on the record. `kind` is its name in the column.
    pub fn warn(&self, kind: &'static str, text: impl Display) {
        self.add(Note { kind, text: text.to_string(), is_notice: false, is_on_record: true });
    }

    /// The named cell that lists the kinds of warning on the record, and those `of_row`.
    pub fn cell(&self, of_row: &[Warning]) -> (String, Cell) {
        let notes = self.notes();
        let of_record = notes.list.iter().filter(|note| note.is_on_record && !note.is_notice);
        let kinds = of_record.map(|note| note.kind).chain(of_row.iter().map(Warning::kind));
        (COLUMN.into(), batch::cell(listed_kinds(kinds)))
    }
}

/// The message of `warning`. The analysis knows nothing of flags, so this names the one that helps.
fn with_advice(warning: &Warning) -> String {
    let advice = match warning {
        Warning::AfLeftOut { .. } => ". --keep-af includes them",
        _ if warning.doubts_units() => ". --units sets the unit",
        _ => "",
    };
    format!("{warning}{advice}")
}

/// The kinds of warning in a batch, in the order in which they first came.
#[derive(Default)]
pub struct Tally {
    records: usize,
    kinds: Vec<Kind>,
}

struct Kind {
    first: Note,
    /// The later records that have it.
    others: Vec<String>,
}

impl Tally {
    /// Counts each kind in the `log` of the record `name` once.
    pub fn add(&mut self, name: &str, log: &Log) {
        self.records += 1;
        let mut seen = Vec::new();
        for note in std::mem::take(&mut log.notes().list) {
            if seen.contains(&note.kind) {
                continue;
            }
            seen.push(note.kind);
            match self.kinds.iter_mut().find(|kind| kind.first.kind == note.kind) {
                Some(kind) => kind.others.push(name.to_owned()),
                None => self.kinds.push(Kind { first: note, others: Vec::new() }),
            }
        }
    }

    /// Prints a line for each kind: how many records have it, and the first one's message.
    pub fn print(self) {
        for Kind { mut first, others } in self.kinds {
            if !others.is_empty() {
                let (Note { kind, text, .. }, count, all) =
                    (&first, others.len() + 1, self.records);
                let named = others[..others.len().min(NAMED_RECORDS)].join(", ");
                let more = if others.len() > NAMED_RECORDS { ", …" } else { "" };
                first.text = match first.is_notice {
                    true => format!("{count} text files were read. The first is {text}"),
                    false => format!(
                        "{kind} in {count} of {all} records. For example, {text} (also in {named}{more})"
                    ),
                };
            }
            first.print();
        }
    }
}
