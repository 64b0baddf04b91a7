//! Compares two sets of wave marks: the work of `wavecmp`.

use std::ops::{AddAssign, RangeInclusive};

use atria_plugins::Wave;
use wfdb_io::annotation::Code;

use crate::Marks;

/// With [`Scope::Beats`], where P waves, QRS complexes and T waves are judged, in s from a
/// reference beat. A wave outside these limits most likely belongs to a neighbouring beat.
const AROUND_BEATS: [RangeInclusive<f64>; 3] = [-0.35..=0.0, -0.15..=0.15, 0.1..=0.45];
/// With [`Scope::Auto`], a reference marks only some beats if the test has over this many times its
/// beats. No usable detector errs by so much.
const PARTIAL_REFERENCE: usize = 4;

/// Where a test wave without a partner counts as a false one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// `Beats` if the reference has under a quarter as many beats as the test, else `Span`.
    Auto,
    /// From the first reference mark to the last.
    Span,
    /// Around each reference beat.
    Beats,
}

/// The P waves, the QRS complexes and the T waves of some marks, each in order of time.
pub struct WavesByKind([Vec<Wave>; 3]);

impl WavesByKind {
    /// The waves that `marks` have in `signal`, or in every signal.
    pub fn of(marks: &Marks, signal: Option<usize>) -> Self {
        let [mut p, mut qrs, mut t] = [const { Vec::new() }; 3];
        for (code, wave) in marks.all_waves(signal) {
            match code {
                Code::P_WAVE => p.push(wave),
                Code::T_WAVE => t.push(wave),
                _ if code.is_beat() => qrs.push(wave),
                _ => {}
            }
        }
        Self([p, qrs, t])
    }

    fn beats(&self) -> &[Wave] {
        let [_, qrs, _] = &self.0;
        qrs
    }
}

/// The sums that give the mean and SD of the errors of one limit.
#[derive(Clone, Copy, Debug, Default)]
struct Errors {
    count: f64,
    /// In ms.
    sum: f64,
    /// In ms².
    sum_of_squares: f64,
}

/// The counts and errors of one kind of wave.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    reference: usize,
    test: usize,
    matched: usize,
    /// Those of the onset, the peak and the offset.
    errors: [Errors; 3],
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.reference += other.reference;
        self.test += other.test;
        self.matched += other.matched;
        for (ours, theirs) in self.errors.iter_mut().zip(other.errors) {
            ours.count += theirs.count;
            ours.sum += theirs.sum;
            ours.sum_of_squares += theirs.sum_of_squares;
        }
    }
}

impl Tally {
    /// The name and value of each column of `wavecmp` after `record` and `wave`.
    pub fn figures(&self) -> Vec<(String, f64)> {
        let [reference, test, matched] =
            [self.reference, self.test, self.matched].map(|n| n as f64);
        let counts = [
            ("reference", reference),
            ("test", test),
            ("matched", matched),
            ("Se", 100.0 * matched / reference),
            ("P+", 100.0 * matched / test),
            ("F1", 100.0 * matched / reference.midpoint(test)),
        ];
        let mut figures = Vec::from(counts.map(|(name, value)| (name.to_owned(), value)));
        for (limit, errors) in ["on", "peak", "off"].into_iter().zip(self.errors) {
            let mean = errors.sum / errors.count;
            let sd = (errors.sum_of_squares / errors.count - mean * mean).abs().sqrt();
            let named = [("n", errors.count), ("mean", mean), ("sd", sd)];
            figures.extend(named.map(|(name, value)| (format!("{limit}_{name}"), value)));
        }
        figures
    }

    /// Pairs waves one to one, the closest first. `is_judged` tells where a lone test wave is false.
    fn of(reference: &[Wave], test: &[Wave], window: f64, is_judged: impl Fn(f64) -> bool) -> Self {
        let mut near = Vec::new();
        for (theirs, wave) in reference.iter().enumerate() {
            let before = |edge: f64| test.partition_point(|it| it.peak < wave.peak + edge);
            near.extend((before(-window)..before(window)).map(|ours| (theirs, ours)));
        }
        let distance =
            |&(theirs, ours): &(usize, usize)| (test[ours].peak - reference[theirs].peak).abs();
        near.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let (mut found, mut used) = (vec![false; reference.len()], vec![false; test.len()]);
        let mut tally = Self { reference: reference.len(), ..Self::default() };
        for (theirs, ours) in near {
            if !found[theirs] && !used[ours] {
                (found[theirs], used[ours]) = (true, true);
                tally.add_match(reference[theirs], test[ours]);
            }
        }
        tally.test =
            test.iter().zip(used).filter(|(wave, used)| *used || is_judged(wave.peak)).count();
        tally
    }

    fn add_match(&mut self, reference: Wave, test: Wave) {
        self.matched += 1;
        let seconds = [
            test.onset - reference.onset,
            test.peak - reference.peak,
            test.offset - reference.offset,
        ];
        for (errors, error) in self.errors.iter_mut().zip(seconds).filter(|(_, it)| !it.is_nan()) {
            errors.count += 1.0;
            errors.sum += 1e3 * error;
            errors.sum_of_squares += 1e6 * error * error;
        }
    }
}

/// A tally each for P, QRS and T. Two waves match if their peaks lie within `window` seconds.
pub fn compare_waves(
    reference: &WavesByKind,
    test: &WavesByKind,
    window: f64,
    scope: Scope,
) -> [Tally; 3] {
    let beats = reference.beats();
    let is_partial = scope == Scope::Beats
        || (scope == Scope::Auto && PARTIAL_REFERENCE * beats.len() < test.beats().len());
    let times = reference.0.iter().flatten().flat_map(|wave| [wave.onset, wave.peak, wave.offset]);
    let span =
        times.clone().fold(f64::INFINITY, f64::min)..=times.fold(f64::NEG_INFINITY, f64::max);
    std::array::from_fn(|kind| {
        let around = &AROUND_BEATS[kind];
        let near_beat = |time: f64| {
            let next = beats.partition_point(|beat| beat.peak + around.end() < time);
            beats.get(next).is_some_and(|beat| beat.peak + around.start() <= time)
        };
        let is_judged = |time| if is_partial { near_beat(time) } else { span.contains(&time) };
        Tally::of(&reference.0[kind], &test.0[kind], window, is_judged)
    })
}
