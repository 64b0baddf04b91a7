//! A table read a row at a time.

use std::collections::VecDeque;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow, bail};

use super::layout::Layout;
use super::lines::{Lines, MAX_LINE};
use super::number::{self, Decimal, Fault};
use super::split::{Cells, Separator, is_void};

/// The lines looked at to find the layout.
const PREVIEW: usize = 64;

/// Reads a table as spreadsheets, scripts and people write it.
///
/// The encoding, separator, decimal mark, title and header are found from the first lines. Empty
/// rows and `# comments` are skipped.
pub struct Reader {
    name: String,
    lines: Lines,
    previewed: VecDeque<(u64, String)>,
    layout: Layout,
    columns: Vec<String>,
    short_rows: bool,
    long_rows: bool,
    text: String,
    cells: Cells,
    line: u64,
}

impl Reader {
    /// Opens `path`, or standard input for `-`.
    ///
    /// A line that holds one of the names `known` is the header. Without one, the header is the
    /// line of text above the numbers, so a table of text alone needs `known` to have any.
    pub fn open(path: &Path, known: &[&str]) -> Result<Self> {
        Self::start(path, |lines| Layout::of(lines, known), known)
    }

    /// Opens a list of names, one a line, in which no line is a title or a header.
    pub fn open_list(path: &Path) -> Result<Self> {
        Self::start(path, |_| Layout::list(), &[])
    }

    fn start(path: &Path, layout: impl Fn(&[&str]) -> Layout, known: &[&str]) -> Result<Self> {
        if path == Path::new("-") {
            return Self::laid_out("standard input", Box::new(io::stdin()), layout, known);
        }
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        Self::laid_out(&name, Box::new(file), layout, known)
    }

    /// [`open`](Self::open) for any stream, which messages call `name`.
    pub fn new(name: &str, input: impl Read + 'static, known: &[&str]) -> Result<Self> {
        Self::laid_out(name, Box::new(input), |lines| Layout::of(lines, known), known)
    }

    fn laid_out(
        name: &str,
        input: Box<dyn Read>,
        layout: impl Fn(&[&str]) -> Layout,
        known: &[&str],
    ) -> Result<Self> {
        let mut lines = Lines::new(input).with_context(|| name.to_owned())?;
        let mut previewed = VecDeque::new();
        while previewed.len() < PREVIEW {
            let mut text = String::new();
            match read_record(&mut lines, &mut text, known).with_context(|| name.to_owned())? {
                Some(line) => previewed.push_back((line, text)),
                None => break,
            }
        }
        let texts: Vec<&str> = previewed.iter().map(|(_, text)| text.as_str()).collect();
        let layout = layout(&texts);
        let width = if texts.is_empty() { 0 } else { layout.width };
        previewed.drain(..layout.first);
        let name_of = |column: usize| {
            let given = layout.header.as_ref().and_then(|names| names.get(column));
            given.filter(|name| !name.is_empty()).cloned().unwrap_or((column + 1).to_string())
        };
        Ok(Self {
            name: name.to_owned(),
            columns: (0..width).map(name_of).collect(),
            lines,
            previewed,
            layout,
            short_rows: false,
            long_rows: false,
            text: String::new(),
            cells: Cells::default(),
            line: 0,
        })
    }

    /// Lets a row leave out its last cells, which are then missing. Otherwise that is an error,
    /// as it is the sign of a cut file.
    pub fn allow_short_rows(mut self) -> Self {
        self.short_rows = true;
        self
    }

    /// Lets a row have more cells than the table has columns.
    pub fn allow_long_rows(mut self) -> Self {
        self.long_rows = true;
        self
    }

    /// What messages call this table.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the table names its columns.
    pub fn has_header(&self) -> bool {
        self.layout.header.is_some()
    }

    /// The names of the columns; `1`, `2` and so on where it gives none. Empty for an empty file.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The line of units under the header, if there is one.
    pub fn units(&self) -> Option<&[String]> {
        self.layout.units.as_deref()
    }

    /// The column called `name`, in any letter case. A name that two columns share is an error.
    pub fn find(&self, name: &str) -> Result<Option<usize>> {
        let name = name.trim();
        for exact in [true, false] {
            let fits = |given: &str| {
                if exact { given == name } else { given.to_lowercase() == name.to_lowercase() }
            };
            let mut found = (0..self.columns.len()).filter(|&column| fits(&self.columns[column]));
            match (found.next(), found.next()) {
                (Some(a), Some(b)) => bail!(
                    "{}: columns {} and {} are both called {name}. Rename one",
                    self.name,
                    a + 1,
                    b + 1
                ),
                (Some(column), None) => return Ok(Some(column)),
                _ => {}
            }
        }
        Ok(None)
    }

