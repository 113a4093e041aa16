//! What is painted over the edges: labels, frames around what is hovered, selected or corresponds to those, and
//! the name at the cursor.

use concertina_scene::{Frame, Style, Target, group_digits};
use egui::emath::GuiRounding;
use egui::{Color32, FontId, Painter, Pos2, Rect, Response, Stroke, StrokeKind, Ui, vec2};

use super::Viewport;
use super::drag::{banded, is_on_ruler};
use crate::desk::{Echo, Reflections};
use crate::document::{Area, Details, Document};
use crate::style::color;

pub fn paint(
    ui: &Ui,
    response: &Response,
    (document, reflections): (&Document, &Reflections),
    viewport: Viewport,
    band: Option<Rect>,
    elsewhere: &[String],
) {
    let Some(scene) = &document.scene else { return };
    let (painter, frame) = (&ui.painter_at(response.rect), &scene.frame);
    let (accent, emphasis) = (color(frame.canvas.theme.accent()), color(frame.canvas.theme.emphasis()));
    if frame.view.style != Style::Accordion {
        crate::paint::scene_text(painter, scene, |px| viewport.point(px));
        return over_places(ui, (painter, response), (document, reflections), viewport, elsewhere);
    }
    if let Some(area) = document.selected_area(frame) {
        let rect = viewport.around(frame, &area);
        outline(painter, rect, emphasis);
        grips(painter, rect, emphasis, color(scene.background()));
    }
    crate::paint::scene_text(painter, scene, |px| viewport.point(px));
    if let Some(details) = document.selected_node() {
        edge(painter, frame, viewport, details, emphasis);
    }
    if let Some(Echo { best: Some((_, details)) }) = &reflections.of_selected.output {
        edge(painter, frame, viewport, details, emphasis);
    }
    if let Some(rect) = band {
        outline(painter, rect, emphasis);
    }
    let veil = 1.0 - document.navigation.opacity(ui.input(|input| input.time));
    painter.rect_filled(response.rect, 0.0, color(scene.background()).gamma_multiply(veil as f32));
    if let (Some(details), Some(point)) = (&document.hovered, response.hover_pos()) {
        if document
            .selected_node()
            .is_none_or(|selected| Area::of(selected, frame) != Area::of(details, frame))
        {
            outline(painter, viewport.around(frame, &Area::of(details, frame)), accent);
            edge(painter, frame, viewport, details, accent);
        }
        name_tag(ui, painter, point, &details.title(), &[&details.lines(), elsewhere].concat());
    }
    if let Some(point) =
        response.hover_pos().filter(|&point| band.is_none() && is_on_ruler(frame, viewport.px(point)))
    {
        let area = banded(frame, viewport.px(point), viewport.px(point));
        outline(painter, viewport.around(frame, &area), accent);
        let title = format!("Column {}", group_digits(area.x.start + 1));
        name_tag(ui, painter, point, &title, &["Click or drag to select".to_owned()]);
    }
    if let Some(echo @ Echo { best: Some((_, details)) }) = &reflections.of_hovered.output {
        outline(painter, viewport.around(frame, &Area::of(details, frame)), accent);
        let point = edge(painter, frame, viewport, details, accent);
        name_tag(ui, painter, point, &details.title(), &echo.lines());
    }
}

/// The scene itself frames the selection here.
fn over_places(
    ui: &Ui,
    (painter, response): (&Painter, &Response),
    (document, reflections): (&Document, &Reflections),
    viewport: Viewport,
    elsewhere: &[String],
) {
    let Some(scene) = &document.scene else { return };
    let veil = 1.0 - document.navigation.opacity(ui.input(|input| input.time));
    painter.rect_filled(response.rect, 0.0, color(scene.background()).gamma_multiply(veil as f32));
    let (accent, emphasis) =
        (color(scene.frame.canvas.theme.accent()), color(scene.frame.canvas.theme.emphasis()));
    let frame = |place: &concertina_scene::Region, own: Color32| {
        let [left, top, right, bottom] = place.box_px.map(f64::from);
        let rect = Rect::from_two_pos(viewport.point([left, top]), viewport.point([right, bottom]));
        let rect = Rect::from_center_size(rect.center(), rect.size().max(egui::Vec2::splat(7.0)));
        painter.rect_stroke(rect, 0.0, Stroke::new(2.5, color(scene.background())), StrokeKind::Outside);
        painter.rect_stroke(rect, 0.0, Stroke::new(1.5, own), StrokeKind::Outside);
        rect.center()
    };
    if let Some(Echo { best: Some((_, details)) }) = &reflections.of_selected.output {
        scene.region_of(&details.node).map(|place| frame(place, emphasis));
    }
    if let Some(point) = response.hover_pos() {
        let pointed = scene
            .region_at(viewport.px(point))
            .filter(|place| !matches!(place.target, Target::Node(_) | Target::SmallLeaves));
        pointed
            .or_else(|| scene.region_of(&document.hovered.as_ref()?.node))
            .map(|place| frame(place, accent));
        if let Some(details) = &document.hovered {
            name_tag(ui, painter, point, &details.title(), &[&details.lines(), elsewhere].concat());
        }
    }
    if let Some(echo @ Echo { best: Some((_, details)) }) = &reflections.of_hovered.output
        && let Some(place) = scene.region_of(&details.node)
    {
        name_tag(ui, painter, frame(place, accent), &details.title(), &echo.lines());
    }
}

