//! Families of beats that share a QRS shape.
//!
//! Beats of one shape have spread through the ventricles by one path, so they are all ventricular or
//! none is. Timing and P waves show which it is for some of them, and those then speak for the rest.

use std::collections::HashMap;

use super::outline::{Part, power};
use super::sighting::Sighting;
use crate::Label;
use crate::dsp::{add_scaled, dot, vectorised};
use crate::timing::Verdict;

/// A beat is doubtful if its timing gives it over this probability of being ectopic.
const DOUBTFUL_TIMING: f32 = 0.04;
/// It is also doubtful if its QRS complex has over this unlikeness to the normal one.
const DOUBTFUL_SHAPE: f32 = 0.1;
/// A beat joins a family if its unlikeness to that family's mean is under this.
const SAME_SHAPE: f32 = 0.1;
/// The most families that take new members. Noise founds many, and the smallest makes way.
const MOST_FAMILIES: usize = 64;
/// The family's share in a beat's odds of being ventricular.
const FAMILY_VOTE: f32 = 0.7;
/// One beat's vote is held within these log odds, so that it cannot outvote the rest.
const MOST_VOTE: f32 = 6.0;
/// A beat that looks atrial follows only a family with these log odds. An aberrant beat's P wave is
/// often hidden, so that the few which show one would be outvoted.
const OVERRULES_ATRIAL: f32 = 2.0;
/// A family comes on time if timing gives its beats under this mean probability of being ectopic.
const ON_TIME: f32 = 0.1;
/// What such a family loses of its log odds. Wide beats that never come early are more often paced,
/// fused or conducted with a blocked bundle than they are ventricular. A family that has the normal
/// shape loses the same, which stands for the votes of the normal beats.
const DOUBT: f32 = 2.5;
/// It takes this many beats to show either trait.
const LEAST_MEMBERS: f32 = 10.0;

/// A QRS complex in the two chosen leads.
pub(super) type Shape = [Part; 2];

/// A family, named for the number in the record of its first beat.
pub(super) type Name = u32;

/// The shape of `beat`, unless it is on time and looks normal. Such beats are in no family, since
/// they are so many that they would outvote any ventricular beat that resembles them.
pub(super) fn doubtful_shape(beat: &Sighting) -> Option<Shape> {
    let is_doubtful = beat.ectopic > DOUBTFUL_TIMING || beat.unlikeness > DOUBTFUL_SHAPE;
    is_doubtful.then(|| beat.leads.each_ref().map(|lead| lead.outline.qrs))
}

struct Family {
    name: Name,
    mean: Shape,
    /// The power of that mean in each lead.
    powers: [f32; 2],
    members: usize,
}

impl Family {
    /// The mean over both leads of the unlikeness to `shape`, whose `powers` these are.
    #[inline(always)]
    fn unlikeness(&self, shape: &Shape, powers: [f32; 2]) -> f32 {
        let likeness =
            |lead: usize| dot(&self.mean[lead], &shape[lead]) / (self.powers[lead] + powers[lead]);
        1.0 - likeness(0) - likeness(1)
    }

    #[inline(always)]
    fn admit(&mut self, shape: &Shape) {
        self.members += 1;
        let share = 1.0 / self.members as f32;
        for (mean, own) in self.mean.iter_mut().zip(shape) {
            *mean = mean.map(|value| (1.0 - share) * value);
            add_scaled(mean, own, share);
        }
        self.powers = self.mean.each_ref().map(power);
    }
}

vectorised!(
    /// The family of each of the `shapes`, which come with the numbers of their beats.
    pub(super) fn sort(shapes: &[(usize, &Shape)]) -> Vec<Name> {
        let (mut families, mut names) = (Vec::<Family>::new(), Vec::with_capacity(shapes.len()));
        for &(beat, shape) in shapes {
            let powers = shape.each_ref().map(power);
            let (mut nearest, mut least) = (None, SAME_SHAPE);
            for family in &mut families {
                let unlikeness = family.unlikeness(shape, powers);
                if unlikeness < least {
                    (nearest, least) = (Some(family), unlikeness);
                }
            }
            if let Some(family) = nearest {
                family.admit(shape);
                names.push(family.name);
                continue;
            }
            if families.len() == MOST_FAMILIES {
                let smallest = (0..MOST_FAMILIES).min_by_key(|&place| families[place].members);
                families.remove(smallest.unwrap_or(0));
            }
            families.push(Family { name: beat as Name, mean: *shape, powers, members: 1 });
            names.push(beat as Name);
        }
        names
    }
);

/// A beat that is in a family.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub family: Name,
    /// The unlikeness of its QRS complex to the normal one.
    pub unlikeness: f32,
}

