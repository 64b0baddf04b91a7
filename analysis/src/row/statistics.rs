//! The statistics of some features of a stretch's beats.

use atria_plugins::measure::pwave::Feature;
use rayon::prelude::*;

use super::MOST_BEATS_SIDE_BY_SIDE;
use crate::columns::Statistic;

/// Every [`Statistic`] of some features.
#[derive(Clone, Debug)]
pub(crate) struct Statistics(Vec<Measured>);

#[derive(Clone, Debug)]
struct Measured {
    feature: Feature,
    statistic: Statistic,
    value: f64,
}

impl Statistics {
    /// Those of the features that `is_wanted`, from the `values` of each at so many `beats`. NaN marks a
    /// missing value.
    pub fn of(
        beats: usize,
        is_wanted: fn(Feature) -> bool,
        values: impl Fn(Feature) -> Vec<f64> + Sync,
    ) -> Self {
        let measure = |feature: Feature| {
            let values = values(feature);
            Statistic::all_of(feature).map(move |statistic| Measured {
                feature,
                statistic,
                value: statistic.measure(feature, &values),
            })
        };
        let in_turn = if beats > MOST_BEATS_SIDE_BY_SIDE { Feature::ALL.len() } else { 1 };
        let features = Feature::ALL.par_iter().with_min_len(in_turn);
        let features = features.copied().filter(|&feature| is_wanted(feature));
        Self(features.flat_map_iter(measure).collect())
    }

    /// One statistic of one feature. It is NaN if the feature does not have that statistic.
    pub fn get(&self, feature: Feature, statistic: Statistic) -> f64 {
        let is_wanted = |it: &&Measured| it.feature == feature && it.statistic == statistic;
        self.0.iter().find(is_wanted).map_or(f64::NAN, |it| it.value)
    }
}
