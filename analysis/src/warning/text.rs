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
                "{record} has {}, {seconds:.2} s in all, starting at {first:.2} s. Beats keep \
                 their times, so a gap is never read as a short RR interval",
                counted(*count, "gap")
            ),
            Self::TooLarge { record, lead, millivolts } => write!(
                f,
                "{record}: {lead} spans {millivolts:.0} mV, which no heart does. Its unit or gain \
                 must be wrong, so every amplitude is wrong too"
            ),
            Self::UnknownUnit { record, lead, unit, read_as } if unit.is_empty() => {
                write!(f, "{record}: no unit is stated for {lead}, so {read_as} is guessed")
            }
            Self::UnknownUnit { record, lead, unit, read_as } => write!(
                f,
                "{record}: the unit of {lead} is {unit}, which is not a voltage, so {read_as} is guessed"
            ),
            Self::NoBeatsFound { record, cause } => {
                write!(f, "{record} has no usable ECG, so no beats were found: {}", in_words(*cause))
            }
            Self::TooFastAtTimes { record, seconds } => write!(
                f,
                "{record}: for {seconds:.0} s the heart rate is over 250 a minute, which is too \
                 fast to analyse. That time counts as unreadable"
            ),
            Self::RateOutOfRange { record, rate } => write!(
                f,
                "{record}: the heart rate is {rate:.0} a minute. Outside 25 to 250, every beat is \
                 labelled Q (unclassified), and no rhythm or risk score is given. Is the sampling \
                 rate right?"
            ),
            Self::LabelledByTiming { marks, reason } => write!(
                f,
                "every beat in {marks} is marked N, so atria labelled the beats itself. It did so \
                 from their times alone, because the signal could not be read: {reason}"
            ),
            Self::NotLookedFor { af: true } => f.write_str(
                "without the neural networks, AF, pacing and noise are not looked for, and there \
                 are no risk scores. Any beats in AF or noise are measured as sinus or premature beats",
            ),
            Self::NotLookedFor { af: false } => f.write_str(
                "without the neural networks, noise is not looked for, and there are no risk \
                 scores. Any P waves in noise are measured like the others",
            ),
            Self::MostlyNoise { clean, readable } => write!(
                f,
                "only {clean:.0} of {readable:.0} s are clean. In the noisy time, P waves are not \
                 measured, and ectopic beats and the start of AF are not detected"
            ),
            Self::NoBeatsMarked { marks } => write!(f, "{marks} holds no beats"),
            Self::DeadLead { record, lead } => {
                write!(
                    f,
                    "{record}: lead {lead} is flat or invalid at every beat, so it has no waves"
                )
            }
            Self::WavesOfOtherSignal { marks, lead, used } => {
                write!(f, "{marks} has no waves in {lead}, so its waves in signal {used} are used")
            }
            Self::VariabilityIsNoise { sd, jitter } => write!(
                f,
                "P duration has an SD of {sd:.1} ms, and noise alone would give {jitter:.1} ms. \
                 Its variability cannot be told from noise"
            ),
            Self::FewPWaves { count } => write!(
                f,
                "found {} outside AF. A variability slope needs {P_WAVES_FOR_SLOPE} P waves, and \
                 the central tendency measure needs 3 in a row",
                counted(*count, "P wave")
            ),
            Self::NoRiskScores => write!(
                f,
                "there are no risk scores, because they need {} s of clean signal without AF \
                 within the last {} s",
                risk::NEEDED,
                risk::RECENT
            ),
            Self::ConstantIntervals => {
                f.write_str("the NN intervals are constant, so they have no spectrum or entropy")
            }
            Self::FewIntervals { count: 0, .. } => f.write_str(
                "there are no usable RR intervals, so heart rate variability is missing",
            ),
            Self::FewIntervals { count, seconds, needs } => {
                let intervals = counted(*count, "usable RR interval");
                write!(
                    f,
                    "with only {intervals} ({seconds:.0} s), some measures of \
                     heart rate variability are missing: {}",
                    needs.join("; ")
                )
            }
            Self::FewBeatsForPca { kept, beats } => write!(
                f,
                "the principal component analysis could use {kept} of {}. The columns D, Dm, \
                 SD and CV need 2 beats, and LP and REG need {MIN_DYNAMICS}",
                counted(*beats, "beat")
            ),
            Self::LimbLeadsDisagree => f.write_str(
                "the limb leads break Einthoven's law (I + III = II), so a lead's gain or name is \
                 wrong. The P axis and the P amplitudes may be wrong too",
            ),
            Self::Uncalibrated => f.write_str(
                "the header gives no gain, so the P amplitudes and PTFV1 assume WFDB's default \
                 of 200 units per mV",
            ),
            Self::NoMedianBeat => write!(
                f,
                "there is no median beat, because it needs {LEAST_BEATS} normal, unpaced beats that \
                 are clean in at least one lead"
            ),
            Self::NoPWave { in_fibrillation: true } => {
                f.write_str("the rhythm is AF or flutter, so there are no P-wave indices")
            }
            Self::NoPWave { in_fibrillation: false } => {
                f.write_str("most beats show no P wave, so there are no P-wave indices")
            }
            Self::FewLeads { needs } => {
                write!(f, "some indices are NA, because leads are missing, unnamed or noisy: {}", needs.join("; "))
            }
            Self::DoubtfulRate { heart_rate, qrs, qt } => write!(
                f,
                "a QRS of {qrs:.0} ms with a QT of {qt:.0} ms at {heart_rate:.0} beats a minute is \
                 very rare in a person. Is the sampling rate right?"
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
        Some(Cause::Invalid) => "its samples are missing or invalid",
        Some(Cause::Flat) => {
            "every lead is flat, or under about 25 µV (are the gain and units right?)"
        }
        Some(Cause::TooFast) => {
            "its rate is over 250 a minute, which is too fast to analyse (is the sampling rate right?)"
        }
        Some(_) => "the signal looks like noise, or is not an ECG",
        None => "it is too short",
    }
}
