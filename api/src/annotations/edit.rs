//! Changing annotations. A list of edits is one durable transaction, and gives the way to undo it.

use std::ops::Range;
use std::path::PathBuf;

use concertina_scene::{SavedView, View};
use concertina_store::{Bookmark, Cells, Edit as StoreEdit, RowSet};

use crate::{Combination, Dataset, Error, Job, NodeId, NodeSet, Result, Selector, Warning};

/// One change to a version's annotations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Marks nodes or cells. A set that does not exist is made, on top of the others.
    Mark {
        /// The set's name.
        set: String,
        /// The nodes to mark, or with `columns` the rows. With `columns` and no selector, all rows are meant.
        selection: Vec<Selector>,
        /// The columns of the alignment to mark, counted from 0. Without any, nodes are marked.
        columns: Vec<Range<u32>>,
    },
    /// Unmarks nodes or cells.
    Unmark {
        /// The set's name.
        set: String,
        /// The nodes or rows, as for [`Edit::Mark`].
        selection: Vec<Selector>,
        /// The columns, as for [`Edit::Mark`].
        columns: Vec<Range<u32>>,
    },
    /// Makes a set hold exactly the hits of a query, which is run again for each new version, table or edit of fields.
    /// Marking or unmarking nodes by hand makes it an ordinary set again.
    SaveQuery {
        /// The set's name. A set that does not exist is made.
        set: String,
        /// The query.
        text: String,
        /// Whether inner nodes can meet it too.
        all_nodes: bool,
    },
    /// Gives a set another colour.
    RecolorSet {
        /// The set's name.
        set: String,
        /// Red, green and blue.
        color: [u8; 3],
    },
    /// Gives a set another name.
    RenameSet {
        /// The set's present name.
        set: String,
        /// Its new name.
        name: String,
    },
    /// Leaves a set out of pictures, or shows it again.
    HideSet {
        /// The set's name.
        set: String,
        /// False shows it again.
        is_hidden: bool,
    },
    /// Moves a set up or down among the others.
    MoveSet {
        /// The set's name.
        set: String,
        /// Its new place. The set at 0 is drawn on top.
        position: usize,
    },
    /// Removes the set of this name.
    RemoveSet(String),
    /// Makes a new set from others.
    CombineSets {
        /// The new set's name, which must be free.
        set: String,
        /// How the others are combined.
        how: Combination,
        /// The names of the others.
        sources: Vec<String>,
    },
    /// Adds the marks in a file that was exported from any tree. The path `-` is standard input.
    ImportMarks(PathBuf),
    /// Replaces a node's note. An empty text removes it.
    WriteNote(NodeId, String),
    /// Adds a line to a node's note.
    AddToNote(NodeId, String),
    /// Removes a node's note, which must exist.
    RemoveNote(NodeId),
    /// Adds a bookmark.
    AddBookmark {
        /// Its title, which must be free.
        title: String,
        /// The node that it leads to. Without one it is a group for others.
        node: Option<NodeId>,
        /// Where it goes.
        position: BookmarkPosition,
    },
    /// Moves the bookmark of this title, with all under it.
    MoveBookmark(String, BookmarkPosition),
    /// Gives a bookmark another title.
    RenameBookmark {
        /// Its present title.
        title: String,
        /// Its new title.
        to: String,
    },
    /// Removes the bookmark of this title, with all under it.
    RemoveBookmark(String),
    /// Saves a view under a name, with the mark sets that are shown now. It replaces any view of that name.
    SaveView(String, Box<View>),
    /// Removes the saved view of this name.
    RemoveSavedView(String),
}

/// Where a bookmark goes. The default is the end of the top level.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BookmarkPosition {
    /// The title of the bookmark to put it under.
    pub under: Option<String>,
    /// Its place among its siblings, from 0. Without one it comes last.
    pub index: Option<usize>,
}

impl BookmarkPosition {
    fn stored(&self) -> concertina_store::BookmarkPosition {
        let position = self.index.unwrap_or(usize::MAX);
        concertina_store::BookmarkPosition { under: self.under.clone(), position }
    }
}

/// What takes some edits back. Changes that other programs have made since are kept, except in a set that the edits made.
#[derive(Clone, Debug, Default)]
pub struct Undo(Vec<StoreEdit>);

impl Undo {
    /// True if the edits changed nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Dataset {
    /// Makes all of these edits, or none. They are on disk when it returns. Selections and combinations see the
    /// annotations as they were before the first edit.
    pub fn edit(&self, edits: &[Edit], job: Job) -> Result<Undo> {
        let mut planned = Vec::new();
        for edit in edits {
            planned.extend(self.plan(edit.clone(), job)?);
        }
        self.apply(planned)
    }

    /// Takes edits back, and returns what would make them again.
    pub fn undo(&self, undo: Undo) -> Result<Undo> {
        self.apply(undo.0)
    }

    pub(crate) fn apply(&self, edits: Vec<StoreEdit>) -> Result<Undo> {
        Ok(Undo(if edits.is_empty() { edits } else { self.store().edit(self.version(), edits)? }))
    }

