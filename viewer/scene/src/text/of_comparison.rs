//! What a comparison has found, in the words that the window and the command line share.

use concertina_store::{Change, Comparison, Counterpart, Version};

use super::{counted, group_digits};

/// Describes how much of a clade has changed.
pub fn change_in_words(change: &Change) -> String {
    match change.overlap {
        None => counted(change.leaves, "unshared leaf", "unshared leaves"),
        Some(overlap) => {
            format!("{} of {} leaves differ", group_digits(change.leaves), group_digits(overlap.union()))
        }
    }
}

/// Describes what has become of a node in another tree.
pub fn counterpart_in_words(counterpart: Option<Counterpart>) -> String {
    match counterpart.map(|counterpart| counterpart.overlap) {
        None => "not there".to_owned(),
        Some(None) => "similarity 1".to_owned(),
        Some(Some(overlap)) => {
            // The similarity is rounded down, so that only the same leaves read as 1.
            let thousandths = u64::from(overlap.both) * 1000 / overlap.union().max(1);
            // The other tree may be the earlier or the later one, so nothing is called lost or gained.
            let lacked = group_digits(overlap.left);
            let others = counted(overlap.joined, "other", "others");
            format!("similarity 0.{thousandths:03}; it lacks {lacked} of these leaves and has {others}")
        }
    }
}

/// Returns warnings about leaves that could not be matched, for whoever looks at a comparison.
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
