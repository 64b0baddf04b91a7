//! The largest input accepted. Anything past a limit is refused at once.

/// Bytes in a header file.
pub const HEADER_BYTES: u64 = 16 << 20;
/// Bytes in a line of a header.
pub const LINE_BYTES: u64 = 65_536;
/// Signals in a record.
pub const SIGNALS: u64 = 4096;
/// Segments in a record. A segment cannot have segments of its own.
pub const SEGMENTS: u64 = 200_000;
/// Samples in a frame, over all signals.
pub const FRAME_SAMPLES: u64 = 1 << 22;
/// Samples of one signal in a record: 34 years at 1 kHz.
pub const SAMPLES: u64 = 1 << 40;
/// Samples of one signal in one call of [`Reader::read`](crate::Reader::read).
pub const BLOCK_SAMPLES: u64 = 1 << 28;
/// Frames a second, and ticks a second of an annotation file.
pub const RATE: u64 = 10_000_000;
/// Bytes in the `aux` field of an annotation that is written.
pub const AUX_BYTES: u64 = 255;
/// Bytes in a file fetched from a URL.
pub const DOWNLOAD_BYTES: u64 = 64 << 30;

/// One frame in eleven days. Slower rates would overflow the arithmetic of dates.
const SLOWEST_RATE: f64 = 1e-6;

/// Passes on a rate in Hz that is positive and within the limit.
pub(crate) fn rate(rate: f64) -> crate::Result<f64> {
    if rate > RATE as f64 {
        Err(crate::Error::limit(format_args!("the rate {rate:e} Hz"), RATE))
    } else if rate >= SLOWEST_RATE {
        Ok(rate)
    } else {
        Err(crate::Error::malformed(format_args!("the rate must be at least {SLOWEST_RATE} Hz")))
    }
}

/// Passes on a count that is within `limit`.
pub(crate) fn count(what: &str, count: u64, limit: u64) -> crate::Result<u64> {
    if count > limit {
        let count = crate::error::Count(count);
        return Err(crate::Error::limit(format_args!("{what} ({count})"), limit));
    }
    Ok(count)
}
