//! Keeps some leaves. A fork that is left with one child goes, and that child takes over its length.

use concertina_store::{NodeId, NodeSet, NodeSetBuilder};

use super::builder::{Branch, Rebuilder, sum};
use concertina_import::Result;

/// Keeps the leaves among `nodes`, or else all the others.
pub(super) fn prune(builder: &mut Rebuilder, nodes: &NodeSet, keeps_them: bool) -> Result<()> {
    let tree = builder.tree;
    let end = NodeId(builder.tree.summary().nodes);
    if tree.leaves_in(nodes)? == 0 {
        return Err(builder.refusal("the selection holds no leaf"));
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
    let mut passed_on = None;
    while let Some(leaf) = kept.first_from(id) {
        builder.close_within(root, id)?;
        let node = tree.node(id)?;
        if leaf >= node.end {
            id = node.end;
            continue;
        }
        let mut child = node;
        let length = sum(passed_on.take(), tree.length(id));
        if !node.is_leaf() {
            child = tree.node(id.next())?;
            while child.end <= leaf {
                child = tree.node(child.end)?;
            }
        }
        if child.leaves < node.leaves && kept.count(child.end..node.end) == 0 {
            passed_on = length;
        } else {
            builder
                .start(&node, Branch::new(id, if id == root { tree.length(NodeId::ROOT) } else { length }))?;
        }
        id = if node.is_leaf() { node.end } else { child.id };
    }
    Ok(())
}
