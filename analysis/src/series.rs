//! Beat-to-beat series of one feature, and their central tendency measure (CTM) at any radius.

use std::fmt;

use atria_plugins::Rhythm;
use atria_plugins::measure::ctm::{PAPER_RADII, Plot};
use atria_plugins::measure::pwave::{Feature, Series};
use atria_plugins::measure::series::sd;

/// One feature of each beat of `series`. It is NaN in atrial fibrillation (AF), and on the beat
/// that ends an episode, whose interval starts in AF.
pub fn outside_af(series: Series, feature: Feature) -> Vec<f64> {
    let (mut values, mut after_af) = (series.column(feature), false);
    for (value, beat) in values.iter_mut().zip(series.beats()) {
        let in_af = beat.rhythm == Rhythm::Fibrillation;
        if in_af || after_af {
            *value = f64::NAN;
        }
        after_af = in_af;
    }
    values
}

/// The radius of a circle in a difference plot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Radius {
    /// In the series' own unit.
    Fixed(f64),
    /// In SDs of the series.
    Sds(f64),
}

impl Radius {
    /// The radius that Martínez et al. found best for `feature`. Their one PP interval stands for
    /// all three of ours.
    pub fn of_paper(feature: Feature) -> Option<Self> {
        let is_pp = matches!(feature, Feature::PpOnset | Feature::PpOffset);
        let feature = if is_pp { Feature::PpPeak } else { feature };
        PAPER_RADII.iter().find(|&&(known, _)| known == feature).map(|&(_, sds)| Self::Sds(sds))
    }

    /// In the unit of a series whose SD is `sd`.
    pub fn for_sd(self, sd: f64) -> f64 {
        match self {
            Self::Fixed(radius) => radius,
            Self::Sds(count) => count * sd,
        }
    }
}

/// CTM at any lag and radius, as a column: `P_dur_ctm2@70` or `P_al_ctm1@8.2sd`.
#[derive(Clone, Copy, Debug)]
pub struct CtmColumn {
    /// The series.
    pub feature: Feature,
    /// The lag, in beats.
    pub lag: usize,
    /// The radius.
    pub radius: Radius,
}

impl CtmColumn {
    /// The column called `name`, if it is one of these.
    pub fn named(name: &str) -> Option<Self> {
        let (measure, radius) = name.split_once('@')?;
        let (feature, lag) = measure.rsplit_once("_ctm")?;
        let radius = match radius.strip_suffix("sd") {
            Some(sds) => Radius::Sds(sds.parse().ok()?),
            None => Radius::Fixed(radius.parse().ok()?),
        };
        Some(Self { feature: Feature::named(feature)?, lag: lag.parse().ok()?, radius })
    }

    /// The value of each of `columns` for `series`. Neighbours of one feature and lag share a plot.
    pub fn values(columns: &[Self], series: Series) -> Vec<f64> {
        let mut all = Vec::with_capacity(columns.len());
        for of_feature in columns.chunk_by(|a, b| a.feature == b.feature) {
            let values = outside_af(series, of_feature[0].feature);
            let sd = sd(&values);
            for of_lag in of_feature.chunk_by(|a, b| a.lag == b.lag) {
                let plot = Plot::new(&values, of_lag[0].lag);
                all.extend(of_lag.iter().map(|column| plot.ctm(column.radius.for_sd(sd))));
            }
        }
        all
    }
}

impl fmt::Display for CtmColumn {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (feature, lag) = (self.feature.name(), self.lag);
        match self.radius {
            Radius::Fixed(radius) => write!(f, "{feature}_ctm{lag}@{radius}"),
            Radius::Sds(sds) => write!(f, "{feature}_ctm{lag}@{sds}sd"),
        }
    }
}
