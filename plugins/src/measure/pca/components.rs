//! The principal components of one P-wave window, the rules that reject it, and its angles.
//!
//! A window holds its leads one after the other, `length` samples each, and so do its components.

use nalgebra::{DMatrix, Matrix2, Matrix4, SMatrix};

use super::{BeatPca, COMPONENTS, Options};
use crate::dsp::dot;

/// The cross-correlation is searched this far either way, in s, because PR varies a little.
const MAX_LAG: f64 = 0.02;
/// A component with less than this share of the variance is rounding error and has no direction.
const NEGLIGIBLE: f32 = 1e-6;
/// The SVD has converged at this relative error, far below that of the `f32` samples.
const SVD_TOLERANCE: f64 = 1e-13;
/// The SVD gives up after this many iterations, so that no input can keep it running.
const SVD_ITERATIONS: usize = 1000;

/// Judges windows against the median one, and decomposes them.
pub(super) struct Examiner {
    /// The median window.
    template: Vec<f32>,
    /// The template's Euclidean norm.
    norm: f32,
    /// The template's largest magnitude.
    height: f32,
    /// The template's components, to which the signs of all others are aligned.
    reference: Vec<f32>,
    /// The samples in one lead of a window.
    length: usize,
    /// [`MAX_LAG`] in samples.
    lags: usize,
    options: Options,
    /// The components there are: three, or one a lead.
    pub count: usize,
}

/// The beats of a block, and the components of the kept ones end to end.
pub(super) struct Components {
    beats: Vec<BeatPca>,
    kept: Vec<f32>,
    length: usize,
}

/// The components of a block's first and last kept beats, for the angles between blocks.
pub(super) struct Edges {
    pub first: Vec<f32>,
    pub last: Vec<f32>,
}

impl Examiner {
    pub fn new(template: Vec<f32>, length: usize, rate: f64, options: Options) -> Self {
        let count = COMPONENTS.min(template.len() / length);
        let mut reference = vec![0.0; count * length];
        decompose(&template, length, &mut reference);
        let (norm, height) = (dot(&template, &template).sqrt(), height(&template));
        let lags = ((MAX_LAG * rate).round() as usize).min(length - 1);
        Self { template, norm, height, reference, length, lags, options, count }
    }

    /// Decomposes `windows`, which lie end to end, and keeps the components of those accepted.
    pub fn examine(&self, windows: &[f32]) -> Components {
        let (size, windows) = (self.reference.len(), windows.chunks(self.template.len()));
        let mut kept = Vec::with_capacity(windows.len() * size);
        let examine = |window: &[f32]| {
            let start = kept.len();
            kept.resize(start + size, 0.0);
            let beat = decompose(window, self.length, &mut kept[start..]);
            if !(beat.variance > 0.0 && self.accepts(window)) {
                kept.truncate(start);
                return beat;
            }
            let pairs =
                kept[start..].chunks_mut(self.length).zip(self.reference.chunks(self.length));
            for (component, _) in pairs.filter(|(component, like)| dot(component, like) < 0.0) {
                component.iter_mut().for_each(|value| *value = -*value);
            }
            BeatPca { kept: true, ..beat }
        };
        Components { beats: windows.map(examine).collect(), kept, length: self.length }
    }

    /// Whether `window` has about the template's height, and correlates with it at some lag.
    fn accepts(&self, window: &[f32]) -> bool {
        let needed = self.options.correlation as f32 * self.norm * dot(window, window).sqrt();
        let reaches = |late: &[f32], early: &[f32], lag: usize| {
            let leads = late.chunks(self.length).zip(early.chunks(self.length));
            leads.map(|(late, early)| dot(&late[lag..], &early[..self.length - lag])).sum::<f32>()
                >= needed
        };
        let alike =
            |lag| reaches(window, &self.template, lag) || reaches(&self.template, window, lag);
        (height(window) - self.height).abs() <= self.options.amplitude as f32 * self.height
            && (0..=self.lags).any(alike)
    }
}

