//! Puts the beats in the order in which they are worth a reviewer's time.
//!
//! There are four lists, each with its best candidate first: uncertain labels, the edges of AF
//! episodes, pauses, and outliers. They take turns, so that none crowds out the others.

use atria_plugins::measure::ctm::PAPER_RADII;
use atria_plugins::measure::series::median;
use atria_plugins::{Beat, Label, Rhythm};

use super::{Doubt, Reason};
use crate::series::outside_af;
use crate::{Analysis, Feature};

/// The queue holds at most one beat in this many.
const ONE_IN: usize = 10;
/// A short record's queue may still hold this many.
const LEAST_ROOM: usize = 20;
/// A label with less doubt than this is not worth a look.
const LEAST_DOUBT: f32 = 0.002;
/// A label with this much doubt is wrong often enough to come before most outliers.
const REAL_DOUBT: f32 = 0.05;
/// So many such labels come before each entry of the other lists. Later labels come one at a time.
const LABELS_A_TURN: usize = 7;
/// An interval may hide a missed beat if it is this many times as long as those around it.
const PAUSE: f64 = 1.6;
/// Those are the intervals within this many beats.
const PAUSE_REACH: usize = 4;
/// A value is an outlier if it lies this many robust SDs from its series' median.
const OUTLIER_SDS: f64 = 4.0;
/// The SD of a normal distribution, in median absolute deviations.
const SD_IN_MADS: f64 = 1.4826;

/// The queue of `analysis`, whose beats' labels have these `doubts`.
pub(super) fn of(analysis: &Analysis, doubts: &[f32]) -> Vec<Doubt> {
    let beats = analysis.beats();
    let room = (beats.len() / ONE_IN).max(LEAST_ROOM);
    let doubted = doubts.iter().enumerate().filter(|(_, doubt)| **doubt >= LEAST_DOUBT);
    let labels = ranked(doubted.map(|(beat, &doubt)| (doubt.into(), beat, Reason::Label)));
    let mut labels = labels.into_iter();
    let mut others = in_turns([af_edges(analysis), pauses(beats), outliers(analysis)]).into_iter();
    let (mut queue, mut is_queued) = (Vec::new(), vec![false; beats.len()]);
    let mut is_new = |doubt: &Doubt| !std::mem::replace(&mut is_queued[doubt.beat], true);
    while queue.len() < room && labels.len() + others.len() > 0 {
        let is_real = labels.as_slice().first().is_some_and(|it| doubts[it.beat] >= REAL_DOUBT);
        let turn = if is_real { LABELS_A_TURN } else { 1 };
        queue.extend(labels.by_ref().filter(&mut is_new).take(turn));
        queue.extend(others.find(&mut is_new));
    }
    queue.truncate(room);
    queue
}

/// The first of each of `lists`, then the second of each, and so on.
pub fn in_turns<T>(lists: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> Vec<T> {
    let mut all = Vec::from_iter(lists.into_iter().flat_map(|list| list.into_iter().enumerate()));
    all.sort_by_key(|&(rank, _)| rank);
    all.into_iter().map(|(_, item)| item).collect()
}

/// The `scored` beats with their reasons, the highest score first.
fn ranked(scored: impl Iterator<Item = (f64, usize, Reason)>) -> Vec<Doubt> {
    let mut scored = Vec::from_iter(scored);
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, beat, reason)| Doubt { beat, reason }).collect()
}

/// The first and last beats of each AF episode, the longest episode first. The record's ends are no edges.
fn af_edges(analysis: &Analysis) -> Vec<Doubt> {
    let last = analysis.beats().len().saturating_sub(1);
    let episodes = analysis.rhythms().into_iter().filter(|it| it.rhythm == Rhythm::Fibrillation);
    let edges = episodes.flat_map(|episode| {
        let (seconds, beats) = (episode.end - episode.start, episode.beats);
        [(seconds, beats.start, Reason::AfOnset), (seconds, beats.end - 1, Reason::AfEnd)]
    });
    ranked(edges.filter(|&(_, beat, _)| beat != 0 && beat != last))
}

/// The beats that end an unexplained pause, the longest first. One after an ectopic beat or in AF is usual.
fn pauses(beats: &[Beat]) -> Vec<Doubt> {
    let interval =
        |pair: &[Beat]| if pair[1].after_gap { f64::NAN } else { pair[1].time - pair[0].time };
    let intervals = Vec::from_iter(beats.windows(2).map(interval));
    let follows_sinus = |&place: &usize| {
        beats[place].label == Label::Normal && beats[place].rhythm != Rhythm::Fibrillation
    };
    let scored = (0..intervals.len()).filter(follows_sinus).map(|place| {
        let near = place.saturating_sub(PAUSE_REACH)..intervals.len().min(place + PAUSE_REACH + 1);
        (intervals[place] / median(&intervals[near]), place + 1, Reason::Pause)
    });
    ranked(scored.filter(|pause| pause.0 >= PAUSE))
}

/// The outliers of each series of P waves: first the furthest of each, then the second furthest.
fn outliers(analysis: &Analysis) -> Vec<Doubt> {
    let of_feature = |feature: Feature| {
        let values = outside_af(analysis.features(), feature);
        let middle = median(&values);
        let distances = Vec::from_iter(values.iter().map(|value| (value - middle).abs()));
        let least = OUTLIER_SDS * SD_IN_MADS * median(&distances);
        let scored = distances.into_iter().enumerate().filter(|(_, distance)| *distance > least);
        ranked(scored.map(|(beat, distance)| (distance, beat, Reason::Outlier(feature))))
    };
    let features = PAPER_RADII.map(|(feature, _)| feature).into_iter();
    in_turns(features.chain([Feature::PrInterval, Feature::Distance]).map(of_feature))
}
