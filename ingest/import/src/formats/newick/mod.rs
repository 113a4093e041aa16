//! The Newick reader. It keeps a depth count and one label, whatever the size or shape of the tree.

mod plain;
#[cfg(test)]
mod tests;
mod tokens;

use concertina_store::Comments;

use super::ImportCollector;
use crate::input::{Scanner, is_blank};
use crate::sink::{Label, Sink};
use crate::{Error, Position, Result, Warning};
use tokens::Tokens;

/// RevBayes writes a table, with a tree at the end of each row.
const REVBAYES: &[u8] = b"Iteration\t";

/// Returns whether a line comes before the trees: RevBayes's titles, or the counts that PAML and PHYLIP want.
pub(super) fn has_heading(head: &[u8]) -> bool {
    let text = head.trim_ascii_start();
    let (line, rest) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(0));
    let next = rest.trim_ascii_start();
    let is_counts = !line.is_empty() && line.iter().all(|&byte| byte.is_ascii_digit() || is_blank(byte));
    is_counts && next.starts_with(b"(")
        || head.starts_with(REVBAYES) && memchr::memmem::find(next, b"\t(").is_some()
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let (has_heading, is_table) =
        scanner.rest().map(|head| (has_heading(head), head.starts_with(REVBAYES)))?;
    if has_heading {
        scanner.skip_space()?;
        scanner.next_line()?;
    }
    let mut reader = Reader::new(scanner);
    collector.is_log = true;
    loop {
        if has_heading && is_table {
            reader.tokens.scanner.skip_while(|byte| byte != b'(')?;
        }
        match collector.wants_tree() {
            true if reader.has_tree()? => collector.wanted_tree(|builder| reader.read_tree(builder))?,
            false if collector.unwanted(|| reader.has_tree())? => {
                collector.tree(|sink| reader.read_tree(sink))?
            }
            _ => return Ok(()),
        }
    }
}

pub(super) struct Reader<'a, 'b> {
    tokens: Tokens<'a, 'b>,
    label: Label,
    /// Where a whole-number length was first followed by a leaf named with digits only, as in `a:0,25`.
    decimal_comma: Option<Position>,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub fn new(scanner: &'b mut Scanner<'a>) -> Self {
        Self { tokens: Tokens::new(scanner), label: Label::default(), decimal_comma: None }
    }

    /// Returns whether another tree follows. It must be called before each `read_tree`.
    pub fn has_tree(&mut self) -> Result<bool> {
        self.label.comments.clear();
        self.decimal_comma = None;
        self.tokens.start_tree();
        loop {
            match self.tokens.skip(&mut self.label.comments)? {
                Some(b';' | 0x1a) => self.tokens.scanner.advance(1),
                next => return Ok(next.is_some()),
            }
        }
    }

    pub fn read_tree(&mut self, sink: &mut (impl Sink + ?Sized)) -> Result<Vec<Warning>> {
        sink.preamble(&self.label.comments);
        let mut warnings = Vec::new();
        if !self.read_nodes(sink)? {
            warnings.push(Warning::NoSemicolon);
        }
        warnings.extend(self.suspected_decimal_comma().map(|position| Warning::DecimalCommas { position }));
        warnings.extend(self.tokens.not_utf8.map(|position| Warning::Windows1252 { position }));
        Ok(warnings)
    }

    fn suspected_decimal_comma(&self) -> Option<Position> {
        self.decimal_comma.filter(|_| !self.tokens.saw_decimal_point)
    }

    /// Reads one tree's nodes, and returns whether a semicolon ended it.
    fn read_nodes(&mut self, sink: &mut (impl Sink + ?Sized)) -> Result<bool> {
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
            let mut next = self.read_label()?;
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
                next = self.read_label()?;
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
    fn read_label(&mut self) -> Result<Option<u8>> {
        let Self { tokens, label, .. } = self;
        tokens.scanner.mark();
        let text = tokens.scanner.rest()?;
        let Some(plain) = plain::label(text) else { return self.read_any_label() };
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

    #[inline(never)]
    fn read_any_label(&mut self) -> Result<Option<u8>> {
        let Self { tokens, label, .. } = self;
        label.length = None;
        let is_quoted = tokens.name(&mut label.name)?;
        label.may_be_support = !is_quoted || !label.name.iter().all(u8::is_ascii_digit);
        let mut next = tokens.skip(&mut label.comments)?;
        if next == Some(b':') {
            tokens.scanner.advance(1);
            label.comments.push(Comments::SEPARATOR);
            tokens.skip(&mut label.comments)?;
            label.length = tokens.length()?;
            label.comments.push(Comments::SEPARATOR);
            next = tokens.skip(&mut label.comments)?;
            while label.comments.pop_if(|last| *last == Comments::SEPARATOR).is_some() {}
        }
        Ok(next)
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
