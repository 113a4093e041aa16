//! How gestures stretch the two axes. A tree and an alignment by itself answer them alike.

use std::ops::Range;

use concertina_store::Node;

use crate::views::{Gesture, GestureContext, Outcome};
use crate::{Area, Axis, Frame, HorizontalAxis, View};

/// Thirty notches of this factor take a tree of a million leaves to where its names can be read.
const NOTCH: f64 = 1.4;
const MOST_X_MAGNIFICATION: f64 = 1e7;
/// A clade that is grown is widened too, if it has less than this part of the tree's width.
const NARROW: f64 = 0.25;
/// When nothing is selected, at most this share of the axis is held, which leaves room for more.
const HELD_FOCUS: f64 = 0.25;
/// This many columns are opened from a cell that is shown, since it may start a motif.
const SHOWN_COLUMNS: u64 = 12;

pub(crate) fn understands(gesture: &Gesture, context: &GestureContext) -> bool {
    let view = &context.frame.view;
    match gesture {
        Gesture::Wheel { .. } | Gesture::Taller | Gesture::Shorter | Gesture::Wider | Gesture::Narrower => {
            true
        }
        Gesture::Grow => context.area.is_some(),
        Gesture::Show | Gesture::Reveal => context.area.is_some() && context.node.is_some(),
        Gesture::ToggleHold => context.area.is_some() || !view.y.is_uniform(),
        Gesture::ReleaseAll => *view != view.map_axes(released),
        _ => false,
    }
}

pub(crate) fn respond(gesture: &Gesture, context: &GestureContext) -> Outcome {
    let frame = context.frame;
    let area = context.area.clone();
    let pointed =
        if frame.view.shown_sequences().is_some() { context.pointed_axis } else { HorizontalAxis::Tree };
    let axis = area.as_ref().map_or(pointed, |area| area.axis);
    let center = match (&area, frame.view.axes(axis)) {
        (Some(area), [x, y]) => [middle(x, &area.x), middle(y, &area.y)],
        (None, axes) => axes.map(|axis| middle(axis, &axis.peak().0)),
    };
    Outcome::now(match (*gesture, area, context.node) {
        (Gesture::Wheel { point_px, notches }, ..) => {
            let shown = context.scene.map_or(frame, |scene| &scene.frame);
            let axis = shown.axis_at(point_px[0]);
            stretched(frame, axis, shown.at(axis, point_px), notches)
        }
        (Gesture::Taller, ..) => stretched(frame, axis, center, [0.0, 2.0]),
        (Gesture::Shorter, ..) => stretched(frame, axis, center, [0.0, -2.0]),
        (Gesture::Wider, ..) => stretched(frame, axis, center, [1.0, 0.0]),
        (Gesture::Narrower, ..) => stretched(frame, axis, center, [-1.0, 0.0]),
        (Gesture::Grow, Some(area), _) => grown(frame, area),
        (Gesture::Show, Some(area), Some(node)) => shown(frame, area, &node, context.is_cell),
        (Gesture::Reveal, Some(area), Some(node)) => revealed(context, &area, &node),
        (Gesture::ToggleHold, area, _) => with_hold_toggled(&frame.view, area),
        (Gesture::ReleaseAll, ..) => frame.view.map_axes(released),
        _ => return Outcome::Unchanged,
    })
}

/// Returns the largest useful share of the screen for one cell of a horizontal axis, and of the vertical one.
fn max_cells(frame: &Frame, axis: HorizontalAxis) -> [f64; 2] {
    let [x_cells, leaves] = frame.view.axes(axis).map(|axis| axis.cells() as f64);
    let roomy = |share: f64, cells: f64| (1.6 * share).max(4.0 / cells).min(0.5);
    let x = match axis {
        HorizontalAxis::Columns => roomy(frame.letter_share(), x_cells),
        HorizontalAxis::Tree => MOST_X_MAGNIFICATION / x_cells,
    };
    [x, roomy(frame.line_share(), leaves)]
}

fn middle(axis: &Axis, cells: &Range<u64>) -> f64 {
    axis.position(cells.start as f64) + axis.share(cells) / 2.0
}

