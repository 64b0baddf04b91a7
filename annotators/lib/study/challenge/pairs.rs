//! The challenge's record names, and the pairs in a folder.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use anyhow::{Result, bail};

use crate::measures::jobs::{Job, records_in};

/// Which records of the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Set {
    /// n01 to n50 and p01 to p50
    Learning,
    /// t01 to t100
    Test,
}

/// A letter and a number, such as `t07`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name {
    pub letter: char,
    pub number: u16,
}

impl Name {
    /// `None` for any other name, such as that of a continuation record, `p02c`.
    pub fn parse(text: &str) -> Option<Self> {
        let (letter, digits) = (text.chars().next().filter(char::is_ascii_alphabetic)?, &text[1..]);
        let number = digits.parse().ok().filter(|number| (1..10_000).contains(number))?;
        (!digits.starts_with('+')).then_some(Self { letter: letter.to_ascii_lowercase(), number })
    }

    pub fn is_odd(self) -> bool {
        self.number % 2 == 1
    }

    /// The other record of the pair.
    pub fn partner(self) -> Self {
        Self { number: if self.is_odd() { self.number + 1 } else { self.number - 1 }, ..self }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{:02}", self.letter, self.number)
    }
}

/// The records of `set` in `folder`, each odd one followed by its partner. Without a set, the test
/// set if there is one.
pub(super) fn find(folder: &Path, set: Option<Set>) -> Result<Vec<Name>> {
    let records = records_in(folder)?;
    let mut names: BTreeSet<Name> =
        records.iter().filter_map(|path| Name::parse(&Job::of(path).name)).collect();
    let has_test = names.iter().any(|name| name.letter == 't');
    let (letters, expected) = match set.unwrap_or(if has_test { Set::Test } else { Set::Learning })
    {
        Set::Learning => ("np", "the learning set (n01, p01 and on)"),
        Set::Test => ("t", "the test set (t01 and on)"),
    };
    names.retain(|name| letters.contains(name.letter));
    if names.is_empty() {
        bail!("{} holds no record of {expected}", folder.display());
    } else if let Some(name) = names.iter().find(|name| !names.contains(&name.partner())) {
        bail!(
            "{} holds {name} but not {}, the other record of its pair",
            folder.display(),
            name.partner()
        );
    }
    Ok(names.into_iter().collect())
}
