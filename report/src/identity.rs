//! Tells one recording from another, so that a browser keeps each one's unsaved corrections apart.

use atria_analysis::{Analysis, Result};
use atria_plugins::Ecg;

/// The places at which samples are read. They are spread out, as many recordings start flat.
const PLACES: i64 = 16;
/// The samples read at each place.
const SAMPLES: i64 = 256;
/// The start and the multiplier of the 64-bit FNV hash, which no version of Rust changes.
const FNV_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01b3;

/// The recording's name, the stretch analysed, and a hash of some of its samples.
///
/// No mark goes into it, so it is the same once corrections are applied. The name alone would not
/// do: a device may call every recording `export.csv`.
pub(super) fn of(analysis: &Analysis) -> Result<String> {
    let (leads, span) = (analysis.leads(), analysis.leads().span());
    let (mut hash, mut block) = (FNV_BASIS, [Vec::new()]);
    for place in 0..PLACES {
        let first = span.start + (span.end - span.start) / PLACES * place;
        leads.read(&[0], first..(first + SAMPLES).min(span.end).max(first), &mut block)?;
        for byte in block[0].iter().flat_map(|sample| sample.to_le_bytes()) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
        }
    }
    Ok(format!("{} {span:?} {hash:016x}", analysis.recording().name()))
}
