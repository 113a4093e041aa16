//! Reads numbers, dates, ranges and lists from the text of a cell, an attribute or a query.

mod dates;
mod lineage;
mod mutation;
mod number;

pub use dates::{Date, DateNumber, DayOrder, iso_date, without_time, year_last_date};
pub use lineage::{RANKS, is_lineage, lineage_parts, rank_by_prefix, ranked_taxa};
pub use mutation::{Mutation, Site};
pub use number::number;

/// A value that has a place on a scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    /// A finite number.
    Number(f64),
    /// A date, perhaps without its day or its month.
    Date(Date),
    /// The two ends of an interval, in the order in which they were given.
    Range([f64; 2]),
}

impl Quantity {
    /// Returns its place on a scale: a date's is its decimal year, and a range's is its middle.
    #[inline]
    pub fn position(self) -> f64 {
        match self {
            Self::Number(number) => number,
            Self::Date(date) => date.decimal_year(),
            Self::Range([low, high]) => low.midpoint(high),
        }
    }
}

/// Returns what stands between the braces of `{a,b}`.
#[inline]
pub fn within_braces(text: &str) -> Option<&str> {
    text.strip_prefix('{')?.strip_suffix('}')
}

/// Reads `{0.5,1.5}`, as BEAST writes an interval.
pub fn range(text: &str) -> Option<[f64; 2]> {
    let (low, high) = within_braces(text)?.split_once(',')?;
    Some([number(low.trim())?, number(high.trim())?])
}

/// Returns the items of `C241T, A23403G` or of `{"UK","USA"}`, without the space and the quotes around them.
pub fn list_items(text: &str) -> impl Iterator<Item = &str> {
    let items = within_braces(text).unwrap_or(text).split(',');
    items.map(|item| item.trim_ascii().trim_matches('"')).filter(|item| !item.is_empty())
}
