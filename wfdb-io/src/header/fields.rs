//! The grammars of a header's compound fields.

use nom::character::complete::{self, char, one_of};
use nom::combinator::{all_consuming, map_opt, opt, rest, verify};
use nom::multi::many0;
use nom::number::complete::double;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::error::quoted;
use crate::{Error, Result};

/// Runs `grammar` on the whole of a field, naming the field if it does not fit.
pub fn field<'a, T>(
    name: &str,
    text: &'a str,
    grammar: impl Parser<&'a str, Output = T, Error = nom::error::Error<&'a str>>,
) -> Result<T> {
    match all_consuming(grammar).parse(text) {
        Ok((_, value)) => Ok(value),
        Err(_) => Err(Error::malformed(format_args!("{} is not a valid {name}", quoted(text)))),
    }
}

pub fn real(text: &str) -> IResult<&str, f64> {
    verify(double, |value: &f64| value.is_finite()).parse(text)
}

/// A whole number, which some exporters write as `5000.0`.
pub fn whole<T: TryFrom<i64>>(text: &str) -> IResult<&str, T> {
    map_opt(real, |value| T::try_from(value as i64).ok().filter(|_| value.fract() == 0.0))
        .parse(text)
}

/// A counter's rate, and its value at the first frame.
type Counter = (f64, f64);

/// A sign after a format's number, and the value that follows it.
type Modifier = (char, u64);

/// `RATE[/COUNTER_RATE[(COUNTER_BASE)]]`
pub fn rates(text: &str) -> IResult<&str, (f64, Option<Counter>)> {
    let base = opt(delimited(char('('), real, char(')'))).map(Option::unwrap_or_default);
    (real, opt(preceded(char('/'), (real, base)))).parse(text)
}

/// `FORMAT[xSAMPLES][:SKEW][+OFFSET]`, each modifier with its sign.
pub fn storage(text: &str) -> IResult<&str, (u32, Vec<Modifier>)> {
    (complete::u32, many0((one_of("x:+"), complete::u64))).parse(text)
}

/// The parts of `GAIN[(BASELINE)][/UNITS]`.
pub struct Calibration<'a> {
    pub gain: Option<f64>,
    pub baseline: Option<i32>,
    pub units: Option<&'a str>,
}

pub fn calibration(text: &str) -> IResult<&str, Calibration<'_>> {
    (opt(real), opt(delimited(char('('), whole, char(')'))), opt(preceded(char('/'), rest)))
        .map(|(gain, baseline, units)| Calibration { gain, baseline, units })
        .parse(text)
}
