//! The phasor rules alone, on one beat of one lead (`ptwave --plain`).

use std::ops::Range;

use super::estimate::{Estimate, Limits};
use crate::conditioned::RATE;
use crate::dsp::{TINY, median, phase};
use crate::window::{CENTRE, QRS, Trace, WINDOW, Window, slopes};

/// Rv for P and T limits, as a share of the wave's own height.
const REAL: f32 = 1.0;
/// A limit is where the phase's derivative has fallen to this share of its extreme on that flank.
const FLANK_END: f32 = 0.3;
/// The QRS complex ends where the phase of its slope stays under this, Rv being its steepest slope.
const QRS_END: f32 = 0.09;
/// A P or T wave is at least this share of the QRS complex's height.
const LEAST_HEIGHT: f32 = 0.025;
/// An RR interval counts as at most this many seconds, since P and T do not move out with a pause.
const LONGEST_INTERVAL: f64 = 1.2;
/// The P wave is sought in the RR interval divided by this, before the QRS complex, as in the paper.
const P_SEARCH_DIVISOR: usize = 4;
/// The T wave is sought up to this percentage of the next RR interval.
const T_SEARCH_PERCENT: usize = 60;
/// It is sought from this many samples (56 ms) after the QRS complex.
const ST_SEGMENT: usize = 7;
/// A search covers at least this many samples, however short the RR interval.
const SEARCH_SLACK: usize = 2;
/// The earliest sample for a QRS onset: 120 ms before the beat.
const EARLIEST_QRS: usize = CENTRE - 15;
/// The latest sample for a QRS offset: 144 ms after the beat.
const LATEST_QRS: usize = CENTRE + 18;
/// A limit has under this share of the peak's phase, so that a notch near the top is none.
const BELOW_PEAK: f32 = 0.6;

/// Delineates a beat that comes `intervals[0]` seconds after one and `intervals[1]` before another.
pub(super) fn estimate(window: &Window, intervals: [f64; 2]) -> Estimate {
    let trace = &window.trace;
    let qrs = qrs_limits(trace);
    let height = trace[QRS].iter().fold(0.0f32, |most, value| most.max(value.abs()));
    let [before, after] =
        intervals.map(|interval| (interval.min(LONGEST_INTERVAL) * RATE) as usize);
    let (onset, offset) = (qrs[0] as usize, qrs[1] as usize);
    let t_start = offset + ST_SEGMENT;
    let t_end = (CENTRE + after * T_SEARCH_PERCENT / 100).min(WINDOW - 2);
    let (p, p_height) = slow_wave(
        trace,
        onset.saturating_sub(before / P_SEARCH_DIVISOR + SEARCH_SLACK).max(1)..onset - 1,
        onset,
    );
    let (t, t_height) = slow_wave(trace, t_start..t_end.max(t_start + SEARCH_SLACK), WINDOW - 2);
    let odds = |wave: f32| if wave > LEAST_HEIGHT * height { 1.0 } else { -1.0 };
    Estimate { p, qrs, t, p_odds: odds(p_height), t_odds: odds(t_height) }
}

/// Outward from the beat, the first places where two successive slopes are calm.
fn qrs_limits(trace: &Trace) -> Limits {
    let slopes = slopes(trace);
    let steepest = slopes[QRS].iter().fold(TINY, |most, slope| most.max(slope.abs()));
    let calm = |k: usize| phase(slopes[k].abs() / steepest) < QRS_END;
    let onset =
        (EARLIEST_QRS..CENTRE - 1).rfind(|&k| calm(k) && calm(k - 1)).unwrap_or(EARLIEST_QRS);
    let offset = (CENTRE + 2..LATEST_QRS).find(|&k| calm(k) && calm(k + 1)).unwrap_or(LATEST_QRS);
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
            if fall < FLANK_END * steepest && phase_at(at) < BELOW_PEAK * phase_at(peak) {
                break;
            }
            (at, steepest) = (next, steepest.max(fall));
        }
        at as f32
    };
    ([limit(-1), limit(1)], height(peak))
}
