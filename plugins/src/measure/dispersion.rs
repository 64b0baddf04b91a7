//! P-wave dispersion over the twelve leads (Alcaraz and Rieta 2015, section 4).
//!
//! The papers read one duration a lead from a printout. Here a lead's duration is the median over
//! the sinus beats, and a lead counts if at least half of them have a P wave in it.

use super::{is_sinus, ms, series};
use crate::{Beat, BeatWaves};

/// The fewest leads that the definition accepts.
pub const MIN_LEADS: usize = 10;

/// P duration across leads, in ms. All NaN with fewer than [`MIN_LEADS`] leads.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dispersion {
    /// The leads that have a duration.
    pub leads: usize,
    /// The longest P duration.
    pub max: f64,
    /// The shortest P duration.
    pub min: f64,
    /// The longest less the shortest: the P-wave dispersion.
    pub range: f64,
    /// The sample SD of the durations.
    pub sd: f64,
}

/// The P duration of one lead in ms, or NaN.
pub fn lead_duration(beats: &[Beat], waves: &[BeatWaves]) -> f64 {
    let sinus = beats.iter().zip(waves).filter(|(beat, _)| is_sinus(beat));
    let durations: Vec<f64> =
        sinus.map(|(_, waves)| waves.p.map_or(f64::NAN, |p| ms(p.offset - p.onset))).collect();
    let enough = 2 * series::present(&durations).count() >= durations.len();
    if enough { series::median(&durations) } else { f64::NAN }
}

impl Dispersion {
    /// From each lead's [`lead_duration`].
    pub fn of(durations: &[f64]) -> Self {
        let leads = series::present(durations).count();
        let durations = if leads < MIN_LEADS { &[] } else { durations };
        let extreme = |pick: fn(f64, f64) -> f64| durations.iter().copied().fold(f64::NAN, pick);
        let (max, min) = (extreme(f64::max), extreme(f64::min));
        Self { leads, max, min, range: max - min, sd: series::sd(durations) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ten_leads_give_a_dispersion_and_nine_do_not() {
        let mut durations: Vec<f64> = (100..110).map(f64::from).chain([f64::NAN]).collect();
        let found = Dispersion::of(&durations);
        assert_eq!((found.leads, found.max, found.min, found.range), (10, 109.0, 100.0, 9.0));
        assert!((found.sd - (110.0f64 / 12.0).sqrt()).abs() < 1e-12);
        durations[0] = f64::NAN;
        assert!(Dispersion::of(&durations).range.is_nan());
    }
}
