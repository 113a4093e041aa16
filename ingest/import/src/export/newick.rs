//! The Newick writer. Stored parents stand in for a stack, so depth costs no heap.
//!
//! A selection is written as the smallest tree that joins its nodes. A node that only passes the way on to one child,
//! and is not selected itself, is left out, and that child takes over its length.

use concertina_store::{Node, NodeSet, Tree};

use super::Output;
use super::labels::{Dialect, Labels};
use crate::{Progress, Result};

pub(super) fn write(
    tree: &Tree,
    nodes: &NodeSet,
    dialect: Dialect,
    output: &mut Output,
    progress: &Progress,
) -> Result<()> {
    // Inner nodes come in postorder. With cursors of their own, they do not make the leaves' jump back.
    let mut leaves = Labels::new(tree, true, dialect);
    let mut inner = Labels::new(tree, tree.summary().named_inner > 0, dialect);
    let Some(span) = nodes.span() else { return Ok(()) };
    let root = tree.common_ancestor(span)?;
    let parent_of = |node: &Node| {
        tree.parent(node.id)?.filter(|_| node.id != root.id).map(|id| tree.node(id)).transpose()
    };
    let passes_on = |parent: &Node, child: &Node| {
        !nodes.contains(parent.id) && nodes.count(parent.nodes()) == nodes.count(child.nodes())
    };
    if matches!(dialect, Dialect::Newick | Dialect::WithFields) {
        output.text(&tree.summary().preamble);
    }
    let mut id = root.id;
    for step in 0.. {
        progress.tick(step)?;
        output.drain()?;
        let mut node = tree.node(id)?;
        let Some(below) = nodes.within(id.next()..node.end).next() else {
            if !nodes.contains(id) {
                id = node.end;
                continue;
            }
            id = node.end;
            let mut labels = &mut leaves;
            let mut is_tip = true;
            loop {
                let first = node.id;
                let mut length = tree.length(node.id);
                let mut above = parent_of(&node)?;
                while let Some(parent) = above.filter(|parent| passes_on(parent, &node)) {
                    length = [length, tree.length(parent.id)].into_iter().flatten().reduce(|a, b| a + b);
                    node = parent;
                    above = parent_of(&parent)?;
                }
                labels.write(first, length, is_tip, output)?;
                let Some(parent) = above else {
                    output.text(";\n");
                    return Ok(());
                };
                if nodes.count(node.end..parent.end) > 0 {
                    output.text(",");
                    break;
                }
                output.text(")");
                output.drain()?;
                node = parent;
                labels = &mut inner;
                is_tip = false;
            }
            continue;
        };
        let mut child = tree.node(id.next())?;
        while child.end <= below.start {
            child = tree.node(child.end)?;
        }
        output.text(if passes_on(&node, &child) { "" } else { "(" });
        id = child.id;
    }
    Ok(())
}
