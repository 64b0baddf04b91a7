//! The quality network's inputs: one lead, a quarter of a second at a time.
//!
//! An ECG repeats with its beats, and noise does not. So beside the sizes of a stretch's slopes and
//! levels, the network sees what is left once a neighbouring beat is subtracted. Every size is taken
//! as a share of the height of the beats nearby, so the lead's gain never shows.

use std::ops::Range;

use crate::BeatTime;
use crate::conditioned::RATE;
use crate::dsp::{TINY, dot, highest, lowest, median, phase, sum, tabulate, vectorised};
use crate::net::QUALITY_INPUTS;

/// The samples (256 ms) that one row of inputs describes.
pub(super) const PART: usize = 32;
/// A part is compared with beats within this many samples (5 s).
const BEAT_REACH: usize = 20 * PART;
/// Samples are needed this far outside the parts that are described.
pub(super) const MARGIN: usize = BEAT_REACH + 2 * PART;
/// A beat's height is measured within this many samples (96 ms) of it.
const QRS_REACH: usize = 12;
/// The beats that a beat is compared with, counted from it. Two back is its like in bigeminy.
const COMPARED: [isize; 3] = [-1, 1, -2];
/// A beat's samples start this share of the RR interval before it.
const SHARE_BEFORE: f32 = 0.35;
/// A slope under this share of a beat's height is flat, as when an amplifier saturates.
const FLAT: f32 = 2e-4;

// The network learns best from inputs of about ±1. These gains bring them there.

const LEVEL_GAIN: f32 = 4.0;
const SLOPE_GAIN: f32 = 30.0;
const SECONDS_GAIN: f32 = 2.0;

pub(super) type Row = [f32; QUALITY_INPUTS];
type Part = [f32; PART];

/// A beat in one lead.
#[derive(Clone, Copy)]
struct Complex {
    /// The whole sample before it.
    at: usize,
    /// How far past that sample it lies.
    fraction: f32,
    /// From peak to peak, in µV.
    height: f32,
    /// Its steepest slope, in µV a sample.
    steepest: f32,
}

/// The beats' usual height and steepest slope around a part.
#[derive(Clone, Copy, Default)]
struct Scale {
    height: f32,
    steepest: f32,
}

/// A row for each part of `signal` but those in its margins. It starts at working sample `origin`.
pub(super) fn describe(signal: &[f32], origin: i64, beats: &[BeatTime]) -> Vec<Row> {
    let (slopes, smooth) = slopes(signal);
    let complexes = complexes(signal, &slopes, origin, beats);
    let unexplained = COMPARED.map(|other| unexplained(&smooth, &complexes, other));
    let lead = Lead { signal, slopes: &slopes, smooth: &smooth, unexplained: &unexplained };
    let mut around = Around { complexes: &complexes, ..Around::default() };
    let row = |start: usize| {
        around.move_to(start + PART / 2);
        let near = &complexes[around.near.clone()];
        let scale = match near {
            [] => Scale { height: height(&signal[start - PART..start + 2 * PART]), steepest: 0.0 },
            _ => around.scale,
        };
        row(&lead, start, &scale, near.split_at(around.next - around.near.start))
    };
    (MARGIN..signal.len() - MARGIN).step_by(PART).map(row).collect()
}

/// The beats around a sample that moves through a block.
#[derive(Default)]
struct Around<'a> {
    complexes: &'a [Complex],
    /// Those within [`BEAT_REACH`] of the sample.
    near: Range<usize>,
    /// The first that is not before the sample.
    next: usize,
    /// The scale of the near ones.
    scale: Scale,
    scratch: Vec<f32>,
}

impl Around<'_> {
    /// Moves on to `sample`.
    fn move_to(&mut self, sample: usize) {
        let first_at = |known: usize, sample: usize| {
            known + self.complexes[known..].iter().take_while(|it| it.at < sample).count()
        };
        self.next = first_at(self.next, sample);
        let near = first_at(self.near.start, sample - BEAT_REACH)
            ..first_at(self.near.end, sample + BEAT_REACH);
        if near != self.near {
            self.near = near;
            self.scale = Scale {
                height: self.median(|complex| complex.height),
                steepest: self.median(|complex| complex.steepest),
            };
        }
    }

    fn median(&mut self, size: impl Fn(&Complex) -> f32) -> f32 {
        self.scratch.clear();
        self.scratch.extend(self.complexes[self.near.clone()].iter().map(size));
        median(&mut self.scratch)
    }
}

