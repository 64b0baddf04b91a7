//! What a user should know before trusting a result.

pub mod table;
mod text;

use atria_plugins::measure::trend;
use atria_plugins::qrs::Cause;
use atria_plugins::{Beat, Rhythm};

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
    /// What was understood of a text file, for the user to check. It is no fault.
    Understood(String),
    /// A text export or a list of RR intervals has gaps.
    #[non_exhaustive]
    Gaps {
        /// The recording's name.
        record: String,
        /// Their number.
        count: usize,
        /// When the first starts, in s.
        first: f64,
        /// Their length together, in s.
        seconds: f64,
    },
    /// A lead is larger than any heart makes it, so its unit or gain is wrong.
    #[non_exhaustive]
    TooLarge {
        /// The recording's name.
        record: String,
        /// The lead's name.
        lead: String,
        /// Its usual range within two seconds, in mV.
        millivolts: f64,
    },
    /// Some leads have no unit of voltage, so one was guessed from their size.
    #[non_exhaustive]
    UnknownUnit {
        /// The recording's name.
        record: String,
        /// The leads' names.
        lead: String,
        /// The unit that the file gives, which may be empty.
        unit: String,
        /// The unit in which they are read.
        read_as: &'static str,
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
    /// The analysis went by rules alone, which do not look for all that the neural networks do.
    #[non_exhaustive]
    NotLookedFor {
        /// Atrial fibrillation was not looked for, as no labels were given. Noise never is.
        af: bool,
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
    /// The limb leads of the median beat break Einthoven's law, so a gain or a name is wrong.
    LimbLeadsDisagree,
    /// The header gives no gain, so the amplitudes of the median beat rest on WFDB's default.
    Uncalibrated,
    /// Too few beats are normal, unpaced and clean for a median beat.
    NoMedianBeat,
    /// The median beat has no P wave.
    #[non_exhaustive]
    NoPWave {
        /// Its beats are in atrial fibrillation or flutter.
        in_fibrillation: bool,
    },
    /// Some indices of the median beat need leads that are missing, unnamed or noisy.
    #[non_exhaustive]
    FewLeads {
        /// What each of those indices needs, in words.
        needs: Vec<String>,
    },
    /// The median beat is so short, or so slow and wide, that the sampling rate is likely to be wrong.
    #[non_exhaustive]
    DoubtfulRate {
        /// Its heart rate, a minute.
        heart_rate: f64,
        /// Its QRS duration, in ms.
        qrs: f64,
        /// Its QT interval, in ms.
        qt: f64,
    },
    /// Some corrections have no effect on this result.
    #[non_exhaustive]
    CorrectionsUnused {
        /// The name of their table.
        table: String,
        /// How many they are.
        count: usize,
        /// Why, in words.
        reason: String,
    },
    /// A folder of corrections has no table for any of the records.
    #[non_exhaustive]
    NothingCorrected {
        /// The folder.
        folder: String,
        /// The name of the first record.
        record: String,
    },
    /// Heart rate variability was asked for, and the beats in atrial fibrillation do not count.
    #[non_exhaustive]
    AfLeftOut {
        /// The recording's name.
        record: String,
        /// The beats in atrial fibrillation.
        beats: usize,
    },
}

/// A slope needs two blocks of P waves, since a line needs two points.
pub(crate) const P_WAVES_FOR_SLOPE: usize = 2 * trend::BLOCK;

impl Warning {
    /// The name of its kind, as the `warnings` column of a table has it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Header(_) => "header",
            Self::Checksum(_) => "checksum",
            Self::Understood(_) => "understood",
            Self::Gaps { .. } => "gaps",
            Self::TooLarge { .. } => "too_large",
            Self::UnknownUnit { .. } => "unit_guessed",
            Self::NoBeatsFound { .. } | Self::NoBeatsMarked { .. } => "no_beats",
            Self::TooFastAtTimes { .. } => "too_fast",
            Self::RateOutOfRange { .. } => "rate_out_of_range",
            Self::LabelledByTiming { .. } => "labelled_by_timing",
            Self::NotLookedFor { .. } => "not_looked_for",
            Self::MostlyNoise { .. } => "mostly_noise",
            Self::DeadLead { .. } => "dead_lead",
            Self::WavesOfOtherSignal { .. } => "waves_of_other_lead",
            Self::VariabilityIsNoise { .. } => "variability_is_noise",
            Self::FewPWaves { .. } => "few_p_waves",
            Self::NoRiskScores => "no_risk_scores",
            Self::ConstantIntervals => "constant_intervals",
            Self::FewIntervals { .. } => "few_intervals",
            Self::FewBeatsForPca { .. } => "few_beats_for_pca",
            Self::LimbLeadsDisagree => "limb_leads_disagree",
            Self::Uncalibrated => "uncalibrated",
            Self::NoMedianBeat => "no_median_beat",
            Self::NoPWave { .. } => "no_p_wave",
            Self::FewLeads { .. } => "few_leads",
            Self::DoubtfulRate { .. } => "doubtful_rate",
            Self::CorrectionsUnused { .. } | Self::NothingCorrected { .. } => "corrections_unused",
            Self::AfLeftOut { .. } => "af_left_out",
        }
    }

    /// The warning that heart rate variability leaves out those of `beats` that are in AF, if any are.
    #[doc(hidden)]
    pub fn af_left_out(record: &str, beats: &[Beat]) -> Option<Self> {
        let beats = beats.iter().filter(|beat| beat.rhythm == Rhythm::Fibrillation).count();
        (beats > 0).then(|| Self::AfLeftOut { record: record.to_owned(), beats })
    }

    /// Whether it only says what was understood, and is no fault.
    pub fn is_notice(&self) -> bool {
        matches!(self, Self::Understood(_))
    }

    /// Whether a wrong sampling rate is its likely cause.
    #[doc(hidden)]
    pub fn doubts_rate(&self) -> bool {
        matches!(
            self,
            Self::RateOutOfRange { .. } | Self::NoBeatsFound { cause: Some(Cause::TooFast), .. }
        )
    }

    /// Whether a wrong unit is its likely cause.
    #[doc(hidden)]
    pub fn doubts_units(&self) -> bool {
        matches!(
            self,
            Self::TooLarge { .. }
                | Self::UnknownUnit { .. }
                | Self::NoBeatsFound { cause: Some(Cause::Flat), .. }
        )
    }
}
