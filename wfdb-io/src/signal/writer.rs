//! Writes signal files, alone or with their header.

use std::io::Write;
use std::path::Path;

use super::{Format, INVALID, packing};
use crate::header::Coding;
use crate::{Error, Header, OutputFile, Result, Signal};

/// Encodes frames into the bytes of one signal file. Give it a buffered writer.
#[derive(Debug)]
pub struct SignalWriter<W> {
    out: W,
    name: String,
    format: Format,
    signals: Vec<Signal>,
    /// The signal that each sample of a frame belongs to.
    owners: Vec<usize>,
    /// Each signal's latest sample.
    levels: Vec<i32>,
    frames: u64,
    /// Values that wait for their unit to fill.
    pending: Vec<i32>,
}

impl<W: Write> SignalWriter<W> {
    /// A writer of `signals`, which must share one format other than 0 and FLAC.
    pub fn new(out: W, signals: &[Signal]) -> Result<Self> {
        let format = signals.first().map_or(Format::Bits16, |signal| signal.format);
        if format == Format::Null || format.is_flac() {
            return Err(Error::argument(format_args!(
                "format {format} is only read: write 8, 16, 24, 32, 61, 80, 160, 212, 310 or 311"
            )));
        }
        if signals.iter().any(|signal| signal.format != format || signal.samples_per_frame == 0) {
            return Err(Error::argument(
                "the signals of a file need one format, and a sample a frame",
            ));
        }
        let fresh = |signal: &Signal| Signal {
            byte_offset: 0,
            initial_value: signal.adc_zero,
            checksum: Some(0),
            coding: Coding::Wfdb,
            ..signal.clone()
        };
        let owned = |(index, signal): (usize, &Signal)| vec![index; signal.samples_per_frame];
        Ok(Self {
            out,
            name: "the signal file".into(),
            format,
            signals: signals.iter().map(fresh).collect(),
            owners: signals.iter().enumerate().flat_map(owned).collect(),
            levels: vec![0; signals.len()],
            frames: 0,
            pending: Vec::new(),
        })
    }

    /// Writes one frame: each signal's samples in turn, [`INVALID`] for a missing one.
    ///
    /// A value that the format cannot hold is an error, after which the file is of no use.
    pub fn write_frame(&mut self, frame: &[i32]) -> Result<()> {
        if frame.len() != self.owners.len() {
            let (given, width) = (frame.len(), self.owners.len());
            return Err(Error::argument(format_args!("a frame has {width} samples, not {given}")));
        }
        let (unit_samples, unit_bytes) = self.format.unit();
        for (index, &value) in frame.iter().enumerate() {
            let owner = self.owners[index];
            if self.frames == 0 && (index == 0 || self.owners[index - 1] != owner) {
                let first = if value == INVALID { i16::MIN.into() } else { value };
                (self.signals[owner].initial_value, self.levels[owner]) = (first, first);
            }
            let (sample, stored) = self.encode(value, self.levels[owner]).map_err(|error| {
                error.within(format_args!("signal {owner}, sample {}", self.frames))
            })?;
            self.levels[owner] = sample;
            let checksum = self.signals[owner].checksum.get_or_insert(0);
            *checksum = checksum.wrapping_add(sample as i16);
            self.pending.push(stored);
            if self.pending.len() == unit_samples {
                self.write_unit(unit_bytes)?;
            }
        }
        self.frames += 1;
        Ok(())
    }

    /// Ends the file, and gives the flushed writer back.
    pub fn finish(mut self) -> Result<W> {
        self.end()?;
        Ok(self.out)
    }

    /// The value as the checksum counts it, and as the file holds it.
    fn encode(&self, value: i32, before: i32) -> Result<(i32, i32)> {
        let format = self.format;
        let refuse = |why: String| Err(Error::argument(format!("{why}; use a wider format")));
        match (format.invalid(), value) {
            (Some(invalid), INVALID) => Ok((invalid, invalid)),
            (Some(invalid), _) if value > invalid && value <= !invalid => Ok((value, value)),
            (Some(invalid), _) => {
                refuse(format!("{value} does not fit format {format}, which holds ±{}", !invalid))
            }
            (None, INVALID) => refuse(format!("format {format} cannot mark a missing sample")),
            (None, _) => match i8::try_from(i64::from(value) - i64::from(before)) {
                Ok(step) => Ok((value, step.into())),
                Err(_) => refuse(format!(
                    "the step from {before} to {value} does not fit format {format}"
                )),
            },
        }
    }

