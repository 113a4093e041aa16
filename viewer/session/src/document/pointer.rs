//! What the mouse or the touchpad does in a document. All positions are in the pixels of its scene.

use std::sync::Arc;

use concertina_scene::{Click, ClickEffect, Feature, Gesture, Scene, Target};

use super::drag::{Drag, DragKind, Side, area_between, box_around, is_on_ruler};
use super::{AfterSelecting, Change, Document, NodeDetails, Pick, Selection};

/// Something that the pointer has done over a document's picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pointer {
    /// It rests here, or is not over the picture. A front end says this in every frame.
    Hover(Option<[f64; 2]>),
    /// It has clicked here.
    Click([f64; 2], Click),
    /// It has started to drag.
    DragStart {
        /// Where the button was pressed.
        point_px: [f64; 2],
        /// True if the user asks for a rectangle, as with Shift or the secondary button.
        wants_rectangle: bool,
    },
    /// It has dragged to here.
    DragTo([f64; 2]),
    /// It has let go.
    DragEnd,
    /// The wheel has been turned.
    Wheel {
        /// Where the pointer is.
        point_px: [f64; 2],
        /// How far it has been turned for the horizontal and for the vertical axis.
        notches: [f64; 2],
    },
}

/// The shape that the pointer should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cursor {
    /// It is over something that leads elsewhere.
    Link,
    /// It is sliding the stretched part.
    Grabbing,
    /// It is drawing a rectangle.
    Crosshair,
    /// It can move the top or the bottom of a frame.
    ResizeVertical,
    /// It can move the left or the right side of a frame.
    ResizeHorizontal,
    /// It can move the divider between the tree and its sequences.
    Divider,
}

impl From<Side> for Cursor {
    fn from(side: Side) -> Self {
        if matches!(side, Side::Top | Side::Bottom) { Self::ResizeVertical } else { Self::ResizeHorizontal }
    }
}

/// What a document remembers of the pointer.
#[derive(Default)]
pub struct PointerState {
    pub position_px: Option<[f64; 2]>,
    pub drag: Option<Drag>,
    /// The notches of the wheel that have not made a whole step yet.
    turned: f64,
    /// The scene and the point for which the node under the pointer was last looked up.
    probed: Option<(Arc<Scene>, [f64; 2])>,
}

impl PointerState {
    pub fn is_probing(&self) -> bool {
        self.probed.is_some()
    }
}

impl Document {
    /// Returns whether the user is selecting here, which makes this document the active one.
    pub(crate) fn take_pointer(&mut self, event: Pointer) -> bool {
        let Some(scene) = self.scene.clone() else { return false };
        let stretches = scene.frame.kind().offers(Feature::Stretching);
        self.pointer.drag.take_if(|_| !stretches);
        match event {
            Pointer::Hover(point_px) => self.hover(scene, point_px),
            Pointer::Click(point_px, click) => self.click(scene, point_px, click),
            Pointer::DragStart { point_px, wants_rectangle } => {
                self.pointer.drag = self.target_frame().filter(|_| stretches).map(|frame| {
                    let grip = self.grip_at(point_px).zip(self.selected_area(&frame));
                    Drag::start(frame, point_px, grip, wants_rectangle)
                });
            }
            Pointer::DragTo(point_px) => {
                if let Some(drag) = &mut self.pointer.drag {
                    drag.end_px = point_px;
                    self.navigation.go(drag.view(), Change::Drag);
                }
            }
            Pointer::DragEnd => {
                if let Some(area) = self.pointer.drag.take().and_then(|drag| drag.area()) {
                    self.select_area(area);
                }
                self.navigation.end_step();
            }
            Pointer::Wheel { .. } if self.pointer.drag.is_some() => {}
            Pointer::Wheel { point_px, notches } if stretches => {
                let notches = notches.map(|notches| notches.clamp(-10.0, 10.0));
                self.apply_unless_going(&Gesture::Wheel { point_px, notches });
            }
            Pointer::Wheel { point_px, notches: [_, notches] } => {
                self.pointer.turned += notches;
                if self.pointer.turned.abs() >= 1.0 {
                    let notches = [0.0, std::mem::take(&mut self.pointer.turned).signum()];
                    self.apply_unless_going(&Gesture::Wheel { point_px, notches });
                }
            }
        }
        let draws_rectangle = matches!(self.pointer.drag, Some(Drag { kind: DragKind::Rectangle, .. }));
        draws_rectangle || matches!(event, Pointer::Click(_, Click::Single | Click::Double))
    }

