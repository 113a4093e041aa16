//! A box of coloured cells, in rows and columns that are whole pixels high and wide.

use std::ops::Range;

use crate::runs::runs;
use crate::{Color, Rect};

pub(crate) fn opaque([red, green, blue]: Color) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Raster {
    /// Where each column starts and the last one ends, and the same for the rows. Some may take no pixel.
    pub edges_px: [Vec<u16>; 2],
    /// RGBA, row by row.
    pub colors: Vec<[u8; 4]>,
}

impl Raster {
    /// Across, then down.
    pub(crate) fn span_px(&self) -> [Range<usize>; 2] {
        self.edges_px.each_ref().map(|edges| edges[0].into()..edges[edges.len() - 1].into())
    }

    pub(crate) fn moved(mut self, by: [u16; 2]) -> Self {
        for (edges, by) in self.edges_px.iter_mut().zip(by) {
            edges.iter_mut().for_each(|edge| *edge += by);
        }
        self
    }

    fn row(&self, index: usize) -> &[[u8; 4]] {
        let width = self.edges_px[0].len() - 1;
        &self.colors[index * width..][..width]
    }

    /// `pixels` are those of its own width.
    pub(crate) fn paint_row(&self, y_px: usize, pixels: &mut [[u8; 4]]) {
        let [across, down] = &self.edges_px;
        let row = self.row(down.partition_point(|&edge| usize::from(edge) <= y_px) - 1);
        for (edges, &color) in across.windows(2).zip(row) {
            pixels[usize::from(edges[0] - across[0])..usize::from(edges[1] - across[0])].fill(color);
        }
    }

    /// The same picture, with a rectangle for each run of one colour in a row.
    pub(crate) fn runs(&self) -> impl Iterator<Item = Rect> {
        let [across, down] = &self.edges_px;
        let rows = down.windows(2).enumerate().flat_map(move |(index, rows)| {
            runs(self.row(index)).map(move |(columns, &[red, green, blue, _])| Rect {
                x: across[columns.start],
                y: rows[0],
                width: across[columns.end] - across[columns.start],
                height: rows[1] - rows[0],
                color: [red, green, blue],
            })
        });
        rows.filter(|rect| rect.width > 0 && rect.height > 0)
    }
}
