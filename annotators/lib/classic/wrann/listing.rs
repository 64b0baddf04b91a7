//! Reads the text that `rdann` prints, also after an editor or a spreadsheet has saved it.

use std::collections::VecDeque;
use std::io::{BufRead, Cursor};

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::{Encoding, UTF_8};
use wfdb_io::Clock;
use wfdb_io::annotation::{Annotation, Code, Definitions};

use crate::classic::subject::is_opening_note;
use crate::cli;

/// The longest line, in bytes. One with the longest `aux` has about 330.
const MAX_LINE: u64 = 4096;
const SHAPE: &str = "a line holds a time, a sample number, a type, subtyp, chan and num, as rdann \
                     prints them without -x";

pub struct Listing<'a> {
    input: Box<dyn BufRead + 'a>,
    clock: Clock,
    definitions: Definitions,
    /// Annotations read ahead in search of definitions.
    opening: VecDeque<Annotation>,
    line: u64,
    bytes: Vec<u8>,
    unknown_types: u64,
    before_start: u64,
}

impl<'a> Listing<'a> {
    pub fn new(mut input: impl BufRead + 'a, clock: Clock) -> Result<Self> {
        let input: Box<dyn BufRead> = match Encoding::for_bom(input.fill_buf()?) {
            Some((encoding, _)) if encoding != UTF_8 => {
                let mut bytes = Vec::new();
                input.read_to_end(&mut bytes)?;
                Box::new(Cursor::new(encoding.decode(&bytes).0.into_owned()))
            }
            _ => Box::new(input),
        };
        let mut listing = Self {
            input,
            clock,
            definitions: Definitions::default(),
            opening: VecDeque::new(),
            line: 0,
            bytes: Vec::new(),
            unknown_types: 0,
            before_start: 0,
        };
        listing.read_definitions()?;
        Ok(listing)
    }

    /// What `rdann -f 0` shows before the annotations: comments, then one of no type.
    fn read_definitions(&mut self) -> Result<()> {
        while let Some(annotation) = self.read()? {
            let more = is_opening_note(&annotation);
            self.opening.push_back(annotation);
            if !more {
                break;
            }
        }
        if self.opening.back() == Some(&Annotation::new(0, Code::NULL)) {
            for note in std::mem::take(&mut self.opening) {
                if !self.definitions.learn(&note).context("standard input")? {
                    self.opening.push_back(note);
                }
            }
        }
        Ok(())
    }

    pub fn definitions(&self) -> &Definitions {
        &self.definitions
    }

    pub fn next(&mut self) -> Result<Option<Annotation>> {
        self.opening.pop_front().map_or_else(|| self.read(), |annotation| Ok(Some(annotation)))
    }

    /// The line read last, for a message.
    pub fn place(&self) -> String {
        format!("standard input, line {}", self.line)
    }

    /// Reports what was not written as it stood.
    pub fn warn(&self) {
        if self.unknown_types > 0 {
            let count = self.unknown_types;
            cli::warn(format_args!("annotations of unknown type became comments: {count}"));
        }
        if self.before_start > 0 {
            let count = self.before_start;
            cli::warn(format_args!("annotations before the record's start were left out: {count}"));
        }
    }

    fn read(&mut self) -> Result<Option<Annotation>> {
        loop {
            let mut bytes = std::mem::take(&mut self.bytes);
            if !self.read_line(&mut bytes).with_context(|| self.place())? {
                return Ok(None);
            }
            let line = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
            let parsed = self.parse(line).with_context(|| self.place())?;
            self.bytes = bytes;
            if parsed.is_some() {
                return Ok(parsed);
            }
        }
    }

    /// Reads up to a line feed, a carriage return or both. False at the end of the input.
    fn read_line(&mut self, bytes: &mut Vec<u8>) -> Result<bool> {
        bytes.clear();
        self.line += 1;
        loop {
            let chunk = self.input.fill_buf()?;
            let end = chunk.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (length, ending) = end.map_or((chunk.len(), None), |end| (end, Some(chunk[end])));
            bytes.extend_from_slice(&chunk[..length]);
            self.input.consume(length + usize::from(ending.is_some()));
            ensure!(bytes.len() as u64 <= MAX_LINE, "it is past the limit of {MAX_LINE} bytes");
            if ending == Some(b'\r') && self.input.fill_buf()?.first() == Some(&b'\n') {
                self.input.consume(1);
            }
            if ending.is_some() || length == 0 {
                return Ok(ending.is_some() || !bytes.is_empty());
            }
        }
    }

