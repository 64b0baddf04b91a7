//! Entries and keys: lines of `t01 A`. Their rules, and the score.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail};

use super::Event;
use super::pairs::Name;
use crate::table::{Output, Reader};

/// In event 1, 21 to 29 of 50 subjects must be called `N`.
const NORMAL_IN_50: [usize; 2] = [21, 29];
/// The most faults that one message lists.
const LISTED: usize = 10;

/// For each record, whether it is called `A`.
type Answers = BTreeMap<Name, bool>;

fn read(path: &Path) -> Result<Answers> {
    let mut table = Reader::open(path, &["record"])?.allow_short_rows();
    let mut answers = Answers::new();
    while let Some(row) = table.next_row()? {
        let Some(name) = Name::parse(row.text(0)) else {
            return Err(row.error(format_args!(
                "{:?} is not a record's name. Write lines such as: t01 A",
                row.text(0)
            )));
        };
        let paf = match row.text(1) {
            _ if row.cell_count() > 2 => {
                return Err(row.error("a line has a record and its answer, no more"));
            }
            "A" | "a" => true,
            "N" | "n" => false,
            other => {
                return Err(
                    row.error(format_args!("the answer for {name} must be A or N, not {other:?}"))
                );
            }
        };
        if answers.insert(name, paf).is_some() {
            return Err(row.error(format_args!("{name} is listed twice")));
        }
    }
    if answers.is_empty() {
        bail!("{} is empty", table.name());
    }
    Ok(answers)
}

/// The odd record of each pair, and the pair's answers where both are there.
fn pairs(answers: &Answers) -> impl Iterator<Item = (Name, [bool; 2])> {
    let odd = answers.iter().filter(|(name, _)| name.is_odd());
    odd.filter_map(|(&name, &first)| Some((name, [first, *answers.get(&name.partner())?])))
}

fn key_fault(event: Event, key: &Answers) -> Option<String> {
    if event == Event::Screening {
        return key
            .keys()
            .find(|name| !name.is_odd())
            .map(|name| format!("it lists {name}, an even record"));
    }
    let lone = key.keys().find(|name| !key.contains_key(&name.partner()));
    let both = || pairs(key).find(|(_, pair)| *pair == [true; 2]);
    (lone.map(|name| format!("it lists {name} without {}", name.partner())))
        .or_else(|| both().map(|(name, _)| format!("both {name} and {} are A", name.partner())))
}

fn entry_faults(event: Event, key: &Answers, entry: &Answers) -> Vec<String> {
    let missing = key
        .keys()
        .filter(|name| !entry.contains_key(name))
        .map(|name| format!("{name} is missing"));
    let extra = entry.keys().filter(|name| !key.contains_key(name)).map(|name| match event {
        Event::Screening if !name.is_odd() => {
            format!("{name} is even, and event 1 takes the odd records only")
        }
        _ => format!("{name} is not in the key"),
    });
    let mut faults: Vec<String> = missing.chain(extra).collect();
    if event == Event::Prediction {
        faults.extend(pairs(entry).filter(|(_, [a, b])| a == b).map(|(name, [paf, _])| {
            format!(
                "{name} and {} are both {}, but a pair needs exactly one A",
                name.partner(),
                if paf { 'A' } else { 'N' }
            )
        }));
    } else if faults.is_empty() {
        let normal = entry.values().filter(|&&paf| !paf).count();
        let (least, most) =
            (NORMAL_IN_50[0] * key.len() / 50, (NORMAL_IN_50[1] * key.len()).div_ceil(50));
        if !(least..=most).contains(&normal) {
            faults.push(format!("{normal} records are N, but {least} to {most} must be"));
        }
    }
    faults
}

/// Prints `event correct of official`, or fails with what makes the entry invalid.
pub fn score(event: Event, key_file: &Path, entry_file: &Path, output: Output) -> Result<()> {
    let (key, entry, number) = (read(key_file)?, read(entry_file)?, event as u8);
    if let Some(fault) = key_fault(event, &key) {
        bail!("{} is not a key of event {number}: {fault}", key_file.display());
    }
    let mut faults = entry_faults(event, &key, &entry);
    if faults.len() > LISTED {
        let more = faults.split_off(LISTED).len();
        faults.push(format!("and {more} more"));
    }
    if !faults.is_empty() {
        bail!(
            "{} is not a valid entry for event {number}:\n  {}",
            entry_file.display(),
            faults.join("\n  ")
        );
    }
    let counts = |paf: bool| event == Event::Screening || paf;
    let judged = key.iter().filter(|&(_, &paf)| counts(paf));
    let correct = judged.clone().filter(|&(name, paf)| entry.get(name) == Some(paf)).count();
    // A pair without PAF has no wrong answer.
    let free = pairs(&key).filter(|(_, pair)| *pair == [false; 2]).count();
    let mut table = output.table(&["event", "correct", "of", "official"]);
    table
        .integer(number)
        .integer(correct)
        .integer(judged.count())
        .integer(correct + free)
        .end_row()?;
    Ok(table.finish()?)
}
