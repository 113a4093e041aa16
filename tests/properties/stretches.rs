//! Random canvases, and views such as a user could reach.

use std::ops::Range;

use concertina_scene::{Axis, Canvas, Request, View};
use concertina_store::{Layout, Tree};
use fastrand::Rng;

fn random_cells(axis: &Axis, rng: &mut Rng) -> Range<u64> {
    let start = rng.u64(..axis.cells());
    start..start + (((axis.cells() - start) as f64).powf(rng.f64()) as u64).max(1)
}

fn random_stretch(mut axis: Axis, max_cell: f64, rng: &mut Rng) -> Axis {
    for _ in 0..rng.u8(..6) {
        let at = rng.f64();
        let other = rng.f64();
        axis = match rng.u8(..5) {
            0 | 1 => axis.stretch(at, 2f64.powf(14.0 * other - 2.0), max_cell),
            2 => axis.slide(at, other - at),
            3 => axis.open(random_cells(&axis, rng), max_cell),
            _ => axis.place(random_cells(&axis, rng), at.min(other)..at.max(other)),
        };
    }
    axis
}

/// Often small, so that a small tree is as crowded as a huge one is on a screen.
pub fn random_canvas(rng: &mut Rng) -> Canvas {
    let most = if rng.bool() { 90 } else { 700 };
    Canvas::new(rng.u16(1..most), rng.u16(1..most))
}

pub fn random_request(tree: &Tree, canvas: Canvas, rng: &mut Rng) -> Request {
    let layout = if rng.u8(..3) == 0 { Layout::Cladogram } else { Layout::Phylogram };
    let even = View::new(tree.summary(), layout);
    let mut view = even.clone();
    if rng.bool() {
        view.x = random_stretch(view.x, 1e-7, rng);
    }
    view.y = random_stretch(view.y, 0.2, rng);
    // As in the middle of an animation.
    Request::new(if rng.u8(..4) == 0 { even.blend(&view, rng.f64()) } else { view }, canvas)
}
