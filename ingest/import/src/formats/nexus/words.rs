//! Nexus's words, signs and comments.

use crate::Result;
use crate::formats::newick::with_braces;
use crate::input::{Scanner, is_blank, is_line_end};
use crate::sink::{MAX_COMMENT_BYTES, MAX_NAME_BYTES};

pub(crate) struct Words<'s, 'a> {
    pub scanner: &'s mut Scanner<'a>,
    /// The comments with attributes that were passed last.
    pub comments: String,
}

#[derive(PartialEq)]
pub(crate) enum Word {
    Text(String),
    /// One of `;`, `,` and `=`.
    Sign(u8),
}

impl<'s, 'a> Words<'s, 'a> {
    pub fn new(scanner: &'s mut Scanner<'a>) -> Self {
        Self { scanner, comments: String::new() }
    }

    /// Passes one comment. Brackets nest. Only one that starts with `&` is kept, so the others may be of any length.
    pub fn comment(&mut self) -> Result<()> {
        let start = self.scanner.position();
        let mut depth = 0u64;
        let mut text = Vec::new();
        loop {
            let next =
                self.scanner.keep_while(|byte| !b"[]".contains(&byte), &mut text, MAX_COMMENT_BYTES + 1)?;
            let bracket = next.ok_or_else(|| self.scanner.error_at(start, "this '[' is never closed"))?;
            self.scanner.advance(1);
            text.extend((text.len() <= MAX_COMMENT_BYTES).then_some(bracket));
            depth = if bracket == b'[' { depth + 1 } else { depth - 1 };
            if depth == 0 {
                break;
            }
        }
        if text.starts_with(b"[&") {
            if self.comments.len() + text.len() > MAX_COMMENT_BYTES || text.contains(&0) {
                return Err(self.scanner.error_at(start, "comments with attributes may hold 1 MiB of text"));
            }
            self.comments += &String::from_utf8_lossy(&with_braces(&text).unwrap_or(text));
        }
        Ok(())
    }

    /// Passes white space and comments, and shows the byte after them.
    pub fn skip(&mut self) -> Result<Option<u8>> {
        loop {
            match self.scanner.skip_space()? {
                Some(b'[') => self.comment()?,
                next => return Ok(next),
            }
        }
    }

    /// Reads a word, and leaves the scanner's mark at its start. Unquoted, it ends at white space or at any of
    /// `signs`.
    pub fn text(&mut self, symbols: &[u8]) -> Result<String> {
        let Some(quote @ (b'\'' | b'"')) = self.scanner.peek()? else {
            return self
                .scanner
                .text_while(|byte| !is_blank(byte) && !is_line_end(byte) && !symbols.contains(&byte));
        };
        self.scanner.mark();
        let mut text = Vec::new();
        while self.scanner.peek()? == Some(quote) {
            self.scanner.advance(1);
            let is_inside = |byte: u8| byte != quote && byte != 0;
            if self.scanner.keep_while(is_inside, &mut text, MAX_NAME_BYTES + 2)? != Some(quote) {
                return Err(self.scanner.error_at_mark("this quote is never closed"));
            }
            if text.len() > MAX_NAME_BYTES {
                return Err(self
                    .scanner
                    .error_at_mark("a name may hold 64 KiB; is a closing quote missing?"));
            }
            self.scanner.advance(1);
            text.push(quote);
        }
        text.pop();
        Ok(String::from_utf8_lossy(&text).into())
    }

    pub fn next(&mut self) -> Result<Option<Word>> {
        Ok(match self.skip()? {
            None => None,
            Some(sign @ (b';' | b',' | b'=')) => {
                self.scanner.mark();
                self.scanner.advance(1);
                Some(Word::Sign(sign))
            }
            Some(_) => Some(Word::Text(self.text(b";,=[")?)),
        })
    }

    /// Returns the next word of a command, or `None` at its semicolon.
    pub fn in_command(&mut self) -> Result<Option<Word>> {
        match self.next()? {
            None => Err(self.cut_short()),
            word => Ok(word.filter(|word| *word != Word::Sign(b';'))),
        }
    }

    pub fn cut_short(&self) -> crate::Error {
        self.scanner.error_here("the file ends before a ';' has ended its last command; was it cut short?")
    }

    /// Returns the next word in lower case.
    pub fn keyword(&mut self) -> Result<Option<String>> {
        self.comments.clear();
        Ok(self.next()?.map(|word| match word {
            Word::Text(text) => text.to_ascii_lowercase(),
            Word::Sign(sign) => char::from(sign).into(),
        }))
    }

    /// Passes the rest of a command, whose words may be of any length. A quote counts only at the start of a word.
    pub fn skip_command(&mut self) -> Result<()> {
        loop {
            self.comments.clear();
            match self.skip()? {
                None => return Err(self.cut_short()),
                Some(b';') => return self.end_command(),
                Some(b'=' | b',') => self.scanner.advance(1),
                Some(quote @ (b'\'' | b'"')) => {
                    self.scanner.mark();
                    self.scanner.advance(1);
                    if self.scanner.skip_while(|byte| byte != quote)?.is_none() {
                        return Err(self.scanner.error_at_mark("this quote is never closed"));
                    }
                    self.scanner.advance(1);
                }
                Some(_) => {
                    _ = self.scanner.skip_while(|byte| !is_blank(byte) && !b"\r\n;[=,".contains(&byte))?
                }
            }
        }
    }

    /// Passes the semicolon, if there is one.
    pub fn end_command(&mut self) -> Result<()> {
        let count = usize::from(self.skip()? == Some(b';'));
        self.scanner.advance(count);
        Ok(())
    }
}
