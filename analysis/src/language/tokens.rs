//! Cuts a query into words, quoted texts and signs.

use std::ops::Range;

use super::{QueryError, mistake};

const SIGNS: [&str; 11] = ["<=", ">=", "!=", "==", "<", ">", "=", "~", "(", ")", ","];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A name or a value without quotes, or a keyword.
    Word,
    /// A value in single or double quotes.
    Quoted,
    /// A field's name in backticks.
    Field,
    Sign,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(super) kind: Kind,
    /// Its text, without any quotes.
    pub text: String,
    /// Its bytes in the query.
    pub span: Range<usize>,
}

impl Token {
    /// Returns whether it is this sign, or this keyword in either case.
    pub(super) fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Word | Kind::Sign) && self.text.eq_ignore_ascii_case(text)
    }
}

/// Returns all tokens. The last is of the kind [`Kind::End`].
pub(super) fn read(query: &str) -> Result<Vec<Token>, QueryError> {
    let mut tokens = Vec::new();
    let mut rest = query.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = query.len() - rest.len();
        let (kind, text, bytes) = match (first, SIGNS.iter().find(|sign| rest.starts_with(**sign))) {
            (_, Some(sign)) => (Kind::Sign, (*sign).to_owned(), sign.len()),
            // Word processors turn straight quotes into curly ones.
            ('"' | '\'' | '`' | '“' | '‘', _) => {
                let quoted = quoted(rest, first)
                    .ok_or_else(|| mistake(start..query.len(), "this quote is never closed"))?;
                (if first == '`' { Kind::Field } else { Kind::Quoted }, quoted.0, quoted.1)
            }
            ('!', _) => return Err(mistake(start..start + 1, "write `not` in the place of `!`")),
            _ => {
                let ends = |character: char| character.is_whitespace() || "<>=~(),!".contains(character);
                let bytes = rest.find(ends).unwrap_or(rest.len());
                (Kind::Word, rest[..bytes].to_owned(), bytes)
            }
        };
        tokens.push(Token { kind, text, span: start..start + bytes });
        rest = rest[bytes..].trim_start();
    }
    tokens.push(Token { kind: Kind::End, text: String::new(), span: query.len()..query.len() });
    Ok(tokens)
}

/// Returns what stands in the quotes that open `text`, and the bytes up to their end. A backslash only keeps a quote from
/// closing them. Elsewhere it stays, as regular expressions need.
fn quoted(text: &str, opening: char) -> Option<(String, usize)> {
    let closing = match opening {
        '“' => '”',
        '‘' => '’',
        same => same,
    };
    let mut content = String::new();
    let mut characters = text.char_indices().skip(1).peekable();
    loop {
        match characters.next()? {
            (_, '\\') => match characters.next_if(|&(_, next)| next == closing || next == '\\') {
                Some((_, '\\')) => content.push_str("\\\\"),
                escaped => content.push(escaped.map_or('\\', |(_, quote)| quote)),
            },
            (at, character) if character == closing => return Some((content, at + closing.len_utf8())),
            (_, character) => content.push(character),
        }
    }
}
