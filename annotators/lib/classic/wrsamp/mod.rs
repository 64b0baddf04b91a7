//! `wrsamp`: a record from columns of numbers.

mod dither;
mod doubts;
mod input;

use std::io::{self, BufWriter, Stdout};
use std::path::PathBuf;

use anyhow::{Result, bail};
use wfdb_io::{Format, Header, INVALID, RecordWriter, Signal, SignalWriter};

use super::subject::ASSUMED_RATE;
use crate::chain::parse_rate;
use crate::cli::{self, Usage};
use crate::table::{self, Row};
use dither::Dither;
use doubts::Doubts;

/// The resolution that the classic tool states for a signal stored as 8-bit differences.
const DIFFERENCE_ADC_BITS: u32 = 12;

/// The flags of `wrsamp`.
#[derive(clap::Args)]
pub struct Options {
    /// The columns to write, counted from 0 [default: all]
    #[arg(value_name = "COLUMN")]
    columns: Vec<usize>,
    /// Read this file [default: standard input]
    #[arg(short, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Write RECORD.hea and RECORD.dat [default: the samples alone, to standard output]
    #[arg(short, value_name = "RECORD")]
    output: Option<PathBuf>,
    /// The signal format: 8, 16, 24, 32, 61, 80, 160, 212, 310 or 311
    #[arg(short = 'O', default_value = "16", value_parser = format)]
    format: Format,
    /// The sampling rate in Hz [default: 250]
    #[arg(short = 'F', value_name = "HZ", value_parser = parse_rate)]
    rate: Option<f64>,
    /// The gain for the header; "200 100" gives one for each signal, and the last is repeated
    #[arg(short = 'G', default_value = "200", value_parser = Factors::parse, allow_hyphen_values = true)]
    gain: Factors,
    /// Multiply the values by this; a list as for -G
    #[arg(short = 'x', default_value = "1", value_parser = Factors::parse, allow_hyphen_values = true)]
    scale: Factors,
    /// Start at this row of numbers, counted from 0
    #[arg(short, value_name = "ROW", default_value_t = 0)]
    from: u64,
    /// Stop before this row
    #[arg(short, value_name = "ROW")]
    to: Option<u64>,
    /// Leave out column 0, unless it is listed
    #[arg(short = 'z')]
    skip_first: bool,
    /// Refuse a row with too few or too many cells
    #[arg(short)]
    check: bool,
    /// Add dither before rounding
    #[arg(short)]
    dither: bool,
    /// The character that ends a line
    #[arg(short = 'r', value_name = "CHARACTER")]
    line_separator: Option<String>,
    /// The characters that separate cells [default: found from the input]
    #[arg(short = 's', value_name = "CHARACTERS")]
    field_separators: Option<String>,
    /// Accepted and ignored, as by the classic tool
    #[arg(short = 'l', value_name = "N")]
    _line_length: Option<u64>,
}

fn format(text: &str) -> Result<Format> {
    let format = Format::try_from(text.parse::<u32>()?)?;
    SignalWriter::new(io::sink(), &[Signal::new("", "", 1.0, format)])?;
    Ok(format)
}

/// A number for each signal, the last standing for the rest.
#[derive(Clone)]
struct Factors(Vec<f64>);

impl Factors {
    fn parse(text: &str) -> Result<Self> {
        let factors = text.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        anyhow::ensure!(
            !factors.is_empty() && factors.iter().all(|it| it.is_finite()),
            "give numbers"
        );
        Ok(Self(factors))
    }

    fn of(&self, signal: usize) -> f64 {
        self.0[signal.min(self.0.len() - 1)]
    }
}

enum Sink {
    Record(Box<RecordWriter>),
    Stream(SignalWriter<BufWriter<Stdout>>),
}

