//! What sets one tree apart from those beside it, as layers of marks.

use concertina_store::{
    Change, Combination, Comparison, Counterpart, Counterparts, NodeSet, Result, Tree, Version,
};

use crate::{Growth, Layer, Theme, counted, group_digits};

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

pub fn change_in_words(change: &Change) -> String {
    match change.overlap {
        None => counted(change.leaves, "unshared leaf", "unshared leaves"),
        Some(overlap) => {
            format!("{} of {} leaves differ", group_digits(change.leaves), group_digits(overlap.union()))
        }
    }
}

/// What has become of a node in another tree.
pub fn counterpart_in_words(counterpart: Option<Counterpart>) -> String {
    match counterpart.map(|counterpart| counterpart.overlap) {
        None => "not there".to_owned(),
        Some(None) => "similarity 1".to_owned(),
        Some(Some(overlap)) => {
            // Rounded down, so that only the same leaves read as 1.
            let thousandths = u64::from(overlap.both) * 1000 / overlap.union().max(1);
            let (left, joined) = (counted(overlap.left, "leaf", "leaves"), group_digits(overlap.joined));
            format!("similarity 0.{thousandths:03}, with {left} lost and {joined} gained")
        }
    }
}

/// Warnings about leaves that could not be matched, for whoever looks at a comparison.
pub fn no_match_in_words(versions: [&Version; 2], comparison: &Comparison) -> Vec<String> {
    let sides = || {
        versions
            .iter()
            .map(|version| version.reference())
            .zip(comparison.sides.iter().map(|side| &side.summary))
    };
    let mut warnings = Vec::new();
    if comparison.distances.shared_leaves == 0 {
        let names = sides().map(|(reference, side)| match &side.examples[..] {
            [] => format!("{reference} has no name of its own"),
            names => format!(
                "{reference} has {}",
                names.iter().map(|name| format!("{name:?}")).collect::<Vec<_>>().join(", ")
            ),
        });
        warnings.push(format!(
            "no leaves match, so there is nothing to compare: {}",
            names.collect::<Vec<_>>().join("; ")
        ));
    }
    for (reference, side) in sides() {
        for (count, why) in [(side.unnamed, "without a name"), (side.ambiguous, "with a duplicate name")] {
            let leaves = counted(count, "leaf", "leaves");
            warnings.extend((count > 0).then(|| {
                format!("{reference}: {leaves} {why} cannot be matched, and will count as unshared")
            }));
        }
    }
    warnings
}
