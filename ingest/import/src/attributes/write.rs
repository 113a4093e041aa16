//! Puts attributes into comments.

use concertina_store::Comments;

use super::ESCAPES;
use crate::input::MAX_COLUMNS;
use crate::sink::{Label, MAX_COMMENT_BYTES, MAX_NAME_BYTES};
use concertina_store::values::number;

/// Adds to a comment that has been started, or starts one. The caller closes it.
pub fn put_pair(comment: &mut String, key: &str, value: &str) {
    comment.push_str(if comment.is_empty() { "[&" } else { "," });
    let is_word = |text: &str| text.chars().all(|own| own.is_alphanumeric() || "_.+-%!#/()".contains(own));
    put_text(comment, key, is_word(key));
    comment.push('=');
    put_text(comment, value, number(value).is_some() || is_list(value) || is_color(value));
}

/// Of numbers, which other programs read as a range.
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
    for (at, own) in text.char_indices() {
        let is_harmless = || own == '%' && ESCAPES.iter().all(|(_, code)| !text[at..].starts_with(code));
        match ESCAPES.iter().find(|&&(special, _)| special == own && !is_harmless()) {
            Some((_, code)) => comment.push_str(code),
            None => comment.push(if own == '\0' { ' ' } else { own }),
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
    /// The values of a key that comes again are joined. Beyond the limits, nothing is kept and [`Record`] refuses.
    pub fn add(&mut self, key: &str, value: &str) {
        let (key, value) = (key.trim(), value.trim());
        if key.is_empty() || value.is_empty() || self.is_too_much() {
            return;
        }
        self.bytes += key.len() + value.len();
        match self.pairs.iter_mut().find(|(own, _)| own == key) {
            Some((_, own)) => own.extend([", ", value]),
            None => self.pairs.push((key.to_owned(), value.to_owned())),
        }
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.pairs.iter().find(|(own, _)| own == key).map(|(_, value)| value.as_str())
    }

    pub fn take(&mut self, key: &str) -> Option<String> {
        Some(self.pairs.remove(self.pairs.iter().position(|(own, _)| own == key)?).1)
    }

    fn is_too_much(&self) -> bool {
        self.bytes > MAX_COMMENT_BYTES || self.pairs.len() > MAX_COLUMNS
    }

    /// Empty if there are none.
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
    /// Those that stay with the branch when the tree is rerooted.
    pub branch: Attributes,
}

impl Record {
    /// The error is a cause, for the reader to give a place.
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
        let (after_name, after_length) = (&self.node.comment(), &self.branch.comment());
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
