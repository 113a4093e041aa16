//! Every command and gesture, once. Keys, menus, the `?` overlay and the manual are all made from these tables.

use egui::{Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Open,
    Quit,
    Act(Action),
    ToggleDatasets,
    ToggleDetails,
    ToggleTheme,
    ToggleHelp,
}

/// A command for the open tree.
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

pub const MENUS: &[(&str, &[Entry])] = &[
    (
        "File",
        &[
            entry(Command::Open, "Open a tree…", &[ctrl(Key::O)]),
            entry(Command::Quit, "Quit", &[ctrl(Key::Q)]),
        ],
    ),
    (
        "Stretch",
        &[
            action(Action::Grow, "Grow the selection", &[key(Key::Enter)]),
            action(Action::Taller, "Taller", &[key(Key::Plus), key(Key::Equals)]),
            action(Action::Shorter, "Shorter", &[key(Key::Minus)]),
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
            action(Action::Walk(Step::Parent), "Parent", &[key(Key::ArrowLeft)]),
            action(Action::Walk(Step::Child), "Child", &[key(Key::ArrowRight)]),
            action(Action::Walk(Step::Up), "Leaf or sibling above", &[key(Key::ArrowUp)]),
            action(Action::Walk(Step::Down), "Leaf or sibling below", &[key(Key::ArrowDown)]),
            action(Action::Deselect, "Nothing", &[key(Key::Escape)]),
        ],
    ),
    (
        "View",
        &[
            action(Action::ToggleCladogram, "Phylogram or cladogram", &[key(Key::C)]),
            entry(Command::ToggleDatasets, "Datasets panel", &[key(Key::D)]),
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
    ("Click", "Select a leaf or clade"),
    ("Double-click", "Grow a clade"),
    ("Shift+drag", "Select a rectangle (no Shift needed while unstretched)"),
    ("Drag a frame's side", "Resize the selection, and hold it at that size"),
    ("Drop a file", "Add it and open it"),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|(_, entries)| *entries)
}

impl Command {
    pub fn for_key(key: Key, held: Modifiers) -> Option<Self> {
        // Which punctuation needs Shift depends on the keyboard.
        let shift_counts = key.name().len() == 1;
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
        entry.map(|entry| format!("{}  ({})", entry.title, entry.keys_text())).unwrap_or_default()
    }
}

impl Entry {
    pub fn keys_text(&self) -> String {
        let text = |shortcut: &KeyboardShortcut| {
            let (modifiers, key) = (shortcut.modifiers, shortcut.logical_key);
            let command = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
            let name = match key {
                Key::Minus => "-",
                Key::Plus | Key::Equals | Key::Questionmark => key.symbol_or_name(),
                _ => key.name(),
            };
            let prefix = |is_held: bool, text: &'static str| if is_held { text } else { "" };
            format!("{}{}{name}", prefix(modifiers.command, command), prefix(modifiers.shift, "Shift+"))
        };
        self.keys.iter().map(text).collect::<Vec<_>>().join(" or ")
    }
}
