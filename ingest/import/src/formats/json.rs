//! JSON as a stream of events, and the `tree` of the formats that are written in it.

use json_event_parser::{JsonEvent, LowLevelJsonParser};

use super::nested::{MAX_DEPTH, MAX_TOKEN_BYTES};
use super::{ImportCollector, auspice, jplace};
use crate::input::Scanner;
use crate::sink::MAX_COMMENT_BYTES;
use crate::{Error, Result};

pub(super) enum Token {
    Object,
    Array,
    /// An object or an array ends.
    End,
    Key(String),
    Text(String),
    /// A number, `true` or `false` as it is written. It is empty for `null`.
    Plain(String),
}

pub(super) struct Json<'s, 'a> {
    pub scanner: &'s mut Scanner<'a>,
    parser: LowLevelJsonParser,
    is_ending: bool,
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut json = Json::new(scanner);
    let start = json.next()?;
    let mut has_tree = false;
    while let (Token::Object, Some(key)) = (&start, json.key()?) {
        match (key.as_str(), json.next()?) {
            ("tree", Token::Text(newick)) => jplace::read_tree(&json, &newick, collector)?,
            ("tree", top @ (Token::Object | Token::Array)) => auspice::read_tree(&mut json, &top, collector)?,
            (_, value) => {
                json.skip(&value)?;
                continue;
            }
        }
        has_tree = true;
    }
    if !has_tree {
        return Err(
            json.error("this JSON has no \"tree\", as a dataset of Auspice v2 and a jplace file have")
        );
    }
    match json.scanner.skip_space()? {
        Some(_) => Err(json.scanner.error_here("there is more after the end of the JSON")),
        None => Ok(()),
    }
}

fn new_parser() -> LowLevelJsonParser {
    LowLevelJsonParser::new().with_max_stack_size(2 * MAX_DEPTH)
}

impl<'s, 'a> Json<'s, 'a> {
    pub fn new(scanner: &'s mut Scanner<'a>) -> Self {
        Self { scanner, parser: new_parser(), is_ending: false }
    }

    /// Returns whether another value follows the one that has ended, as in JSONL.
    pub fn has_next_document(&mut self) -> Result<bool> {
        self.parser = new_parser();
        Ok(self.scanner.skip_space()?.is_some())
    }

    /// Makes an error at the position of the last token.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.scanner.error_at_mark(cause)
    }

    pub fn next(&mut self) -> Result<Token> {
        self.scanner.skip_while(|byte| b" \t\r\n".contains(&byte))?;
        self.scanner.mark();
        loop {
            let rest = self.scanner.rest()?;
            let parsed = self.parser.parse_next(rest, self.is_ending);
            let unread = rest.len();
            let count = parsed.consumed_bytes;
            let event = parsed.event.map(|event| event.map(token));
            self.scanner.advance(count);
            match event {
                Some(Ok(token)) => return Ok(token),
                Some(Err(error)) if !self.is_ending => {
                    return Err(self.scanner.error_here(format!("this is not JSON: {}", error.message())));
                }
                _ if self.is_ending => {
                    return Err(self.scanner.error_here("the JSON ends too early; was the file cut short?"));
                }
                _ if unread - count > MAX_TOKEN_BYTES => {
                    return Err(self.error("a text in JSON may hold 64 MiB"));
                }
                _ => self.is_ending = !self.scanner.lengthen()?,
            }
        }
    }

    /// Returns the next key of the object that is open, or `None` once that has ended.
    pub fn key(&mut self) -> Result<Option<String>> {
        Ok(if let Token::Key(key) = self.next()? { Some(key) } else { None })
    }

    /// Visits the rest of the value that starts with this token.
    fn each_token(&mut self, first: &Token, mut visit: impl FnMut(&Token)) -> Result<()> {
        let mut depth = usize::from(matches!(first, Token::Object | Token::Array));
        while depth > 0 {
            let token = self.next()?;
            depth = depth + usize::from(matches!(token, Token::Object | Token::Array))
                - usize::from(matches!(token, Token::End));
            visit(&token);
        }
        Ok(())
    }

    pub fn skip(&mut self, first: &Token) -> Result<()> {
        self.each_token(first, |_| {})
    }

    /// Returns a value as one text, with lists and objects as `{a,b}` and `{key:a}`. What is beyond the limit is
    /// dropped.
    pub fn flat(&mut self, first: &Token) -> Result<String> {
        let mut text = String::new();
        let mut add = |token: &Token| {
            if text.len() <= MAX_COMMENT_BYTES {
                text.extend(
                    (!text.is_empty() && !text.ends_with(['{', ':']) && !matches!(token, Token::End))
                        .then_some(','),
                );
                match token {
                    Token::Object | Token::Array => text.push('{'),
                    Token::End => text.push('}'),
                    Token::Key(key) => text.extend([key, ":"]),
                    Token::Text(value) | Token::Plain(value) => text += value,
                }
            }
        };
        add(first);
        self.each_token(first, add)?;
        Ok(if text == "{}" { String::new() } else { text })
    }
}

fn token(event: JsonEvent) -> Token {
    match event {
        JsonEvent::StartObject => Token::Object,
        JsonEvent::StartArray => Token::Array,
        JsonEvent::EndObject | JsonEvent::EndArray => Token::End,
        JsonEvent::ObjectKey(key) => Token::Key(key.into()),
        JsonEvent::String(text) => Token::Text(text.into()),
        JsonEvent::Number(digits) => Token::Plain(digits.into()),
        JsonEvent::Boolean(value) => Token::Plain(value.to_string()),
        JsonEvent::Null => Token::Plain(String::new()),
    }
}
