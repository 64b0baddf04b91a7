//! Independent streams of random numbers from one seed.
//!
//! Each part of the record draws from its own stream, so changing one setting leaves the rest alone.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

/// The low bits of a stream's number say what it is for. The rest number its chunks.
const PURPOSE_BITS: u32 = 8;
/// The purpose of the white noise of lead 0. Those of the other leads follow it.
const WHITE_NOISE: u64 = 0x80;
/// The purpose of the artefact of lead 0. Those of the other leads follow it.
const ARTEFACT: u64 = 0x40;
/// The values of noise drawn from one stream: the most that a block draws in vain.
const CHUNK: i64 = 1024;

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
    /// One chunk of the values of one lead's artefact.
    Artefact { lead: usize, chunk: i64 },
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
            Self::Artefact { lead, chunk } => {
                (chunk as u64) << PURPOSE_BITS | ARTEFACT | lead as u64
            }
        });
        random
    }
}

/// An endless series of standard normal values, from its value number `start` on.
///
/// `stream` names the stream of each chunk, so that the series can be entered anywhere.
pub(super) fn normal_draws(
    seed: u64,
    start: i64,
    stream: impl Fn(i64) -> Stream,
) -> impl Iterator<Item = f32> {
    let chunk =
        move |chunk| stream(chunk).of(seed).sample_iter(StandardNormal).take(CHUNK as usize);
    (start.div_euclid(CHUNK)..).flat_map(chunk).skip(start.rem_euclid(CHUNK) as usize)
}
