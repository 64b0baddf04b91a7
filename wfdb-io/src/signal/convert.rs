//! From the interleaved values of a file to one signal's samples.

use multiversion::multiversion;

use super::INVALID;
use crate::Signal;
use crate::header::Coding;

/// How many values of one signal are picked out of wide frames at a time.
const PICKED: usize = 256;

/// Where a signal's samples are in each frame of its file.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    /// The samples in a frame, over all signals of the file.
    pub width: usize,
    /// The place in the frame of the signal's first sample.
    pub offset: usize,
    /// The signal's samples in a frame.
    pub count: usize,
}

/// A kind of sample that a reader can give.
pub(super) trait Sample: Copy {
    const MISSING: Self;

    /// Appends a column of `frames`. The segment describes it as `stored`, the record as `shown`.
    fn append(frames: &[i32], column: Column, stored: &Signal, shown: &Signal, out: &mut Vec<Self>);
}

impl Sample for f32 {
    const MISSING: Self = f32::NAN;

    fn append(frames: &[i32], column: Column, stored: &Signal, shown: &Signal, out: &mut Vec<f32>) {
        let scale = unit_ratio(stored, shown) / stored.gain;
        let (baseline, scale) = match stored.coding {
            Coding::Wfdb => (f64::from(stored.baseline), scale),
            Coding::Edf { baseline, .. } => (baseline, scale),
            Coding::Text => (0.0, f64::NAN),
            Coding::Real => return gather(frames, column, out, real),
        };
        to_physical(frames, column, invalid(stored), baseline, scale, out);
    }
}

impl Sample for i32 {
    const MISSING: Self = INVALID;

    fn append(frames: &[i32], column: Column, stored: &Signal, shown: &Signal, out: &mut Vec<i32>) {
        if stored.coding == Coding::Real {
            let digital = |value: f32| (f64::from(value) * stored.gain).round() as i32;
            let digital = |value: f32| if value.is_nan() { INVALID } else { digital(value) };
            return gather(frames, column, out, |bits| digital(real(bits)));
        }
        let invalid = invalid(stored);
        let scale = unit_ratio(stored, shown) * shown.gain / stored.gain;
        if scale == 1.0 && stored.baseline == shown.baseline {
            return to_digital(frames, column, invalid, out);
        }
        let offset = f64::from(shown.baseline) - scale * f64::from(stored.baseline);
        let rescale =
            |value| ((f64::from(value) * scale + offset + 0.5).floor() as i32).max(INVALID + 1);
        gather(frames, column, out, |v| if v == invalid { INVALID } else { rescale(v) });
    }
}

/// The value of a sample whose coding is [`Coding::Real`].
fn real(bits: i32) -> f32 {
    f32::from_bits(bits.cast_unsigned())
}

/// The stored value that means "no sample" in `signal`.
fn invalid(signal: &Signal) -> i32 {
    match signal.coding {
        Coding::Edf { lowest_is_valid: true, .. } => INVALID,
        _ => signal.format.invalid().unwrap_or(INVALID),
    }
}

/// Shown units in one stored unit, for a segment in µV within a record in mV.
fn unit_ratio(stored: &Signal, shown: &Signal) -> f64 {
    if stored.units == shown.units {
        return 1.0;
    }
    stored.microvolts_per_unit().zip(shown.microvolts_per_unit()).map_or(1.0, |(a, b)| a / b)
}

/// Each value is rounded once, so it is the `f32` nearest to what other readers give as an `f64`.
#[multiversion(targets("x86_64+avx2"))]
fn to_physical(
    frames: &[i32],
    column: Column,
    invalid: i32,
    baseline: f64,
    scale: f64,
    out: &mut Vec<f32>,
) {
    let physical =
        move |v| if v == invalid { f32::NAN } else { ((f64::from(v) - baseline) * scale) as f32 };
    gather(frames, column, out, physical);
}

#[multiversion(targets("x86_64+avx2"))]
fn to_digital(frames: &[i32], column: Column, invalid: i32, out: &mut Vec<i32>) {
    gather(frames, column, out, |value| if value == invalid { INVALID } else { value });
}

/// The sum of a column, as a header's checksum has it.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn checksum(frames: &[i32], column: Column) -> i16 {
    let add = |sum: i32, value: &i32| sum.wrapping_add(*value);
    let sum = match (column.width, column.offset, column.count) {
        (width, _, count) if width == count => frames.iter().fold(0, add),
        (2, 0, 1) => frames.as_chunks::<2>().0.iter().map(|frame| &frame[0]).fold(0, add),
        (2, 1, 1) => frames.as_chunks::<2>().0.iter().map(|frame| &frame[1]).fold(0, add),
        (width, offset, 1) => frames.chunks_exact(width).map(|frame| &frame[offset]).fold(0, add),
        (width, offset, count) => {
            frames.chunks_exact(width).flat_map(|frame| &frame[offset..][..count]).fold(0, add)
        }
    };
    sum as i16
}

/// Appends a converted column. The commonest layouts are spelled out so that they vectorise.
#[inline(always)]
fn gather<T: Sample>(frames: &[i32], column: Column, out: &mut Vec<T>, convert: impl Fn(i32) -> T) {
    match (column.width, column.offset, column.count) {
        (width, _, count) if width == count => strided::<1, 0, T>(frames, out, convert),
        (2, 0, 1) => strided::<2, 0, T>(frames, out, convert),
        (2, 1, 1) => strided::<2, 1, T>(frames, out, convert),
        (width, offset, 1) => {
            // Picked out first, the values of a wide frame are converted as vectors too.
            let mut picked = [0; PICKED];
            for frames in frames.chunks(PICKED * width) {
                for (value, frame) in picked.iter_mut().zip(frames.chunks_exact(width)) {
                    *value = frame[offset];
                }
                strided::<1, 0, T>(&picked[..frames.len() / width], out, &convert);
            }
        }
        (width, offset, count) => {
            for frame in frames.chunks_exact(width) {
                strided::<1, 0, T>(&frame[offset..][..count], out, &convert);
            }
        }
    }
}

/// Appends the converted sample at `OFFSET` of each frame of `WIDTH` samples.
#[inline(always)]
fn strided<const WIDTH: usize, const OFFSET: usize, T>(
    frames: &[i32],
    out: &mut Vec<T>,
    convert: impl Fn(i32) -> T,
) {
    out.extend(frames.as_chunks::<WIDTH>().0.iter().map(move |frame| convert(frame[OFFSET])));
}
