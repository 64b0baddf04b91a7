//! Runs the labelling network, which reads each beat's timing and how it compares with its neighbours.

use std::ops::Range;

use rayon::prelude::*;

use super::compare::{self, COMPARED, compare};
use super::outline::LONG_INTERVAL;
use super::reference::{Reference, SERVES};
use super::rhythm::{self, odds_input};
use super::sighting::{Sighting, Timed, sight};
use super::{Signal, spike};
use crate::net::{Embedding, LABEL_INPUTS};
use crate::timing::{Timing, Verdict};
use crate::window::{CENTRE, Window};
use crate::{Networks, ReadError};

/// What is added to the log odds of an atrial beat, of which the network was shown more than occur.
const ATRIAL_BIAS: f32 = -0.3;
/// Shape raises those odds by at most this over what timing gives for an ectopic beat. An unusual
/// P wave would otherwise make every beat of a fast sinus rhythm atrial.
const MOST_OVER_TIMING: f32 = 3.5;
/// A beat is whole if this many samples (320 ms) on either side are valid.
const WHOLE_BEAT: f32 = 40.0;

type Row = [f32; LABEL_INPUTS];

/// The network's verdict on each beat.
pub(super) fn judge(
    signal: &Signal,
    timing: &Timing,
    networks: &Networks,
) -> Result<Vec<Verdict>, ReadError> {
    let mut embeddings = vec![Embedding::default(); signal.windows.beats.len()];
    describe(signal, timing, &mut embeddings, |rows, out| networks.labels.embed(rows, out))?;
    let embed =
        |start: usize, out: &mut [_]| out.copy_from_slice(&embeddings[start..][..out.len()]);
    let mut verdicts = networks.labels.run(embeddings.len(), embed, Verdict::read);
    for (verdict, by_timing) in verdicts.iter_mut().zip(&timing.verdicts) {
        let most = verdict.normal + by_timing.ectopy() + MOST_OVER_TIMING;
        verdict.atrial = (verdict.atrial + ATRIAL_BIAS).min(most);
    }
    Ok(verdicts)
}

/// What the network sees: a row for each beat.
pub(crate) fn rows(signal: &Signal, timing: &Timing) -> Result<Vec<f32>, ReadError> {
    let mut rows = vec![[0.0; LABEL_INPUTS]; signal.windows.beats.len()];
    describe(signal, timing, &mut rows, |rows, out| out.copy_from_slice(rows))?;
    Ok(rows.into_flattened())
}

/// Gives `keep` the network's inputs for each block of beats, with that block's part of `results`.
fn describe<T: Send>(
    signal: &Signal,
    timing: &Timing,
    results: &mut [T],
    keep: impl Fn(&[Row], &mut [T]) + Sync,
) -> Result<(), ReadError> {
    let windows = signal.windows;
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
            keep(&block_rows(signal, timing, &reference, indices)?, results);
            Ok(())
        })
    })
}

/// The network's inputs for the beats `indices`, which are not empty.
fn block_rows(
    signal: &Signal,
    timing: &Timing,
    reference: &Reference,
    indices: Range<usize>,
) -> Result<Vec<Row>, ReadError> {
    let Signal { windows, quality, .. } = *signal;
    let wide = COMPARED.around(windows.beats, &indices);
    let (run, timing_inputs) = (windows.run(wide.clone())?, timing.intervals.inputs(wide.clone()));
    let look_at = |(index, inputs): (usize, _)| {
        let interval = timing.intervals.seconds(index).unwrap_or(LONG_INTERVAL);
        let timed = Timed {
            time: windows.beats[index].time,
            interval,
            inputs,
            verdict: &timing.verdicts[index],
        };
        sight(&run, index, timed, reference, quality)
    };
    let sightings: Vec<Sighting> = wide.clone().zip(&timing_inputs).map(look_at).collect();
    let spikes = spike::inputs(windows, &run, indices.clone())?;
    let row = |(index, spike): (usize, &[f32; spike::INPUTS])| {
        let near = COMPARED.of(windows.beats, index);
        let neighbours = &sightings[near.start - wide.start..near.end - wide.start];
        let shapes: [f32; compare::INPUTS] = compare(neighbours, index - near.start, reference);
        let noise =
            reference.chosen.map(|lead| quality.noise_at_beat(lead, windows.beats[index].time));
        let cut = missing(run.get(reference.chosen[0], index));
        let context = rhythm::inputs(signal, timing, index, &timing_inputs[index - wide.start]);
        join(&[&context, &noise.map(odds_input), &cut, spike, &shapes])
    };
    Ok(indices.zip(&spikes).map(row).collect())
}

/// How much of the beat in `window` is cut off, before it and after it.
fn missing(window: &Window) -> [f32; 2] {
    let known = [CENTRE - window.valid.start, window.valid.end - CENTRE];
    known.map(|samples| 2.0 * (1.0 - samples as f32 / WHOLE_BEAT).max(0.0))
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
