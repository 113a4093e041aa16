//! Every command of the explorer, as data. Keys, menus, the help overlay and the manual are all made from one table.

mod table;

use concertina_api::Style;

pub use table::{CONTEXT_MENU, GESTURES, MENUS};

/// Something that the user can ask for by a key or a menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Asks for files, and opens them.
    Open,
    /// Asks for files, and opens them beside the open trees.
    OpenBeside,
    /// Closes the active tree.
    Close,
    /// Asks for a file, and exports into it.
    Export(ExportKind),
    /// Ends the session.
    Quit,
    /// Takes back the latest change of view or edit, in any tree.
    Undo,
    /// Makes the change again that was taken back last.
    Redo,
    /// Moves the keyboard to the search box.
    Search,
    /// Moves the keyboard to the search box, to search the sequences.
    FindMotif,
    /// Asks for a column of the alignment.
    GoToColumn,
    /// Copies the selected node's name.
    CopyName,
    /// Shows the details of the selection, with the counts of its leaves' values.
    Describe,
    /// Moves the keyboard to the selected node's note.
    WriteNote,
    /// Asks for a name to save the view under.
    SaveView,
    /// Does something in the active tree.
    Act(Action),
    /// Makes a new version from the active tree.
    Derive(DeriveKind),
    /// Opens the version before the active one beside it.
    CompareWithEarlier,
    /// Goes to the next of the largest changes between two trees.
    NextChange,
    /// Goes to the change before.
    PreviousChange,
    /// Makes the next tree active.
    NextTree,
    /// Copies the active tree's annotations and tables to the other open trees.
    CopyToOthers,
    /// Stretches the trees together, or apart.
    ToggleLink,
    /// Turns every second tree around, or back.
    ToggleFacing,
    /// Shows the trees each other's marks, or not.
    ToggleSharedMarks,
    /// Shows or hides the left panel.
    ToggleSidebar,
    /// Shows or hides the details panel.
    ToggleDetails,
    /// Switches between the light and the dark theme.
    ToggleTheme,
    /// Shows or hides the list of keys and gestures.
    ToggleHelp,
}

/// What is exported. Without a selection, it is that of the whole tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    /// The selection's tree.
    Tree,
    /// The names of its leaves.
    Names,
    /// Its table of nodes.
    Table,
    /// Its sequences.
    Sequences,
    /// The sites at which its leaves differ from the reference, as VCF.
    Variants,
    /// The picture of all open trees.
    Picture,
    /// The mark sets.
    Marks,
}

/// A way to make a new version from the active tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeriveKind {
    /// Reroots on the selected branch.
    Reroot,
    /// Reroots at the midpoint.
    Midpoint,
    /// Takes away a root that has two children.
    Unroot,
    /// Reverses the order of the selected node's children.
    Rotate,
    /// Orders children by size.
    Ladderize {
        /// False puts the smallest first.
        largest_first: bool,
    },
    /// Orders children like the nearest tree beside it.
    OrderLike,
    /// Keeps only the selection.
    Keep,
    /// Drops the selection.
    Drop,
}

/// A command for one open tree. It waits until that tree knows what is selected and found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Shows the whole tree evenly.
    Reset,
    /// Gives the selection most of the room.
    Grow,
    /// Stretches the rows, or zooms in.
    Taller,
    /// Squeezes the rows, or zooms out.
    Shorter,
    /// Stretches sideways.
    Wider,
    /// Squeezes sideways.
    Narrower,
    /// Holds the selection open, or lets it go.
    ToggleHold,
    /// Lets go of all held areas.
    ReleaseAll,
    /// Moves the selection to a neighbour.
    Walk(Step),
    /// Clears the selection, or else the search.
    Deselect,
    /// Switches between the phylogram and the cladogram.
    ToggleCladogram,
    /// Switches to this kind of view.
    Show(Style),
    /// Switches to the next kind of view.
    NextStyle,
    /// Switches to the next tiling of a treemap, or the next direction of a DOI tree.
    Turn,
    /// Bookmarks the selected node.
    Bookmark,
    /// Marks the selection in the active set.
    Mark,
    /// Marks the selection in a new set.
    MarkAsNew,
    /// Unmarks the selection in the active set.
    Unmark,
    /// Keeps the search's hits as a mark set.
    KeepHits,
    /// Keeps the search's query as a set that is filled anew for each new version and table.
    SaveQuery,
    /// Searches for the leaves that are nearest to the selected node.
    FindNearest,
    /// Searches for the leaves that carry the mutations of the selected branch.
    FindCarriers,
    /// Goes to the next hit or mark.
    Next,
    /// Goes to the hit or mark before.
    Previous,
    /// Gives room to all hits or marks.
    GrowSet,
    /// Changes how the alignment is shown.
    Sequences(SequenceAction),
}

/// A change to how the alignment is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SequenceAction {
    /// Shows it beside the tree, or not.
    Toggle,
    /// Switches between residues and differences from the consensus.
    ToggleDifferences,
    /// Shows the differences from the selected row.
    CompareWithRow,
    /// Counts ambiguous residues as differences, or not.
    ToggleAmbiguous,
}

/// A step from the selected node or cell to a neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To the parent, or the cell to the left.
    Parent,
    /// To a child, or the cell to the right.
    Child,
    /// To the leaf, sibling or cell above.
    Up,
    /// To the leaf, sibling or cell below.
    Down,
}

/// A key with its modifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcut<'a> {
    /// The key's name as the manual prints it, such as `M`, `1`, `+`, `Enter` or `Left`.
    pub key: &'a str,
    /// Whether Ctrl is held, or on a Mac Cmd.
    pub ctrl: bool,
    /// Whether Shift is held.
    pub shift: bool,
}

/// One line of a menu.
pub struct Entry {
    /// What it does.
    pub command: Command,
    /// What the menu calls it.
    pub title: &'static str,
    /// The keys that do the same.
    pub keys: &'static [Shortcut<'static>],
}

fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|(_, entries)| *entries)
}

impl Command {
    /// Finds the command that a key stands for.
    pub fn for_key(pressed: Shortcut) -> Option<Self> {
        // Which punctuation and digits need Shift depends on the keyboard.
        let shift_counts = matches!(pressed.key.as_bytes(), [b'A'..=b'Z']);
        let matches = |wanted: &Shortcut| {
            wanted.key == pressed.key
                && wanted.ctrl == pressed.ctrl
                && (wanted.shift == pressed.shift || !shift_counts)
        };
        entries().find(|entry| entry.keys.iter().any(matches)).map(|entry| entry.command)
    }

    /// Finds its line in the menus.
    pub fn entry(self) -> Option<&'static Entry> {
        entries().find(|entry| entry.command == self)
    }

    /// Gives its title and its keys, for a button's tooltip.
    pub fn hint(self) -> String {
        match self.entry() {
            Some(entry) if !entry.keys.is_empty() => format!("{}  ({})", entry.title, entry.keys_text()),
            entry => entry.map_or("", |entry| entry.title).to_owned(),
        }
    }
}

impl Entry {
    /// Gives its keys as menus print them, such as `Ctrl+F or /`.
    pub fn keys_text(&self) -> String {
        let ctrl = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
        let text = |shortcut: &Shortcut| {
            [if shortcut.ctrl { ctrl } else { "" }, if shortcut.shift { "Shift+" } else { "" }, shortcut.key]
                .concat()
        };
        self.keys.iter().map(text).collect::<Vec<_>>().join(" or ")
    }
}
