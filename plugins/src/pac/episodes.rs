//! Turns each beat's odds of lying in fibrillation, and of being paced, into episodes.

use super::sustained::Pace;
use crate::timing::Verdict;
use crate::{Beat, Label, Rhythm};

/// The evidence that an episode needs, in log odds.
#[derive(Clone, Copy)]
pub(super) struct Costs {
    /// For a change to or from it.
    switch: f32,
    /// For a record to start in it.
    start: f32,
}

/// An episode of fibrillation, or a break in one, takes nine beats. A record is taken to start in
/// one at odds of 1 to 25, so the five beats of a slow resting ECG can be enough.
pub(super) const BY_SIGNAL: Costs = Costs { switch: 13.0, start: 3.2 };
/// From timing alone an episode takes twenty beats.
pub(super) const BY_TIMING: Costs = Costs { switch: 30.0, start: 15.0 };
/// What is added to the log odds of fibrillation, of which the networks were shown more than occurs.
const BIAS: f32 = -0.2;
/// Atrial activity is judged over beats up to this many away, which blurs an episode's edges.
const BLURRED: usize = 12;
/// What is added to the log odds of a beat beside an episode, where fibrillation is no longer rare.
const BESIDE_EPISODE: f32 = 3.0;
/// Three sure beats in a row make a paced rhythm.
const PACING: Costs = Costs { switch: 4.0, start: 2.0 };
/// A beat is paced from these log odds on, as the network was shown more pacing than occurs.
const PACED_ODDS: f32 = 1.0;
/// The most log odds that one beat adds, so that no episode rests on a few beats.
const SUREST: f32 = 3.0;
/// The least odds of a beat in a very fast rhythm: a regular stretch of up to some 500 such beats
/// between two episodes is flutter, and joins them.
const FAST: f32 = -0.05;
/// The most odds of a beat that cannot be trusted. An episode may go on through it, but not start.
const UNTRUSTED: f32 = -0.02;

/// Marks the episodes of fibrillation or flutter. Only `trusted` beats speak for one.
pub(super) fn mark_fibrillation(
    beats: &mut [Beat],
    odds: &[f32],
    trusted: &[bool],
    pace: &Pace,
    costs: Costs,
) {
    let bounded = || {
        odds.iter().zip(trusted).map(|(odds, &trusted)| {
            (odds + BIAS).max(-SUREST).min(if trusted { SUREST } else { UNTRUSTED })
        })
    };
    let lenient = bounded()
        .enumerate()
        .map(|(index, odds)| if pace.may_be_flutter(index) { odds.max(FAST) } else { odds });
    let inside = joined(likeliest_path(bounded(), costs), &likeliest_path(lenient, costs));
    let mut has_started = false;
    for ((beat, inside), trusted) in beats.iter_mut().zip(inside).zip(trusted) {
        has_started = inside && (has_started || *trusted);
        beat.rhythm = if has_started { Rhythm::Fibrillation } else { Rhythm::Sinus };
    }
}

/// The beats `inside` episodes, and all those of each `lenient` episode that holds one of them.
fn joined(mut inside: Vec<bool>, lenient: &[bool]) -> Vec<bool> {
    let mut start = 0;
    for stretch in lenient.chunk_by(|a, b| a == b) {
        let own = &mut inside[start..start + stretch.len()];
        if stretch[0] && own.contains(&true) {
            own.fill(true);
        }
        start += stretch.len();
    }
    inside
}

/// Moves each edge of an episode outwards, over as many blurred beats as the `verdicts` speak for.
///
/// Those are the labelling network's, which sees each beat's own P wave.
pub(super) fn widen(beats: &mut [Beat], verdicts: &[Verdict], trusted: &[bool]) {
    let inside = Vec::from_iter(beats.iter().map(|beat| beat.rhythm == Rhythm::Fibrillation));
    for edge in (1..beats.len()).filter(|&edge| inside[edge - 1] != inside[edge]) {
        let outwards: Vec<usize> = match inside[edge] {
            true => (edge.saturating_sub(BLURRED)..edge).rev().collect(),
            false => (edge..beats.len().min(edge + BLURRED)).collect(),
        };
        let (mut sum, mut best, mut count) = (0.0, 0.0, 0);
        for (place, &index) in outwards.iter().take_while(|&&index| trusted[index]).enumerate() {
            sum += verdicts[index].fibrillation + BESIDE_EPISODE;
            if sum > best {
                (best, count) = (sum, place + 1);
            }
        }
        outwards[..count].iter().for_each(|&index| beats[index].rhythm = Rhythm::Fibrillation);
    }
}

