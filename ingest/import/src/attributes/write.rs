//! Puts attributes into comments.

use concertina_store::Comments;

use super::ESCAPES;
use crate::input::MAX_COLUMNS;
use crate::sink::{Label, MAX_COMMENT_BYTES, MAX_NAME_BYTES};
use concertina_store::values::number;

/// Adds to a comment that has been started, or starts one. The caller closes it.
pub fn put_pair(comment: &mut String, key: &str, value: &str) {
    comment.push_str(if comment.is_empty() { "[&" } else { "," });
    let is_word = |text: &str| {
        text.chars().all(|character| character.is_alphanumeric() || "_.+-%!#/()".contains(character))
    };
    put_text(comment, key, is_word(key));
    comment.push('=');
    put_text(comment, value, number(value).is_some() || is_list(value) || is_color(value));
}

/// Returns whether a value is a list of numbers in braces, which other programs read as a range.
fn is_list(value: &str) -> bool {
    let inner = value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    inner.is_some_and(|inner| inner.split(',').all(|part| number(part).is_some()))
}

fn is_color(value: &str) -> bool {
    value
        .strip_prefix('#')
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-'))
}

fn put_text(comment: &mut String, text: &str, is_bare: bool) {
    if is_bare {
        return comment.push_str(text);
    }
    comment.push('"');
    for (at, character) in text.char_indices() {
        let is_harmless =
            || character == '%' && ESCAPES.iter().all(|(_, code)| !text[at..].starts_with(code));
        match ESCAPES.iter().find(|&&(special, _)| special == character && !is_harmless()) {
            Some((_, code)) => comment.push_str(code),
            None => comment.push(if character == '\0' { ' ' } else { character }),
        }
    }
    comment.push('"');
}

#[derive(Default)]
pub(crate) struct Attributes {
    pairs: Vec<(String, String)>,
    bytes: usize,
}

impl Attributes {
    /// Adds an attribute, and joins the values of a key that comes again. Beyond the limits nothing is kept, and
    /// [`Record`] refuses.
    pub fn add(&mut self, key: &str, value: &str) {
        let key = key.trim();
        let value = value.trim();
        if key.is_empty() || value.is_empty() || self.is_too_much() {
            return;
        }
        self.bytes += key.len() + value.len();
        match self.pairs.iter_mut().find(|(known, _)| known == key) {
            Some((_, known)) => known.extend([", ", value]),
            None => self.pairs.push((key.to_owned(), value.to_owned())),
        }
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.pairs.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    pub fn take(&mut self, key: &str) -> Option<String> {
        Some(self.pairs.remove(self.pairs.iter().position(|(known, _)| known == key)?).1)
    }

    fn is_too_much(&self) -> bool {
        self.bytes > MAX_COMMENT_BYTES || self.pairs.len() > MAX_COLUMNS
    }

    /// Returns the attributes as one comment, which is empty if there are none.
    pub fn comment(&self) -> String {
        let mut comment = String::new();
        self.pairs.iter().for_each(|(key, value)| put_pair(&mut comment, key, value));
        comment.extend((!comment.is_empty()).then_some(']'));
        comment
    }
}

/// What a format other than Newick says of a node, gathered in any order.
#[derive(Default)]
pub(crate) struct Record {
    pub name: String,
    pub length: Option<f64>,
    pub node: Attributes,
    /// The attributes that stay with the branch when the tree is rerooted.
    pub branch: Attributes,
}

impl Record {
    /// Reads the branch length. An error is only the cause, to which the reader adds the position.
    pub fn set_length(&mut self, text: &str) -> Result<(), String> {
        let length = fast_float2::parse::<f64, _>(text.trim()).ok().filter(|length| length.is_finite());
        if length.is_none() && !text.trim().is_empty() {
            return Err(format!("{} is not a length", crate::error::excerpt(text)));
        }
        self.length = length;
        Ok(())
    }

    pub fn label(&self) -> Result<Label, String> {
        let mut label = Label { length: self.length, ..Label::named(&self.name) };
        let after_name = &self.node.comment();
        let after_length = &self.branch.comment();
        Comments { after_name, after_length, ..Comments::default() }.store(&mut label.comments);
        let is_too_much = self.node.is_too_much() || self.branch.is_too_much();
        let cause = match () {
            () if self.name.len() > MAX_NAME_BYTES => "a name may hold 64 KiB".to_owned(),
            () if self.name.contains('\0') => "a name cannot hold a NUL byte".to_owned(),
            () if is_too_much || label.comments.len() > MAX_COMMENT_BYTES => {
                format!("a node may have {MAX_COLUMNS} attributes, which may hold 1 MiB together")
            }
            () => return Ok(label),
        };
        Err(cause)
    }
}
