//! Keys, and files that are dropped or chosen.

use std::path::PathBuf;

use concertina_scene::{Direction, Style};
use egui::{Context, Event, Key};

use super::{App, Asked};
use crate::command::Command;
use crate::exports::Export;

impl App {
    pub(super) fn take_input(&mut self, context: &Context) {
        let (events, dropped) =
            context.input(|input| (input.raw.events.clone(), input.raw.dropped_files.clone()));
        self.take_files(dropped.iter().map(|file| file.path().to_owned()).collect(), false);
        if self.desk.active().is_none_or(|document| document.is_saved()) {
            std::mem::take(&mut self.postponed).into_iter().for_each(|command| self.run(command, context));
        }
        // egui has taken the keyboard from a text field by now, if this frame's key is the Escape that ends typing.
        let is_typing = self.was_typing || context.egui_wants_keyboard_input();
        let keys_are_taken = is_typing || self.dialog.is_open() || egui::Popup::is_any_open(context);
        for event in events {
            let command = match event {
                Event::WindowFocused(true) => {
                    self.catch_up();
                    None
                }
                Event::Copy => Some(Command::CopyName),
                Event::Key { key, modifiers, pressed: true, .. } => {
                    Command::for_key(self.facing(key), modifiers)
                }
                _ => None,
            };
            let applies = |command: &Command| match command {
                Command::Quit => true,
                // These keys mean nothing to a text field.
                Command::Open
                | Command::OpenBeside
                | Command::Export(_)
                | Command::SaveView
                | Command::FindMotif
                | Command::GoToColumn => !self.dialog.is_open() && self.allows(*command),
                _ if keys_are_taken => false,
                // An action is judged when its turn comes.
                Command::Act(_) => !self.shows_help,
                _ => self.allows(*command),
            };
            if let Some(command) = command.filter(applies) {
                self.run(command, context);
            }
        }
    }

    /// The arrow that points at the root leads to the parent, wherever that is.
    fn facing(&self, key: Key) -> Key {
        let view = self.desk.active().map(|document| document.navigation.target());
        if let Some(view) = view.filter(|view| view.style != Style::Accordion) {
            let usual = [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
            let order = match (view.style, view.doi.direction) {
                (Style::Doi, Direction::Left) => [1, 0, 2, 3],
                (Style::Doi, Direction::Down) => [2, 3, 0, 1],
                (Style::Doi, Direction::Up) => [2, 3, 1, 0],
                _ => [0, 1, 2, 3],
            };
            return usual.iter().position(|own| *own == key).map_or(key, |index| usual[order[index]]);
        }
        let is_on_cell =
            self.desk.active().and_then(|document| document.selected_node()?.cell.as_ref()).is_some();
        match (key, self.desk.is_mirrored(self.desk.active_index()) && !is_on_cell) {
            (Key::ArrowLeft, true) => Key::ArrowRight,
            (Key::ArrowRight, true) => Key::ArrowLeft,
            _ => key,
        }
    }

    fn take_files(&mut self, paths: Vec<PathBuf>, is_beside: bool) {
        if !paths.is_empty() {
            let open =
                self.desk.active().into_iter().chain(self.desk.others().map(|(_, pane)| &pane.document));
            self.library.add(paths, open.map(|document| document.version().clone()).collect(), is_beside);
        }
    }

    pub fn export(&mut self, export: Export) {
        if self.dialog.open(Some(export.suggested_name())) {
            self.asked = Asked::Export(export);
        }
    }

    /// Takes the dialog's answer.
    pub fn files_chosen(&mut self, paths: Vec<PathBuf>) {
        match (std::mem::replace(&mut self.asked, Asked::Open { is_beside: false }), &paths[..]) {
            (Asked::Export(export), [path]) => export.start(path.clone(), &mut self.library),
            (Asked::Export(_), _) => {}
            (Asked::Open { is_beside }, _) => self.take_files(paths, is_beside),
        }
    }
}
