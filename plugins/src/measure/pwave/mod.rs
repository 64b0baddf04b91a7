//! Features of each P wave: the time and morphology features of Alcaraz and Rieta (2015, section
//! 3), and the Euclidean distance of Luca et al.
//!
//! The papers worked at 1 kHz. Here every wave is resampled to that rate, in µV, less the straight
//! line from its onset to its offset, so that arc lengths and areas compare between records.

mod feature;
mod gaussian;
mod luca;
mod morphology;

use std::ops::Range;

use rayon::prelude::*;

pub use feature::{Feature, Series};
pub use morphology::Morphology;

use super::blocks::{Stretch, blocks, parts};
use super::interpolate::Interpolator;
use crate::{Beat, BeatWaves, Ecg, ReadError, Rhythm};
use morphology::Resampled;

/// Marks that lie further apart than this, in s, or further from their beat, are not a P wave's.
const LONGEST: f64 = 2.0;
/// Marks that lie nearer than this, in s, are not a P wave's: too few samples lie between them.
const SHORTEST: f64 = 0.004;
/// The rate at which waves are measured, in Hz: that of the papers, and one sample a ms.
const PAPER_RATE: f64 = 1000.0;
/// A limit within this many samples of a whole one is on it, but for rounding.
const ON_SAMPLE: f64 = 1e-6;

/// How to measure the waves of a lead.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Filter the signal first as Luca et al. did.
    pub luca_filter: bool,
    /// The beats whose waves are compared, each with the one before, for the Euclidean distance.
    pub compared: &'a (dyn Fn(&Beat) -> bool + Sync),
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { luca_filter: false, compared: &|_| true }
    }
}

/// The morphology of each beat's P wave in `lead`. `waves` is parallel to `beats`.
pub fn morphology(
    ecg: &dyn Ecg,
    lead: usize,
    beats: &[Beat],
    waves: &[BeatWaves],
    options: Options,
) -> Result<Vec<Morphology>, ReadError> {
    let count = beats.len().min(waves.len());
    let interpolator = Interpolator::new(ecg.rate() / PAPER_RATE);
    let lead = Lead { ecg, lead, beats, waves, options, interpolator };
    let mut shapes = vec![Morphology::MISSING; count];
    let blocks = blocks(ecg, count, |beat| beats[beat].time);
    let work = parts(&mut shapes, &blocks).into_par_iter().zip(blocks);
    work.try_for_each_init(Scratch::default, |scratch, (out, block)| {
        lead.measure(block, scratch, out)
    })?;
    Ok(shapes)
}

/// One lead, its marks, and how to measure them.
struct Lead<'a> {
    ecg: &'a dyn Ecg,
    lead: usize,
    beats: &'a [Beat],
    waves: &'a [BeatWaves],
    options: Options<'a>,
    interpolator: Interpolator,
}

/// The buffers that one thread uses again for each wave.
#[derive(Default)]
struct Scratch {
    /// The signal of the current block of beats.
    stretch: Stretch,
    /// The samples of the current wave, and a margin on either side.
    around: Vec<f32>,
    filter: luca::Filter,
    wave: Resampled,
    /// The last wave that counts for the Euclidean distance.
    previous: Resampled,
}

