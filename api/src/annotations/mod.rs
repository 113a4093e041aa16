//! What a user adds to a version: mark sets, notes, bookmarks and saved views.

mod edit;
mod exchange;
mod listing;
mod queries;

pub use edit::{BookmarkPosition, Edit, Undo};
pub use listing::{BookmarkInfo, MarkSetInfo, NoteInfo};
