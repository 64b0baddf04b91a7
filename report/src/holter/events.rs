//! The episodes of atrial fibrillation (AF), and the longest pauses, runs and unreadable stretches.

use std::ops::Range;

use atria_analysis::Analysis;
use atria_plugins::{Beat, Label, Rhythm};
use serde::Serialize;

use super::{heart_rate, intervals, total};

/// A list of the longest events has this many, so that all lists fit on one printed page.
const LISTED: usize = 5;
/// An RR interval of this many seconds or more is counted as a pause, as Holter reports usually do.
const PAUSE: f64 = 2.0;
/// This many ventricular beats in a row are a run, as for atrial ones.
const RUN_BEATS: usize = 3;

/// The events of a record.
#[derive(Serialize)]
pub(super) struct Events {
    /// Every episode, in order of time.
    af: Vec<Event>,
    /// The longest RR intervals. Only those of `pause_s` or more are counted.
    pauses: Longest,
    pause_s: f64,
    atrial_runs: Longest,
    ventricular_runs: Longest,
    unreadable: Longest,
}

/// The longest events of a kind, the longest first, and how many there are in all.
#[derive(Serialize)]
struct Longest {
    count: usize,
    listed: Vec<Event>,
}

#[derive(Clone, Copy, Serialize)]
struct Event {
    /// The time of its first beat, or of its start if it has none.
    from: f64,
    /// The time of its last beat, or of its end.
    to: f64,
    /// The time of its strip.
    at: f64,
    /// How long it lasts. For beats, these are the intervals that end at them, as in `AF_s`.
    seconds: f64,
    beats: usize,
    /// The heart rate between its beats.
    rate: f64,
}

impl Events {
    /// The events of `analysis`, of which these stretches are `unreadable`.
    pub fn of(analysis: &Analysis, unreadable: &[Range<f64>]) -> Self {
        let (beats, episodes) = (analysis.beats(), analysis.rhythms());
        let of_rhythm = |rhythm: Rhythm| {
            let found = episodes.iter().filter(move |episode| episode.rhythm == rhythm);
            Vec::from_iter(found.map(|episode| Event::of_beats(beats, episode.beats.clone())))
        };
        let rr = Vec::from_iter(intervals(beats, 0..beats.len()).map(Event::between));
        let pauses = rr.iter().filter(|interval| interval.seconds >= PAUSE).count();
        let unreadable =
            unreadable.iter().map(|it| Event { at: it.start, ..Event::between(it.clone()) });
        Self {
            af: of_rhythm(Rhythm::Fibrillation),
            pauses: Longest { count: pauses, ..Longest::of(rr) },
            pause_s: PAUSE,
            atrial_runs: Longest::of(of_rhythm(Rhythm::Run)),
            ventricular_runs: Longest::of(ventricular_runs(beats)),
            unreadable: Longest::of(unreadable.collect()),
        }
    }

    /// The times of their strips. Both ends of each AF episode come last, the longest first.
    pub fn strips(&self) -> impl Iterator<Item = f64> {
        let lists = [&self.pauses, &self.atrial_runs, &self.ventricular_runs, &self.unreadable];
        let listed = lists.into_iter().flat_map(|list| &list.listed).map(|event| event.at);
        listed.chain(longest_first(self.af.clone()).into_iter().flat_map(|it| [it.from, it.to]))
    }
}

impl Longest {
    fn of(events: Vec<Event>) -> Self {
        let count = events.len();
        Self { count, listed: longest_first(events).into_iter().take(LISTED).collect() }
    }
}

impl Event {
    /// The beats `numbers`, of which there is at least one. Its strip is at the first.
    fn of_beats(beats: &[Beat], numbers: Range<usize>) -> Self {
        let (from, to) = (beats[numbers.start].time, beats[numbers.end - 1].time);
        let seconds = total(intervals(beats, numbers.clone()));
        let rate = heart_rate(beats, numbers.start + 1..numbers.end);
        Self { from, to, at: from, seconds, beats: numbers.len(), rate }
    }

    /// A stretch without beats. Its strip is at its middle.
    fn between(Range { start: from, end: to }: Range<f64>) -> Self {
        Self { from, to, at: from.midpoint(to), seconds: to - from, beats: 0, rate: f64::NAN }
    }
}

/// `events` by their beats and then by their seconds, the most first.
fn longest_first(mut events: Vec<Event>) -> Vec<Event> {
    events.sort_by(|a, b| b.beats.cmp(&a.beats).then(b.seconds.total_cmp(&a.seconds)));
    events
}

/// The runs of ventricular beats, in order of time. Unreadable signal ends one.
fn ventricular_runs(beats: &[Beat]) -> Vec<Event> {
    let (mut runs, mut first) = (Vec::new(), 0);
    for alike in beats.chunk_by(|a, b| a.label == b.label && !b.after_gap) {
        if alike[0].label == Label::Ventricular && alike.len() >= RUN_BEATS {
            runs.push(Event::of_beats(beats, first..first + alike.len()));
        }
        first += alike.len();
    }
    runs
}
