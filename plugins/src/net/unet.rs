//! A small U-Net over one beat, for waves and atrial activity. Its twin is `UNet` in `fit/networks.py`.
//!
//! A fine path has a position for every 32 ms. A coarse path, of 64 ms, sees the whole beat, and is
//! added back to the fine one.

use super::file::{File, WeightsError};
use super::layer::{Block, Dense, FilterSize};
use super::matrix::Output;
use crate::dsp::add_scaled;

/// The samples of a beat that the network reads.
pub(crate) const SAMPLES: usize = 144;
/// Input channels a sample.
pub(crate) const CHANNELS: usize = 8;
/// Samples from one position of the fine path to the next.
pub(crate) const STRIDE: usize = 4;

const FINE_POSITIONS: usize = SAMPLES / STRIDE;
const FINE_CHANNELS: usize = 32;
const COARSE_POSITIONS: usize = FINE_POSITIONS / 2;
const COARSE_CHANNELS: usize = 48;
/// Positions of zeros at both ends of a path, for the filters to overhang.
const PADDING: usize = 6;

/// The network's input.
pub(crate) type Input = [[f32; CHANNELS]; SAMPLES];
/// The network's outputs at each position of the fine path.
pub(crate) type Outputs = [[f32; FINE_CHANNELS]; FINE_POSITIONS];

/// The network's weights.
pub(crate) struct UNet {
    stem: Dense,
    /// What is added at each position, so that the network knows how far it is from the beat.
    place: Vec<f32>,
    before: Block,
    down: Dense,
    middle: [Block; 3],
    up: Dense,
    after: Block,
    head: Dense,
}

/// The network's working memory.
#[repr(align(64))]
pub(crate) struct Memory {
    fine: [f32; (FINE_POSITIONS + 2 * PADDING) * FINE_CHANNELS],
    coarse: [f32; (COARSE_POSITIONS + 2 * PADDING) * COARSE_CHANNELS],
    outputs: Outputs,
    /// The input, between half a stride of zeros at either end.
    input: [[f32; CHANNELS]; SAMPLES + STRIDE],
}

impl Memory {
    pub fn new() -> Box<Self> {
        let (outputs, input) = ([[0.0; _]; _], [[0.0; _]; _]);
        Box::new(Self { fine: [0.0; _], coarse: [0.0; _], outputs, input })
    }
}

impl UNet {
    pub(super) fn new(file: &mut File) -> Result<Self, WeightsError> {
        let fine = FilterSize { channels: FINE_CHANNELS, taps: 5, spacing: 1 };
        let coarse = |spacing| FilterSize { channels: COARSE_CHANNELS, taps: 7, spacing };
        Ok(Self {
            stem: Dense::new(file, "stem", 2 * STRIDE * CHANNELS, FINE_CHANNELS)?,
            place: file.take("place", FINE_POSITIONS, FINE_CHANNELS)?.into_flattened(),
            before: Block::new(file, "before", fine)?,
            down: Dense::new(file, "down", 2 * FINE_CHANNELS, COARSE_CHANNELS)?,
            middle: [
                Block::new(file, "middle.0", coarse(1))?,
                Block::new(file, "middle.1", coarse(2))?,
                Block::new(file, "middle.2", coarse(1))?,
            ],
            up: Dense::new(file, "up", COARSE_CHANNELS, 2 * FINE_CHANNELS)?,
            after: Block::new(file, "after", fine)?,
            head: Dense::new(file, "head", FINE_CHANNELS, FINE_CHANNELS)?,
        })
    }

    /// Runs the network on the input that `fill` writes.
    #[inline]
    pub fn run<'a>(&self, memory: &'a mut Memory, fill: impl FnOnce(&mut Input)) -> &'a Outputs {
        let Memory { fine, coarse, outputs, input } = memory;
        input[STRIDE / 2..].first_chunk_mut().map(fill);
        let scratch = outputs.as_flattened_mut();
        let fine_positions = PADDING..PADDING + FINE_POSITIONS;
        let coarse_positions = PADDING..PADDING + COARSE_POSITIONS;
        let in_fine = fine_positions.start * FINE_CHANNELS..fine_positions.end * FINE_CHANNELS;
        let in_coarse =
            coarse_positions.start * COARSE_CHANNELS..coarse_positions.end * COARSE_CHANNELS;

        let out = &mut fine[in_fine.clone()];
        self.stem.apply(input.as_flattened(), STRIDE * CHANNELS, Output::Rectified, out);
        add_scaled(out, &self.place, 1.0);
        self.before.apply(fine, fine_positions.clone(), scratch);

        let out = &mut coarse[in_coarse.clone()];
        self.down.apply(&fine[in_fine.clone()], 2 * FINE_CHANNELS, Output::Rectified, out);
        for block in &self.middle {
            block.apply(coarse, coarse_positions.clone(), scratch);
        }

        let out = &mut fine[in_fine.clone()];
        self.up.apply(&coarse[in_coarse], COARSE_CHANNELS, Output::Residual, out);
        self.after.apply(fine, fine_positions, scratch);
        self.head.apply(&fine[in_fine], FINE_CHANNELS, Output::Plain, scratch);
        outputs
    }
}
