//! What runs under the beats: f waves, wander, hum, noise and dropouts.
//!
//! Each is a function of the sample's number, so blocks of any size give the same record.

use std::f64::consts::TAU;
use std::ops::Range;

use nalgebra::Vector3;
use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Lead, Settings, random, within};

/// Samples of white noise drawn from one random stream.
const CHUNK: i64 = 1024;
/// The frequencies of baseline wander, in Hz, and the share of each.
const WANDER: [(f64, f64); 3] = [(0.047, 0.4), (0.13, 0.25), (0.25, 0.35)];
/// The atrial rate in fibrillation, in Hz.
const F_RATE: f64 = 6.0;
/// The SD of the noise in an unreadable stretch, in µV.
const UNREADABLE: f64 = 500.0;

/// A signal that all leads share, and how much of it each has.
struct Source {
    samples: Vec<f32>,
    weights: Vec<f32>,
}

/// The background of one block.
pub(super) struct Background<'a> {
    settings: &'a Settings,
    range: Range<i64>,
    sources: Vec<Source>,
}

impl<'a> Background<'a> {
    pub fn new(settings: &'a Settings, range: Range<i64>) -> Self {
        let Settings { noise, ectopy, rate, leads, .. } = settings;
        let mut sources = Vec::new();
        let mut add = |signal: &dyn Fn(f64) -> f64, weight: &dyn Fn(Lead) -> f64| {
            sources.push(Source {
                samples: range.clone().map(|n| signal(n as f64 / rate) as f32).collect(),
                weights: leads.iter().map(|&lead| weight(lead) as f32).collect(),
            });
        };
        let mut phases = random(settings.seed, 3);
        for (hz, share) in WANDER {
            let phase: f64 = phases.random();
            let by_lead = [(); 12].map(|()| phases.random_range(0.5..1.0));
            let sign =
                |lead: Lead| if (lead as usize + (hz * 1e3) as usize) % 4 < 2 { 1.0 } else { -1.0 };
            if noise.wander > 0.0 {
                let weight = |lead| noise.wander * share * sign(lead) * by_lead[lead as usize];
                add(&|t| (TAU * (hz * t + phase)).sin(), &weight);
            }
        }
        if noise.hum > 0.0 {
            add(&|t| (TAU * noise.hum_frequency * t).sin(), &|_| noise.hum);
        }
        let (from, to) = (range.start as f64 / rate, range.end as f64 / rate);
        if ectopy.fibrillation.iter().any(|episode| episode.start < to && from < episode.end) {
            for (axis, turn) in
                [(Vector3::new(0.0, 0.7, -0.7), 0.0), (Vector3::new(-0.4, -0.3, -0.4), 0.27)]
            {
                let weight = |lead: Lead| ectopy.f_amplitude * lead.vector().dot(&axis);
                add(&|t| f_waves(&ectopy.fibrillation, t, turn), &weight);
            }
        }
        Self { settings, range, sources }
    }

    /// Completes a block that holds the beats of lead number `lead`.
    pub fn add_to(&self, lead: usize, block: &mut [f32]) {
        let (noise, rate, start) = (&self.settings.noise, self.settings.rate, self.range.start);
        for Source { samples, weights } in &self.sources {
            block.iter_mut().zip(samples).for_each(|(out, sample)| *out += weights[lead] * sample);
        }
        if noise.white > 0.0 {
            for (out, draw) in block.iter_mut().zip(self.white(lead, start)) {
                *out += noise.white as f32 * draw;
            }
        }
        for stretch in &noise.unreadable {
            let first = start.max((stretch.start * rate).ceil() as i64);
            let draws = self.white(lead, first);
            for ((_, out), draw) in within(stretch.clone(), rate, start, block).zip(draws) {
                *out = UNREADABLE as f32 * draw;
            }
        }
        for stretch in &noise.flat {
            within(stretch.clone(), rate, start, block).for_each(|(_, out)| *out = 0.0);
        }
    }

    /// A lead's standard normal noise from sample `start` on.
    fn white(&self, lead: usize, start: i64) -> impl Iterator<Item = f32> {
        let seed = self.settings.seed;
        let chunk = move |chunk: i64| {
            let stream = (chunk as u64) << 8 | 0x80 | lead as u64;
            random(seed, stream).sample_iter(StandardNormal).take(CHUNK as usize)
        };
        (start.div_euclid(CHUNK)..).flat_map(chunk).skip(start.rem_euclid(CHUNK) as usize)
    }
}

/// A sawtooth of three harmonics whose rate and size wander, after Stridh and Sörnmo.
fn f_waves(episodes: &[Range<f64>], t: f64, turn: f64) -> f64 {
    let Some(episode) = episodes.iter().find(|episode| episode.contains(&t)) else { return 0.0 };
    let slow = |hz: f64| (TAU * (hz * t + turn)).sin();
    let fade = ((t - episode.start).min(episode.end - t) / 0.1).min(1.0);
    let phase = TAU * (F_RATE * t + turn + 0.5 * slow(0.19) + 0.15 * slow(0.83));
    let teeth = phase.sin() + (2.0 * phase).sin() / 3.0 + (3.0 * phase).sin() / 8.0;
    fade * (0.85 + 0.25 * slow(0.37)) * teeth
}
