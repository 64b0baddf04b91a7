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

use std::cell::OnceCell;

use atria_plugins::atrial::AtrialActivity;
use atria_plugins::qrs::{self, Cause, Found};
use atria_plugins::quality::{self, Quality};
use atria_plugins::timing::Timing;
use atria_plugins::wave::{self, Delineation};
use atria_plugins::window::BeatWindows;
use atria_plugins::{Beat, BeatTime, BlockedP, Conditioned, Networks, ReadError, pac};

use crate::corrections::{PCorrections, Stretch, is_within, keep_seen_waves};
use crate::marks::Grid;
use crate::recording::Leads;
use crate::{Delineator, Error, Marks, Recording, Result, Warning};

/// Leads are delineated in groups whose number of leads times the number of beats is at most this.
/// A group shares its work, and this limit keeps its results to about 100 MB.
const BEAT_LEADS_PER_GROUP: usize = 400_000;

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
    /// The same stages for the beats as they were found, if corrections have added or removed some.
    uncorrected: Option<Box<BeatStages<'a>>>,
}

/// Delineation of a few beats at a time, as if they were a record of their own. Threads can share it.
pub(crate) struct RunStages<'a> {
    ecg: &'a Conditioned<'a>,
    quality: Option<&'a Quality>,
    networks: &'a Networks,
    delineator: Delineator,
    grid: Grid,
}

/// Labelled beats, and what lies between them.
pub(crate) struct Labelled {
    pub beats: Vec<Beat>,
    /// The blocked premature P waves, unless they were not looked for.
    pub blocked: Option<Vec<BlockedP>>,
}

