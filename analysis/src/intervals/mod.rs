//! A list of RR intervals as a recording. It has beats and no signal, so only timing can label them.

mod beats;
mod list;

use std::path::Path;

use atria_plugins::measure::faults::{self, Checked};
use atria_plugins::{Beat, Label, Networks, pac};
use wfdb_io::Record;
use wfdb_io::table::{Expect, Reader};

use crate::stages::label_by_timing;
use crate::stretch::Stretches;
use crate::{BandEdges, Marks, Recording, Result, Row, Warning, counted};

/// The marks of a list count milliseconds.
const TICKS_PER_SECOND: f64 = 1000.0;

#[doc(hidden)]
impl Recording {
    /// Reads a list of RR intervals in ms or s, and finds its missed and extra beats.
    pub fn open_intervals(path: &Path) -> Result<Self> {
        Self::of_intervals(path, Reader::open(path, Expect::Series)?)
    }

    /// The same for a list in `table`, which need not be in a file. `path` gives it its name.
    pub fn of_intervals(path: &Path, table: Reader) -> Result<Self> {
        let list = list::read(table)?;
        let seconds = list.beats.last().map_or(0.0, |beat| beat.time);
        let ticks = ((seconds * TICKS_PER_SECOND).round() as u64).saturating_add(1);
        let mut recording = Self::from(Record::of_events(path, TICKS_PER_SECOND, ticks)?);
        let mut beats = list.beats;
        beats.iter_mut().for_each(|beat| beat.time = recording.grid().snap(beat.time));
        let checked = faults::check(&beats);
        let gaps = beats.windows(2).filter(|pair| pair[1].after_gap);
        let gaps = Vec::from_iter(gaps.map(|pair| (pair[0].time, pair[1].time - pair[0].time)));
        list.guessed_encoding.into_iter().for_each(|it| recording.warn(Warning::Header(it)));
        recording.warn(Warning::Understood(format!(
            "{}: {} in {}, with {}, {} and {}; labelled by timing alone",
            list.file,
            counted(list.count, "RR interval"),
            list.unit,
            counted(gaps.len(), "gap"),
            counted(checked.missed, "missed beat"),
            counted(checked.extra.len(), "extra beat"),
        )));
        recording.warn_of_gaps(&gaps);
        recording.intervals = Some(checked.into());
        Ok(recording)
    }

    /// Whether the recording is a list of RR intervals.
    pub fn is_intervals(&self) -> bool {
        self.intervals.is_some()
    }
}

/// The beats of a `list` that lie in the stretch to analyse, labelled. An extra beat is of unknown kind.
pub(crate) fn label(
    recording: &Recording,
    list: &Checked,
    networks: &Networks,
    method: pac::Method,
) -> Result<Vec<Beat>> {
    let is_wanted = |time: &f64| recording.span().contains(time);
    let times = Vec::from_iter(list.beats.iter().copied().filter(|beat| is_wanted(&beat.time)));
    let mut labelled = label_by_timing(recording, &times, networks, method)?;
    faults::doubt_outliers(&mut labelled);
    let mut extra = list.extra.iter().copied().filter(is_wanted).peekable();
    let mut beats = Vec::new();
    for beat in labelled {
        while let Some(time) = extra.next_if(|&time| time < beat.time) {
            let mut false_beat = beat;
            (false_beat.time, false_beat.label) = (time, Label::Unknown);
            beats.push(false_beat);
        }
        beats.push(beat);
    }
    recording.correct_beats(beats)
}

/// The marks of a list's labelled `beats`, with each gap as unreadable.
pub fn interval_marks(recording: &Recording, beats: &[Beat]) -> Marks {
    let (mut marks, tick) = (recording.no_marks(), 1.0 / TICKS_PER_SECOND);
    let gaps = beats.windows(2).filter(|pair| pair[1].after_gap);
    marks.add_noise(&Vec::from_iter(gaps.map(|it| it[0].time + tick..it[1].time)), &[], &[]);
    marks.add_beats(beats);
    marks.set_labels(beats);
    marks
}

/// The rows of `atria` for a list's labelled `beats`: one for each `window` of so many s, or else one.
pub fn interval_rows(
    recording: &Recording,
    beats: &[Beat],
    window: Option<f64>,
    bands: BandEdges,
) -> Result<Vec<Row>> {
    let stretches = Stretches::cut(recording.seconds(), window, beats)?;
    let row = |stretch| Row::of_intervals(beats, stretch, bands).with_corrections_of(recording);
    Ok(stretches.of_rows().iter().map(row).collect())
}
