//! Decides which stretches cannot be read, and drops the doubtful beats in them.

use std::ops::Range;

use super::lead::{CELL, Lead, STEP};
use super::timing::Found;
use super::{Cause, Detection, Unreadable};
use crate::Beat;
use crate::conditioned::RATE;

/// A beat is kept if it and its neighbours have at least these mean log odds.
const LEAST_MEAN_ODDS: f32 = 1.6;
/// Where the neighbours on one side add up to less than these log odds, a beat needs them itself.
const EDGE_ODDS: f32 = 3.5;
/// Neighbours lie within this many working samples (4 s).
const NEIGHBOURHOOD: i64 = 500;
/// An interval longer than this, in s, is a pause only if the signal is quiet throughout.
const LONG: f64 = 2.5;
/// An interval longer than this, in s, is never taken for a pause.
const LONGEST_PAUSE: f64 = 10.0;
/// An unreadable stretch keeps this far from the beats that bound it, in s.
const CLEARANCE: [f64; 2] = [0.5, 0.35];

/// What the leads together show during one cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cell {
    /// Some live lead is at its baseline.
    Quiet,
    /// Every live lead moves.
    Busy,
    /// No lead is live.
    Flat,
    /// Every lead has invalid samples.
    Invalid,
}

/// The state of each cell in the samples `range`.
pub(super) fn cells(leads: &[Lead], range: Range<usize>) -> Vec<Cell> {
    let state = |cell: usize, lead: &Lead| {
        let level = lead.levels[cell * CELL / STEP];
        if lead.signal[cell * CELL..][..CELL].iter().fold(false, |any, x| any | x.is_nan()) {
            Cell::Invalid
        } else if level.clarity() == 0.0 || lead.cells[cell] < 1e-4 * level.beat {
            Cell::Flat
        } else if lead.cells[cell] < 0.3 * level.beat {
            Cell::Quiet
        } else {
            Cell::Busy
        }
    };
    let best = |cell| leads.iter().map(|lead| state(cell, lead)).min().unwrap_or(Cell::Invalid);
    (range.start / CELL..range.end / CELL).map(best).collect()
}

/// Whether the beat at `index` stands among beats that are sure enough.
fn is_credible(found: &[Found], index: usize, span: &Range<f64>) -> bool {
    let own = found[index];
    let near = |other: &&Found| (other.sample - own.sample).abs() <= NEIGHBOURHOOD;
    let add = |(sum, count): (f32, f32), beat: &Found| (sum + beat.odds.min(6.0), count + 1.0);
    let before = found[..index].iter().rev().take_while(near).fold((0.0, 0.0), add);
    let after = found[index + 1..].iter().take_while(near).fold((0.0, 0.0), add);
    // The count starts above zero, so that a lone peak has to be surer.
    let (sum, count) = add((before.0 + after.0, before.1 + after.1 + 1.5), &own);
    // At the edge of noise, the beats on one side must not vouch for a peak on the other.
    let inside = |shift: i64| span.contains(&((own.sample + shift) as f64 / RATE));
    let at_edge = [(before.0, -NEIGHBOURHOOD), (after.0, NEIGHBOURHOOD)]
        .into_iter()
        .any(|(sum, shift)| sum < EDGE_ODDS && inside(shift));
    sum / count >= LEAST_MEAN_ODDS && (own.odds >= EDGE_ODDS || !at_edge)
}

/// Joins the beats `found` at `times` with the state of the `cells`, which start at the step that
/// holds the start of `span`.
pub(super) fn assemble(
    found: &[Found],
    times: &[f64],
    cells: &[Cell],
    span: Range<f64>,
) -> Detection {
    let origin = ((span.start * RATE).ceil() / STEP as f64).floor() * STEP as f64;
    let cell = |time: f64| ((time * RATE - origin).max(0.0) as usize / CELL).min(cells.len());
    let cause = |from: f64, to: f64, dropped: bool| {
        let between = cells.get(cell(from) + 1..cell(to)).unwrap_or_default();
        let count = |state: Cell| between.iter().filter(|&&cell| cell == state).count();
        if count(Cell::Invalid) > 0 {
            Some(Cause::Invalid)
        } else if to - from <= LONG && !dropped {
            None
        } else if 2 * count(Cell::Flat) > between.len() {
            Some(Cause::Flat)
        } else {
            let noisy = 4 * count(Cell::Busy) > between.len();
            (dropped || noisy || to - from > LONGEST_PAUSE).then_some(Cause::Noise)
        }
    };
    let mut detection = Detection { beats: Vec::new(), unreadable: Vec::new() };
    let (mut last, mut dropped) = (None, false);
    let mut close = |last: Option<f64>, next: Option<f64>, dropped: bool| {
        let (from, to) = (last.unwrap_or(span.start), next.unwrap_or(span.end));
        let cause = cause(from, to, dropped)?;
        let [after, before] = CLEARANCE.map(|clearance| clearance.min((to - from) / 3.0));
        let seconds = last.map_or(from, |_| from + after)..next.map_or(to, |_| to - before);
        detection.unreadable.push(Unreadable { seconds, cause });
        Some(())
    };
    for (index, &time) in times.iter().enumerate().filter(|(_, time)| span.contains(time)) {
        if is_credible(found, index, &span) {
            let after_gap = close(last, Some(time), dropped).is_some();
            detection.beats.push(Beat { after_gap, ..Beat::at(time) });
            (last, dropped) = (Some(time), false);
        } else {
            dropped = true;
        }
    }
    close(last, None, dropped);
    detection
}
