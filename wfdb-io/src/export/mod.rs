//! A text export as a record: a device's CSV file, with a row for each sample.
//!
//! The file is read once, when it is opened. Its numbers go to a temporary file, from which they
//! are then read in blocks like any other record's. Where its time column jumps, the record has a gap.

mod columns;
mod jumps;
mod pace;
mod preamble;
mod shape;
mod spool;
mod times;

use std::fmt::{self, Display};
use std::io::Read;

use crate::header::Coding;
use crate::table::{self, Content, Expect, Row, SeriesColumn};
use crate::time::DAY_MS;
use crate::{Error, ErrorKind, Format, Header, Result, Signal, Warning, limits};
use pace::Paced;
pub(crate) use spool::Spool;
use spool::Spooler;
pub use times::Times;

/// Two rates that differ by more than this share disagree. Devices' clocks are off by far less.
const RATE_TOLERANCE: f64 = 0.02;
/// An `f32` holds seven digits, so sample values, which are whole numbers, go up to this.
const LARGEST_SAMPLE: f64 = 1e7;
/// The largest gain: a value in volts is then kept to a nanovolt.
const LARGEST_GAIN: f64 = 1e9;

/// What was understood of a text export.
#[derive(Clone, Debug)]
pub struct Export {
    /// The file, as messages call it.
    pub file: String,
    /// Where the rate comes from.
    pub rate_source: RateSource,
    /// Each gap's start and length, in s.
    pub gaps: Vec<(f64, f64)>,
}

/// Where the rate of a text export comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RateSource {
    /// The caller.
    Given,
    /// The lines above the data.
    Preamble,
    /// The time column.
    Times,
}

impl Display for RateSource {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Given => "as given",
            Self::Preamble => "from the lines above the table",
            Self::Times => "from the time column",
        })
    }
}

/// Rows that follow each other in time without a gap.
pub(crate) struct Run {
    /// The frame of the record at which they start.
    pub start: u64,
    pub rows: std::ops::Range<u64>,
}

/// An export that has been read.
pub(crate) struct Loaded {
    /// Its length is the number of rows.
    pub header: Header,
    pub spool: Spool,
    pub runs: Vec<Run>,
    pub export: Export,
    pub warnings: Vec<Warning>,
}

/// Reads the export `text`, which messages call `name`. A `given` rate in Hz goes before any that it
/// states.
pub(crate) fn read(name: String, text: impl Read + 'static, given: Option<f64>) -> Result<Loaded> {
    let mut table = table::Reader::new(&name, text, Expect::Series)?.allow_short_rows();
    let mut warnings = Vec::from_iter(table.guessed_encoding());
    let stated = preamble::read(table.preamble());
    let all = table.series_columns();
    shape::check(&name, &all)?;
    let (one_rate, start) = (shape::check_one_rate(&all), columns::start(&all));
    let (mut times, columns) = (Times::among(&all), columns::signals(all, &stated));
    if columns.is_empty() {
        return Err(Error::malformed(format_args!("{name} has times, but no column of samples")));
    }
    limits::count("the number of signals", columns.len() as u64, limits::SIGNALS)
        .map_err(|error| error.within(&name))?;
    let mut spooler = Spooler::new(columns.len())?;
    while let Some(row) = table.next_row()? {
        times.iter_mut().try_for_each(|times| times.push(&row))?;
        for column in &columns {
            spooler.push(sample(&row, column)?)?;
        }
    }

    let paced = match one_rate.and(times.map(Times::finish).transpose()) {
        Err(error) if given.is_some() => {
            warnings.push(Warning(format!("{name}, {error}, so the times are ignored")));
            None
        }
        paced => paced
            .map_err(|error| Error::new(ErrorKind::UnknownRate, format_args!("{name}, {error}")))?
            .flatten(),
    };
    let timed = paced.as_ref().and_then(|paced| paced.rate);
    let (rate, rate_source) = choose_rate(&name, given, &stated.rates, timed, &mut warnings)?;
    warnings.extend(columns.iter().filter_map(|column| sparse(&name, column)));
    let mut header = Header::new(rate);
    header.frames = Some(spooler.rows());
    header.start_time = start.map(|it| (it.seconds * 1000.0).round() as u32 % DAY_MS as u32);
    header.start_date = start.and_then(|it| it.date);
    header.signals = columns.iter().zip(spooler.largest()).map(signal).collect();
    header.check_limits().map_err(|error| error.within(&name))?;
    let runs = runs(paced.as_ref(), spooler.rows()).map_err(|error| error.within(&name))?;
    let gap = |pair: &[Run]| {
        let end = pair[0].start + (pair[0].rows.end - pair[0].rows.start);
        (end as f64 / rate, (pair[1].start - end) as f64 / rate)
    };
    let export = Export { file: name, rate_source, gaps: runs.windows(2).map(gap).collect() };
    Ok(Loaded { header, spool: spooler.finish()?, runs, export, warnings })
}

