//! `cinc2001`: the Computers in Cardiology Challenge 2001 on predicting paroxysmal AF.
//!
//! The methods and the challenge's rules are in [`atria_plugins::challenge`].

mod entry;
mod flags;
mod measure;
mod pairs;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use atria_plugins::challenge::{self, Evidence, LearningSet, RecordName};
use clap::ValueEnum;

pub use entry::score;
pub use flags::{Event, Method, Set};
pub use measure::MeasureFlags;

use crate::cli;
use crate::table::Output;
use measure::{Wanted, gather};

/// Prints an entry for the records of `set` in `folder`, and says how many answers are guesses.
///
/// No key is read. A method that learns does so from the folder's learning set, whose classes
/// follow from its names.
pub fn predict(
    folder: &Path,
    event: Event,
    set: Option<Set>,
    method: Method,
    flags: &MeasureFlags,
    output: Output,
) -> Result<()> {
    let names = pairs::find(folder, set)?;
    let teachers = teachers(folder, event, method)?;
    // The two lists share records when the learning set is predicted, so each is measured once.
    let all = Vec::from_iter(BTreeSet::from_iter(names.iter().chain(&teachers).copied()));
    let wanted = Wanted { methods: &[method.into()], with_tries: false };
    let measured = gather(folder, &all, wanted, flags)?.concat();
    let evidence_of = |wanted: &[RecordName]| -> Vec<Evidence> {
        let records = all.iter().zip(&measured).filter(|(name, _)| wanted.contains(name));
        records.map(|(_, evidence)| evidence.clone()).collect()
    };
    let learning = LearningSet::new(evidence_of(&teachers), &pairs::has_paf(&teachers));
    let entry =
        challenge::predict(method.into(), event.into(), &evidence_of(&names), learning.as_ref());
    if entry.guesses > 0 {
        let cause = match event {
            Event::Screening => "ties on them, or calls too many subjects A or N",
            Event::Prediction => "cannot tell their two records apart",
        };
        let (guesses, pairs) = (entry.guesses, names.len() / 2);
        cli::say(format_args!("guessed {guesses} of {pairs} pairs, because {method} {cause}"));
    }
    print_entry(event, &names, &entry.answers, output)
}

/// The records in `folder` that `method` learns from. There are none if it does not learn, or if
/// the folder lacks them, of which it warns.
fn teachers(folder: &Path, event: Event, method: Method) -> Result<Vec<RecordName>> {
    if !challenge::Method::from(method).learns(event.into()) {
        return Ok(Vec::new());
    }
    let mut names = pairs::of_set(folder, Set::Learning)?;
    // Subjects without PAF teach nothing about which record precedes an episode.
    names.retain(|name| event == Event::Screening || name.has_paf() == Some(true));
    if !challenge::Event::from(event).can_be_scored(&pairs::has_paf(&names)) {
        cli::warn(format_args!(
            "{method} learns from the learning set (n01, p01 and on), which {} lacks. It uses fixed settings instead",
            folder.display()
        ));
        names.clear();
    }
    Ok(names)
}

fn print_entry(event: Event, names: &[RecordName], answers: &[bool], output: Output) -> Result<()> {
    // In event 1, the odd record stands for its subject.
    let answered = names.iter().filter(|name| event == Event::Prediction || name.is_odd());
    let lines = answered.zip(answers).map(|(name, &paf)| (name, if paf { "A" } else { "N" }));
    if output.format.is_none() {
        let text: String = lines.map(|(name, answer)| format!("{name} {answer}\n")).collect();
        return Ok(io::stdout().write_all(text.as_bytes())?);
    }
    let mut table = output.table(&["record", "answer"]);
    for (name, answer) in lines {
        table.text(&name.to_string()).text(answer).end_row()?;
    }
    Ok(table.finish()?)
}

/// Prints the [score](challenge::Score) on the learning set of each of `methods`, or of every
/// method. What a method learns from the whole set goes to standard error.
pub fn validate(
    folder: &Path,
    event: Event,
    methods: &[Method],
    flags: &MeasureFlags,
    output: Output,
) -> Result<()> {
    let methods = if methods.is_empty() { Method::value_variants() } else { methods };
    let event = challenge::Event::from(event);
    let names = pairs::find(folder, Some(Set::Learning))?;
    let has_paf = pairs::has_paf(&names);
    let too_few = || format!("{} needs p records, and for event 1 n records too", folder.display());
    ensure!(event.can_be_scored(&has_paf), too_few());
    let mut table = output.table(&[
        "method", "event", "correct", "of", "accuracy", "low", "high", "auc", "refitted", "ties",
    ]);
    let measured = Vec::from_iter(methods.iter().map(|&method| method.into()));
    let wanted = Wanted { methods: &measured, with_tries: true };
    for (&method, records) in methods.iter().zip(gather(folder, &names, wanted, flags)?) {
        let set = LearningSet::new(records, &has_paf).with_context(too_few)?;
        let score = challenge::validate(method.into(), event, &set).with_context(too_few)?;
        if let Some(rule) = &score.rule {
            let what =
                if method == Method::Default { "tries, scored on" } else { "rule, learnt from" };
            cli::say(format_args!("the {method} {what} all subjects:\n{rule}"));
        }
        let [low, high] = score.interval;
        table.text(&method.to_string()).integer(event as u8);
        table.integer(score.correct).integer(score.of).number(score.accuracy);
        table.number(low).number(high).number(score.auc).number(score.refitted);
        table.integer(score.ties).end_row()?;
    }
    Ok(table.finish()?)
}
