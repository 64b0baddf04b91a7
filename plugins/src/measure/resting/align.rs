//! Aligns the beats on their QRS complexes.
//!
//! A detector may mark the R wave of one beat and the S wave of the next. Each beat is therefore
//! moved to where its slopes, in all leads together, best match the median beat's.

use super::columns::columns;
use super::excerpt::Cycle;
use crate::dsp::{add_scaled, summit};

/// The seconds between the points that are compared. The best shift is interpolated between them.
const STEP: f64 = 0.004;
/// The points on either side of a beat that hold its QRS complex: 60 ms.
const QRS_REACH: usize = 15;
/// A beat moves by at most this many points: 48 ms, which is from an R wave to its S wave.
const MOST_SHIFT: usize = 12;
/// The first round matches a median that the misplaced beats blur, and the second a sharp one.
const ROUNDS: usize = 2;

/// Moves the time of each of `cycles`, which have so many `leads`.
pub(super) fn align(cycles: &mut [Cycle], leads: usize) {
    for _ in 0..ROUNDS {
        let mut matches = vec![[0.0; 2 * MOST_SHIFT + 1]; cycles.len()];
        for lead in 0..leads {
            let all = Vec::from_iter(cycles.iter().map(|cycle| slopes(cycle, lead)));
            let unmoved = Vec::from_iter(all.iter().flatten().map(|own| &own[MOST_SHIFT..]));
            let usual = columns(&unmoved, 2 * QRS_REACH + 1).into_iter();
            let usual = Vec::from_iter(usual.map(|column| column.median));
            for (own, matches) in all.iter().zip(&mut matches) {
                let Some(own) = own else { continue };
                for (shifted, &slope) in own.windows(matches.len()).zip(&usual) {
                    add_scaled(matches, shifted, slope);
                }
            }
        }
        for (cycle, matches) in cycles.iter_mut().zip(&matches) {
            cycle.time += best_shift(matches);
        }
    }
}

/// The slopes of `lead` as far as any shift needs them, if all are known.
fn slopes(cycle: &Cycle, lead: usize) -> Option<Vec<f32>> {
    let reach = QRS_REACH + MOST_SHIFT + 1;
    let levels = cycle.every(lead, -(reach as f64) * STEP, STEP, 2 * reach + 1);
    let is_known = cycle.shows(lead) && levels.iter().all(|level| level.is_finite());
    is_known.then(|| levels.windows(3).map(|three| three[2] - three[0]).collect())
}

/// The shift in s at which `matches` peak. It is 0 if they have no peak within their reach.
fn best_shift(matches: &[f32]) -> f64 {
    let best = (0..matches.len()).max_by(|&a, &b| matches[a].total_cmp(&matches[b])).unwrap_or(0);
    match best.checked_sub(1).and_then(|before| matches.get(before..before + 3)) {
        Some(&[before, top, after]) if top > 0.0 && top.is_finite() => {
            (best as f64 - MOST_SHIFT as f64 + f64::from(summit(before, top, after))) * STEP
        }
        _ => 0.0,
    }
}
