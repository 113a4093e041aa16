//! Finds a field's class for each row of pixels.
//!
//! Rows take their classes from the blocks of the axis's partition. Those are the same blocks under any stretch, so a
//! colour changes only when its block splits.

use std::ops::Range;

use concertina_store::{Class, LeafRank, Result, Tree};

use crate::colors::FieldColors;
use crate::runs::runs;
use crate::{Frame, Sketch};

pub(crate) struct RowClasses {
    pub field: FieldColors,
    pub rows: Vec<Class>,
    /// This has, for each row, the last row of its run of one class.
    run_ends: Vec<u16>,
}

/// Some leaves, and the rows of pixels that they take.
pub(crate) type Block = (Range<u64>, Range<f64>);

/// Divides the leaves into blocks, each of one leaf or at most a pixel high.
pub(crate) fn blocks(frame: &Frame) -> Vec<Block> {
    let mut y = frame.placements()[1].scale();
    let cells = frame.view.y.partition(1.0 / (frame.y_px.end - frame.y_px.start).max(1.0));
    cells.into_iter().map(|cells| (cells.clone(), y.px(cells.start as f64)..y.px(cells.end as f64))).collect()
}

impl RowClasses {
    pub fn new(field: FieldColors, frame: &Frame, blocks: &[Block]) -> Result<Self> {
        let mut rows = vec![0; frame.canvas.height_px.into()];
        for (cells, px) in blocks {
            let class = field.classes.typical(cells.clone())?;
            // The block over a row's middle decides, unless it has no value.
            for (row, row_class) in
                rows.iter_mut().enumerate().take(px.end.ceil() as usize).skip(px.start as usize)
            {
                if class > 0
                    && (*row_class == 0 && px.end - px.start <= 1.0 || px.contains(&(row as f64 + 0.5)))
                {
                    *row_class = class;
                }
            }
        }
        let mut run_ends = Vec::with_capacity(rows.len());
        runs(&rows).for_each(|(run, _)| run_ends.resize(run.end, (run.end - 1) as u16));
        Ok(Self { field, rows, run_ends })
    }

    /// Draws a dot at the tip of each leaf that has room, so that one with hardly any branch shows its colour
    /// too.
    pub fn draw_tips(&self, tree: &Tree, blocks: &[Block], sketch: &mut Sketch) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let layout = sketch.frame.view.layout;
        for (cells, px) in blocks.iter().filter(|(_, px)| px.end - px.start >= 3.0 * canvas.scale) {
            let Some(color) = self.field.key.color(self.field.classes.typical(cells.clone())?) else {
                continue;
            };
            let leaf = tree.node(tree.leaf(LeafRank(cells.start as u32))?)?;
            let [x, y] = sketch.frame.px(tree.edge_x(layout, &leaf)?.1, leaf.y);
            if canvas.bare {
                sketch.fill(x..x + 1.0, y..y + 1.0, color);
            } else {
                sketch.dot([x, y], (2.0 * canvas.scale).min((px.end - px.start) / 3.0).floor(), color);
            }
        }
        Ok(())
    }

    /// Returns the class that all rows between two positions share, or 0.
    #[inline]
    pub fn between(&self, top_px: f64, bottom_px: f64) -> Class {
        let row = |px: f64| (px as usize).min(self.rows.len() - 1);
        if usize::from(self.run_ends[row(top_px)]) >= row(bottom_px) { self.rows[row(top_px)] } else { 0 }
    }
}
