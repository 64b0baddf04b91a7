//! The layouts that `rdsamp` prints: aligned columns, CSV and XML.

use std::io;

use wfdb_io::{Clock, INVALID, Record, Signal};

use super::Options;
use super::recent::Recent;
use crate::classic::print::{Printer, Stamps};

// The widths and decimals are those of the classic tool, whose output scripts depend on.

/// The characters in the column of times.
const TIME_WIDTH: usize = 15;
/// The characters in a signal's column.
const SIGNAL_WIDTH: usize = 7;
/// The characters in a signal's column with `-P`.
const PRECISE_WIDTH: usize = 15;
/// The decimals of a value with `-p`.
const PHYSICAL_DECIMALS: usize = 3;
/// The decimals of a value with `-P`.
const PRECISE_DECIMALS: usize = 8;
/// The significant digits of a rate or a sampling interval, as in C's `%g`.
const RATE_DIGITS: usize = 6;
/// How the classic tools print an invalid sample in raw units.
const RAW_INVALID: i64 = -32_768;
const XML_START: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="wfdb.xsl"?>
<!DOCTYPE wfdbsampleset PUBLIC "-//PhysioNet//DTD WFDB 1.0//EN" "http://physionet.org/physiobank/database/XML/wfdb.dtd">
<wfdbsampleset>
"#;

/// What the first column shows.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum TimeColumn {
    /// seconds
    #[value(name = "s")]
    Seconds,
    /// minutes
    #[value(name = "m")]
    Minutes,
    /// hours
    #[value(name = "h")]
    Hours,
    /// elapsed hh:mm:ss
    #[value(name = "e")]
    Elapsed,
    /// time of day and date, if known
    #[value(name = "d")]
    OfDay,
    /// sample numbers
    #[value(name = "S")]
    Samples,
}

/// The output, from its headings to its end.
pub struct Page {
    out: Printer,
    stamps: Stamps,
    recent: Recent,
    signals: Vec<Signal>,
    time: TimeColumn,
    /// Decimals of physical values; none for raw units.
    decimals: Option<usize>,
    csv: bool,
    xml: bool,
}

impl Page {
    pub fn start(
        options: &Options,
        record: &Record,
        chosen: &[usize],
        clock: Clock,
    ) -> io::Result<Self> {
        let time = match options.precise.or(options.physical).unwrap_or(TimeColumn::Samples) {
            TimeColumn::OfDay if clock.start().is_none() => TimeColumn::Elapsed,
            time => time,
        };
        let mut page = Self {
            out: Printer::default(),
            stamps: Stamps::new(clock),
            recent: Recent::new(),
            signals: chosen.iter().map(|&signal| record.signals()[signal].clone()).collect(),
            time,
            decimals: options
                .precise
                .map(|_| PRECISE_DECIMALS)
                .or(options.physical.map(|_| PHYSICAL_DECIMALS)),
            csv: options.csv || options.xml,
            xml: options.xml,
        };
        let label = |(signal, number): (&Signal, &usize)| {
            // XML declares itself UTF-8; elsewhere the header's own bytes pass through.
            let [name, units] = signal.written_labels();
            let pick = |own: &[u8], text: &str| match page.xml && str::from_utf8(own).is_err() {
                true => text.as_bytes().to_vec(),
                false => own.to_vec(),
            };
            let name = if name.is_empty() {
                format!("sig {number}").into()
            } else {
                pick(name, &signal.description)
            };
            (name, pick(units, &signal.units))
        };
        let (names, units): (Vec<_>, Vec<_>) = page.signals.iter().zip(chosen).map(label).unzip();
        if page.csv && (options.headings || page.xml) {
            page.quoted_headings(&names, &units);
        } else if options.headings {
            page.aligned_headings(&names, &units)?;
        }
        Ok(page)
    }

    /// The width of a signal's column.
    fn width(&self) -> usize {
        match self.decimals {
            _ if self.csv => 0,
            Some(PRECISE_DECIMALS) => PRECISE_WIDTH,
            _ => SIGNAL_WIDTH,
        }
    }

    /// The name and the unit of the first column.
    fn time_heading(&self) -> (&'static str, String) {
        let dated = self.stamps.clock.time_of_day(0).is_some_and(|start| start.contains('/'));
        let (name, unit) = match self.time {
            _ if self.decimals.is_none() => ("sample #", ""),
            TimeColumn::Seconds => ("Elapsed time", "seconds"),
            TimeColumn::Minutes => ("Elapsed time", "minutes"),
            TimeColumn::Hours => ("Elapsed time", "hours"),
            TimeColumn::Elapsed => ("Elapsed time", "hh:mm:ss.mmm"),
            TimeColumn::OfDay if dated => ("Time and date", "hh:mm:ss.mmm dd/mm/yyyy"),
            TimeColumn::OfDay => ("Time", "hh:mm:ss.mmm"),
            TimeColumn::Samples => {
                let mut interval = general(1.0 / self.stamps.clock.rate(), RATE_DIGITS);
                if !self.csv {
                    interval.truncate(TIME_WIDTH - "( sec)".len());
                }
                return ("sample interval", interval + " sec");
            }
        };
        (name, unit.to_owned())
    }

