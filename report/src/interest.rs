//! Which stretches of ECG a reader is most likely to want, where a page cannot hold them all.

use atria_analysis::Analysis;
use atria_analysis::internal::in_turns;
use atria_plugins::measure::series::median;
use atria_plugins::{Ecg, Label, Rhythm};
use rayon::prelude::*;

/// The ECG kept on each side of something of interest, in s.
const CONTEXT: f64 = 2.0;
/// The viewer opens at the record's start, so the ECG around this many seconds into it is kept first.
const OPENING_VIEW: f64 = 3.0 * CONTEXT;
/// The ECG kept on each side of an entry of the Holter page, in s. It fills a laptop's strip.
const ENTRY_CONTEXT: f64 = 6.0;
/// The ECG kept on each side of a beat to review, in s: enough beats to judge if it is premature.
const QUEUE_CONTEXT: f64 = 4.0;
/// The queue takes this many turns for one of any other kind, which gives it about half of the room.
const QUEUE_TURNS: usize = 16;

/// What other parts of the page lead to. Beats are given by their numbers.
pub(super) struct Wanted {
    /// The times of the entries of the Holter page.
    pub entries: Vec<f64>,
    /// The beats to review, in order.
    pub queue: Vec<usize>,
    /// The beats of each family, the least typical last.
    pub families: Vec<Vec<usize>>,
    /// Series with a value for each beat, whose outliers are of interest.
    pub series: Vec<Vec<f64>>,
}

/// The numbers of all `count` tiles, which last `each` seconds, the most interesting first.
///
/// The entries of the Holter page come first. Then each kind of interest takes its turn, so that
/// none crowds out the others.
pub(super) fn order(analysis: &Analysis, count: usize, each: f64, wanted: &Wanted) -> Vec<usize> {
    let (beats, leads) = (analysis.beats(), analysis.leads());
    let start = leads.seconds().start;
    let labelled = |wanted: fn(Label) -> bool| {
        spread(beats.iter().filter(|beat| wanted(beat.label)).map(|beat| beat.time).collect())
    };
    let changes = beats.windows(2).filter(|pair| pair[0].rhythm != pair[1].rhythm);
    let (af, other): (Vec<_>, Vec<_>) =
        changes.partition(|pair| pair.iter().any(|beat| beat.rhythm == Rhythm::Fibrillation));
    // A family gives its least typical beats first, as those decide whether it can be relabelled whole.
    let members = in_turns(wanted.families.iter().map(|beats| beats.iter().rev().copied()));
    let mut kinds = vec![
        vec![leads.seconds().end - CONTEXT],
        members.into_iter().map(|beat| beats[beat].time).collect(),
        spread((0..count).map(|tile| start + tile as f64 * each).collect()),
        spread(af.iter().map(|pair| pair[1].time).collect()),
        spread(other.iter().map(|pair| pair[1].time).collect()),
        labelled(|label| matches!(label, Label::Atrial(_))),
        labelled(|label| label == Label::Ventricular),
        spread(analysis.unreadable().iter().flat_map(|gap| [gap.start, gap.end]).collect()),
    ];
    let outliers: Vec<_> = wanted.series.par_iter().map(|values| outliers(values)).collect();
    for numbers in outliers.into_iter().flatten() {
        kinds.push(numbers.into_iter().map(|beat| beats[beat].time).collect());
    }
    let (mut order, mut taken) = (Vec::new(), vec![false; count]);
    let mut keep = |time: f64, context: f64| {
        let tile = |side: f64| ((time + side - start) / each) as usize;
        for tile in tile(-context)..=tile(context) {
            if taken.get_mut(tile).is_some_and(|taken| !std::mem::replace(taken, true)) {
                order.push(tile);
            }
        }
    };
    keep(start + OPENING_VIEW, CONTEXT);
    wanted.entries.iter().for_each(|&time| keep(time, ENTRY_CONTEXT));
    let mut queue = wanted.queue.iter().map(|&beat| beats[beat].time);
    for rank in 0..kinds.iter().map(Vec::len).max().unwrap_or(0) {
        queue.by_ref().take(QUEUE_TURNS).for_each(|time| keep(time, QUEUE_CONTEXT));
        kinds.iter().filter_map(|times| times.get(rank)).for_each(|&time| keep(time, CONTEXT));
    }
    order.extend((0..count).filter(|&tile| !taken[tile]));
    order
}

/// `times` in an order of which any start is spread over them all.
fn spread(times: Vec<f64>) -> Vec<f64> {
    let mut order: Vec<usize> = (0..times.len()).collect();
    order.sort_unstable_by_key(|number| number.reverse_bits());
    order.into_iter().map(|number| times[number]).collect()
}

/// The numbers of the values above the median, the highest first, and likewise of those below it.
fn outliers(values: &[f64]) -> [Vec<usize>; 2] {
    let middle = median(values);
    [1.0, -1.0].map(|side| {
        let distance = |number: usize| side * (values[number] - middle);
        let mut numbers: Vec<usize> = (0..values.len()).filter(|&n| distance(n) > 0.0).collect();
        numbers.sort_unstable_by(|&a, &b| distance(b).total_cmp(&distance(a)));
        numbers
    })
}
