//! The accordion: an axis that stretches like rubber while its ends stay nailed to the screen. It knows
//! nothing of trees.
//!
//! An axis has cells, and a split line between each two. The lines form an implicit balanced hierarchy, which
//! `partition` descends. Only lines that have been moved are stored; those between them are evenly spaced.

mod focus;
mod gestures;
mod lens;
mod partition;
mod scale;
mod section;
mod seeds;
mod split_lines;
#[cfg(test)]
mod tests;
mod transfer;

pub(crate) use scale::{AxisScale, Placement};
pub(crate) use seeds::Seeds;
pub use split_lines::Axis;
