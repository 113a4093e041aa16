//! Paints the part of a scene that is left to egui.

use concertina_scene::{Color, Scene};
use egui::{Align2, Color32, FontId, Painter, Pos2, Stroke};

/// Paints a scene's curves and then its labels. `point_of` leads from the scene's pixels to the window's points.
pub fn scene_text(painter: &Painter, scene: &Scene, point_of: impl Fn([f64; 2]) -> Pos2) {
    let scale = painter.pixels_per_point();
    let color = |[red, green, blue]: Color| Color32::from_rgb(red, green, blue);
    for curve in &scene.curves {
        let points = curve.points_px.map(|point| point_of(point.map(f64::from)));
        let stroke = Stroke::new(curve.width_px / scale, color(curve.color));
        let shape =
            egui::epaint::CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, stroke);
        painter.add(shape);
    }
    for label in scene.labels() {
        let font = FontId::proportional(label.font_px as f32 / scale);
        let left = point_of([label.x_px.start, (label.y_px.start + label.y_px.end) / 2.0]);
        painter.text(left, Align2::LEFT_CENTER, &label.text, font, color(label.color));
    }
}
