//! The text outside the trees of a Newick file: a heading, a title before each tree, and remarks.

use crate::input::{is_blank, is_line_end};

/// RevBayes writes a table, with a tree at the end of each row.
pub(super) const REVBAYES: &[u8] = b"Iteration\t";
/// The first tree has to start within so many lines. Otherwise the file is of another kind.
const MOST_TITLE_LINES: usize = 5;

/// What stands next in a file, where a tree could start. A number counts bytes.
#[derive(Debug, PartialEq)]
pub(super) enum Outside {
    Tree,
    Title(usize),
    Remark(usize),
    /// PAML reads no further than `//`.
    End,
}

/// Returns whether a line comes before the trees: RevBayes's titles, or the counts that PAML and PHYLIP want.
pub(crate) fn has_heading(head: &[u8]) -> bool {
    let text = head.trim_ascii_start();
    let (line, rest) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(0));
    let next = rest.trim_ascii_start();
    let is_counts = !line.is_empty() && line.iter().all(|&byte| byte.is_ascii_digit() || is_blank(byte));
    is_counts && next.starts_with(b"(")
        || head.starts_with(REVBAYES) && memchr::memmem::find(next, b"\t(").is_some()
}

/// Returns whether a tree starts within the first few lines, after other text.
pub(crate) fn has_title(head: &[u8]) -> bool {
    let mut rest = head.trim_ascii_start();
    for _ in 0..MOST_TITLE_LINES {
        let line = first_line(rest);
        match memchr::memchr2(b'(', b';', line) {
            Some(at) if is_tree(&rest[at..]) => return true,
            Some(at) if line[at] == b';' => return false,
            _ => rest = rest[line.len()..].trim_ascii_start(),
        }
    }
    false
}

fn first_line(text: &[u8]) -> &[u8] {
    &text[..text.iter().position(|&byte| is_line_end(byte)).unwrap_or(text.len())]
}

/// Tells a tree from words in parentheses. A tree has a comma, and its last `)` has at most a label before the `;`.
fn is_tree(text: &[u8]) -> bool {
    /// So much text within one pair of parentheses is no remark.
    const LONGEST_REMARK: usize = 4096;
    let mut depth = 0;
    let mut in_comment = 0;
    let mut has_comma = false;
    for (at, &byte) in text.iter().enumerate().take(LONGEST_REMARK) {
        match byte {
            _ if at == 0 && byte != b'(' => return false,
            b'[' => in_comment += 1,
            b']' if in_comment > 0 => in_comment -= 1,
            _ if in_comment > 0 => {}
            b'(' if depth == 0 && at > 0 => return false,
            b'(' => depth += 1,
            b')' if depth > 0 => depth -= 1,
            b',' if depth > 0 => has_comma = true,
            b';' if depth == 0 => return has_comma && !matches!(text.get(at + 1), Some(b'"' | b',' | b';')),
            b',' | b'\t' | b'\n' | b'\r' | b')' if depth == 0 => return false,
            // A table may have a '(' that is never closed, but its lines do not end as those of a tree do.
            b'\n' | b'\r' if !breaks_between_nodes(&text[..at], &text[at..]) => return false,
            _ => {}
        }
    }
    has_comma && text.len() > LONGEST_REMARK
}

fn breaks_between_nodes(before: &[u8], after: &[u8]) -> bool {
    let signs = [before.trim_ascii_end().last(), after.trim_ascii_start().first()];
    signs.into_iter().flatten().any(|sign| b"(),:".contains(sign))
}

impl Outside {
    /// Says what `text` starts with, which is neither a space nor a parenthesis. `follows_tree` is true on the line
    /// where the last tree has ended.
    pub fn of(text: &[u8], follows_tree: bool) -> Self {
        if text.starts_with(b"//") && !follows_tree {
            return Self::End;
        }
        let end =
            text.iter().position(|&byte| is_line_end(byte) || b"(;".contains(&byte)).unwrap_or(text.len());
        let (words, rest) = text.split_at(end);
        let title = memchr::memchr(b'[', words).unwrap_or(end);
        let is_one_name = words.starts_with(b"'") || !words.trim_ascii().iter().copied().any(is_blank);
        match rest.first() {
            Some(b';') if is_one_name => Self::Tree,
            Some(b'(') if is_tree(rest) => Self::Title(title),
            Some(b'\n' | b'\r') if !follows_tree && rest.trim_ascii_start().starts_with(b"(") => {
                Self::Title(title)
            }
            _ => Self::Remark(first_line(text).len()),
        }
    }
}

/// Returns a title without the signs around it, as in `>gene1` and `tree gene1 =`.
pub(super) fn bare_title(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(text);
    let title = text.trim_matches(|sign: char| sign.is_whitespace() || ">#=:,'\"".contains(sign));
    let after_keyword = title.split_once(' ').filter(|(word, _)| word.eq_ignore_ascii_case("tree"));
    after_keyword.filter(|_| text.trim_end().ends_with('=')).map_or(title, |(_, rest)| rest).to_owned()
}
