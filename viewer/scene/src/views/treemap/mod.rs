//! The cushion treemap: each leaf is an area within that of its clade, and shading shows the nesting.

mod build;
mod colors;
mod cushions;
mod labels;
mod layout;
mod marks;
mod split;
mod tiling;
mod view;
mod weights;

use std::ops::Range;

use concertina_store::{Node, NodeId, NodeSet, Result, Tree};

pub use view::{Tiling, TreemapView};

use super::{
    Click, ClickEffect, Feature, Gesture, GestureContext, Hints, Outcome, Picked, Transition, ViewKind,
};
use crate::{Canvas, Frame, Request, Scene, Style, Target, View};

pub(super) struct Treemap;

impl ViewKind for Treemap {
    fn name(&self) -> &'static str {
        "treemap"
    }

    fn style(&self) -> Style {
        Style::Treemap
    }

    fn offers(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Branches | Feature::Regions | Feature::DepthColors)
    }

    fn hints(&self, _: &View) -> Hints {
        Hints {
            with_selection: "Enter zooms to it",
            without_selection: "The wheel zooms  ·  double-click fills the picture with a clade",
        }
    }

    fn prepare(&self, tree: &Tree, request: &Request) -> Result<()> {
        request.view.treemap.weights(tree).map(drop)
    }

    fn build(&self, tree: &Tree, request: &Request, _: &dyn Fn() -> bool) -> Result<Scene> {
        build::build(tree, request)
    }

    fn pick(&self, tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Option<Picked>> {
        super::pick_region(tree, scene, point_px)
    }

    fn reset(&self, view: &View) -> View {
        View { treemap: view.treemap.whole(), ..view.clone() }
    }

    fn showing(&self, view: &View, tree: &Tree, canvas: &Canvas, nodes: &[Node]) -> Result<View> {
        Ok(View { treemap: view.treemap.showing(tree, canvas, nodes)?, ..view.clone() })
    }

    /// The treemap zooms out until the node is in it, and never in.
    fn arriving_at(&self, view: &View, tree: &Tree, _: &Canvas, node: &Node) -> Result<View> {
        Ok(View { treemap: view.treemap.revealing(tree, node)?, ..view.clone() })
    }

    /// The clade that holds the set's first and last node holds all of them.
    fn showing_set(&self, tree: &Tree, frame: &Frame, nodes: &NodeSet, _: &[Range<u32>]) -> Result<View> {
        let ends = [nodes.first_from(NodeId::ROOT), nodes.last_before(NodeId(u32::MAX))];
        let ends = ends.into_iter().flatten().map(|id| tree.node(id)).collect::<Result<Vec<_>>>()?;
        self.showing(&self.reset(&frame.view), tree, &frame.canvas, &ends)
    }

    fn understands(&self, gesture: &Gesture, context: &GestureContext) -> bool {
        match gesture {
            Gesture::Wheel { .. } | Gesture::Taller | Gesture::Shorter | Gesture::Turn => true,
            Gesture::Grow | Gesture::Show | Gesture::Reveal => context.node.is_some(),
            _ => false,
        }
    }

    fn respond(&self, gesture: &Gesture, context: &GestureContext) -> Outcome {
        let mut view = context.frame.view.clone();
        let canvas = context.frame.canvas;
        match (*gesture, context.node) {
            (Gesture::Wheel { point_px, notches: [_, turn] }, _) if turn != 0.0 => {
                zoom(context, (turn > 0.0).then_some(point_px))
            }
            (Gesture::Taller, node) => {
                let scene = context.scene;
                let selected = node.and_then(|node| scene?.region_of(&node));
                zoom(context, selected.or_else(|| scene?.regions().first()).map(|region| region.center_px()))
            }
            (Gesture::Shorter, _) => zoom(context, None),
            (Gesture::Turn, _) => {
                view.treemap.tiling = match view.treemap.tiling {
                    Tiling::Squarified => Tiling::SliceAndDice,
                    Tiling::SliceAndDice => Tiling::Squarified,
                };
                Outcome::now(view)
            }
            (Gesture::Grow | Gesture::Show, Some(node)) => {
                Outcome::later(move |tree| Self.showing(&view, tree, &canvas, &[node]))
            }
            (Gesture::Reveal, Some(node)) => {
                Outcome::later(move |tree| Self.arriving_at(&view, tree, &canvas, &node))
            }
            _ => Outcome::Unchanged,
        }
    }

    fn click(&self, scene: &Scene, point_px: [f64; 2], click: Click) -> ClickEffect {
        match scene.region_at(point_px).map(|region| region.target) {
            Some(Target::Breadcrumb(_)) if click == Click::Single => ClickEffect::SelectAndGrow,
            _ => click.usual_effect(),
        }
    }

    fn transition(&self, from: &View, to: &View) -> Transition {
        Transition { fades: !from.treemap.has_zoom_of(&to.treemap), ..Transition::FADE }
    }
}

/// Goes one step in towards a pixel, or without one a step out.
fn zoom(context: &GestureContext, point_px: Option<[f64; 2]>) -> Outcome {
    let view = context.frame.view.clone();
    // A pixel means nothing in the picture of another zoom.
    let scene = context.scene.filter(|scene| scene.frame.view.treemap.has_zoom_of(&view.treemap));
    let Some(scene) = scene.cloned() else { return Outcome::Unchanged };
    Outcome::later(move |tree| {
        let treemap = match point_px {
            Some(point_px) => view.treemap.zoomed_in(tree, &scene, point_px)?,
            None => view.treemap.zoomed_out(tree)?,
        };
        Ok(View { treemap, ..view })
    })
}
