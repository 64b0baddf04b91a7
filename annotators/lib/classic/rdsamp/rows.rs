//! Signals of several rates, brought to one row each at a time.

use std::ops::Range;

use wfdb_io::{Format, INVALID, Reader, Record, Result, Signal};

/// About how many samples are read at a time.
const BLOCK: u64 = 1 << 16;

pub struct Rows {
    reader: Reader,
    /// Rows in a frame: one, or the samples of the fastest signal.
    per_frame: u64,
    frames_at_once: u64,
    samples_per_frame: Vec<usize>,
    columns: Vec<Vec<i32>>,
    /// What is added to each signal.
    shifts: Vec<i32>,
}

impl Rows {
    pub fn new(record: &Record, chosen: &[usize], per_frame: u64) -> Result<Self> {
        let reader = record.reader(chosen)?;
        let samples_per_frame: Vec<_> =
            chosen.iter().map(|&it| record.signals()[it].samples_per_frame).collect();
        let width: u64 = samples_per_frame.iter().map(|&each| per_frame.max(each as u64)).sum();
        let frames_at_once = BLOCK.div_ceil(width.max(1));
        Ok(Self {
            reader,
            per_frame,
            frames_at_once,
            samples_per_frame,
            columns: Vec::new(),
            shifts: Vec::new(),
        })
    }

    /// Adds up format 8 afresh from the frame of `row`, as the classic tool does after a seek.
    /// Says whether that moves any signal from its true level.
    pub fn restart_steps(&mut self, record: &Record, chosen: &[usize], row: u64) -> Result<bool> {
        let signals = chosen.iter().map(|&signal| &record.signals()[signal]);
        let (frame, has_steps) =
            (row / self.per_frame, |it: &Signal| it.format == Format::Difference8);
        if frame > 0 && signals.clone().any(has_steps) {
            self.reader.read_digital(frame - 1..frame, &mut self.columns)?;
            let shift = |(signal, before): (&Signal, &Vec<i32>)| match before.last() {
                Some(&level) if has_steps(signal) && level != INVALID => {
                    signal.initial_value.wrapping_sub(level)
                }
                _ => 0,
            };
            self.shifts = signals.zip(&self.columns).map(shift).collect();
        }
        Ok(self.shifts.iter().any(|&shift| shift != 0))
    }

    /// Reads the first rows of a range, and gives their count and a column for each signal.
    pub fn read(&mut self, rows: Range<u64>) -> Result<(usize, &[Vec<i32>])> {
        let per_frame = self.per_frame as usize;
        let first = rows.start / self.per_frame;
        let skip = (rows.start % self.per_frame) as usize;
        // Even a single frame may make more rows than are worth holding.
        let most = (self.frames_at_once * self.per_frame - skip as u64).min(BLOCK);
        let count = (rows.end - rows.start).min(most) as usize;
        let frames = (skip + count).div_ceil(per_frame) as u64;
        self.reader.read_digital(first..first + frames, &mut self.columns)?;
        for (column, &shift) in self.columns.iter_mut().zip(&self.shifts) {
            column
                .iter_mut()
                .filter(|it| **it != INVALID)
                .for_each(|it| *it = it.wrapping_add(shift));
        }
        for (column, &each) in self.columns.iter_mut().zip(&self.samples_per_frame) {
            if per_frame > 1 {
                *column = (skip..skip + count).map(|row| column[row * each / per_frame]).collect();
            } else if each > 1 {
                *column = column.chunks(each).map(mean).collect();
            }
        }
        Ok((count, &self.columns))
    }
}

/// The mean of a frame's samples, with halves rounded up, or invalid if any of them is.
fn mean(samples: &[i32]) -> i32 {
    if samples.contains(&INVALID) {
        return INVALID;
    }
    let count = samples.len() as i64;
    (samples.iter().copied().map(i64::from).sum::<i64>() + count / 2).div_euclid(count) as i32
}
