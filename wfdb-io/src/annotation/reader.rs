//! Reads annotation files as a stream.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::{
    AUX, Annotation, CHAN, Code, Definitions, LARGEST_VALUE, NUM, SKIP, SUBTYP, VALUE_BITS,
};
use crate::error::Count;
use crate::path::Found;
use crate::record::Name;
use crate::{Error, ErrorKind, Result, SearchPath};

/// Comments at time 0 that are searched for definitions.
const MOST_OPENING_NOTES: usize = 1024;

/// Bytes read from the input at a time.
const BUFFER_BYTES: usize = 1 << 16;

/// An iterator over the annotations of a file, in the order stored. It does its own buffering.
///
/// A damaged file gives every annotation before the damage, then one error.
#[derive(Debug)]
pub struct Reader<R> {
    words: Words<R>,
    path: Option<PathBuf>,
    definitions: Definitions,
    /// What was read ahead in search of definitions, each with whether it is one.
    opening: VecDeque<(Result<Annotation>, bool)>,
    keeps_definitions: bool,
    scale: Option<f64>,
}

impl Reader<File> {
    /// Opens `RECORD.ANNOTATOR` on the `WFDB` path, without needing the record's header.
    pub fn open(record: &str, annotator: &str) -> Result<Self> {
        Self::of_file(Name::new(record).find_annotations(
            &SearchPath::from_env(),
            None,
            annotator,
        )?)
    }

    pub(crate) fn of_file(found: Found) -> Result<Self> {
        let reader = Self::new(found.open()?.0, &found.place.to_string())?;
        Ok(Self { path: Some(found.path), ..reader })
    }
}

impl<R: Read> Reader<R> {
    /// Reads the definitions at the start of `input`, which errors will call `name`.
    pub fn new(input: R, name: &str) -> Result<Self> {
        let mut words = Words::new(input, name);
        let (mut definitions, mut opening) = (Definitions::default(), VecDeque::new());
        while let Some(item) = words.annotation() {
            let note = item
                .as_ref()
                .ok()
                .filter(|it| it.time == 0 && [Code::NOTE, Code::NULL].contains(&it.code));
            let learnt = note.map(|note| definitions.learn(note)).transpose();
            let is_definition = learnt.map_err(|error| error.within(name))?;
            let is_last = note.is_none_or(|note| note.code == Code::NULL);
            opening.push_back((item, is_definition == Some(true)));
            if is_last || opening.len() == MOST_OPENING_NOTES {
                break;
            }
        }
        Ok(Self { words, path: None, definitions, opening, keeps_definitions: false, scale: None })
    }

    /// The file's own time resolution and codes.
    pub fn definitions(&self) -> &Definitions {
        &self.definitions
    }

    /// The file on this machine that is being read, if it was opened by name.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Gives times to the nearest of `rate` ticks a second. A file that states no resolution of its
    /// own is taken to count `record_rate` ticks a second.
    #[must_use]
    pub fn rescaled(mut self, record_rate: f64, rate: f64) -> Self {
        let scale = rate / self.definitions.resolution.unwrap_or(record_rate);
        self.scale = (scale != 1.0).then_some(scale);
        self
    }

    /// Also gives the annotations that hold the definitions, which are otherwise left out.
    #[must_use]
    pub fn with_definitions(mut self) -> Self {
        self.keeps_definitions = true;
        self
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Annotation>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut item = loop {
            match self.opening.pop_front() {
                None => break self.words.annotation()?,
                Some((_, true)) if !self.keeps_definitions => {}
                Some((item, _)) => break item,
            }
        };
        if let (Ok(annotation), Some(scale)) = (&mut item, self.scale) {
            annotation.time = (annotation.time as f64 * scale).round() as i64;
        }
        Some(item)
    }
}

/// The 16-bit words of a file, and the fields that carry over from one annotation to the next.
#[derive(Debug)]
struct Words<R> {
    input: BufReader<R>,
    name: String,
    offset: u64,
    /// The word after the last annotation, or the failure to read it. Nothing at the end.
    ahead: Option<Result<u16>>,
    time: i64,
    chan: u8,
    num: i8,
}

