//! Reads a table of corrections, as the report or a spreadsheet saves it.

use std::collections::HashSet;
use std::io::Cursor;
use std::path::Path;

use wfdb_io::table::{Expect, Reader, Row, folded, seconds_per};

use super::{Action, Correction, Corrections, Stretch, conflict};
use crate::each_beat::letter;
use crate::{Error, Label, Result};

/// The columns that every table has. Without a header they are the first three.
const COLUMNS: [&str; 3] = ["time", "action", "value"];
const ACTIONS: &str = "label, add, delete, no_p, p_onset, p_offset, exclude, af and not_af";
const LABELS: [Label; 4] = [Label::Normal, Label::Atrial(None), Label::Ventricular, Label::Unknown];

/// Where each column is in the table.
struct Places {
    time: usize,
    action: usize,
    /// A table of nothing but `delete` needs none.
    value: Option<usize>,
    lead: Option<usize>,
    /// The place and name of every column but the first three of these.
    others: Vec<(usize, String)>,
}

impl Corrections {
    /// Reads the table in the file at `path`. Any encoding, separator and decimal mark is taken.
    ///
    /// An error names the line that is wrong, or that contradicts another.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(Reader::open(path.as_ref(), Expect::Table(&COLUMNS))?)
    }

    /// The same for the bytes of a `table` in memory, which messages call `name`.
    pub fn parse(table: impl AsRef<[u8]>, name: &str) -> Result<Self> {
        let bytes = Cursor::new(table.as_ref().to_vec());
        Self::read(Reader::new(name, bytes, Expect::Table(&COLUMNS))?)
    }

    fn read(table: Reader) -> Result<Self> {
        let mut table = table.allow_short_rows();
        let (name, places) = (table.name().into(), Places::of(&table)?);
        let (mut rows, mut seen) = (Vec::new(), HashSet::new());
        while let Some(row) = table.next_row()? {
            let correction = places.correction(&row)?;
            let lead = correction.lead.as_deref().map(folded);
            if seen.insert((correction.cells[..COLUMNS.len()].to_vec(), lead)) {
                rows.push(correction);
            }
        }
        let corrections = Self { name, rows: rows.into(), skips_misfits: false };
        conflict::check_stretches(&corrections)?;
        Ok(corrections)
    }
}

impl Places {
    fn of(table: &Reader) -> Result<Self> {
        let names = table.columns();
        let (time, action, value) = if table.has_header() || names.len() < 2 {
            (table.column("time")?, table.column("action")?, table.find("value")?)
        } else {
            (0, 1, Some(2))
        };
        // A first row whose time is mistyped and whose label is V passes for a row of units.
        let unit = table.units().and_then(|units| units.get(time));
        if let Some(text) = unit.filter(|unit| seconds_per(unit) != Some(1.0)) {
            let reason =
                format!("times are in seconds, and the line under its header has {text:?}");
            return Err(Error::NoCorrections { place: table.name().into(), reason });
        }
        let is_other = |place: usize| place != time && place != action && Some(place) != value;
        let others = names.iter().cloned().enumerate().filter(|(place, _)| is_other(*place));
        Ok(Self { time, action, value, lead: table.find("lead")?, others: others.collect() })
    }

    fn correction(&self, row: &Row) -> Result<Correction> {
        let (time, word) = (seconds(row, self.time)?, folded(row.text(self.action)));
        let action = self.action(row, &word, time)?;
        let value = match action {
            Action::Label(label) | Action::Add(label) => letter(label).to_owned(),
            Action::POnset(time) | Action::POffset(time) | Action::Stretch(_, time) => {
                time.to_string()
            }
            Action::Delete | Action::NoP => String::new(),
        };
        let own = COLUMNS.map(String::from).into_iter().zip([time.to_string(), word, value]);
        let others =
            self.others.iter().map(|(place, name)| (name.clone(), row.text(*place).into()));
        let lead = self.lead.filter(|&place| action.is_on_p_wave() && !row.is_missing(place));
        let lead = lead.map(|place| row.text(place).to_owned());
        Ok(Correction { line: row.line(), time, action, lead, cells: own.chain(others).collect() })
    }

    /// What the action `word` does to the beat or the stretch at `time`.
    fn action(&self, row: &Row, word: &str, time: f64) -> Result<Action> {
        let given = self.value.filter(|&place| !row.is_missing(place));
        let value = |needed: &str| given.ok_or_else(|| row.error(format!("{word} needs {needed}")));
        let label = || label(row, value("a value of N, A, V or Q")?);
        let limit = || seconds(row, value("the limit's time in s as its value")?);
        let stretch = |kind| -> Result<Action> {
            let end = seconds(row, value("the stretch's end in s as its value")?)?;
            if end <= time {
                let cause =
                    format!("the stretch ends at {end} s, which is not after its start, {time} s");
                return Err(row.error(cause).into());
            }
            Ok(Action::Stretch(kind, end))
        };
        match (word, given) {
            ("label", _) => label().map(Action::Label),
            ("add", _) => label().map(Action::Add),
            ("p_onset", _) => limit().map(Action::POnset),
            ("p_offset", _) => limit().map(Action::POffset),
            ("exclude", _) => stretch(Stretch::Excluded),
            ("af", _) => stretch(Stretch::Af),
            ("not_af", _) => stretch(Stretch::NotAf),
            ("delete", None) => Ok(Action::Delete),
            ("no_p", None) => Ok(Action::NoP),
            ("delete" | "no_p", Some(place)) => Err(row
                .cell_error(place, format!("{word} takes no value, and acts on one beat"))
                .into()),
            _ => {
                let cause = format!(
                    "{:?} is not an action. The actions are {ACTIONS}",
                    row.text(self.action)
                );
                Err(row.cell_error(self.action, cause).into())
            }
        }
    }
}

fn seconds(row: &Row, place: usize) -> Result<f64> {
    let seconds = row.number(place).or_else(|error| {
        let is_clock = row.text(place).contains(':');
        if is_clock { Ok(f64::NAN) } else { Err(error) }
    })?;
    if !(0.0..f64::INFINITY).contains(&seconds) {
        let cause = format!("write seconds from the record's start, not {:?}", row.text(place));
        return Err(row.cell_error(place, cause).into());
    }
    Ok(seconds)
}

fn label(row: &Row, place: usize) -> Result<Label> {
    let text = row.text(place);
    let known = LABELS.into_iter().find(|&label| letter(label).eq_ignore_ascii_case(text));
    let unknown = || row.cell_error(place, format!("{text:?} is not a label. Write N, A, V or Q"));
    Ok(known.ok_or_else(unknown)?)
}
