//! Runs detection, delineation and labelling, or takes their results from marks.

use std::ops::Range;
use std::sync::Mutex;
use std::thread::{self, JoinHandle};

use anyhow::{anyhow, bail};
use atria_plugins::qrs::{self, Cause, Detection};
use atria_plugins::wave::{self, Delineation, PNoise};
use atria_plugins::{Beat, BeatWaves, Conditioned, ReadError, pac};
use wfdb_io::Warning;

use super::{Leads, Marks, Source};
use crate::cli;

/// Marks may lie this many seconds past the end of a record, as some detectors leave them.
const OVERRUN: f64 = 2.0;

/// The three stages on one set of leads. Every time they give is one that a file can hold.
pub struct Stages<'a> {
    source: &'a Source,
    leads: &'a Leads,
    ecg: Conditioned<'a>,
    /// The check of the signal files, which runs beside the first stage.
    check: Mutex<Option<JoinHandle<wfdb_io::Result<Vec<Warning>>>>>,
}

/// A record's labelled beats, and their waves in one lead.
pub struct Analysis {
    /// Every ECG lead.
    pub leads: Leads,
    /// Which of them the waves are in.
    pub lead: usize,
    /// The beats.
    pub beats: Vec<Beat>,
    /// The waves of each beat.
    pub waves: Vec<BeatWaves>,
    /// The noise on each beat's P wave; empty if the waves were read from marks.
    pub noise: Vec<Option<PNoise>>,
    /// The stretches, in seconds, that could not be read; empty if the beats were read from marks.
    pub unreadable: Vec<Range<f64>>,
}

impl<'a> Stages<'a> {
    /// Checks the signal files of `source`, and prepares to analyse `leads`.
    pub fn new(source: &'a Source, leads: &'a Leads) -> anyhow::Result<Self> {
        let ecg = Conditioned::new(leads).map_err(|error| anyhow!("{}: {error}", source.name()))?;
        let record = source.record.clone();
        let check =
            source.is_whole().then(|| thread::Builder::new().spawn(move || record.verify()));
        Ok(Self { source, leads, ecg, check: Mutex::new(check.transpose()?) })
    }

    /// The same, for a tool that runs one stage alone.
    pub fn for_one(self) -> Self {
        Self { ecg: self.ecg.for_one_stage(), ..self }
    }

    /// The `outcome` of a stage, once the signal files are known to be whole. It warns of wrong checksums.
    fn checked<T>(&self, outcome: Result<T, ReadError>) -> anyhow::Result<T> {
        let check = self.check.lock().ok().and_then(|mut check| check.take());
        if let Some(Ok(warnings)) = check.map(JoinHandle::join) {
            warnings?.iter().for_each(cli::warn);
        }
        outcome.map_err(anyhow::Error::from_boxed)
    }

    /// Finds the beats, and warns if there are none.
    pub fn detect(&self) -> anyhow::Result<Detection> {
        let mut found = self.checked(qrs::detect(&self.ecg))?;
        found.beats.iter_mut().for_each(|beat| beat.time = self.source.grid.snap(beat.time));
        if found.beats.is_empty() {
            let why = match found.unreadable.first().map(|stretch| stretch.cause) {
                Some(Cause::Invalid) => "its samples are invalid, or it has none between them",
                Some(Cause::Flat) => {
                    "every lead is flat, or under about 25 µV (are the gain and units right?)"
                }
                Some(_) => "the signal looks like noise",
                None => "it is too short",
            };
            cli::warn(format_args!("{}: no usable ECG, so no beats: {why}", self.source.name()));
            found.unreadable.clear();
        }
        Ok(found)
    }

    /// The marks of `annotator`, or else those that `ptqrs` would write.
    pub fn marks(&self, annotator: Option<&str>) -> anyhow::Result<Marks> {
        if let Some(annotator) = annotator {
            return self.source.marks(annotator);
        }
        let (found, mut marks) = (self.detect()?, self.source.no_marks());
        marks.add_beats(&found.beats, found.unreadable.into_iter().map(|stretch| stretch.seconds));
        Ok(marks)
    }

    /// The lead that is `signal`, or else the one with the clearest P waves.
    pub fn lead(&self, signal: Option<usize>, beats: &[Beat]) -> anyhow::Result<usize> {
        match self.leads.signals().iter().position(|&known| Some(known) == signal) {
            Some(lead) => Ok(lead),
            None => self.checked(wave::clearest_lead(&self.ecg, beats)),
        }
    }

