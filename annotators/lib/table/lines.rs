//! Lines of text from bytes in UTF-8, UTF-16 or Windows-1252, with any line ending.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Context, Result, bail};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The longest line, in bytes: room for 50,000 columns.
pub(super) const MAX_LINE: usize = 1 << 20;
const BUFFER: usize = 1 << 16;

/// A stream of decoded lines.
pub(super) struct Lines {
    input: BufReader<Box<dyn Read>>,
    bytes: Vec<u8>,
    after_return: bool,
    /// The number of the line read last, from 1.
    pub number: u64,
}

impl Lines {
    pub fn new(mut input: Box<dyn Read>) -> Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(4).read_to_end(&mut start)?;
        if start == b"PK\x03\x04" || start == b"\xd0\xcf\x11\xe0" {
            bail!("this is a workbook or an archive, not text. Save the sheet as CSV");
        }
        let (encoding, mark) = Encoding::for_bom(&start).unwrap_or(match start[..] {
            [1..=255, 0, 1..=255, 0] => (UTF_16LE, 0),
            [0, 1..=255, 0, 1..=255] => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        });
        let mut input: Box<dyn Read> = Box::new(Cursor::new(start.split_off(mark)).chain(input));
        if encoding != UTF_8 {
            let decoder = Some(encoding.new_decoder_without_bom_handling());
            input = Box::new(Utf16 { input, decoder, decoded: Cursor::default() });
        }
        let input = BufReader::with_capacity(BUFFER, input);
        Ok(Self { input, bytes: Vec::new(), after_return: false, number: 0 })
    }

    /// Appends the next line to `text`, without its ending. False at the end of the input.
    pub fn append_to(&mut self, text: &mut String) -> Result<bool> {
        self.bytes.clear();
        loop {
            let chunk = self.input.fill_buf().context("cannot be read")?;
            let Some(&first) = chunk.first() else {
                if self.bytes.is_empty() {
                    return Ok(false);
                }
                break;
            };
            if std::mem::take(&mut self.after_return) && first == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = chunk.iter().position(|&byte| matches!(byte, b'\n' | b'\r' | 0));
            let (length, ending) = end.map_or((chunk.len(), None), |end| (end, Some(chunk[end])));
            self.bytes.extend_from_slice(&chunk[..length]);
            self.input.consume(length + usize::from(ending.is_some()));
            if ending == Some(0) {
                bail!("line {} holds binary data, not text", self.number + 1);
            }
            if self.bytes.len() > MAX_LINE {
                bail!("line {} is longer than the limit of {MAX_LINE} bytes", self.number + 1);
            }
            if ending.is_some() {
                self.after_return = ending == Some(b'\r');
                break;
            }
        }
        self.number += 1;
        match std::str::from_utf8(&self.bytes) {
            // Joined files carry a byte-order mark each, and DOS ends a file with Ctrl-Z.
            Ok(line) => text.push_str(line.trim_start_matches('\u{feff}').trim_end_matches('\x1a')),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(&self.bytes).0),
        }
        Ok(true)
    }
}

/// UTF-16 read as UTF-8.
struct Utf16 {
    input: Box<dyn Read>,
    decoder: Option<Decoder>,
    decoded: Cursor<Vec<u8>>,
}

impl Read for Utf16 {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(out)?;
            let (0, Some(decoder)) = (count, &mut self.decoder) else { return Ok(count) };
            let mut raw = [0; 4096];
            let length = self.input.read(&mut raw)?;
            let mut text = String::with_capacity(3 * raw.len());
            let _ = decoder.decode_to_string(&raw[..length], &mut text, length == 0);
            self.decoded = Cursor::new(text.into_bytes());
            if length == 0 {
                self.decoder = None;
            }
        }
    }
}
