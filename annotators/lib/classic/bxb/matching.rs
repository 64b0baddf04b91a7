//! The standard's rule for pairing the beats of two annotators.

use anyhow::Result;
use wfdb_io::annotation::{Annotation, Code};

use super::track::{Class, NEVER, Rules, Track};

/// Where the comparison stops.
#[derive(Clone, Copy)]
pub enum End {
    At(i64),
    /// With the last reference beat.
    Reference,
    /// With the last beat of either annotator.
    Either,
}

/// One thing as the reference has it, and as the annotator under test has it.
#[derive(Clone, Copy)]
pub struct Both<T> {
    pub reference: T,
    pub test: T,
}

/// One beat of the comparison. One of the two annotators may lack it.
pub struct Pair<'a> {
    pub annotations: Both<Option<&'a Annotation>>,
    pub classes: Both<Class>,
    pub times: Both<i64>,
    /// The intervals that end at each side's current beat, 0 where unknown.
    pub intervals: Both<i64>,
}

/// Which sides have the beat that comes next.
#[derive(Clone, Copy, PartialEq)]
enum Sides {
    Both,
    Reference,
    Test,
}

/// Hands every pair to `each`, in order.
pub fn compare(
    reference: &mut Track,
    test: &mut Track,
    rules: Rules,
    mut each: impl FnMut(Pair),
) -> Result<()> {
    let mut sides = align(reference, test, rules)?;
    loop {
        let (ours, theirs) = (reference.current.time, test.current.time);
        let goes_on = match rules.end {
            End::At(end) => ours.min(theirs) <= end.min(NEVER - 1),
            End::Reference => ours != NEVER,
            End::Either => ours.max(theirs) != NEVER,
        };
        let now = match sides.take() {
            Some(first) => first,
            None if !goes_on => return Ok(()),
            None if theirs < ours && !matches(test, reference, rules) => Sides::Test,
            None if theirs >= ours && !matches(reference, test, rules) => Sides::Reference,
            None => Sides::Both,
        };
        let pair = pair(reference, test, now, rules);
        // Each track starts on a placeholder at sample 0, which is no beat.
        if [pair.annotations.reference, pair.annotations.test]
            .into_iter()
            .flatten()
            .any(|it| it.code != Code::NULL)
        {
            each(pair);
        }
        if now != Sides::Test {
            reference.advance()?;
        }
        if now != Sides::Reference {
            test.advance()?;
        }
    }
}

/// Moves both tracks to the start. A test beat just before it may match the first reference beat.
fn align(reference: &mut Track, test: &mut Track, rules: Rules) -> Result<Option<Sides>> {
    let start = rules.start.min(NEVER);
    while reference.current.time < start {
        reference.advance()?;
    }
    while test.next.time < start {
        test.advance()?;
    }
    if rules.everything {
        return Ok(None);
    }
    let first = reference.current.time;
    let distance = |annotation: &Annotation| (first - annotation.time).abs();
    if distance(&test.current) <= rules.window && distance(&test.current) < distance(&test.next) {
        return Ok(Some(Sides::Both));
    }
    test.advance()?;
    // Likewise, a test beat just after the start may belong to a reference beat before it.
    if test.current.time - start <= rules.window && distance(&test.next) < distance(&test.current) {
        test.advance()?;
    }
    Ok(None)
}

/// Whether the current beats match: near enough, and `early` has no better partner for `late`.
fn matches(early: &Track, late: &Track, rules: Rules) -> bool {
    let gap = late.current.time - early.current.time;
    let rival = (late.current.time - early.next.time).abs();
    let no_rival = match rules.everything {
        true => rules.class(early.next.code) == Class::Missing,
        false => (late.next.time - early.next.time).abs() < rival,
    };
    gap <= rules.window && (gap < rival || no_rival)
}

/// The current beats of the `sides` that have one. The other side gets a class that says why not.
fn pair<'a>(reference: &'a Track, test: &'a Track, sides: Sides, rules: Rules) -> Pair<'a> {
    let annotations = Both {
        reference: (sides != Sides::Test).then_some(&reference.current),
        test: (sides != Sides::Reference).then_some(&test.current),
    };
    let (reference_time, test_time) = (reference.current.time, test.current.time);
    let absent = |track: &Track, time| {
        if track.is_shut_down(time) { Class::Shutdown } else { Class::Missing }
    };
    let classes = Both {
        reference: match annotations.reference {
            Some(beat) => rules.class(beat.code),
            None if reference.is_fibrillating(test_time) => Class::Uncounted,
            None => absent(reference, test_time),
        },
        test: match annotations.test {
            Some(beat) => rules.class(beat.code),
            None => absent(test, reference_time),
        },
    };
    let stands_in = |class| matches!(class, Class::Missing | Class::Shutdown);
    let shown = |time| if time == NEVER { i64::MAX } else { time };
    let times = if stands_in(classes.reference) {
        Both { reference: shown(test_time), test: shown(test_time) }
    } else if stands_in(classes.test) {
        Both { reference: shown(reference_time), test: shown(reference_time) }
    } else {
        Both { reference: shown(reference_time), test: shown(test_time) }
    };
    let intervals = Both { reference: reference.interval, test: test.interval };
    Pair { annotations, classes, times, intervals }
}
