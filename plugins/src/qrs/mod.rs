//! Finds the beats in any number of leads.
//!
//! After Martínez, Alcaraz and Rieta (Physiol. Meas. 31:1467, 2010), a beat is a peak of the phase
//! atan(x / Rv). The stages:
//!
//! 1. Each lead's QRS band gives an envelope x, and a clarity that is renewed every second.
//! 2. The leads' phases are averaged by clarity, and every peak of that mean is a candidate.
//! 3. A small neural network judges each candidate in the three clearest leads, and weighs the leads.
//! 4. A second one judges doubtful candidates by the shapes and rhythm of the beats around them.
//! 5. Each beat is timed at its main peak; stretches without credible beats are unreadable.
//!
//! Departures from the paper: Rv follows the lead's own beats, where the paper fixes it on a
//! signal normalised once; and stages 3 and 4 replace its phase threshold and search-back.
//! [`find_plain`] keeps those two rules, and uses no network.

mod candidates;
mod context;
mod lead;
mod peak;
mod plain;
mod readable;
mod shape;

use std::ops::Range;

use crate::conditioned::RATE;
use crate::net::Rows;
use crate::{Beat, BeatTime, Conditioned, Networks, ReadError};
use context::CONTEXT_REACH;
use lead::{LEVEL_REACH, Lead, STEP};
use peak::Complex;

/// Candidates are needed this far outside a block: for the context of its own and of their rivals.
const CANDIDATE_MARGIN: usize = CONTEXT_REACH + STEP + shape::TRUST_REACH;
/// Samples are needed this far outside a block.
const MARGIN: usize = CANDIDATE_MARGIN + (LEVEL_REACH + 2) * STEP;
/// A candidate this many samples (256 ms) outside a block may be the rival of one inside it.
const RIVAL_MARGIN: usize = 32;

/// The beats of a record, and the stretches in which none could be sought.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// In order of time.
    pub beats: Vec<BeatTime>,
    /// In order of time. No beat lies in one.
    pub unreadable: Vec<Unreadable>,
}

impl Found {
    /// How many seconds are unreadable for this `cause`.
    pub fn seconds_lost_to(&self, cause: Cause) -> f64 {
        let lost = self.unreadable.iter().filter(|stretch| stretch.cause == cause);
        lost.map(|stretch| stretch.seconds.end - stretch.seconds.start).sum()
    }
}

/// [`Found`], with each beat labelled normal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// In order of time, all labelled normal.
    pub beats: Vec<Beat>,
    /// In order of time. No beat lies in one.
    pub unreadable: Vec<Unreadable>,
}

/// A stretch in which no lead can be read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unreadable {
    /// From when to when.
    pub seconds: Range<f64>,
    /// Why.
    pub cause: Cause,
}

/// Why a stretch cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It has invalid samples in every lead.
    Invalid,
    /// No lead moves by more than about 25 µV.
    Flat,
    /// Nothing in it looks like a run of beats.
    Noise,
    /// It has a steady rhythm of over 250 a minute, which is too fast to follow.
    TooFast,
}

/// One block of every lead, with its margins.
struct Block {
    leads: Vec<Lead>,
    /// The working sample at which the leads start.
    origin: i64,
    /// The block itself, as indices into the leads.
    core: Range<usize>,
}

impl Block {
    fn read(ecg: &Conditioned, range: Range<i64>) -> Result<Self, ReadError> {
        let origin = range.start - MARGIN as i64;
        let leads = ecg.read(origin..range.end + MARGIN as i64)?.into_iter().map(Lead::new);
        Ok(Self { leads: leads.collect(), origin, core: MARGIN..(range.end - origin) as usize })
    }

    fn widened(&self, margin: usize) -> Range<usize> {
        self.core.start - margin..self.core.end + margin
    }

    fn judged_by_shape(&self, networks: &Networks) -> Vec<candidates::Candidate> {
        let mut found = candidates::find(&self.leads, self.widened(CANDIDATE_MARGIN));
        shape::judge(&networks.qrs_shape, &self.leads, &mut found);
        found
    }

    fn time(&self, at: usize) -> f64 {
        (self.origin + at as i64) as f64 / RATE
    }
}

