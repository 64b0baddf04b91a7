//! The median beat of a stretch: which leads it has, and where their waves come from.

mod summary;

use std::ops::Range;

use atria_plugins::measure::resting::{MarkedLead, MedianBeat, Selection};
use atria_plugins::quality::Quality;
use atria_plugins::wave::Delineation;
use atria_plugins::{Beat, BeatTime, BeatWaves, Ecg, Networks};
use rayon::prelude::*;

use crate::corrections::{PCorrections, only};
use crate::recording::Leads;
use crate::stages::{BeatStages, RunStages, SignalStages, times_of};
use crate::stretch::{Stretch, Stretches};
use crate::{Error, Marks, Recording, Result, Row};
pub(crate) use summary::{Measured, Resting};

/// What is needed to take the median beat of any stretch of a recording.
pub(crate) struct Medians<'a> {
    leads: &'a Leads,
    /// Those of `leads` that a median beat has.
    used: Vec<usize>,
    beats: &'a [Beat],
    quality: Option<&'a Quality>,
    stages: RunStages<'a>,
    /// Each beat's waves in each of the `used` leads, if marks give them.
    marked: Option<Vec<Vec<BeatWaves>>>,
    corrections: PCorrections<'a>,
    /// The header gives no gain for some of the `used` leads.
    is_uncalibrated: bool,
}

impl<'a> Medians<'a> {
    /// Prepares for the leads `used`. Their waves come from `marks` only if those have waves in
    /// every one, since one lead's limits are not those of all.
    pub fn new(
        recording: &Recording,
        leads: &'a Leads,
        used: Vec<usize>,
        stages: &'a BeatStages<'_>,
        beats: &'a [Beat],
        marks: Option<&Marks>,
        corrections: &PCorrections<'a>,
    ) -> Result<Self> {
        let signals = Vec::from_iter(used.iter().map(|&lead| leads.signals()[lead]));
        let has_all = |marks: &&Marks| {
            let marked = marks.wave_signals();
            signals.iter().all(|signal| marked.contains(signal))
        };
        let waves = |marks: &Marks| signals.iter().map(|&it| marks.waves(beats, it)).collect();
        Ok(Self {
            leads,
            used,
            beats,
            quality: stages.quality()?,
            stages: stages.for_runs()?,
            marked: marks.filter(has_all).map(waves),
            corrections: corrections.skipping_misfits(),
            is_uncalibrated: signals.iter().any(|&signal| recording.is_uncalibrated(signal)),
        })
    }

    /// The median beat of `stretch`, if it has one, and what a row tells of it.
    pub fn of(&self, stretch: &Stretch) -> Result<(Option<MedianBeat>, Resting)> {
        let beats = &self.beats[stretch.beats.clone()];
        let selection = Selection::of(beats, self.quality);
        let lead = |&number: &usize| MarkedLead {
            number,
            name: self.leads.name(number),
            waves: Vec::new(),
        };
        let mut leads = Vec::from_iter(self.used.iter().map(lead));
        for run in selection.runs() {
            let times = times_of(&beats[run.clone()]);
            let found = self.stages.delineate(&times, &self.used)?;
            for (place, (lead, found)) in leads.iter_mut().zip(found).enumerate() {
                let marked = self.marked.as_ref().map(|all| &all[place][stretch.beats.clone()]);
                let mut waves = for_median(found, &times, marked.map(|all| &all[run.clone()]));
                self.corrections.apply(lead.number, &times, &mut waves)?;
                lead.waves.extend(waves);
            }
        }
        let median = MedianBeat::of(self.leads, &selection, &leads)?;
        let resting = Resting::of(median.as_ref(), self.is_uncalibrated);
        Ok((median, resting))
    }
}

/// One lead's waves as a median beat takes them: the `marked` ones, or else those that were `found` at
/// these `times`, with each P wave's limits in all leads together.
///
/// A file of marks cannot hold those limits. So a marked P wave that is just the one found gets them
/// too, and a pipe from `ptwave` gives what `pindex` gives alone.
fn for_median(
    found: Delineation,
    times: &[BeatTime],
    marked: Option<&[BeatWaves]>,
) -> Vec<BeatWaves> {
    let in_all_leads = found.with_p_in_all_leads(times);
    let Some(marked) = marked else { return in_all_leads };
    let mut waves = marked.to_vec();
    for ((waves, own), in_all_leads) in waves.iter_mut().zip(found.waves).zip(in_all_leads) {
        if waves.p == own.p {
            waves.p = in_all_leads.p;
        }
    }
    waves
}

/// The rows of `pindex`: the indices in `signals`, for each `window` or else for the whole recording.
///
/// `keep` is handed each median beat with the number and the seconds of its row, on any thread. None is held
/// longer, so a week can be cut into short windows.
pub fn index_rows<E: From<Error> + Send>(
    recording: &Recording,
    marks: Option<&Marks>,
    signals: &[usize],
    window: Option<f64>,
    networks: &Networks,
    keep: impl Fn(usize, &Range<f64>, &MedianBeat) -> Result<(), E> + Sync,
) -> Result<Vec<Row>, E> {
    let leads = recording.leads_around(signals)?;
    let stages = SignalStages::new(recording, &leads, networks)?;
    let times = stages.times(marks)?;
    let stages = stages.at(&times);
    let beats = stages.labelled(marks)?.beats;
    let stretches = Stretches::cut(leads.seconds(), window, &beats)?;
    let marks = marks.map(|marks| recording.with_corrected_beats(marks, &beats));
    let (used, marks) = (leads.leads_of(signals), marks.as_deref());
    let corrections = recording.p_corrections(&leads, only(&used))?;
    let medians = Medians::new(recording, &leads, used, &stages, &beats, marks, &corrections)?;
    recording.check_files()?;
    let row = |(number, stretch): (usize, &Stretch)| {
        let (median, resting) = medians.of(stretch)?;
        median.map(|median| keep(number, &stretch.seconds, &median)).transpose()?;
        Ok(Row::of_median(&beats, stretch, resting).with_corrections_of(recording))
    };
    stretches.of_rows().par_iter().enumerate().map(row).collect()
}
