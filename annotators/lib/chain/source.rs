//! A record as the user named it on the command line.

use std::io::{self, BufRead, IsTerminal};
use std::ops::Deref;
use std::path::Path;

use anyhow::{Context, Result, bail};
use atria_analysis::internal::labelled_beats;
use atria_analysis::{Analysis, Beat, Corrections, Marks, Options, Recording};
use wfdb_io::Record;
use wfdb_io::annotation::Reader;

use super::{LabelFlags, ScaleFlags, SpanFlags, WaveFlags, environment};
use crate::cli::Usage;
use crate::warnings::Log;

/// What messages call the marks of `-a -`.
pub(super) const STANDARD_INPUT: &str = "standard input";

/// A [`Recording`] that comes from files, follows `-f` and `-t`, and passes on its warnings.
pub struct Source {
    /// The record's header and files.
    pub record: Record,
    recording: Recording,
}

impl Deref for Source {
    type Target = Recording;

    fn deref(&self) -> &Recording {
        &self.recording
    }
}

impl Source {
    /// Opens the record `name`, and sends its warnings to `log`.
    pub fn open(name: &str, span: &SpanFlags, scale: ScaleFlags, log: &Log) -> Result<Self> {
        let mut recording = match scale.rate {
            Some(rate) => Recording::open_at(name, rate)?,
            None => Recording::open(name)?,
        };
        if let Some(microvolts) = scale.units {
            recording = recording.in_unit(microvolts);
        }
        Self::new(recording, span, log)
    }

    /// The same for a list of RR intervals.
    pub fn of_intervals(path: &Path, span: &SpanFlags, log: &Log) -> Result<Self> {
        Self::new(Recording::open_intervals(path)?, span, log)
    }

    fn new(recording: Recording, flags: &SpanFlags, log: &Log) -> Result<Self> {
        let record = recording.record().context("the samples are not in files")?.clone();
        let (mut source, log) = (Self { record, recording }, log.clone());
        source.recording.on_warning(move |warning| log.on_recording(warning));
        if let Some(seconds) = environment::block_seconds()? {
            source.recording.set_block_seconds(seconds);
        }
        let time = |flag, text: &Option<String>| {
            text.as_ref().map(|text| source.parse_time(flag, text)).transpose()
        };
        let start = time("-f", &flags.from)?.unwrap_or(0.0);
        // As in the classic tools, `-t 0` means the end of the record.
        let end = time("-t", &flags.to)?.filter(|&end| end > 0.0).unwrap_or(f64::INFINITY);
        source.recording = source.during(start..end)?;
        Ok(source)
    }

    /// The same record with the corrections in the file `table`, if there is one.
    pub fn corrected_by(self, table: Option<&Path>) -> Result<Self> {
        let corrections = table.map(Corrections::open).transpose()?.unwrap_or_default();
        Ok(Self { recording: self.recording.with_corrections(corrections), ..self })
    }

    /// The seconds that `text`, a WFDB time given to `flag`, means in this record.
    pub fn parse_time(&self, flag: &str, text: &str) -> Result<f64, Usage> {
        let samples = self.record.clock().parse(text);
        let samples = samples.map_err(|error| Usage(format!("{flag}: {error}")))?;
        Ok(samples as f64 / self.record.sample_rate())
    }

    /// The length in s that `text`, given to `--window`, means in this record.
    pub fn parse_window(&self, text: &str) -> Result<f64, Usage> {
        let seconds = self.parse_time("--window", text)?;
        // A time in brackets is a time of day, and no length.
        if seconds < 1.0 || text.contains('[') {
            return Err(Usage(format!(
                "--window takes a length of a second or more, such as 5:00, not {text}"
            )));
        }
        Ok(seconds)
    }

    /// The marks that `-a` names, if it was given: those of `annotator`, or for `-` of standard input.
    pub fn input(&self, annotator: Option<&str>) -> Result<Option<Marks>> {
        Ok(match annotator {
            Some("-") => {
                let reader = Reader::new(standard_input()?, STANDARD_INPUT)?;
                Some(self.marks_from(reader, STANDARD_INPUT)?)
            }
            Some(annotator) => Some(self.marks(annotator)?),
            None => None,
        })
    }

    /// The same marks, for a tool that counts on their labels.
    pub fn labels(&self, flags: &LabelFlags) -> Result<Option<Marks>> {
        let marks = self.input(flags.input.annotator.as_deref())?;
        Ok(if flags.as_labelled { marks.map(Marks::as_labelled) } else { marks })
    }

    /// The labelled beats of `-a`, for which no signal file is needed, or else those of `pacann`.
    pub fn beats(&self, labels: &LabelFlags) -> Result<Vec<Beat>> {
        Ok(labelled_beats(self, self.labels(labels)?.as_ref(), environment::networks()?)?)
    }

    /// Analyses the record with `options`, as far as `-a` and `flags` do not set them.
    pub fn analyse(
        &self,
        labels: &LabelFlags,
        flags: &WaveFlags,
        options: Options,
    ) -> Result<Analysis> {
        let (marks, mut options) = (self.labels(labels)?, options);
        options.marks = marks.as_ref();
        options.lead = flags.signal.as_deref();
        options.luca_filter = flags.luca;
        options.delineator = flags.delineator.chosen();
        options.networks = Some(environment::networks()?);
        Ok(Analysis::of(self, options)?)
    }
}

/// Standard input, once it is known to hold something.
fn standard_input() -> Result<io::StdinLock<'static>> {
    let mut input = io::stdin().lock();
    if input.is_terminal() {
        bail!(Usage(
            "-a - reads marks from a pipe, as in: ptqrs -r RECORD -o - | ptwave -r RECORD -a -"
                .into()
        ));
    }
    // A tool that found nothing still sends an end mark; one that failed sends no byte at all.
    if input.fill_buf().context("cannot read standard input")?.is_empty() {
        bail!("standard input is empty: the tool before this one may have failed");
    }
    Ok(input)
}
