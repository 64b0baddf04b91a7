//! The command that makes a record's report again, with the corrections saved from it.

use std::path::Path;

use atria_analysis::{BandEdges, Delineator};
use clap::ValueEnum;
use wfdb_io::Record;

use super::Flags;
use crate::batch::Job;

/// Where one record's files go.
pub(super) struct Places<'a> {
    /// Its report.
    pub page: &'a Path,
    /// Its folder under `--out-dir`.
    pub kept: Option<&'a Path>,
}

/// The command for a POSIX shell that analyses `job` alone as `flags` did, with the table that its
/// report saves. A URL loses its login.
pub(super) fn command(flags: &Flags, job: &Job, places: &Places) -> String {
    let text = |path: &Path| path.display().to_string();
    let delineator = match flags.waves.delineator.chosen() {
        Delineator::Plain => Some("plain"),
        Delineator::Luca => Some("luca"),
        _ => None,
    };
    let bands = Some(flags.bands.edges()).filter(|edges| *edges != BandEdges::default());
    let format = flags.output.format.and_then(|format| format.to_possible_value());
    // A model may read a cohort's other columns, which one record alone does not have.
    let model = flags.model.as_deref().filter(|_| flags.cohort.is_none());
    let with_values = [
        ("-r", Some(Record::without_login(&job.record))),
        ("-f", job.span.from.clone()),
        ("-t", job.span.to.clone()),
        ("--rate", job.scale.rate.map(|rate| rate.to_string())),
        ("--units", job.scale.units.map(unit)),
        ("-a", flags.labels.input.annotator.clone()),
        ("-s", flags.waves.signal.clone()),
        ("--delineator", delineator.map(String::from)),
        ("--bands", bands.map(|edges| edges.hz().map(|hz| hz.to_string()).join(","))),
        ("--window", flags.window.clone()),
        ("--model", model.map(text)),
        ("--format", format.map(|format| format.get_name().to_owned())),
        ("--out-dir", places.kept.map(text)),
        ("--report", Some(text(places.page))),
        ("--corrections", Some(format!("{}.corrections.tsv", Record::name_of(&job.record)))),
    ];
    let switches = [
        ("--as-labelled", flags.labels.as_labelled),
        ("--luca", flags.waves.luca),
        ("--show-patient", flags.show_patient),
        ("--summary", flags.summary),
    ];
    let mut words = vec!["atria".to_owned()];
    words.extend(with_values.into_iter().filter_map(|(flag, value)| Some(pair(flag, &value?))));
    words.extend(switches.into_iter().filter(|&(_, is_on)| is_on).map(|(flag, _)| flag.to_owned()));
    words.join(" ")
}

/// The value of `--units` for so many `microvolts` in a step.
fn unit(microvolts: f64) -> String {
    match microvolts {
        1.0 => "uV".to_owned(),
        1e3 => "mV".to_owned(),
        1e6 => "V".to_owned(),
        _ => format!("{}/mV", 1e3 / microvolts),
    }
}

/// `flag` with its `value`, which is quoted if a shell would read anything into it.
fn pair(flag: &str, value: &str) -> String {
    // Without `=`, such a value would be read as another flag.
    let joint = if value.starts_with('-') && value != "-" { '=' } else { ' ' };
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-+./:,".contains(letter);
    if !value.is_empty() && value.chars().all(is_plain) {
        format!("{flag}{joint}{value}")
    } else {
        format!("{flag}{joint}'{}'", value.replace('\'', r"'\''"))
    }
}
