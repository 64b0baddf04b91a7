//! The message of each warning.

use std::fmt;

use atria_plugins::measure::pca::MIN_DYNAMICS;
use atria_plugins::measure::resting::LEAST_BEATS;
use atria_plugins::qrs::Cause;
use atria_plugins::risk;

use super::{P_WAVES_FOR_SLOPE, Warning};
use crate::counted;

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Header(warning) | Self::Checksum(warning) => warning.fmt(f),
            Self::Understood(text) => f.write_str(text),
            Self::Gaps { record, count, first, seconds } => write!(
                f,
                "{record} has {}, {seconds:.2} s in all, starting at {first:.2} s. A gap is never \
                 read as a short beat",
                counted(*count, "gap")
            ),
            Self::TooLarge { record, lead, millivolts } => write!(
                f,
                "{record}: {lead} swings by {millivolts:.0} mV, which no heart does, so its unit \
                 or gain is wrong and so is every amplitude"
            ),
            Self::UnknownUnit { record, lead, unit, read_as } if unit.is_empty() => {
                write!(f, "{record}: no unit is stated for {lead}, so {read_as} is guessed")
            }
            Self::UnknownUnit { record, lead, unit, read_as } => write!(
                f,
                "{record}: the unit of {lead} is {unit}, which is no voltage, so {read_as} is guessed"
            ),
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
            Self::NotLookedFor { af: true } => f.write_str(
                "the rules alone do not look for AF, pacing or noise, and give no risk scores. Any \
                 beats in AF or noise are measured as sinus or premature beats",
            ),
            Self::NotLookedFor { af: false } => f.write_str(
                "the rules alone do not look for noise, and give no risk scores. Any P waves in \
                 noise are measured like the others",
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
                "{} outside AF: slopes need {P_WAVES_FOR_SLOPE}, CTM 3 in a row",
                counted(*count, "P wave")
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
                let intervals = counted(*count, "NN interval");
                write!(
                    f,
                    "with {intervals} ({seconds:.0} s), measures are missing: {}",
                    needs.join(", ")
                )
            }
            Self::FewBeatsForPca { kept, beats } => write!(
                f,
                "PCA keeps {kept} of {}: D, Dm, SD and CV need 2, LP and REG need {MIN_DYNAMICS}",
                counted(*beats, "beat")
            ),
            Self::LimbLeadsDisagree => f.write_str(
                "the limb leads do not add up as I + III = II, so a gain or a name is wrong, and \
                 so may be the P axis and amplitudes",
            ),
            Self::Uncalibrated => f.write_str(
                "the header gives no gain, so the P amplitudes and PTFV1 assume 200 steps a mV",
            ),
            Self::NoMedianBeat => write!(
                f,
                "there is no median beat, which needs {LEAST_BEATS} normal, unpaced beats that are \
                 clean in one lead"
            ),
            Self::NoPWave { in_fibrillation: true } => {
                f.write_str("the rhythm is AF or flutter, so there are no P-wave indices")
            }
            Self::NoPWave { in_fibrillation: false } => {
                f.write_str("most beats show no P wave, so there are no P-wave indices")
            }
            Self::FewLeads { needs } => {
                write!(f, "leads are missing, unnamed or noisy: {}", needs.join("; "))
            }
            Self::DoubtfulRate { heart_rate, qrs, qt } => write!(
                f,
                "a QRS of {qrs:.0} ms with a QT of {qt:.0} ms at {heart_rate:.0} beats a minute is \
                 very rare in a person (is the sampling rate right?)"
            ),
            Self::CorrectionsUnused { table, count, reason } => {
                write!(f, "{table}: {} left out, since {reason}", counted(*count, "correction"))
            }
            Self::NothingCorrected { folder, record } => write!(
                f,
                "nothing is corrected: {folder} has no table such as {record}.corrections.tsv"
            ),
            Self::AfLeftOut { record, beats } => write!(
                f,
                "{record}: heart rate variability leaves out {} in AF",
                counted(*beats, "beat")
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