    fn hover(&mut self, scene: Arc<Scene>, point_px: Option<[f64; 2]>) {
        self.pointer.position_px = point_px;
        let point_px = point_px.filter(|_| self.pointer.drag.is_none());
        if let Some([x, _]) = point_px {
            self.pointed_axis = scene.frame.axis_at(x);
        }
        // While the picture moves under a resting pointer, names would only flicker past.
        let point_px =
            point_px.filter(|&point_px| self.grip_at(point_px).is_none() && !self.navigation.is_moving());
        let Some(point_px) = point_px else {
            self.pointer.probed = None;
            self.hovered = None;
            return;
        };
        if self.pointer.probed.as_ref().is_some_and(|old| Arc::ptr_eq(&old.0, &scene) && old.1 == point_px) {
            return;
        }
        self.pointer.probed = Some((scene.clone(), point_px));
        let dataset = self.dataset.clone();
        // Hovering is quick and frequent, so it reads only the fields that are on screen.
        self.hover_reader.submit(move |(), _| {
            let picked = scene.pick(dataset.tree(), point_px)?;
            picked.map(|picked| NodeDetails::read(&dataset, picked, Some(&scene.frame.view))).transpose()
        });
    }

    fn click(&mut self, scene: Arc<Scene>, point_px: [f64; 2], click: Click) {
        if is_on_ruler(&scene.frame, point_px) && click != Click::Secondary {
            self.select_area(area_between(&scene.frame, point_px, point_px));
            if click == Click::Double {
                self.apply(&Gesture::Grow);
            }
            return;
        }
        let after = match scene.frame.kind().click(&scene, point_px, click) {
            // The menu that opens is for the rectangle, if there is one, and otherwise for the node under the pointer.
            ClickEffect::Nothing
                if click == Click::Secondary
                    && self.has_context_menu()
                    && !matches!(self.selection, Some(Selection::Rectangle(..))) =>
            {
                AfterSelecting::Stay
            }
            ClickEffect::Nothing => return,
            ClickEffect::Gesture(gesture) => return self.apply(&gesture),
            ClickEffect::Select => AfterSelecting::Stay,
            ClickEffect::SelectAndGrow => AfterSelecting::Grow,
        };
        self.selection.take_if(|old| matches!(old, Selection::Rectangle(..)));
        self.select(Pick::At(scene, point_px), after);
    }

    /// True if a secondary click opens a menu. Where nodes are held in focus, it does that instead.
    pub fn has_context_menu(&self) -> bool {
        !self.offers(Feature::HitsAsFoci)
    }

    fn grip_at(&self, point_px: [f64; 2]) -> Option<Side> {
        let frame = &self.scene.as_ref()?.frame;
        Side::at(box_around(frame, &self.selected_area(frame)?), point_px, frame.canvas.scale)
    }

    /// Says which shape the pointer should have here. `None` stands for the usual arrow.
    pub fn cursor(&self) -> Option<Cursor> {
        if let Some(drag) = &self.pointer.drag {
            return Some(match drag.kind {
                DragKind::Slide => Cursor::Grabbing,
                DragKind::Rectangle => Cursor::Crosshair,
                DragKind::Resize(side, _) => side.into(),
                DragKind::Divider => Cursor::Divider,
            });
        }
        let scene = self.scene.as_ref()?;
        let point_px = self.pointer.position_px?;
        match scene.region_at(point_px).map(|region| region.target) {
            Some(Target::More { .. } | Target::Breadcrumb(_)) => Some(Cursor::Link),
            _ if let Some(side) = self.grip_at(point_px) => Some(side.into()),
            _ => scene.frame.is_on_divider(point_px[0]).then_some(Cursor::Divider),
        }
    }
}
