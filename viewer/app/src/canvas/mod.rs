//! The part of the window that shows a tree. wgpu draws the edges beneath it; labels and frames are painted here.

mod drag;
mod overlay;
mod panes;
mod places;

use concertina_scene::{Canvas, Frame, HorizontalAxis, Style, Theme};
use egui::{Event, MouseWheelUnit, PointerButton, Pos2, Rect, Response, Sense, Ui, pos2};

use crate::command::Action;
use crate::desk::Reflections;
use crate::document::{Area, Choice, Document, Then};
use drag::{Drag, Side, banded, is_on_ruler};
pub use panes::show as show_panes;

/// How far a touchpad scrolls for one notch of a wheel.
const NOTCH_POINTS: f32 = 40.0;

/// The way between the window's points and the scene's pixels.
#[derive(Clone, Copy)]
pub struct Viewport {
    pub origin_px: [u32; 2],
    scale: f64,
}

impl Viewport {
    pub fn px(self, point: Pos2) -> [f64; 2] {
        [0, 1].map(|index| f64::from(point[index]) * self.scale - f64::from(self.origin_px[index]))
    }

    pub fn point(self, px: [f64; 2]) -> Pos2 {
        let [x, y] = [0, 1].map(|index| ((px[index] + f64::from(self.origin_px[index])) / self.scale) as f32);
        pos2(x, y)
    }

    /// The frame around an area, large enough to be seen however squeezed the area is.
    fn around(self, frame: &Frame, area: &Area) -> Rect {
        let corner = |x: u64, y: u64| {
            let [x_px, y_px] = frame.px(frame.x_of_cell(x), y as f64);
            self.point([
                if area.across == HorizontalAxis::Tree { x_px } else { frame.column_px(x as f64) },
                y_px,
            ])
        };
        let margin = if area.across == HorizontalAxis::Tree { 5.0 } else { 0.0 };
        let rect = Rect::from_two_pos(corner(area.x.start, area.y.start), corner(area.x.end, area.y.end));
        Rect::from_center_size(
            rect.center(),
            (rect.size() + egui::vec2(margin, 0.0)).max(egui::Vec2::splat(7.0)),
        )
    }
}

/// What a canvas is told from outside its tree.
struct Setting {
    theme: Theme,
    is_mirrored: bool,
    /// What has become of the hovered node in the other trees.
    elsewhere: Vec<String>,
}

#[derive(Default)]
pub struct TreeCanvas {
    drag: Option<Drag>,
    /// Notches of the wheel that have not made a step yet.
    turned: f32,
}

impl TreeCanvas {
    /// Also returns whether the user is selecting here.
    fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        reflections: &Reflections,
        setting: &Setting,
    ) -> (Viewport, bool) {
        // An automatic id would change whenever a panel came or went, and a drag would end there.
        let response = ui.interact(ui.max_rect(), ui.scope_id().with("canvas"), Sense::CLICK | Sense::DRAG);
        let (now, scale) = (ui.input(|input| input.time), ui.pixels_per_point());
        let (min, max) = ((response.rect.min * scale).round(), (response.rect.max * scale).round());
        let viewport = Viewport { origin_px: [min.x as u32, min.y as u32], scale: scale.into() };
        let mut canvas = Canvas::new((max.x - min.x) as u16, (max.y - min.y) as u16);
        (canvas.scale, canvas.theme, canvas.is_mirrored) =
            (viewport.scale, setting.theme, setting.is_mirrored);

        self.take_input(ui, &response, document, viewport, now);
        document.show_in(canvas, now);
        if document.navigation.is_moving(now) {
            ui.request_repaint();
        }
        let band = self.drag.as_ref().and_then(|drag| drag.band(response.interact_pointer_pos()?));
        overlay::paint(ui, &response, (document, reflections), viewport, band, &setting.elsewhere);
        (viewport, response.clicked() || band.is_some())
    }

    fn take_input(
        &mut self,
        ui: &Ui,
        response: &Response,
        document: &mut Document,
        viewport: Viewport,
        now: f64,
    ) {
        let Some(scene) = document.scene.clone() else { return };
        if scene.frame.view.style != Style::Accordion {
            self.drag = None;
            return places::take_input(ui, response, (document, &scene), viewport, &mut self.turned);
        }
        let (pressed_at, is_shifted) =
            ui.input(|input| (input.pointer.press_origin(), input.modifiers.shift));
        let frame_rect =
            document.selected_area(&scene.frame).map(|area| viewport.around(&scene.frame, &area));
        let side_at = |point: Pos2| Side::at(frame_rect?, point);
        if let Some(start) = pressed_at.filter(|_| response.drag_started()) {
            let wants_band = is_shifted || response.dragged_by(PointerButton::Secondary);
            self.drag = Drag::start(document, viewport, start, side_at(start), wants_band);
        }
        if let (Some(drag), Some(point)) = (&self.drag, response.interact_pointer_pos()) {
            ui.set_cursor_icon(drag.cursor());
            drag.follow(document, viewport, point, !response.dragged(), now);
        }
        if !response.dragged() && self.drag.take().is_some() {
            document.navigation.let_go();
        }

        let point = response.hover_pos().filter(|_| self.drag.is_none());
        let side = point.and_then(side_at);
        // While the picture moves under a resting cursor, names would only flicker past.
        let is_pointing = side.is_none() && !document.navigation.is_moving(now);
        document.point_at(point.filter(|_| is_pointing).map(|point| viewport.px(point)));
        if let Some(side) = side {
            ui.set_cursor_icon(side.cursor());
        } else if point.is_some_and(|point| scene.frame.is_on_divider(viewport.px(point)[0])) {
            ui.set_cursor_icon(egui::CursorIcon::ResizeColumn);
        }
        if let Some(point) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let then = if response.double_clicked() { Then::Grow } else { Then::Stay };
            let px = viewport.px(point);
            if is_on_ruler(&scene.frame, px) {
                document.select_area(banded(&scene.frame, px, px));
                if response.double_clicked() {
                    document.act(Action::Grow);
                }
            } else {
                document.selection.take_if(|old| matches!(old, crate::document::Selection::Rectangle(..)));
                document.select(Choice::At(scene.clone(), px), then);
            }
        }
        if let Some(point) = point {
            document.across = scene.frame.across_at(viewport.px(point)[0]);
            let at = scene.frame.at(document.across, viewport.px(point));
            for notches in ui.input(|input| input.raw.events.iter().filter_map(notches).collect::<Vec<_>>()) {
                document.stretch(
                    document.across,
                    at,
                    notches.map(|notches| f64::from(notches.clamp(-10.0, 10.0))),
                    now,
                );
            }
        }
    }
}

/// How far an event turns the wheel for the horizontal and the vertical axis.
fn notches(event: &Event) -> Option<[f32; 2]> {
    match *event {
        Event::MouseWheel { unit, delta, modifiers, .. } => {
            let turn = if unit == MouseWheelUnit::Point { delta / NOTCH_POINTS } else { delta };
            // Some systems turn Shift+wheel into sideways scrolling themselves, and no swipe is quite straight.
            let (main, is_sideways) =
                if turn.x.abs() > turn.y.abs() { (turn.x, true) } else { (turn.y, false) };
            Some(match (modifiers.command, modifiers.shift || is_sideways) {
                (true, _) => [main, main],
                (false, true) => [main, 0.0],
                (false, false) => [0.0, main],
            })
        }
        Event::Zoom(factor) if factor > 0.0 => Some([4.0 * factor.log2(); 2]),
        _ => None,
    }
}
