//! The loop that the heart's dipole draws for each wave, and its projection on a lead.

use std::f64::consts::PI;

use nalgebra::Vector3;

use super::{Form, Lead, Profile, Settings};
use crate::Shape;

/// The steps in which a wave is tabulated.
const STEPS: usize = 2000;
/// A wave is biphasic when its lesser phase reaches this share of the greater.
const BIPHASIC: f32 = 0.33;

/// The kinds of wave, each with its own loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    SinusP,
    EctopicP,
    Qrs,
    VentricularQrs,
    T,
    VentricularT,
}

/// One wave in one lead, in µV, from onset to offset.
pub(super) struct Template {
    values: Vec<f32>,
    /// Where the largest deflection lies, from 0 to 1.
    pub peak: f64,
    pub shape: Shape,
}

impl Template {
    pub fn new(settings: &Settings, kind: Kind, lead: Lead) -> Self {
        let project = |lead: Lead| -> Vec<f64> {
            let at = |step| dipole(settings, kind, step as f64 / STEPS as f64).dot(&lead.vector());
            (0..=STEPS).map(at).collect()
        };
        let height = project(Lead::II).iter().fold(f64::MIN_POSITIVE, |a, b| a.max(b.abs()));
        let amplitude = match kind {
            Kind::SinusP => settings.p.amplitude,
            Kind::EctopicP => 0.8 * settings.p.amplitude,
            Kind::Qrs => settings.qrs_amplitude,
            Kind::VentricularQrs => 1.3 * settings.qrs_amplitude,
            Kind::T => settings.t_amplitude,
            Kind::VentricularT => 0.4 * settings.qrs_amplitude,
        };
        let values: Vec<f32> =
            project(lead).iter().map(|v| (v / height * amplitude) as f32).collect();
        let extreme = |sign: f32| {
            let step =
                (0..=STEPS).max_by(|&a, &b| (sign * values[a]).total_cmp(&(sign * values[b])));
            step.map_or((0, 0.0), |step| (step, sign * values[step]))
        };
        let ((top, up), (bottom, down)) = (extreme(1.0), extreme(-1.0));
        let shape = match (up.min(down) >= BIPHASIC * up.max(down), top < bottom, up >= down) {
            (true, true, _) => Shape::PositiveFirst,
            (true, false, _) => Shape::NegativeFirst,
            (false, _, true) => Shape::Upright,
            (false, _, false) => Shape::Inverted,
        };
        Self { peak: if up >= down { top } else { bottom } as f64 / STEPS as f64, shape, values }
    }

    /// The value at `u`, from 0 to 1.
    pub fn at(&self, u: f64) -> f32 {
        let position = u * STEPS as f64;
        let step = (position as usize).min(STEPS - 1);
        let (a, b) = (self.values[step], self.values[step + 1]);
        a + (b - a) * (position - step as f64) as f32
    }
}

/// Every kind of wave in one lead.
pub(super) struct Templates([Template; 6]);

impl Templates {
    pub fn new(settings: &Settings, lead: Lead) -> Self {
        use Kind::*;
        let kinds = [SinusP, EctopicP, Qrs, VentricularQrs, T, VentricularT];
        Self(kinds.map(|kind| Template::new(settings, kind, lead)))
    }

    pub fn of(&self, kind: Kind) -> &Template {
        &self.0[kind as usize]
    }
}

/// The dipole at `u`, from 0 at the wave's onset to 1 at its offset, on any scale.
fn dipole(settings: &Settings, kind: Kind, u: f64) -> Vector3<f64> {
    let v = Vector3::new;
    let lobe = |from: f64, to: f64, profile| outline(profile, (u - from) / (to - from));
    // A T wave rises more slowly than it falls.
    let late = u * (0.65 + 0.35 * u);
    let p = &settings.p;
    match kind {
        // The right atrium points forward and goes first, so V1 is positive, then negative.
        Kind::SinusP => turning(p.form, p.profile, u, v(0.45, 0.8, -0.1), v(-0.3, 0.0, -0.65)),
        // A focus low in the atria reverses the wave.
        Kind::EctopicP => {
            let form = if p.form == Form::Inverted { Form::Upright } else { Form::Inverted };
            turning(form, p.profile, u, v(-0.1, 0.9, 0.55), v(0.25, 0.0, 0.1))
        }
        // The septum, the free walls, then the base.
        Kind::Qrs => {
            v(-0.1, -0.07, -0.16) * lobe(0.0, 0.3, Profile::HalfSine)
                + v(1.0, 0.85, 0.45) * lobe(0.14, 0.74, Profile::RaisedCosine)
                + v(-0.15, -0.15, 0.4) * lobe(0.52, 1.0, Profile::Rounded)
        }
        Kind::VentricularQrs => {
            v(-0.45, -1.1, -0.75) * lobe(0.0, 0.8, Profile::Rounded)
                + v(-0.35, -0.2, -0.2) * lobe(0.5, 1.0, Profile::Rounded)
        }
        Kind::T => {
            turning(settings.t_form, Profile::Rounded, late, v(0.9, 0.7, -0.8), v(0.1, 0.0, -0.12))
        }
        Kind::VentricularT => v(0.5, 1.0, 0.7) * outline(Profile::Rounded, late),
    }
}

/// A loop that has `form` along `axis`, and opens toward `side` and then out of that plane in ways
/// that lead II does not see.
fn turning(
    form: Form,
    profile: Profile,
    u: f64,
    axis: Vector3<f64>,
    side: Vector3<f64>,
) -> Vector3<f64> {
    let single = outline(profile, u);
    // The first phase is a little the larger, so that the peak is never a tie.
    let double = 1.8 * single * (PI * u).cos() * (1.15 - 0.3 * u);
    let notch = 1.0 - 0.5 * (-((u - 0.52) / 0.1).powi(2)).exp();
    let (along, across) = match form {
        Form::Upright => (single, double),
        Form::Inverted => (-single, -double),
        Form::PositiveFirst => (double, 0.7 * single),
        Form::NegativeFirst => (-double, 0.7 * single),
        Form::Notched => (single * notch, double),
        Form::Absent => (0.0, 0.0),
    };
    let lead = Lead::II.vector().normalize();
    let side = side - lead * side.dot(&lead);
    axis * along + side * across + lead.cross(&side) * 0.25 * single * (2.0 * PI * u).cos()
}

/// The height of `profile` at `u`: one in the middle, zero outside 0 to 1.
fn outline(profile: Profile, u: f64) -> f64 {
    if u <= 0.0 || u >= 1.0 {
        return 0.0;
    }
    let bell = |u: f64| (-0.5 * (5.0 * (u - 0.5)).powi(2)).exp();
    match profile {
        Profile::Rounded => (PI * u).sin().powf(1.4),
        Profile::HalfSine => (PI * u).sin(),
        Profile::RaisedCosine => (PI * u).sin().powi(2),
        Profile::Gaussian => (bell(u) - bell(0.0)) / (1.0 - bell(0.0)),
        Profile::Triangle => 1.0 - (2.0 * u - 1.0).abs(),
    }
}