/// Sums over a family's beats.
#[derive(Default)]
struct Tally {
    members: f32,
    /// Their log odds of being ventricular.
    odds: f32,
    /// Their probabilities of being ectopic, by timing alone.
    ectopic: f32,
    /// Their unlikenesses to the normal beat.
    unlikeness: f32,
}

/// Moves each beat's odds of being ventricular towards the mean of its family's, if it has one.
pub(super) fn vote(verdicts: &mut [Verdict], by_timing: &[Verdict], members: &[Option<Member>]) {
    let odds = |verdict: &Verdict| {
        (verdict.ventricular - verdict.normal.max(verdict.atrial)).clamp(-MOST_VOTE, MOST_VOTE)
    };
    let mut tallies: HashMap<Name, Tally> = HashMap::new();
    for ((verdict, timed), member) in verdicts.iter().zip(by_timing).zip(members) {
        let Some(member) = member else { continue };
        let tally = tallies.entry(member.family).or_default();
        tally.members += 1.0;
        tally.odds += odds(verdict);
        tally.ectopic += 1.0 - timed.probability(timed.normal);
        tally.unlikeness += member.unlikeness;
    }
    for (verdict, member) in verdicts.iter_mut().zip(members) {
        let Some(tally) = member.and_then(|member| tallies.get(&member.family)) else { continue };
        let mean = tally.odds / tally.members;
        if !matches!(verdict.likeliest(), Label::Atrial(_)) || mean > OVERRULES_ATRIAL {
            verdict.ventricular += FAMILY_VOTE * (mean - odds(verdict));
        }
        let is_on_time = tally.ectopic < ON_TIME * tally.members;
        let looks_normal = tally.unlikeness < DOUBTFUL_SHAPE * tally.members;
        if tally.members >= LEAST_MEMBERS && (is_on_time || looks_normal) {
            verdict.ventricular -= DOUBT;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wide(family: Name) -> Option<Member> {
        Some(Member { family, unlikeness: 0.8 })
    }

    /// A complex that is so many samples wide, in both leads.
    fn complex(width: f32) -> Shape {
        [std::array::from_fn(|k| 900.0 * (-((k as f32 - 14.0) / width).powi(2)).exp()); 2]
    }

    #[test]
    fn beats_are_sorted_by_shape_however_many_odd_ones_come_between() {
        let odd = |seed: usize| [std::array::from_fn(|k| ((k * k * seed) as f32).sin()); 2];
        let mut shapes = Vec::from([2.0, 6.0, 2.1, 5.7].map(complex));
        shapes.extend((1..3 * MOST_FAMILIES).map(odd));
        shapes.extend([6.2, 1.9].map(complex));
        let names = sort(&Vec::from_iter((100..).zip(&shapes)));
        assert_eq!(names[..5], [100, 101, 100, 101, 104]);
        assert_eq!(names[names.len() - 2..], [101, 100]);
    }

    #[test]
    fn a_doubtful_beat_follows_its_own_family_and_no_other() {
        let verdict = |ventricular| Verdict { ventricular, ..Verdict::default() };
        let mut verdicts = [5.0, 4.0, -1.0, -5.0, -4.0, 1.0, 1.0].map(verdict);
        let families = [wide(0), wide(0), wide(0), wide(3), wide(3), wide(3), None];
        vote(&mut verdicts, &[Verdict::default(); 7], &families);
        let ventricular = verdicts.map(|verdict| verdict.ventricular > 0.0);
        assert_eq!(ventricular, [true, true, true, false, false, false, true]);
    }

    #[test]
    fn a_beat_that_looks_atrial_is_overruled_only_by_a_sure_family() {
        let is_overruled = |others: f32| {
            let verdict = |ventricular| Verdict { normal: -9.0, ventricular, ..Verdict::default() };
            let mut verdicts = [-1.0, others, others, others].map(verdict);
            vote(&mut verdicts, &[Verdict::default(); 4], &[wide(0); 4]);
            verdicts[0].likeliest() == Label::Ventricular
        };
        assert_eq!([2.0, 5.0].map(is_overruled), [false, true]);
    }

    #[test]
    fn a_family_that_never_comes_early_or_looks_normal_needs_more_evidence() {
        let is_ventricular = |ventricular: f32, on_time: f32, unlikeness: f32| {
            let mut verdicts = [Verdict { ventricular, ..Verdict::default() }; 20];
            let timed = Verdict { normal: on_time, ..Verdict::default() };
            vote(&mut verdicts, &[timed; 20], &[Some(Member { family: 0, unlikeness }); 20]);
            verdicts[0].likeliest() == Label::Ventricular
        };
        assert!(is_ventricular(1.0, 0.0, 0.8) && is_ventricular(5.0, 8.0, 0.8));
        assert!(!is_ventricular(1.0, 8.0, 0.8) && !is_ventricular(1.0, 0.0, 0.05));
    }
}