/// Reads the table, and writes the record.
pub fn run(options: Options) -> Result<()> {
    let (mut table, stated_rate) = input::open(&options)?;
    let (name, width) = (table.name().to_owned(), table.columns().len());
    let columns = match &options.columns[..] {
        [] => (usize::from(options.skip_first)..width).collect(),
        listed => listed.to_vec(),
    };
    if width == 0 || columns.is_empty() {
        bail!("{name} holds no samples");
    } else if let Some(column) = columns.iter().find(|&&column| column >= width) {
        bail!(Usage(format!("{name} has no column {column}: its {width} are counted from 0")));
    }
    let mut header = describe(&options, &table, &columns, stated_rate);
    let mut doubts = Doubts::new(&table);
    let mut has_units = table.units().is_some() || !table.has_header();
    let mut cells = Cells {
        options: &options,
        columns: &columns,
        dither: Dither::new(),
        doubts: 0,
        first_doubt: 0,
    };
    let (mut sink, mut frame, mut number) = (None, Vec::new(), 0);
    while options.to.is_none_or(|to| to == 0 || number < to)
        && let Some(row) = table.next_row()?
    {
        let is_word = |column| {
            row.number(column).is_err()
                && !row.text(column).starts_with(|c: char| c.is_ascii_digit() || c == '[')
        };
        // Words before the first numbers are headings; the first such row under the names is units.
        if number == 0 && (0..width).all(is_word) {
            if !std::mem::replace(&mut has_units, true) {
                for (signal, &column) in header.signals.iter_mut().zip(&columns) {
                    signal.units = units(row.text(column));
                }
            }
            continue;
        }
        number += 1;
        if number <= options.from {
            continue;
        }
        let sink = match &mut sink {
            Some(sink) => sink,
            none => none.insert(start(&options, header.clone(), &row, !columns.contains(&0))?),
        };
        cells.convert(&row, width, &mut frame)?;
        doubts.look_at(&row);
        match sink {
            Sink::Record(writer) => writer.write_frame(&frame),
            Sink::Stream(writer) => writer.write_frame(&frame),
        }
        .map_err(|error| match error.kind() {
            wfdb_io::ErrorKind::Io => error.into(),
            _ => anyhow::Error::from(row.error(error)),
        })?;
    }
    match sink {
        Some(Sink::Record(writer)) => writer.finish()?,
        Some(Sink::Stream(writer)) => drop(writer.finish()?),
        None => bail!("{name} holds no samples in the rows asked for"),
    }
    doubts.warn(&name, header.frame_rate);
    if cells.doubts > 0 {
        let (count, line) = (cells.doubts, cells.first_doubt);
        cli::warn(format_args!(
            "{name}, line {line}: text or absent cells became invalid samples, or extra cells were \
             left out. Rows like this: {count}"
        ));
    }
    Ok(())
}

fn describe(
    options: &Options,
    table: &table::Reader,
    columns: &[usize],
    rate: Option<f64>,
) -> Header {
    let mut header = Header::new(options.rate.or(rate).unwrap_or(ASSUMED_RATE));
    for (index, &column) in columns.iter().enumerate() {
        let name = if table.has_header() {
            table.columns()[column].clone()
        } else {
            format!("col {column}")
        };
        let units =
            table.units().and_then(|all| all.get(column)).map_or(String::new(), |it| units(it));
        let mut signal = Signal::new(&name, &units, options.gain.of(index), options.format);
        if options.format == Format::Difference8 {
            signal.adc_bits = DIFFERENCE_ADC_BITS;
        }
        header.signals.push(signal);
    }
    header
}

fn units(cell: &str) -> String {
    let bare = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    bare('(', ')').or(bare('[', ']')).unwrap_or(cell).to_owned()
}

/// Opens the output. A time of day in a column 0 that is not written is the record's start.
fn start(options: &Options, mut header: Header, first: &Row, has_time: bool) -> Result<Sink> {
    let Some(record) = &options.output else {
        return Ok(Sink::Stream(SignalWriter::new(BufWriter::new(io::stdout()), &header.signals)?));
    };
    if let Some(stamp) = first.text(0).strip_prefix('[').filter(|_| has_time)
        && let Err(error) = header.set_start(&stamp.replace([input::STAMP_SPACE, ']'], " "))
    {
        cli::warn(first.error(error));
    }
    let input = options.input.as_ref().and_then(|input| input.canonicalize().ok());
    for extension in ["hea", "dat"] {
        let output = PathBuf::from(format!("{}.{extension}", record.display()));
        if input.is_some() && output.canonicalize().ok() == input {
            bail!(Usage(format!("{} is the input: choose another -o", output.display())));
        }
    }
    Ok(Sink::Record(Box::new(RecordWriter::create(record, header)?.with_crlf())))
}

/// Turns cells into samples.
struct Cells<'a> {
    options: &'a Options,
    columns: &'a [usize],
    dither: Dither,
    /// Rows that were not plain numbers, and the line of the first.
    doubts: u64,
    first_doubt: u64,
}

impl Cells<'_> {
    fn convert(&mut self, row: &Row, width: usize, frame: &mut Vec<i32>) -> Result<()> {
        frame.clear();
        let mut doubtful = row.cell_count() > width;
        for (signal, &column) in self.columns.iter().enumerate() {
            let text = row.text(column);
            let is_label = text.starts_with('[') || !text.starts_with(|c: char| !c.is_alphabetic());
            let value = match row.number(column) {
                Err(_) if is_label => {
                    doubtful = true;
                    f64::NAN
                }
                number => number?,
            };
            doubtful |= column >= row.cell_count();
            if value.is_nan() {
                frame.push(INVALID);
                continue;
            }
            let dither = if self.options.dither { self.dither.next() } else { 0.0 };
            let sample = (value * self.options.scale.of(signal) + dither).round();
            if !sample.is_finite() || sample.abs() > f64::from(i32::MAX) {
                return Err(row
                    .error(format_args!("{text} fits no format; scale it down with -x"))
                    .into());
            }
            // rdsamp prints an invalid sample as -32768, which only the wide formats can hold.
            let marks_invalid = value == f64::from(i16::MIN)
                && sample == value
                && self.options.format.bits() <= i16::BITS;
            frame.push(if marks_invalid { INVALID } else { sample as i32 });
        }
        if doubtful && self.doubts == 0 {
            self.first_doubt = row.line();
        }
        self.doubts += u64::from(doubtful);
        Ok(())
    }
}
