//! The picture of an alignment: a raster of its cells with the layers painted in, letters where there is room, tracks
//! above and a key below. Rows have the vertical axis of the tree, so they stretch with it.

mod bins;
mod cover;
mod key;
mod letters;
mod paint;
mod pick;
mod scheme;
mod tracks;
mod view;

use concertina_store::{Alignment, Result, Tree};

use crate::{Frame, Layer, Raster, Scene};
use bins::Bins;
use cover::Cover;
pub use pick::{PickedCell, pick_cell};
pub use scheme::Scheme;
pub(crate) use tracks::HEADER_POINTS;
pub use view::SequenceView;

/// On either side of the columns.
pub(crate) const GUTTER_POINTS: f64 = 8.0;
/// A larger picture gets larger bins, which bounds the heap.
const MOST_BINS: f64 = 9e6;

/// How a scene has divided the cells, and what it shows of them.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    rows: Bins,
    columns: Bins,
    layers: Vec<Layer>,
}

pub(crate) struct Sequences<'a> {
    alignment: &'a Alignment,
    view: SequenceView,
    sheet: Sheet,
    /// The commonest in each bin, row by row.
    residues: Vec<u8>,
    /// One for each layer.
    covers: Vec<Cover>,
    patches: u64,
    is_exact: bool,
}

impl<'a> Sequences<'a> {
    /// `None` if the frame shows none.
    pub fn read(
        tree: &'a Tree,
        frame: &Frame,
        layers: &[Layer],
        hurry: &dyn Fn() -> bool,
    ) -> Result<Option<Self>> {
        let Some((view, x_px)) = frame.view.shown_sequences().zip(frame.columns_px()) else {
            return Ok(None);
        };
        let (alignment, y_px) = (tree.alignment()?, &frame.y_px);
        let grain_px = ((x_px.end - x_px.start) * (y_px.end - y_px.start) / MOST_BINS).sqrt().max(1.0);
        let (rows, columns) =
            (Bins::new(&frame.view.y, y_px, grain_px), Bins::new(&view.columns, &x_px, grain_px));
        let (sheet, mut patches, mut is_exact) = (Sheet { rows, columns, layers: layers.to_vec() }, 0, true);
        let mut sample = |grid: &concertina_store::Grid| {
            let sample = grid.sample([&sheet.rows.blocks, &sheet.columns.blocks], &alignment.cache, hurry)?;
            (patches, is_exact) = (patches + sample.patches, is_exact && sample.is_exact);
            Ok::<_, concertina_store::Error>(sample.values)
        };
        let mut covers = Vec::new();
        for layer in layers {
            let found = layer.found_in(alignment).map(&mut sample).transpose()?;
            covers.push(Cover::new(tree, &sheet, layer, found.unwrap_or_default())?);
        }
        let residues = sample(&alignment.residues)?;
        Ok(Some(Self { alignment, view: view.clone(), sheet, residues, covers, patches, is_exact }))
    }

    /// Counts a layer's cells in the rows of pixels that they lie in. Most rows have some, so the counts are
    /// squared to undo the root that a lane takes.
    pub fn add_to_lane(&self, layer: usize, lane: &mut [f32]) {
        for (bin, &count) in self.covers[layer].by_row.iter().enumerate() {
            let rows = self.sheet.rows.px(bin..bin + 1);
            lane[rows.start as usize..rows.end as usize]
                .iter_mut()
                .for_each(|own| *own = own.max((count as f32).powi(2)));
        }
    }

    pub fn draw(self, scene: &mut Scene) -> Result<()> {
        let colors = self.paint(scene);
        if !scene.frame.canvas.bare {
            self.write_letters(&colors, scene)?;
            self.draw_tracks(scene)?;
            self.draw_key(scene);
        }
        let edges_px = [&self.sheet.columns, &self.sheet.rows].map(|bins| bins.edges_px.clone());
        scene.rasters.push(Raster { edges_px, colors });
        scene.nodes_visited += self.patches;
        scene.is_complete &= self.is_exact;
        scene.sheet = Some(self.sheet);
        Ok(())
    }

    /// What the differences are, if they are shown.
    fn caption(&self) -> Option<&str> {
        self.sheet.layers.iter().find_map(|layer| layer.found.as_ref()?.caption.as_deref())
    }
}
