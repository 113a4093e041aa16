//! Turns what egui knows of the mouse into the session's pointer events.

use concertina_scene::Click;
use concertina_session::{Cursor, Pointer};
use egui::{CursorIcon, Event, MouseWheelUnit, PointerButton, Response, Ui};

use super::viewport::Viewport;

/// A touchpad scrolls this far for one notch of a wheel.
const NOTCH_POINTS: f32 = 40.0;

/// Lists what the pointer has done over one picture in this frame.
pub fn events(ui: &Ui, response: &Response, viewport: Viewport) -> Vec<Pointer> {
    let mut events = Vec::new();
    let (pressed_at, is_shifted) = ui.input(|input| (input.pointer.press_origin(), input.modifiers.shift));
    let held_px = response.interact_pointer_pos().map(|point| viewport.px(point));
    if let Some(start) = pressed_at.filter(|_| response.drag_started()) {
        let wants_rectangle = is_shifted || response.dragged_by(PointerButton::Secondary);
        events.push(Pointer::DragStart { point_px: viewport.px(start), wants_rectangle });
    }
    events.extend(held_px.filter(|_| response.dragged() || response.drag_stopped()).map(Pointer::DragTo));
    events.extend(response.drag_stopped().then_some(Pointer::DragEnd));

    let hover_px = response.hover_pos().map(|point| viewport.px(point));
    events.push(Pointer::Hover(hover_px));
    let clicks = [
        (response.double_clicked(), Click::Double),
        (response.clicked(), Click::Single),
        (response.secondary_clicked(), Click::Secondary),
    ];
    let click = clicks.into_iter().find(|(has_happened, _)| *has_happened);
    events.extend(held_px.zip(click).map(|(point_px, (_, click))| Pointer::Click(point_px, click)));
    if let Some(point_px) = hover_px {
        let wheel = |notches: [f32; 2]| Pointer::Wheel { point_px, notches: notches.map(f64::from) };
        ui.input(|input| events.extend(input.raw.events.iter().filter_map(notches).map(wheel)));
    }
    events
}

/// Says how far an event turns the wheel for the horizontal and for the vertical axis.
fn notches(event: &Event) -> Option<[f32; 2]> {
    match *event {
        Event::MouseWheel { unit, delta, modifiers, .. } => {
            let turn = if unit == MouseWheelUnit::Point { delta / NOTCH_POINTS } else { delta };
            // Some systems turn Shift+wheel into sideways scrolling themselves, and no swipe is quite straight.
            let is_sideways = turn.x.abs() > turn.y.abs();
            let main = if is_sideways { turn.x } else { turn.y };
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

pub fn icon(cursor: Cursor) -> CursorIcon {
    match cursor {
        Cursor::Link => CursorIcon::PointingHand,
        Cursor::Grabbing => CursorIcon::Grabbing,
        Cursor::Crosshair => CursorIcon::Crosshair,
        Cursor::ResizeVertical => CursorIcon::ResizeVertical,
        Cursor::ResizeHorizontal => CursorIcon::ResizeHorizontal,
        Cursor::Divider => CursorIcon::ResizeColumn,
    }
}