    /// The column called or numbered (from 1) `name`, or an error that lists those there are.
    pub fn column(&self, name: &str) -> Result<usize> {
        let numbered = name.trim().parse().ok().filter(|n| (1..=self.columns.len()).contains(n));
        self.find(name)?.or(numbered.map(|number: usize| number - 1)).ok_or_else(|| {
            let there = match (self.columns.is_empty(), self.has_header()) {
                (true, _) => "It is empty".to_owned(),
                (_, true) => format!("Its columns are: {}", self.columns.join(", ")),
                (_, false) => format!("Its columns have only numbers: {}", self.columns.join(", ")),
            };
            anyhow!("{} has no column {name}. {there}", self.name)
        })
    }

    /// The next row, or `None` after the last.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        loop {
            if let Some((line, text)) = self.previewed.pop_front() {
                (self.line, self.text) = (line, text);
            } else {
                let line = read_record(&mut self.lines, &mut self.text, &[]);
                let Some(line) = line.with_context(|| self.name.clone())? else { return Ok(None) };
                self.line = line;
            }
            if !self.cells.split(&self.text, self.layout.separator) {
                return Err(Row(self).error("a quote is never closed"));
            }
            // Tables joined end to end repeat their header.
            let repeats = |names: &Vec<String>| self.cells.iter().eq(names);
            let empty = self.layout.width > 1 && self.cells.used() == 0;
            if !empty && !self.layout.header.as_ref().is_some_and(repeats) {
                break;
            }
        }
        let (count, width) = (self.cells.len(), self.layout.width);
        let long = count > width && self.cells.used() > width;
        if long && !self.long_rows || count < width && !self.short_rows {
            let advice = match self.layout.separator {
                _ if count < width => "Write NA for a missing value",
                Separator::Blanks => "Put quotes around text with spaces",
                _ => "Put quotes around a cell that holds the separator",
            };
            let cells = if count == 1 { "cell" } else { "cells" };
            let fault = format!("{count} {cells}, but the table has {width} columns. {advice}");
            return Err(Row(self).error(fault));
        }
        Ok(Some(Row(self)))
    }
}

/// Replaces `text` with the next line that is not void, and those that its quotes run on to.
/// Returns its number. A comment with one of the names `known` is kept, as NumPy's headers are such.
fn read_record(lines: &mut Lines, text: &mut String, known: &[&str]) -> Result<Option<u64>> {
    loop {
        text.clear();
        if !lines.append_to(text)? {
            return Ok(None);
        }
        if !is_void(text) {
            break;
        }
        let words = || text.split([' ', '\t', ',', ';']);
        if !known.is_empty() && known.iter().all(|name| words().any(|word| word == *name)) {
            *text = text.trim_start_matches(['#', ' ']).to_owned();
            break;
        }
    }
    let first = lines.number;
    let opens_cell = |at: usize| {
        text[..at].chars().next_back().is_none_or(|c| matches!(c, ' ' | '\t' | ',' | ';'))
    };
    let mut open = text.find('"').is_some_and(opens_cell) && text.matches('"').count() % 2 == 1;
    while open {
        text.push(' ');
        let start = text.len();
        if !lines.append_to(text)? || text.len() > MAX_LINE {
            bail!("line {first}: a quote is never closed");
        }
        open = text[start..].matches('"').count().is_multiple_of(2);
    }
    Ok(Some(first))
}

/// One row of a [`Reader`].
pub struct Row<'a>(&'a Reader);

impl Row<'_> {
    /// The row's line in the file, from 1.
    pub fn line(&self) -> u64 {
        self.0.line
    }

    /// The number of cells up to the last that holds something.
    pub fn cell_count(&self) -> usize {
        self.0.cells.used()
    }

    /// The text of a cell, without quotes or the spaces around it.
    pub fn text(&self, column: usize) -> &str {
        self.0.cells.get(column)
    }

    /// Whether a cell is empty, `NA`, `NaN` or the like.
    pub fn is_missing(&self, column: usize) -> bool {
        number::is_missing(self.text(column))
    }

    /// The number in a cell, NaN if it is missing.
    pub fn number(&self, column: usize) -> Result<f64> {
        let cell = self.text(column);
        let decimal = self.0.layout.decimals.get(column).copied().unwrap_or(Decimal::Unknown);
        number::parse(cell, decimal).map_err(|fault| {
            let cell: String = cell.chars().take(40).collect();
            let cause = match fault {
                Fault::Text => "is not a number. Correct it, or write NA for a missing value",
                Fault::Ambiguous => {
                    "may be a fraction or thousands. Save the table with decimal points and \
                     without thousands separators"
                }
            };
            self.cell_error(column, format_args!("{cell:?} {cause}"))
        })
    }

    /// An error that names the file and this line.
    pub fn error(&self, cause: impl Display) -> Error {
        anyhow!("{}, line {}: {cause}", self.0.name, self.0.line)
    }

    /// An error that names the file, this line and a column.
    pub fn cell_error(&self, column: usize, cause: impl Display) -> Error {
        let name = self.0.columns.get(column).cloned().unwrap_or((column + 1).to_string());
        anyhow!("{}, line {}, column {name}: {cause}", self.0.name, self.0.line)
    }
}
