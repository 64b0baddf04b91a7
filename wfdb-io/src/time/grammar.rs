//! The grammar of time strings.

use nom::branch::alt;
use nom::bytes::complete::{take_till1, take_while1};
use nom::character::complete::{char, space0, space1};
use nom::combinator::{all_consuming, map_opt, opt, value};
use nom::multi::separated_list1;
use nom::number::complete::double;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Date;

/// A time as the user wrote it.
#[derive(Clone, Copy)]
pub(super) enum Written {
    Seconds(f64),
    Sample(f64),
    Counter(f64),
    End,
    /// Seconds after midnight, and on which day.
    OfDay(f64, Option<Day>),
}

#[derive(Clone, Copy)]
pub(super) enum Day {
    Dated(Date),
    AfterStart(u32),
}

pub(super) fn time(text: &str) -> Option<Written> {
    let day = map_opt(take_till1(|c| c == ']' || c == ' '), |text: &str| {
        text.parse().ok().map(Day::AfterStart).or_else(|| Date::parse(text).map(Day::Dated))
    });
    let of_day = (sexagesimal, opt(preceded(space1, day)));
    let mut forms = all_consuming(alt((
        preceded(char('s'), decimal).map(Written::Sample),
        preceded(char('c'), double).map(Written::Counter),
        value(Written::End, char('e')),
        value(Written::Sample(0.0), alt((char('i'), char('o')))),
        delimited((char('['), space0), of_day, (space0, char(']')))
            .map(|(seconds, day)| Written::OfDay(seconds, day)),
        sexagesimal.map(Written::Seconds),
    )));
    forms.parse(text.trim()).ok().map(|(_, time)| time)
}

/// Seconds from `S`, `M:S` or `H:M:S`.
pub(crate) fn seconds(text: &str) -> Option<f64> {
    all_consuming(sexagesimal).parse(text).ok().map(|(_, seconds)| seconds)
}

fn sexagesimal(text: &str) -> IResult<&str, f64> {
    map_opt(separated_list1(char(':'), decimal), |parts| {
        (parts.len() <= 3).then(|| parts.iter().fold(0.0, |sum, part| sum * 60.0 + part))
    })
    .parse(text)
}

fn decimal(text: &str) -> IResult<&str, f64> {
    let digits = take_while1(|c: char| c.is_ascii_digit() || matches!(c, '.' | 'e'));
    map_opt(digits, |digits: &str| digits.parse().ok()).parse(text)
}
