//! The way between a tree and the alignment that was attached to it, which is a dataset with marks of its own.

use concertina_store::{Alignment, Annotations, LeafRank, MarkSet, NodeId, NodeSetBuilder, Result, RowSet};

use concertina_import::TreeContext;

/// The mark sets of the attached alignment by itself that are not hidden, for [`adopt_set`]. `known` are those of an
/// earlier call.
pub fn source_sets(context: TreeContext, known: Option<&Annotations>) -> Result<Annotations> {
    let Some(attachment) = &context.version.attachment else { return Ok(Annotations::default()) };
    if context.store.current(&attachment.source)?.is_none() {
        return Ok(Annotations::default());
    }
    let mut annotations = context.store.annotations(&attachment.source, known)?;
    annotations.sets.retain(|set| !set.is_hidden);
    Ok(annotations)
}

/// A mark set of the attached alignment by itself, on this tree's leaves.
pub fn adopt_set(context: TreeContext, set: &MarkSet) -> Result<MarkSet> {
    let alignment = context.tree.alignment()?;
    let scratch = context.tree.scratch();
    let rows_in_source = alignment.source_rows()?;
    let leaves = || (0..).zip(rows_in_source).filter(|&(_, &row)| row != Alignment::NO_ROW);
    let mut nodes = NodeSetBuilder::new(scratch);
    for (rank, _) in leaves().filter(|&(_, &row)| set.nodes.contains(NodeId(row + 1))) {
        context.tree.leaf(LeafRank(rank)).and_then(|id| nodes.push(id..id.next()))?;
    }
    let source_rows =
        context.version.attachment.as_ref().map_or(0, |attached| attached.source.summary.leaves);
    let cells = set.cells.map_rows(|rows| match rows.len() == source_rows {
        true => Ok(RowSet::of_range(0..context.tree.summary().leaves)),
        false => {
            let marked = leaves().filter(|&(_, &row)| rows.count(row..row + 1) > 0);
            RowSet::of_ranges(marked.map(|(rank, _)| Ok(rank..rank + 1)), scratch)
        }
    })?;
    let mut adopted = set.clone();
    adopted.nodes = nodes.finish()?;
    adopted.cells = cells;
    Ok(adopted)
}
