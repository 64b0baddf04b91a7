//! Marks the onset, peak and offset of each beat's P wave, QRS complex and T wave.
//!
//! After Martínez, Alcaraz and Rieta (Physiol. Meas. 31:1467, 2010), each sample x becomes the
//! phasor Rv + jx, whose phase atan(x / Rv) makes a low wave stand out like a tall one.
//! [`Method::Plain`] applies fixed rules to that phase. [`Method::Fitted`] departs from the paper:
//!
//! 1. Each beat is averaged with those of its 16 neighbours that share its shape and timing.
//! 2. The beat, its average and the other leads are turned into phases, Rv following the P wave.
//! 3. A small network reads from them the limits, and whether P and T waves are there.
//! 4. The P wave is measured on its own beat, by stretching the neighbours' average onto it.

mod beat;
mod network;
mod noise;
mod order;
mod outline;
mod phases;
mod plain;
mod stretch;
pub(crate) mod window;

use rayon::prelude::*;

pub use noise::{NoiseFloor, PNoise};

use crate::fitting::Rows;
use crate::{Beat, BeatWaves, Conditioned, ReadError, pac};
use window::{WINDOW, Windows};

/// The clearest lead is chosen on runs of this many beats.
const PROBE_BEATS: usize = 6;

/// How waves are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// With the neighbouring beats, the other leads and a fitted network.
    #[default]
    Fitted,
    /// By the phasor rules alone.
    Plain,
}

/// The waves of one lead, an entry a beat.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Delineation {
    /// Each beat's waves. All their times are in order, from beat to beat as well.
    pub waves: Vec<BeatWaves>,
    /// The noise on each P wave that was measured against its neighbours; see [`NoiseFloor`].
    pub noise: Vec<Option<PNoise>>,
}

/// Delineates `beats`, which are in order of time, in `lead`. Their labels are not looked at.
pub fn delineate(
    ecg: &Conditioned,
    beats: &[Beat],
    lead: usize,
    method: Method,
) -> Result<Delineation, ReadError> {
    if lead >= ecg.leads() {
        return Err(format!("there is no lead {lead}").into());
    }
    let fibrillation =
        if method == Method::Fitted { pac::fibrillation_by_timing(beats) } else { Vec::new() };
    let mut measured = vec![beat::Measured::default(); beats.len()];
    ecg.for_beat_blocks(beats, &mut measured, |indices, out| {
        let first = indices.start;
        beat::measure(ecg, beats, indices, (&[lead], method, &fibrillation), |_, index, it| {
            out[index - first] = it
        })
    })?;
    let noise = measured.iter().map(|(_, noise)| *noise).collect();
    let mut waves: Vec<BeatWaves> = measured.into_iter().map(|(waves, _)| waves).collect();
    order::arrange(beats, &mut waves);
    Ok(Delineation { waves, noise })
}

/// The lead whose P waves stand out most from its noise, judged on beats from all over the record.
pub fn clearest_lead(ecg: &Conditioned, beats: &[Beat]) -> Result<usize, ReadError> {
    let leads: Vec<usize> = (0..ecg.leads()).collect();
    if leads.len() < 2 {
        return Ok(0);
    }
    let probes = beats.len().div_ceil(20).min(6 + beats.len() / 2000).min(64);
    let probe = |probe: usize| {
        let start = (beats.len() * (2 * probe + 1) / (2 * probes)).saturating_sub(PROBE_BEATS / 2);
        let indices = start..(start + PROBE_BEATS).min(beats.len());
        let mut scores = vec![0.0; leads.len()];
        beat::measure(
            ecg,
            beats,
            indices,
            (&leads, Method::Fitted, &[]),
            |lead, _, (waves, noise)| {
                // Where no lead has P waves, one that at least has beats is preferred.
                scores[lead] += waves.qrs.map_or(0.0, |_| 0.1)
                    + waves.p.map_or(0.0, |_| 2.0 + noise.map_or(0.0, PNoise::clarity));
            },
        )?;
        Ok(scores)
    };
    let scores: Vec<Vec<f32>> =
        (0..probes).into_par_iter().map(probe).collect::<Result<_, ReadError>>()?;
    let total = |lead: usize| scores.iter().map(|scores| scores[lead]).sum::<f32>();
    Ok((0..leads.len()).rev().max_by(|&a, &b| total(a).total_cmp(&total(b))).unwrap_or(0))
}

/// The network's log odds of a P wave for each beat that `lead_of` names a lead for, else NaN.
pub(crate) fn p_odds(
    ecg: &Conditioned,
    beats: &[Beat],
    lead_of: impl Fn(usize) -> Option<usize> + Sync,
) -> Result<Vec<f32>, ReadError> {
    let mut odds = vec![f32::NAN; beats.len()];
    ecg.for_beat_blocks(beats, &mut odds, |indices, odds| {
        let wanted: Vec<(usize, usize)> =
            indices.clone().filter_map(|index| Some((index, lead_of(index)?))).collect();
        let mut network = network::Network::new();
        for run in wanted.chunk_by(|a, b| b.0 - a.0 <= 2 * window::NEIGHBOURS) {
            let windows = Windows::read(ecg, beats, &(run[0].0..run[run.len() - 1].0 + 1))?;
            for &(index, lead) in run {
                beat::each_beat(&windows, lead, index..index + 1, |_, average, slopes| {
                    let phases = |input: &mut _| {
                        phases::write(&windows, (lead, index), average, slopes, input)
                    };
                    odds[index - indices.start] = network.run(phases).p_odds;
                });
            }
        }
        Ok(())
    })?;
    Ok(odds)
}

/// What the wave network sees: a row for each beat.
pub(crate) fn rows(ecg: &Conditioned, beats: &[Beat], lead: usize) -> Result<Rows, ReadError> {
    let mut rows = vec![[[0.0; phases::CHANNELS]; WINDOW]; beats.len()];
    ecg.for_beat_blocks(beats, &mut rows, |indices, rows| {
        let (windows, first) = (Windows::read(ecg, beats, &indices)?, indices.start);
        beat::each_beat(&windows, lead, indices, |index, average, slopes| {
            phases::write(&windows, (lead, index), average, slopes, &mut rows[index - first]);
        });
        Ok(())
    })?;
    let times = beats.iter().map(|beat| beat.time).collect();
    Ok(Rows { times, values: rows.into_flattened().into_flattened() })
}
