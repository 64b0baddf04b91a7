//! Bursts of artefact: a smooth curve through random values, independent in each lead.

use std::f64::consts::FRAC_PI_2;

use super::random::{Stream, normal_draws};
use super::{Artefact, Settings, stretches};

/// Random values a second in electrode motion. The curve has its power below half that frequency,
/// where the waves of the heart have theirs.
const MOTION_RATE: f64 = 20.0;
/// Random values a second in muscle noise, which surface electrodes pick up to about 100 Hz.
const MUSCLE_RATE: f64 = 200.0;

/// Adds the artefact of lead number `lead` to `block`, which starts at sample `start`.
pub(super) fn add(settings: &Settings, lead: usize, start: i64, block: &mut [f32]) {
    let Settings { noise, rate, seed, .. } = settings;
    let during = start as f64 / rate..(start + block.len() as i64) as f64 / rate;
    if !(noise.has_artefact_in(lead) && stretches::overlap(&noise.artefact, &during)) {
        return;
    }
    let value_rate = match noise.artefact_kind {
        Artefact::Motion => MOTION_RATE,
        Artefact::Muscle => MUSCLE_RATE,
    };
    let [first, last] = [during.start, during.end].map(|time| (time * value_rate).floor() as i64);
    let draws = normal_draws(*seed, first, move |chunk| Stream::Artefact { lead, chunk });
    let values: Vec<f32> = (first..=last + 1).zip(draws).map(|(_, value)| value).collect();
    for (sample, out) in (start..).zip(block) {
        let time = sample as f64 / rate;
        let Some(fade) = stretches::fade(&noise.artefact, time) else { continue };
        let position = time * value_rate;
        let before = (position as i64 - first) as usize;
        let curve = blend(values[before].into(), values[before + 1].into(), position.fract());
        *out += (noise.artefact_sd * fade * curve) as f32;
    }
}

/// Moves from `from` to `to` without a corner as `share` goes from 0 to 1. The squares of the two
/// weights add up to 1, so the SD is the same at every point.
fn blend(from: f64, to: f64, share: f64) -> f64 {
    let angle = FRAC_PI_2 * (FRAC_PI_2 * share).sin().powi(2);
    from * angle.cos() + to * angle.sin()
}