    fn write_unit(&mut self, length: usize) -> Result<()> {
        let unit = std::array::from_fn(|index| self.pending.get(index).copied().unwrap_or(0));
        self.pending.clear();
        let bytes = packing::pack(self.format, unit);
        self.out.write_all(&bytes[..length]).map_err(|error| Error::writing(&self.name, error))
    }

    fn end(&mut self) -> Result<()> {
        match self.pending.len() {
            0 => {}
            1 => self.write_unit(2)?,
            // Two samples of format 311 fit three bytes, but WFDB reads only two or four.
            _ => self.write_unit(4)?,
        }
        self.out.flush().map_err(|error| Error::writing(&self.name, error))
    }
}

/// Writes a record, a frame at a time. Its two files appear on [`finish`](Self::finish).
#[derive(Debug)]
pub struct RecordWriter {
    header: Header,
    header_file: OutputFile,
    samples: SignalWriter<OutputFile>,
    frame: Vec<i32>,
    line_end: &'static str,
}

impl RecordWriter {
    /// Starts `RECORD.hea` and `RECORD.dat`, where `record` may have a folder before the name.
    ///
    /// The header's name, length, initial values and checksums are filled in from what is written.
    pub fn create(record: impl AsRef<Path>, mut header: Header) -> Result<Self> {
        let record = record.as_ref();
        let name = record.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        if name.is_empty() || name.starts_with('#') || name.contains(char::is_whitespace) {
            return Err(Error::argument(format_args!(
                "{record:?} cannot name a record: use letters, digits, _ and -"
            )));
        }
        (header.name, header.frames, header.segments) = (name.to_owned(), None, None);
        header.check_limits()?;
        for signal in &mut header.signals {
            if !signal.gain.is_finite() {
                return Err(Error::argument(format_args!("{} cannot be a gain", signal.gain)));
            }
            signal.file = format!("{name}.dat");
        }
        let file =
            |extension| OutputFile::create(record.with_file_name(format!("{name}.{extension}")));
        let mut samples = SignalWriter::new(file("dat")?, &header.signals)?;
        samples.name = samples.out.path().display().to_string();
        Ok(Self { header_file: file("hea")?, header, samples, frame: Vec::new(), line_end: "\n" })
    }

    /// Ends the header's lines with a carriage return too, as WFDB programs do.
    #[must_use]
    pub fn with_crlf(self) -> Self {
        Self { line_end: "\r\n", ..self }
    }

    /// Writes one frame of sample values, as [`SignalWriter::write_frame`] does.
    pub fn write_frame(&mut self, frame: &[i32]) -> Result<()> {
        self.samples.write_frame(frame)
    }

    /// Writes one frame of physical values, NaN for a missing one, rounded to each signal's steps.
    pub fn write_physical(&mut self, frame: &[f64]) -> Result<()> {
        self.frame.clear();
        self.frame.resize(frame.len(), INVALID);
        for ((&value, &owner), out) in frame.iter().zip(&self.samples.owners).zip(&mut self.frame) {
            let signal = &self.header.signals[owner];
            let sample = (value * signal.gain).round() + f64::from(signal.baseline);
            if sample.abs() > f64::from(i32::MAX) {
                return Err(Error::argument(format_args!(
                    "signal {owner}: {value:e} fits no format"
                )));
            } else if !sample.is_nan() {
                *out = sample as i32;
            }
        }
        self.samples.write_frame(&self.frame)
    }

    /// Puts both files in place, once both are written in full.
    pub fn finish(mut self) -> Result<()> {
        self.samples.end()?;
        self.header.frames = Some(self.samples.frames);
        self.header.signals = self.samples.signals;
        (self
            .header_file
            .write_all(self.header.to_string().replace('\n', self.line_end).as_bytes()))
        .and_then(|()| self.header_file.flush())
        .map_err(|error| Error::writing(self.header_file.path().display(), error))?;
        self.samples.out.commit()?;
        self.header_file.commit()
    }
}
