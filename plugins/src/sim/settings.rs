//! What can be chosen about a simulated record. Times are in s and amplitudes in µV.

use std::ops::Range;

use super::Lead;
use crate::SinusResponse;

/// Above this heart rate, in beats a minute, an adult's waves no longer fit in an RR interval.
const FASTEST_WITH_ADULT_WAVES: f64 = 130.0;

/// A simulated record. Shapes and amplitudes are those in lead II.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The same seed and settings give the same record.
    pub seed: u64,
    /// Samples a second.
    pub rate: f64,
    /// The length of the record.
    pub seconds: f64,
    /// The leads, in order.
    pub leads: Vec<Lead>,
    /// Sinus beats a minute.
    pub heart_rate: f64,
    /// The SD of the sinus interval, as a share of its mean.
    pub sinus_arrhythmia: f64,
    /// The sinus P wave.
    pub p: PWave,
    /// From P onset to QRS onset.
    pub pr: f64,
    /// The duration of a conducted QRS complex.
    pub qrs_duration: f64,
    /// The height of its R wave.
    pub qrs_amplitude: f64,
    /// The shape of the T wave.
    pub t_form: Form,
    /// The largest deflection of the T wave.
    pub t_amplitude: f64,
    /// Beats and rhythms that do not come from the sinus node.
    pub ectopy: Ectopy,
    /// Noise, baseline wander and lost signal.
    pub noise: Noise,
}

/// The sinus P wave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PWave {
    /// Its shape.
    pub form: Form,
    /// How it leaves the baseline.
    pub profile: Profile,
    /// Its largest deflection.
    pub amplitude: f64,
    /// From onset to offset.
    pub duration: f64,
    /// The beat-to-beat SD of the amplitude.
    pub amplitude_sd: f64,
    /// The beat-to-beat SD of the duration, which moves both limits alike.
    pub duration_sd: f64,
    /// Both SDs grow linearly, to this many times their value by the end of the record.
    pub growth: f64,
}

/// The shape of a P or T wave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Positive.
    Upright,
    /// Negative.
    Inverted,
    /// Positive, then negative.
    PositiveFirst,
    /// Negative, then positive.
    NegativeFirst,
    /// Positive, with two humps.
    Notched,
    /// No wave in any lead.
    Absent,
}

/// The outline of a wave, for u from 0 at its onset to 1 at its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// sin(πu) to the power 1.4: between the next two.
    Rounded,
    /// sin(πu), which has corners at its limits.
    HalfSine,
    /// sin²(πu), which leaves the baseline without a corner.
    RaisedCosine,
    /// A Gaussian cut at 2.5 SD and lowered to end at zero.
    Gaussian,
    /// Two straight lines.
    Triangle,
}

/// Beats and rhythms that do not come from the sinus node.
///
/// Four sinus beats stand between any two events, so a short record may hold fewer than asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ectopy {
    /// The number of isolated premature atrial beats.
    pub pacs: usize,
    /// Their categories, taken in turn.
    pub responses: Vec<SinusResponse>,
    /// The number of atrial runs.
    pub runs: usize,
    /// The beats in each run.
    pub run_length: usize,
    /// The number of premature ventricular beats.
    pub pvcs: usize,
    /// Premature beats and runs are this many times as frequent at the end of the record as at its start.
    pub growth: f64,
    /// Stretches of atrial bigeminy.
    pub bigeminy: Vec<Range<f64>>,
    /// Stretches of atrial trigeminy.
    pub trigeminy: Vec<Range<f64>>,
    /// Stretches of atrial fibrillation.
    pub fibrillation: Vec<Range<f64>>,
    /// The amplitude of the f waves in atrial fibrillation.
    pub f_amplitude: f64,
}

/// Noise, baseline wander and lost signal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Noise {
    /// The SD of white noise, independent between leads.
    pub white: f64,
    /// The largest swing of the baseline.
    pub wander: f64,
    /// The amplitude of mains hum.
    pub hum: f64,
    /// The frequency of mains hum, in Hz.
    pub hum_frequency: f64,
    /// Stretches where every lead is zero.
    pub flat: Vec<Range<f64>>,
    /// Stretches where every lead is noise alone.
    pub unreadable: Vec<Range<f64>>,
    /// The leads, by number, that are zero throughout.
    pub dead_leads: Vec<usize>,
}

impl Default for Settings {
    /// A minute of sinus rhythm at 70 beats a minute, in leads II and V1 at 250 Hz. The waves
    /// have the sizes usual in a healthy adult.
    fn default() -> Self {
        Self::at_heart_rate(70.0)
    }
}

impl Settings {
    /// The defaults at another heart rate. Above 130 beats a minute, the P wave, the PR interval
    /// and the QRS complex shorten to fit.
    pub fn at_heart_rate(heart_rate: f64) -> Self {
        use SinusResponse::*;
        let squeeze = (FASTEST_WITH_ADULT_WAVES / heart_rate).min(1.0);
        Self {
            seed: 1,
            rate: 250.0,
            seconds: 60.0,
            leads: Lead::usual(2),
            heart_rate,
            sinus_arrhythmia: 0.025,
            p: PWave {
                form: Form::Upright,
                profile: Profile::Rounded,
                amplitude: 150.0,
                duration: 0.1 * squeeze,
                amplitude_sd: 0.0,
                duration_sd: 0.0,
                growth: 1.0,
            },
            pr: 0.16 * squeeze,
            qrs_duration: 0.09 * squeeze.sqrt(),
            qrs_amplitude: 1100.0,
            t_form: Form::Upright,
            t_amplitude: 300.0,
            ectopy: Ectopy {
                pacs: 0,
                responses: vec![Reset, DelayedReset, FullPause, Interpolated],
                runs: 0,
                run_length: 5,
                pvcs: 0,
                growth: 1.0,
                bigeminy: Vec::new(),
                trigeminy: Vec::new(),
                fibrillation: Vec::new(),
                f_amplitude: 50.0,
            },
            noise: Noise {
                white: 5.0,
                wander: 0.0,
                hum: 0.0,
                hum_frequency: 50.0,
                flat: Vec::new(),
                unreadable: Vec::new(),
                dead_leads: Vec::new(),
            },
        }
    }

    /// The mean sinus interval.
    pub(super) fn mean_rr(&self) -> f64 {
        60.0 / self.heart_rate
    }
}

impl Ectopy {
    /// The stretches of each rhythm that replaces sinus rhythm.
    pub(super) fn episodes(&self) -> impl Iterator<Item = &[Range<f64>]> {
        [&self.bigeminy, &self.trigeminy, &self.fibrillation].into_iter().map(Vec::as_slice)
    }
}
