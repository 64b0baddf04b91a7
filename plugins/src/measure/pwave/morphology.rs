//! The size and form of one P wave.

use super::gaussian::Gaussian;
use crate::dsp::dot;

/// A wave at about 1 kHz, less the line between its ends. Empty for no wave.
#[derive(Default)]
pub(super) struct Resampled {
    values: Vec<f32>,
    /// The time between values, in ms: as near one as puts the last on the offset.
    step: f32,
    /// The sum of the rectified values.
    mass: f32,
    /// The centre of gravity of the rectified values, in ms from the onset.
    centre: f32,
}

impl Resampled {
    pub fn clear(&mut self) {
        self.values.clear();
    }

    /// Takes a wave of `duration` ms. `sample` is told the ms between values and their number, and adds
    /// them to the list that it is given.
    pub fn fill(&mut self, duration: f64, sample: impl FnOnce(f64, usize, &mut Vec<f32>)) {
        let steps = (duration + 0.5) as i32;
        let step = duration / f64::from(steps);
        self.values.clear();
        sample(step, steps as usize + 1, &mut self.values);
        let first = self.values[0];
        let rise = (self.values[steps as usize] - first) / steps as f32;
        let (mut mass, mut moment) = (0.0, 0.0);
        for (n, value) in (0..).zip(&mut self.values) {
            *value -= first + rise * n as f32;
            mass += f64::from(value.abs());
            moment += f64::from(value.abs()) * f64::from(n);
        }
        (self.step, self.mass, self.centre) =
            (step as f32, mass as f32, (step * moment / mass) as f32);
    }

    /// The norm of the difference from `other`, once their centres of gravity meet.
    fn distance(&self, other: &Self) -> f32 {
        let at = |wave: &Self, n: i32| wave.values.get(n as usize).copied().unwrap_or(0.0);
        let (shift, ratio) = ((other.centre - self.centre) / other.step, self.step / other.step);
        if !shift.is_finite() {
            return f32::NAN;
        }
        let first = ((-shift / ratio) as i32).min(0);
        let end = ((other.values.len() as f32 - shift) / ratio) as i32;
        let square = |n: i32| {
            let place = (shift + n as f32 * ratio).max(0.0);
            let (a, b) = (at(other, place as i32), at(other, place as i32 + 1));
            (at(self, n) - (a + (b - a) * (place - place as i32 as f32))).powi(2)
        };
        (first..end.max(self.values.len() as i32)).map(square).sum::<f32>().sqrt()
    }
}

/// What is measured on the samples of a P wave. Read it through a [`Series`](super::Series).
#[derive(Clone, Copy, Debug)]
pub struct Morphology {
    /// In µV/ms.
    pub(super) fastest_rise: f32,
    /// In µV/ms, as a negative number.
    pub(super) fastest_fall: f32,
    /// The length of the curve, drawn in ms and µV.
    pub(super) arc_length: f32,
    /// In µV.
    pub(super) rms: f32,
    /// The area of the rectified wave, in µV·ms.
    pub(super) area: f32,
    pub(super) gaussian: GaussianFit,
    /// The Euclidean distance from the previous wave, over this wave's norm.
    pub(super) distance: f32,
}

/// The Gaussian that fits a P wave best.
#[derive(Clone, Copy, Debug)]
pub(super) struct GaussianFit {
    /// In µV.
    pub amplitude: f32,
    /// In ms from the onset.
    pub centre: f32,
    /// In ms.
    pub width: f32,
    /// The RMS residual over the wave's RMS.
    pub error: f32,
}

impl GaussianFit {
    const MISSING: Self =
        Self { amplitude: f32::NAN, centre: f32::NAN, width: f32::NAN, error: f32::NAN };
}

impl Morphology {
    pub(super) const MISSING: Self = Self {
        fastest_rise: f32::NAN,
        fastest_fall: f32::NAN,
        arc_length: f32::NAN,
        rms: f32::NAN,
        area: f32::NAN,
        gaussian: GaussianFit::MISSING,
        distance: f32::NAN,
    };

    /// Measures `wave`, and its distance from `previous` if there is one.
    pub(super) fn of(wave: &Resampled, previous: Option<&Resampled>) -> Self {
        let Resampled { values, step, mass, .. } = wave;
        if values.is_empty() {
            return Self::MISSING;
        }
        let (mut rise, mut fall, mut arc_length) = (f32::MIN, f32::MAX, 0.0);
        for change in values.windows(2).map(|pair| pair[1] - pair[0]) {
            rise = if change > rise { change } else { rise };
            fall = if change < fall { change } else { fall };
            arc_length += f64::from((step * step + change * change).sqrt());
        }
        let energy = dot(values, values);
        let in_ms = |(fit, error): (Gaussian, f64)| GaussianFit {
            amplitude: fit.amplitude as f32,
            centre: fit.centre as f32 * step,
            width: fit.width as f32 * step,
            error: error as f32,
        };
        let previous = previous.filter(|previous| !previous.values.is_empty());
        Self {
            fastest_rise: rise / step,
            fastest_fall: fall / step,
            arc_length: arc_length as f32,
            rms: (energy / values.len() as f32).sqrt(),
            area: mass * step,
            gaussian: Gaussian::fit(values).map_or(GaussianFit::MISSING, in_ms),
            distance: previous.map_or(f32::NAN, |previous| wave.distance(previous) / energy.sqrt()),
        }
    }
}
