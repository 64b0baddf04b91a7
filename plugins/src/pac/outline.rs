//! The parts of a beat that labelling compares: its atrial stretch, QRS complex and ST segment.

use std::ops::Range;

use crate::conditioned::RATE;
use crate::dsp::{add_scaled, dot, phase, tabulate};
use crate::window::{CENTRE, Trace, WINDOW, Window};

/// One stretch of a beat, less its baseline.
pub(super) type Part = [f32; 32];

/// The samples of a beat's window that hold its P wave: 290 to 60 ms before the beat.
const ATRIAL: Range<usize> = 24..53;
/// Those that hold its QRS complex, even a wide one: 100 ms before the beat to 150 ms after it.
const QRS: Range<usize> = 47..79;
/// Those that hold its ST segment and most of its T wave: 100 to 350 ms after the beat.
const REPOLARISATION: Range<usize> = 72..104;
/// A QRS complex has ended this many samples (112 ms) after its beat.
const QRS_END: usize = 14;
/// An RR interval so long, in s, that nothing of the previous beat is left.
pub(super) const LONG_INTERVAL: f32 = 2.0;
/// A T wave has ended this long after its beat, in s, at an RR interval of 1 s (Bazett's formula).
const T_END: f32 = 0.44;
/// It counts as ended this long before the next beat, in s, so that it holds no P wave.
const ROOM_FOR_P: f32 = 0.24;
/// It lasts at least until this long after its beat, in s.
const EARLIEST_T_END: f32 = 0.1;
/// The power of a part counts as at least this many µV², so that it can be divided by.
const LEAST_POWER: f32 = 1e-3;
/// The variance of a width counts as at least this many squared samples, for the same reason.
const LEAST_VARIANCE: f32 = 0.01;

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
    let inside: Part = tabulate(|k| if k < range.len() { 1.0 } else { 0.0 });
    let mut part: Part = tabulate(|k| inside[k] * trace[range.start + k]);
    let mean = dot(&part, &inside) / count;
    add_scaled(&mut part, &inside, -mean);
    if detrend {
        let ramp: Part = tabulate(|k| inside[k] * (k as f32 - 0.5 * (count - 1.0)));
        // The sum of the squares of a centred ramp of n samples is n (n² − 1) / 12.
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
        let t_end = (T_END * interval.sqrt()).min(interval - ROOM_FOR_P).max(EARLIEST_T_END);
        let end = CENTRE + (t_end * RATE as f32) as usize;
        Self(tabulate(|k| usual[k.min(end).min(WINDOW - 1)]))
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
        let clear = ((CENTRE + QRS_END) as f32 - delay).clamp(0.0, ATRIAL.end as f32) as usize;
        let level = atrial[clear];
        atrial[..clear].fill(level);
        let mut smooth = atrial;
        for k in ATRIAL {
            smooth[k] = 0.5 * atrial[k] + 0.25 * (atrial[k - 1] + atrial[k + 1]);
        }
        Self {
            atrial: part(&smooth, ATRIAL, true),
            qrs: part(trace, QRS, false),
            slopes: tabulate(|k| trace[QRS.start + k] - trace[QRS.start + k - 1]),
            repolarisation: part(trace, REPOLARISATION, false),
        }
    }

    /// The outline of `window` with no regard to the beat before it.
    #[inline(always)]
    pub fn alone(window: &Window) -> Self {
        Self::new(window, LONG_INTERVAL, None)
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
    dot(part, part) + LEAST_POWER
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

/// A ratio as a number from −1.5 to 1.5 that is 0 for equal values.
#[inline(always)]
pub(super) fn ratio(a: f32, b: f32) -> f32 {
    phase(0.25 * (a / b - b / a))
}

/// The RMS width in samples of the slopes' energy.
#[inline(always)]
pub(super) fn width(slopes: &Part) -> f32 {
    let moved: Part = tabulate(|k| slopes[k] * k as f32);
    let (total, first) = (power(slopes), dot(slopes, &moved));
    (dot(&moved, &moved) / total - (first / total).powi(2)).max(LEAST_VARIANCE).sqrt()
}
