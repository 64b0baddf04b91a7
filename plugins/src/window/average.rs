//! A beat's average with the neighbours that share its QRS shape and its timing.
//!
//! So an ectopic beat is averaged with its own kind, and a noisy neighbour counts for little.

use std::ops::Range;

use super::{BeatWindows, Neighbourhood, Run, Trace, WINDOW, Window};
use crate::dsp::{TINY, add_scaled, median, tabulate, widely_vectorised};
use crate::{BeatTime, ReadError};

/// The beats that a beat is averaged with. Sixteen others cut the noise to a quarter.
pub(crate) const AVERAGED: Neighbourhood = Neighbourhood { beats: 8, seconds: 16.0 };
/// A neighbour's weight falls from 1 to 0 over this unlikeness of the QRS slopes (0 is equal).
const OTHER_SHAPE: Range<f32> = 0.15..0.4;
/// It also falls over this difference of the logarithms of the RR intervals: 12 to 25 %.
const OTHER_TIMING: Range<f32> = 0.12..0.25;
/// And it falls once the neighbour's noise power is this many times the beat's own.
const NOISIER: f32 = 1.6;
/// No RR interval counts as shorter than this, in s, so that its logarithm is finite.
const SHORTEST_INTERVAL: f32 = 0.1;
/// The samples that are summed in one pass over the neighbours: as many as stay in registers.
const SUMMED: usize = WINDOW / 3;

/// A beat's average with its neighbours, in one lead.
#[derive(Clone)]
pub(crate) struct Average {
    pub trace: Trace,
    /// The weight of each neighbour, the beat itself being in the middle with weight 1.
    pub weights: [f32; 2 * AVERAGED.beats + 1],
    /// The sum of the weights.
    pub total: f32,
}

/// What is needed to average some successive beats.
pub(crate) struct Averager<'a> {
    /// All beats of the record.
    pub beats: &'a [BeatTime],
    /// The windows of the beats to average, and of their neighbours.
    pub run: Run<'a>,
    /// The index in the record of the first of those.
    first: usize,
    /// The logarithm of the RR interval of each of those, pauses being cut to the usual interval.
    earliness: Vec<f32>,
}

impl<'a> Averager<'a> {
    /// Prepares to average the beats `indices`, which are not empty.
    pub fn new(windows: &'a BeatWindows, indices: &Range<usize>) -> Result<Self, ReadError> {
        let beats = windows.beats;
        let indices = AVERAGED.around(beats, indices);
        let interval = |index: usize| (beats[index].time - beats[index - 1].time) as f32;
        let mut scratch = Vec::new();
        let earliness = indices.clone().map(|index| {
            let near = AVERAGED.of(beats, index);
            scratch.clear();
            scratch.extend((near.start + 1..near.end).map(interval));
            let usual = median(&mut scratch);
            let own = if index == 0 { usual } else { interval(index).min(usual) };
            own.max(SHORTEST_INTERVAL).ln()
        });
        let earliness = earliness.collect();
        Ok(Self { beats, first: indices.start, run: windows.run(indices)?, earliness })
    }

    /// The average in `lead` of the record's beat `index`.
    pub fn average(&self, lead: usize, index: usize) -> Average {
        let near = AVERAGED.of(self.beats, index);
        let earliness = &self.earliness[near.start - self.first..near.end - self.first];
        average(self.run.slice(lead, near.clone()), earliness, index - near.start)
    }
}

/// 1 for a `value` below `range`, 0 for one above it, and a straight line between.
#[inline(always)]
fn fade(value: f32, range: Range<f32>) -> f32 {
    ((range.end - value) / (range.end - range.start)).clamp(0.0, 1.0)
}

widely_vectorised!(
    /// The average of `windows[own]` with the others.
    fn average(windows: &[Window], earliness: &[f32], own: usize) -> Average {
        let beat = &windows[own];
        let mut weights = [0.0; 2 * AVERAGED.beats + 1];
        let mut total = 0.0;
        for (index, other) in windows.iter().enumerate() {
            let weight = if index == own {
                1.0
            } else if other.valid.len() < WINDOW {
                0.0
            } else {
                let quiet = (NOISIER * beat.roughness + TINY) / (other.roughness + TINY);
                fade(beat.qrs_unlikeness(other), OTHER_SHAPE)
                    * fade((earliness[index] - earliness[own]).abs(), OTHER_TIMING)
                    * quiet.min(1.0).powi(2)
            };
            weights[index + AVERAGED.beats - own] = weight;
            total += weight;
        }
        let (mut trace, share) = ([0.0; WINDOW], 1.0 / total);
        for (first, out) in (0..).step_by(SUMMED).zip(trace.as_chunks_mut().0) {
            let mut sums = [0.0; SUMMED];
            for (other, &weight) in windows.iter().zip(&weights[AVERAGED.beats - own..]) {
                add_scaled(&mut sums, &other.trace[first..first + SUMMED], weight);
            }
            *out = tabulate::<SUMMED>(|k| sums[k] * share);
        }
        Average { trace, weights, total }
    }
);
