//! A table written a cell at a time, as TSV, CSV or JSON.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::number::push_number;

/// How much is gathered before a write, in bytes.
const BUFFER: usize = 1 << 16;
/// Times keep their microseconds however long the record.
const TIME_DECIMALS: usize = 6;

/// The form of a printed table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    #[allow(missing_docs, reason = "a comment would become help")]
    Tsv,
    #[allow(missing_docs, reason = "a comment would become help")]
    Csv,
    #[allow(missing_docs, reason = "a comment would become help")]
    Json,
}

/// The flag of every tool that prints a table.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Output {
    /// The form of the table [default: tsv]
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<Format>,
}

impl Output {
    /// Starts a table on standard output.
    pub fn table(self, columns: &[impl AsRef<str>]) -> Writer<io::Stdout> {
        Writer::new(io::stdout(), self.format.unwrap_or_default(), columns)
    }
}

/// A value of any kind, for rows that are put together before they are written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cell {
    /// `NA`.
    Missing,
    /// A count or a sample number.
    Integer(i64),
    /// A measurement.
    Number(f64),
    /// Seconds.
    Time(f64),
    /// A name or a label.
    Text(String),
}

impl Cell {
    /// The cell as a number; NaN for text and `NA`.
    pub fn value(&self) -> f64 {
        match *self {
            Self::Integer(value) => value as f64,
            Self::Number(value) | Self::Time(value) => value,
            Self::Missing | Self::Text(_) => f64::NAN,
        }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        if value.is_finite() { Self::Number(value) } else { Self::Missing }
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Integer(count as i64)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// Writes a table. Give a row's cells in order, then [`end_row`](Self::end_row); after the last
/// row, [`finish`](Self::finish).
pub struct Writer<W> {
    out: W,
    format: Format,
    /// What goes before each cell of a row.
    leads: Vec<Vec<u8>>,
    buffer: Vec<u8>,
    column: usize,
    rows: u64,
}

impl<W: Write> Writer<W> {
    /// Starts a table with these `columns`.
    pub fn new(out: W, format: Format, columns: &[impl AsRef<str>]) -> Self {
        let lead = |(column, name): (usize, &str)| match format {
            Format::Json => {
                let mut lead = vec![if column == 0 { b'{' } else { b',' }];
                push_text(&mut lead, format, name);
                lead.push(b':');
                lead
            }
            _ if column == 0 => Vec::new(),
            Format::Tsv => vec![b'\t'],
            Format::Csv => vec![b','],
        };
        let names = || columns.iter().map(AsRef::as_ref);
        let leads = names().enumerate().map(lead).collect();
        let mut writer = Self { out, format, leads, buffer: Vec::new(), column: 0, rows: 0 };
        if format == Format::Json {
            writer.buffer.push(b'[');
        } else {
            for name in names() {
                writer.text(name);
            }
            writer.buffer.push(b'\n');
            writer.column = 0;
        }
        writer
    }

    fn start_cell(&mut self) -> &mut Vec<u8> {
        if self.format == Format::Json && self.column == 0 {
            self.buffer.extend_from_slice(if self.rows == 0 { b"\n" } else { b",\n" });
        }
        self.buffer.extend_from_slice(self.leads.get(self.column).map_or(&[], Vec::as_slice));
        self.column += 1;
        &mut self.buffer
    }

    fn real(&mut self, value: f64, decimals: usize) -> &mut Self {
        let missing: &[u8] = if self.format == Format::Json { b"null" } else { b"NA" };
        let buffer = self.start_cell();
        if value.is_finite() {
            push_number(buffer, value, decimals);
        } else {
            buffer.extend_from_slice(missing);
        }
        self
    }

    /// A measurement; `NA` unless it is finite.
    pub fn number(&mut self, value: f64) -> &mut Self {
        self.real(value, 0)
    }

    /// A time in seconds.
    pub fn time(&mut self, seconds: f64) -> &mut Self {
        self.real(seconds, TIME_DECIMALS)
    }

    /// A count or a sample number.
    pub fn integer(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.start_cell().extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
        self
    }

    /// A name or a label.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let format = self.format;
        push_text(self.start_cell(), format, text);
        self
    }

    /// A cell of any kind.
    pub fn cell(&mut self, cell: &Cell) -> &mut Self {
        match cell {
            Cell::Missing => self.number(f64::NAN),
            Cell::Integer(value) => self.integer(*value),
            Cell::Number(value) => self.number(*value),
            Cell::Time(seconds) => self.time(*seconds),
            Cell::Text(text) => self.text(text),
        }
    }

    /// A whole row.
    pub fn row<'a>(&mut self, cells: impl IntoIterator<Item = &'a Cell>) -> io::Result<()> {
        for cell in cells {
            self.cell(cell);
        }
        self.end_row()
    }

    /// Ends the row.
    pub fn end_row(&mut self) -> io::Result<()> {
        debug_assert_eq!(self.column, self.leads.len(), "a row has a cell for each column");
        self.buffer.push(if self.format == Format::Json { b'}' } else { b'\n' });
        self.column = 0;
        self.rows += 1;
        if self.buffer.len() < BUFFER { Ok(()) } else { self.flush() }
    }

    /// Writes out the rows so far.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        self.out.flush()
    }

    /// Ends the table.
    pub fn finish(mut self) -> io::Result<()> {
        if self.format == Format::Json {
            self.buffer.extend_from_slice(b"\n]\n");
        }
        self.flush()
    }
}

fn push_text(out: &mut Vec<u8>, format: Format, text: &str) {
    if format == Format::Json {
        // Writing a string to memory cannot fail.
        let _ = serde_json::to_writer(out, text);
        return;
    }
    let csv = format == Format::Csv;
    let quoted = text.contains('"') || csv && text.contains([',', ';', '\n', '\r']);
    if quoted {
        out.push(b'"');
    }
    // A spreadsheet would run this as a formula; the apostrophe keeps it text.
    let formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if csv && formula && text.parse::<f64>().is_err() {
        out.push(b'\'');
    }
    for byte in text.bytes() {
        match byte {
            b'"' => out.extend_from_slice(b"\"\""),
            b'\t' | b'\n' | b'\r' if !csv => out.push(b' '),
            _ => out.push(byte),
        }
    }
    if quoted {
        out.push(b'"');
    }
}
