//! Every column of a [`Row`], each defined once: its name, unit and meaning, and how to get it.
//!
//! Most columns are constants here. Those that sum up a feature of each beat, such as `P_dur_sd`,
//! come from [`Column::of_feature`]. [`all`] lists every one in the order that `atria` prints.

mod definitions;
mod statistic;
mod value;

use std::borrow::Cow;
use std::fmt;

use atria_plugins::measure::pwave::Feature;

use crate::Row;
pub use definitions::*;
pub use statistic::Statistic;
pub use value::Value;

/// The columns of `atria` after `record`, in order. New columns go last.
pub fn all() -> Vec<Column> {
    [
        COVERAGE,
        COUNTS,
        P_WAVE_COUNT,
        NOISE_FLOOR,
        SINUS_DURATION,
        &statistics_of(|feature| !feature.is_ventricular()),
        NN_COUNT,
        HRV,
        PCA_COUNT,
        PCA,
        DISPERSION,
        RISK,
        SIGNAL,
        BLOCKED_COUNT,
        &statistics_of(Feature::is_ventricular),
        HRV_POWERS,
        HRV_REMOVED,
        MEDIAN_COUNT,
        INDICES,
        CORRECTION_COUNT,
    ]
    .concat()
}

/// The columns that sum up each feature that `is_wanted`.
fn statistics_of(is_wanted: fn(Feature) -> bool) -> Vec<Column> {
    let of_feature = |feature: Feature| {
        Statistic::all_of(feature).map(move |statistic| Column::of_feature(feature, statistic))
    };
    Feature::ALL.iter().copied().filter(|&it| is_wanted(it)).flat_map(of_feature).collect()
}

/// The columns of `pacann --summary` after `record`. New columns go last.
#[doc(hidden)]
pub fn of_pacann() -> Vec<Column> {
    [COUNTS, SIGNAL, BLOCKED_COUNT, CORRECTION_COUNT].concat()
}

/// The columns of `hrv` after `record`.
#[doc(hidden)]
pub fn of_hrv() -> Vec<Column> {
    [HRV_TOOL_COUNT, HRV, HRV_POWERS, HRV_REMOVED, CORRECTION_COUNT].concat()
}

/// The columns of `ppca --summary` after `record`.
#[doc(hidden)]
pub fn of_ppca() -> Vec<Column> {
    [PPCA_TOOL_COUNTS, PCA, CORRECTION_COUNT].concat()
}

/// The columns of `pdisp` after `record`.
#[doc(hidden)]
pub fn of_pdisp() -> Vec<Column> {
    [PDISP_TOOL_COUNT, DISPERSION, CORRECTION_COUNT].concat()
}

/// The columns of `pindex` after `record`.
#[doc(hidden)]
pub fn of_pindex() -> Vec<Column> {
    [PINDEX_TOOL_COUNT, INDICES, &[FROM, TO], CORRECTION_COUNT].concat()
}

/// One column of a [`Row`].
#[derive(Clone, Copy)]
pub struct Column(Kind);

#[derive(Clone, Copy)]
enum Kind {
    Single(&'static Definition),
    OfFeature(Feature, Statistic),
}

struct Definition {
    name: &'static str,
    unit: &'static str,
    meaning: &'static str,
    get: fn(&Row) -> Value,
}

impl Column {
    /// The column that sums up `feature` over the beats outside atrial fibrillation. QRS duration
    /// and QT are summed up over the normal beats of any rhythm.
    ///
    /// Its value is always missing if the feature does not have that statistic.
    pub const fn of_feature(feature: Feature, statistic: Statistic) -> Self {
        Self(Kind::OfFeature(feature, statistic))
    }

    /// The one of [`all`] columns that a user calls `name`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        all().into_iter().find(|column| column.name().eq_ignore_ascii_case(name))
    }

    /// Its heading in a table.
    pub fn name(self) -> Cow<'static, str> {
        match self.0 {
            Kind::Single(definition) => definition.name.into(),
            Kind::OfFeature(feature, statistic) => statistic.name(feature).into(),
        }
    }

    /// Its unit. That of a count, a ratio or a text is empty.
    pub fn unit(self) -> Cow<'static, str> {
        match self.0 {
            Kind::Single(definition) => definition.unit.into(),
            Kind::OfFeature(feature, statistic) => statistic.unit(feature).into(),
        }
    }

    /// What it measures, in a sentence.
    pub fn meaning(self) -> Cow<'static, str> {
        match self.0 {
            Kind::Single(definition) => definition.meaning.into(),
            Kind::OfFeature(feature, statistic) => statistic.meaning(feature).into(),
        }
    }

    /// The feature and the statistic, if this column sums up a feature.
    #[doc(hidden)]
    pub fn as_statistic(self) -> Option<(Feature, Statistic)> {
        match self.0 {
            Kind::Single(_) => None,
            Kind::OfFeature(feature, statistic) => Some((feature, statistic)),
        }
    }

    pub(crate) fn value_in(self, row: &Row) -> Value {
        match self.0 {
            Kind::Single(definition) => (definition.get)(row),
            Kind::OfFeature(feature, statistic) => {
                let statistics = match feature.is_ventricular() {
                    true => row.ventricles.as_ref(),
                    false => row.p_waves.as_ref().map(|p_waves| &p_waves.statistics),
                };
                statistics.map_or(Value::Missing, |it| it.get(feature, statistic).into())
            }
        }
    }
}

impl fmt::Debug for Column {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Column").field(&self.name()).finish()
    }
}
