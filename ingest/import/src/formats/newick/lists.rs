//! Gives a list of values its braces, where a comment has none: `[&mutation="C2G","G3A"]`.
//!
//! A word without a value may also be a flag, as in `[&rate=1,fixed]`. It counts as an item only if it is like the value
//! before it: both are quoted, both are numbers, or both are mutations.

use concertina_store::values::number;

#[derive(PartialEq)]
enum Look {
    Quoted,
    Number,
    Mutation,
}

fn look(value: &[u8]) -> Option<Look> {
    let value = str::from_utf8(value).ok()?.trim();
    let change = value.rsplit(':').next().unwrap_or(value);
    match change.as_bytes() {
        _ if value.starts_with('"') && value.ends_with('"') => Some(Look::Quoted),
        _ if number(value).is_some() => Some(Look::Number),
        [b'A'..=b'Z' | b'-' | b'*', site @ .., b'A'..=b'Z' | b'-' | b'*'] if !site.is_empty() => {
            site.iter().all(u8::is_ascii_digit).then_some(Look::Mutation)
        }
        _ => None,
    }
}

/// Returns the length of the first item, and where its `=` is.
fn first_item(text: &[u8]) -> (usize, Option<usize>) {
    let mut depth = 0u32;
    let mut quote = None;
    let mut equals = None;
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != byte),
            b'"' => quote = Some(byte),
            b'\'' if at == equals.map_or(0, |equals| equals + 1) => quote = Some(byte),
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            b'=' if depth == 0 => equals = equals.or(Some(at)),
            b',' if depth == 0 => return (at, equals),
            _ => {}
        }
    }
    (text.len(), equals)
}

/// Returns the comment with braces around each bare list, or `None` if it has none.
pub(crate) fn with_braces(comment: &[u8]) -> Option<Vec<u8>> {
    let body = comment.strip_prefix(b"[&")?.strip_suffix(b"]")?;
    if body.starts_with(b"&") || !body.contains(&b',') {
        return None;
    }
    let mut lists: Vec<std::ops::Range<usize>> = Vec::new();
    let mut first_value = None;
    let mut start = 0;
    while start < body.len() {
        let (length, equals) = first_item(&body[start..]);
        let end = start + length;
        match (equals, first_value.clone()) {
            (Some(equals), _) => first_value = Some(start + equals + 1..end),
            (None, Some(first))
                if look(&body[start..end]).is_some_and(|it| Some(it) == look(&body[first.clone()])) =>
            {
                lists.pop_if(|list| list.start == first.start);
                lists.push(first.start..end);
            }
            (None, _) => first_value = None,
        }
        start = end + 1;
    }
    lists.first()?;
    let mut mended = b"[&".to_vec();
    let mut done = 0;
    for list in lists {
        mended.extend([&body[done..list.start], b"{", &body[list.clone()], b"}"].concat());
        done = list.end;
    }
    Some([&mended, &body[done..], b"]"].concat())
}
