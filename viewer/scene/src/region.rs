//! Where nodes lie in a treemap or a degree-of-interest tree. A scene keeps this, so the window need not read the tree to
//! frame a node.

use std::ops::Range;

use concertina_store::{LeafRank, Node, NodeId, Result, Tree};

use crate::Scene;

/// A target is what a region stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// The region is one node with its clade.
    Node(NodeId),
    /// The region holds leaves that are too small to tell apart.
    SmallLeaves,
    /// The region stands for siblings that are left out.
    More {
        /// This sibling is shown next to those that are left out.
        from: NodeId,
        /// This is true if they come after it, and false if before.
        is_after: bool,
    },
    /// The region leads to a node that is out of view.
    Breadcrumb(NodeId),
}

/// A region is a box that can be pointed at, in a treemap or a degree-of-interest tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// The region stands for this.
    pub target: Target,
    /// These are the ranks of the leaves that the region stands for.
    pub leaves: Range<u32>,
    /// These are the left, top, right and bottom edges. The box may hold no pixel.
    pub box_px: [u16; 4],
}

impl Region {
    pub(crate) fn new(target: Target, leaves: Range<u32>, box_px: [f64; 4]) -> Self {
        Self { target, leaves, box_px: box_px.map(|px| (px + 0.5) as u16) }
    }

    pub(crate) fn spans(&self) -> [Range<f64>; 2] {
        let [left, top, right, bottom] = self.box_px.map(f64::from);
        [left..right, top..bottom]
    }

    pub(crate) fn center_px(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.box_px[axis].midpoint(self.box_px[axis + 2]).into())
    }

    pub(crate) fn pixels(&self) -> u32 {
        let [left, top, right, bottom] = self.box_px.map(u32::from);
        (right - left) * (bottom - top)
    }

    pub(crate) fn holds(&self, [x, y]: [f64; 2]) -> bool {
        let [across, down] = self.spans();
        across.contains(&x) && down.contains(&y)
    }

    /// Returns the node that a click on the region means. Among small leaves, that is the middle one.
    pub fn node(&self, tree: &Tree) -> Result<Option<NodeId>> {
        match self.target {
            Target::Node(id) | Target::Breadcrumb(id) => Ok(Some(id)),
            Target::SmallLeaves => {
                tree.leaf(LeafRank(self.leaves.start + (self.leaves.len() / 2) as u32)).map(Some)
            }
            Target::More { .. } => Ok(None),
        }
    }
}

pub(crate) fn ranks(node: &Node) -> Range<u32> {
    node.first_leaf.0..node.first_leaf.0 + node.leaves
}

/// Returns a node's own region, or else the smallest that has all its leaves.
pub(crate) fn region_of<'a>(regions: &'a [Region], node: &Node) -> Option<&'a Region> {
    let leaves = ranks(node);
    let mut smallest: Option<&Region> = None;
    for region in
        regions.iter().filter(|region| region.leaves.start <= leaves.start && leaves.end <= region.leaves.end)
    {
        match region.target {
            Target::Node(id) if id == node.id => return Some(region),
            Target::Breadcrumb(_) => {}
            _ if smallest.is_some_and(|old| old.leaves.len() < region.leaves.len()) => {}
            _ => smallest = Some(region),
        }
    }
    smallest
}

impl Scene {
    /// Returns the innermost region at a pixel.
    pub fn region_at(&self, point_px: [f64; 2]) -> Option<&Region> {
        self.regions.iter().rfind(|region| region.holds(point_px))
    }

    /// Returns a node's own region, or else the smallest that has all its leaves.
    pub fn region_of(&self, node: &Node) -> Option<&Region> {
        region_of(&self.regions, node)
    }
}
