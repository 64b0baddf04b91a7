//! A record's ECG signals, as the plugins read them.

use std::ops::Range;
use std::sync::Mutex;

use anyhow::bail;
use atria_plugins::{Ecg, ReadError};
use wfdb_io::{Reader, Record, Signal};

use crate::cli::{self, Usage};

/// The environment variable that sets how many seconds are read at once.
const BLOCK_VARIABLE: &str = "ATRIA_BLOCK_SECONDS";
/// A block is this many seconds, or fewer if it would hold more than `BLOCK_SAMPLES`.
const BLOCK_SECONDS: f64 = 230.0;
const BLOCK_SAMPLES: f64 = 1.5e6;

/// Words in the names of signals that are often stored in mV but are no ECG.
const OTHER_SIGNALS: [&str; 22] = [
    "abp",
    "accel",
    "annotation",
    "art",
    "bp",
    "co2",
    "cvp",
    "eeg",
    "emg",
    "eog",
    "flow",
    "icp",
    "marker",
    "nibp",
    "pap",
    "pcg",
    "pleth",
    "ppg",
    "press",
    "resp",
    "sao2",
    "spo2",
];
/// The names of ECG leads, less their digits.
const LEAD_NAMES: [&str; 30] = [
    "i", "ii", "iii", "avr", "avl", "avf", "v", "vr", "vl", "vf", "x", "y", "z", "vx", "vy", "vz",
    "ml", "mli", "mlii", "mliii", "mcl", "mv", "cm", "cc", "cs", "d", "ai", "as", "es", "lead",
];

/// Some signals of a record, all at one rate, over the stretch that the user asked for.
pub struct Leads {
    record: Record,
    signals: Vec<usize>,
    microvolts: Vec<f32>,
    samples_per_frame: i64,
    span: Range<i64>,
    block_seconds: f64,
    /// Readers not in use, each with the leads that it reads.
    idle: Mutex<Vec<(Vec<usize>, Reader)>>,
}

fn words(signal: &Signal) -> impl Iterator<Item = String> {
    let words = signal.description.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}

fn is_named_as_ecg(signal: &Signal) -> bool {
    let is_lead =
        |word: &str| LEAD_NAMES.contains(&word.trim_end_matches(|c: char| c.is_ascii_digit()));
    words(signal).any(|word| word.contains("ecg") || word.contains("ekg") || is_lead(&word))
}

/// The numbers of the record's ECG signals: those in volts that are named as ECG leads or, if none
/// is, are not named as something else. Of several rates, the highest is taken.
pub(super) fn ecg_signals(record: &Record) -> Vec<usize> {
    let signals = record.signals();
    let rank = |signal: &Signal| {
        let other =
            words(signal).any(|word| OTHER_SIGNALS.iter().any(|other| word.starts_with(other)));
        match (other, signal.microvolts_per_unit().is_some(), is_named_as_ecg(signal)) {
            (true, ..) | (_, false, false) => None,
            (_, volts, named) => Some((volts, named, signal.samples_per_frame)),
        }
    };
    let best = signals.iter().filter_map(rank).max();
    (0..signals.len()).filter(|&index| best.is_some() && rank(&signals[index]) == best).collect()
}

/// The record's signals, for a message.
pub(super) fn listed(record: &Record) -> String {
    let each = record.signals().iter().enumerate();
    let each =
        each.map(|(number, signal)| format!("{number} {} ({})", signal.description, signal.units));
    let all: Vec<String> = each.collect();
    if all.is_empty() { "none".into() } else { all.join(", ") }
}

impl Leads {
    /// Takes `signals` of `record` during `seconds`.
    pub(super) fn new(
        record: &Record,
        signals: Vec<usize>,
        seconds: Range<f64>,
    ) -> anyhow::Result<Self> {
        let chosen: Vec<&Signal> =
            signals.iter().filter_map(|&n| record.signals().get(n)).collect();
        let Some(samples_per_frame) = chosen.first().map(|signal| signal.samples_per_frame) else {
            let (name, all) = (record.name(), listed(record));
            bail!(
                "{name} has no signal that is known to be an ECG. Name one with -s; its signals are: {all}"
            );
        };
        if chosen.iter().any(|signal| signal.samples_per_frame != samples_per_frame) {
            bail!(Usage(format!("{}: the signals given to -s differ in rate", record.name())));
        }
        let microvolts = chosen.iter().map(|signal| {
            signal.microvolts_per_unit().unwrap_or_else(|| {
                let Signal { description, units, .. } = signal;
                cli::warn(format_args!(
                    "{}: {description} is in {units}, which is read as mV",
                    record.name()
                ));
                1000.0
            }) as f32
        });
        let rate = record.frame_rate() * samples_per_frame as f64;
        let length = (record.frames()? as i64).saturating_mul(samples_per_frame as i64);
        let sample = |seconds: f64| ((seconds * rate).round() as i64).min(length);
        let block_seconds = match std::env::var(BLOCK_VARIABLE) {
            Ok(text) => (text.parse().ok().filter(|seconds| (1.0..=3600.0).contains(seconds)))
                .ok_or_else(|| Usage(format!("{BLOCK_VARIABLE} must be 1 to 3600, not {text}")))?,
            Err(_) => (BLOCK_SAMPLES / (rate * signals.len() as f64)).clamp(10.0, BLOCK_SECONDS),
        };
        Ok(Self {
            record: record.clone(),
            microvolts: microvolts.collect(),
            signals,
            samples_per_frame: samples_per_frame as i64,
            span: sample(seconds.start)..sample(seconds.end),
            block_seconds,
            idle: Mutex::default(),
        })
    }

    /// The record's signal number of each lead.
    pub fn signals(&self) -> &[usize] {
        &self.signals
    }

    /// The name of a lead.
    pub fn name(&self, lead: usize) -> &str {
        self.signals.get(lead).map_or("", |&signal| &self.record.signals()[signal].description)
    }

    fn reader(&self, leads: &[usize]) -> Result<(Vec<usize>, Reader), ReadError> {
        if let Ok(mut idle) = self.idle.lock()
            && let Some(place) = idle.iter().rposition(|(read, _)| read == leads)
        {
            return Ok(idle.remove(place));
        }
        let signals: Option<Vec<usize>> =
            leads.iter().map(|&lead| self.signals.get(lead).copied()).collect();
        Ok((leads.to_vec(), self.record.reader(&signals.ok_or("there is no such lead")?)?))
    }
}

impl Ecg for Leads {
    fn rate(&self) -> f64 {
        self.record.frame_rate() * self.samples_per_frame as f64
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
        let length = (range.end - range.start).max(0) as usize;
        let (start, end) = (range.start.max(self.span.start), range.end.min(self.span.end));
        let each = self.samples_per_frame;
        let mut block: Vec<Vec<f32>> = out.iter_mut().map(std::mem::take).collect();
        if start < end {
            let (leads, mut reader) = self.reader(leads)?;
            reader.read((start / each) as u64..((end + each - 1) / each) as u64, &mut block)?;
            if let Ok(mut idle) = self.idle.lock() {
                idle.push((leads, reader));
            }
        }
        for ((mut samples, out), &lead) in block.into_iter().zip(out).zip(leads) {
            if start < end {
                let scale = self.microvolts[lead];
                samples.iter_mut().for_each(|sample| *sample *= scale);
                let missing = std::iter::repeat_n(f32::NAN, (start - range.start) as usize);
                samples.splice(..((start % each) as usize).min(samples.len()), missing);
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
