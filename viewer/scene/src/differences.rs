//! What sets one tree apart from those beside it, as layers of marks.

use concertina_store::{Combination, Counterparts, NodeSet, Result, Tree};

use crate::{Growth, Layer, Theme, counted};

/// So many of the differing nodes stand out, however crowded the others are.
const SALIENT: usize = 120;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Differences {
    /// The nodes whose similarity to some other tree is below the threshold.
    differing: NodeSet,
    salient: NodeSet,
    /// How many distinct clades they are; beside several trees, how many nodes.
    clades: u64,
    /// The nodes of which some other tree has no leaf.
    unshared: NodeSet,
    unshared_leaves: u64,
    /// For one of two scans of a folder.
    pub growth: Option<Growth>,
}

impl Differences {
    /// `sides` are this tree's sides of its comparisons.
    pub fn of<'a>(
        tree: &Tree,
        sides: impl IntoIterator<Item = &'a Counterparts>,
        threshold: f64,
    ) -> Result<Self> {
        let mut all = Self::default();
        for (index, side) in sides.into_iter().enumerate() {
            let ((differing, clades), salient) =
                (side.below(threshold)?, side.weightiest_below(threshold, SALIENT)?);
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

    /// The leaves that only this tree has, if any, and the files that have another size, then the clades that differ.
    /// Each is named with its count.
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
        let resized =
            self.growth.iter().flat_map(|own| [(&own.grown, "grown", true), (&own.shrunk, "shrunk", false)]);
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
