//! XML as a stream of elements and text. No entity is expanded but the five that XML itself defines, and nothing that
//! a file refers to is opened.

use std::io::{self, BufRead, Read};

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Format;
use super::nested::{MAX_DEPTH, MAX_TOKEN_BYTES};
use crate::error::excerpt;
use crate::input::Scanner;
use crate::{Error, Position, Result};

pub(super) fn format_of(head: &[u8]) -> Option<Format> {
    let mut reader = Reader::from_reader(head);
    loop {
        match reader.read_event().ok()? {
            Event::Start(root) | Event::Empty(root) => {
                return match &root.local_name().as_ref().to_ascii_lowercase()[..] {
                    b"phyloxml" | b"phylogeny" => Some(Format::PhyloXml),
                    b"nexml" => Some(Format::Nexml),
                    b"tree" => Some(Format::TreeMl),
                    _ => None,
                };
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// The scanner, as the parser reads it.
struct Source<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    /// Where the piece started that the parser is gathering.
    start: u64,
    error: Option<Error>,
}

impl Read for Source<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Source<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let rest = match self.scanner.offset() - self.start > MAX_TOKEN_BYTES as u64 {
            true => Err(self.scanner.error_at_mark("a tag or a text may hold 64 MiB")),
            false => self.scanner.rest(),
        };
        rest.map_err(|error| {
            self.error = Some(error);
            io::ErrorKind::Other.into()
        })
    }

    fn consume(&mut self, count: usize) {
        self.scanner.advance(count);
    }
}

/// A start tag. Its name and those of its attributes are without their prefix.
pub(super) struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
}

impl Element {
    /// Returns the value of an attribute, which is empty if the element has none of this name.
    pub fn get(&self, name: &str) -> &str {
        self.attributes.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value)
    }
}

pub(super) enum Item {
    Start(Element),
    /// An end tag, with the text since the tag before it.
    End(String),
}

pub(super) struct Xml<'s, 'a> {
    reader: Reader<Source<'s, 'a>>,
    buffer: Vec<u8>,
    depth: usize,
}

impl<'s, 'a> Xml<'s, 'a> {
    pub fn new(scanner: &'s mut Scanner<'a>) -> Self {
        let mut reader = Reader::from_reader(Source { scanner, start: 0, error: None });
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0 }
    }

    /// Returns the position of the last tag.
    pub fn position(&self) -> Position {
        self.reader.get_ref().scanner.marked()
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.reader.get_ref().scanner.error_at_mark(cause)
    }

    /// Returns the next tag, or `None` at the end of the file, where no element is open.
    pub fn next(&mut self) -> Result<Option<Item>> {
        let mut text = String::new();
        let mut buffer = std::mem::take(&mut self.buffer);
        self.reader.get_mut().start = self.reader.get_ref().scanner.offset();
        let item = loop {
            buffer.clear();
            self.reader.get_mut().scanner.mark();
            let event = self.reader.read_event_into(&mut buffer);
            let event = event.map_err(|error| {
                self.reader.get_mut().error.take().unwrap_or_else(|| self.error(error.to_string()))
            });
            match event? {
                Event::Start(_) if self.depth == MAX_DEPTH => {
                    return Err(self.error(format!("elements may be nested {MAX_DEPTH} deep")));
                }
                Event::Start(start) => {
                    self.depth += 1;
                    break Some(Item::Start(element(&start).map_err(|cause| self.error(cause))?));
                }
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    break Some(Item::End(text));
                }
                Event::Text(more) => text += &String::from_utf8_lossy(&more),
                Event::CData(more) => text += &String::from_utf8_lossy(&more),
                Event::GeneralRef(entity) => {
                    text.push(character(&entity).map_err(|cause| self.error(cause))?)
                }
                Event::Eof if self.depth > 0 => {
                    return Err(self.error("the file ends within an element; was it cut short?"));
                }
                Event::Eof => break None,
                _ => {}
            }
        };
        self.buffer = buffer;
        Ok(item)
    }

    /// Returns the next child of the element that is open, or `None` once that has ended.
    pub fn child(&mut self) -> Result<Option<Element>> {
        Ok(match self.next()? {
            Some(Item::Start(element)) => Some(element),
            _ => None,
        })
    }

    /// Reads to the end of the element that is open. Returns the text before its end tag.
    pub fn finish(&mut self) -> Result<String> {
        self.leave(self.depth)
    }

    /// Returns the number of elements that are open.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Reads to the end of the element at this depth, unless that has ended. Returns the text before its end tag.
    pub fn leave(&mut self, depth: usize) -> Result<String> {
        while self.depth >= depth {
            match self.next()? {
                Some(Item::End(text)) if self.depth < depth => return Ok(text),
                None => break,
                _ => {}
            }
        }
        Ok(String::new())
    }
}

fn element(start: &BytesStart) -> Result<Element, String> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut attributes = Vec::new();
    // Looking for repeated names would take a time that grows with the square of their number.
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| error.to_string())?;
        attributes.push((text(attribute.key.local_name().as_ref()), value.into()));
    }
    Ok(Element { name: text(start.local_name().as_ref()), attributes })
}

fn character(entity: &BytesRef) -> Result<char, String> {
    let name = String::from_utf8_lossy(entity);
    let predefined = quick_xml::escape::resolve_xml_entity(&name).and_then(|text| text.chars().next());
    let found = entity.resolve_char_ref().map_err(|error| error.to_string())?.or(predefined);
    found.ok_or_else(|| format!("the entity {} is not expanded; write its text in its place", excerpt(&name)))
}
