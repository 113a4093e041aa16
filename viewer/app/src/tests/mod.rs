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
fn the_manual_has_every_key_and_gesture() {
    const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/keys.md");
    const UPDATE: &str = "`CONCERTINA_UPDATE=1 cargo test --workspace manual`";
    let mut page = format!("# Keys\n\n<!-- Made from viewer/app/src/command.rs by {UPDATE}. -->\n\n");
    page +=
        "`?` shows these in [the window](window.md). Ctrl with `+` or `-` changes the size of all text.\n";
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
