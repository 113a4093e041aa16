//! Divides a canvas among the tree, its names, its sequences and the margins around them.

use std::ops::Range;

use crate::{Canvas, View};

/// Returns the factor by which a tree's share of a narrow picture grows. Beside its sequences, its names
/// would otherwise leave it no room.
pub(crate) fn tree_boost(canvas: &Canvas, room_px: f64) -> f64 {
    const ROOMY_POINTS: f64 = 800.0;
    if canvas.bare { 1.0 } else { (ROOMY_POINTS * canvas.scale / room_px.max(1.0)).clamp(1.0, 1.6) }
}

/// Returns a margin in whole pixels, which takes at most a fifth of the room that it lies in.
fn margin_px(canvas: &Canvas, points: f64, room_px: f64) -> f64 {
    (points * canvas.scale).min(room_px / 5.0).round()
}

/// Returns the width that the sequences take. `names_px` is a guess at the width of the longest name.
pub(crate) fn sequences_px(view: &View, canvas: &Canvas, has_tree: bool, names_px: f64) -> f64 {
    let room = if canvas.bare { canvas.width_px.into() } else { canvas.right_px() };
    match view.shown_sequences() {
        None => 0.0,
        Some(sequences) if has_tree => {
            let taken = (1.0 - sequences.share) * (tree_boost(canvas, room) - 1.0);
            (room * (sequences.share - taken).max(sequences.share.min(0.15))).floor()
        }
        Some(_) if canvas.bare => room,
        Some(_) => (room
            - (names_px.max(80.0 * canvas.scale) + margin_px(canvas, 24.0, room)).min(0.25 * room))
        .round(),
    }
}

/// Returns what the horizontal and the vertical axis span on the tree's plane.
pub(crate) fn axes_px(plane: &Canvas, has_tree: bool, names_px: f64) -> [Range<f64>; 2] {
    let height = f64::from(plane.height_px);
    if plane.bare {
        return [0.5..(f64::from(plane.width_px) - plane.sequences_px).max(1.0) - 0.5, 0.0..height];
    }
    let has_sequences = plane.sequences_px > 0.0;
    let room = plane.right_px();
    let names_px =
        if has_tree { names_px.min(room * if has_sequences { 0.4 } else { 0.3 }).round() } else { 0.0 };
    let right = room - margin_px(plane, 12.0, room) - names_px;
    let left = margin_px(plane, if has_tree { 24.0 } else { 14.0 }, right);
    let top = margin_px(plane, if has_sequences { plane.header_points } else { 20.0 }, height);
    [left + 0.5..right - 0.5, top..height - margin_px(plane, 38.0, height)]
}
