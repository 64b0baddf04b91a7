//! WFDB time strings, to and from sample numbers.

mod date;
mod grammar;

pub use date::Date;
pub(crate) use grammar::seconds;
use grammar::{Day, Written};

use crate::error::quoted;
use crate::{Error, Result};

/// The milliseconds in a day.
pub(crate) const DAY_MS: i64 = 86_400_000;
/// No time may be this many samples from the start, so that the sum of two still fits an `i64`.
const FURTHEST_SAMPLE: f64 = (1u64 << 62) as f64;

/// Converts between a record's sample numbers and time strings.
///
/// ```
/// let clock = wfdb_io::Clock::new(360.0);
/// assert_eq!(clock.parse("1:30")?, 32_400);
/// assert_eq!(clock.parse("s77")?, 77);
/// assert_eq!(clock.elapsed(32_490), "1:30.250");
/// # Ok::<(), wfdb_io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Clock {
    pub(crate) rate: f64,
    /// Counts a second, and the count at sample 0.
    pub(crate) counter: (f64, f64),
    /// Milliseconds after midnight at sample 0.
    pub(crate) start: Option<u32>,
    pub(crate) date: Option<Date>,
    pub(crate) end: Option<u64>,
}

impl Clock {
    /// A clock of `rate` samples a second, with no known start or end.
    pub fn new(rate: f64) -> Self {
        Self { rate, counter: (rate, 0.0), start: None, date: None, end: None }
    }

    /// Samples a second.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The same clock, counting `rate` samples a second.
    #[must_use]
    pub fn at_rate(&self, rate: f64) -> Self {
        let end = self.end.map(|end| (end as f64 * (rate / self.rate)).round() as u64);
        Self { rate, end, ..self.clone() }
    }

    /// The sample number that a time string stands for.
    ///
    /// | Form | Meaning |
    /// |---|---|
    /// | `143`, `2:14.875`, `4:02:01` | time since the start |
    /// | `s12345` | a sample number |
    /// | `c350.5` | a counter value |
    /// | `e` | the end of the record |
    /// | `[13:06:00]`, `[8:0:0 1]`, `[12:0:0 1/3/1992]` | a time on the first day, the next, or a date |
    pub fn parse(&self, text: &str) -> Result<u64> {
        u64::try_from(self.parse_signed(text)?).map_err(|_| {
            Error::argument(format_args!(
                "{} is before the record starts; for the next day, write [HH:MM:SS 1]",
                quoted(text)
            ))
        })
    }

    /// As [`parse`](Self::parse), but a time before the record's start is negative.
    pub fn parse_signed(&self, text: &str) -> Result<i64> {
        let refuse = |why: &str| Error::argument(format_args!("{} {why}", quoted(text)));
        let written = grammar::time(text).ok_or_else(|| {
            refuse("is not a time: write 90, 1:30, 0:01:30.5, s4500, [13:06:00] or e")
        })?;
        let samples = match written {
            Written::Seconds(seconds) => seconds * self.rate,
            Written::Sample(sample) => sample.trunc(),
            Written::Counter(count) => {
                ((count - self.counter.1) * self.rate / self.counter.0).trunc()
            }
            Written::End => match self.end {
                Some(end) => end as f64,
                None => return Err(refuse("needs the record's length, which is unknown")),
            },
            Written::OfDay(seconds, day) => {
                let days = match (day, self.date) {
                    (None, _) => 0,
                    (Some(Day::AfterStart(days)), _) => i64::from(days),
                    (Some(Day::Dated(date)), Some(first)) => date.since(first),
                    (Some(Day::Dated(_)), None) => {
                        return Err(refuse("has a date, but the record's header has none"));
                    }
                };
                let start = i64::from(self.start.unwrap_or(0)) - days * DAY_MS;
                (seconds * 1000.0 - start as f64) * self.rate / 1000.0
            }
        };
        if samples.is_nan() || samples.abs() >= FURTHEST_SAMPLE {
            return Err(refuse("is too far from the start"));
        }
        Ok(samples.round() as i64)
    }

    /// The time from the start to `sample`, as `M:SS.mmm` or `H:MM:SS.mmm`.
    pub fn elapsed(&self, sample: i64) -> String {
        let ms = self.milliseconds(sample).unsigned_abs();
        let sign = if sample < 0 { "-" } else { "" };
        let (hours, minutes, seconds, ms) =
            (ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000);
        match hours {
            0 => format!("{sign}{minutes}:{seconds:02}.{ms:03}"),
            _ => format!("{sign}{hours}:{minutes:02}:{seconds:02}.{ms:03}"),
        }
    }

    /// The time of day at `sample`, as `[HH:MM:SS.mmm DD/MM/YYYY]`, if the start is known.
    ///
    /// Without a date, the days since the start follow the time once there are any.
    pub fn time_of_day(&self, sample: i64) -> Option<String> {
        let ms = self.milliseconds(sample).saturating_add(self.start()?.into());
        let (days, time) = (ms.div_euclid(DAY_MS), clock_face(ms.rem_euclid(DAY_MS) as u32));
        Some(match self.date {
            Some(date) => format!("[{time} {}]", date.plus(days)),
            None if days == 0 => format!("[{time}]"),
            None => format!("[{time} {days}]"),
        })
    }

    /// Milliseconds from midnight to sample 0, if known. Midnight on no date means unknown.
    pub fn start(&self) -> Option<u32> {
        let start = self.start.unwrap_or(0);
        (start != 0 || self.date.is_some()).then_some(start)
    }

    /// The time from the start to `sample`, to the nearest millisecond.
    #[inline]
    pub fn milliseconds(&self, sample: i64) -> i64 {
        let ms = sample as f64 * 1000.0 / self.rate;
        (ms + 0.5f64.copysign(ms)) as i64
    }
}

/// `HH:MM:SS.mmm` for a number of milliseconds after midnight.
pub(crate) fn clock_face(ms: u32) -> String {
    format!("{:02}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
}