/// [`find`] with the shipped networks, each beat being labelled normal.
pub fn detect(ecg: &Conditioned) -> Result<Detection, ReadError> {
    let Found { beats, unreadable } = find(ecg, &Networks::shipped()?)?;
    Ok(Detection { beats: beats.into_iter().map(Beat::from).collect(), unreadable })
}

/// Finds the beats of `ecg`.
///
/// Some may lie in a signal that is no ECG. [`quality::screen`](crate::quality::screen) drops those.
pub fn find(ecg: &Conditioned, networks: &Networks) -> Result<Found, ReadError> {
    let (found, cells) = in_all_blocks(ecg, |block| {
        let mut candidates = block.judged_by_shape(networks);
        let (doubtful, rows) =
            context::describe(&block.leads, &candidates, block.widened(RIVAL_MARGIN));
        context::judge(&networks.qrs_context, &mut candidates, &doubtful, &rows);
        let beats = context::winners(&candidates);
        let own = beats.iter().filter(|beat| block.core.contains(&beat.at));
        own.map(|beat| Complex::new(&block.leads, beat, block.origin)).collect()
    })?;
    let (times, span) = (peak::times(&found, ecg.leads()), ecg.seconds());
    let is_kept = |index, is_cut_off| readable::is_credible(&found, index, is_cut_off, &span);
    Ok(readable::assemble(&times, &cells, ecg.seconds(), is_kept))
}

/// Finds the beats of `ecg` by the paper's phase threshold and search-back, with no neural network.
///
/// Flat and invalid stretches and steady noise are unreadable. Artefacts as sharp as beats pass for them.
pub fn find_plain(ecg: &Conditioned) -> Result<Found, ReadError> {
    let (peaks, cells) = in_all_blocks(ecg, |Block { leads, origin, core }| {
        let candidates = candidates::find(leads, core.clone());
        candidates.iter().filter_map(|it| plain::Peak::new(leads, it, *origin)).collect()
    })?;
    let beats = plain::beats(&peaks);
    let times = peak::times(&Vec::from_iter(beats.iter().map(|beat| beat.complex)), ecg.leads());
    let is_kept = |index, _| plain::stands_out(&beats, index);
    Ok(readable::assemble(&times, &cells, ecg.seconds(), is_kept))
}

/// The peaks that `search` finds in all blocks of `ecg` in one list, and their cells in another.
fn in_all_blocks<T: Send>(
    ecg: &Conditioned,
    search: impl Fn(&Block) -> Vec<T> + Sync,
) -> Result<(Vec<T>, Vec<readable::Cell>), ReadError> {
    let (mut peaks, mut cells) = (Vec::new(), Vec::new());
    let work = |range| {
        let block = Block::read(ecg, range)?;
        Ok((search(&block), readable::cells(&block.leads, block.core.clone())))
    };
    ecg.for_blocks(STEP as i64, work, |(block_peaks, block_cells)| {
        peaks.extend(block_peaks);
        cells.extend(block_cells);
    })?;
    Ok((peaks, cells))
}

/// What the shape network sees: a row for each view of each candidate.
pub(crate) fn shape_rows(ecg: &Conditioned) -> Result<Rows, ReadError> {
    let blocks = ecg.map_blocks(STEP as i64, |range| {
        let block = Block::read(ecg, range)?;
        let found = candidates::find(&block.leads, block.core.clone());
        let times = found.iter().flat_map(|candidate| {
            let views = candidate.views.iter().filter(|view| view.trust > 0.0);
            views.map(|_| block.time(candidate.at))
        });
        Ok(Rows { times: times.collect(), values: shape::rows(&block.leads, &found) })
    })?;
    Ok(blocks.into_iter().collect())
}

/// What the context network sees: a row for each doubtful candidate.
pub(crate) fn context_rows(ecg: &Conditioned, networks: &Networks) -> Result<Rows, ReadError> {
    let blocks = ecg.map_blocks(STEP as i64, |range| {
        let block = Block::read(ecg, range)?;
        let found = block.judged_by_shape(networks);
        let (doubtful, values) = context::describe(&block.leads, &found, block.core.clone());
        Ok(Rows {
            times: doubtful.iter().map(|&index| block.time(found[index].at)).collect(),
            values,
        })
    })?;
    Ok(blocks.into_iter().collect())
}
