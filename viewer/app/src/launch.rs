//! What the window starts with.

use std::ops::Range;

use concertina_ingest::AddOptions;
use concertina_scene::{Theme, View};
use concertina_store::{Node, Version};

#[non_exhaustive]
pub struct Launch {
    /// From left to right.
    pub openings: Vec<Opening>,
    /// Whether every second tree has its root on the right.
    #[doc(hidden)]
    pub is_facing: bool,
    /// Whether stretching one tree stretches the others.
    #[doc(hidden)]
    pub is_linked: bool,
    /// Clades of at least this similarity are not marked as differing.
    #[doc(hidden)]
    pub threshold: f64,
    /// The heap budget in bytes, for files that are added from the window.
    #[doc(hidden)]
    pub memory: u64,
    /// By default the one that was chosen last, or else the desktop's.
    #[doc(hidden)]
    pub theme: Option<Theme>,
}

impl Default for Launch {
    fn default() -> Self {
        let (openings, memory) = (Vec::new(), AddOptions::default().memory);
        Self { openings, is_facing: false, is_linked: true, threshold: 1.0, memory, theme: None }
    }
}

/// A version to show, as it was left unless these say otherwise.
#[non_exhaustive]
pub struct Opening {
    #[doc(hidden)]
    pub version: Version,
    /// One that was made for this version.
    #[doc(hidden)]
    pub view: Option<View>,
    /// Nodes of this version to stretch until they can be read.
    #[doc(hidden)]
    pub focus: Vec<Node>,
    /// The same for columns of its alignment, from 0.
    #[doc(hidden)]
    pub columns: Vec<Range<u32>>,
    /// To search its sequences for.
    #[doc(hidden)]
    pub motif: Option<String>,
}

impl Opening {
    pub fn new(version: Version) -> Self {
        Self { version, view: None, focus: Vec::new(), columns: Vec::new(), motif: None }
    }
}
