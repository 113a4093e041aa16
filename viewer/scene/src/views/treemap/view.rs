//! The state of a treemap's view, and the ways to zoom it.

use std::ops::Range;

use concertina_store::{FieldKind, LeafRank, Node, NodeId, Result, Tree, TreeSummary};
use serde::{Deserialize, Serialize};

use super::weights::Weights;
use crate::region::ranks;
use crate::{Canvas, Scene, Target};

/// A tiling is a way to divide a clade's box among its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Tiling {
    /// The largest parts come first, in rows that keep them near to squares, after Bruls, Huizing and van
    /// Wijk.
    Squarified,
    /// The parts are in the tree's order, and the levels are cut across and down in turn.
    SliceAndDice,
}

/// This holds what the user controls about a treemap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TreemapView {
    /// This tiling divides each clade's box.
    pub tiling: Tiling,
    /// This numeric field gives the areas. Without one, each leaf has the same area.
    pub area_by: Option<String>,
    /// If this is true, tiles are coloured by depth unless a field colours them.
    pub colors_by_depth: bool,
    /// The largest cushions have this height, relative to their width.
    pub height: f64,
    /// Each level keeps this fraction of the height of the level above.
    pub falloff: f64,
    /// This node fills the picture.
    top: u32,
    /// If only some of the top node's leaves fill the picture, these are their ranks.
    part: Option<Range<u32>>,
}

impl Default for TreemapView {
    fn default() -> Self {
        Self {
            tiling: Tiling::Squarified,
            area_by: None,
            colors_by_depth: false,
            height: 0.22,
            falloff: 0.85,
            top: 0,
            part: None,
        }
    }
}

impl TreemapView {
    /// The height must lie in this range, ends included.
    pub const HEIGHTS: Range<f64> = 0.0..2.0;
    /// The falloff must lie in this range, ends included.
    pub const FALLOFFS: Range<f64> = 0.0..1.0;

    pub(crate) fn new(summary: &TreeSummary) -> Self {
        Self { area_by: summary.is_folder().then(|| TreeSummary::SIZE.to_owned()), ..Self::default() }
    }

    pub(crate) fn suits(&self, summary: &TreeSummary) -> bool {
        let is_within = |value: f64, range: Range<f64>| (range.start..=range.end).contains(&value);
        self.top < summary.nodes
            && is_within(self.height, Self::HEIGHTS)
            && is_within(self.falloff, Self::FALLOFFS)
    }

    pub(crate) fn whole(&self) -> Self {
        Self { top: 0, part: None, ..self.clone() }
    }

    /// Tells whether another treemap has the same leaves in view.
    pub fn has_zoom_of(&self, other: &Self) -> bool {
        (self.top, &self.part) == (other.top, &other.part)
    }

    pub(crate) fn linked(&self, partner: &dyn Fn(NodeId) -> Result<Option<NodeId>>) -> Result<Self> {
        let top = if self.top == 0 { None } else { partner(NodeId(self.top))? };
        Ok(Self { top: top.map_or(0, |id| id.0), ..self.whole() })
    }

