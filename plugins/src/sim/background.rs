//! What runs under the beats: f waves, flutter waves, wander, hum, noise, artefact and dropouts.
//!
//! Each is a function of the sample's number, so blocks of any size give the same record.

use std::f64::consts::TAU;
use std::ops::Range;

use rand::RngExt;

use super::random::{Stream, normal_draws};
use super::{Lead, Settings, artefact, atrial, stretches, within};

/// The SD of the noise in an unreadable stretch, in µV: half a usual QRS complex.
const UNREADABLE_SD: f64 = 500.0;

/// One sine of baseline wander.
struct Wander {
    hz: f64,
    /// Its share of the largest swing.
    share: f64,
}

/// Two slow movements of the body, and the usual breathing. Their sum takes long to repeat.
const WANDER: [Wander; 3] = [
    Wander { hz: 0.047, share: 0.4 },
    Wander { hz: 0.13, share: 0.25 },
    Wander { hz: 0.25, share: 0.35 },
];
/// Each lead has a random share of each sine in this range, so that no two leads wander alike.
const WANDER_BY_LEAD: Range<f64> = 0.5..1.0;

impl Wander {
    /// Two leads go up and the next two down, in a pattern that the frequency shifts.
    fn sign(&self, lead: Lead) -> f64 {
        let millihertz = (self.hz * 1e3) as usize;
        if (lead as usize + millihertz) % 4 < 2 { 1.0 } else { -1.0 }
    }
}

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
    /// The background of the samples `range`.
    pub fn new(settings: &'a Settings, range: Range<i64>) -> Self {
        let Settings { noise, ectopy, rate, leads, .. } = settings;
        let mut sources = Vec::new();
        let mut add = |signal: &dyn Fn(f64) -> f64, weight: &dyn Fn(Lead) -> f64| {
            sources.push(Source {
                samples: range.clone().map(|n| signal(n as f64 / rate) as f32).collect(),
                weights: leads.iter().map(|&lead| weight(lead) as f32).collect(),
            });
        };
        let mut random = Stream::Wander.of(settings.seed);
        for sine in WANDER {
            let phase: f64 = random.random();
            let by_lead = Lead::STANDARD.map(|_| random.random_range(WANDER_BY_LEAD));
            if noise.wander > 0.0 {
                let weight =
                    |lead| noise.wander * sine.share * sine.sign(lead) * by_lead[lead as usize];
                add(&|t| (TAU * (sine.hz * t + phase)).sin(), &weight);
            }
        }
        if noise.hum > 0.0 {
            add(&|t| (TAU * noise.hum_frequency * t).sin(), &|_| noise.hum);
        }
        let during = range.start as f64 / rate..range.end as f64 / rate;
        if stretches::overlap(&ectopy.fibrillation, &during) {
            for wavefront in atrial::FIBRILLATION {
                let weight = |lead: Lead| ectopy.f_amplitude * lead.vector().dot(&wavefront.axis);
                add(&|t| wavefront.f_waves(&ectopy.fibrillation, t), &weight);
            }
        }
        if stretches::overlap(&ectopy.flutter, &during) {
            let weight =
                |lead: Lead| ectopy.flutter_amplitude * lead.against_lead_ii(&atrial::FLUTTER_AXIS);
            add(&|t| atrial::flutter_waves(&ectopy.flutter, ectopy.flutter_hz(), t), &weight);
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
        artefact::add(self.settings, lead, start, block);
        for stretch in &noise.unreadable {
            let first = start.max((stretch.start * rate).ceil() as i64);
            let draws = self.white(lead, first);
            for ((_, out), draw) in within(stretch.clone(), rate, start, block).zip(draws) {
                *out = UNREADABLE_SD as f32 * draw;
            }
        }
        for stretch in &noise.flat {
            within(stretch.clone(), rate, start, block).for_each(|(_, out)| *out = 0.0);
        }
    }

    /// A lead's standard normal noise from sample `start` on.
    fn white(&self, lead: usize, start: i64) -> impl Iterator<Item = f32> {
        normal_draws(self.settings.seed, start, move |chunk| Stream::WhiteNoise { lead, chunk })
    }
}
