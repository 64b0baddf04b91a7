//! The phasor rules alone, on one beat of one lead (`ptwave --plain`).

use std::ops::Range;

use super::network::{Estimate, Limits};
use super::window::{CENTRE, QRS, Trace, WINDOW, Window, slopes};
use crate::conditioned::RATE;
use crate::dsp::{median, phase};

/// Rv for P and T limits, as a share of the wave's own height.
const REAL: f32 = 1.0;
/// A limit is where the phase's derivative has fallen to this share of its extreme on that flank.
const FLANK_END: f32 = 0.3;
/// The QRS complex ends where the phase of its slope stays under this, Rv being its steepest slope.
const QRS_END: f32 = 0.09;
/// A P or T wave is at least this share of the QRS complex's height.
const LEAST_HEIGHT: f32 = 0.025;

/// Delineates a beat that comes `intervals[0]` seconds after one and `intervals[1]` before another.
pub(super) fn estimate(window: &Window, intervals: [f64; 2]) -> Estimate {
    let trace = &window.trace;
    let qrs = qrs_limits(trace);
    let height = trace[QRS].iter().fold(0.0f32, |most, value| most.max(value.abs()));
    let [before, after] = intervals.map(|interval| (interval.min(1.2) * RATE) as usize);
    let (onset, offset) = (qrs[0] as usize, qrs[1] as usize);
    let t_end = (CENTRE + after * 6 / 10).min(WINDOW - 2);
    let (p, p_height) =
        slow_wave(trace, onset.saturating_sub(before / 4 + 2).max(1)..onset - 1, onset);
    let (t, t_height) = slow_wave(trace, offset + 7..t_end.max(offset + 9), WINDOW - 2);
    let odds = |wave: f32| if wave > LEAST_HEIGHT * height { 1.0 } else { -1.0 };
    Estimate { p, qrs, t, p_odds: odds(p_height), t_odds: odds(t_height) }
}

fn qrs_limits(trace: &Trace) -> Limits {
    let slopes = slopes(trace);
    let steepest = slopes[QRS].iter().fold(1e-6f32, |most, slope| most.max(slope.abs()));
    let calm = |k: usize| phase(slopes[k].abs() / steepest) < QRS_END;
    let onset = (CENTRE - 15..CENTRE - 1).rfind(|&k| calm(k) && calm(k - 1)).unwrap_or(CENTRE - 15);
    let offset = (CENTRE + 2..CENTRE + 18).find(|&k| calm(k) && calm(k + 1)).unwrap_or(CENTRE + 18);
    [onset as f32 + 0.5, offset as f32]
}

/// The limits and height of the wave whose phase is largest in `search`; it ends by `last`.
fn slow_wave(trace: &Trace, search: Range<usize>, last: usize) -> (Limits, f32) {
    let smooth = |k: usize| 0.25 * (trace[k - 1] + trace[k + 1]) + 0.5 * trace[k];
    let mut values = *trace;
    let base = median(&mut values[search.clone()]);
    let height = |k: usize| (smooth(k) - base).abs();
    let is_summit = |&k: &usize| k > 1 && height(k) >= height(k - 1) && height(k) >= height(k + 1);
    let Some(peak) = search.filter(is_summit).max_by(|&a, &b| height(a).total_cmp(&height(b)))
    else {
        return ([0.0; 2], 0.0);
    };
    let gain = 1.0 / (REAL * (smooth(peak) - base));
    let phase_at = |k: usize| phase((smooth(k) - base) * gain);
    let limit = |outward: isize| {
        let (mut at, mut steepest) = (peak, 0.0f32);
        while let Some(next) = at.checked_add_signed(outward).filter(|k| (1..=last).contains(k)) {
            let fall = phase_at(at) - phase_at(next);
            if fall < FLANK_END * steepest && phase_at(at) < 0.6 * phase_at(peak) {
                break;
            }
            (at, steepest) = (next, steepest.max(fall));
        }
        at as f32
    };
    ([limit(-1), limit(1)], height(peak))
}
