//! Atrial activity: is there one steady P wave a beat, or do the atria fibrillate or flutter?
//!
//! 1. The beats are taken in groups of 16, which overlap by half.
//! 2. In each lead, a group is split into its mean beat and what is left once the QRS complexes and
//!    T waves are cancelled (average beat subtraction: Slocum et al., Circulation 72:1028, 1985).
//! 3. A small neural network reads both, and says how far to trust that lead.
//! 4. The leads' verdicts are averaged by that trust.
//!
//! In a steady sinus rhythm only every fourth group is judged, and the verdicts between are interpolated.

mod cancel;
mod inputs;
mod steady;

use std::ops::Range;

use crate::dsp::exp;
use crate::net::Rows;
use crate::net::unet::{CHANNELS, Input, Memory, Outputs};
use crate::timing::Timing;
use crate::wave::Delineation;
use crate::window::{BeatWindows, Neighbourhood, WINDOW};
use crate::{BeatTime, Networks, ReadError};

/// This many successive beats share one verdict.
const SHARING: usize = 8;
/// The beats of a group, around its middle one. Sixteen cut the noise in the mean to a quarter.
const GROUP: Neighbourhood = Neighbourhood { beats: 8, seconds: 20.0 };
/// One group in this many is always judged by the network.
const PROBE_STEP: usize = 4;
/// The logarithm of a lead's trust is held within this, so that the trusts can be added.
const MOST_LOG_TRUST: f32 = 20.0;
/// Flutter waves are no P waves from these log odds on. They are a little above even, as the network
/// was shown more flutter than occurs.
const FLUTTER_ODDS: f32 = 0.5;

/// What the atria do around one beat, as log odds against their doing neither.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Verdict {
    pub fibrillation: f32,
    pub flutter: f32,
}

/// The atrial activity around each of a record's beats.
pub struct AtrialActivity {
    /// One for each beat.
    pub(crate) verdicts: Vec<Verdict>,
}

impl AtrialActivity {
    /// Judges the beats of `windows`, whose `timing` this is, in all their leads.
    pub fn of(
        windows: &BeatWindows,
        timing: &Timing,
        networks: &Networks,
    ) -> Result<Self, ReadError> {
        let beats = windows.beats;
        timing.check(beats.len())?;
        let mut groups = vec![None; beats.len().div_ceil(SHARING)];
        let last = groups.len().saturating_sub(1);
        let probes =
            Vec::from_iter((0..groups.len()).filter(|it| it % PROBE_STEP == 0 || *it == last));
        judge(windows, networks, &probes, &mut groups)?;
        for pair in probes.windows(2) {
            steady::fill(&mut groups[pair[0]..=pair[1]], beats, timing, pair[0] * SHARING);
        }
        let doubtful = Vec::from_iter((0..groups.len()).filter(|&it| groups[it].is_none()));
        judge(windows, networks, &doubtful, &mut groups)?;
        let verdict = |beat: usize| groups[beat / SHARING].unwrap_or_default();
        Ok(Self { verdicts: (0..beats.len()).map(verdict).collect() })
    }

    /// Takes the P waves out of `found` wherever the atria flutter.
    ///
    /// In one lead, the flutter wave before a QRS complex can look just like a P wave. Fibrillation
    /// is left to the wave network, which follows its start from beat to beat.
    pub fn remove_flutter_waves(&self, found: &mut Delineation) {
        let beats = found.waves.iter_mut().zip(&mut found.noise);
        for (verdict, (waves, noise)) in self.verdicts.iter().zip(beats) {
            if verdict.flutter > FLUTTER_ODDS.max(verdict.fibrillation) {
                (waves.p, *noise) = (None, None);
            }
        }
    }
}

/// The beats that judge those whose index over [`SHARING`] is `number`.
fn group(beats: &[BeatTime], number: usize) -> Range<usize> {
    // At the ends of a record the middle moves inwards, so that the group stays as large.
    let margin = GROUP.beats.min(beats.len() / 2);
    let middle = (number * SHARING + SHARING / 2).max(margin).min(beats.len() - margin.max(1));
    GROUP.of(beats, middle)
}

