//! The window's behaviour, without a window: a start, some input, and the end state.

mod alignments;
mod annotating;
mod comparing;
mod files;
mod gestures;
mod styles;
mod user;
mod versions;

use std::fmt::Write;

use crate::command::{Command, GESTURES, MENUS};

#[test]
fn every_key_leads_to_its_own_command() {
    for entry in MENUS.iter().flat_map(|(_, entries)| *entries) {
        for shortcut in entry.keys {
            assert_eq!(Command::for_key(shortcut.logical_key, shortcut.modifiers), Some(entry.command));
        }
    }
}

#[test]
#[cfg(not(target_os = "macos"))]
fn the_manual_has_the_tables_of_keys_and_gestures() {
    let mut tables = "| Mouse | Does |\n|---|---|\n".to_owned();
    GESTURES.iter().for_each(|(gesture, effect)| writeln!(tables, "| {gesture} | {effect} |").unwrap());
    tables += "\n| Menu | Command | Keys |\n|---|---|---|\n";
    for (menu, entries) in MENUS {
        entries.iter().for_each(|entry| {
            writeln!(tables, "| {menu} | {} | {} |", entry.title, entry.keys_text()).unwrap()
        });
    }
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/window.md")).unwrap();
    assert!(manual.contains(&tables), "docs/window.md should hold:\n\n{tables}");
}
