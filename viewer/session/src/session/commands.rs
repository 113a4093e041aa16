//! Which commands apply, and what they do.

use concertina_api::{NodeId, Scope, Theme, Version};
use concertina_scene::Feature;

use super::{Effect, Session, TextInput};
use crate::command::{Action, Command, DeriveKind, ExportKind};
use crate::document::{Document, free_name};
use crate::export::{Export, FileRequest, Purpose};
use crate::history::{DocumentId, UndoStep};
use crate::placement::Placement;

impl Session {
    /// True if the command would do something now.
    pub fn allows(&self, command: Command) -> bool {
        use Command::*;
        let Some(document) = self.workspace.active() else {
            return matches!(command, Open | Quit | ToggleSidebar | ToggleTheme | ToggleHelp);
        };
        let selected = document.selected_node();
        let has_others = self.workspace.panes().len() > 1;
        match command {
            Undo => self.history.can_undo(),
            Redo => self.history.can_redo(),
            Act(action) => document.allows(action),
            FindMotif | GoToColumn | Export(ExportKind::Sequences) => document.sequences().is_some(),
            Export(ExportKind::Variants) => {
                document.sequences().is_some() || document.dataset.tree().mutation_field(false).is_some()
            }
            Describe => document.selection.is_some() || !document.is_saved(),
            CopyName => selected.is_some_and(|details| !details.name.is_empty()),
            WriteNote => selected.is_some() || !document.is_saved(),
            Export(ExportKind::Marks) => !document.annotations.sets.is_empty(),
            Derive(_) if !document.offers(Feature::Branches) => false,
            Derive(DeriveKind::Reroot) => selected.is_some_and(|details| details.node.id != NodeId::ROOT),
            Derive(DeriveKind::Rotate) => selected.is_some_and(|details| !details.node.is_leaf()),
            Derive(DeriveKind::Midpoint) => document.version().summary.total_length.is_some(),
            Derive(DeriveKind::Keep | DeriveKind::Drop) => document.selection.is_some(),
            CompareWithEarlier => self.earlier_version(document).is_some(),
            NextChange | PreviousChange => self.workspace.changes() > 0,
            CopyToOthers => {
                has_others && !(document.annotations.is_empty() && document.version().tables.is_empty())
            }
            Derive(DeriveKind::OrderLike) | ToggleLink | ToggleFacing | ToggleSharedMarks | NextTree => {
                has_others
            }
            _ => true,
        }
    }

    /// Carries out a command. One that depends on work in the background waits for that, and is judged then.
    pub fn run(&mut self, command: Command) {
        match command {
            Command::Open | Command::OpenBeside => {
                let purpose = Purpose::Open { is_beside: command == Command::OpenBeside };
                self.effects.push(Effect::ChooseFiles(FileRequest(purpose)));
            }
            Command::Quit => self.effects.push(Effect::Quit),
            Command::ToggleSidebar => self.panels.shows_sidebar ^= true,
            Command::ToggleDetails => self.panels.shows_details ^= true,
            Command::ToggleHelp => self.panels.shows_help ^= true,
            Command::ToggleTheme => {
                let theme = if self.theme() == Theme::Dark { Theme::Light } else { Theme::Dark };
                self.chosen_theme = Some(theme);
                self.background.run_task(move |library| library.set_theme(theme).map(|()| None));
            }
            _ => self.run_on_document(command),
        }
        (self.waker)();
    }

