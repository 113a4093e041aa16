//! The accordion tree: every branch at once, on two axes that can be stretched.

pub(crate) mod branches;
mod build;
pub(super) mod gestures;
mod guides;
mod marks;
mod pick;
mod row_classes;
mod row_counts;
mod screen_box;
mod shade;
mod span_collector;
pub(crate) mod spans;
mod traced_marks;

use std::ops::Range;

use concertina_store::{Layout, Node, NodeSet, Result, Tree};

pub(crate) use build::TracedTree;
pub(crate) use guides::ruler;
pub use pick::pick;

use super::alignment::pick_in_columns;
use super::{Feature, Gesture, GestureContext, Hints, Outcome, Picked, Transition, ViewKind};
use crate::{Axis, Canvas, Direction, Frame, Request, Scene, Style, View, areas_of};

/// A branch can be picked from this far away.
const FUZZ_POINTS: f64 = 5.0;

pub(super) struct Accordion;

impl ViewKind for Accordion {
    fn name(&self) -> &'static str {
        "accordion"
    }

    fn style(&self) -> Style {
        Style::Accordion
    }

    fn offers(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Branches | Feature::Stretching | Feature::Strips)
    }

    fn hints(&self, view: &View) -> Hints {
        let without_selection = match view.shown_sequences() {
            Some(_) => {
                "The wheel stretches rows, Shift+wheel columns, Ctrl+wheel both  ·  X shows differences"
            }
            None => "The wheel stretches  ·  dragging slides  ·  double-click grows a clade",
        };
        Hints { with_selection: "Enter grows it  ·  H holds it open", without_selection }
    }

    fn prepare(&self, tree: &Tree, request: &Request) -> Result<()> {
        tree.outline(request.view.layout).prefetch_overview();
        request.layers.iter().try_for_each(|layer| layer.prepare(tree))
    }

    fn build(&self, tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene> {
        build::build(tree, request, hurry)
    }

    fn pick(&self, tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Option<Picked>> {
        let frame = &scene.frame;
        match scene.named_at(point_px) {
            _ if frame.is_on_columns(point_px[0]) => pick_in_columns(tree, scene, point_px),
            None => Ok(pick(tree, frame, point_px, FUZZ_POINTS * frame.canvas.scale)?.map(Picked::from)),
            named => Ok(named),
        }
    }

    fn reset(&self, view: &View) -> View {
        view.map_axes(|axis| Axis::uniform(axis.cells()))
    }

    fn showing(&self, view: &View, tree: &Tree, canvas: &Canvas, nodes: &[Node]) -> Result<View> {
        Ok(view.focused(tree.summary(), canvas, &Vec::from_iter(nodes.iter().map(Node::leaf_cells))))
    }

    fn showing_set(
        &self,
        tree: &Tree,
        frame: &Frame,
        nodes: &NodeSet,
        columns: &[Range<u32>],
    ) -> Result<View> {
        let areas = areas_of(tree, nodes, frame.most_areas())?;
        let view = self.reset(&frame.view).focused(tree.summary(), &frame.canvas, &areas);
        Ok(Frame::new(tree.summary(), view, &frame.canvas).with_columns_open(columns))
    }

    fn understands(&self, gesture: &Gesture, context: &GestureContext) -> bool {
        match gesture {
            Gesture::ToggleCladogram => context.summary.drawable(Layout::Phylogram) == Layout::Phylogram,
            Gesture::ToggleSequences => context.frame.view.sequences.is_some(),
            _ => gestures::understands(gesture, context),
        }
    }

    fn respond(&self, gesture: &Gesture, context: &GestureContext) -> Outcome {
        let view = &context.frame.view;
        match gesture {
            Gesture::ToggleCladogram => {
                let other =
                    if view.layout == Layout::Cladogram { Layout::Phylogram } else { Layout::Cladogram };
                Outcome::now(view.with_layout(context.summary, other))
            }
            Gesture::ToggleSequences => {
                let mut view = view.clone();
                view.sequences.iter_mut().for_each(|sequences| sequences.is_shown ^= true);
                Outcome::now(view)
            }
            _ => gestures::respond(gesture, context),
        }
    }

    fn growth_direction(&self, _: &View, is_mirrored: bool) -> Direction {
        if is_mirrored { Direction::Left } else { Direction::Right }
    }

    fn transition(&self, from: &View, to: &View) -> Transition {
        Transition { fades: from.layout != to.layout, ..Transition::BLEND }
    }
}
