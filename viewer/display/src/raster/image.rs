//! An image whose rows and columns are whole pixels high and wide.

use std::borrow::Cow;
use std::ops::Range;

use super::Grid;
use crate::Image;

/// An [`Image`] that has been snapped to whole pixels. It has at least one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PixelImage<'a> {
    /// Where each column starts and the last one ends, and then the same for the rows. Some may take no pixel.
    pub edges_px: [Vec<u16>; 2],
    /// One RGBA colour for each cell, row by row.
    pub colors: Cow<'a, [[u8; 4]]>,
}

impl<'a> PixelImage<'a> {
    pub(crate) fn new(image: &'a Image, grid: Grid) -> Option<Self> {
        let edges_px =
            [0, 1].map(|axis| Vec::from_iter(image.edges[axis].iter().map(|&edge| grid.edge(edge, axis))));
        let has_pixels = edges_px.iter().all(|edges| edges.first() < edges.last());
        has_pixels.then_some(Self { edges_px, colors: Cow::Borrowed(&image.colors) })
    }

    /// Returns the columns and the rows of pixels that the image covers.
    pub(crate) fn spans(&self) -> [Range<usize>; 2] {
        self.edges_px.each_ref().map(|edges| edges[0].into()..edges[edges.len() - 1].into())
    }

    /// An image that was made of cushions is transparent where there were none.
    pub(crate) fn is_opaque(&self) -> bool {
        self.colors.iter().all(|color| color[3] == u8::MAX)
    }

    /// Fills `pixels`, which are as many as the image is wide, with one row of the picture.
    pub(crate) fn paint_row(&self, y_px: usize, pixels: &mut [[u8; 4]]) {
        let [columns, rows] = &self.edges_px;
        let row = rows.partition_point(|&edge| usize::from(edge) <= y_px) - 1;
        let colors = &self.colors[row * (columns.len() - 1)..];
        for (edges, &color) in columns.windows(2).zip(colors) {
            pixels[usize::from(edges[0] - columns[0])..usize::from(edges[1] - columns[0])].fill(color);
        }
    }
}
