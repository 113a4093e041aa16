//! The Newick writer. Stored parents stand in for a stack, so depth costs no heap.

use concertina_store::{Comments, NodeId, TextCursor, Tree};

use super::Output;
use crate::{Progress, Result};

pub(super) fn write(tree: &Tree, output: &mut Output, progress: &Progress) -> Result<()> {
    // Inner nodes come in postorder. With cursors of their own, they do not make the leaves' jump back.
    let (mut leaves, mut inner) =
        (Labels::new(tree, true), Labels::new(tree, tree.summary().named_inner > 0));
    output.text(&tree.summary().preamble);
    for id in (0..tree.summary().nodes).map(NodeId) {
        progress.tick(id.0.into())?;
        output.drain()?;
        if !tree.node(id)?.is_leaf() {
            output.text("(");
            continue;
        }
        leaves.write(id, output)?;
        let mut finished = id;
        while let Some(parent) = tree.parent(finished)? {
            if tree.node(parent)?.end != id.next() {
                output.text(",");
                break;
            }
            output.text(")");
            inner.write(parent, output)?;
            output.drain()?;
            finished = parent;
        }
    }
    output.text(";\n");
    Ok(())
}

struct Labels<'a> {
    tree: &'a Tree,
    names: Option<TextCursor<'a>>,
    comments: TextCursor<'a>,
}

impl<'a> Labels<'a> {
    fn new(tree: &'a Tree, has_names: bool) -> Self {
        Self { tree, names: has_names.then(|| tree.names()), comments: tree.comments() }
    }

    fn write(&mut self, id: NodeId, output: &mut Output) -> Result<()> {
        let name = self.names.as_mut().map_or(Ok(""), |names| names.get(id))?;
        // Beyond Newick's own punctuation, these are the characters that Nexus-minded readers split names at.
        let special = |byte: u8| byte <= b' ' || b"()[]':;,\"{}=\\".contains(&byte);
        if name.bytes().any(special) || name.starts_with(['\u{feff}', '#', '<', '>']) && id == NodeId::ROOT {
            output.quoted("'", name);
        } else {
            output.text(name);
        }
        let comments = Comments::from_stored(self.comments.get(id)?);
        let length = self.tree.length(id);
        output.text(comments.after_name);
        if length.is_some() {
            output.text(":");
        }
        output.text(comments.before_length);
        if let Some(length) = length {
            output.number(length);
        }
        output.text(comments.after_length);
        Ok(())
    }
}