fn outline(painter: &Painter, rect: Rect, color: Color32) {
    painter.rect(rect, 2.0, color.gamma_multiply(0.05), Stroke::new(1.0, color), StrokeKind::Outside);
}

fn grips(painter: &Painter, rect: Rect, color: Color32, ground: Color32) {
    let (rect, flat, upright) = (rect.expand(1.0), vec2(16.0, 4.0), vec2(4.0, 16.0));
    let sides = [rect.center_top(), rect.center_bottom(), rect.left_center(), rect.right_center()];
    for (centre, size) in sides.into_iter().zip([flat, flat, upright, upright]) {
        // On a narrow frame they would hide what is selected.
        if rect.width() > 48.0 && size.y < rect.height() {
            let grip = Rect::from_center_size(centre, size);
            painter.rect(grip, 2.0, ground, Stroke::new(1.0, color), StrokeKind::Outside);
        }
    }
}

/// A glow along a node's own edge and a ring at its end, through which a mark still shows; and a band over its
/// sequences. Returns where the ring is.
fn edge(painter: &Painter, frame: &Frame, viewport: Viewport, details: &Details, color: Color32) -> Pos2 {
    let reach = details.reach(frame.view.layout);
    let point = |x: f64| viewport.point(frame.px(x, details.node.y).map(|px| px.floor() + 0.5));
    if frame.columns_px().is_some() {
        let rows = viewport.around(frame, &Area::of_rows(details.node.leaf_cells(), frame));
        let strength = if details.cell.is_some() { 0.4 } else { 1.0 };
        painter.rect_stroke(rows, 0.0, Stroke::new(1.0, color.gamma_multiply(strength)), StrokeKind::Outside);
    }
    if frame.has_tree {
        painter.line_segment(
            [point(reach.from_x), point(reach.x)],
            Stroke::new(4.0, color.gamma_multiply(0.35)),
        );
        painter.circle_stroke(point(reach.x), 3.5, Stroke::new(1.5, color));
    }
    point(reach.x)
}

/// Beside the cursor, on whichever side keeps it in the canvas.
fn name_tag(ui: &Ui, painter: &Painter, cursor: Pos2, title: &str, lines: &[String]) {
    let (visuals, room) = (ui.visuals(), painter.clip_rect().shrink(4.0));
    let mut job = egui::text::LayoutJob::default();
    let format = |size: f32, color: Color32| egui::TextFormat::simple(FontId::proportional(size), color);
    job.append(title, 0.0, format(13.0, visuals.strong_text_color()));
    for line in lines.iter().filter(|line| !line.is_empty()) {
        job.append(&format!("\n{line}"), 0.0, format(12.0, visuals.weak_text_color()));
    }
    job.wrap.max_width = (room.width() - 16.0).min(480.0);
    let (galley, padding) = (painter.layout_job(job), vec2(8.0, 5.0));
    let size = galley.size() + 2.0 * padding;
    let x = (cursor.x + 14.0).min(room.right() - size.x).max(room.left());
    let y = if cursor.y + 18.0 + size.y < room.bottom() { cursor.y + 18.0 } else { cursor.y - 12.0 - size.y };
    let tag = Rect::from_min_size(egui::pos2(x, y), size).round_to_pixels(ui.pixels_per_point());
    painter.add(visuals.popup_shadow.as_shape(tag, 5.0));
    painter.rect(tag, 5.0, visuals.window_fill, visuals.window_stroke, StrokeKind::Inside);
    painter.galley(tag.min + padding, galley, Color32::PLACEHOLDER);
}
