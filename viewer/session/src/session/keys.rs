//! Leads from a key to its command.

use concertina_api::Direction;

use super::Session;
use crate::command::{Command, Shortcut};

/// What has the keyboard when a key is pressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyboardFocus {
    /// The picture has it, so every key counts.
    Picture,
    /// A text box or a menu has it, so only keys that mean nothing there count.
    Text,
    /// A dialog has it, so only the key to quit counts.
    Dialog,
}

impl Session {
    /// Carries out the command that a key stands for, if there is one and it applies.
    pub fn press(&mut self, pressed: Shortcut, focus: KeyboardFocus) {
        let Some(command) = Command::for_key(Shortcut { key: self.turned(pressed.key), ..pressed }) else {
            return;
        };
        let applies = match command {
            Command::Quit => true,
            Command::Open
            | Command::OpenBeside
            | Command::Export(_)
            | Command::SaveView
            | Command::FindMotif
            | Command::GoToColumn => focus != KeyboardFocus::Dialog && self.allows(command),
            _ if focus != KeyboardFocus::Picture => false,
            // These are judged when their turn comes.
            Command::Act(_) | Command::Undo | Command::Redo => !self.panels.shows_help,
            _ => self.allows(command),
        };
        if applies {
            self.run(command);
        }
    }

    /// Turns the arrow keys with the picture: the one that points at the root leads to the parent, wherever that is.
    fn turned<'a>(&self, key: &'a str) -> &'a str {
        const ARROWS: [&str; 4] = ["Left", "Right", "Up", "Down"];
        let Some(document) = self.workspace.active() else { return key };
        // Columns read from the left even in a mirrored picture.
        let is_on_cell = document.selected_node().is_some_and(|details| details.cell.is_some());
        let is_mirrored = self.workspace.is_mirrored(self.workspace.active_index()) && !is_on_cell;
        let order = match document.kind().growth_direction(document.navigation.target(), is_mirrored) {
            Direction::Left => [1, 0, 2, 3],
            Direction::Down => [2, 3, 0, 1],
            Direction::Up => [2, 3, 1, 0],
            _ => [0, 1, 2, 3],
        };
        ARROWS.iter().position(|arrow| *arrow == key).map_or(key, |index| ARROWS[order[index]])
    }
}
