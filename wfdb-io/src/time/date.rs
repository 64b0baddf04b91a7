//! Days of the Gregorian calendar.

use std::fmt::{self, Display};

/// A day of the calendar. It shows as `DD/MM/YYYY`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    /// Days since 1 March of the year 0. Years that start in March end with their leap day.
    days: i64,
}

/// The days after which the calendar repeats.
const DAYS_IN_400_YEARS: i64 = 146_097;
/// The days of a century whose last year has no leap day.
const DAYS_IN_100_YEARS: i64 = 36_524;
/// The days of four years, before their leap day.
const DAYS_BEFORE_LEAP_DAY: i64 = 4 * 365;
/// From March on, the lengths of the months repeat every five: 31, 30, 31, 30 and 31 days.
const DAYS_IN_5_MONTHS: i64 = 153;
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The days from 1 March to the start of the month that is `since_march` months later.
fn days_before(since_march: i64) -> i64 {
    (DAYS_IN_5_MONTHS * since_march + 2) / 5
}

impl Date {
    /// The date, if the calendar has it and the year is from 1 to 9999.
    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let (year, month, day) = (i64::from(year), i64::from(month), i64::from(day));
        let years = year - i64::from(month <= 2);
        let in_year = days_before((month + 9) % 12) + day - 1;
        let date = Self { days: years * 365 + years / 4 - years / 100 + years / 400 + in_year };
        ((1..=9999).contains(&year) && date.parts() == (year, month, day)).then_some(date)
    }

    /// The year, the month and the day.
    pub fn parts(self) -> (i64, i64, i64) {
        let day = self.days.rem_euclid(DAYS_IN_400_YEARS);
        let leap_days =
            day / DAYS_BEFORE_LEAP_DAY - day / DAYS_IN_100_YEARS + day / (DAYS_IN_400_YEARS - 1);
        let year = (day - leap_days) / 365;
        let in_year = day - (365 * year + year / 4 - year / 100);
        let since_march = (5 * in_year + 2) / DAYS_IN_5_MONTHS;
        let month = (since_march + 2) % 12 + 1;
        let year = year + 400 * self.days.div_euclid(DAYS_IN_400_YEARS) + i64::from(month <= 2);
        (year, month, in_year - days_before(since_march) + 1)
    }

    /// Reads `25/4/1989`, `05-May-2020` or `2020-05-25`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let [first, month, last] = text.split(['/', '-', '.']).collect::<Vec<_>>()[..] else {
            return None;
        };
        let (year, day) = if first.len() == 4 { (first, last) } else { (last, first) };
        let named = MONTHS.iter().position(|name| name.eq_ignore_ascii_case(month));
        let month = named.map(|index| index as u32 + 1).or_else(|| month.parse().ok())?;
        Self::new(year.parse().ok()?, month, day.parse().ok()?)
    }

    pub(crate) fn plus(self, days: i64) -> Self {
        Self { days: self.days + days }
    }

    pub(crate) fn since(self, earlier: Self) -> i64 {
        self.days - earlier.days
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (year, month, day) = self.parts();
        write!(f, "{day:02}/{month:02}/{year}")
    }
}
