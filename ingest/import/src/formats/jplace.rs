//! Reads the reference tree of a jplace file. The numbers of its edges become the field `edge_num`.

use std::io::Cursor;

use super::ImportCollector;
use super::json::Json;
use super::newick::Reader;
use crate::input::{ChunkReader, Scanner};
use crate::{Error, Progress, Result};

/// Turns the numbers of edges into attributes. They are written `{7}`, or in the format's first versions `[7]`.
fn with_attributes(tree: &str) -> String {
    let [open, close] = if tree.contains('{') { ['{', '}'] } else { ['[', ']'] };
    let mut parts = tree.split(open);
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let ends_node =
            |rest: &str| rest.trim_start().chars().next().is_none_or(|next| ",);[".contains(next));
        match part.split_once(close).filter(|(digits, rest)| is_number(digits) && ends_node(rest)) {
            Some((digits, rest)) => text.extend(["[&edge_num=", digits, "]", rest]),
            None => text.extend([open].into_iter().chain(part.chars())),
        }
    }
    text
}

pub(super) fn read_tree(json: &Json, tree: &str, collector: &mut ImportCollector) -> Result<()> {
    let text = Cursor::new(with_attributes(tree));
    let unseen = Progress::default();
    let mut scanner = Scanner::new(ChunkReader::new(Box::new(text), 1 << 20, &unseen), collector.file);
    let mut reader = Reader::new(&mut scanner, collector.context());
    let outcome = collector.tree(|sink| reader.has_tree().and_then(|_| reader.read_tree(sink)));
    outcome.map_err(|error| match error {
        Error::Syntax { cause, .. } => json.error(format!("in the tree that starts here: {cause}")),
        Error::Read { cause, .. } => json.error(format!("in the tree that starts here: {cause}")),
        other => other,
    })
}
