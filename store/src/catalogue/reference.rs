//! A reference names a dataset, as `NAME`, or one version of it, as `NAME@3`.

use std::fmt;

use crate::{Error, Result};

/// A dataset's newest version, or one version of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The dataset's name.
    pub name: String,
    /// The version's number, or `None` for the newest.
    pub number: Option<u32>,
}

impl Reference {
    /// Reads `NAME` or `NAME@3`.
    pub fn parse(text: &str) -> Self {
        match split_number(text) {
            // A number too large to parse is a version that no dataset has.
            Some((name, digits)) => {
                Self { name: name.to_owned(), number: Some(digits.parse().unwrap_or(u32::MAX)) }
            }
            None => Self { name: text.to_owned(), number: None },
        }
    }

    /// Refuses a name that could not be typed back as a reference.
    pub fn check_name(name: &str) -> Result<()> {
        let cause = if name.trim().is_empty() {
            "it is empty"
        } else if name.contains(char::is_control) {
            "it holds a control character"
        } else if split_number(name).is_some() {
            "an @ and a number at the end mean a version"
        } else {
            return Ok(());
        };
        Err(Error::BadName { name: name.to_owned(), cause })
    }
}

fn split_number(text: &str) -> Option<(&str, &str)> {
    text.rsplit_once('@')
        .filter(|(_, digits)| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.number.map_or(Ok(()), |number| write!(f, "@{number}"))
    }
}
