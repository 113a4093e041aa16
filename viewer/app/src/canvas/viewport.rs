//! Where a scene lies in the window.

use std::sync::Arc;

use concertina_scene::Scene;
use egui::{Pos2, Rect, pos2};

/// A scene that the graphics card draws beneath the panels.
pub struct Underlay {
    pub scene: Arc<Scene>,
    pub viewport: Viewport,
}

/// Converts between the window's points and a scene's pixels.
#[derive(Clone, Copy)]
pub struct Viewport {
    pub origin_px: [u32; 2],
    pub size_px: [u16; 2],
    pub scale: f64,
}

impl Viewport {
    /// Takes the whole pixels of a rectangle in the window.
    pub fn of(rect: Rect, scale: f32) -> Self {
        let [min, max] = [rect.min, rect.max].map(|corner| (corner * scale).round());
        let size_px = [(max.x - min.x) as u16, (max.y - min.y) as u16];
        Self { origin_px: [min.x as u32, min.y as u32], size_px, scale: scale.into() }
    }

    pub fn px(self, point: Pos2) -> [f64; 2] {
        [0, 1].map(|index| f64::from(point[index]) * self.scale - f64::from(self.origin_px[index]))
    }

    pub fn point(self, px: [f64; 2]) -> Pos2 {
        let [x, y] = [0, 1].map(|index| ((px[index] + f64::from(self.origin_px[index])) / self.scale) as f32);
        pos2(x, y)
    }

    pub fn rect(self, [left, top, right, bottom]: [f64; 4]) -> Rect {
        Rect::from_min_max(self.point([left, top]), self.point([right, bottom]))
    }
}