fn released(axis: &Axis) -> Axis {
    axis.released(&(0..axis.cells()), false)
}

/// Stretches a horizontal axis and the vertical one around positions on them.
fn stretched(frame: &Frame, horizontal: HorizontalAxis, at: [f64; 2], notches: [f64; 2]) -> View {
    let max_cells = max_cells(frame, horizontal);
    let mut view = frame.view.clone();
    for (index, axis) in view.axes_mut(horizontal).into_iter().enumerate() {
        if notches[index] != 0.0 {
            *axis = axis.stretch(at[index], NOTCH.powf(notches[index]), max_cells[index]);
        }
    }
    view
}

fn grown(frame: &Frame, area: Area) -> View {
    let [max_x, max_y] = max_cells(frame, area.axis);
    let mut view = frame.view.clone();
    if area.axis == HorizontalAxis::Columns {
        for (axis, (cells, max_cell)) in
            view.axes_mut(area.axis).into_iter().zip([(area.x, max_x), (area.y, max_y)])
        {
            if cells != (0..axis.cells()) {
                *axis = axis.open(cells, max_cell);
            }
        }
        return view;
    }
    let width = (area.x.end - area.x.start) as f64 / view.x.cells() as f64;
    if area.y.end - area.y.start > 1 && (1.0 / MOST_X_MAGNIFICATION..NARROW).contains(&width) {
        view.x = view.x.open(area.x, max_x);
    } else if view.x.held().is_empty() {
        view.x = Axis::uniform(view.x.cells());
    }
    view.y = view.y.open(area.y, max_y);
    view
}

/// Opens a node's rows, and a cell's column, unless they can be read already.
fn shown(frame: &Frame, area: Area, node: &Node, is_cell: bool) -> View {
    let line = frame.line_share();
    let mut view = frame.view.clone();
    let [x, y] = view.axes_mut(area.axis);
    if y.share(&area.y) < (line * f64::from(node.leaves)).min(0.5) {
        *y = y.open(area.y, 1.3 * line);
    }
    if is_cell && area.axis == HorizontalAxis::Columns && x.share(&area.x) < frame.letter_share() {
        *x = x.open(area.x.start..x.cells().min(area.x.start + SHOWN_COLUMNS), 1.3 * frame.letter_share());
    }
    view
}

fn revealed(context: &GestureContext, area: &Area, node: &Node) -> View {
    let mut view = context.frame.view.clone();
    let [x, y] = view.axes_mut(area.axis);
    match area.axis {
        HorizontalAxis::Tree => {
            *x = x.reveal(context.frame.x_cells(context.node_x..context.node_x).start as f64)
        }
        HorizontalAxis::Columns if context.is_cell => *x = x.reveal(area.x.start as f64 + 0.5),
        HorizontalAxis::Columns => {}
    }
    *y = y.reveal(node.y);
    view
}

/// A selection of whole columns is held on their axis, and any other on the vertical one.
fn with_hold_toggled(view: &View, area: Option<Area>) -> View {
    let mut view = view.clone();
    match (area, view.axes_mut(HorizontalAxis::Columns)) {
        (Some(area), [x, y]) if area.axis == HorizontalAxis::Columns && area.y == (0..y.cells()) => {
            *x = toggle_hold(x, Some(area.x));
        }
        (area, [_, y]) => *y = toggle_hold(y, area.map(|area| area.y)),
    }
    view
}

/// Holds or releases the selected cells, or else the middle of the focus.
fn toggle_hold(axis: &Axis, selected: Option<Range<u64>>) -> Axis {
    let cells = selected.unwrap_or_else(|| {
        let (zone, _) = axis.peak();
        let spare = (1.0 - HELD_FOCUS / axis.share(&zone)).max(0.0) / 2.0;
        let trim = ((zone.end - zone.start) as f64 * spare) as u64;
        zone.start + trim..zone.end - trim
    });
    let is_held = axis.held().iter().any(|held| held.start <= cells.start && cells.end <= held.end);
    if is_held { axis.released(&cells, false) } else { axis.holding(cells) }
}
