//! The loop over the nodes of one tree, and what it says of a text that it cannot follow.

use super::{Reader, plain};
use crate::sink::Sink;
use crate::{Error, Result};

impl Reader<'_, '_> {
    /// Reads one tree's nodes, and returns whether a semicolon ended it.
    pub(super) fn read_nodes(&mut self, sink: &mut (impl Sink + ?Sized)) -> Result<bool> {
        let mut depth = 0u64;
        let mut after_length = false;
        loop {
            self.label.comments.clear();
            if self.tokens.skip(&mut self.label.comments)? == Some(b'(') {
                sink.open(&self.label.comments)?;
                self.tokens.scanner.advance(1);
                depth += 1;
                after_length = false;
                continue;
            }
            let mut next = self.read_label(true)?;
            if after_length && self.label.length.is_none() {
                self.note_digits_after_length();
            }
            if depth == 0 && next != Some(b';') {
                let cause = "this is not a Newick tree, which starts with '(' and ends with ';'";
                return Err(self.tokens.scanner.error_at_mark(cause));
            }
            sink.leaf(&self.label)?;
            while next == Some(b')') && depth > 0 {
                self.tokens.scanner.advance(1);
                self.label.comments.clear();
                self.tokens.skip(&mut self.label.comments)?;
                next = self.read_label(false)?;
                sink.close(&self.label)?;
                depth -= 1;
            }
            match (next, depth) {
                (Some(b','), 1..) => self.tokens.scanner.advance(1),
                (Some(b';') | None, 0) => return Ok(next.is_some()),
                _ => return Err(self.unexpected(next, depth)),
            }
            after_length = self.label.length.is_some();
        }
    }

    /// Reads a name, a length and their comments. Returns the byte after them.
    #[inline(always)]
    fn read_label(&mut self, is_leaf: bool) -> Result<Option<u8>> {
        let Self { tokens, label, .. } = self;
        tokens.scanner.mark();
        let text = tokens.scanner.rest()?;
        let Some(plain) = plain::label(text) else { return tokens.label(label, is_leaf, self.dialect) };
        label.name.clear();
        // A copy of fixed size needs no call.
        match text.first_chunk::<16>().filter(|short| plain.name_bytes <= short.len()) {
            Some(short) => label.name.extend_from_slice(short),
            None => label.name.extend_from_slice(&text[..plain.name_bytes]),
        }
        label.name.truncate(plain.name_bytes);
        label.length = plain.length;
        label.may_be_support = true;
        let next = text[plain.bytes];
        tokens.saw_decimal_point |= plain.has_decimal_point;
        tokens.scanner.advance(plain.bytes);
        Ok(Some(next))
    }

    #[cold]
    fn note_digits_after_length(&mut self) {
        let name = &self.label.name;
        let digits =
            name.first().is_some_and(u8::is_ascii_digit) && fast_float2::parse::<f64, _>(name).is_ok();
        if digits && self.decimal_comma.is_none() {
            self.decimal_comma = Some(self.tokens.scanner.marked());
        }
    }

    #[cold]
    fn unexpected(&self, next: Option<u8>, depth: u64) -> Error {
        let open = if depth == 1 { "1 '(' is".to_owned() } else { format!("{depth} '(' are") };
        let cause = match next {
            None => format!("the file ends while {open} still open; was it cut short?"),
            Some(b';') => {
                format!("';' ends the tree while {open} still open; a name with ';' needs 'quotes'")
            }
            Some(b')') => "this ')' closes nothing".to_owned(),
            Some(b',') if self.label.length.is_some() && !self.tokens.saw_decimal_point => {
                "this ',' is outside all parentheses; Newick needs decimal points, not decimal commas"
                    .to_owned()
            }
            Some(b',') => "this ',' is outside all parentheses".to_owned(),
            Some(b'(') if depth == 0 => {
                "'(' follows the end of the tree; is a ';' or a ',' missing?".to_owned()
            }
            Some(b'(') => {
                "'(' cannot stand here: a ',' is missing, or a name with '(' needs 'quotes'".to_owned()
            }
            Some(b':') => {
                "a second ':' on one node: a ',' is missing, or a name with ':' needs 'quotes'".to_owned()
            }
            Some(b']') => "this ']' closes no comment".to_owned(),
            Some(byte @ ..b' ') => format!("the control character {byte:#04x} cannot stand in a tree"),
            Some(_) => {
                "expected ',', ')' or ';' here; is a ',' missing, or is a name broken over lines?".to_owned()
            }
        };
        self.tokens.scanner.error_here(cause)
    }
}
