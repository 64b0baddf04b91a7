//! Where each beat's waves lie.

use std::f64::consts::TAU;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::loops::{Kind, Template};
use super::rhythm::BREATHING;
use super::{Form, Lead, Settings, random};
use crate::{Beat, Label, Rhythm};

/// The QT interval at 60 beats a minute, in s; it follows Bazett's square root.
const QT: f64 = 0.4;
/// The share of the time from QRS offset to T offset that the T wave takes.
const T_SHARE: f64 = 0.68;
/// The least time between two waves, in s.
const CLEARANCE: f64 = 0.008;
/// The shortest P or T wave, in s.
const SHORTEST: f64 = 0.03;
/// An ectopic P wave and its PR interval, as a share of the sinus ones.
const ECTOPIC_SHARE: f64 = 0.85;

/// One wave.
#[derive(Clone, Copy)]
pub(super) struct Deflection {
    pub kind: Kind,
    pub onset: f64,
    pub duration: f64,
    /// Its size against the template's.
    pub gain: f32,
}

impl Deflection {
    pub fn offset(&self) -> f64 {
        self.onset + self.duration
    }
}

/// A beat and its waves.
pub(super) struct Cycle {
    pub beat: Beat,
    pub p: Option<Deflection>,
    pub qrs: Deflection,
    pub t: Option<Deflection>,
}

/// Gives each beat its waves. They never overlap: a T wave gives way to the next beat.
pub(super) fn cycles(settings: &Settings, beats: &[Beat]) -> Vec<Cycle> {
    let mut random = random(settings.seed, 2);
    let peaks =
        [Kind::Qrs, Kind::VentricularQrs].map(|k| Template::new(settings, k, Lead::II).peak);
    let mut cycles: Vec<Cycle> = Vec::with_capacity(beats.len());
    let mut usual_rr = 60.0 / settings.heart_rate;
    for &beat in beats {
        let ventricular = beat.label == Label::Ventricular;
        let (kind, duration, peak) = match ventricular {
            true => (Kind::VentricularQrs, (1.7 * settings.qrs_duration).min(0.2), peaks[1]),
            false => (Kind::Qrs, settings.qrs_duration, peaks[0]),
        };
        let gain = (1.0 + 0.03 * (TAU * BREATHING * beat.time).sin()) as f32;
        let qrs = Deflection { kind, onset: beat.time - peak * duration, duration, gain };
        let draws = [(); 2].map(|()| random.sample::<f64, _>(StandardNormal));
        let mut p = p_wave(settings, beat, qrs.onset, draws);
        if let Some(last) = cycles.last_mut() {
            usual_rr += 0.1 * (beat.time - last.beat.time - usual_rr);
            p = p.filter(|p| p.onset >= last.qrs.offset());
            let limit = p.unwrap_or(qrs).onset - CLEARANCE;
            last.t = last.t.and_then(|t| t_wave(&last.qrs, t.offset().min(limit)));
        }
        let qt = (QT * usual_rr.sqrt()).min(0.52) + duration - 0.09;
        let t =
            t_wave(&qrs, qrs.onset + qt).filter(|_| ventricular || settings.t_form != Form::Absent);
        cycles.push(Cycle { beat, p, qrs, t });
    }
    cycles
}

/// The P wave before a QRS complex; `draws` are two standard normal numbers.
fn p_wave(settings: &Settings, beat: Beat, qrs_onset: f64, draws: [f64; 2]) -> Option<Deflection> {
    let p = &settings.p;
    let (kind, share) = match beat.label {
        Label::Atrial(_) => (Kind::EctopicP, ECTOPIC_SHARE),
        Label::Normal if beat.rhythm != Rhythm::Fibrillation && p.form != Form::Absent => {
            (Kind::SinusP, 1.0)
        }
        _ => return None,
    };
    let spread = 1.0 + (p.growth - 1.0) * beat.time / settings.seconds;
    let duration = (share * p.duration + spread * p.duration_sd * draws[0]).clamp(SHORTEST, 0.4);
    let centre = qrs_onset - share * (settings.pr - p.duration / 2.0);
    let gain = (1.0 + spread * p.amplitude_sd / p.amplitude * draws[1]).max(0.1) as f32;
    let onset = (centre - duration / 2.0).min(qrs_onset - duration);
    Some(Deflection { kind, onset, duration, gain })
}

/// The T wave after `qrs` that ends at `offset`, if there is room for one.
fn t_wave(qrs: &Deflection, offset: f64) -> Option<Deflection> {
    let (kind, share) = match qrs.kind {
        Kind::VentricularQrs => (Kind::VentricularT, 0.9),
        _ => (Kind::T, T_SHARE),
    };
    let room = offset - qrs.offset();
    let duration = (share * room).max((room - CLEARANCE).min(0.13));
    (duration >= SHORTEST).then_some(Deflection {
        kind,
        onset: offset - duration,
        duration,
        ..*qrs
    })
}
