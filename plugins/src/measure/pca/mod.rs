//! Beat-to-beat principal components of the P wave (Corino et al.).
//!
//! A fixed window before each R wave is cut from all leads. Windows unlike the median one are
//! rejected; the rest give series of eigenvalues, and angles between principal components.
//!
//! Where the paper is silent: the leads are judged together, as one vector; a wave is rejected when
//! its height differs from the median's by over 30 %; components have no sign. On a record too long
//! to hold its windows, the medians come from beats spread evenly over it.

mod components;
mod dynamics;
mod windows;

use rayon::prelude::*;

pub use dynamics::MIN_DYNAMICS;

use super::blocks::{blocks, parts};
use super::series::{mean, sd};
use crate::quality::Quality;
use crate::{Beat, Ecg, Label, ReadError, Rhythm};
use components::{Components, Edges, Examiner};
use windows::{Cutter, median_window};

/// The components studied.
pub const COMPONENTS: usize = 3;
/// The most samples held for the medians: 32 MB, or 55 minutes of 12 leads at 1 kHz.
const HELD: usize = 8 << 20;
/// If a record has more, the medians come from so many: still 40,000 beats of two leads at 128 Hz.
const SAMPLED: usize = HELD / 4;

/// The window and the rules of rejection.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How long before the R wave the window starts, in s.
    pub before: f64,
    /// The length of the window, in s.
    pub length: f64,
    /// The least cross-correlation with the median window.
    pub correlation: f64,
    /// The most that a window's height may differ from the median's, as a share of it.
    pub amplitude: f64,
}

impl Default for Options {
    /// The window from 300 to 100 ms before R, which holds the P wave at usual PR intervals.
    fn default() -> Self {
        Self { before: 0.3, length: 0.2, correlation: 0.95, amplitude: 0.3 }
    }
}

/// One beat's components. Those beyond the number of leads are NaN.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BeatPca {
    /// Whether it is like the median window in shape and height.
    /// Ventricular beats and those in fibrillation are never kept.
    pub kept: bool,
    /// The largest eigenvalues of the lead covariance, in µV².
    pub eigenvalues: [f32; COMPONENTS],
    /// The sum of all eigenvalues.
    pub variance: f32,
    /// The angle from the previous kept beat's component, in radians.
    pub to_previous: [f32; COMPONENTS],
    /// The angle from the median component.
    pub to_median: [f32; COMPONENTS],
}

impl BeatPca {
    const MISSING: Self = Self {
        kept: false,
        eigenvalues: [f32::NAN; COMPONENTS],
        variance: f32::NAN,
        to_previous: [f32::NAN; COMPONENTS],
        to_median: [f32::NAN; COMPONENTS],
    };

    /// The percentage of the variance that each component explains.
    pub fn explained(&self) -> [f32; COMPONENTS] {
        self.eigenvalues.map(|eigenvalue| 100.0 * (eigenvalue / self.variance))
    }
}

/// The components of a stretch of beats.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pca {
    /// One for each beat.
    pub beats: Vec<BeatPca>,
    /// The median of each component over the window, in µV at the record's rate.
    pub medians: Vec<Vec<f32>>,
}

/// One component over the kept beats.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Indexes {
    /// EV: the mean explained variance, in percent.
    pub explained: f64,
    /// D: the mean angle between successive beats.
    pub to_previous: f64,
    /// Dm: the mean angle from the median.
    pub to_median: f64,
    /// SD: the sample SD of the eigenvalue.
    pub sd: f64,
    /// CV: the SD of the eigenvalue over its mean.
    pub cv: f64,
    /// LP: the percentage of the eigenvalue's variance that its own past predicts.
    pub predictability: f64,
    /// REG: from 0 for an unpredictable series to 1 for a periodic one.
    pub regularity: f64,
}

impl Pca {
    /// Analyses `leads`, which should be two or more, at each of `beats`.
    pub fn of(
        ecg: &dyn Ecg,
        leads: &[usize],
        beats: &[Beat],
        options: Options,
    ) -> Result<Self, ReadError> {
        Self::of_clean(ecg, leads, beats, None, options)
    }

    /// As [`of`](Self::of), leaving out the beats that `quality` calls clean in no lead.
    #[doc(hidden)]
    pub fn of_clean(
        ecg: &dyn Ecg,
        leads: &[usize],
        beats: &[Beat],
        quality: Option<&Quality>,
        options: Options,
    ) -> Result<Self, ReadError> {
        Self::holding(HELD, ecg, leads, beats, quality, options)
    }

