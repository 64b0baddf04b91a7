//! `cinc2001`: the Computers in Cardiology Challenge 2001 on predicting paroxysmal AF.
//!
//! Records come in pairs (odd, even), a pair a subject. Event 1 asks which subjects have PAF, and
//! event 2 which record of a pair ends just before an episode.

mod entry;
mod evidence;
mod method;
mod pairs;
mod tried;
mod validate;

use std::io::{self, Write};
use std::path::Path;

use anyhow::Result;

pub use entry::score;
pub use method::Method;
pub use pairs::Set;
pub use validate::validate;

use crate::table::Output;

/// One of the challenge's two questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Event {
    /// Screening: which subjects have PAF
    #[value(name = "1")]
    Screening = 1,
    /// Prediction: which record of a pair ends just before PAF
    #[value(name = "2")]
    Prediction = 2,
}

/// Prints an entry for the records of `set` in `folder`. No key is read.
pub fn predict(
    folder: &Path,
    event: Event,
    set: Option<Set>,
    method: Method,
    output: Output,
) -> Result<()> {
    let names = pairs::find(folder, set)?;
    let mut evidence = evidence::gather(folder, &names, &[method])?.remove(0);
    if method == Method::Default {
        evidence = tried::chosen(event, &evidence);
    }
    let answers = method.decide(event, &evidence);
    let step = if event == Event::Screening { 2 } else { 1 };
    let lines = names
        .iter()
        .step_by(step)
        .zip(answers)
        .map(|(name, paf)| (name, if paf { "A" } else { "N" }));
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
