//! The phasor transforms of a beat that the wave network reads.
//!
//! Rv is set by the lead's own P-wave slopes, so the gain of a lead never shows, and a P wave
//! fills the same range of phase whether it is 30 or 300 µV high.

use super::window::{Average, CENTRE, QRS, Trace, WINDOW, Windows, slopes, slow_power};
use crate::conditioned::RATE;
use crate::dsp::{dot, to_phase, vectorised};

/// Input channels of the wave network.
pub(super) const CHANNELS: usize = 8;

/// One lead's slopes around one beat.
pub(super) struct Slopes {
    beat: Trace,
    average: Trace,
    /// Rv for these slopes.
    real: f32,
    /// The lead's weight as a witness for the others: high where it is steady.
    weight: f32,
}

/// The samples before the QRS complex that are clear of the previous one.
fn atrial_start(windows: &Windows, index: usize) -> usize {
    let interval =
        index.checked_sub(1).map(|before| windows.beats[index].time - windows.beats[before].time);
    let clear = interval.map_or(0.0, |interval| CENTRE as f64 - (interval - 0.16) * RATE);
    (clear as usize).clamp(20, 44)
}

/// An Rv for `slopes`: a few times their usual size before the QRS complex.
#[inline(always)]
fn real_part(slopes: &Trace, start: usize) -> f32 {
    // A mean of square roots is little moved by the edge of a QRS complex.
    let roots: [f32; 32] = std::array::from_fn(|k| slopes[20 + k].abs().sqrt());
    let inside: [f32; 32] = std::array::from_fn(|k| if 20 + k >= start { 1.0 } else { 0.0 });
    let usual = (dot(&roots, &inside) / (52 - start) as f32).powi(2);
    3.0 * usual + 0.004 * dot(&slopes[QRS], &slopes[QRS]).sqrt() + 1e-4
}

vectorised! {
    /// The slopes of beat `index` in `lead`.
    pub(super) fn measure(windows: &Windows, lead: usize, index: usize, average: &Average) -> Slopes {
        let (beat, average) = (slopes(&windows.get(lead, index).trace), slopes(&average.trace));
        let real = real_part(&average, atrial_start(windows, index));
        let noise: Trace = std::array::from_fn(|k| beat[k] - average[k]);
        Slopes { beat, average, real, weight: 1.0 / (slow_power(&noise) / 56.0 + 0.03 * real * real) }
    }
}

vectorised! {
    /// Writes the network's input for beat `index` in `lead`, a sample after another.
    pub(super) fn write(
        windows: &Windows,
        (lead, index): (usize, usize),
        average: &Average,
        leads: &[Slopes],
        out: &mut [[f32; CHANNELS]; WINDOW],
    ) {
        let (own, window) = (&leads[lead], windows.get(lead, index));

        // The other leads lend how fast they move, and how far this beat moves with their average.
        let (mut speed, mut agreement) = ([0.0f32; WINDOW], [0.0f32; WINDOW]);
        for (_, other) in leads.iter().enumerate().filter(|(other, _)| *other != lead) {
            for k in 0..WINDOW {
                speed[k] += other.weight * other.average[k] * other.average[k];
                agreement[k] += other.weight * other.average[k] * other.beat[k];
            }
        }
        for k in 0..WINDOW {
            speed[k] = speed[k].sqrt();
            agreement[k] = agreement[k].abs().sqrt().copysign(agreement[k]);
        }
        let others = 0.6 * real_part(&speed, atrial_start(windows, index));
        let qrs = 0.25 * dot(&own.average[QRS], &own.average[QRS]).sqrt() + 1e-4;

        let mut channels = [own.beat, own.average, average.trace, window.trace, own.average, speed, agreement];
        let reals = [own.real, own.real, 10.0 * own.real, 10.0 * own.real, qrs, others, others];
        for (channel, real) in channels.iter_mut().zip(reals) {
            to_phase(channel, real);
        }

        // The last channel shows the other beats, invalid samples, and how few beats were averaged.
        let mut marks = [-0.5 / average.total.sqrt(); WINDOW];
        marks[..window.valid.start].fill(-1.5);
        marks[window.valid.end..].fill(-1.5);
        let time = windows.beats[index].time;
        for other in &windows.beats[index.saturating_sub(2)..windows.beats.len().min(index + 3)] {
            let at = ((other.time - time) * RATE) as f32 + CENTRE as f32;
            if other.time != time && at > -8.0 && at < WINDOW as f32 + 8.0 {
                for (k, mark) in marks.iter_mut().enumerate() {
                    *mark += (1.5 - (k as i32 as f32 - at).abs() * 0.2).max(0.0);
                }
            }
        }
        for (k, out) in out.iter_mut().enumerate() {
            *out = std::array::from_fn(|channel| channels.get(channel).unwrap_or(&marks)[k]);
        }
    }
}
