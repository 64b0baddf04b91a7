//! Walks through a record in stretches and blocks of beats, each beat being set against the normal one.

use std::ops::Range;

use rayon::prelude::*;

use super::Signal;
use super::others::COMPARED;
use super::outline::LONG_INTERVAL;
use super::reference::{Reference, SERVES};
use super::sighting::{Sighting, Timed, sight};
use crate::ReadError;
use crate::timing::{Inputs, Timing};
use crate::window::Run;

/// Some successive beats, with the neighbours that they are compared with.
pub(super) struct Block<'a> {
    pub signal: &'a Signal<'a>,
    pub timing: &'a Timing,
    pub reference: &'a Reference,
    /// The beats, by their numbers in the record. There is at least one.
    pub indices: Range<usize>,
    /// The windows of those beats and of their neighbours.
    pub run: Run<'a>,
    /// The number in the record of the first neighbour, with which the two vectors start.
    first: usize,
    timing_inputs: Vec<Inputs>,
    sightings: Vec<Sighting>,
}

/// Some thousand successive beats, which share a normal beat.
pub(super) struct Stretch<'a> {
    signal: &'a Signal<'a>,
    timing: &'a Timing,
    reference: Reference,
    /// The beats, by their numbers in the record.
    pub indices: Range<usize>,
}

/// Cuts the record into equal stretches and runs `work` on each in parallel, with the stretch's part
/// of `results`, which has an entry a beat.
pub(super) fn for_stretches<T: Send>(
    signal: &Signal,
    timing: &Timing,
    results: &mut [T],
    work: impl Fn(&Stretch, &mut [T]) -> Result<(), ReadError> + Sync,
) -> Result<(), ReadError> {
    let windows = signal.windows;
    if windows.leads() == 0 {
        return Err("there is no lead".into());
    }
    let beats = windows.beats.len();
    let size = beats.div_ceil(beats.div_ceil(SERVES).max(1)).max(1);
    results.par_chunks_mut(size).enumerate().try_for_each(|(number, results)| {
        let indices = number * size..number * size + results.len();
        let reference = Reference::learn(windows, timing, indices.clone())?;
        work(&Stretch { signal, timing, reference, indices }, results)
    })
}

impl Stretch<'_> {
    /// Runs `work` on each block in parallel, with the block's part of the stretch's `results`.
    pub fn for_blocks<T: Send>(
        &self,
        results: &mut [T],
        work: impl Fn(&Block, &mut [T]) -> Result<(), ReadError> + Sync,
    ) -> Result<(), ReadError> {
        let (windows, first) = (self.signal.windows, self.indices.start);
        windows.ecg.for_beat_blocks(
            &windows.beats[self.indices.clone()],
            results,
            |indices, results| {
                let indices = first + indices.start..first + indices.end;
                work(&Block::new(self.signal, self.timing, &self.reference, indices)?, results)
            },
        )
    }
}

impl<'a> Block<'a> {
    fn new(
        signal: &'a Signal<'a>,
        timing: &'a Timing,
        reference: &'a Reference,
        indices: Range<usize>,
    ) -> Result<Self, ReadError> {
        let Signal { windows, quality, .. } = *signal;
        let wide = COMPARED.around(windows.beats, &indices);
        let (run, timing_inputs) =
            (windows.run(wide.clone())?, timing.intervals.inputs(wide.clone()));
        let look_at = |(index, inputs): (usize, _)| {
            let timed = Timed {
                time: windows.beats[index].time,
                interval: timing.intervals.seconds(index).unwrap_or(LONG_INTERVAL),
                inputs,
                verdict: &timing.verdicts[index],
            };
            sight(&run, index, timed, reference, quality)
        };
        let sightings = wide.clone().zip(&timing_inputs).map(look_at).collect();
        Ok(Self {
            signal,
            timing,
            reference,
            indices,
            run,
            first: wide.start,
            timing_inputs,
            sightings,
        })
    }

    /// The timing network's inputs for the record's beat `index`.
    pub fn timed(&self, index: usize) -> &Inputs {
        &self.timing_inputs[index - self.first]
    }

    /// How the record's beat `index` looks.
    pub fn sighting(&self, index: usize) -> &Sighting {
        &self.sightings[index - self.first]
    }

    /// The record's beat `index` among those that it is compared with, and its own place there.
    pub fn neighbours(&self, index: usize) -> (&[Sighting], usize) {
        let near = COMPARED.of(self.signal.windows.beats, index);
        (&self.sightings[near.start - self.first..near.end - self.first], index - near.start)
    }
}
