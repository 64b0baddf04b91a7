//! The readable summary that `atria` prints at a terminal.

use atria_analysis::Value;
use atria_analysis::internal::prose::{Line, lines, phrase, shown};

use crate::batch::Cells;
use crate::table::Cell;
use crate::tools::pafstudy::saved::{MODEL_GROUP, MODEL_SCORE};

const FOOTER: &str =
    "For research, not for diagnosis. For a table of every measure, use --format tsv.";

/// The summary of the record `name`, whose row is `cells`.
pub(super) fn text(name: &str, cells: &Cells) -> String {
    let value = |cell: &Cell| match cell {
        Cell::Text(text) => Value::Text(text.clone()),
        number => number.value().into(),
    };
    let row = Vec::from_iter(cells.iter().map(|(name, cell)| (name.clone(), value(cell))));
    let model = [shown(&row, MODEL_GROUP, 0), shown(&row, MODEL_SCORE, 2)];
    let model = phrase("your model gives the group {}, with a score of {}", model);
    let mut all = lines(&row);
    all.extend(model.map(|text| Line { title: "Model", text }));
    let all: String = all.iter().map(|line| format!("{line}\n")).collect();
    format!("{name}\n{all}{FOOTER}\n")
}
