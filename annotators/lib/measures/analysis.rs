//! Everything that is measured on one record. Rows, summaries and reports only read it.

use std::ops::Range;

use anyhow::{Error, Result};
use atria_plugins::measure::dispersion::{Dispersion, MIN_LEADS, lead_duration};
use atria_plugins::measure::hrv::Hrv;
use atria_plugins::measure::is_sinus;
use atria_plugins::measure::pca::{self, Pca};
use atria_plugins::measure::pwave::{self, Feature, Morphology, Series};
use atria_plugins::wave::{self, NoiseFloor};
use atria_plugins::{Beat, BeatWaves, Ecg, Rhythm};
use rayon::prelude::*;

use super::features::WaveFlags;
use crate::chain::{self, Source, Stages};

/// A record's beats and waves, and the measures of each of its windows.
pub struct Analysis {
    /// The record.
    pub source: Source,
    /// Its leads, beats and waves.
    pub found: chain::Analysis,
    /// The morphology of each beat's P wave. Distances are between sinus beats, as Luca's are.
    pub shapes: Vec<Morphology>,
    /// The windows, in order; without `--window`, the whole stretch is the one.
    pub windows: Vec<Window>,
}

/// The measures of one stretch of a record.
pub struct Window {
    /// From when to when, in s.
    pub seconds: Range<f64>,
    /// Its beats, by their numbers in the record.
    pub beats: Range<usize>,
    /// Heart rate variability.
    pub hrv: Hrv,
    /// Principal components, if the record has two leads or more.
    pub pca: Option<Pca>,
    /// P duration across leads, if it has ten or more.
    pub dispersion: Dispersion,
}

impl Analysis {
    /// Runs every stage once. `window` is the length of a window in s.
    pub fn new(
        source: Source,
        annotator: Option<&str>,
        flags: &WaveFlags,
        window: Option<f64>,
    ) -> Result<Self> {
        let found = source.analyse(annotator, flags.signal.as_deref())?;
        let mut options = pwave::Options::default();
        (options.luca_filter, options.compared) = (flags.luca, &is_sinus);
        let shapes =
            pwave::morphology(&found.leads, found.lead, &found.beats, &found.waves, options);
        let shapes = shapes.map_err(Error::from_boxed)?;

        let mut analysis = Self { source, found, shapes, windows: Vec::new() };
        analysis.windows = analysis.measure(window)?;
        Ok(analysis)
    }

    /// The measures of each `window` of so many seconds, or of the whole stretch as one.
    pub fn measure(&self, window: Option<f64>) -> Result<Vec<Window>> {
        let Self { source, found, .. } = self;
        let stretches = cut(found.leads.seconds(), window, &found.beats);
        let lead_of = |signal| found.leads.signals().iter().position(|&known| known == signal);
        let usual: Vec<usize> =
            super::usual_signals(source)?.into_iter().filter_map(lead_of).collect();
        let durations = durations(source, found, &usual, &stretches)?;
        let measure = |((seconds, numbers), durations): ((_, Range<usize>), Vec<f64>)| {
            let beats = &found.beats[numbers.clone()];
            let components = || Pca::of(&found.leads, &usual, beats, pca::Options::default());
            let (hrv, pca) = rayon::join(|| Hrv::of(beats), || (usual.len() > 1).then(components));
            let pca = pca.transpose().map_err(Error::from_boxed)?;
            Ok(Window { seconds, beats: numbers, hrv, pca, dispersion: Dispersion::of(&durations) })
        };
        stretches.into_par_iter().zip(durations).map(measure).collect()
    }

    /// The features of the beats with these `numbers`.
    pub fn series(&self, numbers: Range<usize>) -> Series<'_> {
        let chain::Analysis { beats, waves, .. } = &self.found;
        Series::new(&beats[numbers.clone()], &waves[numbers.clone()], &self.shapes[numbers])
    }

    /// The noise floor of the P waves of the beats with these `numbers`.
    pub fn noise_floor(&self, numbers: Range<usize>) -> Option<NoiseFloor> {
        NoiseFloor::of(self.found.noise.get(numbers)?)
    }
}

/// One feature of each beat of `series`, missing in fibrillation and on the beat that ends it.
pub fn outside_af(series: Series, feature: Feature) -> Vec<f64> {
    let (mut values, mut after_af) = (series.column(feature), false);
    for (value, beat) in values.iter_mut().zip(series.beats()) {
        let in_af = beat.rhythm == Rhythm::Fibrillation;
        if std::mem::replace(&mut after_af, in_af) || in_af {
            *value = f64::NAN;
        }
    }
    values
}

/// One feature of the sinus beats of `series`.
pub fn of_sinus_beats(series: Series, feature: Feature) -> Vec<f64> {
    let sinus = series.beats().iter().enumerate().filter(|(_, beat)| is_sinus(beat));
    sinus.map(|(number, _)| series.value(feature, number)).collect()
}

/// The seconds and the beats of each window. The last may be short.
fn cut(whole: Range<f64>, window: Option<f64>, beats: &[Beat]) -> Vec<(Range<f64>, Range<usize>)> {
    let length = window.unwrap_or(whole.end - whole.start);
    let count = (((whole.end - whole.start) / length - 1e-9).ceil() as usize).max(1);
    let edge = |k: usize| if k == count { whole.end } else { whole.start + k as f64 * length };
    let before = |k: usize| match k {
        0 => 0,
        _ if k == count => beats.len(),
        _ => beats.partition_point(|beat| beat.time < edge(k)),
    };
    (0..count).map(|k| (edge(k)..edge(k + 1), before(k)..before(k + 1))).collect()
}

/// For each stretch, the P duration in each of `leads`; none if they are too few for a dispersion.
fn durations(
    source: &Source,
    found: &chain::Analysis,
    leads: &[usize],
    stretches: &[(Range<f64>, Range<usize>)],
) -> Result<Vec<Vec<f64>>> {
    let mut durations = vec![Vec::new(); stretches.len()];
    if leads.len() < MIN_LEADS {
        return Ok(durations);
    }
    // A stretch with an end is not verified again.
    let source = source.during(source.seconds());
    let stages = Stages::new(&source, &found.leads)?;
    for &lead in leads {
        let mut add = |waves: &[BeatWaves]| {
            for ((_, numbers), durations) in stretches.iter().zip(&mut durations) {
                durations
                    .push(lead_duration(&found.beats[numbers.clone()], &waves[numbers.clone()]));
            }
        };
        if lead == found.lead {
            add(&found.waves);
        } else {
            add(&stages.delineate(&found.beats, lead, wave::Method::default())?.waves);
        }
    }
    Ok(durations)
}
