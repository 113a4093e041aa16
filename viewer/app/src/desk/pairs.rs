//! The comparison of every two open trees, and the way from one tree into another.

use std::sync::Arc;

use concertina_store::{Comparison, Counterparts, NodeId, Tree, Version};

use super::Desk;
use crate::document::{Choice, Then};
use crate::subject::Subject;

pub struct Pair {
    /// The left one first.
    pub versions: [Version; 2],
    pub comparison: Option<Comparison>,
    /// False until the library has been told to compare them.
    pub is_asked: bool,
    /// The rank of the change that was last gone to.
    pub visited: Option<usize>,
}

#[derive(Clone)]
pub struct Bridge {
    pub from: Arc<Subject>,
    pub to: Arc<Subject>,
    /// By the nodes of `from`.
    pub side: Arc<Counterparts>,
    pub is_from_earlier: bool,
}

impl Bridge {
    pub fn trees(&self) -> [&Tree; 2] {
        [&self.from.tree, &self.to.tree]
    }
}

impl PartialEq for Bridge {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.side, &other.side)
    }
}

impl Pair {
    fn is_of(&self, [a, b]: [&Version; 2]) -> bool {
        self.versions[0].is(a) && self.versions[1].is(b)
    }

    pub fn title(&self) -> String {
        format!("{} and {}", self.versions[0].reference(), self.versions[1].reference())
    }
}

impl Desk {
    pub(super) fn pair_up(&mut self) {
        let mut old = std::mem::take(&mut self.pairs);
        for (a, b) in (0..self.panes.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let versions = [a, b].map(|index| self.panes[index].document.version());
            if versions.iter().any(|version| version.is_alignment()) {
                continue;
            }
            let known = old.extract_if(.., |pair| pair.is_of(versions)).next();
            self.pairs.push(known.unwrap_or_else(|| Pair {
                versions: versions.map(Version::clone),
                comparison: None,
                is_asked: false,
                visited: None,
            }));
        }
        self.listed_pair = self.listed_pair.min(self.pairs.len().saturating_sub(1));
    }

    /// Returns whether both are still open.
    pub fn take_comparison(&mut self, versions: [&Version; 2], comparison: Comparison) -> bool {
        let Some(pair) = self.pairs.iter_mut().find(|pair| pair.is_of(versions)) else { return false };
        pair.comparison = Some(comparison);
        if let [Some(a), Some(b)] = versions.map(|version| self.position(version)) {
            self.line_up([a, b]);
        }
        true
    }

    /// `None` until the two are compared, and if they share no leaf.
    pub(super) fn bridge(&self, from: usize, to: usize) -> Option<Bridge> {
        let versions = [from.min(to), from.max(to)].map(|index| self.panes[index].document.version());
        let comparison = self.pairs.iter().find(|pair| pair.is_of(versions))?.comparison.as_ref()?;
        let side = comparison.sides[usize::from(from > to)].clone();
        let [first, second] = [from, to].map(|index| {
            let version = self.panes[index].document.version();
            (version.added_at, version.number, index)
        });
        let is_from_earlier = first < second;
        let [from, to] = [from, to].map(|index| self.panes[index].document.subject.clone());
        (comparison.distances.shared_leaves > 0).then_some(Bridge { from, to, side, is_from_earlier })
    }

    /// How many the listed pair has.
    pub fn changes(&self) -> usize {
        let comparison = self.pairs.get(self.listed_pair).and_then(|pair| pair.comparison.as_ref());
        comparison.map_or(0, |comparison| comparison.largest_changes().len())
    }

    pub fn go_to_change(&mut self, rank: usize) -> Option<()> {
        let pair = self.pairs.get_mut(self.listed_pair)?;
        let &(side, change) = pair.comparison.as_ref()?.largest_changes().get(rank)?;
        let (version, id) = (pair.versions[side].clone(), NodeId(change.id));
        pair.visited = Some(rank);
        self.activate(self.position(&version)?);
        self.active().map(|document| document.select(Choice::Node(id), Then::Grow))
    }

    /// After the last comes the first.
    pub fn step_through_changes(&mut self, is_forward: bool) -> Option<()> {
        let (count, visited) = (self.changes().max(1), self.pairs.get(self.listed_pair)?.visited);
        self.go_to_change(match is_forward {
            true => visited.map_or(0, |rank| rank + 1) % count,
            false => (visited.unwrap_or(0) + count - 1) % count,
        })
    }
}
