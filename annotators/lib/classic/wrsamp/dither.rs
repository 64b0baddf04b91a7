//! Dither that repeats the classic tool's on Linux, whose generator is the C library's `random`.

/// How far back the older of the two numbers that are added lies.
const LONG_LAG: usize = 31;
/// How far back the newer of the two numbers that are added lies.
const SHORT_LAG: usize = 3;
/// The multiplier of Park and Miller's generator, which fills the first history from the seed 1.
const SEED_MULTIPLIER: u64 = 16_807;
/// The modulus of Park and Miller's generator: 2³¹ − 1.
const SEED_MODULUS: u64 = 2_147_483_647;
/// The numbers that the C library throws away after seeding.
const DISCARDED: usize = 10 * LONG_LAG;

/// An additive generator: each number is the sum of two earlier ones.
pub struct Dither {
    history: [u32; LONG_LAG],
    oldest: usize,
}

impl Dither {
    pub fn new() -> Self {
        let mut history = [1; LONG_LAG];
        for index in 1..history.len() {
            history[index] =
                (u64::from(history[index - 1]) * SEED_MULTIPLIER % SEED_MODULUS) as u32;
        }
        let mut dither = Self { history, oldest: SHORT_LAG };
        for _ in 0..DISCARDED {
            dither.uniform();
        }
        dither
    }

    /// A value from -1 to 1, with a triangular density.
    pub fn next(&mut self) -> f64 {
        (self.uniform() + self.uniform()) / f64::from(i32::MAX) - 1.0
    }

    /// A whole number from 0 to `i32::MAX`.
    fn uniform(&mut self) -> f64 {
        let newer = self.history[(self.oldest + LONG_LAG - SHORT_LAG) % LONG_LAG];
        let sum = self.history[self.oldest].wrapping_add(newer);
        self.history[self.oldest] = sum;
        self.oldest = (self.oldest + 1) % LONG_LAG;
        f64::from(sum >> 1)
    }
}
