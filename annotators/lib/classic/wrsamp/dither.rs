//! Dither that repeats the classic tool's on Linux, whose generator is the C library's `random`.

/// An additive generator: each number is the sum of the 31st and the 3rd before it.
pub struct Dither {
    history: [u32; 31],
    oldest: usize,
}

impl Dither {
    pub fn new() -> Self {
        // The history is seeded with Park and Miller's sequence from 1, then run in ten times over.
        let mut history = [1; 31];
        for index in 1..history.len() {
            history[index] = (u64::from(history[index - 1]) * 16_807 % 2_147_483_647) as u32;
        }
        let mut dither = Self { history, oldest: 3 };
        for _ in 0..310 {
            dither.uniform();
        }
        dither
    }

    /// A value from -1 to 1, with a triangular density.
    pub fn next(&mut self) -> f64 {
        (self.uniform() + self.uniform()) / f64::from(i32::MAX) - 1.0
    }

    fn uniform(&mut self) -> f64 {
        let sum = self.history[self.oldest].wrapping_add(self.history[(self.oldest + 28) % 31]);
        self.history[self.oldest] = sum;
        self.oldest = (self.oldest + 1) % 31;
        f64::from(sum >> 1)
    }
}
