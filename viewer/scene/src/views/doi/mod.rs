//! The degree-of-interest tree, after Heer and Card: names that can be read, around one focus or several.

mod block;
mod build;
mod draw;
mod interest;
mod layout;
mod levels;
mod metrics;
mod motion;
mod view;

use std::ops::Range;

use concertina_store::{Node, NodeSet, Result, Tree};

use metrics::Metrics;
pub use view::{Direction, DoiView, Filter};

use super::{
    Click, ClickEffect, Feature, Gesture, GestureContext, Hints, Outcome, Picked, Transition, ViewKind,
};
use crate::{Canvas, Frame, Region, Request, Scene, Style, Target, View};

/// A change of focus takes this long, with the time in which the highlight on new nodes fades.
const REFOCUS_SECONDS: f64 = 0.8;
/// The wheel turns the pages of a level that lies within this distance of the pointer.
const LEVEL_POINTS: f64 = 60.0;

pub(super) struct DoiTree;

impl ViewKind for DoiTree {
    fn name(&self) -> &'static str {
        "doi"
    }

    fn style(&self) -> Style {
        Style::Doi
    }

    fn offers(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Branches | Feature::Regions | Feature::HitsAsFoci)
    }

    fn hints(&self, _: &View) -> Hints {
        Hints {
            with_selection: "H holds it as a focus",
            without_selection: "A click moves the focus  ·  a right-click holds a further one",
        }
    }

    fn build(&self, tree: &Tree, request: &Request, _: &dyn Fn() -> bool) -> Result<Scene> {
        build::build(tree, request)
    }

    fn pick(&self, tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Option<Picked>> {
        super::pick_region(tree, scene, point_px)
    }

    fn reset(&self, view: &View) -> View {
        View { doi: view.doi.whole(), ..view.clone() }
    }

    fn showing(&self, view: &View, _: &Tree, _: &Canvas, nodes: &[Node]) -> Result<View> {
        Ok(View { doi: view.doi.showing(nodes.iter().map(|node| node.id)), ..view.clone() })
    }

    fn showing_set(&self, _: &Tree, frame: &Frame, nodes: &NodeSet, _: &[Range<u32>]) -> Result<View> {
        let tops = nodes.ranges().map(|run| run.start).take(DoiView::MOST_HELD - 1);
        Ok(View { doi: frame.view.doi.whole().showing(tops), ..frame.view.clone() })
    }

    fn understands(&self, gesture: &Gesture, context: &GestureContext) -> bool {
        match gesture {
            Gesture::Wheel { .. } | Gesture::Turn | Gesture::Filter(_) => true,
            Gesture::TurnPage { .. } | Gesture::HoldNode(_) => true,
            Gesture::Grow | Gesture::Show | Gesture::Reveal | Gesture::ToggleHold => context.node.is_some(),
            Gesture::ReleaseAll => context.frame.view.doi.held().next().is_some(),
            _ => false,
        }
    }

    fn respond(&self, gesture: &Gesture, context: &GestureContext) -> Outcome {
        let view = &context.frame.view;
        let mut doi = view.doi.clone();
        match (*gesture, context.node) {
            (Gesture::Wheel { point_px, notches: [_, turn] }, _) if turn != 0.0 => {
                let meant = wheel_gesture(context, point_px, turn > 0.0);
                return meant.map_or(Outcome::Unchanged, |gesture| self.respond(&gesture, context));
            }
            (Gesture::Filter(filter), _) => return filtered(context, filter),
            (Gesture::Turn, _) => {
                doi.direction = Direction::ALL[(doi.direction as usize + 1) % Direction::ALL.len()]
            }
            (Gesture::TurnPage { from, is_after }, _) => doi = doi.turned(from, is_after),
            (Gesture::HoldNode(id), _) | (Gesture::ToggleHold, Some(Node { id, .. })) => {
                doi = doi.with_hold_toggled(id)
            }
            (Gesture::Grow | Gesture::Show | Gesture::Reveal, Some(node)) => doi = doi.focused(node.id),
            (Gesture::ReleaseAll, _) => doi = doi.released(),
            _ => return Outcome::Unchanged,
        }
        Outcome::now(View { doi, ..view.clone() })
    }

    fn click(&self, scene: &Scene, point_px: [f64; 2], click: Click) -> ClickEffect {
        match (scene.region_at(point_px).map(|region| region.target), click) {
            (Some(Target::More { from, is_after }), Click::Single | Click::Double) => {
                ClickEffect::Gesture(Gesture::TurnPage { from, is_after })
            }
            (Some(Target::Node(id)), Click::Secondary) => ClickEffect::Gesture(Gesture::HoldNode(id)),
            (_, Click::Single) => ClickEffect::SelectAndGrow,
            // The second click of two would land on whatever has moved there.
            _ => ClickEffect::Nothing,
        }
    }

    fn growth_direction(&self, view: &View, _: bool) -> Direction {
        view.doi.direction
    }

    fn transition(&self, from: &View, to: &View) -> Transition {
        match from.doi == to.doi {
            true => Transition::BLEND,
            false => Transition { seconds: REFOCUS_SECONDS, is_eased: false, ..Transition::BLEND },
        }
    }
}

/// During a search the wheel makes the filter stronger or weaker. Otherwise it pages through the siblings at the pointer.
fn wheel_gesture(context: &GestureContext, point_px: [f64; 2], is_inwards: bool) -> Option<Gesture> {
    if context.hits.is_some() {
        let level = Filter::LEVELS.iter().position(|filter| *filter == context.frame.view.doi.filter)?;
        let next = if is_inwards { level + 1 } else { level.checked_sub(1)? };
        return Filter::LEVELS.get(next).copied().map(Gesture::Filter);
    }
    let scene = context.scene?;
    let depth_axis = usize::from(!scene.frame.view.doi.direction.is_sideways());
    let distance = |region: &Region, axis: usize| {
        let span = &region.spans()[axis];
        (span.start - point_px[axis]).max(point_px[axis] - span.end).max(0.0)
    };
    let pages = scene.regions().iter().filter_map(|region| match region.target {
        Target::More { from, is_after } if is_after != is_inwards => {
            Some((region, Gesture::TurnPage { from, is_after }))
        }
        _ => None,
    });
    pages
        .filter(|(region, _)| distance(region, depth_axis) < LEVEL_POINTS * scene.frame.canvas.scale)
        .min_by_key(|(region, _)| {
            (distance(region, 1 - depth_axis) + 10.0 * distance(region, depth_axis)) as u32
        })
        .map(|(_, gesture)| gesture)
}

/// When the hits become foci, the view goes to their common ancestor, because from a deep focus none might be seen.
fn filtered(context: &GestureContext, filter: Option<Filter>) -> Outcome {
    let mut view = context.frame.view.clone();
    let is_switched_on = view.doi.filter.is_none() && filter.is_some();
    view.doi.filter = filter;
    match context.hits.and_then(NodeSet::span).filter(|_| is_switched_on) {
        Some(hits) => Outcome::later(move |tree| {
            Ok(View { doi: view.doi.focused(tree.common_ancestor(hits)?.id), ..view })
        }),
        None => Outcome::now(view),
    }
}
