//! Gives the leaves a field for each rank that the labels of inner nodes name, such as `p__Firmicutes; c__Bacilli`.

use concertina_store::values::{RANKS, lineage_parts, rank_by_prefix};
use concertina_store::{Error, Field, NodeId, Tree};

use crate::build::fields::Columns;
use crate::{Progress, Result};

/// The ranks of the tree that a new one is derived from. Pruning and rerooting lose labels, but a leaf keeps its taxa.
pub struct InheritedRanks<'a> {
    /// The old tree's fields of ranks.
    pub fields: Vec<&'a Field>,
    /// The old id of each new leaf, from the top.
    pub leaves: &'a [NodeId],
}

/// Takes the cells of the ranks. A rank's column is `first_column` plus its place in [`RANKS`].
pub(super) struct RankWriter<'a> {
    pub tree: &'a Tree,
    pub columns: &'a mut Columns,
    pub first_column: usize,
    /// The ranks that the nodes have as attributes, and so do not get again.
    pub is_taken: [bool; RANKS.len()],
    pub progress: &'a Progress,
}

impl RankWriter<'_> {
    pub fn inherit(mut self, old: &InheritedRanks) -> Result<()> {
        let rank_of = |field: &Field| RANKS.iter().position(|rank| *rank == field.info.name);
        let cursors = old.fields.iter().filter_map(|field| Some((rank_of(field)?, field.text().cursor())));
        let mut cursors = Vec::from_iter(cursors);
        let mut origins = old.leaves.iter();
        for id in (0..self.tree.summary().nodes).map(NodeId) {
            if self.tree.leaves_before(id)?.1
                && let Some(&origin) = origins.next()
            {
                for (rank, cursor) in &mut cursors {
                    self.push(*rank, id, cursor.get(origin)?);
                }
                self.end_leaf()?;
            }
        }
        Ok(())
    }

    pub fn read_labels(mut self) -> Result<()> {
        let tree = self.tree;
        if tree.summary().named_inner == 0 {
            return Ok(());
        }
        // For each rank, the ends and the names of the taxa that lie around `next`.
        let mut open: [Vec<(NodeId, String)>; RANKS.len()] = Default::default();
        let mut next = NodeId::ROOT;
        let names = tree.name_column();
        let has_prefix = |text: &[u8]| memchr::memmem::find(text, b"__").is_some();
        for block in 0..names.blocks() {
            let mut labels = Vec::new();
            names.scan(block..block + 1, has_prefix, |id, label| {
                if has_prefix(label) && !tree.leaves_before(id)?.1 {
                    labels.push((id, String::from_utf8_lossy(label).into_owned()));
                }
                Ok::<_, Error>(())
            })?;
            for (id, label) in labels {
                self.fill(std::mem::replace(&mut next, id), id, &mut open)?;
                for taxon in lineage_parts(&label) {
                    if let Some(rank) = rank_by_prefix(taxon) {
                        open[rank].push((tree.node(id)?.end, taxon.to_owned()));
                    }
                }
            }
        }
        self.fill(next, NodeId(tree.summary().nodes), &mut open)
    }

    /// Gives each leaf between two nodes the innermost open taxon of each rank.
    fn fill(&mut self, mut id: NodeId, end: NodeId, open: &mut [Vec<(NodeId, String)>]) -> Result<()> {
        while id < end && open.iter().any(|taxa| !taxa.is_empty()) {
            if self.tree.leaves_before(id)?.1 {
                for (rank, taxa) in open.iter().enumerate() {
                    taxa.last().into_iter().for_each(|(_, taxon)| self.push(rank, id, taxon));
                }
                self.end_leaf()?;
            }
            id = id.next();
            for taxa in open.iter_mut() {
                taxa.truncate(taxa.iter().rposition(|(end, _)| *end > id).map_or(0, |place| place + 1));
            }
        }
        Ok(())
    }

    fn push(&mut self, rank: usize, id: NodeId, taxon: &str) {
        if !self.is_taken[rank] && !taxon.is_empty() {
            self.columns.push(self.first_column + rank, id, taxon);
        }
    }

    fn end_leaf(&mut self) -> Result<()> {
        self.progress.check()?;
        self.columns.flush_if_full()
    }
}
