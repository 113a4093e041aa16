//! Builds a store's columns from what the readers have found.

pub(crate) mod alignment;
pub(crate) mod fields;
pub(crate) mod outline;
pub(crate) mod tree;
