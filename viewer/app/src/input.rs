//! Passes keys and dropped files on to the session.

use concertina_session::{KeyboardFocus, Session, Shortcut};
use egui::{Context, Event, Key};

/// Gives the name that the table of commands has for a key.
pub fn key_name(key: Key) -> &'static str {
    match key {
        Key::Minus => "-",
        Key::Slash => "/",
        Key::Plus | Key::Equals | Key::Questionmark => key.symbol_or_name(),
        _ => key.name(),
    }
}

pub fn take(session: &mut Session, context: &Context, focus: KeyboardFocus) {
    let (events, dropped) =
        context.input(|input| (input.raw.events.clone(), input.raw.dropped_files.clone()));
    session.open_files(dropped.iter().map(|file| file.path().to_owned()).collect(), false);
    for event in events {
        match event {
            Event::WindowFocused(true) => session.catch_up(),
            // egui reports the key for copying as an event of its own.
            Event::Copy => session.press(Shortcut { key: "C", ctrl: true, shift: false }, focus),
            Event::Key { key, modifiers, pressed: true, .. } if !modifiers.alt => {
                session.press(
                    Shortcut { key: key_name(key), ctrl: modifiers.command, shift: modifiers.shift },
                    focus,
                );
            }
            _ => {}
        }
    }
}
