//! Runs the rhythm network, which weighs irregular timing against the atrial activity and the noise.
//!
//! It sees no QRS shapes. They say nothing of fibrillation, and a network that is shown them learns
//! to know the few patients in fibrillation that it was fitted on.

use super::Signal;
use crate::Networks;
use crate::dsp::phase;
use crate::net::{RHYTHM_INPUTS, TIMING_INPUTS};
use crate::timing::{Inputs, Timing, Verdict};

/// Log odds are divided by this before the arctangent, so that the doubtful ones are spread out.
const ODDS_SCALE: f32 = 4.0;

/// What is added to the network's log odds. It was shown more flutter among fast rhythms than occurs.
const BIAS: f32 = -0.2;
/// A beat is surely clean under these log odds of noise.
const SURELY_CLEAN: f32 = -2.5;
/// What timing counts in the plain sum of the two kinds of evidence. It is under 1 as they overlap.
const TIMING_WEIGHT: f32 = 0.5;
/// What the atrial activity counts in that sum.
const ATRIAL_WEIGHT: f32 = 0.7;

/// Each beat's log odds of lying in fibrillation or flutter.
///
/// The network has seen few short episodes, and doubts them. So in a clean signal the odds are at
/// least the plain sum of what timing and atrial activity say.
pub(super) fn judge(signal: &Signal, timing: &Timing, networks: &Networks) -> Vec<f32> {
    let embed = |start: usize, out: &mut [_]| {
        let timed = timing.intervals.inputs(start..start + out.len());
        let rows = (start..).zip(&timed).map(|(index, timed)| inputs(signal, timing, index, timed));
        networks.rhythm.embed(&Vec::from_iter(rows), out);
    };
    let mut odds = networks.rhythm.run(timing.verdicts.len(), embed, |outputs| outputs[0] + BIAS);
    for (index, odds) in odds.iter_mut().enumerate() {
        if signal.quality.least_noise_at_beat(signal.windows.beats[index].time) < SURELY_CLEAN {
            let by_timing = TIMING_WEIGHT * timing.verdicts[index].fibrillation;
            *odds =
                odds.max(by_timing + ATRIAL_WEIGHT * signal.atrial.verdicts[index].fibrillation);
        }
    }
    odds
}

/// The network's inputs for beat `index`, whose timing inputs are `timed`. The labelling network's
/// inputs start with the same.
pub(super) fn inputs(
    signal: &Signal,
    timing: &Timing,
    index: usize,
    timed: &Inputs,
) -> [f32; RHYTHM_INPUTS] {
    let Verdict { normal, atrial, ventricular, fibrillation, .. } = timing.verdicts[index];
    let atria = signal.atrial.verdicts[index];
    let noise = signal.quality.least_noise_at_beat(signal.windows.beats[index].time);
    let odds = [
        atrial - normal,
        ventricular - normal,
        fibrillation,
        atria.fibrillation,
        atria.flutter,
        noise,
    ];
    let mut row = [0.0; RHYTHM_INPUTS];
    row[..TIMING_INPUTS].copy_from_slice(&timed.row);
    row[TIMING_INPUTS..].copy_from_slice(&odds.map(odds_input));
    row
}

/// Log odds, as a network's input.
pub(super) fn odds_input(odds: f32) -> f32 {
    phase(odds / ODDS_SCALE)
}
