//! Turns the path from a branch to the old root around. Each node on it takes over the branch that led up to it.

use concertina_import::Result;
use concertina_import::edits::{Origin, decimal_sum, join_lengths};
use concertina_store::{LeafRank, Node, NodeId};

use super::builder::{Branch, Rebuilder};
use super::root_position::RootPosition;

pub(super) fn reroot(builder: &mut Rebuilder, position: RootPosition) -> Result<()> {
    let RootPosition { id, height, is_first } = position;
    let node = builder.tree.node(id)?;
    if node.leaves == builder.tree.summary().leaves {
        return Err(builder.refusal("that clade holds all leaves, so there is no branch above it to root on"));
    }
    builder.open_new_root(id)?;
    let rest = builder.tree.length(id).zip(height).map(|(length, height)| decimal_sum(length, -height));
    if is_first {
        builder.copy(&node, Branch::new(Origin::Own, height))?;
        add_all_above(builder, node, rest)
    } else {
        add_all_above(builder, node, rest)?;
        builder.close_below_root()?;
        builder.copy(&node, Branch::new(Origin::Own, height))
    }
}

/// Takes away a root that has two children. The first of them that is no leaf becomes the root.
pub(super) fn unroot(builder: &mut Rebuilder) -> Result<()> {
    let tree = builder.tree;
    let last_leaf = NodeId(tree.summary().nodes - 1);
    let top = tree.common_ancestor(tree.leaf(LeafRank(0))?..last_leaf.next())?;
    if top.leaves < 3 {
        return Err(builder.refusal("a tree needs three leaves to be unrooted"));
    }
    let first = tree.node(top.id.next())?;
    let second = tree.node(first.end)?;
    if second.end < top.end {
        return Err(builder.refusal("its root has more than two children, so it is unrooted already"));
    }
    let [root, other] = if first.leaves > 1 { [first, second] } else { [second, first] };
    let length = join_lengths(tree.length(root.id), tree.length(other.id));
    builder.say_rooted(false);
    builder.start(&root, Branch::new(Origin::Unrooted, tree.length(NodeId::ROOT)))?;
    for child in [first, second] {
        if child == other {
            builder.copy(&other, Branch::new(Origin::AcrossRootFrom(root.id), length))?;
            continue;
        }
        let mut next = root.id.next();
        while next < root.end {
            let child = tree.node(next)?;
            builder.copy(&child, builder.original_branch(next))?;
            next = child.end;
        }
    }
    Ok(())
}

/// Adds all that is not in a node's clade, as it is seen from that node. The branch that leads there has this length.
fn add_all_above(builder: &mut Rebuilder, mut below: Node, mut length: Option<f64>) -> Result<()> {
    let tree = builder.tree;
    let leaves = tree.summary().leaves;
    // Only children above the old root's first fork lead nowhere now, and are left out.
    while below.leaves < leaves
        && let Some(parent) = tree.parent(below.id)?
    {
        let parent = tree.node(parent)?;
        let first = tree.node(if parent.id.next() == below.id {
            below.end.min(NodeId(parent.end.0 - 1))
        } else {
            parent.id.next()
        })?;
        if parent.leaves == leaves && first.leaves + below.leaves == leaves {
            // The old root's two branches become one.
            let branch =
                Branch::new(Origin::AcrossRootFrom(below.id), join_lengths(length, tree.length(first.id)));
            return builder.copy(&first, branch);
        }
        builder.start(&parent, Branch::new(Origin::TurnedFrom(below.id), length))?;
        let mut next = parent.id.next();
        while next < parent.end {
            let child = tree.node(next)?;
            if child.id != below.id {
                builder.copy(&child, builder.original_branch(child.id))?;
            }
            next = child.end;
        }
        below = parent;
        length = tree.length(parent.id);
    }
    Ok(())
}
