//! One row of `atria` as text for a person.

use std::fmt;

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
        write!(f, "  {:<14}{}", self.title, self.text)
    }
}

/// The summary of the row `cells`. A line without any value is left out.
///
/// That of a strip leads with its median beat, and leaves out what needs minutes.
pub fn lines(cells: &Cells) -> Vec<Line> {
    let time = |column: Column| cell(cells, &column.name()).map_or(f64::NAN, Value::number);
    let is_strip = time(c::TO) - time(c::FROM) < STRIP_SECONDS;
    match is_strip && shown(cells, &c::QRS_GLOBAL.name(), 0).is_some() {
        true => [across_leads(cells), rhythm(cells)].concat(),
        false => [rhythm(cells), across_leads(cells), over_time(cells)].concat(),
    }
}

/// The lines on what was analysed, and on its beats and rhythms.
fn rhythm(cells: &Cells) -> Vec<Line> {
    let show = |column: Column, decimals| shown(cells, &column.name(), decimals);
    let count = |column: Column, noun| {
        show(column, 0).and_then(|count| Some(counted(count.parse().ok()?, noun)))
    };
    let lead = show(c::LEAD, 0).map_or(String::new(), |lead| format!(" in lead {lead}"));
    let is_corrected = show(c::CORRECTIONS, 0).is_some_and(|count| count != "0");
    let burden = show(c::AF_BURDEN, 1).unwrap_or("NA".into());
    let [used, af] = match count(c::AF_EPISODES, "episode") {
        Some(episodes) => [
            "readable and free of AF".to_owned(),
            format!("{episodes} of AF, {burden} % of the time"),
        ],
        None => ["readable", "AF was not looked for"].map(String::from),
    };
    [
        line(
            "Analysed",
            "{} to {} s{}; {} % is {}",
            &[show(c::FROM, 0), show(c::TO, 0), Some(lead), show(c::USED_PCT, 0), Some(used)],
        ),
        line(
            "Signal",
            "{} s are clean and {} s paced",
            &[show(c::CLEAN_S, 0), show(c::PACED_S, 0)],
        ),
        line(
            "Beats",
            "{} at {} a minute; {} premature atrial, {} ventricular",
            &[
                show(c::BEATS, 0),
                show(c::HR_MEAN, 0).or(show(c::HR, 0)),
                show(c::PAC, 0),
                show(c::PVC, 0),
            ],
        ),
        line("Rhythm", "{}; {}", &[count(c::RUNS, "atrial run"), Some(af)]),
        line("Blocked", "{}", &[count(c::BLOCKED, "premature P wave")]),
        line("Reviewed", "{}", &[count(c::CORRECTIONS, "correction").filter(|_| is_corrected)]),
    ]
    .concat()
}

/// The lines on the median beat, and on how the leads differ.
fn across_leads(cells: &Cells) -> Vec<Line> {
    let show = |column: Column, decimals| shown(cells, &column.name(), decimals);
    // Each index needs its own leads, so one that is missing is left out of its line.
    let listed = |title, parts: &[(&str, Column, &str)]| {
        let part = |&(name, column, unit): &(&str, Column, &str)| {
            Some(format!("{name} {}{unit}", show(column, 0)?))
        };
        let text = Vec::from_iter(parts.iter().filter_map(part)).join(", ");
        line(title, "{}", &[Some(text).filter(|text| !text.is_empty())])
    };
    [
        listed(
            "Median beat",
            &[
                ("P", c::P_GLOBAL, " ms"),
                ("PR", c::PR_GLOBAL, " ms"),
                ("QRS", c::QRS_GLOBAL, " ms"),
                ("QT", c::QT_GLOBAL, " ms"),
                ("QTcF", c::QTCF_GLOBAL, " ms"),
            ],
        ),
        listed(
            "Its P wave",
            &[
                ("axis", c::P_AXIS, "°"),
                ("lead I", c::P_AMP_I, " µV"),
                ("lead II", c::P_AMP_II, " µV"),
                ("PTFV1", c::PTFV1, " µV·ms"),
            ],
        ),
        listed("Atria", &[("interatrial block:", c::IAB, "")]),
        line(
            "Dispersion",
            "{} ms, from {} to {} ms",
            &[show(c::P_DISP, 0), show(c::P_MIN, 0), show(c::P_MAX, 0)],
        ),
    ]
    .concat()
}

/// The lines on what is measured beat by beat, most of which needs minutes.
fn over_time(cells: &Cells) -> Vec<Line> {
    use Feature::{
        ArcLength, Distance, Duration, Initial, PrInterval, QrsDuration, Qt, QtFridericia,
    };
    use Statistic::{Ctm, Mean, Sd, Slope};
    let show = |column: Column, decimals| shown(cells, &column.name(), decimals);
    let of = |feature, statistic, decimals| show(Column::of_feature(feature, statistic), decimals);
    [
        line(
            "P waves",
            "{}, lasting {} ± {} ms; PR {} ms",
            &[
                show(c::P_WAVES, 0),
                of(Duration, Mean, 0),
                of(Duration, Sd, 1),
                of(PrInterval, Mean, 0),
            ],
        ),
        line(
            "Ventricles",
            "QRS {} ms, QT {} ms, QTcF {} ms",
            &[of(QrsDuration, Mean, 0), of(Qt, Mean, 0), of(QtFridericia, Mean, 0)],
        ),
        line(
            "Noise floor",
            "signal to noise {} dB; noise alone moves P duration by {} ms",
            &[show(c::P_SNR, 0), show(c::P_JITTER, 1)],
        ),
        line(
            "CTM",
            "duration {}, initial part {}, arc length {}",
            &[of(Duration, Ctm, 4), of(Initial, Ctm, 4), of(ArcLength, Ctm, 4)],
        ),
        line(
            "Slope α",
            "duration {} ms a block, arc length {}",
            &[of(Duration, Slope, 4), of(ArcLength, Slope, 4)],
        ),
        line("Wave to wave", "distance {} ± {}", &[of(Distance, Mean, 2), of(Distance, Sd, 2)]),
        line(
            "Components",
            "the first explains {} % and turns {} rad a beat",
            &[show(c::EV1, 0), show(c::D1, 3)],
        ),
        line(
            "HRV",
            "SDNN {} ms, RMSSD {} ms, LF {}, HF {}, SampEn {}",
            &[
                show(c::SDNN, 0),
                show(c::RMSSD, 0),
                show(c::LF, 2),
                show(c::HF, 2),
                show(c::SAMP_EN, 2),
            ],
        ),
        line(
            "Prone to AF",
            "score {}, from atrial ectopy of {} per hour, weighted toward the last 5 minutes",
            &[show(c::RISK_PRONE, 2), show(c::ECTOPY_RECENT, 0)],
        ),
        line(
            "AF imminent",
            "score {}, from {} per hour, weighted toward the last seconds",
            &[show(c::RISK_IMMINENT, 2), show(c::ECTOPY_LATEST, 0)],
        ),
    ]
    .concat()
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

/// `title`, and `template` with one of `values` for each `{}`. There is no line if all are missing.
pub fn line(title: &'static str, template: &str, values: &[Option<String>]) -> Vec<Line> {
    if values.iter().all(Option::is_none) {
        return Vec::new();
    }
    let values = values.iter().map(|value| value.as_deref().unwrap_or("NA")).chain([""]);
    let text: String =
        template.split("{}").zip(values).flat_map(|(words, value)| [words, value]).collect();
    vec![Line { title, text }]
}
