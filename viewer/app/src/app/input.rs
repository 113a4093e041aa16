//! Keys, dropped files and commands.

use std::path::PathBuf;

use concertina_scene::Theme;
use egui::{Context, Event};

use super::App;
use crate::command::Command;
use crate::document::free_name;
use crate::exports::{Export, What};
use crate::style;

impl App {
    pub(super) fn take_input(&mut self, context: &Context) {
        let (events, dropped) =
            context.input(|input| (input.raw.events.clone(), input.raw.dropped_files.clone()));
        self.take_files(dropped.iter().map(|file| file.path().to_owned()).collect());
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
                Event::Key { key, modifiers, pressed: true, .. } => Command::for_key(key, modifiers),
                _ => None,
            };
            let applies = |command: &Command| match command {
                Command::Quit => true,
                // These keys mean nothing to a text field.
                Command::Open | Command::Export(_) | Command::SaveView => {
                    !self.dialog.is_open() && self.allows(*command)
                }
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

    /// Another program may have changed the store.
    fn catch_up(&self) {
        self.library.list();
        if let Some(document) = &self.document {
            document.refresh();
        }
    }

    fn take_files(&mut self, paths: Vec<PathBuf>) {
        self.library.add(paths, self.document.as_ref().map(|document| document.version().clone()));
    }

    pub fn export(&mut self, export: Export) {
        if self.dialog.open(Some(export.suggested_name())) {
            self.export = Some(export);
        }
    }

    /// Takes the dialog's answer.
    pub fn files_chosen(&mut self, paths: Vec<PathBuf>) {
        match (self.export.take(), &paths[..]) {
            (Some(export), [path]) => export.start(path.clone(), &mut self.library),
            _ => self.take_files(paths),
        }
    }

    pub fn allows(&self, command: Command) -> bool {
        match (command, &self.document) {
            (Command::Act(action), Some(document)) => document.allows(action),
            (Command::CopyName, Some(document)) => {
                document.selected_node().is_some_and(|details| !details.name.is_empty())
            }
            (Command::WriteNote, Some(document)) => {
                document.selected_node().is_some() || !document.is_saved()
            }
            (Command::Export(What::Marks), Some(document)) => !document.annotations.sets.is_empty(),
            (
                Command::Act(_)
                | Command::CopyName
                | Command::WriteNote
                | Command::Export(_)
                | Command::Search
                | Command::SaveView,
                None,
            ) => false,
            _ => true,
        }
    }

    pub fn run(&mut self, command: Command, context: &Context) {
        match (command, &mut self.document) {
            (Command::Open, _) => {
                if self.dialog.open(None) {
                    self.export = None;
                }
            }
            (Command::Quit, _) => self.wants_to_quit = true,
            (Command::ToggleSidebar, _) => self.shows_sidebar ^= true,
            (Command::ToggleDetails, _) => self.shows_details ^= true,
            (Command::ToggleHelp, _) => self.shows_help ^= true,
            (Command::ToggleTheme, _) => {
                let is_dark = style::theme(context) == Theme::Dark;
                style::set_theme(context, if is_dark { Theme::Light } else { Theme::Dark });
            }
            (_, None) => {}
            (Command::Act(action), Some(document)) => document.act(action),
            (Command::Search, _) => self.typing.wants_search = true,
            (Command::WriteNote, _) => (self.shows_details, self.typing.wants_note) = (true, true),
            (Command::Export(what), Some(document)) => {
                if let Some(export) = Export::of(document, what) {
                    self.export(export);
                }
            }
            (Command::CopyName, Some(document)) => {
                if let Some(details) = document.selected_node() {
                    context.copy_text(details.name.clone());
                }
            }
            (Command::SaveView, Some(document)) => {
                let name =
                    free_name("View", |name| document.annotations.views.iter().any(|view| view == name));
                (self.typing.view_name, self.shows_sidebar) = (Some(name), true);
            }
        }
        context.request_repaint();
    }
}
