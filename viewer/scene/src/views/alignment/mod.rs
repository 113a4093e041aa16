//! Alignments: the picture of their cells, and the view of one that has no tree.
//!
//! An alignment by itself is stored as a star tree of its rows. So it is drawn and stretched as an accordion whose
//! branches are left out, and whose sequences fill the picture.

mod bins;
mod genes;
mod header;
mod key;
mod layer_bins;
mod letters;
mod paint;
mod pick;
mod scheme;
mod sequences;
mod view;

use std::ops::Range;

use concertina_store::{LeafRank, Node, NodeSet, Result, Tree};

pub(super) use pick::pick_in_columns;
pub use pick::{PickedCell, pick_cell};
pub use scheme::Scheme;
pub(crate) use sequences::{BinGrid, GUTTER_POINTS, Sequences};
pub use view::SequenceView;

use super::accordion::{Accordion, gestures};
use super::{Feature, Gesture, GestureContext, Hints, Outcome, Picked, Transition, ViewKind};
use crate::{Canvas, Direction, Frame, HorizontalAxis, Request, Scene, Style, View};

pub(super) struct AlignmentOnly;

impl ViewKind for AlignmentOnly {
    fn name(&self) -> &'static str {
        "alignment"
    }

    fn style(&self) -> Style {
        Style::Accordion
    }

    fn offers(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Stretching | Feature::Strips)
    }

    fn hints(&self, view: &View) -> Hints {
        Accordion.hints(view)
    }

    fn prepare(&self, tree: &Tree, request: &Request) -> Result<()> {
        Accordion.prepare(tree, request)
    }

    fn build(&self, tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene> {
        Accordion.build(tree, request, hurry)
    }

    /// Left of the columns, any pixel of a row picks that row.
    fn pick(&self, tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Option<Picked>> {
        let frame = &scene.frame;
        match scene.named_at(point_px) {
            _ if frame.is_on_columns(point_px[0]) => pick_in_columns(tree, scene, point_px),
            None if frame.y_px.contains(&point_px[1]) => {
                let row = frame.view.y.cell_at(frame.at(HorizontalAxis::Tree, point_px)[1]) as u32;
                Ok(Some(tree.leaf(LeafRank(row.min(tree.summary().leaves - 1)))?.into()))
            }
            named => Ok(named),
        }
    }

    fn reset(&self, view: &View) -> View {
        Accordion.reset(view)
    }

    fn showing(&self, view: &View, tree: &Tree, canvas: &Canvas, nodes: &[Node]) -> Result<View> {
        Accordion.showing(view, tree, canvas, nodes)
    }

    fn showing_set(
        &self,
        tree: &Tree,
        frame: &Frame,
        nodes: &NodeSet,
        columns: &[Range<u32>],
    ) -> Result<View> {
        Accordion.showing_set(tree, frame, nodes, columns)
    }

    fn understands(&self, gesture: &Gesture, context: &GestureContext) -> bool {
        gestures::understands(gesture, context)
    }

    fn respond(&self, gesture: &Gesture, context: &GestureContext) -> Outcome {
        gestures::respond(gesture, context)
    }

    fn growth_direction(&self, view: &View, is_mirrored: bool) -> Direction {
        Accordion.growth_direction(view, is_mirrored)
    }

    fn transition(&self, _: &View, _: &View) -> Transition {
        Transition::BLEND
    }
}