/// The warning on a voltage that is in only some of the rows, as one of a lower rate is.
fn sparse(name: &str, column: &SeriesColumn) -> Option<Warning> {
    /// A lead that only comes off at times resumes less often than this in the first rows.
    const RESTARTS: usize = 32;
    let restarts =
        column.cells.windows(2).filter(|it| it[0].is_empty() && !it[1].is_empty()).count();
    (restarts >= RESTARTS && table::microvolts_per(&column.unit).is_some()).then(|| {
        Warning(format!(
            "{name}: {} is missing in many rows, as if it had a lower rate",
            column.name
        ))
    })
}

/// The sample of `column` in `row`.
fn sample(row: &Row, column: &SeriesColumn) -> Result<f32> {
    match row.number(column.index) {
        // A column that starts empty may be a lead that comes on later, or may hold notes.
        Err(_) if column.content == Content::Nothing => Ok(f32::NAN),
        Ok(value) if (value as f32).is_infinite() => {
            Err(row.cell_error(column.index, "the value is too large for a sample"))
        }
        value => Ok(value? as f32),
    }
}

/// The rate that was `given`, or else that of the time column, or else the one `stated` above the data.
fn choose_rate(
    name: &str,
    given: Option<f64>,
    stated: &[f64],
    timed: Option<f64>,
    warnings: &mut Vec<Warning>,
) -> Result<(f64, RateSource)> {
    let unknown = |why: String| Err(Error::new(ErrorKind::UnknownRate, why));
    let listed = || Vec::from_iter(stated.iter().map(|rate| format!("{rate} Hz"))).join(" and ");
    let is_stated = |rate: f64| stated.iter().any(|&own| !rates_differ(own, rate));
    match (given, timed, stated) {
        (Some(given), ..) => {
            let own = timed.or(stated.first().copied().filter(|_| !is_stated(given)));
            if let Some(own) = own.filter(|&own| rates_differ(own, given)) {
                warnings.push(Warning(format!("{name} says {own} Hz, but is read at {given} Hz")));
            }
            Ok((given, RateSource::Given))
        }
        (_, Some(timed), _) if stated.is_empty() || is_stated(timed) => {
            Ok((timed, RateSource::Times))
        }
        (_, Some(timed), _) => {
            unknown(format!("{name} states {}, but its time column says {timed} Hz", listed()))
        }
        (.., [only]) => Ok((*only, RateSource::Preamble)),
        (.., []) => unknown(format!("{name} states no sampling rate, and no time column tells it")),
        _ => unknown(format!("{name} states several rates: {}", listed())),
    }
}

/// Whether two rates are too far apart to be those of one recording.
pub fn rates_differ(one: f64, other: f64) -> bool {
    (one / other - 1.0).abs() > RATE_TOLERANCE
}

/// The signal of `column`, whose values reach `largest`.
fn signal((column, largest): (&SeriesColumn, &f32)) -> Signal {
    let room = LARGEST_SAMPLE / f64::from(*largest);
    let gain = 10f64.powf(room.log10().floor()).min(LARGEST_GAIN);
    let mut signal = Signal::new(&column.name, &column.unit, gain, Format::Bits32);
    signal.written = [&column.name, &column.unit].map(|text| text.as_bytes().to_vec());
    signal.coding = Coding::Real;
    signal
}

/// Where in time each unbroken stretch of the `rows` lies.
fn runs(paced: Option<&Paced>, rows: u64) -> Result<Vec<Run>> {
    let (mut runs, mut start, mut first_row) = (Vec::new(), 0, 0);
    for gap in paced.into_iter().flat_map(|paced| &paced.gaps) {
        // With nothing sure between two gaps, they are one.
        if first_row < gap.doubtful.start || runs.is_empty() {
            runs.push(Run { start, rows: first_row..gap.doubtful.start });
        }
        let length =
            (gap.doubtful.end - first_row).saturating_add(gap.missing).saturating_add(start);
        start = limits::count("the length in samples", length, limits::SAMPLES)?;
        first_row = gap.doubtful.end;
    }
    runs.push(Run { start, rows: first_row..rows });
    Ok(runs)
}
