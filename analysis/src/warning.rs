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
    /// Some stretches have a steady rhythm that is too fast to follow, and count as unreadable.
    #[non_exhaustive]
    TooFastAtTimes {
        /// The recording's name.
        record: String,
        /// Their length together, in s.
        seconds: f64,
    },
    /// The heart rate is outside 25 to 250 a minute, so the beats have no labels.
    #[non_exhaustive]
    RateOutOfRange {
        /// The recording's name.
        record: String,
        /// The median rate, a minute.
        rate: f64,
    },
    /// A detector's beats were labelled from their times alone, since the signal could not be read.
    #[non_exhaustive]
    LabelledByTiming {
        /// The name of the marks.
        marks: String,
        /// Why the signal could not be read.
        reason: String,
    },
    /// No lead is clean for most of the time between beats.
    #[non_exhaustive]
    MostlyNoise {
        /// The seconds in which some lead is clean.
        clean: f64,
        /// The seconds between beats.
        readable: f64,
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
    /// Too little of the last minutes is clean, labelled and outside fibrillation for the risk scores.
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
            Self::TooFastAtTimes { record, seconds } => write!(
                f,
                "{record}: {seconds:.0} s have a rate of over 250 a minute, which is too fast to \
                 follow, and count as unreadable"
            ),
            Self::RateOutOfRange { record, rate } => write!(
                f,
                "{record}: the heart rate is {rate:.0} a minute. Outside 25 to 250 the beats are \
                 labelled Q, and there is no rhythm or risk (is the sampling rate right?)"
            ),
            Self::LabelledByTiming { marks, reason } => write!(
                f,
                "{marks} calls every beat N, so its beats were labelled, but from their times \
                 alone: {reason}"
            ),
            Self::MostlyNoise { clean, readable } => write!(
                f,
                "only {clean:.0} of {readable:.0} s are clean. In noise no P wave is measured, no \
                 beat is called ectopic, and AF is not started"
            ),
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
                "the risk scores need {} s of clean, labelled rhythm outside AF in the last {} s",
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
        Some(Cause::TooFast) => {
            "its rate is over 250 a minute, which is too fast to follow (is the sampling rate right?)"
        }
        Some(_) => "the signal looks like noise, or is no ECG",
        None => "it is too short",
    }
}
