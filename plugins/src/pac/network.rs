//! Runs the labelling network, which reads each beat's timing and how it compares with its neighbours.

use super::block::{Block, Stretch, for_stretches};
use super::compare::{self, compare};
use super::family::{self, Member, Shape};
use super::rhythm::{self, odds_input};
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
    let mut beats = vec![(Embedding::default(), None); signal.windows.beats.len()];
    for_stretches(signal, timing, &mut beats, |stretch, out| embed(stretch, networks, out))?;
    let embedded = |start: usize, out: &mut [Embedding]| {
        out.iter_mut().zip(&beats[start..]).for_each(|(out, beat)| *out = beat.0);
    };
    let mut verdicts = networks.labels.run(beats.len(), embedded, Verdict::read);
    for (verdict, by_timing) in verdicts.iter_mut().zip(&timing.verdicts) {
        let most = verdict.normal + by_timing.ectopy() + MOST_OVER_TIMING;
        verdict.atrial = (verdict.atrial + ATRIAL_BIAS).min(most);
    }
    family::vote(&mut verdicts, &timing.verdicts, &Vec::from_iter(beats.iter().map(|beat| beat.1)));
    Ok(verdicts)
}

/// What is kept of a beat until its stretch has been sorted into families.
#[derive(Clone, Default)]
struct Seen {
    embedding: Embedding,
    /// Its shape, if it is doubtful.
    shape: Option<Shape>,
    unlikeness: f32,
}

/// Runs the network's dense layers on each beat of `stretch`, and gives the doubtful ones a family.
fn embed(
    stretch: &Stretch,
    networks: &Networks,
    out: &mut [(Embedding, Option<Member>)],
) -> Result<(), ReadError> {
    let mut seen = vec![Seen::default(); out.len()];
    stretch.for_blocks(&mut seen, |block, seen| {
        let mut embeddings = vec![Embedding::default(); seen.len()];
        networks.labels.embed(&block_rows(block)?, &mut embeddings);
        for ((index, embedding), seen) in block.indices.clone().zip(embeddings).zip(seen) {
            let beat = block.sighting(index);
            *seen = Seen {
                embedding,
                shape: family::doubtful_shape(beat),
                unlikeness: beat.unlikeness,
            };
        }
        Ok(())
    })?;
    let numbered = stretch.indices.clone().zip(&seen);
    let shapes = numbered.filter_map(|(index, seen)| Some((index, seen.shape.as_ref()?)));
    let mut names = family::sort(&Vec::from_iter(shapes)).into_iter();
    for (out, Seen { embedding, shape, unlikeness }) in out.iter_mut().zip(seen) {
        let family = shape.and_then(|_| names.next());
        *out = (embedding, family.map(|family| Member { family, unlikeness }));
    }
    Ok(())
}

/// What the network sees: a row for each beat.
pub(crate) fn rows(signal: &Signal, timing: &Timing) -> Result<Vec<f32>, ReadError> {
    let mut rows = vec![[0.0; LABEL_INPUTS]; signal.windows.beats.len()];
    let describe = |block: &Block, out: &mut [Row]| {
        out.copy_from_slice(&block_rows(block)?);
        Ok(())
    };
    for_stretches(signal, timing, &mut rows, |stretch, out| stretch.for_blocks(out, describe))?;
    Ok(rows.into_flattened())
}

/// The network's inputs for the beats of `block`.
fn block_rows(block: &Block) -> Result<Vec<Row>, ReadError> {
    let Block { signal, timing, reference, .. } = *block;
    let spikes = spike::inputs(signal.windows, &block.run, block.indices.clone())?;
    let row = |(index, spike): (usize, &[f32; spike::INPUTS])| {
        let ((near, own), time) = (block.neighbours(index), signal.windows.beats[index].time);
        let shapes: [f32; compare::INPUTS] = compare(near, own, reference);
        let noise =
            reference.chosen.map(|lead| odds_input(signal.quality.noise_at_beat(lead, time)));
        let cut = missing(block.run.get(reference.chosen[0], index));
        let context = rhythm::inputs(signal, timing, index, block.timed(index));
        join(&[&context, &noise, &cut, spike, &shapes])
    };
    Ok(block.indices.clone().zip(&spikes).map(row).collect())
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
