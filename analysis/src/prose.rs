//! One row of `atria` as text for a person.

use std::fmt;

use crate::columns::Statistic::{Ctm, Mean, Sd, Slope};
use crate::columns::{self as c, Column, Statistic};
use crate::row::STRIP_SECONDS;
use crate::{Feature, Value, counted};

/// The values of a row, with their columns' names.
pub type Cells = [(String, Value)];

/// One line of a summary. It displays as it stands under the record's name.
#[derive(Clone, Debug)]
pub struct Line {
    /// What it is about.
    pub title: &'static str,
    /// What it says.
    pub text: String,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "  {:<19}{}", self.title, self.text)
    }
}

/// The summary of the row `cells`. What was not measured is left out.
///
/// That of a strip leads with its median beat, and leaves out what needs minutes.
pub fn lines(cells: &Cells) -> Vec<Line> {
    let row = Summary(cells);
    let is_strip = row.number(c::TO) - row.number(c::FROM) < STRIP_SECONDS;
    let parts = match is_strip && row.number(c::QRS_GLOBAL).is_finite() {
        true => vec![row.median_beat(), row.rhythm(), row.signal(true)],
        false => vec![
            row.signal(false),
            row.rhythm(),
            row.median_beat(),
            row.each_beat(),
            row.p_wave_variability(),
            row.hrv_and_risk(),
        ],
    };
    parts.into_iter().flatten().flatten().collect()
}

/// Writes the parts of one row's summary. A line is `None` if it has nothing to say.
struct Summary<'a>(&'a Cells);

impl Summary<'_> {
    /// What was analysed, and how good its signal is.
    fn signal(&self, is_strip: bool) -> Vec<Option<Line>> {
        let stretch = phrase("from {} to {} s", [self.show(c::FROM, 0), self.show(c::TO, 0)]);
        let used = match self.number(c::AF_EPISODES).is_finite() {
            true => "{} % of that time is both readable and free of AF",
            false => "{} % of that time is readable",
        };
        // The share counts the time between beats, so it would understate a strip.
        let used = self.say(used, c::USED_PCT, 0).filter(|_| !is_strip);
        vec![
            line("Analysed", "; ", [stretch, used]),
            line(
                "Signal quality",
                "",
                [self.say("clean in at least one lead for {} s", c::CLEAN_S, 0)],
            ),
            line(
                "Review",
                "",
                [phrase("{} applied", [self.count_if_any(c::CORRECTIONS, "correction")])],
            ),
        ]
    }

    /// The beats and the rhythms.
    fn rhythm(&self) -> Vec<Option<Line>> {
        if self.number(c::BEATS) == 0.0 {
            return vec![line("Beats", "", [Some("no beat was found".to_owned())])];
        }
        let af = match self.number(c::AF_EPISODES) {
            0.0 => Some("no atrial fibrillation (AF) was found".to_owned()),
            episodes if episodes.is_nan() => Some("AF was not looked for".to_owned()),
            _ => phrase(
                "{} of atrial fibrillation (AF) or flutter, in {} % of the readable time",
                [self.count(c::AF_EPISODES, "episode"), self.show(c::AF_BURDEN, 1)],
            ),
        };
        let paced = self.say("paced for {} s", c::PACED_S, 0);
        let beats = phrase(
            "{} in all, with {} and {}",
            [
                self.show(c::BEATS, 0),
                self.count(c::PAC, "premature atrial beat"),
                self.count(c::PVC, "ventricular beat"),
            ],
        );
        let rate = self.say("{} per minute between sinus beats", c::HR_MEAN, 0);
        vec![
            line("Rhythm", "; ", [af, paced.filter(|_| self.number(c::PACED_S) > 0.0)]),
            line("Heart rate", "", [rate.or_else(|| self.say("{} per minute", c::HR, 0))]),
            line("Beats", "", [beats]),
            line(
                "Atrial events",
                ", ",
                [
                    self.count(c::RUNS, "atrial run"),
                    self.count(c::BLOCKED, "blocked premature P wave"),
                ],
            ),
        ]
    }

    /// The median beat, and how the leads differ.
    fn median_beat(&self) -> Vec<Option<Line>> {
        let intervals = [
            self.say("P duration {} ms", c::P_GLOBAL, 0),
            self.say("PR {} ms", c::PR_GLOBAL, 0),
            self.say("QRS {} ms", c::QRS_GLOBAL, 0),
            self.say("QT {} ms", c::QT_GLOBAL, 0),
            self.say("QTcF {} ms", c::QTCF_GLOBAL, 0),
        ];
        let p_wave = [
            self.say("axis {}°", c::P_AXIS, 0),
            self.say("{} µV in lead I", c::P_AMP_I, 0),
            self.say("{} µV in lead II", c::P_AMP_II, 0),
            self.say("terminal force {} µV·ms in V1", c::PTFV1, 0),
        ];
        let dispersion = phrase(
            "{} ms, as P duration is {} to {} ms in single leads",
            [c::P_DISP, c::P_MIN, c::P_MAX].map(|column| self.show(column, 0)),
        );
        vec![
            line("Median beat", ", ", intervals),
            line("Median P wave", ", ", p_wave),
            line("Interatrial block", "", [self.show(c::IAB, 0)]),
            line("P dispersion", "", [dispersion]),
        ]
    }

    /// The waves that are measured in each beat of one lead.
    fn each_beat(&self) -> Vec<Option<Line>> {
        let intervals = [
            self.say("PR {} ms", of(Feature::PrInterval, Mean), 0),
            self.say("QRS {} ms", of(Feature::QrsDuration, Mean), 0),
            self.say("QT {} ms", of(Feature::Qt, Mean), 0),
            self.say("QTcF {} ms", of(Feature::QtFridericia, Mean), 0),
        ];
        let duration = [
            self.say("mean {} ms", of(Feature::Duration, Mean), 0),
            self.say("SD {} ms", of(Feature::Duration, Sd), 1),
            phrase("from {}", [self.count_if_any(c::P_WAVES, "P wave")]),
        ];
        let noise = [
            self.say("noise alone would give an SD of {} ms", c::P_JITTER, 1),
            self.say("the signal-to-noise ratio is {} dB", c::P_SNR, 0),
        ];
        let lead = self.say("{}, in which the waves of every beat are measured", c::LEAD, 0);
        vec![
            line("Lead", "", [lead.filter(|_| self.number(c::BEATS) > 0.0)]),
            line("Mean intervals", ", ", intervals),
            line("P duration", ", ", duration),
            line("Noise floor", "; ", noise),
        ]
    }

    /// How the P wave changes from beat to beat.
    fn p_wave_variability(&self) -> Vec<Option<Line>> {
        let ctm = [
            self.say("CTM {} for P duration", of(Feature::Duration, Ctm), 4),
            self.say("{} for P onset to peak", of(Feature::Initial, Ctm), 4),
            self.say("{} for P arc length", of(Feature::ArcLength, Ctm), 4),
        ];
        let slopes = [
            self.say("{} ms per ten beats for P duration", of(Feature::Duration, Slope), 4),
            self.say("{} for P arc length", of(Feature::ArcLength, Slope), 4),
        ];
        let distance = phrase(
            "successive P waves differ by a relative distance of {} (SD {})",
            [Mean, Sd].map(|statistic| self.show(of(Feature::Distance, statistic), 2)),
        );
        let component = [
            self.say("the first component explains {} % of the variance", c::EV1, 0),
            self.say("turns by {} rad per beat", c::D1, 3),
        ];
        vec![
            line("Central tendency", ", ", ctm),
            line("Variability slope", ", ", slopes),
            line("P-wave shape", "", [distance]),
            line("P-wave PCA", " and ", component),
        ]
    }

    /// Heart rate variability, and the scores for paroxysmal AF.
    fn hrv_and_risk(&self) -> Vec<Option<Line>> {
        let hrv = [
            self.say("SDNN {} ms", c::SDNN, 0),
            self.say("RMSSD {} ms", c::RMSSD, 0),
            self.say("LF share {}", c::LF, 2),
            self.say("HF share {}", c::HF, 2),
            self.say("sample entropy {}", c::SAMP_EN, 2),
        ];
        let risk = |title, score, ectopy, recent: &str| {
            let text = phrase(
                "score {} of 1, from {} atrial ectopic beats per hour, weighted toward the last {}",
                [self.show(score, 2), self.show(ectopy, 0), Some(recent.to_owned())],
            );
            line(title, "", [text])
        };
        vec![
            line("HRV", ", ", hrv),
            risk("Prone to AF", c::RISK_PRONE, c::ECTOPY_RECENT, "5 minutes"),
            risk("AF imminent", c::RISK_IMMINENT, c::ECTOPY_LATEST, "seconds"),
        ]
    }

    fn number(&self, column: Column) -> f64 {
        cell(self.0, &column.name()).map_or(f64::NAN, Value::number)
    }

    fn show(&self, column: Column, decimals: usize) -> Option<String> {
        shown(self.0, &column.name(), decimals)
    }

    /// `template` with the value of `column` in it, unless that is missing.
    fn say(&self, template: &str, column: Column, decimals: usize) -> Option<String> {
        phrase(template, [self.show(column, decimals)])
    }

    /// The count in `column` with its `noun`, as in "2 atrial runs".
    fn count(&self, column: Column, noun: &str) -> Option<String> {
        Some(counted(self.show(column, 0)?.parse().ok()?, noun))
    }

    fn count_if_any(&self, column: Column, noun: &str) -> Option<String> {
        self.count(column, noun).filter(|_| self.number(column) > 0.0)
    }
}

