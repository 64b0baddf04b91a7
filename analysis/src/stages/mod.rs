//! Every call to a stage of `atria-plugins`, in the order of the stages:
//!
//! conditioning → beats → quality → beat windows, timing → waves, atrial activity → labels →
//! blocked P waves
//!
//! [`SignalStages`] holds those that need only the signal, and [`BeatStages`] those that need the
//! beats' times as well. Each time that they give is one that an annotation file can hold, so a
//! stage gives the same result alone, in a pipe and in memory.
//!
//! A reviewer's corrections follow the labels, which thus stay as the reviewer saw them. Blocked
//! P waves are then looked for between the corrected beats, and waves where those beats have changed.
//!
//! With a [`Delineator`] other than the default, every stage goes by rules and no network is run.
//! Quality, timing and atrial activity, which only networks judge, are then left out.

mod labels;
mod waves;

use std::cell::OnceCell;

use atria_plugins::atrial::AtrialActivity;
use atria_plugins::qrs::{self, Cause, Found};
use atria_plugins::quality::{self, Quality};
use atria_plugins::timing::Timing;
use atria_plugins::window::BeatWindows;
use atria_plugins::{Beat, BeatTime, Conditioned, Networks, ReadError, pac, wave};

use crate::recording::Leads;
use crate::{Delineator, Error, Marks, Recording, Result, Warning};
pub(crate) use labels::{Labelled, label_by_timing};
pub(crate) use waves::RunStages;

/// The stages that read some leads of a recording. They serve one set of beats.
pub(crate) struct SignalStages<'a> {
    recording: &'a Recording,
    leads: &'a Leads,
    networks: &'a Networks,
    delineator: Delineator,
    ecg: Conditioned<'a>,
    /// The quality, which finding the beats has left behind or which was first asked for later.
    quality: OnceCell<Quality>,
    /// The times of the beats, once corrections have added or removed some.
    corrected_times: OnceCell<Vec<BeatTime>>,
}

/// The stages that follow beat detection. They share the beats' timing, windows and atrial activity,
/// each of which is computed when it is first needed.
pub(crate) struct BeatStages<'a> {
    signal: &'a SignalStages<'a>,
    times: &'a [BeatTime],
    timing: OnceCell<Timing>,
    windows: OnceCell<BeatWindows<'a>>,
    atrial: OnceCell<AtrialActivity>,
    reader: wave::Reader<'a>,
    /// The same stages for the beats as they were found, if corrections have added or removed some.
    uncorrected: Option<Box<BeatStages<'a>>>,
}

impl<'a> SignalStages<'a> {
    /// Prepares to analyse `leads`, and starts checking the recording's files in the background.
    pub fn new(recording: &'a Recording, leads: &'a Leads, networks: &'a Networks) -> Result<Self> {
        let ecg = Conditioned::new(leads).map_err(|reason| Error::Unsuitable {
            record: recording.name().to_owned(),
            reason: reason.to_string(),
        })?;
        recording.start_file_check();
        let delineator = Delineator::default();
        let (quality, corrected_times) = Default::default();
        Ok(Self { recording, leads, networks, delineator, ecg, quality, corrected_times })
    }

    /// The same stages, for leads whose `quality` is known already.
    pub fn knowing(self, quality: Option<&Quality>) -> Self {
        Self { quality: quality.cloned().map(OnceCell::from).unwrap_or_default(), ..self }
    }

    /// The same stages with another `delineator`.
    pub fn using(self, delineator: Delineator) -> Self {
        Self { delineator, ..self }
    }