/// Runs the network on the groups that have these `numbers`, and puts the result among `verdicts`.
fn judge(
    windows: &BeatWindows,
    networks: &Networks,
    numbers: &[usize],
    verdicts: &mut [Option<Verdict>],
) -> Result<(), ReadError> {
    let group = |number: usize| group(windows.beats, number);
    // In a short record, several numbers name the same beats.
    let alike = Vec::from_iter(numbers.chunk_by(|&a, &b| group(a) == group(b)));
    let starts = Vec::from_iter(alike.iter().map(|numbers| windows.beats[group(numbers[0]).start]));
    let mut judged = vec![Verdict::default(); alike.len()];
    windows.ecg.for_beat_blocks(&starts, &mut judged, |places, judged| {
        let (mut memory, mut leads) = (Memory::new(), Vec::new());
        for_groups(windows, alike[places].iter().map(|numbers| numbers[0]), |_, fill| {
            leads.push(read(networks.atrial.run(&mut memory, fill)))
        })?;
        for (verdict, leads) in judged.iter_mut().zip(leads.chunks(windows.leads().max(1))) {
            *verdict = by_trust(leads);
        }
        Ok(())
    })?;
    for (numbers, verdict) in alike.into_iter().zip(judged) {
        numbers.iter().for_each(|&number| verdicts[number] = Some(verdict));
    }
    Ok(())
}

/// Calls `visit` for each lead of each of the groups that have these `numbers`, with the group's number
/// and a function that writes the network's input.
fn for_groups(
    windows: &BeatWindows,
    numbers: impl Iterator<Item = usize>,
    mut visit: impl FnMut(usize, &dyn Fn(&mut Input)),
) -> Result<(), ReadError> {
    let groups = Vec::from_iter(numbers.map(|number| (number, group(windows.beats, number))));
    // Groups that touch are cut from the record together.
    for touching in groups.chunk_by(|a, b| b.1.start < a.1.end) {
        let start = touching.iter().map(|(_, group)| group.start).min().unwrap_or(0);
        let run =
            windows.run(start..touching.iter().map(|(_, group)| group.end).max().unwrap_or(0))?;
        for (number, group) in touching {
            for lead in 0..run.leads() {
                let cancelled =
                    cancel::cancel(windows.beats, group.clone(), run.slice(lead, group.clone()));
                visit(*number, &|input| inputs::write(&cancelled, input));
            }
        }
    }
    Ok(())
}

/// One lead's verdict, and the trust in it.
fn read(positions: &Outputs) -> (Verdict, f32) {
    let [fibrillation, flutter, log_trust] = [0, 1, 2]
        .map(|output| positions.iter().map(|it| it[output]).sum::<f32>() / positions.len() as f32);
    (Verdict { fibrillation, flutter }, exp(log_trust.clamp(-MOST_LOG_TRUST, MOST_LOG_TRUST)))
}

/// The mean of the `leads`' verdicts, each counting by its trust.
fn by_trust(leads: &[(Verdict, f32)]) -> Verdict {
    let total: f32 = leads.iter().map(|(_, trust)| trust).sum();
    let mean =
        |odds: fn(&Verdict) -> f32| leads.iter().map(|(it, trust)| odds(it) * trust / total).sum();
    Verdict { fibrillation: mean(|it| it.fibrillation), flutter: mean(|it| it.flutter) }
}

/// What the atrial network sees: a row for each lead of each group, at the time of the group's middle.
pub(crate) fn rows(windows: &BeatWindows) -> Result<Rows, ReadError> {
    let (beats, mut rows) = (windows.beats, Rows::default());
    for_groups(windows, 0..beats.len().div_ceil(SHARING), |number, fill| {
        let mut input = [[0.0; CHANNELS]; WINDOW];
        fill(&mut input);
        rows.times.push(beats[(number * SHARING + SHARING / 2).min(beats.len() - 1)].time);
        rows.values.extend(input.as_flattened());
    })?;
    Ok(rows)
}
