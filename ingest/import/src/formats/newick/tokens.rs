//! Newick's words: names, lengths and comments.

use super::label::starts_mark;
use super::lists::with_braces;
use crate::input::Scanner;
use crate::sink::{MAX_COMMENT_BYTES, MAX_NAME_BYTES};
use crate::{Position, Result};

/// The bytes that end an unquoted word. Blanks and tabs do not: many files have them in names.
const ENDS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] =
            matches!(byte as u8, 0..=8 | b'\n'..b' ' | b'(' | b')' | b'[' | b']' | b':' | b';' | b',');
        byte += 1;
    }
    table
};

/// Returns whether a text is what R, Python or C write for a length that they do not know.
pub(crate) fn means_no_length(text: &[u8]) -> bool {
    ["", "na", "nan", "-nan", "n/a", "null", "none"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

pub(super) struct Tokens<'a, 'b> {
    pub scanner: &'b mut Scanner<'a>,
    /// The first text of this tree that was not UTF-8.
    pub not_utf8: Option<Position>,
    pub saw_decimal_point: bool,
    digits: Vec<u8>,
}

impl<'a, 'b> Tokens<'a, 'b> {
    pub fn new(scanner: &'b mut Scanner<'a>) -> Self {
        Self { scanner, not_utf8: None, saw_decimal_point: false, digits: Vec::new() }
    }

    pub fn start_tree(&mut self) {
        self.not_utf8 = None;
        self.saw_decimal_point = false;
    }

    /// Passes white space, adds comments to `comments`, and shows the byte after them.
    #[inline(always)]
    pub fn skip(&mut self, comments: &mut Vec<u8>) -> Result<Option<u8>> {
        loop {
            match self.scanner.peek()? {
                Some(b'[') => self.comment(comments)?,
                Some(b' ' | b'\t'..=b'\r') => self.scanner.advance(1),
                next => return Ok(next),
            }
        }
    }

    /// Reads one comment. Brackets nest, as in `[&range=[1,2]]`.
    fn comment(&mut self, comments: &mut Vec<u8>) -> Result<()> {
        self.scanner.mark();
        let start = comments.len();
        let mut depth = 0u32;
        loop {
            let rest = self.scanner.rest()?;
            let found = memchr::memchr3(b'[', b']', 0, rest);
            let count = found.map_or(rest.len(), |at| at + 1);
            let last = found.map(|at| rest[at]);
            comments.extend_from_slice(&rest[..count]);
            self.scanner.advance(count);
            match last {
                Some(b'[') => depth += 1,
                Some(b']') => depth -= 1,
                Some(_) => return Err(self.scanner.error_at_mark("this comment holds a NUL byte")),
                None if count == 0 => return Err(self.scanner.error_at_mark("this '[' is never closed")),
                None => {}
            }
            if comments.len() > MAX_COMMENT_BYTES {
                return Err(self
                    .scanner
                    .error_at_mark("a node's comments may hold 1 MiB; is a ']' missing?"));
            }
            if depth == 0 {
                self.make_utf8(comments, start);
                if let Some(mended) = with_braces(&comments[start..]) {
                    comments.splice(start.., mended);
                }
                return Ok(());
            }
        }
    }

    /// Reads a name, and returns whether it was quoted. A quote counts only as the first character, so `L'Anse` needs
    /// none.
    #[inline]
    pub fn name(&mut self, name: &mut Vec<u8>) -> Result<bool> {
        name.clear();
        self.scanner.mark();
        let is_quoted = match self.scanner.peek()? {
            Some(quote @ (b'\'' | b'"')) => self.quoted(quote, name).map(|()| true)?,
            Some(b':' | b',' | b')') => return Ok(false),
            _ => word(self.scanner, name, |_| false).map(|()| false)?,
        };
        self.make_utf8(name, 0);
        Ok(is_quoted)
    }

    fn quoted(&mut self, quote: u8, name: &mut Vec<u8>) -> Result<()> {
        self.scanner.advance(1);
        loop {
            let rest = self.scanner.rest()?;
            let count = memchr::memchr2(quote, 0, rest).unwrap_or(rest.len());
            name.extend_from_slice(&rest[..count]);
            self.scanner.advance(count);
            if name.len() > MAX_NAME_BYTES {
                return Err(self
                    .scanner
                    .error_at_mark("a name may hold 64 KiB; is a closing quote missing?"));
            }
            match self.scanner.peek()? {
                None => return Err(self.scanner.error_at_mark("this quote is never closed")),
                Some(0) => return Err(self.scanner.error_here("a name cannot hold a NUL byte")),
                Some(byte) if byte == quote => self.scanner.advance(1),
                Some(_) => continue,
            }
            match self.scanner.peek()? {
                Some(byte) if byte == quote => self.scanner.advance(1),
                // Double quotes are not Newick's own, so with more text after them they are part of the name.
                Some(byte) if quote == b'"' && !ENDS_WORD[usize::from(byte)] && !starts_mark(byte) => {
                    let closed = name.len();
                    word(self.scanner, name, |_| false)?;
                    if name.len() > closed {
                        name.insert(closed, quote);
                        name.insert(0, quote);
                    }
                    return Ok(());
                }
                _ => return Ok(()),
            }
            name.push(quote);
        }
    }

    /// Reads a word without quotes, and leaves the scanner's mark at its start.
    pub fn unquoted(&mut self) -> Result<String> {
        self.scanner.mark();
        let mut text = Vec::new();
        word(self.scanner, &mut text, |_| false)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// Reads a branch length, which is `None` if nothing follows the colon, or only `NaN` or the like.
    #[inline]
    pub fn length(&mut self) -> Result<Option<f64>> {
        let rest = self.scanner.rest()?;
        if let Ok((length, count)) = fast_float2::parse_partial::<f64, _>(rest)
            && rest.get(count).is_some_and(|&next| ENDS_WORD[usize::from(next)])
            && length.is_finite()
        {
            self.saw_decimal_point = self.saw_decimal_point || rest[..count].contains(&b'.');
            self.scanner.advance(count);
            return Ok(Some(length));
        }
        self.awkward_length()
    }

    /// Reads a length that is cut by the end of a chunk, padded, followed by a mark, absent or wrong.
    #[cold]
    fn awkward_length(&mut self) -> Result<Option<f64>> {
        self.scanner.mark();
        self.digits.clear();
        word(self.scanner, &mut self.digits, starts_mark)?;
        self.saw_decimal_point |= self.digits.contains(&b'.');
        let shown = || String::from_utf8_lossy(&self.digits).chars().take(40).collect::<String>();
        let cause = match fast_float2::parse::<f64, _>(&self.digits) {
            Ok(length) if length.is_finite() => return Ok(Some(length)),
            _ if means_no_length(&self.digits) => return Ok(None),
            Ok(_) => format!("the length {:?} is not a finite number", shown()),
            Err(_) => {
                format!("{:?} is not a length: a ',' is missing, or a name with ':' needs 'quotes'", shown())
            }
        };
        Err(self.scanner.error_at_mark(cause))
    }

    /// Reads `text[start..]` as Windows-1252 if it is not UTF-8.
    #[inline]
    fn make_utf8(&mut self, text: &mut Vec<u8>, start: usize) {
        if !text[start..].is_ascii() && str::from_utf8(&text[start..]).is_err() {
            let bytes = text.split_off(start);
            text.extend_from_slice(
                encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes).0.as_bytes(),
            );
            self.not_utf8.get_or_insert_with(|| self.scanner.marked());
        }
    }
}

/// Adds an unquoted word to `text`, without the blanks at its end. It also ends before a byte that `stops` accepts.
#[inline]
fn word(scanner: &mut Scanner, text: &mut Vec<u8>, stops: impl Fn(u8) -> bool) -> Result<()> {
    let start = text.len();
    loop {
        let rest = scanner.rest()?;
        let end = rest.iter().position(|&byte| ENDS_WORD[usize::from(byte)] || stops(byte));
        let count = end.unwrap_or(rest.len());
        text.extend_from_slice(&rest[..count]);
        scanner.advance(count);
        if text.len() > MAX_NAME_BYTES {
            return Err(scanner.error_at_mark("a name may hold 64 KiB; is this a Newick file?"));
        }
        if end.is_some() || count == 0 {
            text.truncate(start + text[start..].trim_ascii_end().len());
            return Ok(());
        }
    }
}
