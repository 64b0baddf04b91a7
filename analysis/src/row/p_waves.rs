//! How each feature of the P wave varies from beat to beat, outside atrial fibrillation.

use atria_plugins::measure::is_sinus;
use atria_plugins::measure::pwave::{Feature, Series};
use atria_plugins::measure::series::{mean, present, sd};
use rayon::prelude::*;

use crate::columns::Statistic;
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
    statistics: Vec<Measured>,
}

#[derive(Clone, Debug)]
struct Measured {
    feature: Feature,
    statistic: Statistic,
    value: f64,
}

impl PWaves {
    pub fn of(series: Series) -> Self {
        let sinus = series.beats().iter().enumerate().filter(|(_, beat)| is_sinus(beat));
        let sinus: Vec<f64> =
            sinus.map(|(beat, _)| series.value(Feature::Duration, beat)).collect();
        let measure = |&feature: &Feature| {
            let values = outside_af(series, feature);
            Statistic::all_of(feature).map(move |statistic| Measured {
                feature,
                statistic,
                value: statistic.measure(feature, &values),
            })
        };
        Self {
            count: present(&outside_af(series, Feature::Duration)).count(),
            sinus_duration_mean: mean(&sinus),
            sinus_duration_sd: sd(&sinus),
            statistics: Feature::ALL.par_iter().flat_map_iter(measure).collect(),
        }
    }

    /// One statistic of one feature. It is NaN if the feature does not have that statistic.
    pub fn statistic(&self, feature: Feature, statistic: Statistic) -> f64 {
        let is_wanted = |it: &&Measured| it.feature == feature && it.statistic == statistic;
        self.statistics.iter().find(is_wanted).map_or(f64::NAN, |it| it.value)
    }
}
