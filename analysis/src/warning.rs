//! What a user should know before trusting a result.

use std::fmt;

use atria_plugins::measure::pca::MIN_DYNAMICS;
use atria_plugins::measure::trend;
use atria_plugins::qrs::Cause;
use atria_plugins::risk;

/// Something doubtful that does not stop the analysis. It displays as a message for the user.
///
/// [`Analysis::warnings`](crate::Analysis::warnings) gives those on the recording, whose messages
/// name it. [`Row::warnings`](crate::Row::warnings) gives those on the measures of one stretch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The record's header is suspect.
    Header(wfdb_io::Warning),
    /// A signal file does not match the checksum in the header.
    Checksum(wfdb_io::Warning),
    /// A lead's unit is not one of voltage, so it is read as mV.
    #[non_exhaustive]
    UnknownUnit {
        /// The recording's name.
        record: String,
        /// The lead's name.
        lead: String,
        /// The unit that the header gives.
        unit: String,
    },
    /// No beat was found.
    #[non_exhaustive]
    NoBeatsFound {
        /// The recording's name.
        record: String,
        /// Why it cannot be read; `None` if it is too short.
        cause: Option<Cause>,
    },
    /// The marks that were given hold no beat.
    #[non_exhaustive]
    NoBeatsMarked {
        /// The name of the marks.
        marks: String,
    },
    /// A lead is flat or invalid at every beat.
    #[non_exhaustive]
    DeadLead {
        /// The recording's name.
        record: String,
        /// The lead's name.
        lead: String,
    },
    /// The marks have no waves in the lead that was asked for, so another signal's are used.
    #[non_exhaustive]
    WavesOfOtherSignal {
        /// The name of the marks.
        marks: String,
        /// The lead that was asked for.
        lead: String,
        /// The number of the signal whose waves are used.
        used: usize,
    },
    /// P duration varies no more than noise alone would make it.
    #[non_exhaustive]
    VariabilityIsNoise {
        /// The SD of P duration over the sinus beats, in ms.
        sd: f64,
        /// The SD that noise alone would cause, in ms.
        jitter: f64,
    },
    /// There are too few P waves for a slope.
    #[non_exhaustive]
    FewPWaves {
        /// The P waves outside atrial fibrillation.
        count: usize,
    },
    /// Too little of the last minutes is readable and outside fibrillation for the risk scores.
    NoRiskScores,
    /// The NN intervals do not vary.
    ConstantIntervals,
    /// There are too few NN intervals for some measures of heart rate variability.
    #[non_exhaustive]
    FewIntervals {
        /// The number of NN intervals.
        count: usize,
        /// Their sum, in s.
        seconds: f64,
        /// What each of the missing measures needs, in words.
        needs: Vec<String>,
    },
    /// The principal component analysis kept too few beats for some of its indexes.
    #[non_exhaustive]
    FewBeatsForPca {
        /// The beats that it kept.
        kept: usize,
        /// The beats that it was given.
        beats: usize,
    },
}

/// A slope needs two blocks of P waves, since a line needs two points.
pub(crate) const P_WAVES_FOR_SLOPE: usize = 2 * trend::BLOCK;

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Header(warning) | Self::Checksum(warning) => warning.fmt(f),
            Self::UnknownUnit { record, lead, unit } => {
                write!(f, "{record}: {lead} is in {unit}, which is read as mV")
            }
            Self::NoBeatsFound { record, cause } => {
                write!(f, "{record}: no usable ECG, so no beats: {}", in_words(*cause))
            }
            Self::NoBeatsMarked { marks } => write!(f, "{marks} holds no beats"),
            Self::DeadLead { record, lead } => {
                write!(
                    f,
                    "{record}: lead {lead} is flat or invalid at every beat, so it has no waves"
                )
            }
            Self::WavesOfOtherSignal { marks, lead, used } => {
                write!(f, "{marks} has no waves in {lead}; using those it has in signal {used}")
            }
            Self::VariabilityIsNoise { sd, jitter } => write!(
                f,
                "P duration varies by {sd:.1} ms (SD), and {jitter:.1} ms is what noise alone \
                 would cause, so its variability measures noise"
            ),
            Self::FewPWaves { count } => write!(
                f,
                "{count} P waves outside AF: slopes need {P_WAVES_FOR_SLOPE}, CTM 3 in a row"
            ),
            Self::NoRiskScores => write!(
                f,
                "the risk scores need {} s of readable rhythm outside AF in the last {} s",
                risk::NEEDED,
                risk::RECENT
            ),
            Self::ConstantIntervals => {
                f.write_str("the NN intervals are constant, so they have no spectrum or entropy")
            }
            Self::FewIntervals { count, seconds, needs } => {
                write!(f, "{count} NN intervals ({seconds:.0} s) are too few: {}", needs.join(", "))
            }
            Self::FewBeatsForPca { kept, beats } => write!(
                f,
                "PCA keeps {kept} of {beats} beats: D, Dm, SD and CV need 2, LP and REG need \
                 {MIN_DYNAMICS}"
            ),
        }
    }
}

fn in_words(cause: Option<Cause>) -> &'static str {
    match cause {
        Some(Cause::Invalid) => "its samples are invalid, or it has none between them",
        Some(Cause::Flat) => {
            "every lead is flat, or under about 25 µV (are the gain and units right?)"
        }
        Some(_) => "the signal looks like noise",
        None => "it is too short",
    }
}
