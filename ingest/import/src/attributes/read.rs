//! Finds the attributes in comments: `[&a=1,b="x"]` as in BEAST, `[&&NHX:a=1:b=x]`, and supports.

use std::borrow::Cow;

use concertina_store::Comments;

use super::ESCAPES;
use super::support::is_values;

/// The text of one comment, with its brackets.
#[derive(Clone, Copy)]
pub struct Comment<'a>(pub &'a str);

/// Splits the text that stands at one place of a label into its comments.
pub fn comments_in(text: &str) -> impl Iterator<Item = Comment<'_>> {
    Comments { after_name: text, ..Comments::default() }.each().map(Comment)
}

impl<'a> Comment<'a> {
    fn body(self) -> &'a str {
        self.0.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or_default().trim()
    }

    /// Returns whether the comment is in the NHX format.
    pub fn is_nhx(self) -> bool {
        self.body().starts_with("&&NHX")
    }

    /// Returns whether the comment holds attributes, and is not just a remark.
    pub fn has_attributes(self) -> bool {
        self.body().starts_with('&') || self.body().starts_with('%') && self.0.contains('=')
    }

    /// Returns whether the comment holds supports, as RAxML's `[88]` and `[0.95,0.91]` do. On a leaf, such a comment
    /// is no support.
    pub fn is_support(self) -> bool {
        self.body().split(',').all(is_values)
    }

    /// Visits the comment's keys and values, in order.
    pub fn each_pair(self, mut visit: impl FnMut(&str, &str)) {
        self.each_written_pair(|key, value, _| visit(key, value));
    }

    /// Visits the keys and values, each with the text that gave them. NHX has no quotes, and so needs no such text.
    pub(crate) fn each_written_pair(self, mut visit: impl FnMut(&str, &str, Option<&str>)) {
        if let Some(list) = self.body().strip_prefix("&&NHX") {
            each_plain_pair(list, ':', |key, value| visit(key, value, None));
        } else if let Some(mut rest) = self.body().strip_prefix(['&', '%']).filter(|_| self.has_attributes())
        {
            while !rest.is_empty() {
                let start = rest;
                let (key, ended_by) = item(&mut rest, b",=");
                let value = (ended_by == Some(b'=')).then(|| item(&mut rest, b",").0);
                let written = Some(start[..start.len() - rest.len()].trim_end_matches(',').trim());
                match value {
                    Some(value) => visit(&key, &value, written),
                    // MrBayes has `[&B name value]`.
                    None => match key.split_whitespace().collect::<Vec<_>>()[..] {
                        ["B", name, value] => visit(name, value, written),
                        ["R" | "U" | "r" | "u"] => {}
                        [flag] => visit(flag, "true", written),
                        _ => {}
                    },
                }
            }
        }
    }
}

/// Visits the pairs of an unquoted list. A separator that no `=` follows before the next one is part of a value.
fn each_plain_pair(mut list: &str, separator: char, mut visit: impl FnMut(&str, &str)) {
    while let Some((key, rest)) = list.split_once('=') {
        let next = rest.find(separator).and_then(|at| Some(at + rest[at..].find('=')?));
        let (value, more) =
            rest.split_at(next.and_then(|at| rest[..at].rfind(separator)).unwrap_or(rest.len()));
        visit(key.rsplit(separator).next().unwrap_or(key).trim(), value.trim_end_matches(separator).trim());
        list = more;
    }
}

/// Takes a key or a value off the front, and the byte that ends it. Quotes count only around the whole of it, or
/// within braces.
fn item<'a>(rest: &mut &'a str, ends: &[u8]) -> (Cow<'a, str>, Option<u8>) {
    let text = rest.trim_start();
    let quoted = text.strip_prefix(['"', '\'']).and_then(|inner| {
        let (value, after) = inner.split_once(&text[..1])?;
        let after = after.trim_start();
        after.bytes().next().is_none_or(|next| ends.contains(&next)).then_some((value, after))
    });
    let (value, after) = match quoted {
        Some((value, after)) => (unescaped(value), after),
        None => {
            let mut depth = 0u32;
            let mut is_quoted = false;
            let end = text.bytes().position(|byte| {
                match byte {
                    b'"' if depth > 0 => is_quoted = !is_quoted,
                    b'{' | b'[' if !is_quoted => depth += 1,
                    b'}' | b']' if !is_quoted => depth = depth.saturating_sub(1),
                    _ => {}
                }
                depth == 0 && ends.contains(&byte)
            });
            let (value, after) = text.split_at(end.unwrap_or(text.len()));
            (value.trim_end().into(), after)
        }
    };
    *rest = after.get(1..).unwrap_or_default();
    (value, after.bytes().next())
}

fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return text.into();
    }
    ESCAPES
        .iter()
        .fold(text.to_owned(), |text, (character, code)| {
            text.replace(code, character.encode_utf8(&mut [0; 4]))
        })
        .into()
}

/// Visits each attribute that has a key and a value. Supports get the keys `support`, `support_2` and so on.
pub fn each_attribute(comments: &Comments, is_inner: bool, mut visit: impl FnMut(&str, &str)) {
    let mut visit = |key: &str, value: &str| {
        if !key.is_empty() && !value.is_empty() {
            visit(key, value);
        }
    };
    let mut count = 0;
    let mut supports = |values: &str, visit: &mut dyn FnMut(&str, &str)| {
        for value in values.split(['/', ',']) {
            count += 1;
            match count {
                _ if matches!(value, "-" | "NA") => {}
                1 => visit("support", value),
                2 => visit("support_2", value),
                _ => visit(&format!("support_{count}"), value),
            }
        }
    };
    match comments.support {
        "" => {}
        one if comments.places() == [""; 3]
            && one.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') =>
        {
            return visit("support", one);
        }
        list if list.starts_with('[') => each_plain_pair(Comment(list).body(), ';', &mut visit),
        values => supports(values, &mut visit),
    }
    for comment in comments.each().map(Comment) {
        if comment.has_attributes() {
            comment.each_pair(&mut visit);
        } else if is_inner && comment.is_support() {
            supports(comment.body(), &mut visit);
        }
    }
}

/// Returns whether a node has this attribute after its colon, where programs put what describes the branch. NHX
/// stands there too, but describes the node.
pub(crate) fn is_branch_attribute(comments: &Comments, key: &str) -> bool {
    let mut is_found = false;
    for comment in
        comments.places()[1..].iter().flat_map(|place| comments_in(place)).filter(|comment| !comment.is_nhx())
    {
        comment.each_pair(|other, _| is_found |= other == key);
    }
    is_found
}