fn of(feature: Feature, statistic: Statistic) -> Column {
    Column::of_feature(feature, statistic)
}

fn cell<'a>(cells: &'a Cells, name: &str) -> Option<&'a Value> {
    cells.iter().find(|(own, _)| own == name).map(|(_, cell)| cell)
}

/// The cell of the column `name` as text, unless it is missing.
pub fn shown(cells: &Cells, name: &str, decimals: usize) -> Option<String> {
    match cell(cells, name)? {
        Value::Missing => None,
        Value::Text(text) => Some(text.replace(char::is_control, " ")),
        number => {
            let text = format!("{:.decimals$}", number.number());
            // What rounds to zero has no sign.
            let is_zero = text.bytes().all(|byte| b"-0.".contains(&byte));
            Some(if is_zero { text.replace('-', "") } else { text })
        }
    }
}

/// `template` with one of `values` for each `{}`. It is `None` if any is missing.
pub fn phrase<const N: usize>(template: &str, values: [Option<String>; N]) -> Option<String> {
    let values: Vec<String> = values.into_iter().collect::<Option<_>>()?;
    let values = values.iter().map(String::as_str).chain([""]);
    Some(template.split("{}").zip(values).flat_map(|(words, value)| [words, value]).collect())
}

/// The line of those `phrases` that there are, with `joint` between them.
fn line<const N: usize>(
    title: &'static str,
    joint: &str,
    phrases: [Option<String>; N],
) -> Option<Line> {
    let phrases = Vec::from_iter(phrases.into_iter().flatten());
    (!phrases.is_empty()).then(|| Line { title, text: phrases.join(joint) })
}
