//! Places the names of leaves. Each stands at its own tip, or at the end of a line that starts there.

use std::cmp::Reverse;
use std::ops::Range;

use concertina_store::{Layout, LeafRank, Result};

use super::Labeller;
use super::furthest::furthest_leaf;
use crate::Label;
use crate::theme::mix;

/// A name that stands for others may be pushed so many gaps beyond its tip by the branches beside it.
const MOST_OVERHANG_GAPS: f64 = 3.0;

/// Why a leaf is named.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    Focus,
    /// It has a line to itself.
    Room,
    /// It is in a layer of so many nodes.
    Mark(u32),
    /// It stands for the leaves around it, and the ink in their rows ends in this column.
    Sample(Reverse<u16>),
}

impl Labeller<'_> {
    /// Returns the size of the smallest layer that has a leaf among these, and the rank of that leaf.
    fn marked_leaf(&self, cells: &Range<u64>) -> Result<Option<(u32, u64)>> {
        if self.layers.is_empty() {
            return Ok(None);
        }
        let from = self.tree.leaf(LeafRank(cells.start as u32))?;
        let mut found = Vec::new();
        for nodes in self.layers.iter().map(|layer| &layer.nodes) {
            let Some(id) = nodes.first_from(from) else { continue };
            let (rank, is_leaf) = self.tree.leaves_before(id)?;
            if cells.contains(&rank.0.into()) && (is_leaf || nodes.contains(self.tree.leaf(rank)?)) {
                found.push((nodes.len(), rank.0.into()));
            }
        }
        Ok(found.into_iter().min())
    }

    /// Names the leaves. Those with a line of their own come first, then those of small sets, and then the tips that stick
    /// out furthest. Where tips are level, the leaves at the roundest ranks stand for the others. Either way a label that
    /// has appeared stays while its area grows.
    pub(super) fn leaves(&mut self, in_focus: usize, hurry: &dyn Fn() -> bool) -> Result<()> {
        let frame = &self.sketch.frame;
        let axis = &frame.view.y;
        let line = self.canvas.line_px() / (frame.y_px.end - frame.y_px.start).max(1.0);
        let has_lengths = frame.has_tree && frame.view.layout == Layout::Phylogram;
        let mut scale = frame.placements()[1].scale();
        let mut candidates = Vec::new();
        for cells in axis.partition(line) {
            let (top_px, bottom_px) = scale.span_px(cells.start as f64 + 0.5, cells.end as f64 - 0.5);
            let rows = top_px as usize..(bottom_px as usize + 1).min(self.branch_ends.len());
            let peak_row = rows.rev().max_by_key(|&row| self.branch_ends[row]).unwrap_or(0);
            let (reason, ranks) = match self.marked_leaf(&cells)? {
                _ if axis.share(&(cells.start..cells.start + 1)) >= line => (Reason::Room, cells.clone()),
                Some((size, rank)) => (Reason::Mark(size), rank..rank + 1),
                None if has_lengths => (Reason::Sample(Reverse(self.branch_ends[peak_row])), cells.clone()),
                None => (Reason::Sample(Reverse(0)), cells.start..cells.start + 1),
            };
            candidates.push((
                reason,
                Reverse(cells.start.trailing_zeros()),
                ranks.start,
                ranks.end,
                peak_row,
            ));
        }
        candidates.sort_unstable();
        for (reason, _, start, end, peak_row) in candidates {
            if hurry() {
                self.sketch.is_complete = false;
                break;
            }
            let rank = match end - start {
                1 => LeafRank(start as u32),
                _ if self.free_rows(peak_row as f64).is_none() => continue,
                _ => furthest_leaf(self.tree, start as u32..end as u32)?,
            };
            let labels = self.sketch.labels.len();
            let shapes = self.sketch.shapes.len();
            self.leaf(rank, reason)?;
            let focused = &self.sketch.labels[..in_focus];
            let new = self.sketch.labels.get(labels);
            if new.is_some_and(|new| focused.iter().any(|label| label.overlaps(new))) {
                self.sketch.labels.truncate(labels);
                self.sketch.shapes.truncate(shapes);
            }
        }
        Ok(())
    }

    /// Returns the rows that a name at this height would take, if they are in the picture and have no name yet.
    fn free_rows(&self, row_px: f64) -> Option<Range<usize>> {
        let y_px = self.rows_around(row_px);
        let rows = y_px.start as usize..y_px.end as usize;
        (y_px.start >= 0.0 && !self.row_is_taken.get(rows.clone())?.contains(&true)).then_some(rows)
    }

    /// Names one leaf, to the right of all the ink in its rows. If that is not at its tip, a line leads from the tip to the
    /// name. A leaf that only stands for others is not named where its name would seem to be a neighbour's.
    pub(super) fn leaf(&mut self, rank: LeafRank, reason: Reason) -> Result<()> {
        let theme = self.canvas.theme;
        let frame = &self.sketch.frame;
        let y = f64::from(rank.0) + 0.5;
        let Some(rows) = self.free_rows(frame.px(0.0, y)[1]) else { return Ok(()) };
        let id = self.tree.leaf(rank)?;
        let [tip_px, row_px] = frame.px(self.tree.edge_x(frame.view.layout, &self.tree.node(id)?)?.1, y);
        let end_of = |ends: &[u16]| ends.iter().max().map_or(0.0, |&end| f64::from(end));
        let tip_px = if frame.has_tree { tip_px } else { end_of(&self.skyline[rows.clone()]) };
        let overhang = end_of(&self.branch_ends[rows.clone()]) - tip_px;
        let is_buried = f64::from(self.branch_ends[row_px as usize]) > tip_px + self.gap_px() / 2.0;
        let is_alone =
            frame.view.y.share(&(u64::from(rank.0)..u64::from(rank.0) + 1)) >= 0.85 * frame.line_share();
        if matches!(reason, Reason::Sample(_))
            && !is_alone
            && (is_buried || overhang > MOST_OVERHANG_GAPS * self.gap_px())
        {
            return Ok(());
        }

        let color = match self.layers.iter().find(|layer| layer.nodes.contains(id)) {
            Some(layer) => mix(layer.color, theme.text(), 0.2),
            None if reason == Reason::Focus => theme.emphasis(),
            None => theme.faded(if is_alone { 1.0 } else { 0.58 }),
        };
        let stroke = f64::from(self.canvas.stroke_px());
        let left = end_of(&self.skyline[rows.clone()]) + stroke + self.gap_px();
        let y_px = rows.start as f64..rows.end as f64;
        let room_px = self.right_px - left - self.gap_px();
        let Some(label) = self.label(id, y_px, self.canvas.font_px(), room_px, color)? else { return Ok(()) };
        if overhang > self.gap_px() / 2.0 {
            let ends = [tip_px + stroke + 1.0, left - self.gap_px() / 2.0].map(|x_px| [x_px, row_px]);
            self.sketch.line(ends[0], ends[1], mix(self.sketch.background, color, 0.35));
        }
        self.row_is_taken[rows].fill(true);
        self.sketch.labels.push(Label { x_px: left..left + label.x_px.end, ..label });
        Ok(())
    }
}
