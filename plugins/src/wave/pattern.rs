//! Carries the limits that the network found in an average beat over to the beats that resemble it.
//!
//! Each wave of a beat is fitted with the average's wave, which may grow, lie on another baseline, and
//! have its onset and its offset moved. The shifts are small, so the fit is linear and its terms are the
//! same for every beat. A beat that the fit does not explain is left to the network.

use std::ops::RangeInclusive;

use super::estimate::{Estimate, Limits};
use crate::dsp::{add_scaled, dot, tabulate, vectorised};
use crate::window::{Trace, WINDOW};

/// The most samples (384 ms) in a fit.
const SPAN: usize = 48;
/// The fewest samples in a fit, which leaves five more than there are unknowns.
const LEAST_SAMPLES: usize = 10;
/// The level, the slope, the gain and the two shifts.
const UNKNOWNS: usize = 5;
/// Samples at 125 Hz for each independent one, in real noise.
const OVERSAMPLING: f32 = 3.0;
/// The gains with which a wave still counts as the average's.
const GAINS: RangeInclusive<f32> = 0.7..=1.4;
/// What is added to a power that may be zero, before dividing by it.
const NO_POWER: f32 = 1e-9;

/// How one kind of wave is fitted. Lengths are in samples of 8 ms.
struct Kind {
    /// The baseline that the fit includes on either side.
    baseline: f32,
    /// The prior SD of a limit's shift.
    shift_sd: f32,
    /// The largest shift for which the fit is nearly linear.
    most_shift: f32,
    /// The power that the fit may leave unexplained, as a share of the wave's.
    most_left: f32,
}

// These were chosen on the QT Database and on simulated records, to keep the errors near those of
// the network alone.
const P: Kind = Kind { baseline: 4.0, shift_sd: 1.25, most_shift: 1.5, most_left: 0.2 };
const QRS: Kind = Kind { baseline: 2.0, shift_sd: 0.4, most_shift: 0.75, most_left: 0.12 };
const T: Kind = Kind { baseline: 4.0, shift_sd: 1.6, most_shift: 3.0, most_left: 0.2 };

type Column = [f32; SPAN];

/// An average beat, and what the network found in it.
pub(super) struct Pattern {
    estimate: Estimate,
    p: Model,
    qrs: Model,
    t: Model,
}

/// One wave of the average beat, as the terms of a fit.
struct Model {
    kind: Kind,
    /// The first sample of the fit, and how many it has.
    start: usize,
    count: usize,
    /// 1 at those samples.
    inside: Column,
    /// The level, the slope and the wave, each of size 1 and at right angles to those before it.
    basis: [Column; 3],
    /// The root sum of squares of the wave about a straight line, in µV.
    size: f32,
    /// What moving the onset by one sample adds to the wave, and what moving the offset does.
    moves: [Column; 2],
    /// Their inner products: the onset's with itself and with the offset's, and the offset's with itself.
    products: [f32; 3],
}

/// Removes from `values` what lies along each of `basis`.
#[inline(always)]
fn remove(values: &mut Column, basis: &[Column]) {
    for direction in basis {
        let along = dot(values, direction);
        add_scaled(values, direction, -along);
    }
}

/// The `SPAN` samples of `trace` from `start` on, level beyond its end.
#[inline(always)]
fn cut(trace: &Trace, start: usize) -> Column {
    match trace[start..].first_chunk() {
        Some(&samples) => samples,
        None => tabulate(|k| trace[(start + k).min(WINDOW - 1)]),
    }
}

vectorised!(
    /// The wave of `average` within `limits`. The fit keeps to the samples `room`.
    fn model(average: &Trace, kind: Kind, limits: Limits, room: Limits) -> Option<Model> {
        let last = (limits[1] + kind.baseline).min(room[1]).min(WINDOW as f32 - 2.0).round();
        let start = (limits[0] - kind.baseline).max(room[0]).max(last + 1.0 - SPAN as f32);
        let start = start.max(1.0).round() as usize;
        let count = (last as usize + 1).checked_sub(start).filter(|&it| it >= LEAST_SAMPLES)?;
        let inside: Column = tabulate(|k| f32::from(k < count));
        let [before, wave, after] = [start - 1, start, start + 1].map(|first| cut(average, first));

        let mut basis: [Column; 3] =
            [inside, tabulate(|k| inside[k] * k as f32), tabulate(|k| inside[k] * wave[k])];
        let mut size = 0.0;
        for place in 0..basis.len() {
            let mut column = basis[place];
            remove(&mut column, &basis[..place]);
            size = (dot(&column, &column) + NO_POWER).sqrt();
            basis[place] = tabulate(|k| column[k] / size);
        }
        let length = (limits[1] - limits[0]).max(1.0);
        let along: Column =
            tabulate(|k| (((start + k) as f32 - limits[0]) / length).clamp(0.0, 1.0));
        let later: Column = tabulate(|k| 0.5 * inside[k] * (before[k] - after[k]));
        let mut moves =
            [tabulate(|k| later[k] * (1.0 - along[k])), tabulate(|k| later[k] * along[k])];
        moves.iter_mut().for_each(|column| remove(column, &basis));
        let [onset, offset] = &moves;
        let products = [dot(onset, onset), dot(onset, offset), dot(offset, offset)];
        Some(Model { kind, start, count, inside, basis, size, moves, products })
    }
);

