//! The Newick text within an UShER file. It has no quotes and no comments, so a name may hold any sign but `(`, `)` and
//! `,`. Its lengths are passed over, since they are often placeholders.

use concertina_sort::{MemoryBudget, Spool, SpoolReader};

use super::fault;
use crate::Result;
use crate::input::Scanner;
use crate::sink::MAX_NAME_BYTES;

/// The shape of the tree, kept until its mutations have come.
pub(super) struct Outline {
    /// A record is `(`, or `,` and the name of a leaf, or `)` and the label of an inner node.
    pub events: SpoolReader,
    pub nodes: usize,
}

/// Reads the tree up to the offset `end`.
pub(super) fn read(scanner: &mut Scanner, end: u64, budget: &MemoryBudget) -> Result<Outline> {
    let mut events = Spool::new(budget);
    let mut nodes = 0;
    let mut depth = 0u64;
    let mut event = b',';
    loop {
        let (name, sign) = label(scanner, end)?;
        if sign == Some(b'(') && event == b',' && name.is_empty() {
            events.put_record(b"(")?;
            nodes += 1;
            depth += 1;
            continue;
        }
        events.put_record(&[&[event], name.as_bytes()].concat())?;
        nodes += usize::from(event == b',');
        match (sign, depth) {
            (None, 0) => return Ok(Outline { events: events.finish()?, nodes }),
            (Some(b','), 1..) => event = b',',
            (Some(b')'), 1..) => {
                event = b')';
                depth -= 1;
            }
            _ => return Err(fault(scanner, "the parentheses of the tree do not match")),
        }
    }
}

/// Reads a name, and the sign after it. There is no sign at the end of the tree.
fn label(scanner: &mut Scanner, end: u64) -> Result<(String, Option<u8>)> {
    let mut text = Vec::new();
    let mut sign = None;
    while sign.is_none() && scanner.offset() < end {
        let left = usize::try_from(end - scanner.offset()).unwrap_or(usize::MAX);
        let rest = scanner.rest()?;
        let rest = &rest[..rest.len().min(left)];
        let count = memchr::memchr3(b'(', b')', b',', rest).unwrap_or(rest.len());
        text.extend_from_slice(&rest[..count]);
        sign = rest.get(count).copied();
        if rest.is_empty() || text.len() > MAX_NAME_BYTES || text.contains(&0) {
            return Err(fault(scanner, "the tree does not end where it should"));
        }
        scanner.advance(count + usize::from(sign.is_some()));
    }
    let text = String::from_utf8(text)
        .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned());
    let text = if sign.is_none() { text.trim_end().trim_end_matches(';') } else { &text };
    let name = text.rsplit_once(':').filter(|(_, length)| length.parse::<f64>().is_ok());
    Ok((name.map_or(text, |(name, _)| name).to_owned(), sign))
}
