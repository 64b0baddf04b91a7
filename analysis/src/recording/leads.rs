//! A recording's ECG signals, as the stages read them.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use atria_plugins::{Ecg, ReadError};
use wfdb_io::{Reader, Record};
use wide::f32x16;

use super::{Recording, Samples, Signal};
use crate::{Error, Result};

/// A block holds about this many samples over all leads (6 MB), which bounds each thread's memory.
const BLOCK_SAMPLES: f64 = 1.5e6;
/// A block lasts at least this many seconds, or reading its margins would be most of the work.
const SHORTEST_BLOCK: f64 = 10.0;
/// A block lasts at most this many seconds, so that half an hour gives eight blocks to share
/// between threads.
const LONGEST_BLOCK: f64 = 230.0;

/// Some signals of a recording, all at one rate, over the stretch that is wanted.
///
/// A signal is numbered within the recording, and a lead among these.
pub struct Leads {
    samples: Samples,
    /// The signal number of each lead.
    signals: Vec<usize>,
    names: Vec<String>,
    microvolts_per_unit: Vec<f32>,
    samples_per_frame: i64,
    /// The sample numbers to analyse.
    span: Range<i64>,
    block_seconds: f64,
    /// Once it is set, every read fails.
    stop: Arc<AtomicBool>,
    /// Readers that no thread is using, kept so that files are not opened again for each block.
    idle: Mutex<Vec<IdleReader>>,
}

struct IdleReader {
    signals: Vec<usize>,
    reader: Reader,
}

impl Leads {
    /// Takes `signals` of `recording`. It warns of any whose unit is unknown or cannot be right.
    pub fn new(recording: &Recording, mut signals: Vec<usize>) -> Result<Self> {
        let record = || recording.name.clone();
        signals.retain(|&signal| signal < recording.signals.len());
        let chosen: Vec<&Signal> = signals.iter().map(|&it| &recording.signals[it]).collect();
        let Some(samples_per_frame) = chosen.first().map(|signal| signal.samples_per_frame) else {
            return Err(Error::NoEcg { record: record(), signals: recording.listed_signals() });
        };
        if chosen.iter().any(|signal| signal.samples_per_frame != samples_per_frame) {
            return Err(Error::MixedRates { record: record() });
        }
        let rate = recording.samples.frame_rate() * samples_per_frame as f64;
        let length = (recording.samples.frames()? as i64).saturating_mul(samples_per_frame as i64);
        let sample = |seconds: f64| ((seconds * rate).round() as i64).min(length);
        let usual_block =
            (BLOCK_SAMPLES / (rate * signals.len() as f64)).clamp(SHORTEST_BLOCK, LONGEST_BLOCK);
        let mut leads = Self {
            samples: recording.samples.clone(),
            signals,
            names: chosen.iter().map(|signal| signal.name.clone()).collect(),
            microvolts_per_unit: vec![1.0; chosen.len()],
            samples_per_frame: samples_per_frame as i64,
            span: sample(recording.span.start)..sample(recording.span.end),
            block_seconds: recording.block_seconds.unwrap_or(usual_block),
            stop: recording.stop.clone(),
            idle: Mutex::default(),
        };
        let scales = recording.microvolts_per_unit(&leads)?;
        leads.microvolts_per_unit = scales.into_iter().map(|scale| scale as f32).collect();
        Ok(leads)
    }

    /// The name of a lead.
    pub fn name(&self, lead: usize) -> &str {
        self.names.get(lead).map_or("", String::as_str)
    }

    /// The signal number of each lead.
    pub fn signals(&self) -> &[usize] {
        &self.signals
    }

    /// The lead that is `signal`, if there is one.
    pub(crate) fn lead_of(&self, signal: usize) -> Option<usize> {
        self.signals.iter().position(|&known| known == signal)
    }

    /// The lead of each of `signals` that has one.
    pub(crate) fn leads_of(&self, signals: &[usize]) -> Vec<usize> {
        signals.iter().filter_map(|&signal| self.lead_of(signal)).collect()
    }

    /// Replaces `block` with the `frames` of `leads`, in the signals' own units.
    fn read_frames(
        &self,
        leads: &[usize],
        frames: Range<i64>,
        block: &mut Vec<Vec<f32>>,
    ) -> Result<(), ReadError> {
        let signals: Option<Vec<usize>> =
            leads.iter().map(|&lead| self.signals.get(lead).copied()).collect();
        let signals = signals.ok_or("there is no such lead")?;
        match &self.samples {
            Samples::Memory(ecg) => ecg.read(&signals, frames, block),
            Samples::Files(record) => {
                let mut reader = self.reader(record, &signals)?;
                reader.read(frames.start as u64..frames.end as u64, block)?;
                if let Ok(mut idle) = self.idle.lock() {
                    idle.push(IdleReader { signals, reader });
                }
                Ok(())
            }
        }
    }

    /// An idle reader of `signals`, or else a new one.
    fn reader(&self, record: &Record, signals: &[usize]) -> wfdb_io::Result<Reader> {
        if let Ok(mut idle) = self.idle.lock()
            && let Some(place) = idle.iter().rposition(|idle| idle.signals == signals)
        {
            return Ok(idle.remove(place).reader);
        }
        record.reader(signals)
    }
}

impl Ecg for Leads {
    fn rate(&self) -> f64 {
        self.samples.frame_rate() * self.samples_per_frame as f64
    }

    fn leads(&self) -> usize {
        self.signals.len()
    }

    fn span(&self) -> Range<i64> {
        self.span.clone()
    }

    fn block_seconds(&self) -> f64 {
        self.block_seconds
    }

    fn read(
        &self,
        leads: &[usize],
        range: Range<i64>,
        out: &mut [Vec<f32>],
    ) -> Result<(), ReadError> {
        if self.stop.load(Ordering::Relaxed) {
            return Err("the analysis was stopped".into());
        }
        let length = (range.end - range.start).max(0) as usize;
        let (start, end) = (range.start.max(self.span.start), range.end.min(self.span.end));
        let per_frame = self.samples_per_frame;
        let mut block: Vec<Vec<f32>> = out.iter_mut().map(std::mem::take).collect();
        if start < end {
            let frames = start / per_frame..(end + per_frame - 1) / per_frame;
            self.read_frames(leads, frames, &mut block)?;
        }
        for ((mut samples, out), &lead) in block.into_iter().zip(out).zip(leads) {
            if start < end {
                scale(&mut samples, self.microvolts_per_unit[lead]);
                // Whole frames were read. What precedes `start` in the first gives way to a NaN for
                // each sample that was asked for before the span.
                let unwanted = ((start % per_frame) as usize).min(samples.len());
                let missing = std::iter::repeat_n(f32::NAN, (start - range.start) as usize);
                samples.splice(..unwanted, missing);
                samples.truncate((end - range.start) as usize);
            } else {
                samples.clear();
            }
            samples.resize(length, f32::NAN);
            *out = samples;
        }
        Ok(())
    }
}

/// Multiplies `samples` by `factor`. This crate is compiled for size, so the vectors are spelled out.
fn scale(samples: &mut [f32], factor: f32) {
    let (whole, rest) = samples.as_chunks_mut();
    whole.iter_mut().for_each(|samples| *samples = (f32x16::new(*samples) * factor).to_array());
    rest.iter_mut().for_each(|sample| *sample *= factor);
}