impl Labelled {
    /// What `marks`, whose beats are those `found`, say once they are corrected.
    pub fn of_marks(recording: &Recording, marks: &Marks, found: Vec<Beat>) -> Result<Self> {
        if recording.corrections().is_none() {
            return Ok(Self { beats: found, blocked: Some(marks.blocked()) });
        }
        let mut beats = recording.correct_beats(found.clone())?;
        let blocked = recording.correct_blocked(marks.blocked(), &found, &mut beats);
        Ok(Self { beats, blocked: Some(blocked) })
    }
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
        BeatStages { signal: self, times, timing, windows, atrial, uncorrected: None }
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
        once(&self.atrial, || Ok(AtrialActivity::of(self.windows()?, self.signal.networks)?))
    }

    /// The lead that is the recording's signal number `wanted`, or else the one with the clearest
    /// P waves.
    pub fn choose_lead(&self, wanted: Option<usize>) -> Result<usize> {
        if let Some(lead) = wanted.and_then(|signal| self.signal.leads.lead_of(signal)) {
            return Ok(lead);
        }
        self.signal.checked(match self.signal.networks() {
            Some(networks) => wave::choose_lead(self.windows()?, networks),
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
        let all = self.for_runs()?.waves(self.windows()?, || self.timing(), leads);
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
    pub fn for_runs(&self) -> Result<RunStages<'a>> {
        let SignalStages { recording, networks, delineator, ref ecg, .. } = *self.signal;
        let (quality, grid) = (self.quality()?, recording.marks_grid());
        Ok(RunStages { ecg, quality, networks, delineator, grid })
    }

    /// Gives each beat its label and its rhythm, and then applies the corrections.
    pub fn label(&self, method: pac::Method) -> Result<Vec<Beat>> {
        let (recording, windows) = (self.signal.recording, self.windows()?);
        let Some(networks) = self.signal.networks() else {
            warn_of_rate(recording, self.times);
            return recording
                .correct_beats(self.signal.checked(pac::classify_plain(windows, method))?);
        };
        let signal = pac::Signal::new(windows, self.quality_by(networks)?, self.atrial()?);
        warn_of_rate(recording, self.times);
        let not_af = recording.corrections.stretches(Stretch::NotAf);
        let (times, timing) = (self.times, self.timing());
        let found = pac::classify_knowing(times, Some(&signal), timing, networks, method, &not_af);
        recording.correct_beats(self.signal.checked(found)?)
    }

    /// How sure the networks are of each beat's label. The rules alone have no such opinion.
    pub fn opinions(&self) -> Result<Option<Vec<pac::Opinion>>> {
        let Some(networks) = self.signal.networks() else { return Ok(None) };
        let signal = pac::Signal::new(self.windows()?, self.quality_by(networks)?, self.atrial()?);
        Ok(Some(pac::opinions(&signal, self.timing(), networks)?))
    }

    /// Labels the beats, and then looks for blocked P waves in their pauses.
    pub fn label_and_find_blocked(&self, method: pac::Method) -> Result<Labelled> {
        let mut beats = self.label(method)?;
        let Some(quality) = self.quality()? else { return Ok(Labelled { beats, blocked: None }) };
        let found = pac::find_blocked(&self.signal.ecg, quality, &mut beats);
        let grid = self.signal.recording.marks_grid();
        let on_sample = |wave: BlockedP| BlockedP::at(grid.snap_to_sample(wave.time));
        let blocked = self.signal.checked(found)?.into_iter().map(on_sample).collect();
        Ok(Labelled { beats, blocked: Some(blocked) })
    }

    /// What `marks`, whose beats lie at these times, say if they are labelled. Otherwise it labels them.
    /// Either way, the corrections are applied.
    pub fn labelled(&self, marks: Option<&Marks>) -> Result<Labelled> {
        match marks {
            Some(marks) if marks.are_labelled() => {
                let recording = self.signal.recording;
                Labelled::of_marks(recording, marks, recording.beats_of(marks)?)
            }
            _ => self.label_and_find_blocked(pac::Method::default()),
        }
    }
}

impl RunStages<'_> {
    /// The waves in each of `leads` of the successive beats at `times`.
    pub fn delineate(&self, times: &[BeatTime], leads: &[usize]) -> Result<Vec<Delineation>> {
        let (windows, timing) = (BeatWindows::unkept(self.ecg, times), OnceCell::new());
        let timing = || timing.get_or_init(|| Timing::of(times, self.networks));
        Ok(self.waves(&windows, timing, leads)?)
    }

    /// The waves of the beats of `windows` in each of `leads`. Only the networks ask for `timing`.
    fn waves<'t>(
        &self,
        windows: &BeatWindows,
        timing: impl FnOnce() -> &'t Timing,
        leads: &[usize],
    ) -> Result<Vec<Delineation>, ReadError> {
        let Self { quality, networks, delineator, grid, .. } = *self;
        let mut all = match quality {
            Some(quality) => {
                wave::delineate_leads(windows, timing(), quality, networks, leads, delineator)
            }
            None if delineator == Delineator::Luca => wave::delineate_luca(windows, leads),
            None => wave::delineate_plain(windows, leads),
        }?;
        all.iter_mut().flat_map(|found| &mut found.waves).for_each(|waves| grid.snap_waves(waves));
        Ok(all)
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
fn warn_of_rate(recording: &Recording, times: &[BeatTime]) {
    if let Some(rate) = pac::rate_out_of_range(times) {
        recording.warn(Warning::RateOutOfRange { record: recording.name().to_owned(), rate });
    }
}

/// Gives each beat its label and its rhythm from the `times` alone, without any signal. The
/// corrections are still to be applied.
pub(crate) fn label_by_timing(
    recording: &Recording,
    times: &[BeatTime],
    networks: &Networks,
    method: pac::Method,
) -> Result<Vec<Beat>> {
    warn_of_rate(recording, times);
    let (timing, not_af) =
        (Timing::of(times, networks), recording.corrections.stretches(Stretch::NotAf));
    Ok(pac::classify_knowing(times, None, &timing, networks, method, &not_af)?)
}

/// The times of `beats`, without their labels.
pub(crate) fn times_of(beats: &[Beat]) -> Vec<BeatTime> {
    beats.iter().map(BeatTime::from).collect()
}
