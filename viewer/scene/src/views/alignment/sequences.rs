//! The picture of an alignment: an image of its cells with the layers painted in, letters where there is room, a header
//! above and a key below. Rows have the vertical axis of the tree, so they stretch with it.

use std::sync::Arc;

use concertina_display::{Image, Shape};
use concertina_store::{Alignment, Gene, Result, Tree};

use super::SequenceView;
use super::bins::Bins;
use super::layer_bins::LayerBins;
use crate::{Frame, Layer, Sketch};

/// This much room is left on either side of the columns.
pub(crate) const GUTTER_POINTS: f64 = 8.0;
/// A larger picture gets larger bins, which bounds the heap.
const MOST_BINS: f64 = 9e6;

/// This says how a scene has divided the cells into bins, and which layers it shows on them.
#[derive(Clone, Debug)]
pub(crate) struct BinGrid {
    pub(super) rows: Bins,
    pub(super) columns: Bins,
    pub(super) layers: Vec<Layer>,
}

pub(crate) struct Sequences<'a> {
    pub(super) alignment: &'a Alignment,
    /// The genes that lie along its columns.
    pub(super) genes: &'a [Gene],
    pub(super) view: SequenceView,
    pub(super) grid: Arc<BinGrid>,
    /// This has the commonest residue of each bin, row by row.
    pub(super) residues: Vec<u8>,
    /// There is one of these for each layer.
    pub(super) layer_bins: Vec<LayerBins>,
    patches: u64,
    is_exact: bool,
}

impl<'a> Sequences<'a> {
    /// Samples the cells that a frame shows. Returns `None` if it shows none.
    pub fn read(
        tree: &'a Tree,
        frame: &Frame,
        layers: &[Layer],
        hurry: &dyn Fn() -> bool,
    ) -> Result<Option<Self>> {
        let Some((view, x_px)) = frame.view.shown_sequences().zip(frame.columns_px()) else {
            return Ok(None);
        };
        let alignment = tree.alignment()?;
        let y_px = &frame.y_px;
        let grain_px = ((x_px.end - x_px.start) * (y_px.end - y_px.start) / MOST_BINS).sqrt().max(1.0);
        let rows = Bins::new(&frame.view.y, y_px, grain_px);
        let columns = Bins::new(&view.columns, &x_px, grain_px);
        let grid = BinGrid { rows, columns, layers: layers.to_vec() };
        let mut patches = 0;
        let mut is_exact = true;
        let mut sample = |cells: &concertina_store::Grid| {
            let sample = cells.sample([&grid.rows.blocks, &grid.columns.blocks], &alignment.cache, hurry)?;
            patches += sample.patches;
            is_exact = is_exact && sample.is_exact;
            Ok::<_, concertina_store::Error>(sample.values)
        };
        let mut layer_bins = Vec::new();
        for layer in layers {
            let found = layer.found_in(alignment).map(&mut sample).transpose()?;
            layer_bins.push(LayerBins::new(tree, &grid, layer, found.unwrap_or_default())?);
        }
        let residues = sample(&alignment.residues)?;
        Ok(Some(Self {
            alignment,
            genes: if view.has_genes { tree.genes()? } else { &[] },
            view: view.clone(),
            grid: Arc::new(grid),
            residues,
            layer_bins,
            patches,
            is_exact,
        }))
    }

    /// Counts a layer's cells in the rows of pixels that they lie in. Most rows have some, so the counts are
    /// squared to undo the root that a lane takes.
    pub fn add_to_lane(&self, layer: usize, lane: &mut [f32]) {
        for (bin, &count) in self.layer_bins[layer].by_row.iter().enumerate() {
            let rows = self.grid.rows.px(bin..bin + 1);
            lane[rows.start as usize..rows.end as usize]
                .iter_mut()
                .for_each(|marks| *marks = marks.max((count as f32).powi(2)));
        }
    }

    pub fn draw(&self, sketch: &mut Sketch) -> Result<()> {
        let colors = self.paint(sketch);
        if !sketch.frame.canvas.bare {
            self.write_letters(&colors, sketch)?;
            self.draw_header(sketch)?;
            self.draw_key(sketch);
        }
        let edges = [&self.grid.columns, &self.grid.rows]
            .map(|bins| bins.edges_px.iter().map(|&px| px.into()).collect());
        // The dots and frames of marks have been drawn already, and belong on top.
        sketch.shapes.insert(0, Shape::Image(Box::new(Image { edges, colors })));
        sketch.nodes_visited += self.patches;
        sketch.is_complete &= self.is_exact;
        sketch.grid = Some(self.grid.clone());
        Ok(())
    }

    /// Returns the caption of the differences, if they are shown.
    pub(super) fn caption(&self) -> Option<&str> {
        self.grid.layers.iter().find_map(|layer| layer.found.as_ref()?.caption.as_deref())
    }
}
