//! Independent streams of random numbers from one seed.
//!
//! Each part of the record draws from its own stream, so changing one setting leaves the rest alone.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The low bits of a stream's number say what it is for. The rest number its chunks.
const PURPOSE_BITS: u32 = 8;
/// The purpose of the white noise of lead 0. Those of the other leads follow it.
const WHITE_NOISE: u64 = 0x80;

/// What a stream is for.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    /// The RR intervals.
    Intervals,
    /// The order and times of premature beats.
    Events,
    /// The beat-to-beat changes of the P wave.
    PWaves,
    /// The phases and sizes of baseline wander.
    Wander,
    /// One chunk of samples of one lead's white noise.
    WhiteNoise { lead: usize, chunk: i64 },
}

impl Stream {
    /// This stream of `seed`, from its start.
    pub fn of(self, seed: u64) -> ChaCha8Rng {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(match self {
            Self::Intervals => 0,
            Self::Events => 1,
            Self::PWaves => 2,
            Self::Wander => 3,
            Self::WhiteNoise { lead, chunk } => {
                (chunk as u64) << PURPOSE_BITS | WHITE_NOISE | lead as u64
            }
        });
        random
    }
}