impl<R: Read> Words<R> {
    fn new(input: R, name: &str) -> Self {
        let input = BufReader::with_capacity(BUFFER_BYTES, input);
        let mut words =
            Self { input, name: name.into(), offset: 0, ahead: None, time: 0, chan: 0, num: 0 };
        words.ahead = match words.input.fill_buf() {
            Ok([]) => None,
            Ok(start) if is_aha(start) => Some(Err(Error::malformed(format_args!(
                "{name} is in the AHA tape format, which is not read. Convert it to the MIT format."
            )))),
            _ => Some(words.word()),
        };
        words
    }

    #[inline]
    fn annotation(&mut self) -> Option<Result<Annotation>> {
        self.ahead.take()?.and_then(|word| self.starting_with(word)).transpose()
    }

    /// Reads the annotation that starts at `word`; `None` at the end mark.
    ///
    /// A word holds a code above a value. The value of an annotation's own code is the time since
    /// the last one. `SKIP` comes before it, and `NUM`, `CHAN`, `SUBTYP` and `AUX` after it.
    #[inline]
    fn starting_with(&mut self, mut word: u16) -> Result<Option<Annotation>> {
        let mut found: Option<Annotation> = None;
        loop {
            match (word >> VALUE_BITS, &mut found) {
                (..=SKIP, Some(_)) => {
                    self.ahead = Some(Ok(word));
                    break;
                }
                _ if word == 0 => break,
                (SKIP, None) => {
                    let (high, low) = (self.word()?, self.word()?);
                    self.time =
                        self.time.saturating_add((i32::from(high) << 16 | i32::from(low)).into());
                }
                (NUM, _) => self.num = word as i8,
                (CHAN, _) => self.chan = word as u8,
                (SUBTYP, Some(annotation)) => annotation.subtyp = word as i8,
                (SUBTYP, None) => {}
                (AUX.., _) => {
                    let length = usize::from(word & LARGEST_VALUE);
                    let mut bytes = vec![0; length.next_multiple_of(2)];
                    self.fill(&mut bytes)?;
                    if let Some(annotation) = &mut found {
                        annotation.aux = bytes[..length].into();
                    }
                }
                (code, _) => {
                    self.time = self.time.saturating_add((word & LARGEST_VALUE).into());
                    found = Some(Annotation::new(self.time, Code(code as u8)));
                }
            }
            word = match self.word() {
                Ok(word) => word,
                Err(error) if found.is_none() => return Err(error),
                Err(error) => {
                    self.ahead = Some(Err(error));
                    break;
                }
            };
        }
        Ok(found.map(|annotation| Annotation { chan: self.chan, num: self.num, ..annotation }))
    }

    #[inline]
    fn word(&mut self) -> Result<u16> {
        let mut bytes = [0; 2];
        self.fill(&mut bytes).map(|()| u16::from_le_bytes(bytes))
    }

    #[inline]
    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.input.read_exact(bytes).map_err(|error| self.failure(error))?;
        self.offset += bytes.len() as u64;
        Ok(())
    }

    #[cold]
    fn failure(&self, error: io::Error) -> Error {
        if error.kind() != io::ErrorKind::UnexpectedEof {
            return Error::reading(&self.name, error);
        }
        let message = format!(
            "{} ends without its end mark, after byte {} and sample {}.\nIt is cut short, or is not \
             an annotation file: copy or make it again.",
            self.name,
            Count(self.offset),
            self.time
        );
        Error::new(ErrorKind::Truncated, message)
    }
}

/// Whether a file starts with two 16-byte entries, each with an AHA letter and its serial number.
fn is_aha(start: &[u8]) -> bool {
    const ENTRY_BYTES: usize = 16;
    let is_entry = |serial: u8| match start.get(ENTRY_BYTES * usize::from(serial - 1)..) {
        Some([0, letter, _, _, _, _, number, 0, ..]) => {
            b"EFNOPQRUV[]".contains(letter) && *number == serial
        }
        _ => false,
    };
    is_entry(1) && is_entry(2)
}
