//! What the window starts with.

use concertina_ingest::AddOptions;
use concertina_scene::{Theme, View};
use concertina_store::{Node, Version};

#[non_exhaustive]
pub struct Launch {
    pub opening: Option<Opening>,
    /// The heap budget in bytes, for files that are added from the window.
    pub memory: u64,
    /// By default the desktop's.
    pub theme: Option<Theme>,
}

impl Default for Launch {
    fn default() -> Self {
        Self { opening: None, memory: AddOptions::default().memory, theme: None }
    }
}

/// A version to show, as it was left unless these say otherwise.
#[non_exhaustive]
pub struct Opening {
    pub version: Version,
    /// One that was made for this version.
    pub view: Option<View>,
    /// Nodes of this version to stretch until they can be read.
    pub focus: Vec<Node>,
}

impl Opening {
    pub fn new(version: Version) -> Self {
        Self { version, view: None, focus: Vec::new() }
    }
}
