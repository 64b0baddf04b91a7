//! What is doubtful or missing in a row. Each rule looks at one part, and is silent without it.
//!
//! Nobody asked for any one measure of the row of `atria`. So a measure that its stretch is too
//! short to have is missing without a warning.

use atria_plugins::measure::hrv::{ENTROPY_INTERVALS, Spectrum};
use atria_plugins::measure::pca::MIN_DYNAMICS;
use atria_plugins::risk;

use super::{Row, resting};
use crate::warning::P_WAVES_FOR_SLOPE;
use crate::{Warning, columns};

/// Variability within this factor of the noise floor cannot be told from it: a simulated wave that
/// never changes measures up to a quarter above the floor.
pub const NOISE_MARGIN: f64 = 1.3;
/// A stretch of under this many seconds is a strip, such as a resting ECG. It is too short for a
/// risk score, and is summed up by its median beat and not by its variability.
pub const STRIP_SECONDS: f64 = 60.0;
/// With under this share of the readable time clean, the counts of ectopic beats miss most of them.
const MOSTLY: f64 = 0.5;
/// A difference of two intervals takes three beats.
const BEATS_FOR_RMSSD: usize = 3;
/// Sample entropy needs patterns that match, which fewer beats than this often lack.
const BEATS_FOR_MATCHES: usize = 100;
/// NN intervals whose SD is under this many ms differ only by rounding.
const CONSTANT_SDNN: f64 = 1e-3;
/// A stretch has room for a measure if it holds this many times what the measure needs. Any record
/// loses some beats at its ends, to ectopy and to noise.
const ROOM: f64 = 2.0;

/// The rules, in the order in which their warnings are given.
const RULES: &[fn(&Row) -> Option<Warning>] = &[
    not_looked_for,
    resting::doubtful_rate,
    mostly_noise,
    variability_is_noise,
    few_p_waves,
    no_risk_scores,
    few_intervals,
    few_beats_for_pca,
    resting::limb_leads_disagree,
    resting::uncalibrated,
    resting::missing_indices,
];

impl Row {
    /// What a user should know before trusting the row, and why any of its values are missing.
    ///
    /// A row without beats has none: [`Analysis::warnings`](crate::Analysis::warnings) tells why a
    /// recording has no beats.
    pub fn warnings(&self) -> Vec<Warning> {
        if self.counts.as_ref().is_some_and(|counts| counts.beats == 0) {
            return Vec::new();
        }
        RULES.iter().filter_map(|rule| rule(self)).collect()
    }

    /// Whether the signal was measured but not graded, as it is by the rules alone.
    pub(super) fn is_by_rules(&self) -> bool {
        self.p_waves.is_some() && self.signal.is_none()
    }

    /// Whether it is the row of `atria` for a strip, of which nobody expects variability.
    fn is_strip(&self) -> bool {
        self.coverage.as_ref().is_some_and(|it| it.seconds.end - it.seconds.start < STRIP_SECONDS)
    }

    /// Whether a user would miss a measure that needs so many `beats`.
    fn expects_beats(&self, beats: usize) -> bool {
        self.coverage.as_ref().is_none_or(|it| it.beats.len() as f64 >= ROOM * beats as f64)
    }

    /// Whether a user would miss a measure that needs so many `seconds`.
    fn expects_seconds(&self, seconds: f64) -> bool {
        self.coverage.as_ref().is_none_or(|it| it.seconds.end - it.seconds.start >= ROOM * seconds)
    }
}

fn not_looked_for(row: &Row) -> Option<Warning> {
    let af = !row.counts.as_ref()?.af_was_sought;
    row.is_by_rules().then_some(Warning::NotLookedFor { af })
}

fn mostly_noise(row: &Row) -> Option<Warning> {
    let (clean, readable) = (row.number(columns::CLEAN_S), row.number(columns::READABLE_S));
    (clean < MOSTLY * readable).then_some(Warning::MostlyNoise { clean, readable })
}

fn variability_is_noise(row: &Row) -> Option<Warning> {
    let (sd, jitter) = (row.number(columns::P_DUR_SINUS_SD), row.number(columns::P_JITTER));
    (sd <= NOISE_MARGIN * jitter && !row.is_strip())
        .then_some(Warning::VariabilityIsNoise { sd, jitter })
}

fn few_p_waves(row: &Row) -> Option<Warning> {
    let count = row.p_waves.as_ref()?.count;
    (count < P_WAVES_FOR_SLOPE && row.expects_beats(P_WAVES_FOR_SLOPE))
        .then_some(Warning::FewPWaves { count })
}

fn no_risk_scores(row: &Row) -> Option<Warning> {
    // Only a row that counts the beats of a stretch, as that of `atria` does, is meant to have them.
    let is_missing =
        row.coverage.is_some() && row.counts.is_some() && row.number(columns::RISK_PRONE).is_nan();
    (is_missing && !row.is_by_rules() && row.expects_seconds(risk::NEEDED))
        .then_some(Warning::NoRiskScores)
}

fn few_intervals(row: &Row) -> Option<Warning> {
    let hrv = row.hrv.as_ref()?;
    let mut needs = Vec::new();
    if hrv.rmssd.is_nan() && row.expects_beats(BEATS_FOR_RMSSD) && !row.is_strip() {
        needs.push("RMSSD and pNN need 2 successive ones".to_owned());
    }
    if hrv.intervals < ENTROPY_INTERVALS {
        let need = format!("the entropies need {ENTROPY_INTERVALS}");
        needs.extend(row.expects_beats(ENTROPY_INTERVALS).then_some(need));
    } else if hrv.sdnn < CONSTANT_SDNN {
        return Some(Warning::ConstantIntervals);
    } else if hrv.sample_entropy.is_nan() && row.expects_beats(BEATS_FOR_MATCHES) {
        needs.push("sample entropy needs two similar runs of three".to_owned());
    }
    for (band, power) in hrv.spectrum.bands.iter().zip(hrv.spectrum.powers) {
        if power.is_nan() && !band.hz.is_empty() && row.expects_seconds(band.seconds) {
            // A wave shows in the intervals only if there are two beats in each of its cycles.
            let least_rate = 2.0 * 60.0 * band.hz.start;
            needs.push(match 60_000.0 / hrv.mean <= least_rate {
                true => format!("{} needs a heart rate over {least_rate:.0}", band.name),
                false => format!("{} needs {} s", band.name, band.seconds),
            });
        }
    }
    if hrv.spectrum.lf_hf_correlation.is_nan() && row.expects_seconds(Spectrum::CORRELATION_SECONDS)
    {
        let name = columns::LF_HF_CORR.name();
        needs.push(format!("{name} needs {} s", Spectrum::CORRELATION_SECONDS));
    }
    let count = hrv.intervals;
    let seconds = if count > 0 { count as f64 * hrv.mean / 1000.0 } else { 0.0 };
    (!needs.is_empty()).then_some(Warning::FewIntervals { count, seconds, needs })
}

fn few_beats_for_pca(row: &Row) -> Option<Warning> {
    let pca = row.pca()?;
    let (kept, beats) = (pca.kept(), pca.beats.len());
    (kept < MIN_DYNAMICS && row.expects_beats(MIN_DYNAMICS))
        .then_some(Warning::FewBeatsForPca { kept, beats })
}
