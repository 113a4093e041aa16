//! Which of a node's comments go with its branch when that is turned around.
//!
//! Supports do, wherever they stand, and all else that follows the colon. NHX stands there too, but is about the node.

use concertina_store::{Comments, FieldInfo};

use concertina_import::attributes::{Comment, comments_in, each_attribute, put_pair};

pub(super) fn has_support(comments: &Comments) -> bool {
    let mut found = false;
    each_attribute(comments, true, |key, _| found |= FieldInfo::names_a_support(key));
    found || !comments.support.is_empty()
}

/// Stores the comments of a node that has taken over the branch of another.
pub(super) fn turned(ours: &Comments, theirs: &Comments, stored: &mut Vec<u8>) {
    let [after_name, before_length, after_length] = &std::array::from_fn(|place| {
        let parts = |comments: &Comments, wanted: usize| -> String {
            comments_in(comments.places()[place])
                .map(|comment| parted(comment, place > 0)[wanted].clone())
                .collect()
        };
        parts(ours, 0) + &parts(theirs, 1)
    });
    Comments { after_name, before_length, after_length, support: theirs.support }.store(stored);
}

/// Splits a comment into what is about the node and what is about its branch.
fn parted(comment: Comment, follows_colon: bool) -> [String; 2] {
    if comment.is_support() || follows_colon && !comment.is_nhx() {
        return [String::new(), comment.0.to_owned()];
    }
    let mut parts = [String::new(), String::new()];
    comment.each_pair(|key, value| {
        let part = &mut parts[usize::from(FieldInfo::names_a_support(key))];
        if comment.is_nhx() {
            part.extend([if part.is_empty() { "[&&NHX:" } else { ":" }, key, "=", value]);
        } else {
            put_pair(part, key, value);
        }
    });
    if parts[1].is_empty() {
        return [comment.0.to_owned(), String::new()];
    }
    parts.map(|part| if part.is_empty() { part } else { part + "]" })
}
