//! The row that `atria` prints for a window, and what is doubtful or missing in it.

use std::fmt;

use atria_plugins::measure::ctm::{PAPER_RADII, Plot};
use atria_plugins::measure::pwave::{Feature, Series};
use atria_plugins::measure::series::{mean, present, sd};
use atria_plugins::measure::trend;
use atria_plugins::risk::{self, Risk};
use atria_plugins::{Beat, Rhythm};
use rayon::prelude::*;

use super::analysis::{Analysis, Window, of_sinus_beats, outside_af};
use super::batch::{Cells, numbers};
use super::series::Radius;
use super::{dispersion, hrv, pca};
use crate::chain::summary;
use crate::table::Cell;

/// The lag and radius in ms that Alcaraz et al. found best for P duration.
const LAGGED: (usize, f64) = (2, 70.0);

/// Variability within this factor of the noise floor cannot be told from it: a simulated wave that
/// never changes measures up to a quarter above the floor.
pub const NOISE_MARGIN: f64 = 1.3;

/// Every column of `atria` after `record` and the cohort's.
pub fn cells(analysis: &Analysis, window: &Window) -> Cells {
    let series = analysis.series(window.beats.clone());
    let count = |name: &str, count: Option<usize>| {
        vec![(name.to_owned(), count.map_or(Cell::Missing, Cell::from))]
    };
    [
        coverage(analysis, window),
        numbers(summary::COLUMNS.into_iter().zip(summary::values(series.beats()))),
        quality(analysis, window),
        Feature::ALL.par_iter().flat_map_iter(|&feature| variability(series, feature)).collect(),
        count("NN_n", Some(window.hrv.intervals)),
        hrv::cells(&window.hrv),
        count("PCA_kept", window.pca.as_ref().map(|pca| pca.kept())),
        pca::cells(window.pca.as_ref()),
        dispersion::cells(&window.dispersion),
        risks(Risk::at(series.beats(), window.seconds.end)),
    ]
    .concat()
}

/// The number in column `name` of `cells`; NaN if it is missing.
pub fn value(cells: &Cells, name: &str) -> f64 {
    let found = cells.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
    found.map_or(f64::NAN, |(_, cell)| cell.value())
}

fn coverage(analysis: &Analysis, window: &Window) -> Cells {
    let found = &analysis.found;
    let is_used = |pair: &&[Beat]| {
        !pair[1].after_gap && pair.iter().all(|b| b.rhythm != Rhythm::Fibrillation)
    };
    let intervals = found.beats[window.beats.clone()].windows(2).filter(is_used);
    let used: f64 = intervals.map(|pair| pair[1].time - pair[0].time).sum();
    let cells = [
        ("from", Cell::Time(window.seconds.start)),
        ("to", Cell::Time(window.seconds.end)),
        ("used", Cell::Time(used)),
        ("used_pct", (100.0 * used / (window.seconds.end - window.seconds.start)).into()),
        ("lead", found.leads.name(found.lead).into()),
    ];
    cells.map(|(name, cell)| (name.to_owned(), cell)).into()
}

fn quality(analysis: &Analysis, window: &Window) -> Cells {
    let (series, floor) =
        (analysis.series(window.beats.clone()), analysis.noise_floor(window.beats.clone()));
    let sinus = of_sinus_beats(series, Feature::Duration);
    let waves = present(&outside_af(series, Feature::Duration)).count();
    let values = numbers([
        ("P_snr", floor.map_or(f64::NAN, |floor| floor.snr_db)),
        ("P_jitter", floor.map_or(f64::NAN, |floor| floor.jitter_ms)),
        ("P_dur_sinus_mean", mean(&sinus)),
        ("P_dur_sinus_sd", sd(&sinus)),
    ]);
    [vec![("P_waves".to_owned(), waves.into())], values].concat()
}

/// The two scores, and the rate that drove each.
fn risks(risk: Option<Risk>) -> Cells {
    let values = risk.map_or([f64::NAN; 4], |Risk { prone, imminent, ectopy, .. }| {
        [ectopy.recent, ectopy.latest, prone, imminent]
    });
    numbers(
        ["ectopy_recent", "ectopy_latest", "risk_prone", "risk_imminent"].into_iter().zip(values),
    )
}

/// The mean, SD and slope α of `feature`, and its CTM where the papers give a radius.
fn variability(series: Series, feature: Feature) -> Cells {
    let values = outside_af(series, feature);
    let spread = sd(&values);
    let mut measures = vec![
        ("mean", mean(&values)),
        ("sd", spread),
        ("slope", trend::slope(&trend::spreads(&values))),
    ];
    if let Some((_, sds)) = PAPER_RADII.iter().find(|(known, _)| *known == feature) {
        measures.push(("ctm", Plot::new(&values, 1).ctm(sds * spread)));
    }
    if feature == Feature::Duration {
        measures.push(("ctm_lagged", Plot::new(&values, LAGGED.0).ctm(LAGGED.1)));
    }
    numbers(
        measures
            .into_iter()
            .map(|(measure, value)| (format!("{}_{measure}", feature.name()), value)),
    )
}

/// What a user should know before trusting `cells`, the row of `window`.
pub fn warnings(window: &Window, cells: &Cells) -> Vec<String> {
    let (waves, needed) = (value(cells, "P_waves"), 2 * trend::BLOCK);
    let (spread, jitter) = (value(cells, "P_dur_sinus_sd"), value(cells, "P_jitter"));
    let few = (waves < needed as f64)
        .then(|| format!("{waves} P waves outside AF: slopes need {needed}, CTM 3 in a row"));
    let noise = (spread <= NOISE_MARGIN * jitter).then(|| {
        format!(
            "P duration varies by {spread:.1} ms (SD), and {jitter:.1} ms is what noise alone \
             would cause, so its variability measures noise"
        )
    });
    let no_risk = value(cells, "risk_prone").is_nan().then(|| {
        let (needed, recent) = (risk::NEEDED, risk::RECENT);
        format!(
            "the risk scores need {needed} s of readable rhythm outside AF in the last {recent} s"
        )
    });
    let all = [
        noise,
        few,
        no_risk,
        hrv::shortfall(&window.hrv),
        window.pca.as_ref().and_then(pca::shortfall),
    ];
    // That there are no beats has been said, with the cause.
    all.into_iter().flatten().filter(|_| !window.beats.is_empty()).collect()
}

/// CTM at any lag and radius, as a column: `P_dur_ctm2@70` or `P_al_ctm1@8.2sd`.
#[derive(Clone, Copy, Debug)]
pub struct CtmColumn {
    /// The series.
    pub feature: Feature,
    /// The lag.
    pub lag: usize,
    /// The radius.
    pub radius: Radius,
}

impl CtmColumn {
    /// The column called `name`, if it is one of these.
    pub fn named(name: &str) -> Option<Self> {
        let ((feature, lag), radius) =
            name.split_once('@').and_then(|(a, b)| Some((a.rsplit_once("_ctm")?, b)))?;
        let radius = match radius.strip_suffix("sd") {
            Some(sds) => Radius::Sds(sds.parse().ok()?),
            None => Radius::Fixed(radius.parse().ok()?),
        };
        Some(Self { feature: Feature::named(feature)?, lag: lag.parse().ok()?, radius })
    }

    /// Its value for `series`.
    pub fn of(self, series: Series) -> f64 {
        let values = outside_af(series, self.feature);
        Plot::new(&values, self.lag).ctm(self.radius.for_sd(sd(&values)))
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
