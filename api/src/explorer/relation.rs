//! The way from one compared tree into the other. Figures and the explorer both show trees side by side through it.

use std::sync::Arc;

use concertina_scene::{Differences, Growth, Layer, View};
use concertina_store::{Access, Counterpart, Counterparts};

use crate::{Comparison, Dataset, Job, Library, NodeId, NodeSet, Result, Version};

/// Lists the pairs among these versions that are compared when they stand side by side, as indexes from the left.
/// Alignments are not compared.
pub fn pairs_among(versions: &[&Version]) -> Vec<[usize; 2]> {
    let all = (0..versions.len()).flat_map(|right| (0..right).map(move |left| [left, right]));
    all.filter(|pair| pair.iter().all(|&index| !versions[index].is_alignment())).collect()
}

/// Compares two trees that are to be drawn side by side, which reads a few scattered pages of the result.
pub fn compare_for_drawing(library: &Library, versions: [&Version; 2], job: Job) -> Result<Comparison> {
    library.compare_with(versions, Access::Sparse, job)
}

/// One direction of a [`Comparison`]: from the nodes of one tree to those of the other.
#[derive(Clone)]
pub struct Relation {
    from: Dataset,
    to: Dataset,
    counterparts: Arc<Counterparts>,
    is_from_earlier: bool,
}

/// Two relations are equal if they are the same direction of the same comparison.
impl PartialEq for Relation {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.counterparts, &other.counterparts)
    }
}

impl Relation {
    /// Gives the way from a comparison's first tree into the second, and the way back. `datasets` are the two trees.
    pub fn both_ways(comparison: &Comparison, datasets: [&Dataset; 2]) -> [Self; 2] {
        let [first, second] = &comparison.versions;
        // Versions of one dataset have an order of their own. Other trees are read from left to right.
        let first_is_earlier = first.name != second.name || first.number <= second.number;
        [0, 1].map(|side| Self {
            from: datasets[side].clone(),
            to: datasets[1 - side].clone(),
            counterparts: comparison.stored.sides[side].clone(),
            is_from_earlier: first_is_earlier == (side == 0),
        })
    }

    /// The tree that it leads from.
    pub fn source(&self) -> &Dataset {
        &self.from
    }

    /// The tree that it leads into.
    pub fn target(&self) -> &Dataset {
        &self.to
    }

    /// Finds the node that best matches one of the source's. In scans of a folder, that is the one with the same path.
    /// It is `None` if the target has none of the node's leaves.
    pub fn counterpart(&self, id: NodeId) -> Result<Option<Counterpart>> {
        let by_path = self.from.tree().same_path_in(self.to.tree(), id)?;
        Ok(by_path.map(|id| Counterpart { id, overlap: None }).or(self.counterparts.get(id)?))
    }

    /// Finds where some of the source's nodes are in the target: one clade if their leaves have stayed together, and
    /// otherwise several.
    pub fn project(&self, nodes: &NodeSet, job: Job) -> Result<NodeSet> {
        let trees = [self.from.tree(), self.to.tree()];
        let memory = self.to.library().memory;
        Ok(concertina_analysis::project(nodes, trees, &self.counterparts, memory, job.progress)?)
    }

    /// Shows a layer of the source's marks on the target.
    pub fn project_layer(&self, layer: &Layer, job: Job) -> Result<Layer> {
        Ok(Layer::new(&layer.name, layer.color, self.project(&layer.nodes, job)?))
    }

    /// Makes a view of the target in which the same leaves are stretched as in this view of the source.
    pub fn linked_view(&self, leader: &View) -> Result<View> {
        Ok(leader.linked([self.from.tree(), self.to.tree()], &|id| self.counterparts.best(id))?)
    }

    /// Works out what sets a tree apart from all that stand beside it. Each relation leads from that tree. Clades whose
    /// similarity is at least `threshold` do not count as differing.
    pub fn differences(relations: &[Self], threshold: f64) -> Result<Differences> {
        let Some(first) = relations.first() else { return Ok(Differences::default()) };
        let sides = relations.iter().map(|relation| &*relation.counterparts);
        let mut differences = Differences::of(first.from.tree(), sides, threshold)?;
        if let [only] = relations {
            let trees = [only.from.tree(), only.to.tree()];
            differences.growth = Growth::of(trees, &only.counterparts, only.is_from_earlier)?;
        }
        Ok(differences)
    }
}
