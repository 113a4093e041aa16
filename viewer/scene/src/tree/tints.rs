//! A field's class for each row of pixels.
//!
//! Rows take their classes from the blocks of the axis's partition. Those are the same blocks under any stretch, so a
//! colour changes only when its block splits.

use std::ops::Range;

use concertina_store::{Class, Field, Result};

use crate::Frame;

pub(super) struct Tints<'a> {
    pub field: &'a Field,
    pub rows: Vec<Class>,
    /// For each row, the last one of its run of one class.
    run_ends: Vec<u16>,
}

/// The leaves, in blocks of one leaf or at most a pixel, with the pixels that each takes.
pub(super) fn blocks(frame: &Frame) -> Vec<(Range<u64>, Range<f64>)> {
    let (_, mut y) = frame.projections();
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
        for run in rows.chunk_by(|a, b| a == b) {
            let end = run_ends.len() + run.len();
            run_ends.resize(end, (end - 1) as u16);
        }
        Ok(Self { field, rows, run_ends })
    }

    /// The class that all rows between two positions share, or 0.
    #[inline]
    pub fn between(&self, top_px: f64, bottom_px: f64) -> Class {
        let row = |px: f64| (px as usize).min(self.rows.len() - 1);
        if usize::from(self.run_ends[row(top_px)]) >= row(bottom_px) { self.rows[row(top_px)] } else { 0 }
    }
}
