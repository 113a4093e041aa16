//! Puts each node's children in another order. A node may have millions, so they go through the sorter.

use concertina_store::{Counterparts, Node, NodeId, Tree};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::builder::Rebuilder;
use concertina_import::Result;
use concertina_sort::{Sorter, Stack};

pub(super) fn ladderize(builder: &mut Rebuilder, largest_first: bool) -> Result<()> {
    reorder(builder, |child| Some(if largest_first { !child.leaves } else { child.leaves }.into()))
}

/// Reverses the order of one node's children.
pub(super) fn rotate(builder: &mut Rebuilder, id: NodeId) -> Result<()> {
    let tree = builder.tree;
    if tree.node(id)?.is_leaf() {
        return Err(builder.refusal("a leaf has no children to turn around"));
    }
    reorder(builder, |child| {
        matches!(tree.parent(child.id), Ok(Some(parent)) if parent == id).then_some((!child.id.0).into())
    })
}

/// Orders children by the mean row of their leaves in `other`. `side` maps the leaves to that tree.
pub(super) fn like(builder: &mut Rebuilder, other: &Tree, side: &Counterparts) -> Result<()> {
    // `totals` has, before each leaf, how many leaves have a partner and the sum of the partners' ranks.
    let tree = builder.tree;
    let mut totals = builder.budget.array();
    let mut total = [0u64; 2];
    totals.push(total)?;
    for id in (0..tree.summary().nodes).map(NodeId) {
        if tree.leaves_before(id)?.1 {
            if let Some(partner) = side.best(id)? {
                total = [total[0] + 1, total[1] + u64::from(other.node(partner)?.first_leaf.0)];
            }
            totals.push(total)?;
        }
    }
    let totals = totals.finish()?;
    reorder(builder, |child| {
        let [before, through] =
            [child.leaf_cells().start, child.leaf_cells().end].map(|rank| totals[rank as usize]);
        let mean = (u128::from(through[1] - before[1]) << 32).checked_div((through[0] - before[0]).into());
        mean.map(|mean| mean as u64)
    })
}

/// The places in the sorted list of the children that have yet to be added.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Family {
    next: u32,
    end: u32,
}

/// Orders each node's children by a key. Equal keys keep their order, and a child without a key stays after its elder
/// sibling.
fn reorder(builder: &mut Rebuilder, key_of: impl Fn(&Node) -> Option<u64>) -> Result<()> {
    let tree = builder.tree;
    let budget = builder.budget;
    // `starts` has an entry for each inner node, and one for the end.
    let mut sorter = Sorter::new(budget);
    let mut starts = budget.array();
    let mut count = 0u32;
    for id in (0..tree.summary().nodes).map(NodeId) {
        builder.progress.check()?;
        let parent = tree.node(id)?;
        let mut next = id.next();
        let mut key = 0;
        if !parent.is_leaf() {
            starts.push(count)?;
        }
        while next < parent.end {
            let child = tree.node(next)?;
            key = key_of(&child).unwrap_or(key);
            sorter.push_parts(&[&id.0.to_be_bytes(), &key.to_be_bytes(), &next.0.to_be_bytes()])?;
            next = child.end;
            count += 1;
        }
    }
    starts.push(count)?;
    let mut sorted = sorter.finish()?;
    let mut children = budget.array();
    while let Some(&child) = sorted.peek().and_then(<[u8]>::last_chunk) {
        children.push(NodeId(u32::from_be_bytes(child)))?;
        sorted.advance()?;
    }

    let starts = starts.finish()?;
    let children = children.finish()?;
    let mut open = Stack::<Family>::new(budget);
    let mut id = NodeId::ROOT;
    loop {
        let node = tree.node(id)?;
        builder.start(&node, builder.original_branch(id))?;
        if !node.is_leaf() {
            let inner = (id.0 - node.first_leaf.0) as usize;
            open.push(Family { next: starts[inner], end: starts[inner + 1] })?;
        }
        while open.top().is_some_and(|family| family.next == family.end) {
            open.pop()?;
            builder.close()?;
        }
        let Some(family) = open.top() else { return Ok(()) };
        id = children[family.next as usize];
        family.next += 1;
    }
}
