//! The three drags: sliding the focus, drawing a rectangle, and moving a side of the selection's frame.
//!
//! Each works from the view in which it started, so moving the hand back restores that view.

use std::ops::Range;

use concertina_scene::{Axis, Frame};
use egui::{CursorIcon, Pos2, Rect};

use super::Viewport;
use crate::document::{Area, Change, Document, Selection};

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
}

pub struct Drag {
    kind: Kind,
    start: Pos2,
    frame: Frame,
}

impl Drag {
    pub fn start(document: &Document, start: Pos2, side: Option<Side>, wants_band: bool) -> Option<Self> {
        let frame = document.target_frame()?;
        let kind = match side.zip(document.selected_area(&frame)) {
            Some((side, area)) if !wants_band => Kind::Resize(side, area),
            _ if wants_band || frame.view.x.is_uniform() && frame.view.y.is_uniform() => Kind::Band,
            _ => Kind::Slide,
        };
        Some(Self { kind, start, frame })
    }

    pub fn cursor(&self) -> CursorIcon {
        match self.kind {
            Kind::Slide => CursorIcon::Grabbing,
            Kind::Band => CursorIcon::Crosshair,
            Kind::Resize(side, _) => side.cursor(),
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
        let (from, to) = (frame.at(from_px), frame.at(to_px));
        let mut by = [(0, &frame.x_px), (1, &frame.y_px)]
            .map(|(index, span)| (to_px[index] - from_px[index]) / (span.end - span.start).max(1.0));
        by[0] *= if frame.canvas.is_mirrored { -1.0 } else { 1.0 };
        match &self.kind {
            Kind::Slide => {
                for (index, axis) in [&mut view.x, &mut view.y].into_iter().enumerate() {
                    if by[index] != 0.0 {
                        *axis = axis.slide(from[index], by[index]);
                    }
                }
            }
            Kind::Band if has_ended => {
                let area = Area { x: between(&view.x, from[0], to[0]), y: between(&view.y, from[1], to[1]) };
                document.deselect();
                document.selection = Some(Selection::Rectangle(area, view.layout));
            }
            Kind::Band => {}
            Kind::Resize(Side::Top, area) => view.y = resized(&view.y, &area.y, [by[1], 0.0]),
            Kind::Resize(Side::Bottom, area) => view.y = resized(&view.y, &area.y, [0.0, by[1]]),
            Kind::Resize(side, area) => {
                let is_start = (*side == Side::Left) != frame.canvas.is_mirrored;
                view.x = resized(&view.x, &area.x, if is_start { [by[0], 0.0] } else { [0.0, by[0]] });
            }
        }
        document.navigation.go(view, Change::Drag, now);
    }
}

/// The cells that lie between two positions; at least one.
fn between(axis: &Axis, a: f64, b: f64) -> Range<u64> {
    let start = (axis.cell_at(a.min(b)).round() as u64).min(axis.cells() - 1);
    start..(axis.cell_at(a.max(b)).round() as u64).max(start + 1)
}

/// Moves the two ends of an area by these amounts. One cannot pass the other.
fn resized(axis: &Axis, cells: &Range<u64>, [start_by, end_by]: [f64; 2]) -> Axis {
    let (start, end) = (axis.position(cells.start as f64), axis.position(cells.end as f64));
    axis.place(cells.clone(), (start + start_by).min(end)..(end + end_by).max(start))
}
