//! Projections: the ways from the tree's plane to the picture.
//!
//! A layout places nodes in world coordinates, and the accordion stretches those onto a plane that is measured in
//! pixels. There x grows from the root towards the tips, and y from the first leaf to the last. Branches, marks and most
//! tracks are drawn on that plane, as rectangles, level and upright lines, dots and labels. A projection then carries
//! them into the picture, and carries the pointer back.

mod mirrored;

pub(crate) use mirrored::Mirrored;

use crate::{Canvas, Sketch, View};

pub(crate) trait Projection: Sync {
    /// Tells whether a view on a canvas asks for this projection.
    fn is_wanted(&self, view: &View, canvas: &Canvas) -> bool;

    /// Returns the canvas that the tree's plane is drawn on.
    fn plane(&self, canvas: &Canvas) -> Canvas {
        Canvas { is_mirrored: false, ..*canvas }
    }

    /// Leads from a position on the plane to one in the picture.
    fn to_picture(&self, canvas: &Canvas, plane_px: [f64; 2]) -> [f64; 2];

    /// Leads from a position in the picture to one on the plane.
    fn to_plane(&self, canvas: &Canvas, picture_px: [f64; 2]) -> [f64; 2];

    /// Carries the finished groups and the labels of a sketch from the plane into the picture.
    fn project(&self, canvas: &Canvas, sketch: &mut Sketch);
}

/// The first projection that is wanted is used.
static PROJECTIONS: [&dyn Projection; 2] = [&Mirrored, &Rectangular];

pub(crate) fn of(view: &View, canvas: &Canvas) -> &'static dyn Projection {
    PROJECTIONS.into_iter().find(|projection| projection.is_wanted(view, canvas)).unwrap_or(&Rectangular)
}

/// The root is on the left, so the picture is the plane itself.
pub(crate) struct Rectangular;

impl Projection for Rectangular {
    fn is_wanted(&self, _: &View, _: &Canvas) -> bool {
        true
    }

    fn to_picture(&self, _: &Canvas, plane_px: [f64; 2]) -> [f64; 2] {
        plane_px
    }

    fn to_plane(&self, _: &Canvas, picture_px: [f64; 2]) -> [f64; 2] {
        picture_px
    }

    fn project(&self, _: &Canvas, _: &mut Sketch) {}
}
