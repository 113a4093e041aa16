//! The accordion: one axis of a rubber sheet whose borders are nailed to the screen. It knows nothing of trees.
//!
//! An axis has cells, and a split line between each two. The lines form an implicit balanced hierarchy, which
//! `partition` descends. Only lines that have been moved are stored; those between them are evenly spaced.

mod axis;
mod focus;
mod gestures;
mod lens;
mod partition;
mod projection;
mod section;
mod seeds;
#[cfg(test)]
mod tests;
mod transfer;

pub use axis::Axis;
pub(crate) use projection::{Placement, Projection};
pub(crate) use seeds::Seeds;