    /// The waves of `beats` in `lead`.
    pub fn delineate(
        &self,
        beats: &[Beat],
        lead: usize,
        method: wave::Method,
    ) -> anyhow::Result<Delineation> {
        let mut found = self.checked(wave::delineate(&self.ecg, beats, lead, method))?;
        found.waves.iter_mut().for_each(|waves| self.source.grid.snap_waves(waves));
        if !beats.is_empty() && found.waves.iter().all(|waves| waves.qrs.is_none()) {
            let (record, lead) = (self.source.name(), self.leads.name(lead));
            cli::warn(format_args!(
                "{record}: lead {lead} is flat or invalid at every beat, so it has no waves"
            ));
        }
        Ok(found)
    }

    /// Sets the label and rhythm of each of `beats`.
    pub fn label(&self, beats: &mut [Beat], method: pac::Method) -> anyhow::Result<()> {
        self.checked(pac::label(Some(&self.ecg), beats, method))
    }
}

impl Source {
    /// The beats of `marks`. It warns if a file has none, and fails if they lie past the record's end.
    pub fn beats_of(&self, marks: &Marks) -> anyhow::Result<Vec<Beat>> {
        let beats = marks.beats();
        if beats.is_empty() && !marks.name.is_empty() {
            cli::warn(format_args!("{} holds no beats", marks.name));
        }
        if let Some((last, length)) = beats.last().zip(self.length())
            && last.time > length + OVERRUN
        {
            bail!(
                "{} has beats up to {:.1} s, but {} ends at {length:.1} s. They may belong to another \
                 record or rate; to use those that lie within the record, add -t e",
                marks.name,
                last.time,
                self.name()
            );
        }
        Ok(beats)
    }

    /// Labels `beats` from their times alone.
    pub fn label_by_timing(&self, beats: &mut [Beat], method: pac::Method) -> anyhow::Result<()> {
        pac::label(None, beats, method).map_err(anyhow::Error::from_boxed)
    }

    /// The beats of `annotator`, for which no signal file is needed, or else those of `pacann`.
    pub fn beats(&self, annotator: Option<&str>) -> anyhow::Result<Vec<Beat>> {
        if let Some(annotator) = annotator {
            return self.beats_of(&self.marks(annotator)?);
        }
        let leads = self.leads(&[])?;
        let stages = Stages::new(self, &leads)?;
        let mut beats = stages.detect()?.beats;
        stages.label(&mut beats, pac::Method::default())?;
        Ok(beats)
    }

    /// The beats, and their waves in the lead `signal` or else the clearest one.
    ///
    /// They come from `annotator` if there is one, and the waves are computed if it has none.
    /// Without one, they are what `ptqrs | ptwave | pacann` would give.
    pub fn analyse(
        &self,
        annotator: Option<&str>,
        signal: Option<&str>,
    ) -> anyhow::Result<Analysis> {
        let marks = annotator.map(|annotator| self.marks(annotator)).transpose()?;
        let marked = marks.as_ref().map(Marks::wave_signals).unwrap_or_default();
        let signal = match (signal, &marked[..]) {
            (Some(word), _) => Some(self.signal(word)?),
            (None, [only]) => Some(self.signal(&only.to_string())?),
            (None, _) => None,
        };
        let leads = self.leads_around(signal.as_slice())?;
        let stages = Stages::new(self, &leads)?;
        let (mut beats, unreadable) = match &marks {
            Some(marks) => (self.beats_of(marks)?, Vec::new()),
            None => {
                let found = stages.detect()?;
                (found.beats, found.unreadable.into_iter().map(|stretch| stretch.seconds).collect())
            }
        };
        let mut lead = stages.lead(signal, &beats)?;
        let (waves, noise) = match (&marks, marked.first()) {
            (Some(marks), Some(&first)) => {
                let mut chan = leads.signals()[lead];
                if !marked.contains(&chan) {
                    if signal.is_some() {
                        let (file, name) = (&marks.name, leads.name(lead));
                        cli::warn(format_args!(
                            "{file} has no waves in {name}; using those it has in signal {first}"
                        ));
                    } else {
                        lead = stages.lead(Some(first), &beats)?;
                    }
                    chan = first;
                }
                (marks.waves(&beats, chan), Vec::new())
            }
            _ => {
                if marks.is_none() {
                    stages.label(&mut beats, pac::Method::default())?;
                }
                let found = stages.delineate(&beats, lead, wave::Method::default())?;
                (found.waves, found.noise)
            }
        };
        stages.checked(Ok(()))?;
        drop(stages);
        Ok(Analysis { leads, lead, beats, waves, noise, unreadable })
    }
}
