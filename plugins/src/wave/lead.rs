//! Chooses the lead in which to measure P waves.

use std::ops::Range;

use rayon::prelude::*;

use super::beat::{Delineator, Measured};
use super::noise::clarity;
use super::reader::Reader;
use crate::window::BeatWindows;
use crate::{Beat, BeatTime, BeatWaves, Conditioned, Networks, ReadError};

/// The leads are tried on probes of this many successive beats, spread evenly over the record.
const PROBE_BEATS: usize = 6;
/// A short record has one probe for every this many beats.
const BEATS_A_PROBE: usize = 20;
/// A longer one has this many probes, which is enough for half an hour.
const USUAL_PROBES: usize = 6;
/// It has one more for every this many beats, since leads change over hours.
const BEATS_AN_EXTRA_PROBE: usize = 2000;
/// The most probes, which limits the time taken.
const MOST_PROBES: usize = 64;
/// A lead scores this for each P wave, beside that wave's clarity in dB.
const P_WAVE_SCORE: f32 = 2.0;
/// It scores this for each QRS complex, so that a dead lead loses where no lead has P waves.
const QRS_SCORE: f32 = 0.1;

/// [`choose_lead`] with the shipped networks.
pub fn clearest_lead(ecg: &Conditioned, beats: &[Beat]) -> Result<usize, ReadError> {
    let beats = Vec::from_iter(beats.iter().map(BeatTime::from));
    choose_lead(&BeatWindows::unkept(ecg, &beats), &Reader::new(&Networks::shipped()?))
}

/// The lead whose P waves stand out most from its noise, judged on beats from all over the record.
pub fn choose_lead(windows: &BeatWindows, reader: &Reader) -> Result<usize, ReadError> {
    let leads = Vec::from_iter(0..windows.leads());
    let delineator = Delineator { windows, timing: None, quality: None, reader, leads: &leads };
    let score = |Measured { waves, noise, .. }: &Measured| {
        score(waves, noise.map_or(0.0, |it| clarity(it.signal, it.noise)))
    };
    best_lead(windows, |indices| {
        Ok(delineator.run(indices)?.iter().map(|lead| lead.iter().map(score).sum()).collect())
    })
}

/// The lead with the highest sum of scores. `score_probe` scores some successive beats in every lead.
pub(super) fn best_lead(
    windows: &BeatWindows,
    score_probe: impl Fn(Range<usize>) -> Result<Vec<f32>, ReadError> + Sync + Send,
) -> Result<usize, ReadError> {
    if windows.leads() < 2 {
        return Ok(0);
    }
    let scores: Vec<Vec<f32>> =
        probes(windows.beats.len()).into_par_iter().map(score_probe).collect::<Result<_, _>>()?;
    let total = |lead: usize| scores.iter().map(|scores| scores[lead]).sum::<f32>();
    Ok((0..windows.leads()).rev().max_by(|&a, &b| total(a).total_cmp(&total(b))).unwrap_or(0))
}

/// The indices of the beats of each probe, in a record of so many `beats`.
pub(super) fn probes(beats: usize) -> Vec<Range<usize>> {
    let enough = (USUAL_PROBES + beats / BEATS_AN_EXTRA_PROBE).min(MOST_PROBES);
    let probes = beats.div_ceil(BEATS_A_PROBE).min(enough);
    let probe = |probe: usize| {
        let start = (beats * (2 * probe + 1) / (2 * probes)).saturating_sub(PROBE_BEATS / 2);
        start..(start + PROBE_BEATS).min(beats)
    };
    (0..probes).map(probe).collect()
}

/// What one beat adds to its lead's score. `clarity` is that of its P wave, in dB.
pub(super) fn score(waves: &BeatWaves, clarity: f32) -> f32 {
    waves.qrs.map_or(0.0, |_| QRS_SCORE) + waves.p.map_or(0.0, |_| P_WAVE_SCORE + clarity)
}
