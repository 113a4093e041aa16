//! What a session starts with.

use concertina_api::{Opening, SideBySide, Theme};

/// The versions that a session opens at first, and how it shows them.
#[derive(Default)]
#[non_exhaustive]
pub struct Launch {
    /// The versions to open, from left to right.
    pub openings: Vec<Opening>,
    /// How several trees stand beside each other.
    pub beside: SideBySide,
    /// The theme. By default it is the one that was chosen last, or else the desktop's.
    pub theme: Option<Theme>,
}
