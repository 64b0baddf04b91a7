//! When the beats come, and where from.

use std::f64::consts::TAU;
use std::ops::Range;

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::{Settings, random};
use crate::{Beat, Label, Rhythm, SinusResponse};

/// Sinus beats between two events, which keeps a PAC isolated in Thong's sense.
const SPACING: usize = 4;
/// The frequency of breathing, in Hz.
pub(super) const BREATHING: f64 = 0.25;
/// The frequency of Mayer waves, in Hz.
const MAYER: f64 = 0.1;
/// The mean interval in fibrillation, as a share of the sinus interval.
const AF_INTERVAL: f64 = 0.75;
/// The SD of its logarithm.
const AF_SPREAD: f64 = 0.22;

#[derive(Clone, Copy)]
enum Event {
    Pac(SinusResponse),
    Run,
    Pvc,
}

/// The beats of a record, in order.
pub(super) fn beats(settings: &Settings) -> Vec<Beat> {
    let ectopy = &settings.ectopy;
    let mut heart = Heart::new(settings);
    let mut events = events(settings).into_iter().peekable();
    while heart.time < settings.seconds {
        let rr = heart.sinus_interval();
        let covers = |stretches: &[Range<f64>], from: f64, to: f64| {
            stretches.iter().any(|s| s.start <= heart.time + from && heart.time + to < s.end)
        };
        let rested = heart.sinus_beats >= SPACING && heart.time + 5.0 * rr < settings.seconds;
        if covers(&ectopy.fibrillation, 0.5 * rr, 0.5 * rr) {
            heart.fibrillate();
        } else if heart.sinus_beats > 0 && covers(&ectopy.bigeminy, 0.0, rr) {
            heart.alternate(rr, Rhythm::Bigeminy);
        } else if heart.sinus_beats > 1 && covers(&ectopy.trigeminy, 0.0, rr) {
            heart.alternate(rr, Rhythm::Trigeminy);
        } else {
            let episode_is_near = [&ectopy.fibrillation, &ectopy.bigeminy, &ectopy.trigeminy]
                .into_iter()
                .any(|stretches| covers(stretches, 5.0 * rr, 0.0));
            match events.next_if(|&(due, _)| rested && !episode_is_near && due <= heart.time) {
                Some((_, event)) => heart.interrupt(rr, event),
                None => heart.push(rr, Label::Normal, Rhythm::Sinus),
            }
        }
    }
    heart.beats
}

/// The events and when each is due, spread evenly at random under an exponential density.
fn events(settings: &Settings) -> Vec<(f64, Event)> {
    let (ectopy, mut random) = (&settings.ectopy, random(settings.seed, 1));
    let pacs = ectopy.responses.iter().cycle().take(ectopy.pacs).map(|&r| Event::Pac(r));
    let mut events: Vec<Event> = pacs.collect();
    events.extend(std::iter::repeat_n(Event::Run, ectopy.runs));
    events.extend(std::iter::repeat_n(Event::Pvc, ectopy.pvcs));
    events.shuffle(&mut random);
    let (count, growth, rr) = (events.len() as f64, ectopy.growth, 60.0 / settings.heart_rate);
    let due = |(index, event)| {
        let share = (index as f64 + random.random::<f64>()) / count;
        let place =
            if growth == 1.0 { share } else { (share * (growth - 1.0)).ln_1p() / growth.ln() };
        (place * settings.seconds, event)
    };
    let mut events: Vec<(f64, Event)> = events.into_iter().enumerate().map(due).collect();
    // Events that crowd the end move forward, so that all of them fit if they can.
    let mut latest = settings.seconds - 3.0 * rr;
    for (due, event) in events.iter_mut().rev() {
        let beats = if matches!(event, Event::Run) { ectopy.run_length } else { 1 };
        *due = due.min(latest - (beats + SPACING) as f64 * rr * 1.1);
        latest = *due;
    }
    events
}

struct Heart<'a> {
    settings: &'a Settings,
    random: ChaCha8Rng,
    beats: Vec<Beat>,
    /// The time of the last beat.
    time: f64,
    /// Sinus beats since the last other one.
    sinus_beats: usize,
    /// A slow random drift of the sinus rate, with unit variance.
    drift: f64,
    phase: f64,
}