    /// Returns the leaves' weights. They are all equal if the field has gone with its table.
    pub(crate) fn weights<'a>(&self, tree: &'a Tree) -> Result<Weights<'a>> {
        let field = self.area_by.as_ref().and_then(|name| tree.field(name).ok());
        Ok(Weights(
            field
                .filter(|field| field.info.kind == FieldKind::Number)
                .map(|field| tree.sums(field))
                .transpose()?,
        ))
    }

    /// Returns the node that fills the picture, and those of its leaves that are in view.
    pub(super) fn zoom(&self, tree: &Tree) -> Result<(Node, Range<u32>)> {
        let node = tree.node(NodeId(self.top))?;
        let is_sound = |part: &Range<u32>| {
            !part.is_empty() && ranks(&node).start <= part.start && part.end <= ranks(&node).end
        };
        Ok((node, self.part.clone().filter(is_sound).unwrap_or(ranks(&node))))
    }

    fn on_leaves(&self, tree: &Tree, leaves: Range<u32>) -> Result<Self> {
        let node = tree.common_ancestor(
            tree.leaf(LeafRank(leaves.start))?..tree.leaf(LeafRank(leaves.end - 1))?.next(),
        )?;
        Ok(self.on_part(&node, leaves))
    }

    fn on_part(&self, node: &Node, leaves: Range<u32>) -> Self {
        Self { top: node.id.0, part: Some(leaves).filter(|leaves| *leaves != ranks(node)), ..self.clone() }
    }

    /// Zooms to some nodes. A clade fills the picture, and a leaf gets as many of its neighbours as leave
    /// room for its name.
    pub(crate) fn showing(&self, tree: &Tree, canvas: &Canvas, nodes: &[Node]) -> Result<Self> {
        const LEAF_POINTS: f64 = 170.0 * 170.0;
        let (Some(first), Some(end)) =
            (nodes.iter().map(|node| node.id).min(), nodes.iter().map(|node| node.end).max())
        else {
            return Ok(self.clone());
        };
        let mut node = tree.common_ancestor(first..end)?;
        let weights = self.weights(tree)?;
        let Some(leaf) = node.is_leaf().then_some(node.first_leaf.0) else {
            return Ok(self.on_part(&node, ranks(&node)));
        };
        let times =
            f64::from(canvas.width_px) * f64::from(canvas.height_px) / (LEAF_POINTS * canvas.scale.powi(2));
        let most = times * weights.of(&ranks(&node));
        let leaves = ranks(&node);
        while let Some(parent) = tree.parent(node.id)?.map(|id| tree.node(id)).transpose()? {
            if weights.of(&ranks(&parent)) <= most || most == 0.0 && node.leaves == 1 {
                node = parent;
            } else if node.leaves == 1 {
                let reach = (most - weights.of(&leaves)).max(0.0) / 2.0;
                let from = weights.before(leaf) - reach;
                let to = weights.before(leaf + 1) + reach;
                let [start, end] = [from, to].map(|weight| weights.rank_at(weight, &ranks(&parent)));
                let start = if weights.before(start) < from { start + 1 } else { start };
                return Ok(self.on_part(&parent, start.min(leaf)..end.max(leaf + 1)));
            } else {
                break;
            }
        }
        Ok(self.on_part(&node, ranks(&node)))
    }

    /// Zooms out as far as it takes to have a node in the picture.
    pub fn revealing(&self, tree: &Tree, node: &Node) -> Result<Self> {
        let (top, shown) = self.zoom(tree)?;
        let leaves = ranks(node);
        if top.id <= node.id && shown.start <= leaves.start && leaves.end <= shown.end {
            return Ok(self.clone());
        }
        let both = tree.common_ancestor(top.id.min(node.id)..top.end.max(node.end))?;
        let is_step = self.part.is_some() && both.id == top.id && node.id != top.id;
        Ok(self.on_part(
            &both,
            if is_step { shown.start.min(leaves.start)..shown.end.max(leaves.end) } else { ranks(&both) },
        ))
    }

    /// Zooms one step towards a pixel of a scene of this view, to the largest part there that has at most
    /// half the picture.
    pub fn zoomed_in(&self, tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Self> {
        let mut around = scene
            .regions
            .iter()
            .filter(|region| region.holds(point_px) && !matches!(region.target, Target::Breadcrumb(_)));
        let Some(whole) = around.next() else { return Ok(self.clone()) };
        let mut best = whole;
        for region in around.take_while(|region| region.leaves.len() > 1) {
            best = if 10 * u64::from(best.pixels()) > 7 * u64::from(whole.pixels()) { region } else { best };
        }
        match best.target {
            Target::Node(id) if best != whole => Ok(self.on_part(&tree.node(id)?, best.leaves.clone())),
            Target::SmallLeaves => self.on_leaves(tree, best.leaves.clone()),
            // Among a great many leaves side by side, the step goes to those around the one at the pixel.
            _ => match scene.region_at(point_px).filter(|_| whole.leaves.len() > 64) {
                Some(region) => {
                    let middle = region.leaves.start;
                    let reach = whole.leaves.len() as u32 / 8;
                    self.on_leaves(
                        tree,
                        middle.saturating_sub(reach).max(whole.leaves.start)
                            ..(middle + reach).min(whole.leaves.end),
                    )
                }
                None => Ok(self.clone()),
            },
        }
    }

    /// Zooms out to the nearest ancestor that has clearly more weight, or to more of the top node's own
    /// leaves.
    pub fn zoomed_out(&self, tree: &Tree) -> Result<Self> {
        let (mut node, shown) = self.zoom(tree)?;
        let weights = self.weights(tree)?;
        if self.part.is_some() {
            let all = ranks(&node);
            let reach = (shown.len() as u32).saturating_mul(2);
            return Ok(self.on_part(
                &node,
                shown.start.saturating_sub(reach).max(all.start)
                    ..shown.end.saturating_add(reach).min(all.end),
            ));
        }
        while weights.of(&ranks(&node)) <= 1.1 * weights.of(&shown)
            && let Some(parent) = tree.parent(node.id)?
        {
            node = tree.node(parent)?;
        }
        Ok(self.on_part(&node, ranks(&node)))
    }
}
