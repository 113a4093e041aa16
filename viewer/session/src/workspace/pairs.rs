//! The comparison of every two open trees, and the way through their largest changes.

use concertina_api::explorer::{self, Relation};
use concertina_api::{Comparison, ComparisonReport, Version};

use super::Workspace;
use crate::document::{AfterSelecting, Pick};

/// Two open trees, and their comparison once it has been made.
pub struct Pair {
    /// The two versions, the left one first.
    pub versions: [Version; 2],
    /// How they differ.
    pub report: Option<ComparisonReport>,
    /// False until their comparison has been started. Setting it to false again starts a cancelled one anew.
    pub is_asked: bool,
    /// The index of the change that the user went to last.
    pub visited: Option<usize>,
    comparison: Option<Comparison>,
}

impl Pair {
    fn is_of(&self, [left, right]: [&Version; 2]) -> bool {
        self.versions[0].is(left) && self.versions[1].is(right)
    }

    /// Names both trees.
    pub fn title(&self) -> String {
        format!("{} and {}", self.versions[0].reference(), self.versions[1].reference())
    }
}

impl Workspace {
    /// Brings the list of pairs up to date with the panes, and keeps the comparisons that are still needed.
    pub(super) fn pair_up(&mut self) {
        let mut old = std::mem::take(&mut self.pairs);
        let open: Vec<_> = self.panes.iter().map(|pane| pane.document.version()).collect();
        for indexes in explorer::pairs_among(&open) {
            let versions = indexes.map(|index| open[index]);
            let known = old.extract_if(.., |pair| pair.is_of(versions)).next();
            self.pairs.push(known.unwrap_or_else(|| Pair {
                versions: versions.map(Version::clone),
                report: None,
                is_asked: false,
                visited: None,
                comparison: None,
            }));
        }
        self.listed_pair = self.listed_pair.min(self.pairs.len().saturating_sub(1));
    }

    pub(crate) fn take_comparison(&mut self, versions: [&Version; 2], comparison: Comparison) {
        let Some(pair) = self.pairs.iter_mut().find(|pair| pair.is_of(versions)) else { return };
        pair.report = Some(comparison.report());
        pair.comparison = Some(comparison);
        if let [Some(left), Some(right)] = versions.map(|version| self.position(version)) {
            self.line_up(left, right);
        }
    }

    /// Gives the way from one pane into another. It is `None` until they are compared, and if they share no leaf.
    pub(super) fn relation(&self, from: usize, to: usize) -> Option<Relation> {
        let documents = [from.min(to), from.max(to)].map(|index| &self.panes[index].document);
        let pair = self.pairs.iter().find(|pair| pair.is_of(documents.map(|document| document.version())))?;
        let [forward, backward] =
            Relation::both_ways(pair.comparison.as_ref()?, documents.map(|document| &document.dataset));
        (pair.report.as_ref()?.shared_leaves > 0).then_some(if from < to { forward } else { backward })
    }

    /// Counts the changes of the listed pair.
    pub(crate) fn changes(&self) -> usize {
        let report = self.pairs.get(self.listed_pair).and_then(|pair| pair.report.as_ref());
        report.map_or(0, |report| report.changes.len())
    }

    /// Selects and grows the listed pair's change with this index.
    pub fn go_to_change(&mut self, index: usize) {
        let Some(pair) = self.pairs.get_mut(self.listed_pair) else { return };
        let Some(change) = pair.report.as_ref().and_then(|report| report.changes.get(index)) else { return };
        let node = change.node;
        let version = pair.versions[change.tree].clone();
        pair.visited = Some(index);
        if let Some(pane) = self.position(&version) {
            self.activate(pane);
            self.panes[pane].document.select(Pick::Node(node), AfterSelecting::Grow);
        }
    }

    /// Goes to the next change or the one before. After the last comes the first.
    pub(crate) fn step_through_changes(&mut self, is_forward: bool) {
        let count = self.changes().max(1);
        let visited = self.pairs.get(self.listed_pair).and_then(|pair| pair.visited);
        self.go_to_change(match is_forward {
            true => visited.map_or(0, |index| index + 1) % count,
            false => (visited.unwrap_or(0) + count - 1) % count,
        });
    }
}
