//! Format 212 by byte shuffles, which the compiler does not find by itself.
#![allow(unsafe_code, reason = "vector code, tested equal to `packing::unit_212`")]

/// Decodes the first units of `bytes` into `samples`, and tells how many. The rest are left to the
/// caller, and on some processors that is all of them.
pub(super) fn unpack_212(bytes: &[u8], samples: &mut [i32]) -> usize {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("ssse3") {
        // SAFETY: the processor has the instructions that the function uses.
        return unsafe { with_ssse3(bytes, samples) };
    }
    let _ = (bytes, samples);
    0
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "ssse3")]
fn with_ssse3(bytes: &[u8], samples: &mut [i32]) -> usize {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    // Each sample gets a word of 16 bits: its own byte, and above it the byte that the unit shares.
    let order = _mm_setr_epi8(0, 1, 2, 1, 3, 4, 5, 4, 6, 7, 8, 7, 9, 10, 11, 10);
    // The first sample of a unit is then moved to the top of its word. In the second only the low
    // byte is, to meet the four bits that are there already.
    let moved = _mm_set1_epi32(0x00ff_0fff);
    let in_place = _mm_set1_epi32(0xf000_0000u32.cast_signed());
    let mut units = 0;
    for out in samples.as_chunks_mut::<8>().0 {
        let Some(&next) = bytes.get(3 * units..).and_then(<[u8]>::first_chunk) else { break };
        // SAFETY: both types are 16 plain bytes.
        let words = _mm_shuffle_epi8(unsafe { transmute::<[u8; 16], __m128i>(next) }, order);
        let shifted = _mm_slli_epi16::<4>(_mm_and_si128(words, moved));
        let top = _mm_or_si128(shifted, _mm_and_si128(words, in_place));
        let low = _mm_srai_epi32::<20>(_mm_unpacklo_epi16(top, top));
        let high = _mm_srai_epi32::<20>(_mm_unpackhi_epi16(top, top));
        // SAFETY: both types are 32 plain bytes.
        *out = unsafe { transmute::<[__m128i; 2], [i32; 8]>([low, high]) };
        units += 4;
    }
    units
}

#[cfg(test)]
mod tests {
    use crate::Format;
    use crate::signal::packing::{unit_212, unpack};

    #[test]
    fn shuffles_give_what_each_unit_gives_alone_at_every_length() {
        let bytes =
            Vec::from_iter((0..3000u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8));
        for units in (0..20).chain([1000]) {
            let (bytes, mut samples) = (&bytes[..3 * units], vec![0; 2 * units]);
            unpack(Format::Packed212, bytes, &mut samples);
            let alone = bytes.as_chunks().0.iter().flat_map(|&unit| unit_212(unit));
            assert_eq!(samples, Vec::from_iter(alone));
        }
    }
}
