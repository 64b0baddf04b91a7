//! Heart rate, ectopic beats, atrial fibrillation (AF) and signal quality, hour by hour.

use std::ops::Range;

use atria_plugins::{Beat, Label, Rhythm};
use serde::Serialize;

use super::{SECONDS_PER_MINUTE, heart_rate, intervals, total};
use crate::quality::Quality;

pub(super) const SECONDS_PER_HOUR: f64 = 3600.0;
/// A minute needs this many seconds of intervals to be the slowest or the fastest. With fewer, a
/// few beats between two unreadable stretches would set the day's extremes.
const LEAST_OF_A_MINUTE: f64 = 30.0;

/// The figures of an hour, or of the whole record.
#[derive(Serialize)]
pub(super) struct Period {
    from: f64,
    to: f64,
    /// Its beats, with the first of them.
    beats: Figure,
    /// The mean heart rate, over beats of any label.
    rate: f64,
    /// The heart rate of its slowest minute, with the middle of that minute.
    slowest: Figure,
    fastest: Figure,
    /// Its premature atrial beats, with the first of them.
    pacs: Figure,
    pvcs: Figure,
    /// Its seconds in AF, with the first beat in AF.
    af: Figure,
    /// Its seconds that are clean in no lead, with the middle of the longest such stretch.
    noisy: Figure,
    unreadable: Figure,
}

/// A number, and the time of the strip that shows it, if there is anything to show.
#[derive(Clone, Copy, Serialize)]
struct Figure {
    value: f64,
    at: Option<f64>,
}

impl Period {
    /// The figures of these `seconds`. The other arguments are those of the whole record.
    pub fn of(seconds: Range<f64>, beats: &[Beat], quality: &Quality) -> Self {
        let numbers = within(beats, &seconds);
        let count = |wanted: fn(&Beat) -> bool| {
            let found = beats[numbers.clone()].iter().filter(|beat| wanted(beat));
            Figure { value: found.clone().count() as f64, at: found.map(|beat| beat.time).next() }
        };
        let in_af = numbers.clone().filter(|&n| beats[n].rhythm == Rhythm::Fibrillation);
        let minutes = minute_rates(beats, &seconds);
        let by_rate = |a: &&Figure, b: &&Figure| a.value.total_cmp(&b.value);
        let missing = Figure { value: f64::NAN, at: None };
        Self {
            from: seconds.start,
            to: seconds.end,
            beats: count(|_| true),
            rate: heart_rate(beats, numbers.clone()),
            slowest: minutes.iter().min_by(by_rate).copied().unwrap_or(missing),
            fastest: minutes.iter().max_by(by_rate).copied().unwrap_or(missing),
            pacs: count(|beat| matches!(beat.label, Label::Atrial(_))),
            pvcs: count(|beat| beat.label == Label::Ventricular),
            af: Figure {
                value: total(in_af.clone().flat_map(|n| intervals(beats, n..n + 1))),
                at: in_af.map(|n| beats[n].time).next(),
            },
            noisy: covered(&quality.noisy, &seconds),
            unreadable: covered(&quality.unreadable, &seconds),
        }
    }

    /// The times of the strips that its figures lead to.
    pub fn strips(&self) -> impl Iterator<Item = f64> {
        let Self { beats, slowest, fastest, pacs, pvcs, af, noisy, unreadable, .. } = *self;
        [beats, slowest, fastest, pacs, pvcs, af, noisy, unreadable]
            .into_iter()
            .flat_map(|it| it.at)
    }
}

/// `seconds`, cut wherever the time plus `shift` is a multiple of `length`.
pub(super) fn cut(
    seconds: &Range<f64>,
    length: f64,
    shift: f64,
) -> impl Iterator<Item = Range<f64>> {
    let edge = move |number: i64| (number as f64 * length - shift).max(seconds.start);
    let first = ((seconds.start + shift) / length).floor() as i64;
    let end = ((seconds.end + shift) / length).ceil() as i64;
    (first..end).map(move |number| edge(number)..edge(number + 1).min(seconds.end))
}

/// The numbers of the `beats` in these `seconds`.
fn within(beats: &[Beat], seconds: &Range<f64>) -> Range<usize> {
    let before = |time: f64| beats.partition_point(|beat| beat.time < time);
    before(seconds.start)..before(seconds.end.max(seconds.start))
}

/// The heart rate of each minute of the record whose middle beat lies in `seconds`, with that beat.
///
/// A minute is never cut at an hour's edge, so the day's extremes are those of some hour.
fn minute_rates(beats: &[Beat], seconds: &Range<f64>) -> Vec<Figure> {
    let rate = |minute: Range<f64>| {
        let start = (minute.start / SECONDS_PER_MINUTE).floor() * SECONDS_PER_MINUTE;
        let numbers = within(beats, &(start..start + SECONDS_PER_MINUTE));
        let at = beats.get(numbers.start.midpoint(numbers.end))?.time;
        let is_read = total(intervals(beats, numbers.clone())) >= LEAST_OF_A_MINUTE;
        (is_read && seconds.contains(&at))
            .then(|| Figure { value: heart_rate(beats, numbers), at: Some(at) })
    };
    cut(seconds, SECONDS_PER_MINUTE, 0.0).filter_map(rate).collect()
}

/// How much of `seconds` the `stretches` cover, with the middle of the longest part.
fn covered(stretches: &[Range<f64>], seconds: &Range<f64>) -> Figure {
    let clipped = |it: &Range<f64>| it.start.max(seconds.start)..it.end.min(seconds.end);
    let parts = stretches.iter().map(clipped).filter(|part| !part.is_empty());
    let longest = parts.clone().max_by(|a, b| (a.end - a.start).total_cmp(&(b.end - b.start)));
    Figure { value: total(parts), at: longest.map(|part| part.start.midpoint(part.end)) }
}
