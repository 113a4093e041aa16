//! The explorer without a window: the open documents, the commands, one undo history and the background work.
//!
//! A front end owns a [`Session`]. For each frame it calls [`Session::begin_frame`], passes on the user's commands and
//! pointer, says how large each pane is, and calls [`Session::end_frame`]. It then draws each document's scene and
//! [`Overlay`], and carries out the [`Effect`]s that only it can, such as showing a file dialog.
//!
//! The thread that calls the session never waits for the disk. All reading and writing runs on one pool of threads,
//! which wakes the front end when an answer has come.
//!
//! This crate serves Concertina's own front ends, and any release may change it.

#![warn(missing_docs)]

mod background;
mod command;
mod document;
mod export;
mod history;
mod launch;
mod memo;
mod notice;
mod placement;
mod queue;
mod session;
mod watcher;
mod workspace;

pub use command::{
    Action, CONTEXT_MENU, Command, DeriveKind, Entry, ExportKind, GESTURES, MENUS, SequenceAction, Shortcut,
    Step,
};
pub use document::{
    ActiveSet, AfterSelecting, CellDetails, Change, Cursor, Document, EditSeries, FILTERS, Found, Navigation,
    NodeDetails, Overview, Pick, Pointer, SearchBox, Selection, Stops, note_color, value_search,
};
pub use export::FileRequest;
pub use history::DocumentId;
pub use launch::Launch;
pub use notice::{Notice, Severity, file_name};
pub use placement::Placement;
pub use queue::{Order, Queue, Reply, Task, Waker};
pub use session::{Effect, KeyboardFocus, Panels, Session, TextInput, Work};
pub use workspace::{BestMatch, Emphasis, Highlight, Overlay, Pair, Pane, Workspace};
