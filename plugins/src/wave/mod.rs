//! Marks the onset, peak and offset of each beat's P wave, QRS complex and T wave.
//!
//! After Martínez, Alcaraz and Rieta (Physiol. Meas. 31:1467, 2010), each sample x becomes the
//! phasor Rv + jx, whose phase atan(x / Rv) makes a low wave stand out like a tall one.
//! [`Method::Plain`] applies fixed rules to that phase, and [`Method::Luca`] to the signal's
//! derivatives. Neither uses a neural network. [`Method::Fitted`] departs further from the paper:
//!
//! 1. Each beat is averaged with those of its 16 neighbours that share its shape and timing.
//! 2. The beat, its average and the other leads are turned into phases, Rv following the P wave.
//! 3. A small neural network reads from them the limits, and whether P and T waves are there.
//!    Beats that are nearly their average share one reading of it, each with its own small shifts.
//! 4. The P wave is measured on its own beat, by stretching the neighbours' average onto it.
//!    Where the lead is not clean, there is none.

mod beat;
mod estimate;
mod lead;
mod noise;
mod order;
mod outline;
mod pattern;
mod phases;
mod place;
mod reader;
mod rules;
mod stretch;

pub use lead::{choose_lead, clearest_lead};
pub use noise::{NoiseFloor, PNoise};
pub use reader::Reader;
#[doc(hidden)]
pub use rules::{choose_lead_plain, delineate_luca, delineate_plain};

use crate::conditioned::in_rounds;
use crate::net::unet::CHANNELS;
use crate::quality::{self, Quality};
use crate::timing::Timing;
use crate::window::{Averager, BeatWindows, WINDOW};
use crate::{Beat, BeatTime, BeatWaves, Conditioned, Networks, ReadError};
use beat::{Delineator, Measured};
use estimate::Limits;
use phases::{Phases, Shown};

/// How waves are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// With the neighbouring beats, the other leads and a neural network.
    #[default]
    Fitted,
    /// By the phasor rules alone.
    Plain,
    /// As Luca et al. did: P waves from the first and second derivatives, in a fixed window.
    Luca,
}

/// The waves of one lead, an entry a beat.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Delineation {
    /// Each beat's waves. All their times are in order, from beat to beat as well.
    pub waves: Vec<BeatWaves>,
    /// The noise on each P wave that was measured against its neighbours; see [`NoiseFloor`].
    pub noise: Vec<Option<PNoise>>,
    /// Each P wave's onset and offset in all leads together, as seen from this one, in samples of the
    /// beat's window. It is empty unless the network gave them.
    p_in_all_leads: Vec<Limits>,
}

impl Delineation {
    fn with_capacity(beats: usize) -> Self {
        Self {
            waves: Vec::with_capacity(beats),
            noise: Vec::with_capacity(beats),
            p_in_all_leads: Vec::with_capacity(beats),
        }
    }

    fn extend(&mut self, beats: Vec<Measured>) {
        for Measured { waves, noise, p_in_all_leads } in beats {
            self.waves.push(waves);
            self.noise.push(noise);
            self.p_in_all_leads.push(p_in_all_leads);
        }
    }

    /// The waves of these `beats`, each P wave having its limits in all leads together wherever those are known.
    #[doc(hidden)]
    pub fn with_p_in_all_leads(&self, beats: &[BeatTime]) -> Vec<BeatWaves> {
        let mut all = self.waves.clone();
        for ((waves, limits), beat) in all.iter_mut().zip(&self.p_in_all_leads).zip(beats) {
            if let Some(p) = &mut waves.p {
                [p.onset, p.offset] = limits.map(|limit| place::time_of(limit, beat.time));
            }
        }
        all
    }
}

/// [`delineate_leads`] for one lead, with the shipped networks. The beats' labels are not looked at.
pub fn delineate(
    ecg: &Conditioned,
    beats: &[Beat],
    lead: usize,
    method: Method,
) -> Result<Delineation, ReadError> {
    let (networks, beats) =
        (Networks::shipped()?, Vec::from_iter(beats.iter().map(BeatTime::from)));
    let (windows, timing) = (BeatWindows::unkept(ecg, &beats), Timing::of(&beats, &networks));
    let quality = quality::assess(ecg, &beats, &networks)?;
    let found =
        delineate_leads(&windows, &timing, &quality, &Reader::new(&networks), &[lead], method)?;
    Ok(found.into_iter().next().unwrap_or_default())
}

/// The waves of the beats of `windows` in each of `leads`.
///
/// Several leads at once are quicker than one after another, since they share the beats' averages.
pub fn delineate_leads(
    windows: &BeatWindows,
    timing: &Timing,
    quality: &Quality,
    reader: &Reader,
    leads: &[usize],
    method: Method,
) -> Result<Vec<Delineation>, ReadError> {
    let beats = windows.beats;
    timing.check(beats.len())?;
    match method {
        Method::Fitted => check_leads(windows, leads)?,
        Method::Plain => return delineate_plain(windows, leads),
        Method::Luca => return delineate_luca(windows, leads),
    }
    let delineator =
        Delineator { windows, timing: Some(timing), quality: Some(quality), reader, leads };
    let mut found = Vec::from_iter(leads.iter().map(|_| Delineation::with_capacity(beats.len())));
    let blocks = windows.ecg.beat_blocks(beats);
    let take = |block: Vec<_>| found.iter_mut().zip(block).for_each(|(lead, it)| lead.extend(it));
    in_rounds(blocks.len(), |block| delineator.run(blocks[block].clone()), take)?;
    found.iter_mut().for_each(|lead| order::arrange(beats, &mut lead.waves));
    Ok(found)
}

/// Fails unless `windows` has each of `leads`.
fn check_leads(windows: &BeatWindows, leads: &[usize]) -> Result<(), ReadError> {
    let missing = leads.iter().find(|&&lead| lead >= windows.leads());
    missing.map_or(Ok(()), |lead| Err(format!("there is no lead {lead}").into()))
}

/// What was `measured` on each of `beats` in one lead, with all marks put in order.
fn in_order(
    beats: &[BeatTime],
    measured: impl Iterator<Item = (BeatWaves, Option<PNoise>)>,
) -> Delineation {
    let (mut waves, noise): (Vec<_>, _) = measured.unzip();
    order::arrange(beats, &mut waves);
    Delineation { waves, noise, p_in_all_leads: Vec::new() }
}

/// What the wave network sees in `lead`: a row for each beat.
pub(crate) fn rows(windows: &BeatWindows, lead: usize) -> Result<Vec<f32>, ReadError> {
    let mut rows = vec![[[0.0; CHANNELS]; WINDOW]; windows.beats.len()];
    windows.ecg.for_beat_blocks(windows.beats, &mut rows, |indices, rows| {
        let (averager, mut phases) = (Averager::new(windows, &indices)?, Phases::default());
        for (index, row) in indices.zip(rows) {
            phases.take(&averager, index);
            phases.write(&averager, lead, Shown::Beat, row);
        }
        Ok(())
    })?;
    Ok(rows.into_flattened().into_flattened())
}
