//! The shape that the wheel gives an axis: an evenly magnified focus, and on each side a margin for all the rest.
//!
//! A lens depends on three numbers and not on the steps that led to it. So the margins never wear away, and turning
//! the wheel back leads to the uniform axis.

use super::split_lines::{Axis, Line};

/// Each margin takes this share of the screen, unless the anchor is near that edge.
pub(super) const MARGIN: f64 = 0.15;
const LEAST_MARGIN: f64 = 0.01;

/// Magnifies the cells around `anchor`, and puts that at `at` if the ends of the axis allow it.
pub(super) fn lens(cells: u64, anchor: f64, at: f64, magnification: f64) -> Axis {
    let count = cells as f64;
    let size = (magnification / count).min(0.5);
    if size * count <= 1.001 {
        return Axis::uniform(cells);
    }
    let anchor = anchor.clamp(0.0, count);
    let anchor_cell = anchor.floor().min(count - 1.0);
    // A margin never reaches `at`, or the next turn of the wheel there would take another cell for its anchor.
    let least_margin = |room: f64, cells: f64| LEAST_MARGIN.min(room.max(0.0) / 2.0).min(cells * size);
    // The anchor's own cell must fit, and neither end may come away from its edge.
    let at = at
        .max((anchor - anchor_cell) * size + least_margin(at, anchor_cell))
        .min(1.0 - (anchor_cell + 1.0 - anchor) * size - least_margin(1.0 - at, count - anchor_cell - 1.0))
        .max(1.0 - (count - anchor) * size)
        .min(anchor * size);
    let reach = |room: f64| (room - MARGIN.min(room / 2.0)) / size;
    let line = |cell: f64| Line { cell: cell as u64, at: at + (cell - anchor) * size };
    let first = line((anchor - reach(at)).ceil().clamp(0.0, anchor_cell));
    let last = line((anchor + reach(1.0 - at)).floor().clamp(anchor_cell + 1.0, count));

    let above = margin(first.cell, first.at, size).into_iter().rev();
    let below = margin(cells - last.cell, 1.0 - last.at, size).into_iter();
    let above = above.map(|step| Line { cell: first.cell - step.cell, at: first.at - step.at });
    let below = below.map(|step| Line { cell: last.cell + step.cell, at: last.at + step.at });
    Axis::from_lines(above.chain([first, last]).chain(below), Vec::new())
}

/// Returns the split lines of a margin, counted outwards from the focus, whose cells have `focus_size`. Half
/// the room is shared evenly, which keeps the far parts in proportion. The other half falls off
/// logarithmically, starting as large as the focus.
fn margin(cells: u64, room: f64, focus_size: f64) -> Vec<Line> {
    let mut lines = Vec::new();
    let first_slope = 2.0 * focus_size * cells as f64 / room - 1.0;
    if cells > 0 && room > 0.0 && first_slope > 1.05 {
        // The curve is ln(1 + k·u) / ln(1 + k) for u from 0 to 1; this finds the k that gives it that first slope.
        let k = (0..40).fold(first_slope * first_slope, |k: f64, _| first_slope * k.ln_1p());
        for doubling in 1..k.ln_1p().div_euclid(std::f64::consts::LN_2) as i32 + 1 {
            let cell = ((2f64.powi(doubling) - 1.0) / k * cells as f64) as u64;
            let u = cell as f64 / cells as f64;
            if 0 < cell && cell < cells {
                lines.push(Line { cell, at: room * (u + (k * u).ln_1p() / k.ln_1p()) / 2.0 });
            }
        }
    }
    lines.push(Line { cell: cells, at: room });
    lines
}
