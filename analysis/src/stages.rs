//! Every call to a stage of `atria-plugins`, in the order of the stages:
//!
//! conditioning → beats → beat windows, timing → waves → labels
//!
//! [`SignalStages`] holds those that need only the signal, and [`BeatStages`] those that need the
//! beats' times as well. Each time that they give is one that an annotation file can hold, so a
//! stage gives the same result alone, in a pipe and in memory.

use std::cell::OnceCell;

use atria_plugins::qrs::{self, Found};
use atria_plugins::timing::Timing;
use atria_plugins::wave::{self, Delineation};
use atria_plugins::window::BeatWindows;
use atria_plugins::{Beat, BeatTime, Conditioned, Networks, ReadError, pac};

use crate::recording::Leads;
use crate::{Error, Recording, Result, Warning};

/// Leads are delineated in groups whose number of leads times the number of beats is at most this.
/// A group shares its work, and this limit keeps its results to about 100 MB.
const BEAT_LEADS_PER_GROUP: usize = 400_000;

/// The stages that read some leads of a recording.
pub(crate) struct SignalStages<'a> {
    recording: &'a Recording,
    leads: &'a Leads,
    networks: &'a Networks,
    ecg: Conditioned<'a>,
}

/// The stages that follow beat detection. They share the beats' timing and windows, each of which
/// is computed when it is first needed.
pub(crate) struct BeatStages<'a> {
    signal: &'a SignalStages<'a>,
    times: &'a [BeatTime],
    timing: OnceCell<Timing>,
    windows: OnceCell<BeatWindows<'a>>,
}

impl<'a> SignalStages<'a> {
    /// Prepares to analyse `leads`, and starts checking the recording's files in the background.
    pub fn new(recording: &'a Recording, leads: &'a Leads, networks: &'a Networks) -> Result<Self> {
        let ecg = Conditioned::new(leads).map_err(|reason| Error::Unsuitable {
            record: recording.name().to_owned(),
            reason: reason.to_string(),
        })?;
        recording.start_file_check();
        Ok(Self { recording, leads, networks, ecg })
    }

    /// The same, keeping no samples between stages, which is quicker where only one will run.
    pub fn for_one_stage(self) -> Self {
        Self { ecg: self.ecg.for_one_stage(), ..self }
    }

    /// Finds the beats, and warns if there are none.
    pub fn find_beats(&self) -> Result<Found> {
        let mut found = self.checked(qrs::find(&self.ecg, self.networks))?;
        found.beats.iter_mut().for_each(|beat| beat.time = self.recording.grid().snap(beat.time));
        if found.beats.is_empty() {
            let cause = found.unreadable.first().map(|stretch| stretch.cause);
            let record = self.recording.name().to_owned();
            self.recording.warn(Warning::NoBeatsFound { record, cause });
            found.unreadable.clear();
        }
        Ok(found)
    }

    /// The later stages, for the beats at `times`.
    pub fn at(&'a self, times: &'a [BeatTime]) -> BeatStages<'a> {
        BeatStages { signal: self, times, timing: OnceCell::new(), windows: OnceCell::new() }
    }

    /// The `outcome` of a stage, unless the check of the files fails: its message is the clearer one.
    fn checked<T>(&self, outcome: Result<T, ReadError>) -> Result<T> {
        self.recording.check_files()?;
        Ok(outcome?)
    }
}

impl<'a> BeatStages<'a> {
    fn timing(&self) -> &Timing {
        self.timing.get_or_init(|| Timing::of(self.times, self.signal.networks))
    }

    fn windows(&self) -> Result<&BeatWindows<'a>> {
        if let Some(windows) = self.windows.get() {
            return Ok(windows);
        }
        let windows = self.signal.checked(BeatWindows::new(&self.signal.ecg, self.times))?;
        Ok(self.windows.get_or_init(|| windows))
    }

    /// The lead that is the recording's signal number `wanted`, or else the one with the clearest
    /// P waves.
    pub fn choose_lead(&self, wanted: Option<usize>) -> Result<usize> {
        match wanted.and_then(|signal| self.signal.leads.lead_of(signal)) {
            Some(lead) => Ok(lead),
            None => self.signal.checked(wave::choose_lead(self.windows()?, self.signal.networks)),
        }
    }

    /// Hands `take` each of `leads` in turn with its waves. It warns of a lead that has none.
    pub fn delineate(
        &self,
        leads: &[usize],
        method: wave::Method,
        mut take: impl FnMut(usize, Delineation),
    ) -> Result<()> {
        let SignalStages { recording, networks, .. } = *self.signal;
        for group in leads.chunks((BEAT_LEADS_PER_GROUP / self.times.len().max(1)).max(1)) {
            let all =
                wave::delineate_leads(self.windows()?, self.timing(), networks, group, method);
            for (&lead, mut found) in group.iter().zip(self.signal.checked(all)?) {
                found.waves.iter_mut().for_each(|waves| recording.grid().snap_waves(waves));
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

    /// Gives each beat its label and its rhythm.
    pub fn label(&self, method: pac::Method) -> Result<Vec<Beat>> {
        let (windows, networks) = (Some(self.windows()?), self.signal.networks);
        self.signal.checked(pac::classify(self.times, windows, self.timing(), networks, method))
    }
}

/// Gives each beat its label and its rhythm from the `times` alone, without any signal.
pub(crate) fn label_by_timing(
    times: &[BeatTime],
    networks: &Networks,
    method: pac::Method,
) -> Result<Vec<Beat>> {
    Ok(pac::classify(times, None, &Timing::of(times, networks), networks, method)?)
}

/// The times of `beats`, without their labels.
pub(crate) fn times_of(beats: &[Beat]) -> Vec<BeatTime> {
    beats.iter().map(BeatTime::from).collect()
}
