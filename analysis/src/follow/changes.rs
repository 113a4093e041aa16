//! Reports the annotated nodes that are not in the new tree as they were. Each is listed once, however many sets, notes
//! and bookmarks it has.

use concertina_import::{Cases, Result};
use concertina_sort::{MemoryBudget, RangeSorter};
use concertina_store::{Annotations, Node, NodeId};

use super::{Followed, NodeMapping};
use crate::compare::title;

/// Gathers nodes of the old tree: clades whose best node has other leaves, and marked leaves without a partner.
pub(super) struct ChangedNodes(RangeSorter);

impl ChangedNodes {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self(RangeSorter::new(budget))
    }

    pub fn add(&mut self, id: NodeId) -> Result<()> {
        Ok(self.0.push(id..id.next())?)
    }

    pub fn report(
        self,
        annotations: &Annotations,
        mapping: &NodeMapping,
        followed: &mut Followed,
    ) -> Result<()> {
        let [old, new] = mapping.trees();
        let mut names = old.names();
        let add = |cases: &mut Cases, node: &Node, more: String| {
            let title = cases.wants_example().then(|| title(old, node)).transpose()?;
            cases.add_whole(|| {
                format!("{} ({}){more}", title.unwrap_or_default(), reasons(annotations, node.id))
            });
            Ok::<_, concertina_import::Error>(())
        };
        for id in self.0.finish()?.iter() {
            let node = old.node(id)?;
            match mapping.image(&node)?.and_then(|image| image.overlap) {
                Some(overlap) if overlap.left == 0 => {
                    let more = format!(
                        ": its {} shared leaves stay together, with {} others",
                        overlap.both, overlap.joined
                    );
                    add(&mut followed.grown_clades, &node, more)?;
                }
                Some(overlap) => {
                    let shared = overlap.both + overlap.left;
                    let more = format!(
                        ": {} of its {shared} shared leaves stay together, with {} others",
                        overlap.both, overlap.joined
                    );
                    add(&mut followed.broken_clades, &node, more)?;
                }
                None => {
                    let name = names.get(id)?;
                    let mut has_namesake = name.is_empty();
                    for &other in new.nodes_named(name)?.iter().take(64) {
                        has_namesake |= new.leaves_before(other)?.1;
                    }
                    let is_unmatched = has_namesake && mapping.unshared.is_some();
                    let cases =
                        if is_unmatched { &mut followed.unmatched_leaves } else { &mut followed.gone_leaves };
                    add(cases, &node, String::new())?;
                }
            }
        }
        Ok(())
    }
}

/// Says why a node is of interest, as in `marked in "cats", has a note`.
fn reasons(annotations: &Annotations, id: NodeId) -> String {
    let sets = annotations.sets.iter().filter(|set| set.nodes.contains(id));
    let sets: Vec<_> = sets.take(3).map(|set| format!("{:?}", set.name)).collect();
    let has_bookmark = annotations.index.bookmarks().iter().any(|bookmark| bookmark.node() == Some(id));
    let reasons = [
        (!sets.is_empty()).then(|| format!("marked in {}", sets.join(", "))),
        annotations.noted.contains(id).then(|| "has a note".to_owned()),
        has_bookmark.then(|| "has a bookmark".to_owned()),
    ];
    Vec::from_iter(reasons.into_iter().flatten()).join(", ")
}
