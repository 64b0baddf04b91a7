//! The readable summary that `atria` prints at a terminal.

use atria_analysis::Value;
use atria_analysis::internal::prose::{line, lines, shown};

use crate::batch::Cells;
use crate::table::Cell;
use crate::tools::pafstudy::saved::{MODEL_GROUP, MODEL_SCORE};

/// The summary of the record `name`, whose row is `cells`.
pub(super) fn text(name: &str, cells: &Cells) -> String {
    let value = |cell: &Cell| match cell {
        Cell::Text(text) => Value::Text(text.clone()),
        number => number.value().into(),
    };
    let row = Vec::from_iter(cells.iter().map(|(name, cell)| (name.clone(), value(cell))));
    let model = [shown(&row, MODEL_GROUP, 0), shown(&row, MODEL_SCORE, 2)];
    let all = [lines(&row), line("Model", "{}, with a score of {}", &model)].concat();
    let all: String = all.iter().map(|line| format!("{line}\n")).collect();
    format!("{name}\n{all}For research, not for diagnosis. --format tsv prints every column.\n")
}
