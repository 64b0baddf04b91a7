//! What is analysed: a record in files or samples in memory, and the stretch of it that is wanted.

mod check;
mod export;
pub mod find;
mod leads;
mod log;
mod memory;
mod signals;
mod units;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use atria_plugins::measure::faults::Checked;
use atria_plugins::{Ecg, MemoryEcg};
use wfdb_io::{Clock, Record, SearchPath};

use crate::marks::Grid;
use crate::{Corrections, Error, Result, Warning};
use check::FileCheck;
pub use leads::Leads;
use log::Log;
pub use memory::Channel;
use signals::Signal;
pub use units::parse_unit;

/// Below this rate in Hz, hundredths of a sample number are too coarse for wave limits. Marks then
/// count the samples of the record's fastest signal.
const LEAST_GRID_RATE: f64 = 50.0;
/// The stretch of a recording that has not been narrowed.
const WHOLE: Range<f64> = 0.0..f64::INFINITY;

/// An ECG to analyse: a WFDB or EDF record, a text export, or samples in memory. A clone shares the
/// samples.
#[derive(Clone)]
pub struct Recording {
    name: String,
    samples: Samples,
    signals: Arc<[Signal]>,
    /// The µV in the leads' unit, if the caller has set it.
    unit: Option<f64>,
    /// The beats, if the recording is a list of RR intervals.
    pub(crate) intervals: Option<Arc<Checked>>,
    /// What a reviewer has corrected.
    pub(crate) corrections: Corrections,
    grid: Grid,
    /// The stretch that is wanted, in s. It ends at infinity unless an end was given.
    span: Range<f64>,
    /// The seconds to read at once, if the caller has chosen them.
    block_seconds: Option<f64>,
    /// Once it is set, no more samples are read.
    stop: Arc<AtomicBool>,
    check: Arc<FileCheck>,
    log: Log,
}

/// Where a recording's samples are.
#[derive(Clone)]
enum Samples {
    Files(Record),
    Memory(Arc<MemoryEcg>),
}

impl Samples {
    /// Frames per second. A frame holds one or more samples of each signal.
    fn frame_rate(&self) -> f64 {
        match self {
            Self::Files(record) => record.frame_rate(),
            Self::Memory(ecg) => ecg.rate(),
        }
    }

    fn frames(&self) -> Result<u64> {
        match self {
            Self::Files(record) => Ok(record.frames()?),
            Self::Memory(ecg) => Ok(ecg.span().end as u64),
        }
    }
}

impl From<Record> for Recording {
    /// The whole of `record`. No sample is read yet.
    fn from(record: Record) -> Self {
        let mut rate = record.sample_rate();
        if rate < LEAST_GRID_RATE {
            let fastest = record.signals().iter().map(|signal| signal.samples_per_frame).max();
            rate = record.frame_rate() * fastest.unwrap_or(1) as f64;
        }
        let signals = record.signals().iter().map(Signal::of_header).collect();
        let recording = Self::new(record.name(), Samples::Files(record.clone()), signals, rate);
        record.warnings().iter().for_each(|it| recording.warn(Warning::Header(it.clone())));
        recording
    }
}

impl Recording {
    fn new(name: &str, samples: Samples, signals: Vec<Signal>, grid_rate: f64) -> Self {
        Self {
            name: name.to_owned(),
            samples,
            signals: signals.into(),
            unit: None,
            intervals: None,
            corrections: Corrections::default(),
            grid: Grid { rate: grid_rate },
            span: WHOLE,
            block_seconds: None,
            stop: Arc::default(),
            check: Arc::default(),
            log: Log::default(),
        }
    }

    /// Opens a record by its name on the WFDB path, by a path, or by a URL.
    ///
    /// A file that ends in `.csv`, `.tsv` or `.txt` is a text export, and is read at once. Of other
    /// records no sample is read yet.
    pub fn open(record: &str) -> Result<Self> {
        Ok(Record::open(record)?.into())
    }

