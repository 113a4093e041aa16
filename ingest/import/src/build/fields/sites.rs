//! Indexes a field of mutations by site.

use std::sync::Arc;

use concertina_sort::{MemoryBudget, Sorter};
use concertina_store::values::{Mutation, list_items};
use concertina_store::{
    Field, FieldInfo, FieldKind, MutationIndex, MutationIndexBuilder, NodeId, Owner, Staging, Tree,
};

use super::{Columns, Numerals};
use crate::{Progress, Result, Stage, TreeContext};

/// Stores an index beside a staged field, and returns the field's new record.
pub(crate) fn with_sites(
    (tree, progress): (&Tree, &Progress),
    staging: &Staging,
    info: FieldInfo,
    budget: &MemoryBudget,
) -> Result<FieldInfo> {
    let field = Field::staged(staging, info)?;
    let index = build(tree, &field, budget, progress)?;
    Ok(field.with_index(staging, &index)?)
}

impl TreeContext<'_> {
    /// Returns the tree's changes of nucleotides or of amino acids by site. For a tree of format 1 they are sorted first.
    pub fn mutation_index(&self, is_amino: bool) -> Result<Arc<MutationIndex>> {
        let field = self.tree.mutation_field(is_amino).ok_or_else(|| self.tree.lacks_changes(is_amino))?;
        match field.by_site() {
            Some(index) => Ok(index.clone()),
            None => build(self.tree, field, &self.budget(), self.progress).map(Arc::new),
        }
    }
}

fn build(tree: &Tree, field: &Field, budget: &MemoryBudget, progress: &Progress) -> Result<MutationIndex> {
    let _span = tracing::info_span!("index_sites", field = field.info.name).entered();
    // A record is the gene, a NUL and the position; then the node, the place in its list, and the two states.
    let mut sorter = Sorter::new(budget);
    let mut count = 0;
    let column = field.text();
    progress.begin(Stage::Ordering, column.blocks() as u64);
    for block in 0..column.blocks() {
        let take = |id: NodeId, text: &[u8]| -> Result<()> {
            let changes =
                list_items(str::from_utf8(text).unwrap_or_default()).filter_map(Mutation::normalised);
            for (place, change) in (0u32..).zip(changes) {
                let order = [id.0, place].map(u32::to_be_bytes);
                let gene = change.site.gene.as_bytes();
                let position = change.site.position.to_be_bytes();
                sorter.push_parts(&[gene, &[0], &position, order.as_flattened(), &change.states()])?;
                count += 1;
            }
            Ok(())
        };
        column.scan(block..block + 1, |_| true, take)?;
        progress.advance(1)?;
    }

    progress.begin(Stage::Indexing, count);
    let mut sorted = sorter.finish()?;
    let mut builder = MutationIndexBuilder::new(tree);
    for done in 0.. {
        let Some((site, &[a, b, c, d, _, _, _, _, from, to])) =
            sorted.peek().and_then(<[u8]>::split_last_chunk)
        else {
            break;
        };
        let Some(([gene @ .., _], &position)) = site.split_last_chunk() else { break };
        let site = (str::from_utf8(gene).unwrap_or_default(), u64::from_be_bytes(position));
        builder.push(site, NodeId(u32::from_be_bytes([a, b, c, d])), [from, to])?;
        progress.tick(done)?;
        sorted.advance()?;
    }
    Ok(builder.finish()?)
}

/// Writes a field of mutations with its index, unless there are none. Each record of `changes` is a node and a number
/// that orders the node's list, both big-endian, and then a mutation.
pub(crate) fn write_mutations(
    context: TreeContext,
    changes: Sorter,
    name: &str,
    staging: &Staging,
) -> Result<Vec<FieldInfo>> {
    let TreeContext { tree, progress, .. } = context;
    let budget = context.budget();
    let mut sorted = changes.finish()?;
    let mut columns = Columns::new(Numerals::Plain, &budget);
    columns.stated = (Some(FieldKind::List), Some(Owner::Branch));
    let mut list = String::new();
    while let Some(&id) = sorted.peek().and_then(<[u8]>::first_chunk::<4>) {
        list.clear();
        while let Some(record) = sorted.peek().filter(|record| record.starts_with(&id)) {
            list.extend([
                if list.is_empty() { "" } else { ", " },
                str::from_utf8(&record[8..]).unwrap_or_default(),
            ]);
            sorted.advance()?;
        }
        columns.push(0, NodeId(u32::from_be_bytes(id)), &list);
        columns.flush_if_full()?;
        progress.check()?;
    }
    let fields = columns.write((tree, progress), staging, &[name.to_owned()], &[], &mut Vec::new())?;
    fields.into_iter().map(|info| with_sites((tree, progress), staging, info, &budget)).collect()
}
