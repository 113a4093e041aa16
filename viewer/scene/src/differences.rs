//! Turns the results of comparisons into layers of marks.

use concertina_store::{Combination, Counterparts, NodeSet, Result, Tree};

use crate::{Growth, Layer, Theme, counted};

/// This many of the differing nodes stand out, however crowded the others are.
const SALIENT: usize = 120;

/// This holds what sets one tree apart from those that it is compared with.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Differences {
    /// These are the nodes whose similarity to some other tree is below the threshold.
    differing: NodeSet,
    salient: NodeSet,
    /// This is the number of distinct clades that differ. Beside several trees, it is the number of nodes.
    clades: u64,
    /// These nodes have no leaf that some other tree has.
    unshared: NodeSet,
    unshared_leaves: u64,
    /// If the tree is one of two scans of a folder, this says which files have changed in size.
    pub growth: Option<Growth>,
}

impl Differences {
    /// Collects a tree's differences from its own sides of its comparisons. A node differs if its similarity
    /// is below `threshold`.
    pub fn of<'a>(
        tree: &Tree,
        sides: impl IntoIterator<Item = &'a Counterparts>,
        threshold: f64,
    ) -> Result<Self> {
        let mut all = Self::default();
        for (index, side) in sides.into_iter().enumerate() {
            let (differing, clades) = side.below(threshold)?;
            let salient = side.weightiest_below(threshold, SALIENT)?;
            for (set, more) in [
                (&mut all.differing, differing),
                (&mut all.salient, salient),
                (&mut all.unshared, side.unshared()?),
            ] {
                *set = if set.is_empty() {
                    more
                } else {
                    set.combine(Combination::Union, &more, tree.scratch())?
                };
            }
            all.clades = if index == 0 { clades } else { all.differing.len().into() };
        }
        Ok(Self { unshared_leaves: tree.leaves_in(&all.unshared)?, ..all })
    }

    /// Returns layers for the leaves that only this tree has, for the files that have another size, and for
    /// the clades that differ. Each is named with its count, and only the last may be empty.
    pub fn layers(&self, theme: Theme) -> Vec<Layer> {
        let only = match self.growth.as_ref().map(|growth| growth.is_first) {
            Some(true) => counted(self.unshared_leaves, "file vanished", "files vanished"),
            Some(false) => counted(self.unshared_leaves, "file appeared", "files appeared"),
            None => counted(self.unshared_leaves, "unshared leaf", "unshared leaves"),
        };
        let differing = counted(self.clades, "differing clade", "differing clades");
        let unshared =
            Layer { fills_rows: false, ..Layer::new(only, theme.unshared(), self.unshared.clone()) };
        let differing = Layer {
            salient: Some(self.salient.clone()).filter(|salient| *salient != self.differing),
            fills_rows: false,
            ..Layer::new(differing, theme.differing(), self.differing.clone())
        };
        let resized = self
            .growth
            .iter()
            .flat_map(|growth| [(&growth.grown, "grown", true), (&growth.shrunk, "shrunk", false)]);
        let resized = resized.map(|(nodes, word, has_grown)| {
            Layer::new(
                format!("{} {word}", counted(nodes.len(), "file", "files")),
                theme.resized(has_grown),
                nodes.clone(),
            )
        });
        [unshared].into_iter().chain(resized).filter(|layer| !layer.is_empty()).chain([differing]).collect()
    }
}
