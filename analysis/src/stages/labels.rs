//! The stages that label the beats, and that look for blocked P waves between them.

use atria_plugins::timing::Timing;
use atria_plugins::{Beat, BeatTime, BlockedP, Networks, pac};

use super::{BeatStages, warn_of_rate};
use crate::corrections::Stretch;
use crate::{Marks, Recording, Result};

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

impl BeatStages<'_> {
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