    fn aligned_headings(&mut self, names: &[Vec<u8>], units: &[Vec<u8>]) -> io::Result<()> {
        let (width, (name, unit)) = (self.width(), self.time_heading());
        match name {
            "Time and date" => self.out.text("      Time      Date    "),
            "Time" => self.out.text("     Time"),
            _ => self.out.right(name, TIME_WIDTH),
        }
        // Names that are too long keep their end, units their start.
        for name in names {
            self.heading_cell(&name[name.len().saturating_sub(width)..]);
        }
        self.out.end_line()?;
        match self.time {
            _ if self.decimals.is_none() => return Ok(()),
            TimeColumn::OfDay => self.out.text(&format!("({unit})")),
            TimeColumn::Elapsed => self.out.right(&unit, TIME_WIDTH),
            _ => self.out.right(&format!("({unit})"), TIME_WIDTH),
        }
        for unit in units {
            self.heading_cell(&[b"(", &unit[..unit.len().min(width - 2)], b")"].concat());
        }
        self.out.end_line()
    }

    fn heading_cell(&mut self, text: &[u8]) {
        self.out.text("\t");
        self.out.right("", self.width() - text.len());
        self.out.bytes.extend(text);
    }

    fn quoted_headings(&mut self, names: &[Vec<u8>], units: &[Vec<u8>]) {
        if self.xml {
            let (rate, count) = (general(self.stamps.clock.rate(), RATE_DIGITS), names.len());
            self.out.text(&format!("{XML_START}<samplingfrequency>{rate}</samplingfrequency>\n<signals>{count}</signals>\n"));
        }
        let (name, unit) = self.time_heading();
        self.quoted_row("description", name, names);
        if self.decimals.is_some() {
            self.quoted_row("units", &unit, units);
        }
        if self.xml {
            self.out.text("<samplevectors>\n");
        }
    }

    fn quoted_row(&mut self, tag: &str, first: &str, rest: &[Vec<u8>]) {
        let (open, close) =
            if self.xml { (format!("<{tag}>"), format!("</{tag}>")) } else { Default::default() };
        self.out.text(&format!("{open}'{first}'"));
        for cell in rest {
            self.out.text(",'");
            for &byte in cell {
                match byte {
                    b'\'' => self.out.text("\\'"),
                    b'&' if self.xml => self.out.text("&amp;"),
                    b'<' if self.xml => self.out.text("&lt;"),
                    _ => self.out.bytes.push(byte),
                }
            }
            self.out.text("'");
        }
        self.out.text(&(close + "\n"));
    }

    /// Prints `count` rows, of which the first is number `first`.
    pub fn rows(&mut self, first: u64, count: usize, columns: &[Vec<i32>]) -> io::Result<()> {
        for row in 0..count {
            self.time(first as i64 + row as i64);
            for (signal, column) in columns.iter().enumerate() {
                if !self.recent.repeat(signal, column[row], &mut self.out.bytes) {
                    let start = self.out.bytes.len();
                    self.cell(signal, column[row]);
                    self.recent.keep(signal, column[row], &self.out.bytes[start..]);
                }
            }
            self.out.end_line()?;
        }
        Ok(())
    }

    fn cell(&mut self, signal: usize, sample: i32) {
        let (width, signal) = (self.width(), &self.signals[signal]);
        self.out.text(if self.csv { "," } else { "\t" });
        match (sample, self.decimals) {
            (INVALID, None) => self.out.integer(RAW_INVALID, width),
            (INVALID, Some(_)) => self.out.right("-", width),
            (_, None) => self.out.integer(sample.into(), width),
            (_, Some(decimals)) => {
                let value = (f64::from(sample) - f64::from(signal.baseline)) / signal.gain;
                self.out.fixed(value, width, decimals);
            }
        }
    }

    fn time(&mut self, row: i64) {
        let width = if self.csv { 0 } else { TIME_WIDTH };
        let (out, rate) = (&mut self.out, self.stamps.clock.rate());
        match self.time {
            TimeColumn::Samples => out.integer(row, width),
            TimeColumn::Seconds => out.fixed(row as f64 / rate, width, 3),
            TimeColumn::Minutes => out.fixed(row as f64 / (rate * 60.0), width, 5),
            TimeColumn::Hours => out.fixed(row as f64 / (rate * 3600.0), width, 7),
            TimeColumn::Elapsed | TimeColumn::OfDay => {
                let quote = if self.csv { "'" } else { "" };
                out.text(quote);
                match self.time {
                    TimeColumn::OfDay => self.stamps.of_day(out, row, width),
                    _ => self.stamps.elapsed(out, row, width),
                }
                out.text(quote);
            }
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.xml {
            self.out.text("</samplevectors>\n</wfdbsampleset>\n");
        }
        self.out.flush()
    }
}

/// C's `%g` for a positive number.
fn general(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let shortest = |text: &str| text.parse().unwrap_or(value);
    match exponent.parse().unwrap_or(0) {
        exponent if (-4..digits as i32).contains(&exponent) => shortest(&scientific).to_string(),
        exponent => format!("{}e{exponent:+03}", shortest(mantissa)),
    }
}