    fn run_on_document(&mut self, command: Command) {
        let active = self.workspace.active_index();
        let Some(document) = self.workspace.active() else { return };
        match command {
            Command::Search | Command::FindMotif => {
                let search = &mut self.workspace.panes[active].document.search;
                if (search.scope == Scope::Sequences) != (command == Command::FindMotif) {
                    search.scope = if command == Command::Search { Scope::Names } else { Scope::Sequences };
                    search.text.clear();
                }
                self.effects.push(Effect::Focus(TextInput::Search));
            }
            Command::GoToColumn => {
                self.panels.shows_sidebar = true;
                self.effects.push(Effect::Focus(TextInput::Column));
            }
            Command::Describe => self.panels.shows_details = true,
            Command::WriteNote => {
                self.panels.shows_details = true;
                self.effects.push(Effect::Focus(TextInput::Note));
            }
            Command::SaveView => {
                let name =
                    free_name("View", |name| document.annotations.views.iter().any(|view| view == name));
                self.panels.shows_sidebar = true;
                self.effects.push(Effect::Focus(TextInput::ViewName(name)));
            }
            Command::CopyName => {
                self.effects
                    .extend(document.selected_node().map(|details| Effect::Copy(details.name.clone())));
            }
            Command::Export(kind) => {
                self.ask_for_file(Export::of_selection(&self.workspace, kind, self.theme()))
            }
            Command::CompareWithEarlier => {
                if let Some(version) = self.earlier_version(document) {
                    self.open(version.clone(), Placement::Beside);
                }
            }
            Command::NextChange => self.workspace.step_through_changes(true),
            Command::PreviousChange => self.workspace.step_through_changes(false),
            Command::ToggleLink => self.workspace.toggle_link(),
            Command::ToggleFacing => self.workspace.beside.is_facing ^= true,
            Command::ToggleSharedMarks => self.workspace.shares_marks ^= true,
            Command::NextTree => self.workspace.activate((active + 1) % self.workspace.panes().len()),
            Command::Close => self.close(active),
            _ => self.waiting.push_back((document.id, command)),
        }
    }

    /// Carries out the waiting commands in order, as far as their turn has come.
    pub(super) fn run_waiting(&mut self) {
        self.record_steps();
        while let Some(&(id, command)) =
            self.waiting.front().filter(|(id, command)| self.is_ready(*id, *command))
        {
            self.waiting.pop_front();
            let is_allowed =
                self.workspace.active().is_some_and(|active| active.id == id) && self.allows(command);
            match command {
                Command::Act(action) => self.perform(id, action),
                Command::Undo | Command::Redo => self.go_through_history(command == Command::Undo),
                Command::Derive(kind) if is_allowed => {
                    self.derive(kind, self.workspace.active().and_then(Document::selector));
                }
                Command::CopyToOthers if is_allowed => self.copy_to_others(),
                _ => {}
            }
            self.record_steps();
            (self.waker)();
        }
    }

    fn is_ready(&self, id: DocumentId, command: Command) -> bool {
        let Some(document) = self.workspace.documents().find(|document| document.id == id) else {
            return true;
        };
        match command {
            Command::Act(action) => document.is_ready_for(action),
            Command::Undo | Command::Redo => {
                self.derivations.is_empty() && !self.workspace.documents().any(Document::is_undecided)
            }
            _ => document.is_saved(),
        }
    }

    fn perform(&mut self, id: DocumentId, action: Action) {
        for document in self.workspace.documents_mut() {
            if document.id == id {
                document.perform(action);
            } else if action == Action::Deselect {
                // A node that the session was launched on is selected in every tree.
                document.deselect();
            }
        }
    }

    /// Moves the documents' new steps into the history, and drops those of documents that have been closed.
    fn record_steps(&mut self) {
        for step in self.workspace.documents_mut().flat_map(|document| document.navigation.take_steps()) {
            self.history.record(step);
        }
        let documents = || self.workspace.documents();
        self.history.retain(
            |id| documents().any(|document| document.id == id),
            |name| documents().any(|document| document.version().name == name),
        );
    }

    fn go_through_history(&mut self, is_undo: bool) {
        self.workspace.documents_mut().for_each(|document| document.navigation.end_step());
        if let Some(derived) = (!is_undo).then(|| self.history.take_undone_derivation()).flatten() {
            if let Some(index) = self.workspace.position(&derived.source) {
                self.workspace.activate(index);
                self.derive_by(derived.how);
            }
            return;
        }
        let mut undone = None;
        let revert = |step: &mut UndoStep| match self.workspace.document_mut(step.document) {
            _ if step.derived.is_some() => undone.clone_from(&step.derived),
            Some(document) => document.revert(step),
            None => {}
        };
        if is_undo {
            self.history.undo(revert)
        } else {
            self.history.redo(revert)
        }
        undone.into_iter().for_each(|derived| self.undo_derivation(*derived));
    }

    /// Finds the latest version before a document's own that is not open.
    fn earlier_version(&self, document: &Document) -> Option<&Version> {
        let open = document.version();
        let is_earlier = |version: &Version| version.name == open.name && version.number < open.number;
        self.versions
            .iter()
            .rfind(|version| is_earlier(version) && self.workspace.position(version).is_none())
    }
}
