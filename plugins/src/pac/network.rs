//! Runs the labelling network, which reads each beat's timing and how it compares with its neighbours.

use std::ops::Range;

use rayon::prelude::*;

use super::compare::{self, COMPARED, compare};
use super::outline::LONG_INTERVAL;
use super::reference::{Reference, SERVES};
use super::sighting::{Sighting, Timed, sight};
use crate::dsp::{logistic, phase};
use crate::net::{Embedding, LABEL_INPUTS};
use crate::timing::{Timing, Verdict};
use crate::window::BeatWindows;
use crate::{Networks, ReadError};

/// Log odds are divided by this before the arctangent, so that the doubtful ones are spread out.
const ODDS_SCALE: f32 = 4.0;

type Row = [f32; LABEL_INPUTS];

/// The network's verdict on each beat.
pub(super) fn judge(
    windows: &BeatWindows,
    timing: &Timing,
    networks: &Networks,
) -> Result<Vec<Verdict>, ReadError> {
    let mut embeddings = vec![Embedding::default(); windows.beats.len()];
    describe(windows, timing, &mut embeddings, |rows, out| networks.labels.embed(rows, out))?;
    let embed =
        |start: usize, out: &mut [_]| out.copy_from_slice(&embeddings[start..][..out.len()]);
    Ok(networks.labels.run(embeddings.len(), embed, Verdict::read))
}

/// What the network sees: a row for each beat.
pub(crate) fn rows(windows: &BeatWindows, timing: &Timing) -> Result<Vec<f32>, ReadError> {
    let mut rows = vec![[0.0; LABEL_INPUTS]; windows.beats.len()];
    describe(windows, timing, &mut rows, |rows, out| out.copy_from_slice(rows))?;
    Ok(rows.into_flattened())
}

/// Gives `keep` the network's inputs for each block of beats, with that block's part of `results`.
fn describe<T: Send>(
    windows: &BeatWindows,
    timing: &Timing,
    results: &mut [T],
    keep: impl Fn(&[Row], &mut [T]) + Sync,
) -> Result<(), ReadError> {
    if windows.leads() == 0 {
        return Err("there is no lead".into());
    }
    // The record is cut into equal stretches, each with a normal beat of its own.
    let beats = windows.beats;
    let size = beats.len().div_ceil(beats.len().div_ceil(SERVES).max(1)).max(1);
    results.par_chunks_mut(size).enumerate().try_for_each(|(stretch, results)| {
        let (first, end) = (stretch * size, stretch * size + results.len());
        let reference = Reference::learn(windows, timing, first..end)?;
        windows.ecg.for_beat_blocks(&beats[first..end], results, |indices, results| {
            let indices = first + indices.start..first + indices.end;
            keep(&block_rows(windows, timing, &reference, indices)?, results);
            Ok(())
        })
    })
}

/// The network's inputs for the beats `indices`, which are not empty.
fn block_rows(
    windows: &BeatWindows,
    timing: &Timing,
    reference: &Reference,
    indices: Range<usize>,
) -> Result<Vec<Row>, ReadError> {
    let wide = COMPARED.around(windows.beats, &indices);
    let (run, timing_inputs) = (windows.run(wide.clone())?, timing.intervals.inputs(wide.clone()));
    let look_at = |(index, inputs)| {
        let interval = timing.intervals.seconds(index).unwrap_or(LONG_INTERVAL);
        sight(&run, index, Timed { interval, inputs, verdict: &timing.verdicts[index] }, reference)
    };
    let sightings: Vec<Sighting> = wide.clone().zip(&timing_inputs).map(look_at).collect();
    let row = |index: usize| {
        let near = COMPARED.of(windows.beats, index);
        let neighbours = &sightings[near.start - wide.start..near.end - wide.start];
        let shapes: [f32; compare::INPUTS] = compare(neighbours, index - near.start, reference);
        let by_timing = verdict_inputs(&timing.verdicts[index]);
        join(&[&timing_inputs[index - wide.start].row, &by_timing, &shapes])
    };
    Ok(indices.map(row).collect())
}

/// The timing network's verdict, as inputs.
fn verdict_inputs(
    &Verdict { normal, atrial, ventricular, fibrillation, .. }: &Verdict,
) -> [f32; 4] {
    let odds = |odds: f32| phase(odds / ODDS_SCALE);
    [odds(atrial - normal), odds(ventricular - normal), odds(fibrillation), logistic(fibrillation)]
}

/// The row of these `parts`, with 0 for whatever could not be measured.
fn join(parts: &[&[f32]]) -> Row {
    let (mut row, mut filled) = ([0.0; LABEL_INPUTS], 0);
    for part in parts {
        row[filled..][..part.len()].copy_from_slice(part);
        filled += part.len();
    }
    debug_assert_eq!(filled, LABEL_INPUTS);
    row.map(|value| if value.is_finite() { value } else { 0.0 })
}
