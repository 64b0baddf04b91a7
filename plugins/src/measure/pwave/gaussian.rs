//! A·exp(−((n − C)/W)²) fitted to a wave by nonlinear least squares.
//!
//! Newton's method with Levenberg–Marquardt damping. The full Hessian costs two more sums than
//! Gauss–Newton's, and keeps convergence quadratic on biphasic waves, whose residual is large.

use nalgebra::{Matrix3, Vector3};
use wide::f64x2;

/// The fit gives up after this many steps. One that converges needs far fewer.
const MAX_STEPS: usize = 60;
/// The fit has converged when a step moves no parameter by more than this share of its scale. The
/// step is still taken, which leaves an error of about its square.
const TOLERANCE: f64 = 1e-3;
/// Beyond this many widths from its centre, the Gaussian is taken as zero.
const REACH: f64 = 5.0;
/// A Gaussian narrower than this many samples fits one sample, not a wave.
const NARROWEST: f64 = 0.5;
/// A Gaussian wider than this many lengths of the wave is a level line, whose width means nothing.
const WIDEST: f64 = 10.0;
/// The damping after the first step that fails, as a share of the Hessian's diagonal.
const FIRST_DAMPING: f64 = 0.1;
/// Each further step that fails multiplies the damping by this, which shortens the next.
const DAMPING_RISE: f64 = 5.0;
/// Each step that succeeds divides the damping by this, to return quickly to Newton's steps.
const DAMPING_FALL: f64 = 10.0;
/// A damping no larger than this is dropped after a success: only an undamped step can end the fit.
const NEGLIGIBLE_DAMPING: f64 = 0.02;

/// A, C and W. The amplitude is in the wave's unit, and the centre and width are in samples.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gaussian {
    pub amplitude: f64,
    pub centre: f64,
    pub width: f64,
}

/// With z = (n − C)/W and g = exp(−z²), the sums of g²zᵏ and of wave·g·zᵏ, for k from 0 to 4.
#[derive(Default)]
struct Moments {
    model: [f64; 5],
    wave: [f64; 5],
}

impl Gaussian {
    /// The fit, and its RMS residual over the wave's RMS. `None` if it does not converge, or ends
    /// with its centre outside the wave or far wider than it.
    pub fn fit(wave: &[f32]) -> Option<(Self, f64)> {
        let energy: f64 = wave.iter().map(|&x| f64::from(x).powi(2)).sum();
        let length = wave.len() as f64;
        let mut fit = Self::guess(wave)?;
        let (mut moments, mut damping) = (fit.moments(wave), 0.0);
        for _ in 0..MAX_STEPS {
            if let Some(step) = fit.step(&moments, damping) {
                let next = Self {
                    amplitude: fit.amplitude + step.x,
                    centre: fit.centre + step.y,
                    width: fit.width + step.z,
                };
                let size = (step.x / fit.amplitude).abs().max(step.yz().amax() / fit.width);
                if size < TOLERANCE && damping == 0.0 {
                    let gain = step.dot(&fit.downhill(&moments));
                    let error =
                        ((energy - fit.explained(&moments) - gain).max(0.0) / energy).sqrt();
                    let plausible =
                        (0.0..length).contains(&next.centre) && next.width < WIDEST * length;
                    return plausible.then_some((next, error));
                }
                let at_next = (next.width > NARROWEST).then(|| next.moments(wave));
                let better =
                    |m: &Moments| size < TOLERANCE || next.explained(m) >= fit.explained(&moments);
                if let Some(at_next) = at_next.filter(better) {
                    (fit, moments) = (next, at_next);
                    damping =
                        if damping > NEGLIGIBLE_DAMPING { damping / DAMPING_FALL } else { 0.0 };
                    continue;
                }
            }
            damping = (damping * DAMPING_RISE).max(FIRST_DAMPING);
        }
        None
    }

