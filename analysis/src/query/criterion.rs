//! Whether one text matches a query.

use std::cmp::Ordering;

use concertina_store::{FieldInfo, FieldKind};
use regex::bytes::{Regex, RegexBuilder};

use super::{Mode, Query};
use concertina_import::{Error, Result};
use concertina_store::values::{Quantity, iso_date, list_items, number};

/// A test for one text or value. A regex keeps its working memory for one thread, so each thread takes a clone.
#[derive(Clone)]
pub(crate) enum Criterion {
    Contains(Regex),
    Regex(Regex),
    Prefix(String),
    Equal(String),
    /// The text is a list that has this item, or is this very text.
    HasItem(String),
    Compare(Mode, Quantity),
    /// The text is a list, and one of its items passes.
    AnyItem(Box<Self>),
}

impl Criterion {
    pub fn new(Query { text, mode, .. }: &Query, field: Option<&FieldInfo>) -> Result<Self> {
        let regex = |pattern: &str, ignores_case: bool| {
            RegexBuilder::new(pattern).case_insensitive(ignores_case).build().map_err(|error| {
                let error = error.to_string();
                let cause = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
                Error::Query(format!("{text:?} is not a regular expression: {cause}"))
            })
        };
        let kind = field.map_or(FieldKind::Category, |field| field.kind);
        let is_ordered = matches!(kind, FieldKind::Number | FieldKind::Date);
        Ok(match (*mode, kind.quantity(text).filter(|_| is_ordered)) {
            (Mode::Contains, ..) => Self::Contains(regex(&regex::escape(text), true)?),
            (Mode::Regex, ..) => Self::Regex(regex(text, false)?),
            (Mode::Prefix, ..) => Self::Prefix(text.clone()),
            (mode, Some(quantity)) => Self::Compare(mode, quantity),
            (Mode::Exact, _) if kind == FieldKind::List => Self::HasItem(text.clone()),
            (Mode::Exact, ..) => Self::Equal(text.clone()),
            _ if !is_ordered => {
                return Err(Error::Query("only numbers and dates can be compared with < and >".to_owned()));
            }
            _ => {
                let wanted = if kind == FieldKind::Date { "a date such as 2020-03-01" } else { "a number" };
                return Err(Error::Query(format!("{text:?} is not {wanted}")));
            }
        })
    }

    /// Makes the test for a list that has an item which passes this one.
    pub fn on_each_item(self) -> Self {
        if let Self::Regex(_) = self { Self::AnyItem(self.into()) } else { self }
    }

    /// Returns false only if no text among these bytes can pass.
    pub fn may_pass(&self, texts: &[u8]) -> bool {
        match self {
            Self::Contains(literal) => literal.is_match(texts),
            Self::Equal(text) | Self::HasItem(text) => memchr::memmem::find(texts, text.as_bytes()).is_some(),
            _ => true,
        }
    }

    #[inline]
    pub fn passes(&self, text: &[u8]) -> bool {
        let as_str = || str::from_utf8(text).unwrap_or_default();
        match self {
            Self::Contains(regex) | Self::Regex(regex) => regex.is_match(text),
            Self::Prefix(prefix) => {
                text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
            }
            Self::Equal(other) => text == other.as_bytes(),
            Self::HasItem(item) => text == item.as_bytes() || list_items(as_str()).any(|other| other == item),
            Self::AnyItem(test) => list_items(as_str()).any(|item| test.passes(item.as_bytes())),
            Self::Compare(_, Quantity::Date(_)) => {
                iso_date(as_str()).is_some_and(|date| self.admits(Quantity::Date(date)))
            }
            Self::Compare(..) => number(as_str()).is_some_and(|number| self.admits(Quantity::Number(number))),
        }
    }

    /// Returns whether a number or a date passes a comparison.
    #[inline]
    pub fn admits(&self, value: Quantity) -> bool {
        match (self, value) {
            (Self::Compare(mode, Quantity::Number(other)), Quantity::Number(number)) => {
                holds(*mode, number.partial_cmp(other))
            }
            (Self::Compare(mode, Quantity::Date(other)), Quantity::Date(date)) => {
                holds(*mode, date.compare_to(*other))
            }
            _ => false,
        }
    }
}

fn holds(mode: Mode, order: Option<Ordering>) -> bool {
    order.is_some_and(|order| match mode {
        Mode::Less => order.is_lt(),
        Mode::AtMost => order.is_le(),
        Mode::AtLeast => order.is_ge(),
        Mode::More => order.is_gt(),
        _ => order.is_eq(),
    })
}
