//! The bit layouts of the uncompressed formats, in both directions.

use multiversion::multiversion;

use super::{Format, shuffle};

/// Decodes whole units. `samples` has room for exactly those in `bytes`.
#[multiversion(targets("x86_64+avx2", "x86_64+ssse3"))]
pub(super) fn unpack(format: Format, bytes: &[u8], samples: &mut [i32]) {
    match format {
        Format::Difference8 => units(bytes, samples, |[a]| [i32::from(a as i8)]),
        Format::Offset8 => units(bytes, samples, |[a]| [i32::from(a) - 128]),
        Format::Bits16 => units(bytes, samples, |word| [i16::from_le_bytes(word).into()]),
        Format::BigEndian16 => units(bytes, samples, |word| [i16::from_be_bytes(word).into()]),
        Format::Offset16 => {
            units(bytes, samples, |word| [i32::from(u16::from_le_bytes(word)) - 32_768])
        }
        Format::Bits24 => {
            units(bytes, samples, |[a, b, c]| [i32::from_le_bytes([0, a, b, c]) >> 8])
        }
        Format::Bits32 => units(bytes, samples, |word| [i32::from_le_bytes(word)]),
        Format::Packed212 => {
            let done = shuffle::unpack_212(bytes, samples);
            units(&bytes[3 * done..], &mut samples[2 * done..], unit_212);
        }
        Format::Packed310 => units(bytes, samples, |unit| {
            let word = i32::from_le_bytes(unit);
            let third = word >> 11 & 0x1f | word >> 27 << 5;
            [signed(word >> 1, 10), signed(word >> 17, 10), third]
        }),
        Format::Packed311 => units(bytes, samples, |unit| {
            let word = i32::from_le_bytes(unit);
            [signed(word, 10), signed(word >> 10, 10), signed(word >> 20, 10)]
        }),
        Format::Null | Format::Flac8 | Format::Flac16 | Format::Flac24 => {}
    }
}

/// The two samples of a unit of format 212.
#[inline(always)]
pub(super) fn unit_212(unit: [u8; 3]) -> [i32; 2] {
    let [first, nibbles, second] = [unit[0] as i32, unit[1] as i32, unit[2] as i32];
    [signed(first | nibbles << 8, 12), signed(second | nibbles >> 4 << 8, 12)]
}

/// Inlined, so that each layout is compiled for the caller's instruction set.
#[inline(always)]
fn units<const BYTES: usize, const SAMPLES: usize>(
    bytes: &[u8],
    samples: &mut [i32],
    decode: impl Fn([u8; BYTES]) -> [i32; SAMPLES],
) {
    for (unit, out) in bytes.as_chunks().0.iter().zip(samples.as_chunks_mut().0) {
        *out = decode(*unit);
    }
}

/// The low `bits` of `value`, as two's complement.
#[inline(always)]
fn signed(value: i32, bits: u32) -> i32 {
    value << (32 - bits) >> (32 - bits)
}

/// Encodes one unit, whose bytes are the first of those returned.
pub(super) fn pack(format: Format, [a, b, c]: [i32; 3]) -> [u8; 4] {
    let word = match format {
        Format::Offset8 => a + 128,
        Format::Offset16 => a + 32_768,
        Format::BigEndian16 => (a as i16).swap_bytes().into(),
        Format::Packed212 => a & 0xfff | (b & 0xf00) << 4 | (b & 0xff) << 16,
        Format::Packed310 => (a & 0x3ff) << 1 | (c & 0x1f) << 11 | (b & 0x3ff) << 17 | c >> 5 << 27,
        Format::Packed311 => a & 0x3ff | (b & 0x3ff) << 10 | (c & 0x3ff) << 20,
        _ => a,
    };
    word.to_le_bytes()
}