/// From the lowest valid sample to the highest.
#[inline(always)]
fn height(samples: &[f32]) -> f32 {
    (highest(samples, f32::MIN) - lowest(samples, f32::MAX)).max(0.0)
}

/// The part of `values` that begins at `start`.
#[inline(always)]
fn part(values: &[f32], start: usize) -> &Part {
    values[start..].first_chunk().unwrap_or(&[0.0; PART])
}

/// The mean of `value` at each sample of a part.
#[inline(always)]
fn mean(value: impl Fn(usize) -> f32) -> f32 {
    sum(&tabulate::<PART>(value)) / PART as f32
}

/// The RMS of `values`, never quite zero.
#[inline(always)]
fn size(values: &Part) -> f32 {
    (dot(values, values) / PART as f32).sqrt() + TINY
}

vectorised!(
    /// The slopes of `signal` over one sample and over three, which are 0 where it is invalid.
    fn slopes(signal: &[f32]) -> (Vec<f32>, Vec<f32>) {
        let valid = |slope: f32| if slope.is_nan() { 0.0 } else { slope };
        let (mut slopes, mut smooth) = (vec![0.0; signal.len()], vec![0.0; signal.len()]);
        for (slope, pair) in slopes.iter_mut().zip(signal.windows(2)) {
            *slope = valid(pair[1] - pair[0]);
        }
        for (slope, four) in smooth[1..].iter_mut().zip(signal.windows(4)) {
            *slope = valid(four[3] - four[0]) * (1.0 / 3.0);
        }
        (slopes, smooth)
    }
);

vectorised!(
    /// Those of `beats` that lie within `signal`.
    fn complexes(signal: &[f32], slopes: &[f32], origin: i64, beats: &[BeatTime]) -> Vec<Complex> {
        let place = |at: usize| {
            beats.partition_point(|beat| beat.time * RATE < (origin + at as i64) as f64)
        };
        let inside = beats.get(place(QRS_REACH)..place(signal.len() - QRS_REACH));
        let mut found = Vec::new();
        for beat in inside.unwrap_or_default() {
            let (sample, at) = (beat.time * RATE, (beat.time * RATE).floor() as i64 - origin);
            let at = (at as usize).clamp(QRS_REACH, signal.len() - QRS_REACH);
            let qrs = at - QRS_REACH..at + QRS_REACH;
            found.push(Complex {
                at,
                fraction: (sample - sample.floor()) as f32,
                height: height(&signal[qrs.clone()]),
                steepest: height(&slopes[qrs]),
            });
        }
        found
    }
);

/// The samples of beat `index`: up to half a second before it and a second after it.
fn own_samples(complexes: &[Complex], index: usize) -> Range<usize> {
    let at = complexes[index].at;
    let lead_in = |interval: usize| ((SHARE_BEFORE * interval as f32) as usize).min(2 * PART);
    let before =
        index.checked_sub(1).map_or(2 * PART, |k| lead_in(at.saturating_sub(complexes[k].at)));
    let next = complexes.get(index + 1).map(|next| next.at - lead_in(next.at.saturating_sub(at)));
    at.saturating_sub(before)..next.unwrap_or(usize::MAX).min(at + 4 * PART)
}

