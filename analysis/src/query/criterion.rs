//! Whether one text matches a query.

use std::cmp::Ordering;

use concertina_store::{FieldInfo, FieldKind};
use regex::bytes::{Regex, RegexBuilder};

use super::{Mode, Query};
use concertina_import::values::iso_date;
use concertina_import::values::number;
use concertina_import::{Error, Result};

/// A regex keeps its working memory for one thread, so each thread takes a clone.
#[derive(Clone)]
pub(super) enum Criterion {
    Contains(Regex),
    Regex(Regex),
    Prefix(String),
    Equal(String),
    Number(Mode, f64),
    Date(Mode, String),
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
        let (as_number, as_date) = (
            number(text).filter(|_| kind == FieldKind::Number),
            iso_date(text).filter(|_| kind == FieldKind::Date),
        );
        Ok(match (*mode, as_number, as_date) {
            (Mode::Contains, ..) => Self::Contains(regex(&regex::escape(text), true)?),
            (Mode::Regex, ..) => Self::Regex(regex(text, false)?),
            (Mode::Prefix, ..) => Self::Prefix(text.clone()),
            (mode, Some(number), _) => Self::Number(mode, number),
            (mode, _, Some(date)) => Self::Date(mode, date.to_string()),
            (Mode::Exact, ..) => Self::Equal(text.clone()),
            _ if kind == FieldKind::Category => {
                return Err(Error::Query("only numbers and dates can be compared with < and >".to_owned()));
            }
            _ => {
                let wanted = if kind == FieldKind::Date { "a date such as 2020-03-01" } else { "a number" };
                return Err(Error::Query(format!("{text:?} is not {wanted}")));
            }
        })
    }

    /// False only if no text among these bytes can pass.
    pub fn may_pass(&self, texts: &[u8]) -> bool {
        match self {
            Self::Contains(literal) => literal.is_match(texts),
            Self::Equal(text) => memchr::memmem::find(texts, text.as_bytes()).is_some(),
            _ => true,
        }
    }

    #[inline]
    pub fn passes(&self, text: &[u8]) -> bool {
        let as_str = || str::from_utf8(text).unwrap_or_default();
        match self {
            Self::Contains(regex) | Self::Regex(regex) => regex.is_match(text),
            Self::Prefix(prefix) => {
                text.get(..prefix.len()).is_some_and(|own| own.eq_ignore_ascii_case(prefix.as_bytes()))
            }
            Self::Equal(other) => text == other.as_bytes(),
            Self::Number(mode, other) => {
                holds(*mode, number(as_str()).and_then(|own| own.partial_cmp(other)))
            }
            Self::Date(mode, other) => {
                // Compared as far as both go. A date that is too vague to lie within the other is not ordered.
                let shared = iso_date(as_str()).map(|own| own.to_string()).and_then(|own| {
                    let len = own.len().min(other.len());
                    Some(own[..len].cmp(&other[..len])).filter(|order| order.is_ne() || len == other.len())
                });
                holds(*mode, shared)
            }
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