vectorised!(
    /// How many samples the limits of `model` have moved in `beat`, if the fit explains the beat.
    ///
    /// A gain beyond [`GAINS`] adds to what is left unexplained.
    fn shifts(model: &Model, beat: &Trace) -> Option<Limits> {
        let samples = cut(beat, model.start);
        let mut left: Column = tabulate(|k| model.inside[k] * samples[k]);
        let [line @ .., wave] = &model.basis;
        remove(&mut left, line);
        let gain = (dot(&left, wave) / model.size).clamp(*GAINS.start(), *GAINS.end());
        add_scaled(&mut left, wave, -gain * model.size);

        let pulls = [dot(&left, &model.moves[0]) / gain, dot(&left, &model.moves[1]) / gain];
        let solve = |prior: f32| {
            let [a, b, c] = model.products;
            let (a, c) = (a + prior + NO_POWER, c + prior + NO_POWER);
            let determinant = a * c - b * b;
            let shifts = [c * pulls[0] - b * pulls[1], a * pulls[1] - b * pulls[0]];
            [shifts[0] / determinant, shifts[1] / determinant]
        };
        // The first solution tells the noise, and so how far the second is to trust the beat.
        let (free, freedom) = (solve(0.0), (model.count - UNKNOWNS) as f32);
        let explained = gain * gain * (free[0] * pulls[0] + free[1] * pulls[1]);
        let variance = (dot(&left, &left) - explained).max(0.0) / freedom;
        let shifts = solve(OVERSAMPLING * variance / (gain * model.kind.shift_sd).powi(2));
        for (column, shift) in model.moves.iter().zip(shifts) {
            add_scaled(&mut left, column, -gain * shift);
        }
        let is_linear = shifts.iter().all(|shift| shift.abs() <= model.kind.most_shift);
        let power = model.size * model.size / model.count as f32;
        (is_linear && dot(&left, &left) / freedom <= model.kind.most_left * power).then_some(shifts)
    }
);

impl Pattern {
    /// From the `estimate` for `average`. It is `None` if a wave has too little room to be fitted.
    pub fn new(average: &Trace, estimate: Estimate) -> Option<Self> {
        let Estimate { p, qrs, t, .. } = estimate;
        Some(Self {
            estimate,
            p: model(average, P, p, [0.0, qrs[0] - 1.0])?,
            qrs: model(average, QRS, qrs, [0.0, WINDOW as f32])?,
            t: model(average, T, t, [qrs[1] + 1.0, WINDOW as f32])?,
        })
    }

    /// The estimate for `beat`, if each of its waves is nearly the average's.
    pub fn estimate(&self, beat: &Trace) -> Option<Estimate> {
        let (p, qrs, t) =
            (shifts(&self.p, beat)?, shifts(&self.qrs, beat)?, shifts(&self.t, beat)?);
        let moved = |limits: Limits, shifts: Limits| [limits[0] + shifts[0], limits[1] + shifts[1]];
        let usual = self.estimate;
        Some(Estimate {
            p: moved(usual.p, p),
            p_in_all_leads: moved(usual.p_in_all_leads, p),
            qrs: moved(usual.qrs, qrs),
            t: moved(usual.t, t),
            ..usual
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const USUAL: Estimate = Estimate {
        p: [33.0, 47.0],
        p_in_all_leads: [32.0, 48.0],
        qrs: [54.0, 66.0],
        t: [80.0, 104.0],
        p_odds: 5.0,
        t_odds: 5.0,
    };

    /// A beat of raised cosines on a sloping baseline, with a P wave `height` µV high.
    fn beat(p: Limits, height: f32, t: Limits) -> Trace {
        let wave = |k: usize, [onset, offset]: Limits| {
            let along = ((k as f32 - onset) / (offset - onset)).clamp(0.0, 1.0);
            (std::f32::consts::PI * along).sin().powi(2)
        };
        let waves = |k| height * wave(k, p) + 1000.0 * wave(k, USUAL.qrs) + 300.0 * wave(k, t);
        tabulate(|k| waves(k) + 0.5 * k as f32)
    }

    fn estimate(found: &Trace) -> Option<Estimate> {
        Pattern::new(&beat(USUAL.p, 100.0, USUAL.t), USUAL).unwrap().estimate(found)
    }

    #[test]
    fn each_limit_follows_its_own_shift() {
        let (p, t) = ([32.4, 47.3], [80.5, 105.2]);
        let found = estimate(&beat(p, 115.0, t)).unwrap();
        let pairs = [(found.p, p), (found.qrs, USUAL.qrs), (found.t, t)];
        for (found, truth) in pairs.into_iter().flat_map(|(a, b)| a.into_iter().zip(b)) {
            assert!((found - truth).abs() < 0.15, "{found} for {truth}");
        }
    }

    #[test]
    fn a_p_wave_that_is_absent_inverted_or_far_away_is_left_to_the_network() {
        for (p, height) in [(USUAL.p, 0.0), (USUAL.p, -100.0), ([28.0, 42.0], 100.0)] {
            assert!(estimate(&beat(p, height, USUAL.t)).is_none(), "{p:?} {height}");
        }
    }
}