    /// As [`of_clean`](Self::of_clean), with at most `held` samples in memory for the medians.
    ///
    /// 1. Cut the windows, of all beats or of an even sample, and take their median.
    /// 2. Decompose each window, and reject those unlike the median one.
    /// 3. Take the median of the kept components, and the angles from it and between beats.
    fn holding(
        held: usize,
        ecg: &dyn Ecg,
        leads: &[usize],
        beats: &[Beat],
        quality: Option<&Quality>,
        options: Options,
    ) -> Result<Self, ReadError> {
        let missing = || vec![BeatPca::MISSING; beats.len()];
        let cutter = Cutter::new(ecg, leads, options);
        let size = cutter.length * leads.len();
        if cutter.length < 2 || size == 0 {
            return Ok(Self { beats: missing(), medians: Vec::new() });
        }
        let is_used = |beat: &Beat| {
            beat.label != Label::Ventricular
                && beat.rhythm != Rhythm::Fibrillation
                && quality.is_none_or(|quality| quality.shows_beat(beat.time))
        };
        let time = |beat: &Beat| Some(beat.time).filter(|_| is_used(beat));
        let all_blocks = blocks(ecg, beats.len(), |beat| beats[beat].time);
        let cut = |beats: &[Beat]| cutter.cut(beats.iter().map(time));

        // The medians need many windows at once.
        let all_fit = beats.len() * size <= held;
        let windows: Vec<Vec<f32>> = if all_fit {
            all_blocks
                .par_iter()
                .map(|block| cut(&beats[block.clone()]))
                .collect::<Result<_, _>>()?
        } else {
            let used = || beats.iter().copied().filter(is_used);
            let sample: Vec<Beat> = used()
                .step_by((used().count() * size).div_ceil(held.min(SAMPLED)).max(1))
                .collect();
            let blocks = blocks(ecg, sample.len(), |beat| sample[beat].time);
            blocks.into_par_iter().map(|block| cut(&sample[block])).collect::<Result<_, _>>()?
        };
        let template = median_window(windows.iter().map(Vec::as_slice), size);
        let examiner = Examiner::new(template, cutter.length, ecg.rate(), options);
        let sampled: Vec<Components> =
            windows.into_par_iter().map(|w| examiner.examine(&w)).collect();
        let medians =
            median_window(sampled.iter().map(Components::kept), examiner.count * cutter.length);

        // Each block leaves its first and last kept components, for the angles across its edges.
        let sampled = if all_fit { sampled } else { Vec::new() };
        let mut results = missing();
        let outputs = parts(&mut results, &all_blocks).into_par_iter();
        let mut edges: Vec<_> = if all_fit {
            outputs.zip(sampled).map(|(out, found)| found.finish(&medians, out)).collect()
        } else {
            let finish = |(out, block): (_, &std::ops::Range<usize>)| {
                Ok(examiner.examine(&cut(&beats[block.clone()])?).finish(&medians, out))
            };
            outputs.zip(&all_blocks).map(finish).collect::<Result<_, ReadError>>()?
        };
        let mut previous: Option<Vec<f32>> = None;
        for (block, edge) in all_blocks.iter().zip(&mut edges) {
            let Some(Edges { first, last }) = edge.take() else { continue };
            let beat = results[block.clone()].iter_mut().find(|beat| beat.kept);
            if let (Some(beat), Some(previous)) = (beat, previous.replace(last)) {
                beat.to_previous = components::angles(&first, &previous, cutter.length);
            }
        }
        Ok(Self { beats: results, medians: medians.chunks(cutter.length).map(Vec::from).collect() })
    }

    /// The number of beats kept.
    pub fn kept(&self) -> usize {
        self.beats.iter().filter(|beat| beat.kept).count()
    }

    /// The indexes of each component.
    pub fn indexes(&self) -> [Indexes; COMPONENTS] {
        std::array::from_fn(|k| {
            let series = |values: fn(&BeatPca) -> [f32; COMPONENTS]| -> Vec<f64> {
                let kept = self.beats.iter().filter(|beat| beat.kept);
                kept.map(|beat| f64::from(values(beat)[k])).filter(|x| !x.is_nan()).collect()
            };
            let eigenvalues = series(|beat| beat.eigenvalues);
            let to_previous = mean(&series(|beat| beat.to_previous));
            Indexes {
                explained: mean(&series(BeatPca::explained)),
                to_previous,
                // A lone beat is its own median.
                to_median: if to_previous.is_nan() {
                    f64::NAN
                } else {
                    mean(&series(|beat| beat.to_median))
                },
                sd: sd(&eigenvalues),
                cv: sd(&eigenvalues) / mean(&eigenvalues),
                predictability: dynamics::predictability(&eigenvalues),
                regularity: dynamics::regularity(&eigenvalues),
            }
        })
    }
}

#[cfg(test)]
mod tests;
