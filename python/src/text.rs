//! Columns of numbers as CSV text, so that the library reads them by its rules for text exports.
//!
//! Those rules find the time column, the rate, the gaps and the units in the headings.

use std::io::{self, Read, Write};

/// The rows that are turned into text at once. The whole text of a long table would fill the memory.
const ROWS_AT_ONCE: usize = 4096;

/// A table that reads as CSV. A number that is not finite is `NA`.
pub struct Csv {
    columns: Vec<Vec<f64>>,
    next_row: usize,
    unread: io::Cursor<Vec<u8>>,
}

impl Csv {
    /// The table of `columns` under `headings`.
    pub fn new(headings: &[String], columns: Vec<Vec<f64>>) -> Self {
        let quoted = |heading: &String| {
            format!("\"{}\"", heading.replace(char::is_control, " ").replace('"', "\"\""))
        };
        let first_line = Vec::from_iter(headings.iter().map(quoted)).join(",") + "\n";
        Self { columns, next_row: 0, unread: io::Cursor::new(first_line.into_bytes()) }
    }

    fn next_rows(&mut self) -> io::Result<Vec<u8>> {
        let length = self.columns.iter().map(Vec::len).min().unwrap_or(0);
        let (end, mut text) = (length.min(self.next_row + ROWS_AT_ONCE), Vec::new());
        for row in std::mem::replace(&mut self.next_row, end)..end {
            for column in &self.columns {
                // With a decimal point in every number, none is read as one with thousands marked.
                match column[row] {
                    value if value.is_finite() => write!(text, "{value:?},")?,
                    _ => text.extend(b"NA,"),
                }
            }
            text.pop();
            text.push(b'\n');
        }
        Ok(text)
    }
}

impl Read for Csv {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.unread.position() == self.unread.get_ref().len() as u64 {
            self.unread = io::Cursor::new(self.next_rows()?);
        }
        self.unread.read(out)
    }
}
