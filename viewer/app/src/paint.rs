//! Divides the painting of a scene between our own pipelines and egui.
//!
//! A scene's text comes after all its other shapes. egui paints most of it, with the hinted glyphs that the panels have.
//! What egui cannot lay out goes through the pipelines with the rest of the display list.

use concertina_scene::Scene;
use concertina_scene::display::{Shape, Text, text};
use egui::{Align2, Color32, FontId, Painter, Pos2};

/// egui does not put right-to-left text in order.
fn suits_egui(text: &Text) -> bool {
    text.angle == 0.0 && !text::has_right_to_left(&text.text)
}

/// Returns the shapes that [`scene_text`] leaves out, in painting order.
pub fn shapes_for_gpu(scene: &Scene) -> impl Iterator<Item = &Shape> {
    scene.display_list().shapes().filter(|shape| !matches!(shape, Shape::Text(text) if suits_egui(text)))
}

/// Paints the text that is left to egui. `point_of` leads from the scene's pixels to the window's points.
pub fn scene_text(painter: &Painter, scene: &Scene, point_of: impl Fn([f64; 2]) -> Pos2) {
    for (label, text) in scene.labels().iter().zip(scene.texts()).filter(|(_, text)| suits_egui(text)) {
        let font = FontId::proportional(label.font_px as f32 / painter.pixels_per_point());
        let left = point_of([label.x_px.start, label.y_px.start.midpoint(label.y_px.end)]);
        let [red, green, blue] = text.color;
        painter.text(left, Align2::LEFT_CENTER, &text.text, font, Color32::from_rgb(red, green, blue));
    }
}
