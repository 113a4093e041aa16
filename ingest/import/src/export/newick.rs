//! Writes a tree as Newick, or as JSON that nests like it. Stored parents stand in for a stack, so depth costs no heap.
//!
//! A selection is written as the smallest tree that joins its nodes. A node that only passes the way on to one child,
//! and is not selected itself, is left out, and that child takes over its branch.

use concertina_store::{Node, NodeId, NodeSet, Owner, Tree};

use super::Output;
use super::labels::{Dialect, Labels};
use crate::edits::{EditWarning, Origin, Owners, Relabeller, join_lengths};
use crate::{Label, Progress, Result};

/// `stated` has the owners that the user has given to some fields.
pub(super) fn write(
    tree: &Tree,
    (nodes, stated): (&NodeSet, &[(String, Owner)]),
    dialect: Dialect,
    output: &mut Output,
    progress: &Progress,
) -> Result<Vec<EditWarning>> {
    let owners = match nodes.len() == tree.summary().nodes {
        true => Owners::for_reordering(tree, stated),
        false if dialect.has_tables() => Owners::new(tree, stated)?,
        false => Owners::new(tree, stated)?.without_tables(),
    };
    let moved = Vec::from_iter(owners.moved_from_tables());
    let mut relabeller = Relabeller::new(tree, &owners, progress);
    // Inner nodes come in postorder. With cursors of their own, they do not make the leaves' jump back.
    let mut labels =
        [true, tree.summary().named_inner > 0].map(|has_names| Labels::new(tree, has_names, dialect, &moved));
    write_nodes(tree, nodes, dialect, (&mut labels, &mut relabeller), output, progress)?;
    let mut warnings = relabeller.finish();
    // Plain Newick has no attributes, and so loses none.
    warnings
        .retain(|warning| dialect != Dialect::Plain || !matches!(warning, EditWarning::ValuesReplaced(_)));
    let left_out = labels[1].supports_left_out;
    warnings.extend((left_out > 0).then_some(EditWarning::SupportsLeftOut(left_out)));
    Ok(warnings)
}

fn write_nodes<'a>(
    tree: &Tree,
    nodes: &NodeSet,
    dialect: Dialect,
    ([leaves, inner], relabeller): (&mut [Labels<'a>; 2], &mut Relabeller),
    output: &mut Output,
    progress: &Progress,
) -> Result<()> {
    let mut edited = Label::default();
    let Some(span) = nodes.span() else { return Ok(()) };
    let root = tree.common_ancestor(span)?;
    let parent_of = |node: &Node| {
        tree.parent(node.id)?.filter(|_| node.id != root.id).map(|id| tree.node(id)).transpose()
    };
    let passes_on = |parent: &Node, child: &Node| {
        !nodes.contains(parent.id) && nodes.count(parent.nodes()) == nodes.count(child.nodes())
    };
    match dialect {
        Dialect::Newick | Dialect::WithFields => output.text(&tree.summary().preamble),
        Dialect::Auspice => super::auspice::start(tree, output),
        Dialect::Plain | Dialect::Nexus => {}
    }
    let [opening, closing, end] = dialect.punctuation();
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
            let mut labels = &mut *leaves;
            let mut is_tip = true;
            loop {
                let first = node.id;
                let mut length = tree.length(node.id);
                let mut above = parent_of(&node)?;
                while let Some(parent) = above.filter(|parent| passes_on(parent, &node)) {
                    length = join_lengths(length, tree.length(parent.id));
                    node = parent;
                    above = parent_of(&parent)?;
                }
                let origin = match first {
                    _ if first != node.id => Origin::JoinedUpTo(node.id),
                    _ if first == root.id && first != NodeId::ROOT => Origin::Top,
                    _ => Origin::Own,
                };
                let is_edited = origin != Origin::Own;
                is_edited.then(|| relabeller.label(first, origin, !is_tip, &mut edited)).transpose()?;
                labels.write((first, is_edited.then_some(&edited)), length, is_tip, output)?;
                let Some(parent) = above else {
                    output.text(end);
                    return Ok(());
                };
                if nodes.count(node.end..parent.end) > 0 {
                    output.text(",");
                    break;
                }
                output.text(closing);
                output.drain()?;
                node = parent;
                labels = &mut *inner;
                is_tip = false;
            }
            continue;
        };
        let mut child = tree.node(id.next())?;
        while child.end <= below.start {
            child = tree.node(child.end)?;
        }
        output.text(if passes_on(&node, &child) { "" } else { opening });
        id = child.id;
    }
    Ok(())
}
