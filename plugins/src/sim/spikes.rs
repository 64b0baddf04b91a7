//! A pacemaker's spikes, as a recorder shows them.

use nalgebra::Vector3;

use super::Settings;

/// A spike comes this long before the wave that it starts, in s: the muscle takes time to answer.
pub(super) const LATENCY: f64 = 0.01;
/// The width of a spike in s, after a recorder's filter. At a low rate it is one sample instead.
const WIDTH: f64 = 0.002;
/// The direction of the pacemaker's current, chosen so that most leads show it.
const AXIS: Vector3<f64> = Vector3::new(0.5, 0.8, -0.5);

/// Adds a spike at each of `times` to a `block` of lead number `lead` that starts at sample `start`.
pub(super) fn add(
    settings: &Settings,
    times: impl Iterator<Item = f64>,
    lead: usize,
    start: i64,
    block: &mut [f32],
) {
    let height = settings.pacing.spike_amplitude * settings.leads[lead].against_lead_ii(&AXIS);
    let width = (WIDTH * settings.rate).round().max(1.0) as i64;
    for time in times {
        let first = (time * settings.rate).floor() as i64 - start;
        for place in (first..first + width).filter_map(|place| usize::try_from(place).ok()) {
            if let Some(sample) = block.get_mut(place) {
                *sample += height as f32;
            }
        }
    }
}
