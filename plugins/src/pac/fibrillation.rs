//! Turns each beat's odds of lying in atrial fibrillation into episodes.

use super::sustained::Pace;
use crate::timing::Verdict;
use crate::window::BeatWindows;
use crate::{Beat, Label, Networks, ReadError, Rhythm, wave};

/// What a change of rhythm costs, in log odds.
const SWITCH: f32 = 13.0;
/// The most log odds that one beat adds. So an episode, or a break in one, takes at least nine beats.
const SUREST: f32 = 3.0;

/// P waves are looked for where timing gives fibrillation at least these log odds.
const SUSPECT: f32 = -4.0;
/// The labelling network's share in the odds. It has seen few patients in fibrillation.
const SHAPE_SHARE: f32 = 0.25;
/// The log odds of a P wave that speak neither for fibrillation nor against it.
const NEUTRAL_P: f32 = 1.5;
/// The log odds of fibrillation fall by this much for each unit by which a P wave's are higher.
const P_WEIGHT: f32 = 0.6;
/// A P wave's log odds count as at least this, since a P wave can hide in sinus rhythm too.
const LEAST_P: f32 = -4.0;
/// They count as at most this.
const MOST_P: f32 = 8.0;
/// The least odds of a beat in a very fast rhythm: a regular stretch of up to some 500 such beats
/// between two episodes is flutter, and joins them.
const FAST: f32 = -0.05;

/// Each beat's log odds of fibrillation, from irregular timing and absent P waves.
pub(super) fn weigh(
    windows: &BeatWindows,
    networks: &Networks,
    by_timing: &[Verdict],
    by_shape: &[Verdict],
) -> Result<Vec<f32>, ReadError> {
    // Every second beat is enough, in each lead by turns; a P wave in either of two counts.
    let lead_of = |index: usize| {
        (index.is_multiple_of(2) && by_timing[index].fibrillation > SUSPECT)
            .then(|| index / 2 % windows.leads())
    };
    let p_odds = wave::p_odds(windows, networks, lead_of)?;
    let odds = |index: usize| {
        let near = &p_odds[index.saturating_sub(1)..p_odds.len().min(index + 3)];
        let p_wave = near.iter().fold(f32::NAN, |most, &odds| most.max(odds));
        // A ventricular beat lacks a P wave in any rhythm.
        let against = if p_wave.is_nan() || by_shape[index].likeliest() == Label::Ventricular {
            0.0
        } else {
            P_WEIGHT * (p_wave.clamp(LEAST_P, MOST_P) - NEUTRAL_P)
        };
        (1.0 - SHAPE_SHARE) * by_timing[index].fibrillation
            + SHAPE_SHARE * by_shape[index].fibrillation
            - against
    };
    Ok((0..p_odds.len()).map(odds).collect())
}

/// Keeps regular beats from counting against an episode where they may be flutter.
pub(super) fn allow_flutter(odds: &mut [f32], pace: &Pace) {
    for (_, odds) in odds.iter_mut().enumerate().filter(|(index, _)| pace.may_be_flutter(*index)) {
        *odds = odds.max(FAST);
    }
}

/// Sets each beat's rhythm to fibrillation or sinus, by the likeliest path through the `odds`.
pub(super) fn mark(beats: &mut [Beat], odds: &[f32]) {
    // With two states, the search needs only the lead of the best path that ends in fibrillation.
    // A record may start in it, at half the cost.
    let mut lead = -SWITCH / 2.0;
    let step = |odds: f32| {
        lead = lead.clamp(-SWITCH, SWITCH) + odds.clamp(-SUREST, SUREST);
        lead
    };
    let leads: Vec<f32> = odds.iter().copied().map(step).collect();
    let mut inside = leads.last().is_some_and(|&lead| lead > 0.0);
    for (beat, lead) in beats.iter_mut().zip(leads).rev() {
        inside = if lead.abs() > SWITCH { lead > 0.0 } else { inside };
        beat.rhythm = if inside { Rhythm::Fibrillation } else { Rhythm::Sinus };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_episode_keeps_its_edges_and_outlasts_a_few_regular_beats() {
        let odds = [(30, -5.0), (5, 9.0), (30, -5.0), (20, 4.0), (4, -9.0), (20, 4.0), (30, -5.0)];
        let mut beats = vec![Beat::at(0.0); 139];
        mark(&mut beats, &odds.map(|(count, odds)| vec![odds; count]).concat());
        let found: Vec<usize> =
            (0..139).filter(|&k| beats[k].rhythm == Rhythm::Fibrillation).collect();
        assert_eq!(found, Vec::from_iter(65..109));
    }
}
