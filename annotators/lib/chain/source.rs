//! A record as the user named it: which signals, and from when to when.

use std::ops::Range;

use anyhow::{Context, bail};
use wfdb_io::Record;
use wfdb_io::annotation::{Definitions, Reader};

use super::grid::has_fraction;
use super::leads::{ecg_signals, listed};
use super::{Grid, Leads, Marks, SpanFlags};
use crate::cli::{self, Usage};

/// Below this rate, hundredths of a sample number are too coarse for wave limits.
const LEAST_GRID_RATE: f64 = 50.0;

/// An open record and the stretch of it to analyse.
#[derive(Clone)]
pub struct Source {
    /// The record.
    pub record: Record,
    /// How its marks count time.
    pub grid: Grid,
    /// In seconds; it ends at infinity unless `-t` was given.
    span: Range<f64>,
}

impl Source {
    /// Opens the record `name` and prints the warnings on its header. No signal is read yet.
    pub fn open(name: &str, flags: &SpanFlags) -> anyhow::Result<Self> {
        let record = Record::open(name)?;
        record.warnings().iter().for_each(cli::warn);
        let seconds = |flag: &str, text: &Option<String>| {
            let parse = |text: &String| {
                record.clock().parse(text).map_err(|error| Usage(format!("{flag}: {error}")))
            };
            text.as_ref()
                .map(|text| Ok::<_, Usage>(parse(text)? as f64 / record.sample_rate()))
                .transpose()
        };
        let start = seconds("-f", &flags.from)?.unwrap_or(0.0);
        // As in the classic tools, `-t 0` means the end of the record.
        let end = seconds("-t", &flags.to)?.filter(|&end| end > 0.0).unwrap_or(f64::INFINITY);
        if start >= end {
            bail!(Usage("-f must come before -t".into()));
        }
        let mut rate = record.sample_rate();
        if rate < LEAST_GRID_RATE {
            let fastest = record.signals().iter().map(|signal| signal.samples_per_frame).max();
            rate = record.frame_rate() * fastest.unwrap_or(1) as f64;
        }
        let source = Self { record, grid: Grid { rate }, span: start..end };
        match source.length() {
            Some(length) if start > 0.0 && start >= length => {
                bail!("{}: -f is past the end of the record, which lasts {length} s", source.name())
            }
            _ => Ok(source),
        }
    }

    /// The same record, from and to these seconds.
    pub fn during(&self, seconds: Range<f64>) -> Self {
        Self { span: seconds, ..self.clone() }
    }

    /// The record's name, without its folder.
    pub fn name(&self) -> &str {
        self.record.name()
    }

    /// The whole record's length in seconds, if its header or its signal files give it.
    pub fn length(&self) -> Option<f64> {
        let frames = self.record.frames().ok().filter(|&frames| frames > 0);
        frames.map(|frames| frames as f64 / self.record.frame_rate())
    }

    /// The stretch to analyse, in seconds. It ends at infinity if the length is not known.
    pub fn seconds(&self) -> Range<f64> {
        self.span.start..self.span.end.min(self.length().unwrap_or(f64::INFINITY))
    }

    /// The number of the signal that `word` names, by number or by name in any letter case.
    pub fn signal(&self, word: &str) -> anyhow::Result<usize> {
        let signals = self.record.signals();
        let by_number = word.parse().ok().filter(|&number| number < signals.len());
        let word = word.trim().to_lowercase();
        let by_name = || signals.iter().position(|it| it.description.trim().to_lowercase() == word);
        by_number.or_else(by_name).with_context(|| {
            Usage(format!("{} has no signal {word}; it has {}", self.name(), listed(&self.record)))
        })
    }

    /// The signals that `words` name, each once; every ECG lead for none, or for `all`.
    pub fn signals(&self, words: &[String]) -> anyhow::Result<Vec<usize>> {
        if words.is_empty() || words.iter().any(|word| word.eq_ignore_ascii_case("all")) {
            return Ok(ecg_signals(&self.record));
        }
        let mut signals = Vec::new();
        for word in words {
            let signal = self.signal(word)?;
            if !signals.contains(&signal) {
                signals.push(signal);
            }
        }
        Ok(signals)
    }

