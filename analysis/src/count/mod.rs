//! Counts leaves by their values of some fields. There may be as many groups as leaves, so they go through the sorter.

mod grouping;
mod monophyly;
mod tally;

use std::ops::Range;

use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::Sorter;
use concertina_store::{NodeId, NodeSet, Tree};

use crate::blocks::{Bits, sweep};
use grouping::{Grouping, Labels};
pub use monophyly::{Monophyly, monophyly};
use tally::Tally;

type HashMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::RandomState>;

/// Visits the groups, the largest first and equally large ones in the order of their values. A value is empty where the
/// leaves have none. Each of `by` is a field, a built-in value, a site, or a date with `:year`, `:month` or `:week`.
pub fn count(
    context: TreeContext,
    by: &[String],
    selection: Option<&NodeSet>,
    mut visit: impl FnMut(&[&str], u64) -> Result<()>,
) -> Result<()> {
    let _span = tracing::info_span!("count", ?by).entered();
    let tree = context.tree;
    if by.is_empty() {
        return visit(
            &[],
            selection.map_or(Ok(tree.summary().leaves.into()), |nodes| tree.leaves_in(nodes))?,
        );
    }
    let budget = context.budget();
    let groupings = by.iter().map(|name| Grouping::named(context, name)).collect::<Result<Vec<_>>>()?;
    let mut tally = Tally::default();
    let mut by_values = Sorter::new(&budget);
    let take = |labels: Option<Vec<_>>| {
        labels.into_iter().for_each(|labels| tally.add(labels));
        if tally.heap_bytes > budget.batch_bytes {
            std::mem::take(&mut tally).spill(&mut by_values)?;
        }
        Ok(())
    };
    sweep(context, Stage::Counting, |block| labels_among(tree, &groupings, selection, block), take)?;
    tally.spill(&mut by_values)?;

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
    while let Some((&leaves, values)) = by_size.peek().and_then(<[u8]>::split_first_chunk) {
        visit(
            &Vec::from_iter(String::from_utf8_lossy(values).split_terminator('\0')),
            !u64::from_be_bytes(leaves),
        )?;
        by_size.advance()?;
    }
    Ok(())
}

/// Labels the selected leaves of one block by each grouping, unless it has none.
fn labels_among<'a>(
    tree: &Tree,
    groupings: &'a [Grouping],
    selection: Option<&NodeSet>,
    block: Range<NodeId>,
) -> Result<Option<Vec<Labels<'a>>>> {
    let mut leaves = Bits::leaves(tree, block.clone())?;
    selection.iter().for_each(|nodes| leaves.intersect(&Bits::of_set(nodes, block.clone())));
    let leaves = leaves.to_vec();
    let label = |grouping: &'a Grouping| grouping.label(tree, block.clone(), &leaves);
    (!leaves.is_empty()).then(|| groupings.iter().map(label).collect()).transpose()
}