    /// A Gaussian with the height, area and centre of gravity of the wave's stronger phase.
    fn guess(wave: &[f32]) -> Option<Self> {
        let sign = wave.iter().map(|x| x * x.abs()).sum::<f32>().signum();
        let (mut area, mut energy, mut moment) = (0.0, 0.0, 0.0);
        for (n, &x) in (0..).zip(wave) {
            let x = if sign * x > 0.0 { f64::from(sign * x) } else { 0.0 };
            (area, energy, moment) = (area + x, energy + x * x, moment + x * x * f64::from(n));
        }
        let height = 2f64.sqrt() * energy / area;
        let width = (area / (height * std::f64::consts::PI.sqrt())).max(1.0);
        (energy > 0.0).then_some(Self {
            amplitude: f64::from(sign) * height,
            centre: moment / energy,
            width,
        })
    }

    /// The sums from which the residual, its gradient and its Hessian all follow.
    fn moments(&self, wave: &[f32]) -> Moments {
        let first = ((self.centre - REACH * self.width) as usize).min(wave.len());
        let end = ((self.centre + REACH * self.width + 1.0) as usize).clamp(first, wave.len());
        let h = 1.0 / self.width;
        // Successive values of a Gaussian differ by a ratio that itself changes by a constant ratio.
        let z = (first as f64 - self.centre) * h;
        let (g, ratio, shrink) = ((-z * z).exp(), (-h * (2.0 * z + h)).exp(), (-2.0 * h * h).exp());
        // The even samples go through one lane of a vector, and the odd ones through the other.
        let (mut z, mut g) = (f64x2::new([z, z + h]), f64x2::new([g, g * ratio]));
        let mut ratio = f64x2::new([shrink, shrink.powi(3)]) * ratio.powi(2);
        let mut sums = [[f64x2::ZERO; 2]; 5];
        let mut add = |g: f64x2, z: f64x2, pair: [f32; 2]| {
            let mut terms = [g * g, g * f64x2::new(pair.map(f64::from))];
            for sum in &mut sums {
                *sum = [sum[0] + terms[0], sum[1] + terms[1]];
                terms = [terms[0] * z, terms[1] * z];
            }
        };
        let (pairs, last) = wave[first..end].as_chunks();
        for &pair in pairs {
            add(g, z, pair);
            (g, ratio, z) = (g * ratio, ratio * shrink.powi(4), z + 2.0 * h);
        }
        if let &[last] = last {
            add(g * f64x2::new([1.0, 0.0]), z, [last, 0.0]);
        }
        Moments {
            model: sums.map(|sum| sum[0].reduce_add()),
            wave: sums.map(|sum| sum[1].reduce_add()),
        }
    }

    /// The wave's energy less the residual's.
    fn explained(&self, moments: &Moments) -> f64 {
        self.amplitude * (2.0 * moments.wave[0] - self.amplitude * moments.model[0])
    }

    /// The sums of residual·g·zᵏ.
    fn residuals(&self, moments: &Moments) -> [f64; 5] {
        std::array::from_fn(|k| moments.wave[k] - self.amplitude * moments.model[k])
    }

    /// Minus half the gradient of the squared residual.
    fn downhill(&self, moments: &Moments) -> Vector3<f64> {
        let (r, k) = (self.residuals(moments), 2.0 * self.amplitude / self.width);
        Vector3::new(r[0], k * r[1], k * r[2])
    }

    /// The damped Newton step; `None` where the Hessian is not positive definite.
    fn step(&self, moments: &Moments, damping: f64) -> Option<Vector3<f64>> {
        let (g, r) = (moments.model, self.residuals(moments));
        let (k, h) = (2.0 * self.amplitude / self.width, 1.0 / self.width);
        let symmetric = |aa, ac, aw, cc, cw, ww| Matrix3::new(aa, ac, aw, ac, cc, cw, aw, cw, ww);
        let normal = symmetric(g[0], k * g[1], k * g[2], k * k * g[2], k * k * g[3], k * k * g[4]);
        let curvature = h * symmetric(
            0.0,
            2.0 * r[1],
            2.0 * r[2],
            k * (2.0 * r[2] - r[0]),
            k * (2.0 * r[3] - 2.0 * r[1]),
            k * (2.0 * r[4] - 3.0 * r[2]),
        );
        let hessian = normal - curvature + Matrix3::from_diagonal(&normal.diagonal()) * damping;
        Some(hessian.cholesky()?.solve(&self.downhill(moments)))
    }
}
