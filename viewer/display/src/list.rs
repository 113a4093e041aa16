//! The display list, and its named groups.

use crate::{Color, Shape};

/// A picture as shapes, in painting order. Later shapes cover earlier ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DisplayList {
    /// The width and height of the picture in device pixels.
    pub size_px: [u16; 2],
    /// The number of device pixels to a point. Detail finer than one device pixel may have been merged.
    pub scale: f64,
    /// The colour behind all shapes.
    pub background: Color,
    /// The shapes, in groups that follow each other in painting order.
    pub groups: Vec<Group>,
}

/// Shapes that belong together, such as the branches or the legend. SVG keeps them together under their name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// What the shapes are. Several groups may have the same name.
    pub name: &'static str,
    /// The shapes, in painting order.
    pub shapes: Vec<Shape>,
}

impl DisplayList {
    /// Creates an empty picture. Each side is at least one pixel long.
    pub fn new(size_px: [u16; 2], scale: f64, background: Color) -> Self {
        Self { size_px: size_px.map(|side| side.max(1)), scale, background, groups: Vec::new() }
    }

    /// Returns the width and height of the picture in points.
    pub fn size(&self) -> [f64; 2] {
        self.size_px.map(|side| f64::from(side) / self.scale)
    }

    /// Adds shapes on top of all others. A group without shapes is left out.
    pub fn push_group(&mut self, name: &'static str, shapes: Vec<Shape>) {
        if !shapes.is_empty() {
            self.groups.push(Group { name, shapes });
        }
    }

    /// Adds the shapes of a list of the same scale, with its top left corner at the given pixel.
    pub fn append(&mut self, other: Self, corner_px: [u16; 2]) {
        let offset = corner_px.map(|px| f64::from(px) / self.scale);
        for mut group in other.groups {
            group.shapes.iter_mut().for_each(|shape| shape.transform(1.0, offset));
            self.groups.push(group);
        }
    }

    /// Returns all shapes in painting order.
    pub fn shapes(&self) -> impl DoubleEndedIterator<Item = &Shape> {
        self.groups.iter().flat_map(|group| &group.shapes)
    }

    /// Counts the shapes.
    pub fn shape_count(&self) -> usize {
        self.groups.iter().map(|group| group.shapes.len()).sum()
    }
}