impl Lead<'_> {
    /// The onset and offset of the beat's P wave, if it has a plausible one.
    fn limits(&self, beat: usize) -> Option<Range<f64>> {
        let p = self.waves[beat].p?;
        let plausible = (SHORTEST..LONGEST).contains(&(p.offset - p.onset))
            && (p.onset - self.beats[beat].time).abs() < LONGEST;
        plausible.then_some(p.onset..p.offset)
    }

    /// Whether the beat's P wave counts for the Euclidean distance.
    fn is_compared(&self, beat: usize) -> bool {
        (self.options.compared)(&self.beats[beat]) && self.limits(beat).is_some()
    }

    /// The compared beat before `beat`, unless a gap or fibrillation lies between them.
    fn compared_before(&self, beat: usize) -> Option<usize> {
        let joined = |&earlier: &usize| {
            !self.beats[earlier + 1].after_gap && self.beats[earlier].rhythm != Rhythm::Fibrillation
        };
        (0..beat).rev().take_while(joined).find(|&earlier| self.is_compared(earlier))
    }

    /// The samples on either side of a wave that its measurement depends on.
    fn margin(&self) -> usize {
        let filter = if self.options.luca_filter { luca::MARGIN * self.ecg.rate() } else { 0.0 };
        self.interpolator.reach() + filter as usize
    }

    /// Reads the signal under the P waves of `beats` into `scratch.stretch`.
    fn read(&self, beats: Range<usize>, scratch: &mut Scratch) -> Result<(), ReadError> {
        let union = |a: Range<f64>, b: Range<f64>| a.start.min(b.start)..a.end.max(b.end);
        let Some(time) = beats.filter_map(|beat| self.limits(beat)).reduce(union) else {
            return Ok(());
        };
        scratch.stretch.read(self.ecg, &[self.lead], time, self.margin())
    }

    /// Measures the beats of `block` into `out`. The first is compared with one in an earlier block.
    fn measure(
        &self,
        block: Range<usize>,
        scratch: &mut Scratch,
        out: &mut [Morphology],
    ) -> Result<(), ReadError> {
        let first = block.clone().find(|&beat| self.is_compared(beat));
        if let Some(before) = first.and_then(|beat| self.compared_before(beat)) {
            self.read(before..before + 1, scratch)?;
            self.resample(before, scratch);
            std::mem::swap(&mut scratch.wave, &mut scratch.previous);
        }
        self.read(block.clone(), scratch)?;
        for (beat, out) in block.zip(out) {
            self.resample(beat, scratch);
            let compared = self.is_compared(beat);
            let follows = compared && self.compared_before(beat).is_some();
            *out = Morphology::of(&scratch.wave, follows.then_some(&scratch.previous));
            if compared {
                std::mem::swap(&mut scratch.wave, &mut scratch.previous);
            }
        }
        Ok(())
    }

    /// Puts the beat's wave in `scratch.wave`, which stays empty if it has none or a sample of it is
    /// invalid. Only the samples around it are used, so that no block edge can show.
    fn resample(&self, beat: usize, scratch: &mut Scratch) {
        let Scratch { stretch, around, filter, wave, .. } = scratch;
        wave.clear();
        let Some(time) = self.limits(beat) else { return };
        let (rate, margin) = (self.ecg.rate(), self.margin());
        let (first, last) =
            ((time.start * rate + ON_SAMPLE).floor(), (time.end * rate - ON_SAMPLE).ceil());
        let start = (first as i64 - stretch.start) as usize - margin;
        let inside = margin..margin + (last - first) as usize + 1;
        around.clear();
        around.extend(stretch.leads[0].iter().skip(start).take(inside.end + margin));
        if around.len() < inside.end + margin || around[inside.clone()].iter().any(|x| x.is_nan()) {
            return;
        }
        fill_margins(around, inside);
        let level = around[margin];
        around.iter_mut().for_each(|sample| *sample -= level);
        if self.options.luca_filter {
            filter.apply(around, rate);
        }
        let onset = time.start * rate - first + margin as f64;
        wave.fill(super::ms(time.end - time.start), |step, count, values| {
            self.interpolator.extend(around, onset, step * (rate / PAPER_RATE), count, values);
        });
    }
}

/// Replaces each invalid sample before or after `inside` with its neighbour on the side of `inside`.
fn fill_margins(samples: &mut [f32], inside: Range<usize>) {
    let before = (0..inside.start).rev().map(|at| (at, at + 1));
    let after = (inside.end..samples.len()).map(|at| (at, at - 1));
    for (at, neighbour) in before.chain(after) {
        if samples[at].is_nan() {
            samples[at] = samples[neighbour];
        }
    }
}

#[cfg(test)]
mod tests;
