//! How the warnings on the rows of a table are told.

use crate::{Row, Value, Warning, columns};

/// The column that names the kinds of warning on each row.
pub const WARNINGS_COLUMN: &str = "warnings";

/// The value of that column: each of `kinds` once, with commas between them.
pub fn listed_kinds<'a>(kinds: impl IntoIterator<Item = &'a str>) -> Value {
    let mut listed = Vec::new();
    for kind in kinds {
        if !listed.contains(&kind) {
            listed.push(kind);
        }
    }
    if listed.is_empty() { Value::Missing } else { Value::Text(listed.join(",")) }
}

/// Each kind of warning on the `rows` of the record `name` once, after the place that it is about.
/// Of several windows, the first that has it is named.
pub fn warnings_on_rows(name: &str, rows: &[Row]) -> Vec<(String, Warning)> {
    let of_row = |row| Row::warnings(row).into_iter().map(move |warning| (row, warning));
    let all = Vec::from_iter(rows.iter().flat_map(of_row));
    let mut told: Vec<(String, Warning)> = Vec::new();
    for (row, warning) in &all {
        if told.iter().any(|(_, other)| other.kind() == warning.kind()) {
            continue;
        }
        let start = row.number(columns::FROM);
        let count = all.iter().filter(|(_, other)| other.kind() == warning.kind()).count();
        let place = match rows.len() {
            1 => name.to_owned(),
            windows => format!("{name}, {count} of {windows} windows, first at {start} s"),
        };
        told.push((place, warning.clone()));
    }
    told
}
