//! Paints a scene's text, and the session's highlights around it.

use concertina_scene::Scene;
use concertina_session::{Emphasis, Highlight, Overlay};
use egui::emath::GuiRounding;
use egui::{Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};

use super::viewport::Viewport;
use crate::style::color;

pub fn paint(ui: &Ui, rect: Rect, scene: &Scene, overlay: &Overlay, viewport: Viewport) {
    let painter = &ui.painter_at(rect);
    let paint_one = |highlight| paint_highlight(ui, painter, scene, highlight, viewport);
    overlay.beneath_text.iter().for_each(paint_one);
    crate::paint::scene_text(painter, scene, |px| viewport.point(px));
    overlay.over_text.iter().for_each(paint_one);
}

fn paint_highlight(ui: &Ui, painter: &Painter, scene: &Scene, highlight: &Highlight, viewport: Viewport) {
    let theme = scene.frame.canvas.theme;
    let background = color(scene.background());
    let color_of =
        |emphasis| color(if emphasis == Emphasis::Selected { theme.emphasis() } else { theme.accent() });
    let outline = |box_px, width: f32, color: Color32| {
        painter.rect_stroke(viewport.rect(box_px), 0.0, Stroke::new(width, color), StrokeKind::Outside);
    };
    match *highlight {
        Highlight::Frame(box_px, emphasis) => {
            let stroke = Stroke::new(1.0, color_of(emphasis));
            painter.rect(
                viewport.rect(box_px),
                2.0,
                stroke.color.gamma_multiply(0.05),
                stroke,
                StrokeKind::Outside,
            );
        }
        Highlight::Grips(box_px) => {
            grips(painter, viewport.rect(box_px), color_of(Emphasis::Selected), background)
        }
        Highlight::Region(box_px, emphasis) => {
            outline(box_px, 2.5, background);
            outline(box_px, 1.5, color_of(emphasis));
        }
        Highlight::Rows(box_px, emphasis, strength) => {
            outline(box_px, 1.0, color_of(emphasis).gamma_multiply(strength))
        }
        Highlight::Branch(ends_px, emphasis) => {
            let ends = ends_px.map(|px| viewport.point(px));
            painter.line_segment(ends, Stroke::new(4.0, color_of(emphasis).gamma_multiply(0.35)));
            painter.circle_stroke(ends[1], 3.5, Stroke::new(1.5, color_of(emphasis)));
        }
        Highlight::Veil(strength) => {
            painter.rect_filled(painter.clip_rect(), 0.0, background.gamma_multiply(strength));
        }
        Highlight::Tooltip { point_px, ref title, ref lines } => {
            tooltip(ui, painter, viewport.point(point_px), title, lines);
        }
    }
}

fn grips(painter: &Painter, rect: Rect, color: Color32, background: Color32) {
    let rect = rect.expand(1.0);
    let flat = vec2(16.0, 4.0);
    let upright = vec2(4.0, 16.0);
    let sides = [rect.center_top(), rect.center_bottom(), rect.left_center(), rect.right_center()];
    for (centre, size) in sides.into_iter().zip([flat, flat, upright, upright]) {
        // On a narrow frame they would hide what is selected.
        if rect.width() > 48.0 && size.y < rect.height() {
            let grip = Rect::from_center_size(centre, size);
            painter.rect(grip, 2.0, background, Stroke::new(1.0, color), StrokeKind::Outside);
        }
    }
}

/// Paints a tooltip beside a point, on whichever side keeps it in the picture.
fn tooltip(ui: &Ui, painter: &Painter, point: Pos2, title: &str, lines: &[String]) {
    let visuals = ui.visuals();
    let bounds = painter.clip_rect().shrink(4.0);
    let mut job = egui::text::LayoutJob::default();
    let format = |size: f32, color: Color32| egui::TextFormat::simple(FontId::proportional(size), color);
    job.append(title, 0.0, format(13.0, visuals.strong_text_color()));
    for line in lines.iter().filter(|line| !line.is_empty()) {
        job.append(&format!("\n{line}"), 0.0, format(12.0, visuals.weak_text_color()));
    }
    job.wrap.max_width = (bounds.width() - 16.0).min(480.0);
    let galley = painter.layout_job(job);
    let padding = vec2(8.0, 5.0);
    let size = galley.size() + 2.0 * padding;
    let x = (point.x + 14.0).min(bounds.right() - size.x).max(bounds.left());
    let y = if point.y + 18.0 + size.y < bounds.bottom() { point.y + 18.0 } else { point.y - 12.0 - size.y };
    let rect = Rect::from_min_size(egui::pos2(x, y), size).round_to_pixels(ui.pixels_per_point());
    painter.add(visuals.popup_shadow.as_shape(rect, 5.0));
    painter.rect(rect, 5.0, visuals.window_fill, visuals.window_stroke, StrokeKind::Inside);
    painter.galley(rect.min + padding, galley, Color32::PLACEHOLDER);
}
