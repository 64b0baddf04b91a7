//! The first page of a long record: what a Holter reader looks for, each with the time of its strip.

mod events;
mod hours;

use std::ops::Range;

use atria_analysis::Analysis;
use atria_plugins::{Beat, Ecg};
use serde::Serialize;

use super::quality::Quality;
use events::Events;
use hours::{Period, SECONDS_PER_HOUR};

const SECONDS_PER_MINUTE: f64 = 60.0;

/// The figures of the page. Times are in s from the record's start, and rates in beats a minute.
#[derive(Serialize)]
pub(super) struct Holter {
    /// The seconds from midnight to the record's start, if its header gives them.
    start_of_day: Option<f64>,
    whole: Period,
    hours: Vec<Period>,
    #[serde(flatten)]
    events: Events,
}

impl Holter {
    /// The figures of `analysis`, whose signal has this `quality`.
    pub fn of(analysis: &Analysis, quality: &Quality) -> Self {
        let header = analysis.recording().record().map(|record| record.header());
        let start_of_day = header.and_then(|it| it.start_time).map(|ms| f64::from(ms) / 1e3);
        let (beats, seconds) = (analysis.beats(), analysis.leads().seconds());
        let period = |seconds| Period::of(seconds, beats, quality);
        // With a start time, the hours are those of the clock.
        let shift = start_of_day.unwrap_or(0.0);
        Self {
            start_of_day,
            hours: hours::cut(&seconds, SECONDS_PER_HOUR, shift).map(period).collect(),
            whole: period(seconds),
            events: Events::of(analysis, &quality.unreadable),
        }
    }

    /// The time of every entry that leads to a strip. Those that may be many come last.
    pub fn strips(&self) -> Vec<f64> {
        let periods = [&self.whole].into_iter().chain(&self.hours);
        periods.flat_map(Period::strips).chain(self.events.strips()).collect()
    }
}

/// The RR intervals that end at the beats `numbers`. None is measured across unreadable signal.
fn intervals(beats: &[Beat], numbers: Range<usize>) -> impl Iterator<Item = Range<f64>> {
    let pairs = beats[numbers.start.saturating_sub(1)..numbers.end].windows(2);
    pairs.filter(|pair| !pair[1].after_gap).map(|pair| pair[0].time..pair[1].time)
}

/// The seconds that `stretches` last in all.
fn total(stretches: impl Iterator<Item = Range<f64>>) -> f64 {
    stretches.fold(0.0, |sum, stretch| sum + (stretch.end - stretch.start))
}

/// The heart rate over the intervals that end at the beats `numbers`. It is NaN if there are none.
fn heart_rate(beats: &[Beat], numbers: Range<usize>) -> f64 {
    let count = intervals(beats, numbers.clone()).count();
    SECONDS_PER_MINUTE * count as f64 / total(intervals(beats, numbers))
}
