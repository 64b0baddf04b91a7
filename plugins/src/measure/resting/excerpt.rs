//! The samples around the chosen beats, which are all that is read of a record.

use std::sync::LazyLock;

use super::{MarkedLead, Selection};
use crate::measure::interpolate::Interpolator;
use crate::{BeatWaves, Ecg, ReadError, Wave};

/// The seconds read on either side of a run: a median beat's reach, and room to align it.
const MARGIN: f64 = 1.0;

static BETWEEN: LazyLock<Interpolator> = LazyLock::new(|| Interpolator::new(1.0));

/// The value of `samples` at `position`, which need not be whole. It is NaN near their ends.
pub(super) fn between(samples: &[f32], position: f64) -> f32 {
    BETWEEN.at(samples, position)
}

/// Every lead during one run of beats.
pub(super) struct Excerpt {
    rate: f64,
    /// The number of its first sample in the record.
    first: i64,
    leads: Vec<Vec<f32>>,
}

/// One chosen beat.
pub(super) struct Cycle<'a> {
    pub excerpt: &'a Excerpt,
    /// The time in the record that is aligned with the other beats', in s.
    pub time: f64,
    /// Its waves in each lead, if it is clean there and has a QRS complex.
    waves: Vec<Option<BeatWaves>>,
}

/// An excerpt for each run of `selection`.
pub(super) fn read(
    ecg: &dyn Ecg,
    selection: &Selection,
    leads: &[MarkedLead],
) -> Result<Vec<Excerpt>, ReadError> {
    let (rate, numbers) = (ecg.rate(), Vec::from_iter(leads.iter().map(|lead| lead.number)));
    let mut excerpts = Vec::new();
    for run in selection.runs() {
        let [start, end] = [run.start, run.end - 1].map(|index| selection.beats[index].time);
        let [first, end] = [start - MARGIN, end + MARGIN].map(|time| (time * rate) as i64);
        let mut leads = vec![Vec::new(); numbers.len()];
        ecg.read(&numbers, first..end, &mut leads)?;
        excerpts.push(Excerpt { rate, first, leads });
    }
    Ok(excerpts)
}

/// The chosen beats that some lead shows, at the times that they were given.
pub(super) fn cycles<'a>(
    excerpts: &'a [Excerpt],
    selection: &Selection,
    leads: &[MarkedLead],
) -> Vec<Cycle<'a>> {
    let runs = selection.runs().into_iter().zip(excerpts);
    let beats = runs.flat_map(|(run, excerpt)| run.map(move |index| (index, excerpt)));
    let chosen = beats.enumerate().filter(|(_, (index, _))| selection.chosen.contains(index));
    let cycles = chosen.map(|(place, (index, excerpt))| {
        let time = selection.beats[index].time;
        let waves = |lead: &MarkedLead| {
            let is_clean = selection.quality.is_none_or(|it| it.is_clean(lead.number, time));
            lead.waves.get(place).copied().filter(|waves| is_clean && waves.qrs.is_some())
        };
        Cycle { excerpt, time, waves: leads.iter().map(waves).collect() }
    });
    cycles.filter(|cycle| cycle.waves.iter().any(Option::is_some)).collect()
}

impl Cycle<'_> {
    /// Whether `lead` can be used in this beat.
    pub fn shows(&self, lead: usize) -> bool {
        self.waves[lead].is_some()
    }

    /// `count` values of `lead`, `step` seconds apart, the first so many `seconds` after the beat.
    pub fn every(&self, lead: usize, seconds: f64, step: f64, count: usize) -> Vec<f32> {
        let Excerpt { rate, first, leads } = self.excerpt;
        let (start, mut values) =
            ((self.time + seconds) * rate - *first as f64, Vec::with_capacity(count));
        BETWEEN.extend(&leads[lead], start, step * rate, count, &mut values);
        values
    }

    /// `count` successive samples of `lead`, the first so many `seconds` after the beat.
    pub fn samples(&self, lead: usize, seconds: f64, count: usize) -> Vec<f32> {
        let Excerpt { rate, first, leads } = self.excerpt;
        BETWEEN.series(&leads[lead], (self.time + seconds) * rate - *first as f64, count)
    }

    /// Its waves in `lead`, with times from the beat.
    pub fn waves(&self, lead: usize) -> Option<BeatWaves> {
        let BeatWaves { p, qrs, t } = self.waves[lead]?;
        let moved = |wave: Wave| {
            let [onset, peak, offset] =
                [wave.onset, wave.peak, wave.offset].map(|it| it - self.time);
            Wave { onset, peak, offset, ..wave }
        };
        Some(BeatWaves { p: p.map(moved), qrs: qrs.map(moved), t: t.map(moved) })
    }
}
