//! A network over a sequence of beats: two dense layers on each beat, then filters across beats.
//! The quality network has parts of a second in place of beats. Its twin is `Sequence` in
//! `fit/networks.py`.

use rayon::prelude::*;

use super::file::{File, WeightsError};
use super::layer::{Block, Dense, FilterSize};
use super::matrix::{MOST_INPUTS, Output};
use crate::dsp::LANES;

/// Channels a beat, from the second dense layer on.
const WIDTH: usize = 32;
/// The taps of each filter.
const TAPS: usize = 5;
/// Beats are run this many at a time, each chunk on one thread.
const CHUNK: usize = 1024;

/// What the dense layers make of one beat.
pub(crate) type Embedding = [f32; WIDTH];

/// The size of a network.
pub(super) struct SequenceSize {
    /// Inputs a beat.
    pub inputs: usize,
    /// Channels a beat, after the first dense layer.
    pub hidden: usize,
    /// The spacing of each filter's taps, in beats.
    pub spacings: &'static [usize],
}

/// The network's weights.
pub(crate) struct Sequence {
    embed: [Dense; 2],
    filters: Vec<Block>,
    head: Dense,
    reach: usize,
}

impl Sequence {
    pub(super) fn new(file: &mut File, size: SequenceSize) -> Result<Self, WeightsError> {
        let SequenceSize { inputs, hidden, spacings } = size;
        let embed = [
            Dense::new(file, "embed.hidden.0", inputs, hidden)?,
            Dense::new(file, "embed.head", hidden, WIDTH)?,
        ];
        let filter = |(depth, &spacing)| {
            let size = FilterSize { channels: WIDTH, taps: TAPS, spacing };
            Block::new(file, &format!("filters.{depth}"), size)
        };
        let filters = spacings.iter().enumerate().map(filter).collect::<Result<_, _>>()?;
        let reach = TAPS / 2 * spacings.iter().sum::<usize>();
        Ok(Self { embed, filters, head: Dense::new(file, "head", WIDTH, LANES)?, reach })
    }

    /// How many beats to either side an output depends on.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// Runs the dense layers on each of `rows`.
    pub fn embed<const INPUTS: usize>(&self, rows: &[[f32; INPUTS]], out: &mut [Embedding]) {
        const { assert!(INPUTS.is_multiple_of(2) && INPUTS <= MOST_INPUTS) };
        let [first, second] = &self.embed;
        let mut hidden = vec![0.0; rows.len() * first.outputs];
        first.apply(rows.as_flattened(), INPUTS, Output::Rectified, &mut hidden);
        second.apply(&hidden, first.outputs, Output::Rectified, out.as_flattened_mut());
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
        let (mut results, reach) = (vec![T::default(); count], self.reach);
        results.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, results)| {
            let first = chunk * CHUNK;
            let seen = first.saturating_sub(reach)..count.min(first + results.len() + reach);
            // The path has zeros at both ends, for the filters to overhang.
            let positions = reach..reach + seen.len();
            let mut path = vec![[0.0; WIDTH]; seen.len() + 2 * reach];
            let mut scratch = vec![0.0; seen.len() * WIDTH];
            embed(seen.start, &mut path[positions.clone()]);
            for filter in &self.filters {
                filter.apply(path.as_flattened_mut(), positions.clone(), &mut scratch);
            }
            let own = path[reach + first - seen.start..].as_flattened();
            let outputs = &mut scratch[..results.len() * LANES];
            self.head.apply(own, WIDTH, Output::Plain, outputs);
            for (result, outputs) in results.iter_mut().zip(outputs.as_chunks().0) {
                *result = read(outputs);
            }
        });
        results
    }
}
