//! Numbers and times exactly as C's `printf` and the WFDB library print them, only faster.

use std::io::{self, Write};

use wfdb_io::Clock;

/// Bytes gathered before they go to standard output.
const BUFFER: usize = 1 << 16;
/// Room for the longest number that is formatted here, with its padding.
const FIELD: usize = 24;
/// The columns of a time such as `hh:mm:ss.mmm`.
pub const CLOCK_WIDTH: usize = 12;
/// The milliseconds in a day.
const DAY_MS: i64 = 86_400_000;

/// Text on its way to standard output.
#[derive(Default)]
pub struct Printer {
    pub bytes: Vec<u8>,
}

impl Printer {
    #[inline]
    pub fn text(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// `%*s`
    pub fn right(&mut self, text: &str, width: usize) {
        self.bytes.resize(self.bytes.len() + width.saturating_sub(text.len()), b' ');
        self.text(text);
    }

    /// `%*d`
    #[inline]
    pub fn integer(&mut self, value: i64, width: usize) {
        self.digits(value.unsigned_abs(), value < 0, width, 0);
    }

    /// `%*.*f`
    #[inline]
    pub fn fixed(&mut self, value: f64, width: usize, decimals: usize) {
        let scale = 10u64.pow(decimals as u32) as f64;
        let scaled = value.abs() * scale;
        if scaled.is_nan() || scaled >= 1e15 {
            return self.text(&format!("{value:width$.decimals$}"));
        }
        let whole = scaled as i64;
        let rest = scaled - whole as f64;
        let mut up = rest > 0.5;
        if rest == 0.5 {
            // The product was rounded. What it lost decides; a true tie goes to the even digit.
            let lost = value.abs().mul_add(scale, -scaled);
            up = lost > 0.0 || lost == 0.0 && whole % 2 == 1;
        }
        self.digits(whole as u64 + u64::from(up), value.is_sign_negative(), width, decimals);
    }

    #[inline]
    fn digits(&mut self, mut value: u64, negative: bool, width: usize, decimals: usize) {
        let digits = (value.checked_ilog10().unwrap_or(0) as usize).max(decimals) + 1;
        let length = width.max(digits + usize::from(decimals > 0) + usize::from(negative));
        let start = self.bytes.len();
        // A copy of fixed size, cut afterwards, is faster than one of the right size.
        self.bytes.extend_from_slice(&[b' '; FIELD]);
        self.bytes.truncate(start + length);
        let mut places = self.bytes[start..].iter_mut().rev();
        let mut put = |byte| places.next().map(|place| *place = byte);
        for place in 1..=digits {
            put(b'0' + (value % 10) as u8);
            value /= 10;
            if place == decimals {
                put(b'.');
            }
        }
        if negative {
            put(b'-');
        }
    }

    /// Ends a line, and passes the text on if enough has gathered.
    #[inline]
    pub fn end_line(&mut self) -> io::Result<()> {
        self.bytes.push(b'\n');
        if self.bytes.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(&self.bytes)?;
        self.bytes.clear();
        out.flush()
    }
}

/// Prints sample numbers as times.
pub struct Stamps {
    pub clock: Clock,
    /// The day last printed, and what follows the time on that day.
    day: Option<(i64, String)>,
}

impl Stamps {
    pub fn new(clock: Clock) -> Self {
        Self { clock, day: None }
    }

    /// The time since the start, in `width` columns.
    pub fn elapsed(&self, out: &mut Printer, sample: i64, width: usize) {
        let ms = self.clock.milliseconds(sample);
        if !(0..DAY_MS).contains(&ms) {
            return out.right(&self.clock.elapsed(sample), width);
        }
        let mut face = face(ms);
        let zeros = face[..4].iter().take_while(|byte| matches!(byte, b'0' | b':')).count();
        face[..zeros].fill(b' ');
        out.right("", width.saturating_sub(face.len()));
        out.bytes.extend_from_slice(&face[zeros.min(face.len().saturating_sub(width))..]);
    }

    /// The time of day in brackets, or the elapsed time where the start is unknown.
    pub fn of_day(&mut self, out: &mut Printer, sample: i64, width: usize) {
        let Some(start) = self.clock.start() else { return self.elapsed(out, sample, width) };
        let ms = self.clock.milliseconds(sample).saturating_add(start.into());
        let today = ms.div_euclid(DAY_MS);
        self.day.take_if(|(day, _)| *day != today);
        let (_, rest) = self.day.get_or_insert_with(|| {
            let whole = self.clock.time_of_day(sample).unwrap_or_default();
            (today, whole.chars().skip("[HH:MM:SS.mmm".len()).collect())
        });
        out.text("[");
        out.bytes.extend_from_slice(&face(ms.rem_euclid(DAY_MS)));
        out.text(rest);
    }
}

/// `HH:MM:SS.mmm` for less than a day.
fn face(ms: i64) -> [u8; CLOCK_WIDTH] {
    let digit = |unit: u32, base: u32| b'0' + (ms as u32 / unit % base) as u8;
    let [hours, minutes, seconds] = [(3_600_000, 10), (60_000, 6), (1000, 6)]
        .map(|(unit, tens)| (digit(unit * 10, tens), digit(unit, 10)));
    let [a, b, c] = [100, 10, 1].map(|unit| digit(unit, 10));
    [hours.0, hours.1, b':', minutes.0, minutes.1, b':', seconds.0, seconds.1, b'.', a, b, c]
}

#[cfg(test)]
mod tests {
    use super::Printer;

    #[test]
    fn fixed_rounds_as_the_standard_library_does_on_ties_and_near_them() {
        for divisor in [2000.0, 16.0, 360.0, -200.0, 1e-12, 3e9] {
            for (numerator, decimals) in (-3000..3000).zip([0, 3, 3, 8, 15].into_iter().cycle()) {
                let value = f64::from(numerator) / divisor;
                let mut out = Printer::default();
                out.fixed(value, 7, decimals);
                assert_eq!(String::from_utf8(out.bytes).unwrap(), format!("{value:7.decimals$}"));
            }
        }
    }
}
