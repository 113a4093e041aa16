//! Every command and gesture, once. Keys, menus, the `?` overlay and the manual are all made from these tables.

use concertina_ingest::ExportFormat;
use concertina_scene::Style;
use egui::{Key, KeyboardShortcut, Modifiers};

use crate::exports::What;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Open,
    OpenBeside,
    Close,
    Export(What),
    Quit,
    Search,
    FindMotif,
    GoToColumn,
    CopyName,
    WriteNote,
    SaveView,
    Act(Action),
    Derive(Derive),
    CompareWithEarlier,
    NextChange,
    PreviousChange,
    NextTree,
    PassOn,
    ToggleLink,
    ToggleFacing,
    ToggleSharedMarks,
    ToggleSidebar,
    ToggleDetails,
    ToggleTheme,
    ToggleHelp,
}

/// A way to make a new version from the active tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derive {
    Reroot,
    Midpoint,
    Ladderize { largest_first: bool },
    OrderLike,
    Keep,
    Drop,
}

/// A command for one open tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Undo,
    Redo,
    Reset,
    Grow,
    Taller,
    Shorter,
    Wider,
    Narrower,
    ToggleHold,
    ReleaseAll,
    Walk(Step),
    Deselect,
    ToggleCladogram,
    Show(Style),
    NextStyle,
    /// To the next direction or tiling.
    Turn,
    Bookmark,
    Mark,
    MarkAsNew,
    Unmark,
    KeepHits,
    Next,
    Previous,
    GrowSet,
    Sequences(Sequences),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequences {
    Toggle,
    ToggleDifferences,
    CompareWithRow,
    ToggleAmbiguous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Parent,
    Child,
    Up,
    Down,
}

pub struct Entry {
    pub command: Command,
    pub title: &'static str,
    pub keys: &'static [KeyboardShortcut],
}

