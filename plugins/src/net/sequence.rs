//! A network over a sequence of beats: two dense layers on each beat, then filters across beats.
//! Its twin is `Network` in `fit/fit_labels.py`.

use rayon::prelude::*;

use super::file::{File, WeightsError};
use super::layer::{Block, Dense, FilterSize};
use super::matrix::Output;
use crate::dsp::LANES;

/// Channels a beat, after the first dense layer.
const HIDDEN: usize = 48;
/// Channels a beat, from the second dense layer on.
const WIDTH: usize = 32;
/// The taps of each filter.
const TAPS: usize = 5;
/// The spacing of each filter's taps, in beats.
const SPACINGS: [usize; 5] = [1, 1, 3, 6, 12];
/// How many beats to either side an output depends on: two taps at each of the spacings.
const REACH: usize = 46;
/// Beats are run this many at a time, each chunk on one thread.
const CHUNK: usize = 1024;

/// What the dense layers make of one beat.
pub(crate) type Embedding = [f32; WIDTH];

/// The network's weights.
pub(crate) struct Sequence {
    embed: [Dense; 2],
    filters: Vec<Block>,
    head: Dense,
}

impl Sequence {
    pub(super) fn new(file: &mut File, inputs: usize) -> Result<Self, WeightsError> {
        let embed = [
            Dense::new(file, "embed.hidden.0", inputs, HIDDEN)?,
            Dense::new(file, "embed.head", HIDDEN, WIDTH)?,
        ];
        let filter = |(depth, spacing)| {
            let size = FilterSize { channels: WIDTH, taps: TAPS, spacing };
            Block::new(file, &format!("filters.{depth}"), size)
        };
        let filters = SPACINGS.into_iter().enumerate().map(filter).collect::<Result<_, _>>()?;
        Ok(Self { embed, filters, head: Dense::new(file, "head", WIDTH, LANES)? })
    }

    /// Runs the dense layers on each of `rows`.
    pub fn embed<const INPUTS: usize>(&self, rows: &[[f32; INPUTS]], out: &mut [Embedding]) {
        let [first, second] = &self.embed;
        let mut hidden = vec![0.0; rows.len() * HIDDEN];
        first.apply(rows.as_flattened(), INPUTS, Output::Rectified, &mut hidden);
        second.apply(&hidden, HIDDEN, Output::Rectified, out.as_flattened_mut());
    }

    /// Runs the filters over `count` beats, and returns what `read` makes of each beat's outputs.
    ///
    /// `embed` fills in the embeddings of the beats from a given index on.
    pub fn run<T: Clone + Default + Send>(
        &self,
        count: usize,
        embed: impl Fn(usize, &mut [Embedding]) + Sync,
        read: impl Fn(&[f32; LANES]) -> T + Sync,
    ) -> Vec<T> {
        let mut results = vec![T::default(); count];
        results.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, results)| {
            let first = chunk * CHUNK;
            let seen = first.saturating_sub(REACH)..count.min(first + results.len() + REACH);
            // The path has zeros at both ends, for the filters to overhang.
            let positions = REACH..REACH + seen.len();
            let mut path = vec![[0.0; WIDTH]; seen.len() + 2 * REACH];
            let mut scratch = vec![0.0; seen.len() * WIDTH];
            embed(seen.start, &mut path[positions.clone()]);
            for filter in &self.filters {
                filter.apply(path.as_flattened_mut(), positions.clone(), &mut scratch);
            }
            let own = path[REACH + first - seen.start..].as_flattened();
            let outputs = &mut scratch[..results.len() * LANES];
            self.head.apply(own, WIDTH, Output::Plain, outputs);
            for (result, outputs) in results.iter_mut().zip(outputs.as_chunks().0) {
                *result = read(outputs);
            }
        });
        results
    }
}
