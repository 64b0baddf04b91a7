//! The stages of a whole analysis, each run once and in order, and what they find.

use std::ops::Range;

use atria_plugins::measure::dispersion::MIN_LEADS;
use atria_plugins::quality::Quality;
use atria_plugins::wave::{Delineation, PNoise};
use atria_plugins::{Beat, BeatWaves, BlockedP, Ecg, Networks};

use crate::corrections::joined;
use crate::recording::Leads;
use crate::resting::Medians;
use crate::stages::{BeatStages, Labelled, SignalStages, times_of};
use crate::stretch::Stretches;
use crate::{Marks, MedianBeat, Options, Recording, Result, Warning};

/// What the stages found.
pub(crate) struct Findings {
    pub beats: Vec<Beat>,
    /// Their labels are those of the marks.
    pub has_given_labels: bool,
    /// The blocked premature P waves. The rules alone do not look for them.
    pub blocked: Option<Vec<BlockedP>>,
    /// The stretches, in s, that were excluded, or that could not be read if beats were looked for.
    pub unreadable: Vec<Range<f64>>,
    /// The grade of each lead, second by second. The rules alone give none.
    pub quality: Option<Quality>,
    /// The lead that the waves are in.
    pub lead: usize,
    /// The waves of each beat.
    pub waves: Vec<BeatWaves>,
    /// The noise on each beat's P wave. It is empty if the waves came from marks.
    pub noise: Vec<Option<PNoise>>,
    /// The median beat of the whole recording, if it was taken and there is one.
    pub median_beat: Option<MedianBeat>,
    /// The stretches that get a row.
    pub stretches: Stretches,
}

impl Findings {
    /// Runs the stages whose results the marks of `options` do not give. `signal` is the one to measure.
    pub fn of(
        recording: &Recording,
        leads: &Leads,
        networks: &Networks,
        signal: Option<usize>,
        options: Options,
    ) -> Result<Self> {
        let stages = SignalStages::new(recording, leads, networks)?.using(options.delineator);
        let (times, mut unreadable) = match options.marks {
            Some(marks) => (stages.times(Some(marks))?, Vec::new()),
            None => {
                let found = stages.find_beats()?;
                (found.beats, found.unreadable.into_iter().map(|stretch| stretch.seconds).collect())
            }
        };
        unreadable.extend(recording.excluded());
        let unreadable =
            if recording.corrections().is_some() { joined(unreadable) } else { unreadable };
        let stages = stages.at(&times);
        let Labelled { beats, blocked } = stages.labelled(options.marks)?;
        let quality = stages.quality()?.cloned();
        let stretches = Stretches::cut(leads.seconds(), options.window, &beats)?;
        let lead = stages.choose_lead(signal)?;
        let has_given_labels = options.marks.is_some_and(Marks::are_labelled);
        let (waves, noise) = (Vec::new(), Vec::new());
        let mut found = Self {
            beats,
            has_given_labels,
            blocked,
            unreadable,
            quality,
            lead,
            waves,
            noise,
            median_beat: None,
            stretches,
        };

        let marks = options.marks.map(|marks| recording.with_corrected_beats(marks, &found.beats));
        let has_waves = match &marks {
            Some(marks) => found.take_marked_waves(marks, recording, leads, &stages, signal)?,
            None => false,
        };
        let stages = stages.for_corrected(&found.beats)?;
        let corrections = recording.p_corrections(leads, Some(found.lead))?;
        if has_waves {
            corrections.apply(found.lead, &times_of(&found.beats), &mut found.waves)?;
        }
        let mut dispersed = recording.usual_leads(leads);
        if !options.dispersion || dispersed.len() < MIN_LEADS {
            dispersed.clear();
        }
        let mut to_delineate = Vec::from_iter((!has_waves).then_some(found.lead));
        to_delineate.extend(dispersed.iter().filter(|&&lead| lead != found.lead));
        stages.delineate(&to_delineate, &corrections, |lead, delineation| {
            let Delineation { waves, noise, .. } = delineation;
            if lead == found.lead {
                (found.waves, found.noise) = (waves, noise);
            } else {
                found.stretches.add_p_durations(lead, &found.beats, &waves);
            }
        })?;
        found.stretches.add_p_durations(found.lead, &found.beats, &found.waves);
        found.stretches.keep_p_durations_of(&dispersed);
        if options.median_beat {
            let used = recording.usual_leads(leads);
            let (beats, marks) = (&found.beats, marks.as_deref());
            let medians =
                Medians::new(recording, leads, used, &stages, beats, marks, &corrections)?;
            found.median_beat = found.stretches.add_medians(&medians)?;
        }
        Ok(found)
    }

    /// Takes the waves from `marks`, and tells whether they have any.
    ///
    /// If they have none in the measured lead, those of their first signal are taken. That signal
    /// then becomes the measured lead, unless the caller `wanted` another.
    fn take_marked_waves(
        &mut self,
        marks: &Marks,
        recording: &Recording,
        leads: &Leads,
        stages: &BeatStages,
        wanted: Option<usize>,
    ) -> Result<bool> {
        let marked = marks.wave_signals();
        let Some(&first) = marked.first() else { return Ok(false) };
        let mut signal = leads.signals()[self.lead];
        if !marked.contains(&signal) {
            signal = first;
            if wanted.is_some() {
                let (marks, lead) = (marks.name().to_owned(), leads.name(self.lead).to_owned());
                recording.warn(Warning::WavesOfOtherSignal { marks, lead, used: first });
            } else {
                self.lead = stages.choose_lead(Some(first))?;
            }
        }
        self.waves = marks.waves(&self.beats, signal);
        Ok(true)
    }
}
