//! How each feature of the P wave varies from beat to beat, outside atrial fibrillation.

use atria_plugins::measure::is_sinus;
use atria_plugins::measure::pwave::{Feature, Series};
use atria_plugins::measure::series::{mean, present, sd};

use super::statistics::Statistics;
use crate::series::outside_af;

/// The summary of a stretch's P waves.
#[derive(Clone, Debug)]
pub(crate) struct PWaves {
    /// The P waves that were measured.
    pub count: usize,
    /// The mean P duration of the sinus beats, in ms.
    pub sinus_duration_mean: f64,
    /// The SD of the P duration of the sinus beats, in ms.
    pub sinus_duration_sd: f64,
    /// The statistics of every feature but those of the ventricles.
    pub statistics: Statistics,
}

impl PWaves {
    pub fn of(series: Series) -> Self {
        let sinus = series.beats().iter().enumerate().filter(|(_, beat)| is_sinus(beat));
        let sinus: Vec<f64> =
            sinus.map(|(beat, _)| series.value(Feature::Duration, beat)).collect();
        Self {
            count: present(&outside_af(series, Feature::Duration)).count(),
            sinus_duration_mean: mean(&sinus),
            sinus_duration_sd: sd(&sinus),
            statistics: Statistics::of(
                series.beats().len(),
                |it| !it.is_ventricular(),
                |it| outside_af(series, it),
            ),
        }
    }
}
