//! The table of commands, keys and gestures. `CONCERTINA_UPDATE=1 cargo test --workspace manual` makes `docs/keys.md` of it.

use concertina_api::Style;

use super::{Action, Command, DeriveKind, Entry, ExportKind, SequenceAction, Shortcut, Step};

const fn key(key: &'static str) -> Shortcut<'static> {
    Shortcut { key, ctrl: false, shift: false }
}

const fn ctrl(key: &'static str) -> Shortcut<'static> {
    Shortcut { key, ctrl: true, shift: false }
}

const fn shift(shortcut: Shortcut<'static>) -> Shortcut<'static> {
    Shortcut { shift: true, ..shortcut }
}

const fn entry(command: Command, title: &'static str, keys: &'static [Shortcut]) -> Entry {
    Entry { command, title, keys }
}

const fn action(action: Action, title: &'static str, keys: &'static [Shortcut]) -> Entry {
    entry(Command::Act(action), title, keys)
}

const fn derive(how: DeriveKind, title: &'static str) -> Entry {
    entry(Command::Derive(how), title, &[])
}

/// The menus, each with its title and its entries.
pub const MENUS: &[(&str, &[Entry])] = &[
    (
        "File",
        &[
            entry(Command::Open, "Open a tree, alignment, table or marks…", &[ctrl("O")]),
            entry(Command::Export(ExportKind::Picture), "Export a PNG, SVG or PDF…", &[ctrl("P")]),
            entry(Command::Export(ExportKind::Tree), "Export the selection's tree…", &[ctrl("E")]),
            entry(Command::Export(ExportKind::Names), "Export its leaf list…", &[]),
            entry(Command::Export(ExportKind::Table), "Export its table…", &[]),
            entry(Command::Export(ExportKind::Sequences), "Export its sequences…", &[]),
            entry(Command::Export(ExportKind::Variants), "Export its variants as VCF…", &[]),
            entry(Command::Export(ExportKind::Marks), "Export all marks…", &[]),
            entry(Command::Close, "Close this tree", &[ctrl("W")]),
            entry(Command::Quit, "Quit", &[ctrl("Q")]),
        ],
    ),
    (
        "Stretch",
        &[
            action(Action::Grow, "Grow the selection", &[key("Enter")]),
            action(Action::Taller, "Taller, or zoom in", &[key("+"), key("=")]),
            action(Action::Shorter, "Shorter, or zoom out", &[key("-")]),
            action(Action::Wider, "Wider", &[key("W")]),
            action(Action::Narrower, "Narrower", &[shift(key("W"))]),
            action(Action::ToggleHold, "Hold open, or let go", &[key("H")]),
            action(Action::ReleaseAll, "Let go of all held areas", &[shift(key("H"))]),
            action(Action::Reset, "Reset the stretch", &[key("R"), key("Home")]),
            entry(Command::Undo, "Undo", &[ctrl("Z")]),
            entry(Command::Redo, "Redo", &[shift(ctrl("Z")), ctrl("Y")]),
        ],
    ),
    (
        "Select",
        &[
            action(Action::Walk(Step::Parent), "Parent, or cell to the left", &[key("Left")]),
            action(Action::Walk(Step::Child), "Child, or cell to the right", &[key("Right")]),
            action(Action::Walk(Step::Up), "Leaf or sibling above", &[key("Up")]),
            action(Action::Walk(Step::Down), "Leaf or sibling below", &[key("Down")]),
            action(Action::Deselect, "Nothing", &[key("Escape")]),
            entry(Command::Search, "Search", &[ctrl("F"), key("/")]),
            action(Action::FindNearest, "Find the 50 nearest leaves", &[]),
            action(Action::FindCarriers, "Find the carriers of its mutations", &[]),
            entry(Command::Describe, "Describe and count the selection", &[]),
            entry(Command::CopyName, "Copy the name", &[ctrl("C")]),
        ],
    ),
    (
        "Marks",
        &[
            action(Action::Mark, "Mark the selection", &[key("M")]),
            action(Action::MarkAsNew, "Mark it in a new set", &[shift(key("M"))]),
            action(Action::Unmark, "Unmark it", &[key("U")]),
            action(Action::KeepHits, "Keep the hits as a set", &[key("K")]),
            action(Action::SaveQuery, "Keep the query as a set that renews itself", &[shift(key("K"))]),
            action(Action::Next, "Next hit or mark", &[key("N")]),
            action(Action::Previous, "Previous hit or mark", &[shift(key("N"))]),
            action(Action::GrowSet, "Grow all hits or marks", &[key("G")]),
            action(Action::Bookmark, "Bookmark the selection", &[ctrl("D")]),
            entry(Command::WriteNote, "Write a note", &[key("E")]),
        ],
    ),
    (
        "Derive",
        &[
            derive(DeriveKind::Reroot, "Reroot on the selected branch"),
            derive(DeriveKind::Midpoint, "Reroot at the midpoint"),
            derive(DeriveKind::Unroot, "Unroot"),
            derive(DeriveKind::Rotate, "Rotate the selected node"),
            derive(DeriveKind::Ladderize { largest_first: false }, "Ladderize, small clades first"),
            derive(DeriveKind::Ladderize { largest_first: true }, "Ladderize, large clades first"),
            derive(DeriveKind::OrderLike, "Order like the tree beside it"),
            derive(DeriveKind::Keep, "Keep only the selection"),
            derive(DeriveKind::Drop, "Drop the selection"),
        ],
    ),
    (
        "Compare",
        &[
            entry(Command::OpenBeside, "Compare with a file…", &[ctrl("B")]),
            entry(Command::CompareWithEarlier, "Compare with the version before", &[key("B")]),
            entry(Command::NextChange, "Next largest change", &[key("J")]),
            entry(Command::PreviousChange, "Previous change", &[shift(key("J"))]),
            entry(Command::NextTree, "Make the next tree active", &[key("O")]),
            entry(Command::ToggleLink, "Stretch together, or apart", &[key("L")]),
            entry(Command::ToggleFacing, "Face each other, or not", &[key("F")]),
            entry(Command::ToggleSharedMarks, "Show each other's marks, or not", &[]),
            entry(Command::CopyToOthers, "Copy marks, notes and tables to the others", &[]),
        ],
    ),
    (
        "Alignment",
        &[
            action(
                Action::Sequences(SequenceAction::ToggleDifferences),
                "Differences or residues",
                &[key("X")],
            ),
            action(
                Action::Sequences(SequenceAction::CompareWithRow),
                "Differences from the selected row",
                &[shift(key("X"))],
            ),
            action(Action::Sequences(SequenceAction::ToggleAmbiguous), "Count ambiguous ones, or not", &[]),
            entry(Command::FindMotif, "Find a motif", &[ctrl("M")]),
            entry(Command::GoToColumn, "Go to a column", &[ctrl("G")]),
            action(Action::Sequences(SequenceAction::Toggle), "Show it beside the tree, or not", &[key("A")]),
        ],
    ),
    (
        "View",
        &[
            action(Action::NextStyle, "Next of the three views", &[key("V")]),
            action(Action::Show(Style::Accordion), "Accordion", &[key("1")]),
            action(Action::Show(Style::Treemap), "Treemap", &[key("2")]),
            action(Action::Show(Style::Doi), "Degree-of-interest tree", &[key("3")]),
            action(Action::Turn, "Next tiling, or direction", &[key("S")]),
            action(Action::ToggleCladogram, "Phylogram or cladogram", &[key("C")]),
            entry(Command::SaveView, "Save this view…", &[ctrl("S")]),
            entry(Command::ToggleSidebar, "Left panel", &[key("D")]),
            entry(Command::ToggleDetails, "Details panel", &[key("I")]),
            entry(Command::ToggleTheme, "Light or dark", &[key("T")]),
            entry(Command::ToggleHelp, "Keys and gestures", &[key("?"), key("F1")]),
        ],
    ),
];

/// The commands that a secondary click offers for the selection, in groups.
pub const CONTEXT_MENU: &[&[Command]] = &[
    &[
        Command::Describe,
        Command::Act(Action::FindNearest),
        Command::Act(Action::FindCarriers),
        Command::Act(Action::Grow),
    ],
    &[
        Command::Act(Action::Mark),
        Command::Act(Action::MarkAsNew),
        Command::Act(Action::Bookmark),
        Command::WriteNote,
        Command::CopyName,
    ],
    &[
        Command::Derive(DeriveKind::Reroot),
        Command::Derive(DeriveKind::Rotate),
        Command::Derive(DeriveKind::Keep),
        Command::Derive(DeriveKind::Drop),
    ],
    &[
        Command::Export(ExportKind::Tree),
        Command::Export(ExportKind::Table),
        Command::Export(ExportKind::Sequences),
        Command::Export(ExportKind::Variants),
    ],
];

/// What the mouse does: each gesture with its effect.
pub const GESTURES: &[(&str, &str)] = &[
    ("Wheel", "Stretch around the cursor"),
    ("Shift+wheel", "Stretch sideways"),
    ("Ctrl+wheel, pinch", "Stretch both ways"),
    ("Drag", "Slide the stretched part along the tree"),
    ("Click", "Select a leaf, clade or cell"),
    ("Double-click", "Grow a clade"),
    ("Right-click", "Open the menu for a leaf or clade"),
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

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;

    #[test]
    fn every_key_leads_to_its_own_command() {
        for entry in MENUS.iter().flat_map(|(_, entries)| *entries) {
            for shortcut in entry.keys {
                assert_eq!(Command::for_key(*shortcut), Some(entry.command));
            }
        }
    }

    #[test]
    #[cfg(not(target_os = "macos"))]
    fn the_manual_has_every_key_and_gesture() {
        const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/keys.md");
        const UPDATE: &str = "`CONCERTINA_UPDATE=1 cargo test --workspace manual`";
        let mut page =
            format!("# Keys\n\n<!-- Made from viewer/session/src/command/table.rs by {UPDATE}. -->\n\n");
        page += "`?` shows these in [the window](window.md). Ctrl with `+` or `-` changes the size of all text.\n";
        page += "\n| Mouse | Does |\n|---|---|\n";
        GESTURES.iter().for_each(|(gesture, effect)| writeln!(page, "| {gesture} | {effect} |").unwrap());
        for (menu, entries) in MENUS {
            writeln!(page, "\n| {menu} menu | Keys |\n|---|---|").unwrap();
            entries
                .iter()
                .for_each(|entry| writeln!(page, "| {} | {} |", entry.title, entry.keys_text()).unwrap());
        }
        if std::env::var_os("CONCERTINA_UPDATE").is_some() {
            std::fs::write(PAGE, &page).unwrap();
        }
        assert!(std::fs::read_to_string(PAGE).unwrap() == page, "run {UPDATE}");
    }
}
