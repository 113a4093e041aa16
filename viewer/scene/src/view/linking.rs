//! Carries a view from one tree to another, so that both show the same leaves.

use concertina_store::{Baseline, LeafRank, Node, NodeId, Result, Tree};

use super::{View, X_CELLS};
use crate::SequenceView;

impl View {
    /// Converts this view of the first tree to one of the second, in which the same leaves are stretched.
    /// `partner` leads from a node of the first to the one that corresponds to it in the second.
    pub fn linked(
        &self,
        [from, to]: [&Tree; 2],
        partner: &dyn Fn(NodeId) -> Result<Option<NodeId>>,
    ) -> Result<Self> {
        let pair = |row: u64| -> Result<_> {
            let id = from.leaf(LeafRank(row as u32))?;
            partner(id)?.map(|other| Ok([from.node(id)?, to.node(other)?])).transpose()
        };
        let row = |row: u64| -> Result<_> { Ok(pair(row)?.map(|[_, leaf]| leaf.leaf_cells().start)) };
        let mut view = self.with_layout(to.summary(), self.layout);
        view.treemap = self.treemap.linked(partner)?;
        view.doi = self.doi.linked(partner)?;
        view.y = self.y.transferred(to.summary().leaves.into(), row)?;
        if let Some(SequenceView { differences: Some(baseline), .. }) = &mut view.sequences
            && let Baseline::Row(old_row) = *baseline
        {
            *baseline = row(old_row.into())?.map_or(Baseline::Consensus, |row| Baseline::Row(row as u32));
        }
        if !view.x.is_uniform() {
            // The leaves in the focus may branch off nearer to the root in one tree than in the other.
            let fork = |tree: &Tree, leaf: &Node| -> Result<_> {
                let width = tree.summary().width(self.layout).max(f64::MIN_POSITIVE);
                Ok((tree.edge_x(self.layout, leaf)?.0 / width * X_CELLS as f64) as i64)
            };
            let focus = self.y.peak().0;
            let mut shifts = Vec::new();
            for row in focus.clone().step_by((focus.end - focus.start).div_ceil(16) as usize) {
                if let Some([leaf, other]) = pair(row)? {
                    shifts.push(fork(to, &other)? - fork(from, &leaf)?);
                }
            }
            shifts.sort_unstable();
            view.x = view.x.shifted(shifts.get(shifts.len() / 2).copied().unwrap_or(0));
        }
        Ok(view)
    }
}
