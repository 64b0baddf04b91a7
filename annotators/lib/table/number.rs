//! Numbers as people spell them, and as we print them.

use std::io::Write;

/// The significant digits printed.
const DIGITS: i32 = 8;
const TENS: [f64; 14] = [1., 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13];

/// The mark before the fraction, as far as the table shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decimal {
    Point,
    Comma,
    Unknown,
}

/// Why a cell gives no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Text,
    /// `1,234` where nothing says whether that is one or a thousand.
    Ambiguous,
}

/// Whether `cell` stands for a missing value.
pub(super) fn is_missing(cell: &str) -> bool {
    ["", "NA", "NaN", "-nan", "N/A", "#N/A", "<NA>", "null", "-", "."]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether `cell` reads as digits in groups of three with `mark` between them.
fn is_grouped(cell: &str, mark: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = cell.trim_start_matches(['-', '+']).split_once(mark) else {
        return false;
    };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && rest.split(mark).all(|group| group.len() == 3 && digits(group))
}

/// The decimal mark that `cell` proves, if any.
pub(super) fn decimal_of(cell: &str) -> Option<Decimal> {
    let last = cell.rfind(['.', ','])?;
    let (mark, decimal) =
        if cell[last..].starts_with('.') { ('.', Decimal::Point) } else { (',', Decimal::Comma) };
    (!is_grouped(cell, mark) && parse(cell, decimal).is_ok_and(f64::is_finite)).then_some(decimal)
}

/// The value of `cell`, NaN if it is missing.
pub(super) fn parse(cell: &str, decimal: Decimal) -> Result<f64, Fault> {
    let plain = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    if let Some(value) = plain(cell) {
        let doubtful = decimal == Decimal::Comma && is_grouped(cell, '.');
        return if doubtful { Err(Fault::Ambiguous) } else { Ok(value) };
    }
    if is_missing(cell) {
        return Ok(f64::NAN);
    }
    let cell = cell.replace('\u{2212}', "-");
    if is_grouped(&cell, ',') {
        return match decimal {
            Decimal::Point => plain(&cell.replace(',', "")).ok_or(Fault::Text),
            Decimal::Comma => plain(&cell.replace(',', ".")).ok_or(Fault::Text),
            Decimal::Unknown => Err(Fault::Ambiguous),
        };
    }
    let (whole, fraction) = cell.rsplit_once(['.', ',']).unwrap_or((&cell, ""));
    let group = [',', '.', ' ', '\u{a0}', '\u{202f}', '\'']
        .into_iter()
        .find(|&mark| is_grouped(whole, mark) && !cell[whole.len()..].starts_with(mark));
    let whole = group.map_or(whole.to_owned(), |mark| whole.replace(mark, ""));
    let point = if fraction.is_empty() { "" } else { "." };
    plain(&format!("{whole}{point}{fraction}")).ok_or(Fault::Text)
}

/// Appends finite `value` with eight significant digits and at least `decimals` decimals, less
/// trailing zeros.
pub fn push_number(out: &mut Vec<u8>, value: f64, decimals: usize) {
    let size = value.abs();
    if size == 0.0 {
        return out.push(b'0');
    }
    if !(1e-5..1e12).contains(&size) {
        let text = format!("{value:.*e}", DIGITS as usize - 1);
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let _ = write!(out, "{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.'));
        return;
    }
    let whole_digits = if size >= 1.0 {
        TENS.iter().take_while(|&&ten| ten <= size).count() as i32
    } else {
        1 - TENS.iter().take_while(|&&ten| size * ten < 1.0).count() as i32
    };
    let mut decimals = ((DIGITS - whole_digits).max(0) as usize).max(decimals.min(6));
    let mut scaled = (size * TENS[decimals] + 0.5) as u64;
    while decimals > 0 && scaled.is_multiple_of(10) {
        scaled /= 10;
        decimals -= 1;
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(scaled).as_bytes();
    if value < 0.0 {
        out.push(b'-');
    }
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    out.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
    if decimals > 0 {
        out.push(b'.');
        out.resize(out.len() + decimals - fraction.len(), b'0');
        out.extend_from_slice(fraction);
    }
}
