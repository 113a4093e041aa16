//! Old names that other crates of the workspace still use.

use crate::{Color, Theme};

/// The old name of [`HorizontalAxis`](crate::HorizontalAxis).
pub type Across = crate::HorizontalAxis;

impl Theme {
    /// The old name of [`Theme::background`].
    pub fn ground(self) -> Color {
        self.background()
    }
}
