//! Words and lines, for the formats that are made of them. A line may be of any length.

use super::Scanner;
use crate::Result;
use crate::sink::MAX_NAME_BYTES;

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Returns whether a byte is white space within a line. That includes the byte that DOS put at the end of a file.
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

impl Scanner<'_> {
    /// Passes the bytes that `belongs` accepts, and gives them to `take` in pieces. Shows the byte after them.
    #[inline]
    pub fn take_while(
        &mut self,
        belongs: impl Fn(u8) -> bool,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<Option<u8>> {
        loop {
            let rest = self.rest()?;
            let count = rest.iter().position(|&byte| !belongs(byte)).unwrap_or(rest.len());
            let next = rest.get(count).copied();
            if count > 0 {
                take(&rest[..count])?;
                self.advance(count);
            }
            if next.is_some() || count == 0 {
                return Ok(next);
            }
        }
    }

    /// Passes the bytes that `belongs` accepts, and adds them to `text` until that holds `most` bytes.
    #[inline]
    pub fn keep_while(
        &mut self,
        belongs: impl Fn(u8) -> bool,
        text: &mut Vec<u8>,
        most: usize,
    ) -> Result<Option<u8>> {
        self.take_while(belongs, |piece| {
            text.extend(piece.iter().take(most.saturating_sub(text.len())));
            Ok(())
        })
    }

    #[inline]
    pub fn skip_while(&mut self, belongs: impl Fn(u8) -> bool) -> Result<Option<u8>> {
        self.take_while(belongs, |_| Ok(()))
    }

    /// Shows the next byte of this line that is no blank.
    pub fn skip_blanks(&mut self) -> Result<Option<u8>> {
        Ok(self.skip_while(is_blank)?.filter(|&byte| !is_line_end(byte)))
    }

    pub fn skip_space(&mut self) -> Result<Option<u8>> {
        self.skip_while(|byte| is_blank(byte) || is_line_end(byte))
    }

    /// Goes to the start of the next line. Returns whether there is one.
    pub fn next_line(&mut self) -> Result<bool> {
        self.skip_while(|byte| !is_line_end(byte))?;
        for end in [b'\r', b'\n'] {
            let count = usize::from(self.peek()? == Some(end));
            self.advance(count);
        }
        Ok(self.peek()?.is_some())
    }

    /// Reads the text that `belongs` accepts, and leaves the mark at its start.
    pub fn text_while(&mut self, belongs: impl Fn(u8) -> bool) -> Result<String> {
        self.mark();
        let mut text = Vec::new();
        let next = self.keep_while(|byte| byte != 0 && belongs(byte), &mut text, MAX_NAME_BYTES + 1)?;
        match next {
            _ if text.len() > MAX_NAME_BYTES => Err(self.error_at_mark("a name or a word may hold 64 KiB")),
            Some(0) => Err(self.error_here("a NUL byte cannot stand in a text file")),
            _ => Ok(String::from_utf8(text)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())),
        }
    }

    /// Returns the next word of this line, which is empty at its end.
    pub fn word(&mut self) -> Result<String> {
        self.skip_blanks()?;
        self.text_while(|byte| !is_blank(byte) && !is_line_end(byte))
    }

    pub fn rest_of_line(&mut self) -> Result<String> {
        self.skip_blanks()?;
        Ok(self.text_while(|byte| !is_line_end(byte))?.trim_end().to_owned())
    }

    /// Returns the character that comes next, for a message.
    pub fn shown(&mut self) -> Result<char> {
        let rest = self.rest()?;
        Ok(String::from_utf8_lossy(&rest[..rest.len().min(4)]).chars().next().unwrap_or_default())
    }
}
