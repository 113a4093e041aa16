//! The state of a document's queue of edits. Each edit is on disk before it is shown.

use concertina_api::{Dataset, NodeSet, Result, explorer};
use concertina_scene::{Layer, View, load_fonts_for};
use concertina_store::Annotations;

/// A document's annotations as they were after a task of its editor.
pub struct Snapshot {
    pub annotations: Annotations,
    /// The number of leaves in each mark set.
    pub leaves_in_sets: Vec<u64>,
    pub alignment_sets: Vec<Layer>,
    /// The saved view that the task has recalled.
    pub recalled: Option<View>,
}

/// Remembers what it has read, so that a snapshot costs only what has changed.
pub struct Editor {
    pub dataset: Dataset,
    annotations: Annotations,
    /// Each mark set's nodes, with the number of leaves among them.
    counted: Vec<(NodeSet, u64)>,
    /// The annotations that the attached alignment has as a dataset of its own.
    alignment_annotations: Annotations,
    alignment_sets: Vec<Layer>,
}

impl Editor {
    pub fn new(dataset: Dataset, annotations: Annotations) -> Self {
        Self {
            dataset,
            annotations,
            counted: Vec::new(),
            alignment_annotations: Annotations::default(),
            alignment_sets: Vec::new(),
        }
    }

    /// Goes on with the same tree, which may have another alignment now.
    pub fn renew(&mut self, dataset: Dataset) {
        self.dataset = dataset;
        self.alignment_annotations = Annotations::default();
        self.alignment_sets.clear();
    }

    pub fn snapshot(&mut self) -> Result<Snapshot> {
        self.annotations = self.dataset.annotations(Some(&self.annotations))?;
        let Annotations { sets, views, index, .. } = &self.annotations;
        let titles = index.bookmarks().iter().map(|bookmark| &bookmark.title);
        sets.iter().map(|set| &set.name).chain(views).chain(titles).for_each(|name| load_fonts_for(name));

        let count = |nodes: &NodeSet| match self.counted.iter().find(|(known, _)| known == nodes) {
            Some(known) => Ok(known.clone()),
            None => Ok((nodes.clone(), self.dataset.tree().leaves_in(nodes)?)),
        };
        self.counted = sets.iter().map(|set| count(&set.nodes)).collect::<Result<_>>()?;

        let of_alignment = explorer::alignment_annotations(&self.dataset, Some(&self.alignment_annotations))?;
        if of_alignment.sets != self.alignment_annotations.sets {
            self.alignment_sets = explorer::alignment_sets(&self.dataset, &of_alignment)?;
            self.alignment_annotations = of_alignment;
        }
        Ok(Snapshot {
            annotations: self.annotations.clone(),
            leaves_in_sets: self.counted.iter().map(|&(_, leaves)| leaves).collect(),
            alignment_sets: self.alignment_sets.clone(),
            recalled: None,
        })
    }
}
