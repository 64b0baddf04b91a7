//! What a file says about itself, in comments at time 0.

use std::collections::BTreeMap;

use super::{Annotation, Code};
use crate::{Result, limits};

const RESOLUTION: &str = "## time resolution:";
const TABLE_START: &str = "## annotation type definitions";
const TABLE_END: &str = "## end of definitions";

/// An annotation file's own time resolution and its own codes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Definitions {
    /// Ticks a second. Without it, times count at [`Record::sample_rate`](crate::Record::sample_rate).
    pub resolution: Option<f64>,
    /// The mnemonic and the description of each code that the file defines.
    pub codes: BTreeMap<Code, (String, String)>,
}

impl Definitions {
    /// Definitions of a time resolution alone, in ticks a second.
    pub fn with_resolution(resolution: f64) -> Self {
        Self { resolution: Some(resolution), ..Self::default() }
    }

    /// The mnemonic of a code: the file's own, or else the standard one.
    pub fn mnemonic(&self, code: Code) -> String {
        self.codes.get(&code).map_or_else(|| code.to_string(), |own| own.0.clone())
    }

    /// The code of a mnemonic: the file's own, or else the standard one.
    pub fn code(&self, mnemonic: &str) -> Option<Code> {
        let own = self.codes.iter().find(|(_, own)| own.0 == mnemonic);
        own.map(|(code, _)| *code).or_else(|| Code::from_mnemonic(mnemonic))
    }

    /// Takes in one of the annotations that open a file, and says whether it was a definition.
    pub fn learn(&mut self, note: &Annotation) -> Result<bool> {
        if note.time != 0 || note.code != Code::NOTE || note.subtyp != 0 {
            return Ok(note.time == 0 && note.code == Code::NULL && note.aux.is_empty());
        }
        let text = note.aux.text();
        if let Some(rate) = text.strip_prefix(RESOLUTION) {
            let rate = limits::rate(rate.trim().parse().unwrap_or(0.0));
            self.resolution = Some(rate.map_err(|error| error.within("its time resolution"))?);
            return Ok(true);
        }
        let mut words = text.splitn(3, [' ', '\t']);
        let code = words.next().and_then(|number| Code::new(number.parse().ok()?));
        if let (Some(code), Some(mnemonic)) = (code, words.next().filter(|word| !word.is_empty())) {
            self.codes.insert(code, (mnemonic.to_owned(), words.next().unwrap_or("").to_owned()));
            return Ok(true);
        }
        Ok(text == TABLE_START || text == TABLE_END)
    }

    /// The annotations that state these definitions.
    pub(super) fn annotations(&self) -> Result<Vec<Annotation>> {
        let mut lines = Vec::new();
        if let Some(rate) = self.resolution {
            lines.push(format!("{RESOLUTION} {}", crate::header::rounded(limits::rate(rate)?)));
        }
        if !self.codes.is_empty() {
            lines.push(TABLE_START.into());
            let line = |(code, (mnemonic, about)): (&Code, &(_, _))| {
                format!("{} {mnemonic} {about}", code.0)
            };
            lines.extend(self.codes.iter().map(line));
            lines.push(TABLE_END.into());
        }
        let note = |line: &String| Annotation {
            aux: line.as_str().into(),
            ..Annotation::new(0, Code::NOTE)
        };
        let end = (!lines.is_empty()).then(|| Annotation::new(0, Code::NULL));
        Ok(lines.iter().map(note).chain(end).collect())
    }
}
