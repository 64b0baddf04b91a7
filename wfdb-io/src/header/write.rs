//! From the content of a header to its text.

use std::fmt::{self, Display, Formatter};

use super::{Header, Signal};
use crate::time::clock_face;

impl Display for Header {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match &self.segments {
            Some(parts) => write!(f, "{}/{} {}", self.name, parts.list.len(), parts.signal_count)?,
            None => write!(f, "{} {}", self.name, self.signals.len())?,
        }
        write!(f, " {}", rounded(self.frame_rate))?;
        if let Some((rate, base)) = self.counter {
            write!(f, "/{rate}({base})")?;
        }
        write!(f, " {}", self.frames.unwrap_or(0))?;
        if self.start_time.is_some() || self.start_date.is_some() {
            write!(f, " {}", clock_face(self.start_time.unwrap_or(0)).trim_end_matches(".000"))?;
        }
        if let Some(date) = self.start_date {
            write!(f, " {date}")?;
        }
        writeln!(f)?;
        for signal in &self.signals {
            signal_line(signal, f)?;
        }
        for (name, frames) in self.segments.iter().flat_map(|segments| &segments.list) {
            writeln!(f, "{name} {frames}")?;
        }
        let mut lines = self.comments.iter().flat_map(|comment| comment.split('\n'));
        lines.try_for_each(|line| writeln!(f, "# {line}"))
    }
}

fn signal_line(signal: &Signal, f: &mut Formatter) -> fmt::Result {
    write!(f, "{} {}", signal.file, signal.format)?;
    let samples = signal.samples_per_frame as u64;
    for (sign, value, usual) in
        [('x', samples, 1), (':', signal.skew, 0), ('+', signal.byte_offset, 0)]
    {
        if value != usual {
            write!(f, "{sign}{value}")?;
        }
    }
    write!(f, " {}", rounded(signal.gain))?;
    if signal.baseline != signal.adc_zero {
        write!(f, "({})", signal.baseline)?;
    }
    if !signal.units.is_empty() {
        write!(f, "/{}", signal.units.replace(char::is_whitespace, "_"))?;
    }
    let Signal { adc_bits, adc_zero, initial_value, .. } = signal;
    write!(f, " {adc_bits} {adc_zero} {initial_value} {} 0", signal.checksum.unwrap_or(0))?;
    match signal.description.replace(['\n', '\r'], " ").as_str() {
        "" => writeln!(f),
        description => writeln!(f, " {description}"),
    }
}

/// A number cut to the twelve significant digits that WFDB files carry.
pub(crate) fn rounded(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap_or(number)
}
