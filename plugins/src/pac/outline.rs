//! The parts of a beat that labelling compares: its atrial stretch, QRS complex and ST segment.

use std::ops::Range;

use crate::conditioned::RATE;
use crate::dsp::{add_scaled, dot};
use crate::wave::window::{CENTRE, Trace, WINDOW, Window};

/// One stretch of a beat, less its baseline.
pub(super) type Part = [f32; 32];

/// Where the three parts lie in a beat's window.
const ATRIAL: Range<usize> = 24..53;
const QRS: Range<usize> = 47..79;
const REPOLARISATION: Range<usize> = 72..100;

/// One beat in one lead, or a weighted mean of several.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    /// From 290 to 60 ms before the beat, less the previous T wave.
    pub atrial: Part,
    pub qrs: Part,
    pub slopes: Part,
    pub repolarisation: Part,
}

/// The samples `range` of `trace`, less their mean, and their trend too if `detrend`.
#[inline(always)]
fn part(trace: &Trace, range: Range<usize>, detrend: bool) -> Part {
    let count = range.len() as f32;
    let inside: Part = std::array::from_fn(|k| if k < range.len() { 1.0 } else { 0.0 });
    let mut part: Part = std::array::from_fn(|k| inside[k] * trace[range.start + k]);
    let mean = dot(&part, &inside) / count;
    add_scaled(&mut part, &inside, -mean);
    if detrend {
        let ramp: Part = std::array::from_fn(|k| inside[k] * (k as f32 - 0.5 * (count - 1.0)));
        let slope = dot(&part, &ramp) * 12.0 / (count * (count * count - 1.0));
        add_scaled(&mut part, &ramp, -slope);
    }
    part
}

/// A usual beat's QRS complex and T wave, level from the end of that wave on.
pub(super) struct Wake([f32; 2 * WINDOW]);

impl Wake {
    /// From the mean of normal beats that come `interval` seconds apart.
    pub fn new(usual: &Trace, interval: f32) -> Self {
        let end = CENTRE
            + ((0.44 * interval.sqrt()).min(interval - 0.24).max(0.1) * RATE as f32) as usize;
        Self(std::array::from_fn(|k| usual[k.min(end).min(WINDOW - 1)]))
    }
}

impl Outline {
    /// The outline of `window`, whose beat comes `interval` seconds after one that left `wake`.
    #[inline(always)]
    pub fn new(window: &Window, interval: f32, wake: Option<&Wake>) -> Self {
        let trace = &window.trace;
        let mut atrial = *trace;
        let delay = (interval * RATE as f32).min(WINDOW as f32);
        if let Some(Wake(wake)) = wake {
            let (whole, fraction) = (delay as usize, delay.fract());
            add_scaled(&mut atrial[..CENTRE], &wake[whole..], fraction - 1.0);
            add_scaled(&mut atrial[..CENTRE], &wake[whole + 1..], -fraction);
        }
        // What is left of the previous QRS complex would swamp a P wave.
        let clear = ((CENTRE + 14) as f32 - delay).clamp(0.0, ATRIAL.end as f32) as usize;
        let level = atrial[clear];
        atrial[..clear].fill(level);
        let mut smooth = atrial;
        for k in ATRIAL {
            smooth[k] = 0.5 * atrial[k] + 0.25 * (atrial[k - 1] + atrial[k + 1]);
        }
        Self {
            atrial: part(&smooth, ATRIAL, true),
            qrs: part(trace, QRS, false),
            slopes: std::array::from_fn(|k| trace[QRS.start + k] - trace[QRS.start + k - 1]),
            repolarisation: part(trace, REPOLARISATION, false),
        }
    }

    /// Adds `weight` times `other`.
    #[inline(always)]
    pub fn add(&mut self, other: &Self, weight: f32) {
        add_scaled(&mut self.atrial, &other.atrial, weight);
        add_scaled(&mut self.qrs, &other.qrs, weight);
        add_scaled(&mut self.slopes, &other.slopes, weight);
        add_scaled(&mut self.repolarisation, &other.repolarisation, weight);
    }
}

/// The sum of squares, never quite zero.
#[inline(always)]
pub(super) fn power(part: &Part) -> f32 {
    dot(part, part) + 1e-3
}

/// The cosine of the angle between two parts.
#[inline(always)]
pub(super) fn correlation(a: &Part, b: &Part) -> f32 {
    dot(a, b) / (power(a).sqrt() * power(b).sqrt())
}

/// The squared distance between two parts over the sum of their powers: 0 if equal, 1 if unrelated.
#[inline(always)]
pub(super) fn unlikeness(a: &Part, b: &Part) -> f32 {
    (1.0 - 2.0 * dot(a, b) / (power(a) + power(b))).max(0.0)
}

/// The RMS width in samples of the slopes' energy.
#[inline(always)]
pub(super) fn width(slopes: &Part) -> f32 {
    let moved: Part = std::array::from_fn(|k| slopes[k] * k as f32);
    let (total, first) = (power(slopes), dot(slopes, &moved));
    (dot(&moved, &moved) / total - (first / total).powi(2)).max(0.01).sqrt()
}