const fn key(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn ctrl(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn shift(mut shortcut: KeyboardShortcut) -> KeyboardShortcut {
    shortcut.modifiers.shift = true;
    shortcut
}

const fn entry(command: Command, title: &'static str, keys: &'static [KeyboardShortcut]) -> Entry {
    Entry { command, title, keys }
}

const fn action(action: Action, title: &'static str, keys: &'static [KeyboardShortcut]) -> Entry {
    entry(Command::Act(action), title, keys)
}

const fn derive(how: Derive, title: &'static str) -> Entry {
    entry(Command::Derive(how), title, &[])
}

pub const MENUS: &[(&str, &[Entry])] = &[
    (
        "File",
        &[
            entry(Command::Open, "Open a tree, alignment, table or marks…", &[ctrl(Key::O)]),
            entry(Command::Export(What::Picture), "Export a PNG, SVG or PDF…", &[ctrl(Key::P)]),
            entry(
                Command::Export(What::Text(ExportFormat::Newick)),
                "Export the selection's tree…",
                &[ctrl(Key::E)],
            ),
            entry(Command::Export(What::Text(ExportFormat::Names)), "Export its leaf list…", &[]),
            entry(Command::Export(What::Text(ExportFormat::Tsv)), "Export its table…", &[]),
            entry(Command::Export(What::Fasta), "Export its sequences…", &[]),
            entry(Command::Export(What::Marks), "Export all marks…", &[]),
            entry(Command::Close, "Close this tree", &[ctrl(Key::W)]),
            entry(Command::Quit, "Quit", &[ctrl(Key::Q)]),
        ],
    ),
    (
        "Stretch",
        &[
            action(Action::Grow, "Grow the selection", &[key(Key::Enter)]),
            action(Action::Taller, "Taller, or zoom in", &[key(Key::Plus), key(Key::Equals)]),
            action(Action::Shorter, "Shorter, or zoom out", &[key(Key::Minus)]),
            action(Action::Wider, "Wider", &[key(Key::W)]),
            action(Action::Narrower, "Narrower", &[shift(key(Key::W))]),
            action(Action::ToggleHold, "Hold open, or let go", &[key(Key::H)]),
            action(Action::ReleaseAll, "Let go of all held areas", &[shift(key(Key::H))]),
            action(Action::Reset, "Reset the stretch", &[key(Key::R), key(Key::Home)]),
            action(Action::Undo, "Undo", &[ctrl(Key::Z)]),
            action(Action::Redo, "Redo", &[shift(ctrl(Key::Z)), ctrl(Key::Y)]),
        ],
    ),
    (
        "Select",
        &[
            action(Action::Walk(Step::Parent), "Parent, or cell to the left", &[key(Key::ArrowLeft)]),
            action(Action::Walk(Step::Child), "Child, or cell to the right", &[key(Key::ArrowRight)]),
            action(Action::Walk(Step::Up), "Leaf or sibling above", &[key(Key::ArrowUp)]),
            action(Action::Walk(Step::Down), "Leaf or sibling below", &[key(Key::ArrowDown)]),
            action(Action::Deselect, "Nothing", &[key(Key::Escape)]),
            entry(Command::Search, "Search", &[ctrl(Key::F), key(Key::Slash)]),
            entry(Command::CopyName, "Copy the name", &[ctrl(Key::C)]),
        ],
    ),
    (
        "Marks",
        &[
            action(Action::Mark, "Mark the selection", &[key(Key::M)]),
            action(Action::MarkAsNew, "Mark it in a new set", &[shift(key(Key::M))]),
            action(Action::Unmark, "Unmark it", &[key(Key::U)]),
            action(Action::KeepHits, "Keep the hits as a set", &[key(Key::K)]),
            action(Action::Next, "Next hit or mark", &[key(Key::N)]),
            action(Action::Previous, "Previous hit or mark", &[shift(key(Key::N))]),
            action(Action::GrowSet, "Grow all hits or marks", &[key(Key::G)]),
            action(Action::Bookmark, "Bookmark the selection", &[ctrl(Key::D)]),
            entry(Command::WriteNote, "Write a note", &[key(Key::E)]),
        ],
    ),
    (
        "Derive",
        &[
            derive(Derive::Reroot, "Reroot on the selected branch"),
            derive(Derive::Midpoint, "Reroot at the midpoint"),
            derive(Derive::Ladderize { largest_first: false }, "Ladderize, small clades first"),
            derive(Derive::Ladderize { largest_first: true }, "Ladderize, large clades first"),
            derive(Derive::OrderLike, "Order like the tree beside it"),
            derive(Derive::Keep, "Keep only the selection"),
            derive(Derive::Drop, "Drop the selection"),
        ],
    ),
    (
        "Compare",
        &[
            entry(Command::OpenBeside, "Compare with a file…", &[ctrl(Key::B)]),
            entry(Command::CompareWithEarlier, "Compare with the version before", &[key(Key::B)]),
            entry(Command::NextChange, "Next largest change", &[key(Key::J)]),
            entry(Command::PreviousChange, "Previous change", &[shift(key(Key::J))]),
            entry(Command::NextTree, "Make the next tree active", &[key(Key::O)]),
            entry(Command::ToggleLink, "Stretch together, or apart", &[key(Key::L)]),
            entry(Command::ToggleFacing, "Face each other, or not", &[key(Key::F)]),
            entry(Command::ToggleSharedMarks, "Show each other's marks, or not", &[]),
            entry(Command::PassOn, "Copy marks, notes and tables to the others", &[]),
        ],
    ),
    (
        "Alignment",
        &[
            action(
                Action::Sequences(Sequences::ToggleDifferences),
                "Differences or residues",
                &[key(Key::X)],
            ),
            action(
                Action::Sequences(Sequences::CompareWithRow),
                "Differences from the selected row",
                &[shift(key(Key::X))],
            ),
            action(Action::Sequences(Sequences::ToggleAmbiguous), "Count ambiguous ones, or not", &[]),
            entry(Command::FindMotif, "Find a motif", &[ctrl(Key::M)]),
            entry(Command::GoToColumn, "Go to a column", &[ctrl(Key::G)]),
            action(Action::Sequences(Sequences::Toggle), "Show it beside the tree, or not", &[key(Key::A)]),
        ],
    ),
    (
        "View",
        &[
            action(Action::NextStyle, "Next of the three views", &[key(Key::V)]),
            action(Action::Show(Style::Accordion), "Accordion", &[key(Key::Num1)]),
            action(Action::Show(Style::Treemap), "Treemap", &[key(Key::Num2)]),
            action(Action::Show(Style::Doi), "Degree-of-interest tree", &[key(Key::Num3)]),
            action(Action::Turn, "Next tiling, or direction", &[key(Key::S)]),
            action(Action::ToggleCladogram, "Phylogram or cladogram", &[key(Key::C)]),
            entry(Command::SaveView, "Save this view…", &[ctrl(Key::S)]),
            entry(Command::ToggleSidebar, "Left panel", &[key(Key::D)]),
            entry(Command::ToggleDetails, "Details panel", &[key(Key::I)]),
            entry(Command::ToggleTheme, "Light or dark", &[key(Key::T)]),
            entry(Command::ToggleHelp, "Keys and gestures", &[key(Key::Questionmark), key(Key::F1)]),
        ],
    ),
];

pub const GESTURES: &[(&str, &str)] = &[
    ("Wheel", "Stretch around the cursor"),
    ("Shift+wheel", "Stretch sideways"),
    ("Ctrl+wheel, pinch", "Stretch both ways"),
    ("Drag", "Slide the stretched part along the tree"),
    ("Click", "Select a leaf, clade or cell"),
    ("Double-click", "Grow a clade"),
    ("Shift+drag", "Select a rectangle"),
    ("Drag a frame's side", "Resize the selection, and hold it"),
    ("Drag above the columns", "Select whole columns"),
    ("Drag the gap before them", "Share the width with the tree"),
    ("Wheel on a treemap", "Zoom in and out"),
    ("Right-click in a DOI tree", "Hold a further focus, or let go"),
    ("Wheel in a DOI tree", "Turn a list, or filter the hits"),
    ("Drop a file or folder", "Open it, or add it to the open tree"),
    ("Drop several trees", "Compare them"),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|(_, entries)| *entries)
}

impl Command {
    pub fn for_key(key: Key, held: Modifiers) -> Option<Self> {
        // Which punctuation and digits need Shift depends on the keyboard.
        let shift_counts = matches!(key.name().as_bytes(), [b'A'..=b'Z']);
        let matches = |shortcut: &KeyboardShortcut| {
            let wanted = shortcut.modifiers;
            shortcut.logical_key == key
                && (wanted.command, wanted.alt) == (held.command, held.alt)
                && (wanted.shift == held.shift || !shift_counts)
        };
        entries().find(|entry| entry.keys.iter().any(matches)).map(|entry| entry.command)
    }

    /// The title and the keys, for a button's tooltip.
    pub fn hint(self) -> String {
        let entry = entries().find(|entry| entry.command == self);
        match entry {
            Some(entry) if !entry.keys.is_empty() => format!("{}  ({})", entry.title, entry.keys_text()),
            _ => entry.map_or("", |entry| entry.title).to_owned(),
        }
    }
}

impl Entry {
    pub fn keys_text(&self) -> String {
        let text = |shortcut: &KeyboardShortcut| {
            let (modifiers, key) = (shortcut.modifiers, shortcut.logical_key);
            let command = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
            let name = match key {
                Key::Minus => "-",
                Key::Slash => "/",
                Key::Plus | Key::Equals | Key::Questionmark => key.symbol_or_name(),
                _ => key.name(),
            };
            let prefix = |is_held: bool, text: &'static str| if is_held { text } else { "" };
            format!("{}{}{name}", prefix(modifiers.command, command), prefix(modifiers.shift, "Shift+"))
        };
        self.keys.iter().map(text).collect::<Vec<_>>().join(" or ")
    }
}
