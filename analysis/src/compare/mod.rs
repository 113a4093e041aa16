//! Compares two trees over the leaves that they share, and finds every node's best corresponding node, exactly.
//!
//! The similarity of two nodes is |A ∩ B| / |A ∪ B| over their shared leaves. Clades that both trees have are settled
//! in one pass (`twins`). The others are searched for by halving (`search`), in O(n log n) whatever the shapes.

mod changes;
mod contraction;
mod hull;
mod pairing;
mod project;
mod restricted;
mod search;
mod table;
mod twins;
mod write;

use concertina_store::{Access, Comparison, Distances, NewComparison, Store, Version};

pub(crate) use changes::title;
use concertina_import::{Error, Progress, Result, Stage};
use concertina_sort::MemoryBudget;
use concertina_store::parallel::both_sides;
pub use project::project;
use restricted::Restricted;
pub use table::write_counterparts;
use twins::Side;

/// Returns the stored comparison of two versions, made first if there is none or it is damaged. With
/// [`Access::Sweep`], a stored one is compared with its checksums.
pub fn compare(
    store: &Store,
    versions: [&Version; 2],
    access: Access,
    memory: u64,
    progress: &Progress,
) -> Result<Comparison> {
    only_trees(versions)?;
    relate(store, versions, access, memory, progress)
}

/// Compares any two versions. The rows of alignments are paired as leaves are.
pub(crate) fn relate(
    store: &Store,
    versions: [&Version; 2],
    access: Access,
    memory: u64,
    progress: &Progress,
) -> Result<Comparison> {
    if let Some(stored) = stored(store, versions, access)? {
        return Ok(stored);
    }
    let new = compute(store, versions, memory, progress)?;
    let comparison = new.open(store, access)?;
    store.keep_comparison(versions, new)?;
    Ok(comparison)
}

pub(crate) fn stored(store: &Store, versions: [&Version; 2], access: Access) -> Result<Option<Comparison>> {
    let verified = store.comparison(versions, access).and_then(|found| {
        let mut sides = found.iter().flat_map(|found| &found.sides).filter(|_| access == Access::Sweep);
        sides.try_for_each(|side| side.verify()).map(|()| found.clone())
    });
    match verified {
        Err(concertina_store::Error::Damaged { .. }) => Ok(None),
        other => Ok(other?),
    }
}

pub(crate) fn compute(
    store: &Store,
    versions: [&Version; 2],
    memory: u64,
    progress: &Progress,
) -> Result<NewComparison> {
    let _span = tracing::info_span!("compare").entered();
    let staging = store.stage_for_viewing()?;
    // What follows indexes by what it reads, so damage has to be ruled out first.
    let trees = both_sides([0, 1], |side| {
        let tree = store.tree(versions[side], Access::Sweep)?;
        tree.verify_nodes()?;
        Ok::<_, Error>(tree)
    })?;
    let trees = trees.each_ref();
    let budgets = trees.map(|tree| MemoryBudget::new(tree.scratch().clone(), memory));
    let ([pairs_a, pairs_b], [mut summary_a, mut summary_b]) = pairing::pair(trees, &budgets, progress)?;
    progress.begin(Stage::Pairing, trees.iter().map(|tree| u64::from(tree.summary().nodes)).sum());
    let restricted = both_sides([(0, pairs_a), (1, pairs_b)], |(side, pairs)| {
        Restricted::new(trees[side], pairs, &budgets[side], progress)
    })?;
    let sides =
        both_sides([0, 1], |side| Side::new(&restricted[side], &restricted[1 - side], &budgets[side]))?;

    let mut distances = Distances::default();
    distances.shared_leaves = restricted[0].leaves();
    distances.rooted_rf = sides.iter().map(|side| u64::from(side.differing_clades())).sum();
    distances.unrooted_rf = sides.iter().map(|side| u64::from(side.differing_splits)).sum();
    progress.begin(Stage::Pairing, distances.rooted_rf);
    both_sides([(0, &mut summary_a), (1, &mut summary_b)], |(side, summary)| {
        let found = search::best_nodes(&sides[side], &sides[1 - side], &budgets[side], progress)?;
        let writer = concertina_store::CounterpartsWriter::new(&staging, side);
        summary.changes = write::write(&sides[side], found, writer, &budgets[side], progress)?;
        summary.differing_clades = sides[side].differing_clades();
        Ok::<_, Error>(())
    })?;
    progress.begin(Stage::Saving, 0);
    Ok(NewComparison::new(staging, distances, [(versions[0], summary_a), (versions[1], summary_b)])?)
}

/// Refuses a version that is an alignment by itself.
pub(crate) fn only_trees<const N: usize>(versions: [&Version; N]) -> Result<()> {
    match versions.iter().find(|version| version.is_alignment()) {
        Some(version) => Err(Error::Query(format!("{} is an alignment, not a tree", version.reference()))),
        None => Ok(()),
    }
}
