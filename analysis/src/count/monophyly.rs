//! Tells, for each value of a field, whether its leaves make one clade.

use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::Sorter;
use concertina_store::{NodeId, Tree};

use super::grouping::Grouping;
use crate::blocks::{Bits, sweep};

/// How the leaves with one value lie in the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monophyly {
    /// The value.
    pub value: String,
    /// The number of leaves that have it.
    pub leaves: u32,
    /// The fewest clades that hold those leaves and no others. The value is monophyletic if this is 1.
    pub groups: u32,
    /// The number of other leaves under their common ancestor.
    pub intruders: u32,
}

/// Leaves that follow each other and have one value, from the first to the last.
struct Run {
    value: String,
    ends: [NodeId; 2],
    leaves: u32,
}

/// Visits the values, those with the most leaves first.
pub fn monophyly(
    context: TreeContext,
    by: &str,
    mut visit: impl FnMut(Monophyly) -> Result<()>,
) -> Result<()> {
    crate::compare::only_trees([context.version])?;
    let tree = context.tree;
    let mut runs = sorted_runs(context, &Grouping::named(context, by)?)?.finish()?;
    let mut by_size = Sorter::new(&context.budget());
    while let Some(value) = runs.peek().map(|record| record[..record.len() - 16].to_vec()) {
        let mut span = NodeId(u32::MAX)..NodeId::ROOT;
        let mut leaves = 0;
        let mut groups = 0;
        while let Some((_, numbers)) =
            runs.peek().and_then(<[u8]>::split_last_chunk::<16>).filter(|(other, _)| *other == value)
        {
            let [first, last, more, clades] = numbers_in(numbers);
            span = span.start.min(NodeId(first))..NodeId(last).next();
            leaves += more;
            groups += clades;
            runs.advance()?;
        }
        context.progress.check()?;
        let intruders = tree.common_ancestor(span)?.leaves - leaves;
        by_size.push_parts(&[
            &(!leaves).to_be_bytes(),
            &value,
            &groups.to_be_bytes(),
            &intruders.to_be_bytes(),
        ])?;
    }
    let mut by_size = by_size.finish()?;
    while let Some((&leaves, rest)) = by_size.peek().and_then(<[u8]>::split_first_chunk) {
        let (value, numbers) = rest.split_at(rest.len() - 8);
        let [groups, intruders] = numbers_in(numbers);
        let value = String::from_utf8_lossy(&value[..value.len() - 1]).into_owned();
        visit(Monophyly { value, leaves: !u32::from_be_bytes(leaves), groups, intruders })?;
        by_size.advance()?;
    }
    Ok(())
}

fn numbers_in<const N: usize>(bytes: &[u8]) -> [u32; N] {
    std::array::from_fn(|index| u32::from_be_bytes(bytes.as_chunks().0[index]))
}

/// A record is a value and a NUL; then a run's first and last node, its leaves, and the clades that it takes.
fn sorted_runs(context: TreeContext, grouping: &Grouping) -> Result<Sorter> {
    let tree = context.tree;
    let mut sorter = Sorter::new(&context.budget());
    // The node after the last leaf of the runs so far.
    let mut after = NodeId::ROOT;
    let mut close = |Run { value, ends: [first, last], leaves }: Run| {
        let start = std::mem::replace(&mut after, last.next());
        if !value.is_empty() {
            let numbers =
                [first.0, last.0, leaves, clades_within(tree, start, last.next())?].map(u32::to_be_bytes);
            sorter.push_parts(&[value.as_bytes(), &[0], numbers.as_flattened()])?;
        }
        Ok(())
    };
    let label = |block: std::ops::Range<NodeId>| {
        let leaves = Bits::leaves(tree, block.clone())?.to_vec();
        Ok((grouping.label(tree, block, &leaves)?, leaves))
    };
    let mut open = None::<Run>;
    sweep(context, Stage::Counting, label, |(labels, leaves)| {
        for (id, value) in
            leaves.into_iter().zip(labels.codes.iter().map(|&code| &labels.texts[code as usize]))
        {
            match open.as_mut().filter(|run| run.value == *value) {
                Some(run) => {
                    run.ends[1] = id;
                    run.leaves += 1;
                }
                None => open
                    .replace(Run { value: value.clone(), ends: [id; 2], leaves: 1 })
                    .map_or(Ok(()), &mut close)?,
            }
        }
        Ok(())
    })?;
    open.map_or(Ok::<_, concertina_import::Error>(()), &mut close)?;
    Ok(sorter)
}

/// Counts the largest clades that lie wholly between two nodes.
fn clades_within(tree: &Tree, mut id: NodeId, end: NodeId) -> Result<u32> {
    let mut count = 0;
    while id < end {
        let node = tree.node(id)?;
        count += u32::from(node.end <= end);
        id = if node.end <= end { node.end } else { id.next() };
    }
    Ok(count)
}