    /// The networks, unless the stages go by rules alone.
    fn networks(&self) -> Option<&'a Networks> {
        (self.delineator == Delineator::Fitted).then_some(self.networks)
    }

    /// Finds the beats, and warns if there are none.
    pub fn find_beats(&self) -> Result<Found> {
        let mut found = self.checked(match self.networks() {
            Some(networks) => qrs::find(&self.ecg, networks),
            None => qrs::find_plain(&self.ecg),
        })?;
        let grid = self.recording.marks_grid();
        found.beats.iter_mut().for_each(|beat| beat.time = grid.snap(beat.time));
        if let Some(networks) = self.networks() {
            let mut quality = quality::assess(&self.ecg, &found.beats, networks)?;
            if quality::screen(&mut found, &quality, &self.ecg)? {
                quality = quality::assess(&self.ecg, &found.beats, networks)?;
            }
            self.quality.get_or_init(|| quality);
        }
        let seconds = found.seconds_lost_to(Cause::TooFast);
        if found.beats.is_empty() {
            let cause = found.unreadable.first().map(|stretch| stretch.cause);
            let record = self.recording.name().to_owned();
            self.recording.warn(Warning::NoBeatsFound { record, cause });
            found.unreadable.clear();
        } else if seconds > 0.0 {
            self.recording.warn(Warning::TooFastAtTimes {
                record: self.recording.name().to_owned(),
                seconds,
            });
        }
        Ok(found)
    }

    /// The times of the beats of `marks`, or else of those that are found.
    pub fn times(&self, marks: Option<&Marks>) -> Result<Vec<BeatTime>> {
        match marks {
            Some(marks) => Ok(times_of(&self.recording.beats_of(marks)?)),
            None => Ok(self.find_beats()?.beats),
        }
    }

    /// The `most` largest groups of one QRS shape among the beats at `times`.
    pub fn group_by_shape(&self, times: &[BeatTime], most: usize) -> Result<Vec<pac::Group>> {
        Ok(pac::group_by_shape(&self.ecg, times, most)?)
    }

    /// The later stages, for the beats at `times`.
    pub fn at(&'a self, times: &'a [BeatTime]) -> BeatStages<'a> {
        let (timing, windows, atrial) = Default::default();
        let reader = wave::Reader::keeping(self.networks, times.len(), self.leads.signals().len());
        BeatStages { signal: self, times, timing, windows, atrial, reader, uncorrected: None }
    }

    /// The `outcome` of a stage, unless the check of the files fails: its message is the clearer one.
    fn checked<T>(&self, outcome: Result<T, ReadError>) -> Result<T> {
        self.recording.check_files()?;
        Ok(outcome?)
    }
}

impl<'a> BeatStages<'a> {
    /// The same stages, for a caller that reads the beats' windows in one stage only.
    ///
    /// That stage then cuts them as it goes, on all cores. Keeping them would cost more than it saves.
    pub fn for_one_stage(self) -> Self {
        Self { windows: BeatWindows::unkept(&self.signal.ecg, self.times).into(), ..self }
    }

    /// The same stages for the corrected `beats`. They keep what they have found if no time has changed.
    pub fn for_corrected(self, beats: &[Beat]) -> Result<Self> {
        if beats.iter().map(BeatTime::from).eq(self.times.iter().copied()) {
            return Ok(self);
        }
        // The grades stay those that the reviewer saw.
        self.quality()?;
        let corrected = self.signal.at(self.signal.corrected_times.get_or_init(|| times_of(beats)));
        Ok(Self { uncorrected: Some(Box::new(self)), ..corrected })
    }

    fn timing(&self) -> &Timing {
        self.timing.get_or_init(|| Timing::of(self.times, self.signal.networks))
    }

    fn windows(&self) -> Result<&BeatWindows<'a>> {
        once(&self.windows, || self.signal.checked(BeatWindows::new(&self.signal.ecg, self.times)))
    }

    /// How far each lead can be trusted, second by second. The rules alone do not judge that.
    pub fn quality(&self) -> Result<Option<&'a Quality>> {
        self.signal.networks().map(|networks| self.quality_by(networks)).transpose()
    }

    fn quality_by(&self, networks: &Networks) -> Result<&'a Quality> {
        let SignalStages { ecg, quality, .. } = self.signal;
        once(quality, || self.signal.checked(quality::assess(ecg, self.times, networks)))
    }

    fn atrial(&self) -> Result<&AtrialActivity> {
        once(&self.atrial, || {
            Ok(AtrialActivity::of(self.windows()?, self.timing(), self.signal.networks)?)
        })
    }
}

/// What `cell` holds, which `compute` gives the first time.
fn once<T>(cell: &OnceCell<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

/// Warns if the beats at `times` are too slow or too fast to get labels.
pub(crate) fn warn_of_rate(recording: &Recording, times: &[BeatTime]) {
    if let Some(rate) = pac::rate_out_of_range(times) {
        recording.warn(Warning::RateOutOfRange { record: recording.name().to_owned(), rate });
    }
}

/// The times of `beats`, without their labels.
pub(crate) fn times_of(beats: &[Beat]) -> Vec<BeatTime> {
    beats.iter().map(BeatTime::from).collect()
}
