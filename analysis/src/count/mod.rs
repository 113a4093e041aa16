//! Counts leaves by their values of some fields. There may be as many groups as leaves, so they go through the sorter.

mod grouping;
mod monophyly;

use std::ops::Range;

use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::Sorter;
use concertina_store::{NodeId, NodeSet, Tree};

use crate::blocks::{Bits, sweep};
use grouping::Grouping;
pub use monophyly::{Monophyly, monophyly};

type HashMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::RandomState>;

/// The values of one group, each with a NUL after it, and its number of leaves.
type Group = (Vec<u8>, u64);

/// Visits the groups, the largest first and equally large ones in the order of their values. A value is empty where the
/// leaves have none. Each of `by` is a field, a built-in value, a site, or a date with `:year`, `:month` or `:week`.
pub fn count(
    context: TreeContext,
    by: &[String],
    selection: Option<&NodeSet>,
    mut visit: impl FnMut(&[&str], u64) -> Result<()>,
) -> Result<()> {
    let _span = tracing::info_span!("count", ?by).entered();
    let budget = context.budget();
    let groupings = by.iter().map(|name| Grouping::named(context, name)).collect::<Result<Vec<_>>>()?;
    let mut groups = HashMap::<Vec<u8>, u64>::default();
    let mut heap_bytes = 0;
    let mut by_values = Sorter::new(&budget);
    let mut spill = |groups: &mut HashMap<Vec<u8>, u64>| {
        groups
            .drain()
            .try_for_each(|(values, leaves)| by_values.push_parts(&[&values, &leaves.to_be_bytes()]))
    };
    let take = |found: Vec<Group>| {
        for (values, leaves) in found {
            let bytes = values.len() + 64;
            *groups.entry(values).or_insert_with(|| {
                heap_bytes += bytes;
                0
            }) += leaves;
        }
        if heap_bytes > budget.batch_bytes {
            heap_bytes = 0;
            spill(&mut groups)?;
        }
        Ok(())
    };
    sweep(context, Stage::Counting, |block| groups_among(context.tree, &groupings, selection, block), take)?;
    spill(&mut groups)?;

    let mut by_values = by_values.finish()?;
    let mut by_size = Sorter::new(&budget);
    while let Some(values) = by_values.peek().map(|record| record[..record.len() - 8].to_vec()) {
        let mut leaves = 0;
        while let Some((_, &more)) =
            by_values.peek().and_then(<[u8]>::split_last_chunk).filter(|(other, _)| *other == values)
        {
            leaves += u64::from_be_bytes(more);
            by_values.advance()?;
        }
        context.progress.check()?;
        by_size.push_parts(&[&(!leaves).to_be_bytes(), &values])?;
    }
    let mut by_size = by_size.finish()?;
    if by.is_empty() && by_size.peek().is_none() {
        return visit(&[], 0);
    }
    while let Some((&leaves, values)) = by_size.peek().and_then(<[u8]>::split_first_chunk) {
        visit(
            &Vec::from_iter(String::from_utf8_lossy(values).split_terminator('\0')),
            !u64::from_be_bytes(leaves),
        )?;
        by_size.advance()?;
    }
    Ok(())
}

fn groups_among(
    tree: &Tree,
    groupings: &[Grouping],
    selection: Option<&NodeSet>,
    block: Range<NodeId>,
) -> Result<Vec<Group>> {
    let mut leaves = Bits::leaves(tree, block.clone())?;
    selection.iter().for_each(|nodes| leaves.intersect(&Bits::of_set(nodes, block.clone())));
    let leaves: Vec<_> = leaves.iter().collect();
    if leaves.is_empty() {
        return Ok(Vec::new());
    }
    // Each grouping splits the groups so far. `firsts` has, for each group, the index of its first leaf.
    let labels = groupings
        .iter()
        .map(|grouping| grouping.label(tree, block.clone(), &leaves))
        .collect::<Result<Vec<_>>>()?;
    let mut group_of = vec![0u32; leaves.len()];
    let mut firsts = vec![0];
    for label in &labels {
        let mut numbers = HashMap::<u64, u32>::default();
        firsts.clear();
        for (index, (group, &code)) in group_of.iter_mut().zip(&label.codes).enumerate() {
            *group = *numbers.entry(u64::from(*group) << 32 | u64::from(code)).or_insert_with(|| {
                firsts.push(index);
                firsts.len() as u32 - 1
            });
        }
    }
    let mut sizes = vec![0; firsts.len()];
    group_of.iter().for_each(|&group| sizes[group as usize] += 1);
    let values = |first: usize| {
        let mut values = Vec::new();
        for label in &labels {
            values.extend_from_slice(label.texts[label.codes[first] as usize].as_bytes());
            values.push(0);
        }
        values
    };
    Ok(firsts.into_iter().map(values).zip(sizes).collect())
}
