//! The stage that marks each beat's waves.

use std::cell::OnceCell;

use atria_plugins::quality::Quality;
use atria_plugins::timing::Timing;
use atria_plugins::wave::{self, Delineation};
use atria_plugins::window::BeatWindows;
use atria_plugins::{BeatTime, Conditioned, Networks, ReadError};

use super::{BeatStages, SignalStages};
use crate::corrections::{PCorrections, Stretch, is_within, keep_seen_waves};
use crate::marks::Grid;
use crate::{Delineator, Result, Warning};

/// Leads are delineated in groups whose number of leads times the number of beats is at most this.
/// A group shares its work, and this limit keeps its results to about 100 MB.
const BEAT_LEADS_PER_GROUP: usize = 400_000;

/// Delineation of a few beats at a time, as if they were a record of their own. Threads can share it.
pub(crate) struct RunStages<'a> {
    ecg: &'a Conditioned<'a>,
    quality: Option<&'a Quality>,
    networks: &'a Networks,
    delineator: Delineator,
    grid: Grid,
    /// All beats of the record. In a short one they are a single run, whose work has been done already.
    times: &'a [BeatTime],
    reader: &'a wave::Reader<'a>,
}

impl<'a> BeatStages<'a> {
    /// The lead that is the recording's signal number `wanted`, or else the one with the clearest
    /// P waves.
    pub fn choose_lead(&self, wanted: Option<usize>) -> Result<usize> {
        if let Some(lead) = wanted.and_then(|signal| self.signal.leads.lead_of(signal)) {
            return Ok(lead);
        }
        self.signal.checked(match self.signal.networks() {
            Some(_) => wave::choose_lead(self.windows()?, &self.reader),
            None => wave::choose_lead_plain(self.windows()?),
        })
    }

    /// Hands `take` each of `leads` in turn with its corrected waves. It warns of a lead that has none.
    pub fn delineate(
        &self,
        leads: &[usize],
        corrections: &PCorrections,
        mut take: impl FnMut(usize, Delineation),
    ) -> Result<()> {
        let recording = self.signal.recording;
        for group in leads.chunks((BEAT_LEADS_PER_GROUP / self.times.len().max(1)).max(1)) {
            for (&lead, mut found) in group.iter().zip(self.find_waves(group)?) {
                corrections.apply(lead, self.times, &mut found.waves)?;
                if !self.times.is_empty() && found.waves.iter().all(|waves| waves.qrs.is_none()) {
                    let record = recording.name().to_owned();
                    let lead = self.signal.leads.name(lead).to_owned();
                    recording.warn(Warning::DeadLead { record, lead });
                }
                take(lead, found);
            }
        }
        Ok(())
    }

    /// The waves in each of `leads`, before any P wave is corrected.
    fn find_waves(&self, leads: &[usize]) -> Result<Vec<Delineation>> {
        let all = self.for_runs()?.waves(self.windows()?, || self.timing(), &self.reader, leads);
        let mut all = self.signal.checked(all)?;
        if self.signal.networks().is_some() {
            all.iter_mut().try_for_each(|found| self.remove_flutter_waves(found))?;
        }
        if let Some(uncorrected) = &self.uncorrected {
            for (found, seen) in all.iter_mut().zip(uncorrected.find_waves(leads)?) {
                keep_seen_waves(self.times, found, uncorrected.times, &seen);
            }
        }
        Ok(all)
    }

    /// Removes the P waves that are flutter waves, except where the corrections rule flutter out.
    fn remove_flutter_waves(&self, found: &mut Delineation) -> Result<()> {
        let not_af = self.signal.recording.corrections.stretches(Stretch::NotAf);
        let cleared = (0..self.times.len()).filter(|&it| is_within(&not_af, self.times[it].time));
        let kept = Vec::from_iter(cleared.map(|it| (it, found.waves[it], found.noise[it])));
        self.atrial()?.remove_flutter_waves(found);
        for (beat, waves, noise) in kept {
            (found.waves[beat], found.noise[beat]) = (waves, noise);
        }
        Ok(())
    }

    /// The stages for delineating only some of the beats.
    pub fn for_runs(&self) -> Result<RunStages<'_>> {
        let SignalStages { recording, networks, delineator, ref ecg, .. } = *self.signal;
        let (quality, grid) = (self.quality()?, recording.marks_grid());
        Ok(RunStages {
            ecg,
            quality,
            networks,
            delineator,
            grid,
            times: self.times,
            reader: &self.reader,
        })
    }
}

impl RunStages<'_> {
    /// The waves in each of `leads` of the successive beats at `times`.
    pub fn delineate(&self, times: &[BeatTime], leads: &[usize]) -> Result<Vec<Delineation>> {
        let (windows, timing) = (BeatWindows::unkept(self.ecg, times), OnceCell::new());
        let timing = || timing.get_or_init(|| Timing::of(times, self.networks));
        let fresh = wave::Reader::new(self.networks);
        let reader = if times == self.times { self.reader } else { &fresh };
        Ok(self.waves(&windows, timing, reader, leads)?)
    }

    /// The waves of the beats of `windows` in each of `leads`. Only the networks ask for `timing`.
    fn waves<'t>(
        &self,
        windows: &BeatWindows,
        timing: impl FnOnce() -> &'t Timing,
        reader: &wave::Reader,
        leads: &[usize],
    ) -> Result<Vec<Delineation>, ReadError> {
        let Self { quality, delineator, grid, .. } = *self;
        let mut all = match quality {
            Some(quality) => {
                wave::delineate_leads(windows, timing(), quality, reader, leads, delineator)
            }
            None if delineator == Delineator::Luca => wave::delineate_luca(windows, leads),
            None => wave::delineate_plain(windows, leads),
        }?;
        all.iter_mut().flat_map(|found| &mut found.waves).for_each(|waves| grid.snap_waves(waves));
        Ok(all)
    }
}
