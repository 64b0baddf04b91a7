//! Compares two sets of wave marks, for `wavecmp`.

use std::ops::{AddAssign, RangeInclusive};

use anyhow::bail;
use atria_plugins::Wave;
use wfdb_io::annotation::Code;

use crate::chain::{Marks, Source};
use crate::cli::Usage;

/// The kinds of wave, in the order of the rows.
pub const KINDS: [&str; 3] = ["P", "QRS", "T"];
/// The columns after `record` and `wave`.
pub const COLUMNS: [&str; 15] = [
    "reference",
    "test",
    "matched",
    "Se",
    "P+",
    "F1",
    "on_n",
    "on_mean",
    "on_sd",
    "peak_n",
    "peak_mean",
    "peak_sd",
    "off_n",
    "off_mean",
    "off_sd",
];
/// With `Scope::Beats`, where each kind is judged, in s from a reference beat.
const AROUND_BEATS: [RangeInclusive<f64>; 3] = [-0.35..=0.0, -0.15..=0.15, 0.1..=0.45];

/// Where a test wave without a partner counts as a false one.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Scope {
    /// `beats` if the reference has under a quarter as many beats as the test, else `span`
    Auto,
    /// From the first reference mark to the last, as in LUDB
    Span,
    /// Around each reference beat, as in the QT Database, where only some beats are marked
    Beats,
}

/// How marks are compared.
#[derive(Clone, Debug, clap::Args)]
pub struct Rules {
    /// The lead to compare, where a file has waves in several
    #[arg(short, long)]
    signal: Option<String>,
    /// Peaks within this many seconds match
    #[arg(short, long, value_name = "SECONDS", default_value_t = 0.15)]
    window: f64,
    /// Where a test wave without a partner counts as a false one
    #[arg(long, value_enum, default_value_t = Scope::Auto)]
    scope: Scope,
    /// Use the hundredths of a sample in subtyp; other programs see whole samples
    #[arg(long)]
    fine: bool,
}

/// The counts and errors of one kind of wave.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Reference waves, test waves, and matches.
    counts: [f64; 3],
    /// For onset, peak and offset: the number of errors, their sum in ms, and that of their squares.
    errors: [[f64; 3]; 3],
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        let ours = self.counts.iter_mut().chain(self.errors.as_flattened_mut());
        ours.zip(other.counts.iter().chain(other.errors.as_flattened()))
            .for_each(|(sum, more)| *sum += more);
    }
}

impl Tally {
    /// The value of each of [`COLUMNS`].
    pub fn values(&self) -> Vec<f64> {
        let [reference, test, matched] = self.counts;
        let shares =
            [reference, test, reference.midpoint(test)].map(|whole| 100.0 * matched / whole);
        let errors = self.errors.map(|[count, sum, squares]| {
            let mean = sum / count;
            [count, mean, (squares / count - mean * mean).abs().sqrt()]
        });
        [&self.counts, &shares, errors.as_flattened()].concat()
    }

    /// Pairs waves one to one, the closest first. `is_judged` tells where a lone test wave is false.
    fn of(reference: &[Wave], test: &[Wave], window: f64, is_judged: impl Fn(f64) -> bool) -> Self {
        let mut near = Vec::new();
        for (theirs, wave) in reference.iter().enumerate() {
            let [low, high] =
                [-window, window].map(|edge| test.partition_point(|it| it.peak < wave.peak + edge));
            near.extend(
                (low..high).map(|ours| ((test[ours].peak - wave.peak).abs(), theirs, ours)),
            );
        }
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut found, mut used) = (vec![false; reference.len()], vec![false; test.len()]);
        let (mut tally, mut matched) = (Self::default(), 0);
        for (_, theirs, ours) in near {
            if found[theirs] || used[ours] {
                continue;
            }
            (found[theirs], used[ours], matched) = (true, true, matched + 1);
            let (a, b) = (test[ours], reference[theirs]);
            for (sums, error) in tally.errors.iter_mut().zip([
                a.onset - b.onset,
                a.peak - b.peak,
                a.offset - b.offset,
            ]) {
                if !error.is_nan() {
                    *sums = [sums[0] + 1.0, sums[1] + 1e3 * error, sums[2] + 1e6 * error * error];
                }
            }
        }
        let judged =
            test.iter().zip(used).filter(|(wave, used)| *used || is_judged(wave.peak)).count();
        tally.counts = [reference.len(), judged, matched].map(|count| count as f64);
        tally
    }
}

/// The P, QRS and T waves of `marks` in `signal`, or in every signal if they have waves in one only.
fn waves(marks: &Marks, signal: Option<usize>) -> anyhow::Result<[Vec<Wave>; 3]> {
    let marked = marks.wave_signals();
    if marked.len() > 1 && !signal.is_some_and(|signal| marked.contains(&signal)) {
        bail!(Usage(format!(
            "{} has waves in signals {marked:?}: choose one of them with -s",
            marks.name
        )));
    }
    let mut waves = [const { Vec::new() }; 3];
    for (code, wave) in marks.all_waves(signal.filter(|_| marked.len() > 1)) {
        match code {
            Code::P_WAVE => waves[0].push(wave),
            Code::T_WAVE => waves[2].push(wave),
            _ if code.is_beat() => waves[1].push(wave),
            _ => {}
        }
    }
    Ok(waves)
}

impl Rules {
    /// Compares the annotator `test` of `source` with `reference`: a tally for each of [`KINDS`].
    pub fn compare(
        &self,
        source: &Source,
        reference: &str,
        test: &str,
    ) -> anyhow::Result<[Tally; 3]> {
        if !(self.window > 0.0 && self.window <= 1.0) {
            bail!(Usage("--window must be over 0 and at most 1 s".into()));
        }
        let signal = self.signal.as_deref().map(|word| source.signal(word)).transpose()?;
        let read = |annotator| {
            let mut marks = source.marks_as_stored(annotator)?;
            if !self.fine {
                marks.drop_fractions();
            }
            waves(&marks, signal)
        };
        let (reference, test) = (read(reference)?, read(test)?);
        let beats = &reference[1];
        let partial = self.scope == Scope::Beats
            || (self.scope == Scope::Auto && 4 * beats.len() < test[1].len());
        let times =
            || reference.iter().flatten().flat_map(|wave| [wave.onset, wave.peak, wave.offset]);
        let span =
            times().fold(f64::INFINITY, f64::min)..=times().fold(f64::NEG_INFINITY, f64::max);
        Ok(std::array::from_fn(|kind| {
            let around = &AROUND_BEATS[kind];
            let near_beat = |time: f64| {
                let next = beats.partition_point(|beat| beat.peak + around.end() < time);
                beats.get(next).is_some_and(|beat| beat.peak + around.start() <= time)
            };
            let is_judged = |time| if partial { near_beat(time) } else { span.contains(&time) };
            Tally::of(&reference[kind], &test[kind], self.window, is_judged)
        }))
    }
}
