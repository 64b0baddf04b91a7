//! Measures one beat's P wave by stretching its neighbours' average onto it.
//!
//! Least squares finds how far this beat's onset, offset and middle lie from the average's, along
//! with its gain and baseline. That uses every sample of the wave, so noise moves the limits far
//! less than it moves a threshold crossing, and true changes are followed one for one. Where the
//! fit is poor, as for an ectopic P wave, a prior keeps the limits near where the network saw them.

use std::ops::Range;

use super::estimate::Limits;
use crate::dsp::{add_scaled, between, dot, tabulate, vectorised};
use crate::window::{Trace, WINDOW};

/// The most samples (256 ms) in a fit.
const SPAN: usize = 32;
/// The fit includes this many samples (40 ms) of baseline on either side.
const BASELINE: f32 = 5.0;
/// The prior puts a limit this share of the way from the template's to the network's for this beat.
const GUESS_TRUST: f32 = 0.5;
/// The prior SD of a limit, in samples (12 ms).
const LIMIT_SD: f32 = 1.5;
/// The prior SD of the middle's shift against the limits, in samples (4 ms).
const BEND_SD: f32 = 0.5;
/// Samples at 125 Hz for each independent one: 1.6 in white noise below 40 Hz, and more in real noise.
const OVERSAMPLING: f32 = 3.0;
/// The prior precision of the gain, which is 1 / SD² for an SD of a half.
const GAIN_PRECISION: f32 = 4.0;
/// The prior precision of the baseline's slope, over the wave's power. A free slope would pass for
/// a shift of the wave.
const SLOPE_PRECISION: f32 = 0.3;
/// The first guess at the noise's variance, as a share of the wave's power.
const FIRST_VARIANCE: f32 = 0.02;
/// The least variance, as such a share, so that the priors still count in a record with no noise.
const LEAST_VARIANCE: f32 = 1e-5;
/// The fewest samples (80 ms) in a fit, which leaves four more than there are unknowns.
const LEAST_SAMPLES: usize = 10;
/// The most rounds of Gauss–Newton steps.
const ROUNDS: usize = 4;
/// The fit has settled when the limits together move by under this many samples (4 ms).
const SETTLED: f32 = 0.5;
/// A wave lasts more than this many samples (24 ms).
const SHORTEST: f32 = 3.0;
/// A beat with a lower gain on the template does not have the template's wave.
const LEAST_GAIN: f32 = 0.3;
/// What is added to a power that may be zero, before dividing by it.
const NO_POWER: f32 = 1e-9;

// The places of the unknowns in a `Vector`. The first three are shifts in samples.
const ONSET: usize = 0;
const OFFSET: usize = 1;
const BEND: usize = 2;
const GAIN: usize = 3;
const LEVEL: usize = 4;
const SLOPE: usize = 5;
const UNKNOWNS: usize = 6;

type Column = [f32; SPAN];
type Vector = [f32; UNKNOWNS];

/// The inputs of one fit, in samples of the beat's window.
pub(super) struct Problem<'a> {
    pub beat: &'a Trace,
    /// The neighbours' average, without the beat.
    pub template: &'a Trace,
    /// The P wave's limits in the template.
    pub usual: Limits,
    /// The network's limits for this beat.
    pub guess: Limits,
    /// The samples between the previous QRS complex and this one.
    pub room: Range<f32>,
    /// The first sample after the QRS complex.
    pub after_qrs: usize,
}

/// One beat's P wave.
pub(super) struct Fit {
    pub limits: Limits,
    /// How far its middle lies beyond where the limits would put it, in samples.
    pub bend: f32,
    /// The share of the beat's variance about a straight line that the template explains.
    pub explained: f32,
    /// The RMS of the noise, in µV.
    pub noise: f32,
    /// What that noise would add to the duration, in samples: one draw, with its sign.
    pub jitter: f32,
}

/// Solves a symmetric, positive definite system by elimination.
#[inline(always)]
fn solve(mut matrix: [Vector; UNKNOWNS], mut x: Vector) -> Vector {
    for pivot in 0..UNKNOWNS {
        let inverse = 1.0 / matrix[pivot][pivot];
        matrix[pivot] = matrix[pivot].map(|value| value * inverse);
        x[pivot] *= inverse;
        for row in (0..UNKNOWNS).filter(|&row| row != pivot) {
            let (factor, source) = (matrix[row][pivot], matrix[pivot]);
            add_scaled(&mut matrix[row], &source, -factor);
            x[row] -= factor * x[pivot];
        }
    }
    x
}

/// Removes from `values` whatever `columns` can explain.
#[inline(always)]
fn remove<const N: usize>(values: &mut Column, mut columns: [Column; N]) {
    for index in 0..N {
        let column = columns[index];
        let inverse = 1.0 / (dot(&column, &column) + NO_POWER);
        for other in columns[index + 1..].iter_mut().chain([&mut *values]) {
            let share = dot(other, &column) * inverse;
            add_scaled(other, &column, -share);
        }
    }
}