impl Components {
    /// The components of the kept beats, end to end.
    pub fn kept(&self) -> &[f32] {
        &self.kept
    }

    /// Writes the beats with their angles, and returns the first and last kept components.
    pub fn finish(self, medians: &[f32], out: &mut [BeatPca]) -> Option<Edges> {
        out.copy_from_slice(&self.beats);
        let mut previous = None;
        for (beat, own) in
            out.iter_mut().filter(|beat| beat.kept).zip(self.kept.chunks(medians.len()))
        {
            beat.to_median = angles(own, medians, self.length);
            if let Some(previous) = previous.replace(own) {
                beat.to_previous = angles(own, previous, self.length);
            }
        }
        Some(Edges { first: self.kept.get(..medians.len())?.to_vec(), last: previous?.to_vec() })
    }
}

/// The largest magnitude in `window`.
fn height(window: &[f32]) -> f32 {
    // Magnitudes order as their bits do.
    f32::from_bits(window.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0))
}

/// The angle between each component of `a` and its counterpart in `b`, whatever their signs.
pub(super) fn angles(a: &[f32], b: &[f32], length: usize) -> [f32; COMPONENTS] {
    let mut angles = [f32::NAN; COMPONENTS];
    for ((a, b), angle) in a.chunks(length).zip(b.chunks(length)).zip(&mut angles) {
        let (mut ab, mut aa, mut bb) = (0.0, 0.0, 0.0);
        for (a, b) in a.iter().zip(b).map(|(&a, &b)| (f64::from(a), f64::from(b))) {
            (ab, aa, bb) = (ab + a * b, aa + a * a, bb + b * b);
        }
        *angle = (ab.abs() / (aa * bb).sqrt()).clamp(0.0, 1.0).acos() as f32;
    }
    angles
}

/// The eigenvalues of the window's lead covariance, by its SVD. Adds the components to `out`.
fn decompose(window: &[f32], length: usize, out: &mut [f32]) -> BeatPca {
    let leads = window.len() / length;
    let lead = |k: usize| &window[k * length..][..length];
    let mut beat = BeatPca::MISSING;
    if window[0].is_nan() {
        return beat;
    }
    // Up to twelve leads, a matrix of fixed size padded with zeros spares an allocation a beat.
    macro_rules! solve {
        ($zeros:expr) => {{
            let mut covariance = $zeros;
            for (a, b) in (0..leads).flat_map(|a| (0..=a).map(move |b| (a, b))) {
                let value = f64::from(dot(lead(a), lead(b))) / (length - 1) as f64;
                (covariance[(a, b)], covariance[(b, a)]) = (value, value);
            }
            let variance = covariance.trace() as f32;
            let finite = Some(covariance).filter(|_| variance.is_finite());
            let svd = finite
                .and_then(|matrix| matrix.try_svd(true, false, SVD_TOLERANCE, SVD_ITERATIONS));
            let Some((values, Some(axes))) = svd.map(|svd| (svd.singular_values, svd.u)) else {
                return beat;
            };
            beat.variance = variance;
            for (k, component) in out.chunks_mut(length).enumerate() {
                beat.eigenvalues[k] = values[k] as f32;
                if beat.eigenvalues[k] <= NEGLIGIBLE * variance {
                    beat.eigenvalues[k] = 0.0;
                    continue;
                }
                for a in 0..leads {
                    let weight = axes[(a, k)] as f32;
                    component.iter_mut().zip(lead(a)).for_each(|(out, x)| *out += weight * x);
                }
            }
        }};
    }
    // A matrix of fixed size needs no allocation, so the usual numbers of leads each have one.
    match leads {
        ..=2 => solve!(Matrix2::<f64>::zeros()),
        3..=4 => solve!(Matrix4::<f64>::zeros()),
        5..=12 => solve!(SMatrix::<f64, 12, 12>::zeros()),
        _ => solve!(DMatrix::<f64>::zeros(leads, leads)),
    }
    beat
}
