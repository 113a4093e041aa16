//! Dates, as people and spreadsheets write them. Month and day may be unknown.

use std::cmp::Ordering;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    year: u16,
    /// 0 if unknown.
    month: u16,
    day: u16,
}

/// For dates that end with the year.
#[derive(Clone, Copy, PartialEq)]
pub enum DayOrder {
    DayFirst,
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

/// `2020-03-01`, `2020/3/1`, `2020-03`, `2020-XX-XX` or `2020`.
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

/// `1/3/2020` or `1-3-2020` in the given order. `1.3.2020` and `1-Mar-2020` have the day first in any case.
pub fn year_last_date(text: &str, order: DayOrder) -> Option<Date> {
    let text = without_time(text).0;
    let mut parts = text.split(['-', '/', '.', ' ']);
    let (first, second, year) = (digits(parts.next()?, 1..=2)?, parts.next()?, digits(parts.next()?, 4..=4)?);
    let (day, month) = match MONTHS.iter().position(|month| month.eq_ignore_ascii_case(second)) {
        Some(index) => (first, index as u16 + 1),
        None if order == DayOrder::DayFirst || text.contains('.') => (first, digits(second, 1..=2)?),
        None => (digits(second, 1..=2)?, first),
    };
    Date::new(year, month, day).filter(|_| day > 0 && parts.next().is_none())
}

pub fn month_lengths(year: u16) -> [u16; 12] {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    [31, 28 + u16::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

impl Date {
    fn new(year: u16, month: u16, day: u16) -> Option<Self> {
        let days =
            if month == 0 { Some(0) } else { month_lengths(year).get(usize::from(month - 1)).copied() };
        (year >= 1000 && day <= days?).then_some(Self { year, month, day })
    }

    /// Returns the number `YYYYMMDD`, with zeros for an unknown month or day.
    pub(crate) fn packed(self) -> u32 {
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

    /// Near enough for a colour scale. What is unknown counts as the middle.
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
