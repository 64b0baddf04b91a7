//! Uncompressed signal files, in which a sample's place follows from its number.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::{Format, packing};

#[derive(Debug)]
pub(super) struct Plain {
    file: File,
    format: Format,
    offset: u64,
    size: u64,
    bytes: Vec<u8>,
    samples: Vec<i32>,
}

impl Plain {
    pub fn new(file: File, size: u64, format: Format, offset: u64) -> Self {
        let size = size.saturating_sub(offset);
        Self { file, format, offset, size, bytes: Vec::new(), samples: Vec::new() }
    }

    /// The samples in the file, over all its signals.
    pub fn length(&self) -> u64 {
        self.format.samples_in(self.size)
    }

    /// The `count` stored values from number `first` on, which must be in the file.
    pub fn read(&mut self, first: u64, count: usize) -> io::Result<&mut [i32]> {
        let (unit_samples, unit_bytes) = self.format.unit();
        let before = (first % unit_samples as u64) as usize;
        let units = (before + count).div_ceil(unit_samples);
        let start = first / unit_samples as u64 * unit_bytes as u64;
        self.bytes.resize(units * unit_bytes, 0);
        self.samples.resize(units * unit_samples, 0);
        // The file may end in part of a unit.
        let stored = self.size.saturating_sub(start).min(self.bytes.len() as u64) as usize;
        self.file.seek(SeekFrom::Start(self.offset + start))?;
        self.file.read_exact(&mut self.bytes[..stored])?;
        packing::unpack(self.format, &self.bytes, &mut self.samples);
        Ok(&mut self.samples[before..before + count])
    }
}
