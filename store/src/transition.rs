//! Former names, kept until their users have moved on.

pub use crate::parallel::map_in_parallel;

impl crate::Scale {
    /// The former name of `Classification::STANDARD_STEPS`.
    pub const STEPS: crate::Class = crate::Classification::STANDARD_STEPS;
    /// The former name of `Classification::STANDARD_CATEGORIES`.
    pub const MOST_CATEGORIES: usize = crate::Classification::STANDARD_CATEGORIES;
}

impl crate::Field {
    /// Forwards to the standard classes.
    pub fn typical(&self, leaves: std::ops::Range<u64>) -> crate::Result<crate::Class> {
        self.standard_classes.typical(leaves)
    }

    /// Forwards to the standard classes.
    pub fn typical_within(&self, leaves: std::ops::Range<u64>) -> crate::Result<crate::Class> {
        self.standard_classes.typical_within(leaves)
    }

    /// Forwards to the standard classes.
    #[inline]
    pub fn inner_class(&self, id: crate::NodeId) -> crate::Class {
        self.standard_classes.inner_class(id).unwrap_or(0)
    }
}
