//! Changes to annotations. Each is applied to what the catalogue holds at that moment and gives its own inverse, so
//! marks that another program made meanwhile outlast both. The exception is undoing the edit that made a set, which
//! removes the whole set.

use super::{Bookmark, BookmarkPosition, Cells, SavedQuery, apply};
use crate::{NodeId, NodeSet, Result, Store, Version};

/// One change to a version's marks, notes, saved views or bookmarks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Marks nodes. It creates the set, on top of the others, if there is none of this name.
    Mark {
        /// The name of the mark set.
        set: String,
        /// The nodes to mark.
        nodes: NodeSet,
    },
    /// Takes nodes out of a set.
    Unmark {
        /// The name of the mark set.
        set: String,
        /// The nodes to take out.
        nodes: NodeSet,
    },
    /// Marks cells of the alignment. Like `Mark`, it creates the set if need be.
    MarkCells {
        /// The name of the mark set.
        set: String,
        /// The cells to mark.
        cells: Cells,
    },
    /// Takes cells out of a set.
    UnmarkCells {
        /// The name of the mark set.
        set: String,
        /// The cells to take out.
        cells: Cells,
    },
    /// Records the query whose hits a set holds. It does not run the query.
    SetQuery {
        /// The name of the mark set.
        set: String,
        /// The query, or `None` to make it an ordinary set.
        query: Option<SavedQuery>,
    },
    /// Changes a set's colour.
    Recolor {
        /// The name of the mark set.
        set: String,
        /// The new colour, as red, green and blue.
        color: [u8; 3],
    },
    /// Renames a set.
    Rename {
        /// The name of the mark set.
        set: String,
        /// The new name, which no other set may have.
        name: String,
    },
    /// Hides or shows a set.
    Hide {
        /// The name of the mark set.
        set: String,
        /// True to hide it.
        is_hidden: bool,
    },
    /// Moves a set to another position in the drawing order.
    Move {
        /// The name of the mark set.
        set: String,
        /// The new position, where 0 is on top.
        position: usize,
    },
    /// Removes a set with all its marks.
    RemoveSet {
        /// The name of the mark set.
        set: String,
    },
    /// Sets a node's note. Empty text removes the note.
    Note {
        /// The node that has the note.
        node: NodeId,
        /// The whole text of the note.
        text: String,
    },
    /// Appends a line to a node's note, or starts one.
    AddToNote {
        /// The node that has the note.
        node: NodeId,
        /// The line to append.
        line: String,
    },
    /// Saves a view under a name, or removes it.
    SaveView {
        /// The view's name.
        name: String,
        /// The view as JSON, or `None` to remove it.
        json: Option<String>,
    },
    /// Adds a bookmark together with any that lie under it.
    AddBookmark {
        /// The bookmark, followed by those under it.
        branch: Vec<Bookmark>,
        /// Where the bookmark goes.
        slot: BookmarkPosition,
    },
    /// Removes a bookmark together with all that lie under it.
    RemoveBookmark {
        /// The bookmark's title.
        title: String,
    },
    /// Moves a bookmark together with all that lie under it.
    MoveBookmark {
        /// The bookmark's title.
        title: String,
        /// Where the bookmark goes.
        slot: BookmarkPosition,
    },
    /// Renames a bookmark.
    RenameBookmark {
        /// The bookmark's title.
        title: String,
        /// The new title, which no other bookmark may have.
        to: String,
    },
}

impl Edit {
    /// The greatest size of a note, in bytes.
    pub const MAX_NOTE_BYTES: usize = 1 << 20;
}

impl Store {
    /// Applies all edits or none, and returns once they are on disk. The result undoes them.
    pub fn edit(&self, version: &Version, edits: Vec<Edit>) -> Result<Vec<Edit>> {
        let _span = tracing::info_span!("edit", edits = edits.len()).entered();
        self.database.write(|transaction| apply(transaction, version, edits, self.scratch()))
    }
}
