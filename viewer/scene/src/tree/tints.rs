//! A field's class for each row of pixels.
//!
//! Rows take their classes from the blocks of the axis's partition. Those are the same blocks under any stretch, so a
//! colour changes only when its block splits.

use std::ops::Range;

use concertina_store::{Class, Field, LeafRank, Result, Tree};

use crate::runs::runs;
use crate::{Frame, Scene};

pub(super) struct Tints<'a> {
    pub field: &'a Field,
    pub rows: Vec<Class>,
    /// For each row, the last one of its run of one class.
    run_ends: Vec<u16>,
}

/// The leaves, in blocks of one leaf or at most a pixel, with the pixels that each takes.
pub(super) fn blocks(frame: &Frame) -> Vec<(Range<u64>, Range<f64>)> {
    let mut y = frame.placements()[1].projection();
    let cells = frame.view.y.partition(1.0 / (frame.y_px.end - frame.y_px.start).max(1.0));
    cells.into_iter().map(|cells| (cells.clone(), y.px(cells.start as f64)..y.px(cells.end as f64))).collect()
}

impl<'a> Tints<'a> {
    pub fn new(field: &'a Field, frame: &Frame, blocks: &[(Range<u64>, Range<f64>)]) -> Result<Self> {
        let mut rows = vec![0; frame.canvas.height_px.into()];
        for (cells, px) in blocks {
            let class = field.typical(cells.clone())?;
            // The block over a row's middle decides, unless it has no value.
            for (row, own) in rows.iter_mut().enumerate().take(px.end.ceil() as usize).skip(px.start as usize)
            {
                if class > 0 && (*own == 0 && px.end - px.start <= 1.0 || px.contains(&(row as f64 + 0.5))) {
                    *own = class;
                }
            }
        }
        let mut run_ends = Vec::with_capacity(rows.len());
        runs(&rows).for_each(|(run, _)| run_ends.resize(run.end, (run.end - 1) as u16));
        Ok(Self { field, rows, run_ends })
    }

    /// A dot at the tip of each leaf that has room, so that one with no edge to speak of has its colour too.
    pub fn draw_tips(
        &self,
        tree: &Tree,
        blocks: &[(Range<u64>, Range<f64>)],
        scene: &mut Scene,
    ) -> Result<()> {
        let (canvas, layout) = (scene.frame.canvas, scene.frame.view.layout);
        for (cells, px) in blocks.iter().filter(|(_, px)| px.end - px.start >= 3.0 * canvas.scale) {
            let Some(color) =
                canvas.theme.class_color(&self.field.info.scale, self.field.typical(cells.clone())?)
            else {
                continue;
            };
            let leaf = tree.node(tree.leaf(LeafRank(cells.start as u32))?)?;
            let [x, y] = scene.frame.px(tree.edge_x(layout, &leaf)?.1, leaf.y).map(f64::floor);
            let radius =
                if canvas.bare { 0.0 } else { (2.0 * canvas.scale).min((px.end - px.start) / 3.0).floor() };
            let (stroke, corner) = (f64::from(canvas.stroke_px()), (radius / 2.0).floor());
            for [wide, high] in [[radius, radius - corner], [radius - corner, radius]] {
                scene.fill(x - wide..x + wide + stroke, y - high..y + high + stroke, color);
            }
        }
        Ok(())
    }

    /// The class that all rows between two positions share, or 0.
    #[inline]
    pub fn between(&self, top_px: f64, bottom_px: f64) -> Class {
        let row = |px: f64| (px as usize).min(self.rows.len() - 1);
        if usize::from(self.run_ends[row(top_px)]) >= row(bottom_px) { self.rows[row(top_px)] } else { 0 }
    }
}
