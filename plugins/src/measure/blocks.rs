//! Beats grouped so that one read of the signal serves many.

use std::ops::Range;

use crate::{Ecg, ReadError};

/// Beats further apart than this, in s, are read apart, so that the signal between them is skipped.
const FAR: f64 = 5.0;

/// Samples read beyond the margin at each end, because times are cut down to whole samples.
const ROUNDING_SAMPLES: i64 = 2;

/// Cuts `0..count` into runs that span at most a block of `ecg`. `time` gives each item's time.
pub(super) fn blocks(
    ecg: &dyn Ecg,
    count: usize,
    time: impl Fn(usize) -> f64,
) -> Vec<Range<usize>> {
    let (mut blocks, mut start, seconds) = (Vec::new(), 0, ecg.block_seconds());
    for end in 1..=count {
        let near = |from, limit| (0.0..=limit).contains(&(time(end) - time(from)));
        if end == count || !near(start, seconds) || !near(end - 1, FAR) {
            blocks.push(start..end);
            start = end;
        }
    }
    blocks
}

/// `values` cut into the parts that `blocks` cover, so that threads can fill them in place.
pub(super) fn parts<'a, T>(mut values: &'a mut [T], blocks: &[Range<usize>]) -> Vec<&'a mut [T]> {
    blocks.iter().filter_map(|block| values.split_off_mut(..block.len())).collect()
}

/// Some leads over a stretch of time.
#[derive(Default)]
pub(super) struct Stretch {
    /// The number of the first sample.
    pub start: i64,
    /// The samples of each lead that was read, in µV.
    pub leads: Vec<Vec<f32>>,
}

impl Stretch {
    /// Reads `time`, in s, and `margin` samples on either side.
    pub fn read(
        &mut self,
        ecg: &dyn Ecg,
        leads: &[usize],
        time: Range<f64>,
        margin: usize,
    ) -> Result<(), ReadError> {
        let margin = margin as i64 + ROUNDING_SAMPLES;
        self.start = (time.start * ecg.rate()) as i64 - margin;
        self.leads.resize(leads.len(), Vec::new());
        ecg.read(leads, self.start..(time.end * ecg.rate()) as i64 + margin, &mut self.leads)
    }
}
