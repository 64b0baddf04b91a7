//! The sharpest corner before each beat, at the record's own rate, where a pacemaker's spike shows.
//!
//! Conditioning removes or smooths a spike, so this is the one place that looks at the raw samples.

use std::ops::Range;

use crate::ReadError;
use crate::dsp::{TINY, phase, vectorised};
use crate::window::{BeatWindows, Run};

/// Network inputs a beat: how sharp the corner is, and when it comes.
pub(super) const INPUTS: usize = 2;
/// Under this rate, in Hz, every R wave is a sharp corner.
const LEAST_RATE: f64 = 240.0;
/// A corner is the second difference over steps of about this many seconds.
const STEP: f64 = 0.002;
/// A ventricular spike is sought over these seconds from the beat.
const SOUGHT: Range<f64> = -0.15..0.02;
/// The noise is measured over these seconds from the beat.
const QUIET: Range<f64> = 0.12..0.29;
/// A corner is set against the QRS slopes plus this many times the sharpest one in the noise.
const NOISE_WEIGHT: f32 = 2.0;
/// The gain that brings that ratio near 1 for a small spike.
const GAIN: f32 = 3.0;

/// The inputs for the beats `indices`, which are not empty and are among those of `run`.
pub(super) fn inputs(
    windows: &BeatWindows,
    run: &Run,
    indices: Range<usize>,
) -> Result<Vec<[f32; INPUTS]>, ReadError> {
    let (ecg, beats) = (windows.ecg.raw(), windows.beats);
    let (rate, span) = (ecg.rate(), ecg.seconds());
    if rate < LEAST_RATE {
        return Ok(vec![[0.0; INPUTS]; indices.len()]);
    }
    let step = ((STEP * rate).round() as usize).max(1);
    let sample = |index: usize, shift: f64| {
        ((beats[index].time.max(span.start).min(span.end) + shift) * rate) as i64
    };
    let origin = sample(indices.start, SOUGHT.start);
    let mut leads = vec![Vec::new(); ecg.leads()];
    let end = sample(indices.end - 1, QUIET.end).max(origin);
    ecg.read(&Vec::from_iter(0..ecg.leads()), origin..end, &mut leads)?;

    let inputs = |index: usize| {
        let in_lead = |(lead, samples): (usize, &Vec<f32>)| {
            let [sought, quiet] = [SOUGHT, QUIET].map(|seconds| {
                let [start, end] =
                    [seconds.start, seconds.end].map(|it| (sample(index, it) - origin) as usize);
                sharpest(samples.get(start..end).unwrap_or_default(), step)
            });
            let usual = run.get(lead, index).qrs_power.sqrt() + NOISE_WEIGHT * quiet.0 + TINY;
            // A smooth peak has a sharper corner over longer steps, which this makes up for.
            (sought.0 / usual * (STEP * rate / step as f64) as f32, sought.1)
        };
        let best = leads.iter().enumerate().map(in_lead).max_by(|a, b| a.0.total_cmp(&b.0));
        let (sharpness, along) = best.unwrap_or_default();
        [phase(GAIN * sharpness), 2.0 * along - 1.0]
    };
    Ok(indices.map(inputs).collect())
}

vectorised!(
    /// The largest second difference of `samples` over `step`, and how far along them it lies.
    fn sharpest(samples: &[f32], step: usize) -> (f32, f32) {
        let count = samples.len().saturating_sub(2 * step);
        let [before, own, after] =
            [0, step, 2 * step].map(|start| samples.get(start..start + count).unwrap_or_default());
        // The bits of a size sort as it does, and leave room for its place. NaN counts as 0.
        let key = |k: usize| {
            u64::from((before[k] + after[k] - 2.0 * own[k]).abs().max(0.0).to_bits()) << 32
                | k as u64
        };
        let best = (0..count).map(key).fold(0, u64::max);
        (f32::from_bits((best >> 32) as u32), best as u32 as f32 / (count + 1) as f32)
    }
);
