//! Keeps some leaves. A fork that is left with one child goes, and that child takes over its branch.

use concertina_store::{NodeId, NodeSet, NodeSetBuilder};

use super::builder::{Branch, Rebuilder};
use concertina_import::edits::{Origin, join_lengths};
use concertina_import::{Advice, Error, Result};

/// Keeps the leaves among `nodes`, or else all the others.
pub(super) fn prune(builder: &mut Rebuilder, nodes: &NodeSet, keeps_them: bool) -> Result<()> {
    let tree = builder.tree;
    let end = NodeId(builder.tree.summary().nodes);
    if tree.leaves_in(nodes)? == 0 {
        let message = "the selection holds no leaf, only inner nodes without their clades".to_owned();
        return Err(match nodes.is_empty() {
            true => builder.refusal("the selection holds no leaf"),
            false => Error::Unsuitable { message, advice: Advice::SelectClade },
        });
    }
    let mut kept = NodeSetBuilder::new(tree.scratch());
    for id in (0..end.0).map(NodeId) {
        if tree.leaves_before(id)?.1 && nodes.contains(id) == keeps_them {
            kept.push(id..id.next())?;
        }
    }
    let kept = kept.finish()?;
    let Some(span) = kept.span() else { return Err(builder.refusal("no leaf would be left")) };
    // Nodes above the kept leaves' common ancestor go, unless no leaf does.
    let root =
        if kept.len() == tree.summary().leaves { NodeId::ROOT } else { tree.common_ancestor(span)?.id };
    let mut id = root;
    // The topmost of the forks that were removed just above `id`, and the sum of their lengths.
    let mut removed = None;
    while let Some(leaf) = kept.first_from(id) {
        builder.close_within(root, id)?;
        let node = tree.node(id)?;
        if leaf >= node.end {
            id = node.end;
            continue;
        }
        let mut child = node;
        let (top, above) = removed.take().unwrap_or((id, None));
        let length = join_lengths(above, tree.length(id));
        if !node.is_leaf() {
            child = tree.node(id.next())?;
            while child.end <= leaf {
                child = tree.node(child.end)?;
            }
        }
        if child.leaves < node.leaves && kept.count(child.end..node.end) == 0 {
            removed = Some((top, length));
        } else if id == root {
            let origin = if root == NodeId::ROOT { Origin::Own } else { Origin::Top };
            builder.start(&node, Branch::new(origin, tree.length(NodeId::ROOT)))?;
        } else {
            let origin = if top == id { Origin::Own } else { Origin::JoinedUpTo(top) };
            builder.start(&node, Branch::new(origin, length))?;
        }
        id = if node.is_leaf() { node.end } else { child.id };
    }
    Ok(())
}
