//! The drags: sliding the focus, drawing a rectangle, moving a side of the selection's frame, and moving the divider
//! between a tree and its sequences.
//!
//! Each works from the view in which it started, so moving the hand back restores that view.

use std::ops::Range;

use concertina_scene::{Axis, Frame, HorizontalAxis};
use egui::{CursorIcon, Pos2, Rect};

use super::Viewport;
use crate::document::{Area, Change, Document};

const GRIP_POINTS: f32 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Top,
    Bottom,
    Left,
    Right,
}

impl Side {
    /// The grips lie just outside the frame, which leaves what is inside to be picked.
    pub fn at(frame: Rect, point: Pos2) -> Option<Self> {
        let outside = [
            (frame.top() - point.y, Self::Top),
            (point.y - frame.bottom(), Self::Bottom),
            (frame.left() - point.x, Self::Left),
            (point.x - frame.right(), Self::Right),
        ];
        let (distance, side) = outside.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        (-1.0..=GRIP_POINTS).contains(&distance).then_some(side)
    }

    pub fn cursor(self) -> CursorIcon {
        match self {
            Self::Top | Self::Bottom => CursorIcon::ResizeVertical,
            Self::Left | Self::Right => CursorIcon::ResizeHorizontal,
        }
    }
}

enum Kind {
    Slide,
    Band,
    Resize(Side, Area),
    Divide,
}

pub struct Drag {
    kind: Kind,
    across: HorizontalAxis,
    start: Pos2,
    frame: Frame,
}

impl Drag {
    pub fn start(
        document: &Document,
        viewport: Viewport,
        start: Pos2,
        side: Option<Side>,
        wants_band: bool,
    ) -> Option<Self> {
        let (frame, start_px) = (document.target_frame()?, viewport.px(start));
        let mut across = frame.across_at(start_px[0]);
        let kind = match side.zip(document.selected_area(&frame)) {
            Some((side, area)) if !wants_band => {
                across = area.across;
                Kind::Resize(side, area)
            }
            _ if frame.is_on_divider(start_px[0]) => Kind::Divide,
            _ if wants_band
                || is_on_ruler(&frame, start_px)
                || frame.view.axes(across).iter().all(|axis| axis.is_uniform()) =>
            {
                Kind::Band
            }
            _ => Kind::Slide,
        };
        Some(Self { kind, across, start, frame })
    }

    pub fn cursor(&self) -> CursorIcon {
        match self.kind {
            Kind::Slide => CursorIcon::Grabbing,
            Kind::Band => CursorIcon::Crosshair,
            Kind::Resize(side, _) => side.cursor(),
            Kind::Divide => CursorIcon::ResizeColumn,
        }
    }

    pub fn band(&self, point: Pos2) -> Option<Rect> {
        matches!(self.kind, Kind::Band).then(|| Rect::from_two_pos(self.start, point))
    }

    pub fn follow(
        &self,
        document: &mut Document,
        viewport: Viewport,
        point: Pos2,
        has_ended: bool,
        now: f64,
    ) {
        let (frame, mut view) = (&self.frame, self.frame.view.clone());
        let (from_px, to_px) = (viewport.px(self.start), viewport.px(point));
        let (from, lengths_px) = (frame.at(self.across, from_px), frame.lengths_px(self.across));
        let mut by = [0, 1].map(|index| (to_px[index] - from_px[index]) / lengths_px[index]);
        let is_mirrored = frame.canvas.is_mirrored && self.across == HorizontalAxis::Tree;
        by[0] *= if is_mirrored { -1.0 } else { 1.0 };
        let [x, y] = view.axes_mut(self.across);
        match &self.kind {
            Kind::Slide => {
                for (index, axis) in [x, y].into_iter().enumerate() {
                    if by[index] != 0.0 {
                        *axis = axis.slide(from[index], by[index]);
                    }
                }
            }
            Kind::Band if has_ended => document.select_area(banded(frame, from_px, to_px)),
            Kind::Band => {}
            Kind::Resize(Side::Top, area) => *y = resized(y, &area.y, [by[1], 0.0]),
            Kind::Resize(Side::Bottom, area) => *y = resized(y, &area.y, [0.0, by[1]]),
            Kind::Resize(side, area) => {
                let is_start = (*side == Side::Left) != is_mirrored;
                *x = resized(x, &area.x, if is_start { [by[0], 0.0] } else { [0.0, by[0]] });
            }
            Kind::Divide => {
                view = frame.with_divider_moved(
                    (to_px[0] - from_px[0]) * if frame.canvas.is_mirrored { -1.0 } else { 1.0 },
                );
            }
        }
        document.navigation.go(view, Change::Drag, now);
    }
}

/// Whether a point lies above the columns, where they are selected whole.
pub fn is_on_ruler(frame: &Frame, [x, y]: [f64; 2]) -> bool {
    frame.is_on_columns(x) && y < frame.y_px.start
}

/// What a rectangle between two points selects. Of an alignment, that is every cell that it touches.
pub fn banded(frame: &Frame, from_px: [f64; 2], to_px: [f64; 2]) -> Area {
    let across = frame.across_at(from_px[0]);
    let (ends, axes) = ([from_px, to_px].map(|px| frame.at(across, px)), frame.view.axes(across));
    let slack = if across == HorizontalAxis::Columns { 0.5 } else { 0.0 };
    let [x, y] = [0, 1].map(|index| {
        let (axis, [a, b]) = (axes[index], ends.map(|at| at[index]));
        let start = ((axis.cell_at(a.min(b)) - slack).round() as u64).min(axis.cells() - 1);
        start..((axis.cell_at(a.max(b)) + slack).round() as u64).clamp(start + 1, axis.cells())
    });
    match across {
        HorizontalAxis::Columns if is_on_ruler(frame, from_px) => Area::of_columns(x, frame),
        HorizontalAxis::Columns if !frame.is_on_columns(from_px[0]) && !frame.is_on_columns(to_px[0]) => {
            Area::of_rows(y, frame)
        }
        _ => Area { across, x, y },
    }
}

/// Moves the two ends of an area by these amounts. One cannot pass the other.
fn resized(axis: &Axis, cells: &Range<u64>, [start_by, end_by]: [f64; 2]) -> Axis {
    let (start, end) = (axis.position(cells.start as f64), axis.position(cells.end as f64));
    axis.place(cells.clone(), (start + start_by).min(end)..(end + end_by).max(start))
}
