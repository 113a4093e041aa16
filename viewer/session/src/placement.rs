//! Where a version goes when it is opened.

use concertina_api::Reference;

/// Where a version goes among those that are open. One that is open already stays where it is.
#[derive(Clone, Debug, PartialEq)]
pub enum Placement {
    /// All others are closed.
    Alone,
    /// It takes the place of this version if that is open, and otherwise of the active one.
    Instead(Option<Reference>),
    /// It goes to the right of the others, unless it is an older version of one of them.
    Beside,
    /// It is not opened. If it is open, it gains the tables and the alignment that it has now.
    UpdateOnly,
}
