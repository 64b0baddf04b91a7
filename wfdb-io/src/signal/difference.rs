//! Format 8, in which a sample is the sum of all steps before it.

use std::io;
use std::sync::{Mutex, PoisonError};

use super::plain::Plain;
use crate::Signal;

/// Samples between two landmarks: the most that a seek adds up again.
const LANDMARK_SAMPLES: usize = 1 << 16;

/// The level of each signal at evenly spaced frames, shared by all readers of one file.
#[derive(Debug, Default)]
pub(crate) struct Landmarks(Mutex<Vec<Vec<i32>>>);

impl Landmarks {
    /// The samples of `count` frames from frame `first` on.
    pub(super) fn read<'a>(
        &self,
        file: &'a mut Plain,
        signals: &[Signal],
        first: u64,
        count: usize,
    ) -> io::Result<&'a [i32]> {
        let width: usize = signals.iter().map(|signal| signal.samples_per_frame).sum();
        let spacing = LANDMARK_SAMPLES.div_ceil(width);
        let (nearest, past) =
            ((first / spacing as u64) as usize, (first % spacing as u64) as usize);
        let start_of = |landmark: usize| landmark as u64 * (spacing * width) as u64;
        let mut levels = {
            let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            if known.is_empty() {
                known.push(signals.iter().map(|signal| signal.initial_value).collect());
            }
            for landmark in known.len() - 1..nearest {
                let mut levels = known[landmark].clone();
                add_up(file.read(start_of(landmark), spacing * width)?, signals, &mut levels);
                known.push(levels);
            }
            known[nearest].clone()
        };
        let samples = file.read(start_of(nearest), (past + count) * width)?;
        add_up(samples, signals, &mut levels);
        Ok(&samples[past * width..])
    }
}

/// Turns whole frames of steps into samples, moving `levels` along.
fn add_up(steps: &mut [i32], signals: &[Signal], levels: &mut [i32]) {
    let mut steps = steps.iter_mut();
    while steps.len() > 0 {
        for (signal, level) in signals.iter().zip(&mut *levels) {
            for step in steps.by_ref().take(signal.samples_per_frame) {
                *level = level.wrapping_add(*step);
                *step = *level;
            }
        }
    }
}