vectorised!(
    /// `None` if there is too little room or the fit fails.
    pub(super) fn fit(problem: &Problem) -> Option<Fit> {
        let Problem { beat, template, usual, guess, ref room, after_qrs } = *problem;
        let end = (guess[1].max(usual[1]) + BASELINE).min(room.end).round() as usize;
        let start = (guess[0].min(usual[0]) - BASELINE).max(room.start).round() as usize;
        let start = start.max((end + 1).saturating_sub(SPAN));
        let count = (end + 1)
            .checked_sub(start)
            .filter(|&count| count >= LEAST_SAMPLES && start + SPAN <= WINDOW)?;
        let inside: Column = tabulate(|k| if k < count { 1.0 } else { 0.0 });
        let ramp: Column = tabulate(|k| inside[k] * (k as i32 as f32 / (count - 1) as f32 - 0.5));
        let cut =
            |trace: &Trace, start: usize| -> Column { tabulate(|k| inside[k] * trace[start + k]) };
        let mut observed = cut(beat, start);

        let mut wave = cut(template, start);
        remove(&mut wave, [inside, ramp]);
        let power = dot(&wave, &wave) / count as f32 + NO_POWER;
        let prior = [
            GUESS_TRUST * (guess[0] - usual[0]),
            GUESS_TRUST * (guess[1] - usual[1]),
            0.0,
            1.0,
            0.0,
            0.0,
        ];
        let precision = [
            LIMIT_SD.powi(-2),
            LIMIT_SD.powi(-2),
            BEND_SD.powi(-2),
            GAIN_PRECISION,
            0.0,
            SLOPE_PRECISION / power,
        ];

        let (mut x, mut variance) = (prior, FIRST_VARIANCE * power);
        let mut columns = [[0.0; SPAN], [0.0; SPAN], [0.0; SPAN], [0.0; SPAN], inside, ramp];
        let mut system = [[0.0; UNKNOWNS]; UNKNOWNS];
        for round in 0..ROUNDS {
            let onset = usual[0] + x[ONSET];
            let inverse = 1.0 / (usual[1] + x[OFFSET] - onset).max(SHORTEST);
            let squeeze = (usual[1] - usual[0]) * inverse;
            // In three passes, so that only the look-ups are done one at a time.
            let (mut along, mut source) = ([0.0; SPAN], [0.0; SPAN]);
            for k in 0..SPAN {
                let at = start as f32 + k as i32 as f32;
                along[k] = ((at - onset) * inverse).clamp(0.0, 1.0);
                let shift =
                    x[ONSET] + along[k] * (x[OFFSET] - x[ONSET] + 4.0 * (1.0 - along[k]) * x[BEND]);
                source[k] =
                    (at - shift).max(room.start.max(1.0)).min(room.end.min(WINDOW as f32 - 3.0));
            }
            let mut near = [[0.0; SPAN]; 4];
            for k in 0..count.min(SPAN) {
                let first = (source[k] as i32 - 1).clamp(0, WINDOW as i32 - 4) as usize;
                for offset in 0..4 {
                    near[offset][k] = template[first + offset];
                }
            }
            let mut residual = [0.0; SPAN];
            for k in 0..SPAN {
                let samples = [near[0][k], near[1][k], near[2][k], near[3][k]];
                let (value, slope) = between(samples, source[k] - source[k].floor());
                let pull = -x[GAIN] * slope * squeeze;
                columns[ONSET][k] = pull * (1.0 - along[k]);
                columns[OFFSET][k] = pull * along[k];
                columns[BEND][k] = pull * 4.0 * along[k] * (1.0 - along[k]);
                columns[GAIN][k] = value;
                residual[k] =
                    observed[k] - x[GAIN] * value - x[LEVEL] * inside[k] - x[SLOPE] * ramp[k];
            }
            // The normal equations of least squares, to which the priors are then added.
            let mut normal = [[0.0; UNKNOWNS]; UNKNOWNS];
            let mut gradient = [0.0; UNKNOWNS];
            for row in 0..UNKNOWNS {
                gradient[row] = dot(&columns[row], &residual);
                for column in 0..=row {
                    normal[row][column] = dot(&columns[row], &columns[column]);
                    normal[column][row] = normal[row][column];
                }
            }
            // The noise is not known beforehand: the first round solves twice to learn it.
            let mut step = [0.0; UNKNOWNS];
            for _ in 0..if round == 0 { 2 } else { 1 } {
                system = normal;
                let mut pull = gradient;
                for k in 0..UNKNOWNS {
                    let weight = OVERSAMPLING * variance * precision[k];
                    system[k][k] += weight;
                    pull[k] += weight * (prior[k] - x[k]);
                }
                step = solve(system, pull);
                let mut left = residual;
                for k in 0..UNKNOWNS {
                    add_scaled(&mut left, &columns[k], -step[k]);
                }
                variance = dot(&left, &left) / (count - UNKNOWNS) as f32 + LEAST_VARIANCE * power;
            }
            add_scaled(&mut x, &step, 1.0);
            if step[ONSET].abs() + step[OFFSET].abs() < SETTLED {
                break;
            }
        }
        remove(&mut observed, [inside, ramp]);
        let explained =
            1.0 - variance * (count - 2) as f32 / (dot(&observed, &observed) + NO_POWER);

        // The ST segment and T wave hold no atrial change, so what sets the beat apart from the
        // template there, beyond gain and delay, is noise. Putting it through the fit shows its effect.
        let quiet = after_qrs.clamp(1, WINDOW - SPAN - 1);
        let mut noise = cut(beat, quiet);
        let (mut slope, usual_st) = (cut(template, quiet + 1), cut(template, quiet));
        add_scaled(&mut slope, &cut(template, quiet - 1), -1.0);
        add_scaled(&mut noise, &usual_st, -1.0);
        remove(&mut noise, [inside, ramp, usual_st, slope]);
        let moved = solve(system, tabulate(|k| dot(&columns[k], &noise)));

        let limits = [usual[0] + x[ONSET], usual[1] + x[OFFSET]];
        let noise = (dot(&noise, &noise) / (count - 4) as f32).sqrt();
        let fit =
            Fit { limits, bend: x[BEND], explained, noise, jitter: moved[OFFSET] - moved[ONSET] };
        (x[GAIN] > LEAST_GAIN && limits[1] - limits[0] > SHORTEST && x[BEND].is_finite())
            .then_some(fit)
    }
);
