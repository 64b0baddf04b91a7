//! Writes annotation files as a stream.

use std::io::Write;

use super::{
    AUX, Annotation, CHAN, Code, Definitions, LARGEST_VALUE, NUM, SKIP, SUBTYP, VALUE_BITS,
};
use crate::{Error, Result, limits};

/// Bytes gathered before they are passed on.
const BUFFER_BYTES: usize = 1 << 16;
/// The furthest time from 0. Each 2³¹ samples of a gap take six bytes.
const LATEST: u64 = 1 << 48;

/// Writes annotations in the order given. It does its own buffering, so call [`finish`](Self::finish).
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    name: String,
    bytes: Vec<u8>,
    time: i64,
    chan: u8,
    num: i8,
}

impl<W: Write> Writer<W> {
    /// Starts a file with `definitions`, which may be the default. Errors will call it `name`.
    pub fn new(out: W, name: &str, definitions: &Definitions) -> Result<Self> {
        let mut writer =
            Self { out, name: name.into(), bytes: Vec::new(), time: 0, chan: 0, num: 0 };
        definitions.annotations()?.iter().try_for_each(|note| writer.write(note))?;
        Ok(writer)
    }

    /// Adds an annotation. Other programs expect times that never go back.
    pub fn write(&mut self, annotation: &Annotation) -> Result<()> {
        let Annotation { time, code, subtyp, chan, num, ref aux } = *annotation;
        limits::count("the length of an aux text", aux.len() as u64, limits::AUX_BYTES)
            .and_then(|_| limits::count("the time", time.unsigned_abs(), LATEST))
            .map_err(|error| error.within(format_args!("{}, sample {time}", self.name)))?;
        let gap = time - self.time;
        // Code 0 with no gap would be the end mark, so it steps back and comes forward by one.
        let step = match gap {
            _ if code == Code::NULL => 1,
            _ if (0..=LARGEST_VALUE.into()).contains(&gap) => gap,
            _ => 0,
        };
        let mut rest = gap - step;
        while rest != 0 {
            let skip = rest.clamp(i32::MIN.into(), i32::MAX.into());
            self.word(SKIP, 0);
            self.bytes.extend(((skip >> 16) as u16).to_le_bytes());
            self.bytes.extend((skip as u16).to_le_bytes());
            rest -= skip;
        }
        self.word(code.0.into(), step as i16);
        if subtyp != 0 {
            self.word(SUBTYP, subtyp.into());
        }
        if chan != self.chan {
            self.word(CHAN, chan.into());
        }
        if num != self.num {
            self.word(NUM, num.into());
        }
        if !aux.is_empty() {
            self.word(AUX, aux.len() as i16);
            self.bytes.extend_from_slice(aux);
            self.bytes.resize(self.bytes.len().next_multiple_of(2), 0);
        }
        (self.time, self.chan, self.num) = (time, chan, num);
        if self.bytes.len() >= BUFFER_BYTES { self.pass_on() } else { Ok(()) }
    }

    /// Writes the end mark, and gives the flushed writer back.
    pub fn finish(mut self) -> Result<W> {
        self.word(0, 0);
        self.pass_on()?;
        Ok(self.out)
    }

    fn word(&mut self, code: u16, value: i16) {
        let value = value as u16 & ((1 << VALUE_BITS) - 1);
        self.bytes.extend((code << VALUE_BITS | value).to_le_bytes());
    }

    fn pass_on(&mut self) -> Result<()> {
        let written = self.out.write_all(&self.bytes).and_then(|()| self.out.flush());
        self.bytes.clear();
        written.map_err(|error| Error::writing(&self.name, error))
    }
}