/// Marks the paced rhythms, and labels each paced beat unknown.
pub(super) fn mark_pacing(beats: &mut [Beat], verdicts: &[Verdict], trusted: &[bool]) {
    let odds = verdicts.iter().zip(trusted).map(|(verdict, &trusted)| {
        (verdict.paced - PACED_ODDS).max(-SUREST).min(if trusted { SUREST } else { UNTRUSTED })
    });
    for ((beat, verdict), inside) in
        beats.iter_mut().zip(verdicts).zip(likeliest_path(odds, PACING))
    {
        if inside {
            beat.rhythm = Rhythm::Paced;
        }
        if verdict.paced > PACED_ODDS || inside && beat.label != Label::Ventricular {
            beat.label = Label::Unknown;
        }
    }
}

/// Which beats lie inside an episode, by the likeliest path through their `odds` (Viterbi's
/// algorithm).
fn likeliest_path(odds: impl Iterator<Item = f32>, Costs { switch, start }: Costs) -> Vec<bool> {
    // With two states, the search needs only the lead of the best path that ends inside.
    let mut lead = -start;
    let step = |odds: f32| {
        lead = lead.clamp(-switch, switch) + odds;
        lead
    };
    let leads: Vec<f32> = odds.map(step).collect();
    let mut inside = leads.last().is_some_and(|&lead| lead > 0.0);
    let mut path = vec![false; leads.len()];
    for (state, lead) in path.iter_mut().zip(leads).rev() {
        inside = if lead.abs() > switch { lead > 0.0 } else { inside };
        *state = inside;
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BeatTime;

    /// The beats in fibrillation, among stretches of (count, log odds, trusted) a second apart.
    fn fibrillating(stretches: &[(usize, f32, bool)]) -> Vec<usize> {
        fibrillating_at(1.0, stretches)
    }

    /// The same for beats that are `interval` seconds apart.
    fn fibrillating_at(interval: f64, stretches: &[(usize, f32, bool)]) -> Vec<usize> {
        let each =
            stretches.iter().flat_map(|&(count, odds, trusted)| vec![(odds, trusted); count]);
        let (odds, trusted): (Vec<_>, Vec<_>) = each.unzip();
        let times = Vec::from_iter((0..odds.len()).map(|k| BeatTime::at(interval * k as f64)));
        let mut beats = Vec::from_iter(times.iter().copied().map(Beat::from));
        mark_fibrillation(&mut beats, &odds, &trusted, &Pace::new(&times), BY_SIGNAL);
        (0..beats.len()).filter(|&k| beats[k].rhythm == Rhythm::Fibrillation).collect()
    }

    #[test]
    fn an_episode_keeps_its_edges_and_outlasts_a_few_regular_beats() {
        let odds = [(30, -5.0), (5, 9.0), (30, -5.0), (20, 4.0), (4, -9.0), (20, 4.0), (30, -5.0)];
        assert_eq!(
            fibrillating(&odds.map(|(count, odds)| (count, odds, true))),
            Vec::from_iter(65..109)
        );
    }

    #[test]
    fn five_beats_show_fibrillation_only_if_they_are_all_that_there_is() {
        let (sinus, irregular) = ((30, -5.0, true), (5, 1.5, true));
        assert_eq!(fibrillating(&[irregular]), [0, 1, 2, 3, 4]);
        assert_eq!(fibrillating(&[irregular, sinus]), []);
    }

    #[test]
    fn a_fast_regular_stretch_joins_two_episodes_but_makes_none() {
        let (regular, irregular) = ((100, -2.0, true), (20, 4.0, true));
        assert_eq!(fibrillating_at(0.4, &[irregular, regular, irregular]), Vec::from_iter(0..140));
        assert_eq!(fibrillating_at(0.4, &[[(5, -1.0, true), (5, 0.8, true)]; 20].concat()), []);
    }

    #[test]
    fn an_episode_goes_on_through_noise_but_does_not_start_in_it() {
        let (sinus, noise, irregular) = ((30, -5.0, true), (50, 9.0, false), (20, 9.0, true));
        assert_eq!(fibrillating(&[sinus, noise, sinus]), []);
        assert_eq!(fibrillating(&[noise, irregular]), Vec::from_iter(50..70));
        assert_eq!(
            fibrillating(&[sinus, noise, irregular, noise, irregular, sinus]),
            Vec::from_iter(80..170)
        );
    }
}
