//! The mouse in the treemap and in the degree-of-interest tree, whose scenes say what lies where.

use std::sync::Arc;

use concertina_scene::{Scene, Style, Target};
use egui::{CursorIcon, Response, Ui};

use super::{Viewport, notches};
use crate::document::{Change, Choice, Document, Then};

/// `turned` is how far the wheel has been turned since its last whole step.
pub fn take_input(
    ui: &Ui,
    response: &Response,
    (document, scene): (&mut Document, &Arc<Scene>),
    viewport: Viewport,
    turned: &mut f32,
) {
    let (now, is_doi) = (ui.input(|input| input.time), scene.frame.view.style == Style::Doi);
    let point_px = response.hover_pos().map(|point| viewport.px(point));
    document.point_at(point_px.filter(|_| !document.navigation.is_moving(now)));
    let Some(point_px) = point_px else { return };
    let target = scene.region_at(point_px).map(|place| place.target);
    if matches!(target, Some(Target::More { .. } | Target::Breadcrumb(_))) {
        ui.set_cursor_icon(CursorIcon::PointingHand);
    }
    // In a degree-of-interest tree, the second click of two would land on whatever has moved there.
    let is_clicked = response.clicked() && !(is_doi && response.double_clicked());
    match target {
        Some(Target::More { from, is_after }) if response.clicked() => {
            document.change_view(Change::Step, now, |view| view.doi = view.doi.turned(from, is_after));
        }
        Some(Target::Node(id)) if is_doi && response.secondary_clicked() => {
            document.change_view(Change::Step, now, |view| view.doi = view.doi.with_hold_toggled(id));
        }
        _ if is_clicked => {
            let goes = is_doi || response.double_clicked() || matches!(target, Some(Target::Breadcrumb(_)));
            document.selection.take_if(|old| matches!(old, crate::document::Selection::Rectangle(..)));
            document.select(Choice::At(scene.clone(), point_px), if goes { Then::Grow } else { Then::Stay });
        }
        _ => {}
    }

    *turned +=
        ui.input(|input| input.raw.events.iter().filter_map(notches).map(|[_, down]| down).sum::<f32>());
    if turned.abs() < 1.0 {
        return;
    }
    let is_in = std::mem::take(turned) > 0.0;
    if !is_doi {
        document.zoom(is_in.then_some(point_px));
    } else if document.search.hits.is_some() {
        document.filter_further(is_in, now);
    } else if let Some(Target::More { from, is_after }) = nearest_aggregate(scene, point_px, !is_in) {
        document.change_view(Change::Nudge, now, |view| view.doi = view.doi.turned(from, is_after));
    }
}

/// In the level at a point, and leading this way.
fn nearest_aggregate(scene: &Scene, point_px: [f64; 2], is_onward: bool) -> Option<Target> {
    let depth = scene.frame.view.doi.direction as usize % 2;
    let distance = |box_px: [u16; 4], axis: usize| {
        (f64::from(box_px[axis]) - point_px[axis]).max(point_px[axis] - f64::from(box_px[axis + 2])).max(0.0)
    };
    let is_wanted = |target: Target| matches!(target, Target::More { is_after, .. } if is_after == is_onward);
    let near = scene.regions().iter().filter(|place| {
        is_wanted(place.target) && distance(place.box_px, depth) < 60.0 * scene.frame.canvas.scale
    });
    near.min_by_key(|place| (distance(place.box_px, 1 - depth) + 10.0 * distance(place.box_px, depth)) as u32)
        .map(|place| place.target)
}
