//! The ways in which samples are stored.

use std::fmt::{self, Display};

use crate::Error;

/// How the samples of a signal are stored. It converts from, and shows as, its number in a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// 0: nothing is stored, and every sample is invalid.
    Null = 0,
    /// 8: each byte is the step from the sample before.
    Difference8 = 8,
    /// 16: two bytes, the low one first.
    Bits16 = 16,
    /// 24: three bytes, the low one first.
    Bits24 = 24,
    /// 32: four bytes, the low one first.
    Bits32 = 32,
    /// 61: two bytes, the high one first.
    BigEndian16 = 61,
    /// 80: one byte, 128 above the value.
    Offset8 = 80,
    /// 160: two bytes, 32,768 above the value.
    Offset16 = 160,
    /// 212: two 12-bit samples in three bytes.
    Packed212 = 212,
    /// 310: three 10-bit samples in two 16-bit words.
    Packed310 = 310,
    /// 311: three 10-bit samples in one 32-bit word.
    Packed311 = 311,
    /// 508: FLAC of 8 bits.
    Flac8 = 508,
    /// 516: FLAC of 16 bits.
    Flac16 = 516,
    /// 524: FLAC of 24 bits.
    Flac24 = 524,
}

use Format::*;

const ALL: [Format; 14] = [
    Null,
    Difference8,
    Bits16,
    Bits24,
    Bits32,
    BigEndian16,
    Offset8,
    Offset16,
    Packed212,
    Packed310,
    Packed311,
    Flac8,
    Flac16,
    Flac24,
];

impl Format {
    /// Bits stored for a sample.
    pub fn bits(self) -> u32 {
        match self {
            Null => 0,
            Difference8 | Offset8 | Flac8 => 8,
            Packed310 | Packed311 => 10,
            Packed212 => 12,
            Bits16 | BigEndian16 | Offset16 | Flac16 => 16,
            Bits24 | Flac24 => 24,
            Bits32 => 32,
        }
    }

    /// The stored value that marks an invalid sample: the lowest that fits.
    pub(crate) fn invalid(self) -> Option<i32> {
        (!matches!(self, Null | Difference8)).then(|| i32::MIN >> (32 - self.bits()))
    }

    pub(crate) fn is_flac(self) -> bool {
        matches!(self, Flac8 | Flac16 | Flac24)
    }

    /// The samples and the bytes in the smallest unit that can be decoded alone.
    pub(crate) fn unit(self) -> (usize, usize) {
        match self {
            Packed212 => (2, 3),
            Packed310 | Packed311 => (3, 4),
            _ => (1, (self.bits() as usize / 8).max(1)),
        }
    }

    /// The whole samples in so many bytes, which may end in part of a unit.
    pub(crate) fn samples_in(self, bytes: u64) -> u64 {
        let (samples, size) = self.unit();
        let in_part = match (self, bytes % size as u64) {
            (Packed311, 3) => 2,
            (Packed212 | Packed310 | Packed311, 2 | 3) => 1,
            _ => 0,
        };
        bytes / size as u64 * samples as u64 + in_part
    }
}

impl TryFrom<u32> for Format {
    type Error = Error;

    fn try_from(number: u32) -> Result<Self, Error> {
        ALL.into_iter().find(|&format| format as u32 == number).ok_or_else(|| {
            let known = ALL.map(|format| format.to_string()).join(", ");
            Error::malformed(format_args!("there is no format {number}: the formats are {known}"))
        })
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (*self as u32).fmt(f)
    }
}