vectorised!(
    /// `slopes`, less at each beat those of the beat that is `other` beats away.
    fn unexplained(slopes: &[f32], complexes: &[Complex], other: isize) -> Vec<f32> {
        let mut left = slopes.to_vec();
        for (index, own) in complexes.iter().enumerate() {
            let Some(other) = complexes.get(index.wrapping_add_signed(other)) else { continue };
            let samples = own_samples(complexes, index);
            // The other beat is moved by whole samples and a fraction, by linear interpolation.
            let late = other.fraction - own.fraction;
            let (back, share) = if late < 0.0 { (1, late + 1.0) } else { (0, late) };
            let source = (samples.start + other.at).checked_sub(own.at + back);
            let source = source.and_then(|start| slopes.get(start..start + samples.len() + 1));
            if let Some((source, left)) = source.zip(left.get_mut(samples))
                && own.at.abs_diff(other.at) < BEAT_REACH - 4 * PART
            {
                for (left, pair) in left.iter_mut().zip(source.windows(2)) {
                    *left -= pair[0] + share * (pair[1] - pair[0]);
                }
            }
        }
        left
    }
);

/// One lead over one block.
struct Lead<'a> {
    signal: &'a [f32],
    slopes: &'a [f32],
    smooth: &'a [f32],
    unexplained: &'a [Vec<f32>; COMPARED.len()],
}

vectorised!(
    /// The inputs for the part that starts at sample `start`. `near` has the beats before its middle,
    /// and those after.
    fn row(lead: &Lead, start: usize, scale: &Scale, near: (&[Complex], &[Complex])) -> Row {
        let [level_gain, slope_gain] =
            [LEVEL_GAIN, SLOPE_GAIN].map(|it| it / (scale.height + TINY));

        let (signal, slopes) = (part(lead.signal, start), part(lead.slopes, start));
        let next_slopes = part(lead.slopes, start + 1);
        let bends: Part = tabulate(|k| next_slopes[k] - slopes[k]);
        let turns = mean(|k| f32::from(next_slopes[k] * slopes[k] < 0.0));
        let (slope_size, mean_slope) = (size(slopes), mean(|k| slopes[k].abs()));
        let smooth = size(part(lead.smooth, start));
        let [a, b, c] = tabulate(|other| size(part(&lead.unexplained[other], start)));
        let (least, middling) = (a.min(b).min(c), a.max(b).min(a.min(b).max(c)));
        let [before, own, after] =
            tabulate(|k| sum(part(lead.signal, start + k * PART - PART)) / PART as f32);

        let middle = start + PART / 2;
        let (earlier, later) = near;
        let [since, until] = [earlier.last(), later.first()]
            .map(|beat| beat.map_or(BEAT_REACH, |beat| beat.at.abs_diff(middle)));
        let nearest = if since < until { earlier.last() } else { later.first() };
        let seconds = |samples: usize| SECONDS_GAIN * samples as f32 / RATE as f32;
        let mut row = [
            // How large the signal is, from its slowest changes to its fastest.
            level_gain * (after - before).abs(),
            level_gain * (after + before - 2.0 * own).abs(),
            0.5 * level_gain * height(signal),
            slope_gain * smooth,
            0.25 * slope_gain * slope_size,
            slope_gain * mean_slope,
            slope_gain * mean(|k| bends[k].abs()),
            // How much of it no neighbouring beat explains.
            2.0 * slope_gain * least.min(smooth),
            0.5 * slope_gain * least,
            slope_gain * middling,
            2.0 * least / smooth,
            // Its texture.
            size(&bends) / slope_size,
            slope_size / (mean_slope + TINY) - 1.0,
            height(slopes) / (scale.steepest + TINY),
            3.0 * turns,
            2.0 * mean(|k| f32::from(slopes[k].abs() < FLAT * scale.height)),
            2.0 * mean(|k| f32::from(signal[k].is_nan())),
            // The beats.
            seconds(since),
            seconds(until),
            (2.0 - 4.0 * seconds(since.min(until))).max(0.0),
            (earlier.len() + later.len()) as f32 / 12.0,
            2.0 * (scale.steepest / (scale.height + TINY)) - 1.5,
            nearest.map_or(0.0, |beat| 2.0 * (beat.height / (scale.height + TINY) - 1.0)),
            nearest.map_or(0.0, |beat| 2.0 * (beat.steepest / (scale.steepest + TINY) - 1.0)),
        ];
        row.iter_mut().for_each(|value| *value = phase(*value));
        row
    }
);
