//! What is drawn over a tree however far it is squeezed, and in which order.

use std::sync::Arc;

use concertina_scene::Layer;
use concertina_store::{Annotations, Baseline, MarkSet};

use crate::{Dataset, Hits, Job, Result, Theme};

/// The layers over one tree, by where they come from. The fields are in the order of drawing, from the top.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Layers {
    /// What a search has found.
    pub hits: Option<Layer>,
    /// The tree's own mark sets.
    pub sets: Vec<Layer>,
    /// The nodes that have a note.
    pub notes: Option<Layer>,
    /// The marks of the trees beside it.
    pub shared: Vec<Layer>,
    /// What is selected in a tree beside it.
    pub selection: Option<Layer>,
    /// Where it differs from the trees beside it.
    pub tree_differences: Vec<Layer>,
    /// The mark sets that its alignment has as a dataset of its own.
    pub alignment_sets: Vec<Layer>,
    /// The cells that differ from the consensus or from one row.
    pub residue_differences: Option<Layer>,
}

impl Layers {
    /// Lists them from the top, each with a lane of its own. It reads nothing, and so suits an explorer's every frame.
    pub fn stacked(self) -> Vec<Layer> {
        let marks = self.hits.into_iter().chain(self.sets).chain(self.notes);
        let related = self.shared.into_iter().chain(self.selection).chain(self.tree_differences);
        marks.chain(related).chain(self.alignment_sets).chain(self.residue_differences).collect()
    }

    /// Lists those that a tree beside this one shows too, given that tree's annotations. A set that it hides stays hidden.
    pub fn shareable(self, other: &Annotations) -> Vec<Layer> {
        let all = self.hits.into_iter().chain(self.sets).chain(self.notes).chain(self.alignment_sets);
        all.filter(|layer| !other.set(&layer.name).is_ok_and(|set| set.is_hidden)).collect()
    }

    /// Lists them for a figure's legend, in which marks from elsewhere join the tree's own layer of the same name.
    pub(crate) fn merged(self, dataset: &Dataset) -> Result<Vec<Layer>> {
        let mut layers: Vec<_> = self.hits.into_iter().chain(self.sets).chain(self.notes).collect();
        for layer in self.shared {
            layer.add_to(&mut layers, dataset.tree())?;
        }
        layers.extend(self.selection.filter(|layer| !layer.is_empty()));
        layers.extend(self.tree_differences);
        for layer in self.alignment_sets {
            layer.add_to(&mut layers, dataset.tree())?;
        }
        layers.extend(self.residue_differences);
        Ok(layers)
    }
}

/// Makes the layer that shows the hits of a search, under this name.
pub fn layer_of_hits(hits: &Hits, name: &str, theme: Theme) -> Layer {
    let layer = Layer::new(name, theme.hit(), hits.nodes.clone());
    match &hits.motif {
        Some(motif) => layer.with_hits(motif.grid.clone()),
        None => layer,
    }
}

/// Reads the annotations that a tree's alignment has as a dataset of its own. Sets that have not changed since `known`,
/// an earlier answer, are not read again.
pub fn alignment_annotations(dataset: &Dataset, known: Option<&Annotations>) -> Result<Annotations> {
    Ok(concertina_analysis::source_sets(dataset.context(Job::unwatched()), known)?)
}

/// Puts the mark sets among those annotations on the tree's leaves.
pub fn alignment_sets(dataset: &Dataset, annotations: &Annotations) -> Result<Vec<Layer>> {
    let on_tree = |set: &MarkSet| concertina_analysis::adopt_set(dataset.context(Job::unwatched()), set);
    annotations.sets.iter().map(|set| Ok(Layer::of_set(&on_tree(set)?))).collect()
}

/// Finds the cells that differ from the consensus or from one row.
pub fn residue_differences(
    dataset: &Dataset,
    baseline: Baseline,
    counts_ambiguous: bool,
    theme: Theme,
    job: Job,
) -> Result<Layer> {
    let grid = concertina_analysis::differences(dataset.context(job), baseline, counts_ambiguous)?;
    Ok(Layer::of_differences(dataset.tree(), baseline, Arc::new(grid), theme)?)
}
