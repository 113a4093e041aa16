//! The window's behaviour, without a window: a start, some input, and the end state.

mod alignments;
mod annotating;
mod comparing;
mod files;
mod gestures;
mod questions;
mod styles;
mod user;
mod versions;

use concertina_session::MENUS;

#[test]
fn every_key_of_the_table_is_one_that_egui_reports() {
    for shortcut in MENUS.iter().flat_map(|(_, entries)| *entries).flat_map(|entry| entry.keys) {
        assert!(
            egui::Key::ALL.iter().any(|&key| crate::input::key_name(key) == shortcut.key),
            "{}",
            shortcut.key
        );
    }
}
