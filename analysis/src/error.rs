//! Why an analysis fails.

use std::ops::Range;

use atria_plugins::{ReadError, WeightsError};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, with a message that names the record and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is missing, damaged or cut short.
    #[error(transparent)]
    File(#[from] wfdb_io::Error),
    /// A stage could not get the samples that it needs.
    #[error(transparent)]
    Samples(#[from] ReadError),
    /// The weights of a neural network could not be loaded.
    #[error(transparent)]
    Weights(#[from] WeightsError),
    /// The recording's rate or length is outside what can be analysed.
    #[error("{record}: {reason}")]
    #[non_exhaustive]
    Unsuitable {
        /// The recording's name.
        record: String,
        /// The limit that it breaks.
        reason: String,
    },
    /// No signal is named as an ECG lead or is in volts.
    #[error("{record} has no signal that is known to be an ECG. Its signals are: {signals}")]
    #[non_exhaustive]
    NoEcg {
        /// The recording's name.
        record: String,
        /// The number, name and unit of each of its signals.
        signals: String,
    },
    /// A text export states no unit, and the size of its values fits none.
    #[error(
        "{record} states no unit, and its beats span about {}, which does not fit an ECG in mV, µV or V",
        *size as f32
    )]
    #[non_exhaustive]
    UnknownUnit {
        /// The recording's name.
        record: String,
        /// The usual range of its values within two seconds.
        size: f64,
    },
    /// A rate was given for a record whose header states one.
    #[error(
        "{record} has its sampling rate in its header, and only a text export can be given another"
    )]
    #[non_exhaustive]
    RateOfRecord {
        /// The record's name.
        record: String,
    },
    /// A file holds no column that can be taken for RR intervals.
    #[error("cannot find the RR intervals in {file}: {reason}")]
    #[non_exhaustive]
    NoIntervals {
        /// The file.
        file: String,
        /// What it holds instead.
        reason: String,
    },
    /// The signal that was asked for does not exist.
    #[error("{record} has no signal {wanted}. Its signals, by number and name, are: {signals}")]
    #[non_exhaustive]
    NoSuchSignal {
        /// The recording's name.
        record: String,
        /// What was asked for.
        wanted: String,
        /// The number, name and unit of each of its signals.
        signals: String,
    },
    /// The signals that were asked for do not share one rate.
    #[error("{record}: the chosen signals have different sampling rates")]
    #[non_exhaustive]
    MixedRates {
        /// The recording's name.
        record: String,
    },
    /// Waves were to be marked in a signal whose number an annotation file cannot hold.
    #[error("{record}: an annotation file can only hold the waves of signals 0 to 255")]
    #[non_exhaustive]
    SignalCannotBeMarked {
        /// The recording's name.
        record: String,
    },
    /// An annotation file was asked of samples in memory.
    #[error("{record} is held in memory, so it has no annotation files")]
    #[non_exhaustive]
    NoFiles {
        /// The recording's name.
        record: String,
    },
    /// The stretch that was asked for, in s, does not start before it ends.
    #[error("a stretch must start before it ends, which {0:?} does not")]
    EmptyStretch(Range<f64>),
    /// The stretch that was asked for starts after the recording's end.
    #[error("{record}: the stretch starts past the end of the record, which lasts {length} s")]
    #[non_exhaustive]
    StartsPastEnd {
        /// The recording's name.
        record: String,
        /// Its length, in s.
        length: f64,
    },
    /// The length of a window, in s, is too short or is not finite.
    #[error("a window must last a second or more, not {0} s")]
    WindowLength(f64),
    /// The marks that should say when atrial fibrillation occurs have no rhythm mark.
    #[error("{marks} has no rhythm marks, so it cannot tell when AF occurs")]
    #[non_exhaustive]
    NoRhythms {
        /// The name of the marks.
        marks: String,
    },
    /// A correction fits no beat, or contradicts another.
    #[error("{table}, line {line}: {reason}")]
    #[non_exhaustive]
    Correction {
        /// The name of the table of corrections.
        table: String,
        /// The correction's line in it, from 1.
        line: u64,
        /// What is wrong, and what to change.
        reason: String,
    },
    /// A table of corrections is unusable as a whole, or a record's cannot be picked from a folder.
    #[error("cannot take corrections from {place}: {reason}")]
    #[non_exhaustive]
    NoCorrections {
        /// The table or the folder.
        place: String,
        /// What is wrong.
        reason: String,
    },
    /// One table of corrections would be applied to two records.
    #[error("{table} cannot correct both {} and {}. {}", records[0], records[1], match is_in_folder {
        true => "Analyse records of the same name separately",
        false => "Name a folder that holds RECORD.corrections.tsv for each",
    })]
    #[non_exhaustive]
    SharedCorrections {
        /// The table.
        table: String,
        /// The two records.
        records: [String; 2],
        /// The table was picked from a folder by the name that both records have.
        is_in_folder: bool,
    },
    /// The marks go on after the recording's end.
    #[error(
        "{marks} has beats up to {last_beat:.1} s, but {record} ends at {length:.1} s. They may \
         belong to another record, or to another sampling rate"
    )]
    #[non_exhaustive]
    BeatsPastEnd {
        /// The name of the marks.
        marks: String,
        /// The time of their last beat, in s.
        last_beat: f64,
        /// The recording's name.
        record: String,
        /// Its length, in s.
        length: f64,
    },
}