impl<'a> Heart<'a> {
    fn new(settings: &'a Settings) -> Self {
        let mut random = random(settings.seed, 0);
        let phase = random.random::<f64>();
        // The first beat comes early enough to leave no pause, and late enough to be whole.
        let time = settings.pr + 0.2 + 0.1 * phase - 60.0 / settings.heart_rate;
        Self { settings, random, beats: Vec::new(), time, sinus_beats: 0, drift: 0.0, phase }
    }

    fn normal(&mut self) -> f64 {
        self.random.sample::<f64, _>(StandardNormal).clamp(-3.0, 3.0)
    }

    /// Breathing, Mayer waves and drift share the variance as 4 : 3 : 3.
    fn sinus_interval(&mut self) -> f64 {
        self.drift = 0.95 * self.drift + (1.0f64 - 0.95 * 0.95).sqrt() * self.normal();
        let wave = |hz: f64| (TAU * (hz * self.time + self.phase)).sin() * 2f64.sqrt();
        let swing = 0.4f64.sqrt() * wave(BREATHING) + 0.3f64.sqrt() * (wave(MAYER) + self.drift);
        60.0 / self.settings.heart_rate * (1.0 + self.settings.sinus_arrhythmia * swing)
    }

    fn push(&mut self, interval: f64, label: Label, rhythm: Rhythm) {
        let refractory = self.settings.qrs_duration + 0.9 * self.settings.pr;
        self.time += if self.beats.is_empty() { interval } else { interval.max(refractory) };
        let sinus = label == Label::Normal && rhythm != Rhythm::Fibrillation;
        self.sinus_beats = if sinus { self.sinus_beats + 1 } else { 0 };
        self.beats.push(Beat { label, rhythm, ..Beat::at(self.time) });
    }

    fn fibrillate(&mut self) {
        let mean = AF_INTERVAL * 60.0 / self.settings.heart_rate;
        let interval = mean * (AF_SPREAD * self.normal()).exp();
        self.push(interval, Label::Normal, Rhythm::Fibrillation);
    }

    /// One more PAC of a bigeminy or trigeminy, which then covers the beats since its last one.
    fn alternate(&mut self, rr: f64, rhythm: Rhythm) {
        let last = self.beats.len().saturating_sub(self.sinus_beats + 1);
        if self.sinus_beats <= 2 && self.beats[last].rhythm == rhythm {
            self.beats[last..].iter_mut().for_each(|beat| beat.rhythm = rhythm);
        }
        let coupling = (0.68 + 0.01 * self.normal()) * rr;
        self.push(coupling, Label::Atrial(None), rhythm);
        self.push(1.06 * rr, Label::Normal, Rhythm::Sinus);
    }

    /// An event, and the sinus beat that ends it.
    fn interrupt(&mut self, rr: f64, event: Event) {
        let early = |share: f64, heart: &mut Self| (share + 0.01 * heart.normal()) * rr;
        let pause = match event {
            Event::Pac(response) => {
                let share = match response {
                    SinusResponse::Reset | SinusResponse::FullPause => 0.68,
                    SinusResponse::DelayedReset => 0.6,
                    SinusResponse::Interpolated => 0.52,
                };
                let coupling = early(share, self);
                self.push(coupling, Label::Atrial(Some(response)), Rhythm::Sinus);
                match response {
                    SinusResponse::Reset => rr + 0.015,
                    SinusResponse::DelayedReset => rr + 0.165,
                    SinusResponse::FullPause => 2.0 * rr - coupling,
                    SinusResponse::Interpolated => rr - coupling,
                }
            }
            Event::Run => {
                for _ in 0..self.settings.ectopy.run_length {
                    let coupling = early(0.6, self);
                    self.push(coupling, Label::Atrial(None), Rhythm::Run);
                }
                1.15 * rr
            }
            Event::Pvc => {
                let coupling = early(0.62, self);
                self.push(coupling, Label::Ventricular, Rhythm::Sinus);
                2.0 * rr - coupling
            }
        };
        self.push(pause, Label::Normal, Rhythm::Sinus);
    }
}
