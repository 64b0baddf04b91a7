//! A cohort file: the records of a study, each with its group.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Result, bail};
use atria_analysis::internal::find::beside;
use wfdb_io::Record;

use super::Job;
use crate::chain::{ScaleFlags, SpanFlags};
use crate::table::{self, Cell, Expect, Row, folded};

/// A cell of more characters than this stays text, as a table prints numbers with only eight digits.
const LONGEST_NUMBER: usize = 9;

/// The jobs of a cohort file: `record group [subject from to]` and any other columns. `span` stands
/// in for a missing `from` or `to`.
pub fn cohort(path: &Path, span: &SpanFlags, scale: ScaleFlags) -> Result<Vec<Job>> {
    const COLUMNS: [&str; 5] = ["record", "group", "subject", "from", "to"];
    let mut table = table::open(path, Expect::Table(&COLUMNS[..2]))?.allow_short_rows();
    let (name, names) = (table.name().to_owned(), table.columns().to_vec());
    let place = |k: usize| match table.has_header() {
        true => table.find(COLUMNS[k]),
        false => Ok((k < names.len()).then_some(k)),
    };
    let (Some(record), Some(group)) = (place(0)?, place(1)?) else {
        bail!("{name} needs the columns record and group. It has: {}", names.join(", "));
    };
    let (subject, from, to) = (place(2)?, place(3)?, place(4)?);
    let own = [Some(record), Some(group), subject, from, to];
    let (mut jobs, mut groups, mut subjects) = (Vec::new(), Labels::default(), Labels::default());
    while let Some(row) = table.next_row()? {
        if let Some(&empty) = [record, group].iter().find(|&&column| row.is_missing(column)) {
            return Err(row.cell_error(empty, "the cell is empty").into());
        }
        let time = |column: Option<usize>| {
            let column = column.filter(|&column| !row.is_missing(column))?;
            Some(row.number(column).map_or_else(|_| row.text(column).to_owned(), |s| s.to_string()))
        };
        let mut passed_on = vec![("group".to_owned(), groups.cell(&row, group))];
        passed_on.extend(subject.map(|column| ("subject".to_owned(), subjects.cell(&row, column))));
        let others = (0..names.len()).filter(|&column| !own.contains(&Some(column)));
        passed_on.extend(others.map(|column| (names[column].clone(), copy(&row, column))));
        jobs.push(Job {
            name: Record::without_login(row.text(record)),
            record: beside(path, row.text(record), false).to_string_lossy().into_owned(),
            span: SpanFlags {
                from: time(from).or(span.from.clone()),
                to: time(to).or(span.to.clone()),
            },
            origin: Some(format!("{name}, line {}", row.line())),
            passed_on,
            scale,
            ..Job::default()
        });
    }
    if jobs.is_empty() {
        bail!("{name} lists no record");
    }
    Ok(jobs)
}

/// A cell as it should be passed on: a number only where printing it loses nothing.
fn copy(row: &Row, column: usize) -> Cell {
    let text = row.text(column);
    let is_code = text.len() > LONGEST_NUMBER || matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    row.number(column).ok().filter(|_| !is_code).map_or_else(|| text.into(), Cell::from)
}

/// Names that are the same in any letter case and Unicode form, numbered as they appear and spelled
/// as they first do.
#[derive(Default)]
pub struct Labels {
    numbers: HashMap<String, usize>,
    /// The spelling of each.
    pub names: Vec<String>,
}

impl Labels {
    /// The number of `name`.
    pub fn number(&mut self, name: &str) -> usize {
        *self.numbers.entry(folded(name)).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    fn cell(&mut self, row: &Row, column: usize) -> Cell {
        let number = self.number(row.text(column));
        if row.is_missing(column) { Cell::Missing } else { self.names[number].as_str().into() }
    }
}
