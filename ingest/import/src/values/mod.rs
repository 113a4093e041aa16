//! Reads numbers and dates from the text of a cell, an attribute or a query.

mod dates;
mod number;

pub use dates::{Date, iso_date};
pub(crate) use dates::{DayOrder, month_lengths, without_time, year_last_date};
pub use number::number;