    /// Opens a text export whose sampling `rate`, in Hz, is not stated in it or is stated wrongly.
    pub fn open_at(export: &str, rate: f64) -> Result<Self> {
        let record = Record::open_at(&SearchPath::from_env(), export, Some(rate))?;
        match record.export() {
            Some(_) => Ok(record.into()),
            None => Err(Error::RateOfRecord { record: record.name().to_owned() }),
        }
    }

    /// The same recording, whose leads are in a unit of so many `microvolts`, whatever it states.
    #[must_use]
    pub fn in_unit(self, microvolts: f64) -> Self {
        Self { unit: Some(microvolts), ..self }
    }

    /// The same recording, whose every analysis applies these `corrections` after its automatic stages.
    ///
    /// The analysis then fails if one fits no beat, or contradicts another. Those that lie outside the
    /// stretch that is analysed are skipped.
    #[must_use]
    pub fn with_corrections(self, corrections: Corrections) -> Self {
        Self { corrections, ..self }
    }

    /// The same recording, to be analysed during these `seconds` only.
    ///
    /// Times still count from the record's start, and the end may be infinite. The files of a part
    /// are not checked as a whole, so the sound part of a damaged record can be analysed.
    pub fn during(&self, seconds: Range<f64>) -> Result<Self> {
        let span = seconds.start.max(0.0)..seconds.end;
        if seconds.is_empty() || span.is_empty() {
            return Err(Error::EmptyStretch(seconds));
        }
        match self.length() {
            Some(length) if span.start >= length => {
                Err(Error::StartsPastEnd { record: self.name.clone(), length })
            }
            _ => Ok(Self { span, ..self.clone() }),
        }
    }

    /// The recording's name. That of a record has no folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The stretch to analyse, in s. It ends at infinity if the length is not known.
    pub fn seconds(&self) -> Range<f64> {
        self.span.start..self.span.end.min(self.length().unwrap_or(f64::INFINITY))
    }

    /// The whole recording's length in s, if it has samples or a header that gives their number.
    pub(crate) fn length(&self) -> Option<f64> {
        let frames = self.samples.frames().ok().filter(|&frames| frames > 0);
        frames.map(|frames| frames as f64 / self.samples.frame_rate())
    }

    /// The ECG's samples per second, if there is an ECG whose marks can count them.
    pub(crate) fn ecg_rate(&self) -> Option<f64> {
        let ecg = &self.signals[*self.signals(&[]).ok()?.first()?];
        let rate = self.samples.frame_rate() * ecg.samples_per_frame as f64;
        (rate >= LEAST_GRID_RATE).then_some(rate)
    }

    /// The stretch as it was asked for, in s, which may go on past the recording's end.
    pub(crate) fn span(&self) -> &Range<f64> {
        &self.span
    }
}

#[doc(hidden)]
impl Recording {
    /// The record, unless the samples are in memory.
    pub fn record(&self) -> Option<&Record> {
        match &self.samples {
            Samples::Files(record) => Some(record),
            Samples::Memory(_) => None,
        }
    }

    /// The corrections, if it has any.
    pub fn corrections(&self) -> Option<&Corrections> {
        Some(&self.corrections).filter(|table| !table.rows().is_empty())
    }

    /// How the sample numbers of tables count time. So do marks, but for those on EDF.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// What reads WFDB times, such as `1:30`, as sample numbers of this recording.
    pub fn clock(&self) -> Clock {
        self.record().map_or_else(|| Clock::new(self.samples.frame_rate()), Record::clock)
    }

    /// Lets another thread end an analysis: once `stop` is set, every read of samples fails.
    pub fn stop_on(&mut self, stop: Arc<AtomicBool>) {
        self.stop = stop;
    }

    /// Sets how many seconds are read at once. That changes memory use, and never a result.
    pub fn set_block_seconds(&mut self, seconds: f64) {
        self.block_seconds = Some(seconds);
    }
}
