//! Turns each beat's odds of lying in atrial fibrillation into episodes.

use crate::{Beat, Rhythm};

/// What a change of rhythm costs, in log odds. Each beat adds at most `SUREST`, so an episode, or a
/// break in one, takes at least a dozen beats.
const SWITCH: f32 = 18.0;
const SUREST: f32 = 3.0;

/// Sets each beat's rhythm to fibrillation or sinus, by the likeliest path through the `odds`.
pub(super) fn mark(beats: &mut [Beat], odds: impl Iterator<Item = f32>) {
    // With two states, the search needs only the lead of the best path that ends in fibrillation.
    // A record may start in it, at half the cost.
    let mut lead = -SWITCH / 2.0;
    let step = |odds: f32| {
        lead = lead.clamp(-SWITCH, SWITCH) + odds.clamp(-SUREST, SUREST);
        lead
    };
    let leads: Vec<f32> = odds.map(step).collect();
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
        mark(&mut beats, odds.into_iter().flat_map(|(count, odds)| vec![odds; count]));
        let found: Vec<usize> =
            (0..139).filter(|&k| beats[k].rhythm == Rhythm::Fibrillation).collect();
        assert_eq!(found, Vec::from_iter(65..109));
    }
}
