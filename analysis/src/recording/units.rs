//! The unit of each lead, checked against the size that an ECG has.

use std::ops::Range;

use atria_plugins::Ecg;
use atria_plugins::measure::series::median;
use wfdb_io::table::microvolts_per;

use super::{Leads, Recording};
use crate::{Error, Result, Warning};

/// The size of a lead is its median range over this many stretches, spread over the recording.
const PROBES: i64 = 15;
/// Each stretch lasts these seconds, so that it holds a beat at any rate over 30 a minute.
const PROBE_SECONDS: f64 = 2.0;
/// A lead without a unit is in the one that gives the largest lead a size within these µV. They span
/// less than a factor of 1,000, so one unit fits at most.
const USUAL_SIZES: Range<f64> = 80.0..20_000.0;
/// No heart makes a lead of over this size, in µV. The tallest QRS complexes reach a third of it.
const LARGEST_SIZE: f64 = 30_000.0;
/// The units that are tried, with the µV in each. The first is WFDB's default.
const UNITS: [(&str, f64); 3] = [("mV", 1e3), ("µV", 1.0), ("V", 1e6)];

impl Recording {
    /// The µV in the unit of each of `leads`, which give their values as they are stored.
    ///
    /// It warns of a unit that had to be guessed, and of an impossible size.
    pub(super) fn microvolts_per_unit(&self, leads: &Leads) -> Result<Vec<f64>> {
        let (record, sizes) = (|| self.name.clone(), sizes(leads));
        let signals = Vec::from_iter(leads.signals().iter().map(|&signal| &self.signals[signal]));
        let stated = Vec::from_iter(signals.iter().map(|it| self.unit.or(it.microvolts_per_unit)));
        let unknown = Vec::from_iter((0..signals.len()).filter(|&lead| stated[lead].is_none()));
        let size = unknown.iter().map(|&lead| sizes[lead]).fold(f64::NAN, f64::max);
        let fitting = UNITS.into_iter().find(|(_, scale)| USUAL_SIZES.contains(&(size * scale)));
        // Only a header implies a unit, which is mV.
        let has_header = self.record().is_some() && self.export().is_none();
        if fitting.is_none() && size > 0.0 && !has_header {
            return Err(Error::UnknownUnit { record: record(), size });
        }
        let (read_as, guess) = fitting.unwrap_or(UNITS[0]);
        let scales = Vec::from_iter(stated.iter().map(|scale| scale.unwrap_or(guess)));
        self.tell_of_export(leads, &scales);
        if let Some(&first) = unknown.first() {
            let names = Vec::from_iter(unknown.iter().map(|&lead| leads.name(lead)));
            let (lead, unit) = (names.join(", "), signals[first].unit.clone());
            self.warn(Warning::UnknownUnit { record: record(), lead, unit, read_as });
        }
        let in_microvolts = sizes.iter().zip(&scales).map(|(size, scale)| size * scale);
        if let Some((lead, size)) = in_microvolts.enumerate().find(|(_, size)| *size > LARGEST_SIZE)
        {
            let (lead, millivolts) = (leads.name(lead).to_owned(), size / 1000.0);
            self.warn(Warning::TooLarge { record: record(), lead, millivolts });
        }
        Ok(scales)
    }

    /// Whether the size of `signal` rests on WFDB's default gain, since its header gives none.
    pub(crate) fn is_uncalibrated(&self, signal: usize) -> bool {
        let signal = self.record().and_then(|record| record.signals().get(signal));
        self.unit.is_none() && signal.is_some_and(|signal| !signal.is_calibrated())
    }
}

/// The µV in a unit of voltage, or in one step of a gain such as `200/mV`. The error says what to write.
pub fn parse_unit(text: &str) -> Result<f64, &'static str> {
    let (steps, unit) = text.split_once('/').unwrap_or(("1", text));
    let steps = steps.trim().parse().ok().filter(|steps: &f64| steps.is_normal() && *steps > 0.0);
    let microvolts = microvolts_per(unit).zip(steps).map(|(microvolts, steps)| microvolts / steps);
    microvolts.ok_or("write mV, uV or V, or the steps in one of them, as in 200/mV")
}

/// The name of the unit that has so many `microvolts`.
pub(super) fn name(microvolts: f64) -> String {
    let named = UNITS.iter().find(|unit| unit.1 == microvolts);
    named.map_or(format!("steps of {} µV", microvolts as f32), |unit| unit.0.to_owned())
}

/// The size of each of `leads`. It is NaN for one that is flat or invalid wherever it was looked at.
fn sizes(leads: &Leads) -> Vec<f64> {
    let (span, all) = (leads.span(), Vec::from_iter(0..leads.leads()));
    let length = ((PROBE_SECONDS * leads.rate()) as i64).clamp(1, (span.end - span.start).max(1));
    let step = ((span.end - span.start) / PROBES).max(length);
    let (mut ranges, mut block) = (vec![Vec::new(); all.len()], vec![Vec::new(); all.len()]);
    for start in span.step_by(step as usize) {
        // The stage that reads a damaged file reports it.
        if leads.read(&all, start..start + length, &mut block).is_err() {
            break;
        }
        for (samples, ranges) in block.iter().zip(&mut ranges) {
            let extreme = |pick: fn(f32, f32) -> f32| samples.iter().copied().fold(f32::NAN, pick);
            ranges.extend(
                Some(f64::from(extreme(f32::max) - extreme(f32::min))).filter(|it| *it > 0.0),
            );
        }
    }
    ranges.iter().map(|ranges| median(ranges)).collect()
}