    /// The leads that [`signals`](Self::signals) picks for `words`.
    pub fn leads(&self, words: &[String]) -> anyhow::Result<Leads> {
        self.leads_of(self.signals(words)?)
    }

    /// These signals as leads.
    pub fn leads_of(&self, signals: Vec<usize>) -> anyhow::Result<Leads> {
        Leads::new(&self.record, signals, self.span.clone())
    }

    /// The leads that lend evidence on `wanted`: every ECG lead, or `wanted` alone if it names
    /// some other signal.
    pub fn leads_around(&self, wanted: &[usize]) -> anyhow::Result<Leads> {
        let all = ecg_signals(&self.record);
        self.leads_of(if wanted.iter().all(|signal| all.contains(signal)) {
            all
        } else {
            wanted.to_vec()
        })
    }

    /// Whether the whole record is wanted. If not, its files are not verified, so that the sound part
    /// of a damaged record can be analysed.
    pub(super) fn is_whole(&self) -> bool {
        self.span == (0.0..f64::INFINITY)
    }

    /// Checks that the signal files are whole, and warns of wrong checksums.
    pub fn verify(&self) -> anyhow::Result<()> {
        if self.is_whole() {
            self.record.verify()?.iter().for_each(cli::warn);
        }
        Ok(())
    }

    /// No marks yet, for this record.
    pub fn no_marks(&self) -> Marks {
        let own_rate = self.grid.rate != self.record.sample_rate();
        let definitions = if own_rate {
            Definitions::with_resolution(self.grid.rate)
        } else {
            Definitions::default()
        };
        Marks::new(self.grid, definitions)
    }

    /// The marks of `annotator`, or of standard input for `-`, within the stretch to analyse.
    pub fn marks(&self, annotator: &str) -> anyhow::Result<Marks> {
        if annotator == "-" {
            self.collect(
                Reader::new(super::output::standard_input()?, "standard input")?,
                "standard input",
            )
        } else {
            self.collect(
                self.record.annotations(annotator)?,
                &format!("{}.{annotator}", self.name()),
            )
        }
    }

    /// The marks of the file of `annotator`, at its own time resolution.
    pub fn marks_as_stored(&self, annotator: &str) -> anyhow::Result<Marks> {
        let resolution = self.record.annotations(annotator)?.definitions().resolution;
        let grid = Grid { rate: resolution.unwrap_or(self.record.sample_rate()) };
        Self { grid, ..self.clone() }.marks(annotator)
    }

    fn collect(&self, reader: Reader<impl std::io::Read>, name: &str) -> anyhow::Result<Marks> {
        let mut marks = self.no_marks();
        name.clone_into(&mut marks.name);
        marks.path = reader.path().map(Into::into);
        marks.definitions.codes.clone_from(&reader.definitions().codes);
        let theirs =
            Grid { rate: reader.definitions().resolution.unwrap_or(self.record.sample_rate()) };
        let mut rhythm = None;
        for mark in reader {
            let mut mark = mark?;
            let seconds = theirs.seconds(&mark);
            if theirs != self.grid {
                let ours = self.grid.mark(seconds, mark.code);
                mark.subtyp = if has_fraction(&mark) { ours.subtyp } else { mark.subtyp };
                mark.time = ours.time;
            }
            if self.span.contains(&seconds.max(0.0)) {
                marks.list.push(mark);
            } else if seconds < self.span.start && mark.code == wfdb_io::annotation::Code::RHYTHM {
                rhythm = Some(mark);
            }
        }
        // The rhythm in force at the start still holds.
        if let Some(mut mark) = rhythm {
            mark.time = self.grid.sample(self.span.start);
            marks.list.insert(0, mark);
        }
        if !marks.list.is_sorted_by_key(|mark| mark.time) {
            marks.list.sort_by_key(|mark| mark.time);
        }
        Ok(marks)
    }
}
