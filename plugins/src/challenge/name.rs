//! The names of the challenge's records.

use std::fmt;
use std::ops::Range;

/// The numbers that a name can have. The database stops at 100; this leaves room for larger sets.
const NUMBERS: Range<u16> = 1..10_000;

/// A letter and a number, such as `t07`. An odd record and the next one are a subject's pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RecordName {
    letter: char,
    number: u16,
}

impl RecordName {
    /// Reads a name. It is `None` for any other text, such as a continuation record's `p02c`.
    pub fn parse(text: &str) -> Option<Self> {
        let (letter, digits) = (text.chars().next().filter(char::is_ascii_alphabetic)?, &text[1..]);
        let number = digits.parse().ok().filter(|number| NUMBERS.contains(number))?;
        (!digits.starts_with('+')).then_some(Self { letter: letter.to_ascii_lowercase(), number })
    }

    /// Whether it is in the test set, whose names start with `t`.
    pub fn is_test(self) -> bool {
        self.letter == 't'
    }

    /// In the learning set, whether its subject has PAF (`p`) or not (`n`); otherwise `None`.
    pub fn has_paf(self) -> Option<bool> {
        matches!(self.letter, 'p' | 'n').then_some(self.letter == 'p')
    }

    /// Whether it is the first record of its pair.
    pub fn is_odd(self) -> bool {
        self.number % 2 == 1
    }

    /// The other record of the pair.
    pub fn partner(self) -> Self {
        Self { number: if self.is_odd() { self.number + 1 } else { self.number - 1 }, ..self }
    }
}

impl fmt::Display for RecordName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{:02}", self.letter, self.number)
    }
}
