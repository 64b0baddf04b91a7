//! One lead's QRS band, its envelope, and how clearly beats stand out of it second by second.

use crate::dsp::{filter, quantile, widely_vectorised};

/// The envelope is summarised in cells of this many samples (128 ms).
pub(super) const CELL: usize = 16;
/// Levels are renewed after this many samples (about a second).
pub(super) const STEP: usize = 128;
/// The beats' level is judged over this many steps to either side.
pub(super) const LEVEL_REACH: usize = 5;
/// A lead whose beats have a lower envelope than this, in µV, is flat. It takes a QRS of 25 µV.
const FLAT: f32 = 4.0;
/// An envelope under this, in µV, is that of a constant.
const LEVEL: f32 = 1e-3;
/// Leads at least this clear count alike, so that none drowns the others.
const CLEAR: f32 = 5.5;
/// The noise counts as at least this share of a beat, so that clarity has a limit.
const LEAST_NOISE: f32 = 0.01;
/// Beats under this share of those on the other side mean that the ECG starts or ends here.
const ABSENT: f32 = 0.2;
/// The noise is judged over a step and this many cells (half a second) to either side.
const NOISE_REACH: usize = 4;
/// The noise is the envelope that this share of those cells stay under. The others may hold beats.
const NOISE_SHARE: f32 = 0.3;
/// A value beyond this many µV is invalid, as its square would overflow in a sum.
const LARGEST: f32 = 1e15;

/// A difference of Gaussians that passes about 7 to 28 Hz.
const BAND: [f32; 15] = [
    -0.004, -0.011, -0.024, -0.047, -0.079, -0.092, 0.085, 0.344, 0.085, -0.092, -0.079, -0.047,
    -0.024, -0.011, -0.004,
];
/// A raised cosine as long as a QRS complex.
const SMOOTH: [f32; 13] =
    [0.007, 0.027, 0.056, 0.087, 0.116, 0.136, 0.142, 0.136, 0.116, 0.087, 0.056, 0.027, 0.007];

/// A lead's state during one step.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// The envelope of a typical beat nearby.
    pub beat: f32,
    /// The envelope between beats.
    pub noise: f32,
}

impl Level {
    /// The ratio of beats to noise; 0 for a flat lead.
    pub fn clarity(self) -> f32 {
        if self.beat > FLAT { self.beat / (self.noise + LEAST_NOISE * self.beat) } else { 0.0 }
    }

    /// The lead's vote among the others.
    pub fn weight(self) -> f32 {
        self.clarity().min(CLEAR).powi(2)
    }
}

/// One lead over one block.
pub(super) struct Lead {
    pub signal: Vec<f32>,
    pub band: Vec<f32>,
    pub envelope: Vec<f32>,
    /// The envelope's largest value in each cell.
    pub cells: Vec<f32>,
    pub levels: Vec<Level>,
}

impl Lead {
    /// Takes a whole number of steps of `signal`.
    pub fn new(signal: Vec<f32>) -> Self {
        let (band, envelope, cells) = envelope(&signal);
        let steps: Vec<f32> = cells.chunks(STEP / CELL).map(largest).collect();
        // At 30 beats a minute or more, any two steps hold a beat.
        let pairs: Vec<f32> = steps.windows(2).map(largest).collect();
        let mut scratch = Vec::new();
        // The quantile `share` of those of `values[from..to]` that are at least `least`.
        let mut near = |values: &[f32], from: usize, to: usize, least: f32, share: f32| {
            scratch.clear();
            let values = &values[from.min(values.len())..to.min(values.len())];
            scratch.extend(values.iter().filter(|&&value| value >= least));
            quantile(&mut scratch, share)
        };
        // Invalid or level signal, such as that beyond the record's ends, says nothing of the beats.
        let medians: Vec<f32> = (0..steps.len() + LEVEL_REACH)
            .map(|end| near(&pairs, end.saturating_sub(LEVEL_REACH), end, LEVEL, 0.5))
            .collect();
        let levels = (0..steps.len()).map(|step| {
            let cell = step * STEP / CELL;
            // Where an ECG starts or ends, the beats on its side set the level.
            let (before, after) = (medians[step], medians[step + LEVEL_REACH]);
            let (low, high) = (before.min(after), before.max(after));
            let beat = if low < ABSENT * high { high } else { low };
            let (from, to) = (cell.saturating_sub(NOISE_REACH), cell + STEP / CELL + NOISE_REACH);
            Level { beat, noise: near(&cells, from, to, 0.0, NOISE_SHARE) }
        });
        let levels = levels.collect();
        Self { signal, band, envelope, cells, levels }
    }
}

#[inline(always)]
fn largest(values: &[f32]) -> f32 {
    // An envelope is never negative, so its bits sort as it does, and integers vectorise.
    f32::from_bits(values.iter().fold(0, |most, value| most.max(value.to_bits())))
}

widely_vectorised!(
    /// The QRS band of `signal`, its envelope, and the largest envelope in each cell.
    fn envelope(signal: &[f32]) -> (Vec<f32>, Vec<f32>, Vec<f32>) {
        let (mut band, mut envelope) = (Vec::new(), Vec::new());
        filter(signal, &BAND, &mut band);
        for value in &mut band {
            *value = if value.abs() < LARGEST { *value } else { 0.0 };
        }
        let power: Vec<f32> = band.iter().map(|value| value * value).collect();
        filter(&power, &SMOOTH, &mut envelope);
        for value in &mut envelope {
            *value = value.sqrt();
        }
        let cells = envelope.as_chunks::<CELL>().0.iter().map(|cell| largest(cell)).collect();
        (band, envelope, cells)
    }
);
