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

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Reads the English name of a month, or its first three letters or more.
fn named_month(text: &str) -> Option<u16> {
    let is_it = |month: &&str| month.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text));
    (text.len() >= 3).then(|| MONTHS.iter().position(is_it))?.map(|index| index as u16 + 1)
}

fn digits(text: &str, lengths: std::ops::RangeInclusive<usize>) -> Option<u16> {
    (lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.parse().ok())?
}

/// Splits off a time of day.
pub fn without_time(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    text[..colon].rfind([' ', 'T']).map_or((text, ""), |at| (&text[..at], &text[at + 1..]))
}

/// Reads `2020-03-01`, `2020/3/1`, `2020.03.01`, `2020-Mar-01`, `2020-03`, `2020-XX-XX` or `2020`.
pub fn iso_date(text: &str) -> Option<Date> {
    let text = without_time(text).0;
    // With one point, the text is a decimal year.
    let has_points = text.len() > 7 && text.as_bytes()[4] == b'.' && text[5..].contains('.');
    let mut parts = text.split(if has_points { ['.', '.'] } else { ['-', '/'] });
    let year = digits(parts.next()?, 4..=4)?;
    let mut part = || match parts.next() {
        None | Some("XX" | "xx" | "??") => Some(0),
        Some(part) => digits(part, 1..=2).or_else(|| named_month(part)),
    };
    let date = Date::new(year, part()?, part()?)?;
    parts.next().is_none().then_some(date)
}

/// Reads `1/3/2020` or `1-3-2020` in the given order. `1.3.2020` has the day first in any case. A month may also have its
/// name, as in `1-Mar-2020`, `March 1, 2020` and `Mar-2020`.
pub fn year_last_date(text: &str, order: DayOrder) -> Option<Date> {
    let text = without_time(text).0;
    let (rest, year) = text.rsplit_once(['-', '/', '.', ' '])?;
    let year = digits(year, 4..=4)?;
    let rest = rest.strip_suffix(',').unwrap_or(rest);
    let Some((first, second)) = rest.split_once(['-', '/', '.', ' ']) else {
        return Date::new(year, named_month(rest)?, 0);
    };
    let number = |part| digits(part, 1..=2);
    let (day, month) = match (named_month(first), named_month(second)) {
        (Some(month), _) => (number(second)?, month),
        (_, Some(month)) => (number(first)?, month),
        _ if order == DayOrder::DayFirst || text.contains('.') => (number(first)?, number(second)?),
        _ => (number(second)?, number(first)?),
    };
    Date::new(year, month, day).filter(|_| day > 0)
}

/// The ways in which programs write a date as one number. Their ranges lie far apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateNumber {
    /// A year with a fraction, such as `2020.5`.
    DecimalYear,
    /// The days since the end of 1899, as spreadsheets count them: `43831` is the first day of 2020.
    Days,
    /// The year, the month and the day without signs between them, such as `20200301`.
    Digits,
}

impl DateNumber {
    /// Returns the way in which this number would be a date of the last thousand years, if there is one.
    #[inline]
    pub fn of(number: f64) -> Option<Self> {
        match number {
            1000.0..2200.0 => Some(Self::DecimalYear),
            10_000.0..80_000.0 => Some(Self::Days),
            10_000_101.0..22_000_101.0 if Self::Digits.date(number).is_some() => Some(Self::Digits),
            _ => None,
        }
    }

    /// Returns the day that a number stands for.
    pub fn date(self, number: f64) -> Option<Date> {
        let (start, days) = match self {
            Self::Days => (jiff::civil::date(1899, 12, 30), number),
            Self::DecimalYear => {
                let start = jiff::civil::Date::new(number as i16, 1, 1).ok()?;
                (start, number.fract() * f64::from(start.days_in_year()))
            }
            Self::Digits => {
                let Date { year, month, day } = Date::from_packed(number as u32);
                return Date::new(year, month, day).filter(|_| day > 0 && number.fract() == 0.0);
            }
        };
        let day = start.checked_add(jiff::Span::new().try_days(days as i64).ok()?).ok()?;
        Date::new(day.year() as u16, day.month() as u16, day.day() as u16)
    }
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
