//! A finished picture: its display list, and what a front end needs to tell what lies where.

use std::sync::Arc;

use concertina_display::{DisplayList, Shape, Text, raster};
use concertina_store::{Result, Tree};

use crate::views::alignment::BinGrid;
use crate::{Color, Frame, Label, Picked, Region};

/// The labels are the group of this name in the display list.
pub(crate) const TEXT_GROUP: &str = "text";

/// One picture of a tree or an alignment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The view that the picture shows, and where its axes lie.
    pub frame: Frame,
    /// How many nodes, pieces of the outline and patches of cells were read to build the picture.
    pub nodes_visited: u64,
    /// This is false if the scene was hurried and some parts are only blocked in.
    pub is_complete: bool,
    /// How many of the leaves have their names in the picture.
    pub names: NameCounts,
    pub(crate) list: DisplayList,
    pub(crate) labels: Vec<Label>,
    pub(crate) regions: Vec<Region>,
    /// How the alignment's cells were divided among pixels, if there is one in the picture.
    pub(crate) grid: Option<Arc<BinGrid>>,
}

/// What a picture leaves out of the leaves' names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameCounts {
    /// The number of leaves.
    pub leaves: u64,
    /// So many leaves have a name that is not in the picture.
    pub hidden: u64,
    /// So many names are in the picture without their ends.
    pub cut: u64,
}

impl NameCounts {
    pub(crate) fn of(tree: &Tree, labels: &[Label]) -> Result<Self> {
        let mut shown = Vec::new();
        for (id, label) in labels.iter().filter_map(|label| Some((label.node?, label))) {
            shown.extend(tree.leaves_before(id)?.1.then(|| (id, label.text.ends_with('…'))));
        }
        // A treemap may name a leaf twice.
        shown.sort_unstable();
        shown.dedup_by_key(|(id, _)| *id);
        Ok(Self {
            leaves: tree.summary().leaves.into(),
            hidden: u64::from(tree.summary().named_leaves).saturating_sub(shown.len() as u64),
            cut: shown.iter().filter(|(_, is_cut)| *is_cut).count() as u64,
        })
    }
}

/// How many shapes of the costlier kinds a scene has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The number of images. Each alignment is one.
    pub images: usize,
    /// The number of a treemap's shaded tiles.
    pub cushions: usize,
}

impl Scene {
    /// Returns everything that is drawn, in points and in painting order.
    pub fn display_list(&self) -> &DisplayList {
        &self.list
    }

    /// Returns the colour behind everything else.
    pub fn background(&self) -> Color {
        self.list.background
    }

    /// Returns every text in the picture, with its box and the node that it names.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Returns the text shapes of the display list. There is one for each label, in the same order.
    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        let shapes =
            self.list.groups.iter().filter(|group| group.name == TEXT_GROUP).flat_map(|group| &group.shapes);
        shapes.filter_map(|shape| if let Shape::Text(text) = shape { Some(&**text) } else { None })
    }

    /// Returns the boxes of a treemap or a degree-of-interest tree, each before those inside it. An accordion has none.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// Returns the node or cell that a pixel shows.
    pub fn pick(&self, tree: &Tree, point_px: [f64; 2]) -> Result<Option<Picked>> {
        self.frame.kind().pick(tree, self, point_px)
    }

    /// Returns the node that is named by the label at a pixel.
    pub(crate) fn named_at(&self, [x, y]: [f64; 2]) -> Option<Picked> {
        let label = self.labels.iter().find(|label| label.x_px.contains(&x) && label.y_px.contains(&y))?;
        label.node.map(Picked::from)
    }

    /// Counts all shapes.
    pub fn primitives(&self) -> usize {
        self.list.shape_count()
    }

    /// Counts the images and the cushions.
    pub fn counts(&self) -> Counts {
        Counts {
            images: self.list.shapes().filter(|shape| matches!(shape, Shape::Image(_))).count(),
            cushions: self.list.shapes().filter(|shape| matches!(shape, Shape::Cushion(_))).count(),
        }
    }

    /// Paints the scene on the CPU and returns its pixels, row by row from the top.
    pub fn pixels(&self) -> Vec<Vec<Color>> {
        raster::pixels(&self.list)
    }

    /// Tells whether any shape other than a text, an image or a cushion has this colour.
    pub fn has_shape_in(&self, color: Color) -> bool {
        self.list.shapes().any(|shape| !matches!(shape, Shape::Text(_)) && shape.color() == Some(color))
    }

    /// Adds a smaller scene, with its top left corner at the given pixel. All text stays on top.
    pub(crate) fn append(&mut self, part: Self, corner_px: [u16; 2]) {
        let [left, top] = corner_px.map(f64::from);
        self.list.append(part.list, corner_px);
        self.list.groups.sort_by_key(|group| group.name == TEXT_GROUP);
        self.labels.extend(part.labels.into_iter().map(|label| Label {
            x_px: label.x_px.start + left..label.x_px.end + left,
            y_px: label.y_px.start + top..label.y_px.end + top,
            ..label
        }));
        self.nodes_visited += part.nodes_visited;
        self.names.leaves += part.names.leaves;
        self.names.hidden += part.names.hidden;
        self.names.cut += part.names.cut;
    }
}