    /// The annotation on a line, unless the line is blank, a comment or the headings.
    fn parse(&mut self, line: &[u8]) -> Result<Option<Annotation>> {
        let mut words = Words(line);
        let stamp = match line.trim_ascii_start() {
            [] | [b'#', ..] | [0x1a] => return Ok(None),
            [b'[', ..] => words.through(b']'),
            _ => words.next(),
        };
        if ["time", "elapsed"].iter().any(|heading| stamp.eq_ignore_ascii_case(heading)) {
            return Ok(None);
        }
        let sample = words.next();
        let sample: i64 =
            sample.parse().map_err(|_| anyhow!("{sample:?} is no sample number: {SHAPE}"))?;
        let mut annotation = Annotation::new(self.time(stamp, sample)?, Code::NULL);
        if annotation.time < 0 && sample >= 0 {
            self.before_start += 1;
            return Ok(None);
        }
        // Code 0 is printed as a blank, so exactly three numbers follow the sample number.
        let mut ahead = Words(words.0.split(|&byte| byte == b'\t').next().unwrap_or_default());
        let blank = (0..3).all(|_| ahead.next().parse::<i64>().is_ok()) && ahead.next().is_empty();
        let mnemonic = if blank { "[0]" } else { words.next() };
        ensure!(!mnemonic.is_empty(), "the type is missing: {SHAPE}");
        annotation.subtyp = words.field("subtyp", "-128 to 127")?;
        annotation.chan = words.field("chan", "0 to 255")?;
        annotation.num = words.field("num", "-128 to 127")?;
        let aux = match words.0.iter().position(|&byte| byte != b' ') {
            Some(start) => words.0[start..].strip_prefix(b"\t").unwrap_or(&words.0[start..]),
            None => &[],
        };
        (annotation.code, annotation.aux) = match self.definitions.code(mnemonic) {
            Some(code) => (code, aux.into()),
            None => {
                self.unknown_types += 1;
                (Code::NOTE, [mnemonic.as_bytes(), aux].join(&b' ').trim_ascii_end().into())
            }
        };
        Ok(Some(annotation))
    }

    /// A time of day overrules the sample number, so that a listing can move to another record.
    fn time(&self, stamp: &str, sample: i64) -> Result<i64> {
        if !stamp.starts_with('[') {
            return Ok(sample);
        }
        let time = self.clock.parse_signed(stamp)?;
        // Above 1 kHz a millisecond holds several samples, and the sample number says which.
        let agrees = self.clock.milliseconds(time) == self.clock.milliseconds(sample);
        Ok(if agrees { sample } else { time })
    }
}

/// What is left of a line.
#[derive(Clone, Copy)]
struct Words<'a>(&'a [u8]);

impl<'a> Words<'a> {
    /// The next word, empty at the end of the line.
    fn next(&mut self) -> &'a str {
        self.take(|rest| rest.iter().position(u8::is_ascii_whitespace))
    }

    fn through(&mut self, last: u8) -> &'a str {
        self.take(|rest| rest.iter().position(|&byte| byte == last).map(|end| end + 1))
    }

    fn take(&mut self, end: impl Fn(&[u8]) -> Option<usize>) -> &'a str {
        let rest = self.0.trim_ascii_start();
        let word;
        (word, self.0) = rest.split_at(end(rest).unwrap_or(rest.len()));
        str::from_utf8(word).unwrap_or("\u{fffd}")
    }

    /// A small number, which is 0 if the line ends or its `aux` begins first.
    fn field<T: TryFrom<i64> + Default>(&mut self, name: &str, range: &str) -> Result<T> {
        let mut ahead = *self;
        let word = ahead.next();
        match word.parse::<i64>().map(T::try_from) {
            Ok(Ok(value)) => {
                *self = ahead;
                Ok(value)
            }
            Err(_) if word.is_empty() || self.0.starts_with(b"\t") && !word.contains('.') => {
                Ok(T::default())
            }
            _ => bail!("{name} must be a whole number from {range}, not {word:?}"),
        }
    }
}
