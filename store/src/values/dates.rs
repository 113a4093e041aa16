//! Dates, as people and spreadsheets write them. Month and day may be unknown.

use std::cmp::Ordering;
use std::fmt;

/// A date of the Gregorian calendar, whose day, or month and day, may be unknown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    year: u16,
    /// The month and the day count from 1, and are 0 if unknown.
    month: u16,
    day: u16,
}

/// Whether the day or the month comes first in a date that ends with the year.
#[derive(Clone, Copy, PartialEq)]
pub enum DayOrder {
    /// The day comes first, as in `31/12/2020`.
    DayFirst,
    /// The month comes first, as in `12/31/2020`.
    MonthFirst,
}

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

fn digits(text: &str, lengths: std::ops::RangeInclusive<usize>) -> Option<u16> {
    (lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.parse().ok())?
}

/// Splits off a time of day.
pub fn without_time(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    text[..colon].rfind([' ', 'T']).map_or((text, ""), |at| (&text[..at], &text[at + 1..]))
}

/// Reads `2020-03-01`, `2020/3/1`, `2020-03`, `2020-XX-XX` or `2020`.
pub fn iso_date(text: &str) -> Option<Date> {
    let mut parts = without_time(text).0.split(['-', '/']);
    let year = digits(parts.next()?, 4..=4)?;
    let mut part = || match parts.next() {
        None | Some("XX" | "xx" | "??") => Some(0),
        Some(part) => digits(part, 1..=2),
    };
    let date = Date::new(year, part()?, part()?)?;
    parts.next().is_none().then_some(date)
}

/// Reads `1/3/2020` or `1-3-2020` in the given order. `1.3.2020` and `1-Mar-2020` have the day first in any case.
pub fn year_last_date(text: &str, order: DayOrder) -> Option<Date> {
    let text = without_time(text).0;
    let mut parts = text.split(['-', '/', '.', ' ']);
    let first = digits(parts.next()?, 1..=2)?;
    let second = parts.next()?;
    let year = digits(parts.next()?, 4..=4)?;
    let (day, month) = match MONTHS.iter().position(|month| month.eq_ignore_ascii_case(second)) {
        Some(index) => (first, index as u16 + 1),
        None if order == DayOrder::DayFirst || text.contains('.') => (first, digits(second, 1..=2)?),
        None => (digits(second, 1..=2)?, first),
    };
    Date::new(year, month, day).filter(|_| day > 0 && parts.next().is_none())
}

impl Date {
    fn new(year: u16, month: u16, day: u16) -> Option<Self> {
        let exists = jiff::civil::Date::new(year as i16, month.max(1) as i8, day.max(1) as i8).is_ok();
        (year >= 1000 && exists && (month > 0 || day == 0)).then_some(Self { year, month, day })
    }

    /// Returns the number `YYYYMMDD`, with zeros for an unknown month or day.
    pub fn packed(self) -> u32 {
        10_000 * u32::from(self.year) + 100 * u32::from(self.month) + u32::from(self.day)
    }

    #[inline]
    pub(crate) fn from_packed(packed: u32) -> Self {
        Self {
            year: (packed / 10_000) as u16,
            month: (packed / 100 % 100) as u16,
            day: (packed % 100) as u16,
        }
    }

    /// Compares two dates as far as `other` goes, so that a day equals the month or the year that it lies in.
    ///
    /// The result is `None` if this date is too vague to tell, as `2020` is beside `2020-03`.
    #[inline]
    pub fn compare_to(self, other: Self) -> Option<Ordering> {
        for (part, wanted) in [(self.year, other.year), (self.month, other.month), (self.day, other.day)] {
            match (part, wanted) {
                (_, 0) => break,
                (0, _) => return None,
                _ if part != wanted => return Some(part.cmp(&wanted)),
                _ => {}
            }
        }
        Some(Ordering::Equal)
    }

    /// Returns the year with the fraction of it that has passed at noon. An unknown month or day counts as the middle.
    pub fn exact_year(self) -> f64 {
        match jiff::civil::Date::new(self.year as i16, self.month as i8, self.day as i8) {
            Ok(date) => {
                f64::from(self.year) + (f64::from(date.day_of_year()) - 0.5) / f64::from(date.days_in_year())
            }
            Err(_) => self.decimal_year(),
        }
    }

    /// Returns the year with a fraction that is near enough for a colour scale. An unknown month or day counts as the
    /// middle.
    pub fn decimal_year(self) -> f64 {
        let part = |number: u16, of: f64, within: f64| {
            if number == 0 { 0.5 } else { (f64::from(number - 1) + within) / of }
        };
        f64::from(self.year) + part(self.month, 12.0, part(self.day, 31.0, 0.5))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.year)?;
        [self.month, self.day]
            .into_iter()
            .filter(|&part| part > 0)
            .try_for_each(|part| write!(f, "-{part:02}"))
    }
}
