//! The drags: sliding the stretched part, drawing a rectangle, moving a side of the selection's frame, and moving the
//! divider between a tree and its sequences.
//!
//! Each works from the view in which it started, so moving the hand back restores that view.

use std::ops::Range;

use concertina_scene::{Area, Axis, Frame, HorizontalAxis, View};

const GRIP_POINTS: f64 = 4.0;
/// The frame around an area is at least this wide and high, so that it can be seen however squeezed the area is.
const LEAST_FRAME_POINTS: f64 = 7.0;

/// The left, top, right and bottom of a box, in a scene's pixels.
pub type BoxPx = [f64; 4];

/// Gives the box between two corners, widened by so many points and made large enough to be seen.
pub fn visible_box(corners: [[f64; 2]; 2], margin_points: f64, scale: f64) -> BoxPx {
    let [[left, right], [top, bottom]] = [0, 1].map(|axis| {
        let [a, b] = corners.map(|corner| corner[axis]);
        let margin = if axis == 0 { margin_points } else { 0.0 };
        let half = ((a - b).abs() + margin * scale).max(LEAST_FRAME_POINTS * scale) / 2.0;
        [a.midpoint(b) - half, a.midpoint(b) + half]
    });
    [left, top, right, bottom]
}

/// Gives the frame that is drawn around an area.
pub fn box_around(frame: &Frame, area: &Area) -> BoxPx {
    let is_on_tree = area.axis == HorizontalAxis::Tree;
    let corner = |x: u64, y: u64| {
        let [x_px, y_px] = frame.px(frame.x_of_cell(x), y as f64);
        [if is_on_tree { x_px } else { frame.column_px(x as f64) }, y_px]
    };
    let corners = [corner(area.x.start, area.y.start), corner(area.x.end, area.y.end)];
    visible_box(corners, if is_on_tree { 5.0 } else { 0.0 }, frame.canvas.scale)
}

/// A side of the selection's frame.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Top,
    Bottom,
    Left,
    Right,
}

impl Side {
    /// Finds the grip at a point. The grips lie just outside the frame, which leaves what is inside to be picked.
    pub fn at([left, top, right, bottom]: BoxPx, [x, y]: [f64; 2], scale: f64) -> Option<Self> {
        let outside = [
            (top - y, Self::Top),
            (y - bottom, Self::Bottom),
            (left - x, Self::Left),
            (x - right, Self::Right),
        ];
        let (distance_px, side) = outside.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        (-1.0..=GRIP_POINTS).contains(&(distance_px / scale)).then_some(side)
    }
}

pub enum DragKind {
    Slide,
    Rectangle,
    Resize(Side, Area),
    Divider,
}

pub struct Drag {
    pub kind: DragKind,
    axis: HorizontalAxis,
    pub start_px: [f64; 2],
    pub end_px: [f64; 2],
    /// The picture as it was when the drag started.
    frame: Frame,
}

impl Drag {
    /// `grip` is the side of the selected area that the pointer is on, if it is on one.
    pub fn start(
        frame: Frame,
        start_px: [f64; 2],
        grip: Option<(Side, Area)>,
        wants_rectangle: bool,
    ) -> Self {
        let mut axis = frame.axis_at(start_px[0]);
        let is_unstretched = frame.view.axes(axis).iter().all(|axis| axis.is_uniform());
        let kind = match grip {
            Some((side, area)) if !wants_rectangle => {
                axis = area.axis;
                DragKind::Resize(side, area)
            }
            _ if frame.is_on_divider(start_px[0]) => DragKind::Divider,
            _ if wants_rectangle || is_unstretched || is_on_ruler(&frame, start_px) => DragKind::Rectangle,
            _ => DragKind::Slide,
        };
        Self { kind, axis, start_px, end_px: start_px, frame }
    }

    /// Gives the area that is selected if the drag ends here. It is `None` unless a rectangle is being drawn.
    pub fn area(&self) -> Option<Area> {
        matches!(self.kind, DragKind::Rectangle)
            .then(|| area_between(&self.frame, self.start_px, self.end_px))
    }

    /// Gives the view for the hand's present position.
    pub fn view(&self) -> View {
        let frame = &self.frame;
        let lengths_px = frame.lengths_px(self.axis);
        let moved_px = [0, 1].map(|index| self.end_px[index] - self.start_px[index]);
        let is_mirrored = frame.canvas.is_mirrored && self.axis == HorizontalAxis::Tree;
        let by =
            [moved_px[0] / lengths_px[0] * if is_mirrored { -1.0 } else { 1.0 }, moved_px[1] / lengths_px[1]];
        let mut view = frame.view.clone();
        let [x, y] = view.axes_mut(self.axis);
        match &self.kind {
            DragKind::Slide => {
                let from = frame.at(self.axis, self.start_px);
                for (index, axis) in [x, y].into_iter().enumerate().filter(|(index, _)| by[*index] != 0.0) {
                    *axis = axis.slide(from[index], by[index]);
                }
            }
            DragKind::Rectangle => {}
            DragKind::Resize(Side::Top, area) => *y = resized(y, &area.y, [by[1], 0.0]),
            DragKind::Resize(Side::Bottom, area) => *y = resized(y, &area.y, [0.0, by[1]]),
            DragKind::Resize(side, area) => {
                let is_start = (*side == Side::Left) != is_mirrored;
                *x = resized(x, &area.x, if is_start { [by[0], 0.0] } else { [0.0, by[0]] });
            }
            DragKind::Divider => {
                return frame.with_divider_moved(if frame.canvas.is_mirrored {
                    -moved_px[0]
                } else {
                    moved_px[0]
                });
            }
        }
        view
    }
}

/// True for a point above the columns, where they are selected whole.
pub fn is_on_ruler(frame: &Frame, [x, y]: [f64; 2]) -> bool {
    frame.is_on_columns(x) && y < frame.y_px.start
}

/// Gives what a rectangle between two points selects. In an alignment, that is every cell that it touches.
pub fn area_between(frame: &Frame, from_px: [f64; 2], to_px: [f64; 2]) -> Area {
    let horizontal = frame.axis_at(from_px[0]);
    let ends = [from_px, to_px].map(|px| frame.at(horizontal, px));
    let slack = if horizontal == HorizontalAxis::Columns { 0.5 } else { 0.0 };
    let [x, y] = [0, 1].map(|index| {
        let axis = frame.view.axes(horizontal)[index];
        let [a, b] = ends.map(|end| end[index]);
        let start = ((axis.cell_at(a.min(b)) - slack).round() as u64).min(axis.cells() - 1);
        start..((axis.cell_at(a.max(b)) + slack).round() as u64).clamp(start + 1, axis.cells())
    });
    match horizontal {
        HorizontalAxis::Columns if is_on_ruler(frame, from_px) => Area::of_columns(x, frame),
        HorizontalAxis::Columns if !frame.is_on_columns(from_px[0]) && !frame.is_on_columns(to_px[0]) => {
            Area::of_rows(y, frame)
        }
        _ => Area { axis: horizontal, x, y },
    }
}

/// Moves the two ends of some cells by these shares of the axis. One end cannot pass the other.
fn resized(axis: &Axis, cells: &Range<u64>, [start_by, end_by]: [f64; 2]) -> Axis {
    let [start, end] = [cells.start, cells.end].map(|cell| axis.position(cell as f64));
    axis.place(cells.clone(), (start + start_by).min(end)..(end + end_by).max(start))
}
