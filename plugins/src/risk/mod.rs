//! Two research scores for paroxysmal atrial fibrillation (PAF), from recent atrial ectopy.
//!
//! Each is a logistic curve of one rate of [`Ectopy`], fitted on the learning set of the 2001
//! challenge. Its groups are of equal size, so a score is not the probability in any population.

mod fitted;
#[cfg(test)]
mod tests;

use crate::{Beat, Label, Rhythm};

/// Only the beats of this many seconds before the end count: the length of the fitted records.
pub const MEMORY: f64 = 1800.0;
/// A [`Risk`] needs this many seconds that are readable and outside fibrillation, among the last
/// [`RECENT`]. With fewer, one beat would decide the score.
pub const NEEDED: f64 = 60.0;
/// The seconds that count as recent. They must hold the [`NEEDED`] ones, and the weight of a beat
/// in [`Ectopy::recent`] falls by a factor of e over them.
pub const RECENT: f64 = 300.0;
/// A beat this many seconds old counts half in [`Ectopy::latest`], which is meant to see the burst
/// of ectopy just before an episode.
const HALF_WEIGHT: f64 = 10.0;
/// The seconds in an hour, as rates are per hour.
const HOUR: f64 = 3600.0;

/// Atrial ectopic beats per hour of readable time, weighted toward the most recent ones.
///
/// Premature atrial beats count, alone or in runs, and so do beats in fibrillation: a burst raises
/// the rates whichever of the two it is called.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ectopy {
    /// The rate weighted toward the last 5 minutes: a beat's weight is exp(−age / 5 minutes).
    pub recent: f64,
    /// The rate weighted toward the last seconds: a beat's weight is 1 / (1 + age / 10 s).
    pub latest: f64,
}

impl Ectopy {
    /// The rates at `end` seconds, from `beats` in order of time; NaN if no interval is readable.
    pub fn at(beats: &[Beat], end: f64) -> Self {
        let beats = last(beats, end, MEMORY);
        let count = |number: usize| f64::from(u8::from(is_ectopic(&beats[number])));
        let [recent, latest] = WEIGHTS.map(|weight| rate(beats, end, weight, count));
        Self { recent, latest }
    }
}

/// The scores at one moment, each from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Risk {
    /// How much the rhythm is like that of subjects with PAF, against those without.
    pub prone: f64,
    /// How much the rhythm is like that just before an episode, against that far from any.
    pub imminent: f64,
    /// The rates behind the scores: `recent` gives `prone`, and `latest` gives `imminent`.
    pub ectopy: Ectopy,
}

impl Risk {
    /// The scores at `end` seconds, from `beats` in order of time. Later beats are ignored.
    ///
    /// `None` if under [`NEEDED`] of the last [`RECENT`] seconds are readable, free of
    /// fibrillation, and between beats of a known kind.
    ///
    /// ```
    /// use atria_plugins::{Beat, Label, risk::Risk};
    ///
    /// let mut beats: Vec<Beat> = (0..600).map(|second| Beat::at(second.into())).collect();
    /// beats[590].label = Label::Atrial(None);
    /// let imminent = |end| Risk::at(&beats, end).map(|risk| risk.imminent);
    /// assert!(imminent(600.0) > imminent(580.0));
    /// assert_eq!(imminent(30.0), None);
    /// ```
    pub fn at(beats: &[Beat], end: f64) -> Option<Self> {
        let tells = |beat: &Beat| {
            !beat.after_gap && beat.rhythm != Rhythm::Fibrillation && beat.label != Label::Unknown
        };
        let pairs = last(beats, end, RECENT).windows(2).filter(|pair| tells(&pair[1]));
        (pairs.map(|pair| pair[1].time - pair[0].time).sum::<f64>() >= NEEDED).then(|| {
            let ectopy = Ectopy::at(beats, end);
            Self {
                prone: logistic(fitted::PRONE, ectopy.recent),
                imminent: logistic(fitted::IMMINENT, ectopy.latest),
                ectopy,
            }
        })
    }
}

/// The score whose log odds are `intercept + slope × ln(1 + rate)`.
fn logistic([intercept, slope]: [f64; 2], rate: f64) -> f64 {
    1.0 / (1.0 + (-intercept - slope * rate.ln_1p()).exp())
}

/// The beats in the `seconds` up to `end`.
fn last(beats: &[Beat], end: f64, seconds: f64) -> &[Beat] {
    let beats = &beats[..beats.partition_point(|beat| beat.time <= end)];
    &beats[beats.partition_point(|beat| beat.time < end - seconds)..]
}

/// The weight of a beat by its age, in [`Ectopy::recent`] and in [`Ectopy::latest`].
#[doc(hidden)]
pub const WEIGHTS: [fn(f64) -> f64; 2] =
    [|age| (-age / RECENT).exp(), |age| 1.0 / (1.0 + age / HALF_WEIGHT)];

/// Whether `beat` counts in [`Ectopy`].
#[doc(hidden)]
pub fn is_ectopic(beat: &Beat) -> bool {
    matches!(beat.label, Label::Atrial(_)) || beat.rhythm == Rhythm::Fibrillation
}

/// Events per hour of readable time before `end`.
///
/// `count` gives the events at a beat, from its index in `beats`. The events and the RR intervals
/// are both weighted by `weight` of their age in s.
#[doc(hidden)]
pub fn rate(beats: &[Beat], end: f64, weight: fn(f64) -> f64, count: impl Fn(usize) -> f64) -> f64 {
    let (mut events, mut seconds) = (0.0, 0.0);
    for number in (1..beats.len()).filter(|&number| !beats[number].after_gap) {
        let weight = weight(end - beats[number].time);
        events += weight * count(number);
        seconds += weight * (beats[number].time - beats[number - 1].time);
    }
    HOUR * events / seconds
}
