//! Which leaf is which. Two leaves are partners if they have exactly the same name, and no other leaf of either tree
//! has it. A guess between namesakes would show differences that are not there, or hide some that are.

use concertina_store::{NodeId, SideSummary, Tree};

use concertina_import::Cases;
use concertina_import::{Error, Progress, Result, Stage};
use concertina_sort::{MemoryBudget, Merge, Sorter};
use concertina_store::parallel::both_sides;

const RANK_BYTES: usize = size_of::<u32>();

/// Pairs the leaves. For each tree it returns records of a leaf's rank and its partner's, both big-endian, and a
/// summary of the unpaired leaves.
pub(super) fn pair(
    trees: [&Tree; 2],
    budgets: &[MemoryBudget; 2],
    progress: &Progress,
) -> Result<([Sorter; 2], [SideSummary; 2])> {
    let _span = tracing::info_span!("pair").entered();
    progress
        .begin(Stage::Matching, trees.iter().map(|tree| 2 * u64::from(tree.summary().named_leaves)).sum());
    let mut names = both_sides([0, 1], |side| sorted_leaves(trees[side], &budgets[side], progress))?;
    let mut pairs = budgets.each_ref().map(Sorter::new);
    let mut summaries = <[SideSummary; 2]>::default();
    let mut name = Vec::new();
    let mut lone = <[Cases; 2]>::default();
    let mut shared = 0;
    let mut seen = 0;
    while let Some(least) =
        names.iter().filter_map(Merge::peek).map(|record| &record[..record.len() - RANK_BYTES]).min()
    {
        least.clone_into(&mut name);
        let mut counts = [0u32; 2];
        let mut ranks = [[0; RANK_BYTES]; 2];
        for side in 0..2 {
            while let Some((_, &rank)) =
                names[side].peek().and_then(<[u8]>::split_last_chunk).filter(|(other, _)| *other == name)
            {
                counts[side] += 1;
                ranks[side] = rank;
                seen += 1;
                names[side].advance()?;
                progress.tick(seen)?;
            }
        }
        shared += u32::from(counts == [1, 1]);
        for side in 0..2 {
            match counts {
                [1, 1] => pairs[side].push_parts(&[&ranks[side], &ranks[1 - side]])?,
                [0, _] | [_, 0] => lone[side].add(counts[side].into(), || {
                    String::from_utf8_lossy(&name[..name.len() - 1]).into_owned()
                }),
                _ => summaries[side].ambiguous += counts[side],
            }
        }
    }
    for ((summary, tree), lone) in summaries.iter_mut().zip(trees).zip(lone) {
        let leaves = tree.summary().leaves;
        summary.only = leaves - shared;
        summary.unnamed = leaves - tree.summary().named_leaves;
        summary.examples = lone.examples;
    }
    Ok((pairs, summaries))
}

/// Sorts a tree's named leaves. A record is the name, a NUL and the leaf's rank.
fn sorted_leaves(tree: &Tree, budget: &MemoryBudget, progress: &Progress) -> Result<Merge> {
    let mut sorter = Sorter::new(budget);
    let column = tree.name_column();
    let mut seen = 0;
    let visit = |id: NodeId, name: &[u8]| {
        if let (rank, true) = tree.leaves_before(id)? {
            seen += 1;
            progress.tick(seen)?;
            sorter.push_parts(&[name, &[0], &rank.0.to_be_bytes()])?;
        }
        Ok::<_, Error>(())
    };
    column.scan(0..column.blocks(), |_| true, visit)?;
    Ok(sorter.finish()?)
}