    /// Does the reading that an edit needs, so that the store's write lock is held only briefly.
    fn plan(&self, edit: Edit, job: Job) -> Result<Vec<StoreEdit>> {
        Ok(vec![match edit {
            Edit::Mark { set, selection, columns } => match self.marks_of(&selection, columns, job)? {
                Marks::Nodes(nodes) => StoreEdit::Mark { set, nodes },
                Marks::Cells(cells) => StoreEdit::MarkCells { set, cells },
            },
            Edit::Unmark { set, selection, columns } => match self.marks_of(&selection, columns, job)? {
                Marks::Nodes(nodes) => StoreEdit::Unmark { set, nodes },
                Marks::Cells(cells) => StoreEdit::UnmarkCells { set, cells },
            },
            Edit::SaveQuery { set, text, all_nodes } => {
                if self.annotations(None)?.set(&set).is_ok_and(|old| old.query.is_none() && !old.is_empty()) {
                    return Err(Error::Refused(format!(
                        "the set {set:?} has marks that a query would replace"
                    )));
                }
                return self.fill_with_query(&set, concertina_store::SavedQuery { text, all_nodes }, job);
            }
            Edit::RecolorSet { set, color } => StoreEdit::Recolor { set, color },
            Edit::RenameSet { set, name } => StoreEdit::Rename { set, name },
            Edit::HideSet { set, is_hidden } => StoreEdit::Hide { set, is_hidden },
            Edit::MoveSet { set, position } => StoreEdit::Move { set, position },
            Edit::RemoveSet(set) => StoreEdit::RemoveSet { set },
            Edit::CombineSets { set, how, sources } => return self.combination(&set, how, &sources, job),
            Edit::ImportMarks(path) => {
                let mut warnings = Vec::new();
                let edits = self.context(job).import_marks(&path, &mut warnings);
                job.warn_of(None, warnings);
                return Ok(edits?);
            }
            Edit::WriteNote(node, text) => StoreEdit::Note { node, text },
            Edit::AddToNote(node, line) => StoreEdit::AddToNote { node, line },
            Edit::RemoveNote(node) if self.note(node)?.note.is_empty() => {
                return Err(Error::Refused(format!("node {node} has no note")));
            }
            Edit::RemoveNote(node) => StoreEdit::Note { node, text: String::new() },
            Edit::AddBookmark { title, node, position } => {
                StoreEdit::AddBookmark { branch: vec![Bookmark::new(title, node)], slot: position.stored() }
            }
            Edit::MoveBookmark(title, position) => StoreEdit::MoveBookmark { title, slot: position.stored() },
            Edit::RenameBookmark { title, to } => StoreEdit::RenameBookmark { title, to },
            Edit::RemoveBookmark(title) => StoreEdit::RemoveBookmark { title },
            Edit::SaveView(name, view) => SavedView::new(*view, &self.annotations(None)?).keep_as(&name),
            Edit::RemoveSavedView(name) => StoreEdit::SaveView { name, json: None },
        }])
    }

    fn marks_of(&self, selection: &[Selector], mut columns: Vec<Range<u32>>, job: Job) -> Result<Marks> {
        let tree = self.tree();
        let nodes = self.select_if_any(selection, job)?;
        if nodes.as_ref().is_some_and(NodeSet::is_empty) {
            job.warn(Warning::EmptySelection);
        }
        if columns.is_empty() {
            return Ok(Marks::Nodes(nodes.unwrap_or_default()));
        }
        concertina_store::merge_ranges(&mut columns);
        tree.alignment()?.summary.check_columns(&columns)?;
        let rows = match nodes {
            Some(nodes) => RowSet::of_nodes(tree, &nodes)?,
            None => RowSet::of_range(0..tree.summary().leaves),
        };
        Ok(Marks::Cells(Cells::of_all(&columns, &rows)))
    }

    fn combination(
        &self,
        name: &str,
        how: Combination,
        sources: &[String],
        job: Job,
    ) -> Result<Vec<StoreEdit>> {
        let annotations = self.annotations(None)?;
        if annotations.set(name).is_ok() {
            return Err(Error::Refused(format!("there is a mark set named {name:?} already")));
        }
        let sets = sources.iter().map(|source| annotations.set(source)).collect::<Result<Vec<_>, _>>()?;
        let (first, others) = sets.split_first().ok_or(crate::BadRequest::NoSelection)?;
        let edits = first.combined(how, others, name, self.tree())?;
        let marks_some = |edit: &StoreEdit| match edit {
            StoreEdit::Mark { nodes, .. } => !nodes.is_empty(),
            StoreEdit::MarkCells { cells, .. } => !cells.is_empty(),
            _ => false,
        };
        if !edits.iter().any(marks_some) {
            job.warn(Warning::EmptySelection);
        }
        Ok(edits)
    }
}

enum Marks {
    Nodes(NodeSet),
    Cells(Cells),
}
