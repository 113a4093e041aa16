//! Which commands apply, and what they do.

use concertina_ingest::{Derivation, Scope};
use concertina_scene::Theme;
use concertina_store::{NodeId, Tree, Version};
use egui::Context;

use super::{App, Asked};
use crate::command::{Action, Command, Derive};
use crate::desk::Placing;
use crate::document::{Document, Nodes, free_name};
use crate::exports::{Export, What};
use crate::style;

impl App {
    pub fn allows(&self, command: Command) -> bool {
        let Some(document) = self.desk.active() else {
            return matches!(
                command,
                Command::Open
                    | Command::Quit
                    | Command::ToggleSidebar
                    | Command::ToggleTheme
                    | Command::ToggleHelp
            );
        };
        let (selected, has_others) = (document.selected_node(), self.desk.panes.len() > 1);
        match command {
            Command::Derive(_) if document.version().is_alignment() => false,
            Command::FindMotif | Command::GoToColumn | Command::Export(What::Fasta) => {
                document.sequences().is_some()
            }
            Command::Act(action) => self.desk.panes[self.desk.addressee(action)].document.allows(action),
            Command::CopyName => selected.is_some_and(|details| !details.name.is_empty()),
            Command::WriteNote => selected.is_some() || !document.is_saved(),
            Command::Export(What::Marks) => !document.annotations.sets.is_empty(),
            Command::Derive(Derive::Reroot) => {
                selected.is_some_and(|details| details.node.id != NodeId::ROOT)
            }
            Command::Derive(Derive::Midpoint) => document.version().summary.total_length.is_some(),
            Command::Derive(Derive::Keep | Derive::Drop) => document.selection.is_some(),
            Command::CompareWithEarlier => self.earlier_version(document).is_some(),
            Command::NextChange | Command::PreviousChange => self.desk.changes() > 0,
            Command::PassOn => {
                has_others && !(document.annotations.is_empty() && document.version().tables.is_empty())
            }
            Command::Derive(Derive::OrderLike)
            | Command::ToggleLink
            | Command::ToggleFacing
            | Command::ToggleSharedMarks
            | Command::NextTree => has_others,
            _ => true,
        }
    }

    pub fn run(&mut self, command: Command, context: &Context) {
        let active = self.desk.active_index();
        match (command, self.desk.active()) {
            (Command::Open | Command::OpenBeside, _) => {
                if self.dialog.open(None) {
                    self.asked = Asked::Open { is_beside: command == Command::OpenBeside };
                }
            }
            (Command::Quit, _) => self.wants_to_quit = true,
            (Command::ToggleSidebar, _) => self.shows_sidebar ^= true,
            (Command::ToggleDetails, _) => self.shows_details ^= true,
            (Command::ToggleHelp, _) => self.shows_help ^= true,
            (Command::ToggleTheme, _) => {
                let other = if style::theme(context) == Theme::Dark { Theme::Light } else { Theme::Dark };
                style::set_theme(context, other);
                self.library.keep_theme(other);
            }
            (_, None) => {}
            (Command::Act(action), _) => {
                let index = self.desk.addressee(action);
                self.desk.panes[index].document.act(action);
                // `--focus` selects its node in every tree.
                if action == Action::Deselect {
                    let others = self.desk.panes.iter_mut().enumerate().filter(|(other, _)| *other != index);
                    others.for_each(|(_, pane)| pane.document.deselect());
                }
            }
            (Command::Search | Command::FindMotif, _) => {
                self.typing.wants_search = true;
                if let Some(search) = self.desk.active_mut().map(|document| &mut document.search)
                    && (search.scope == Scope::Sequences) != (command == Command::FindMotif)
                {
                    search.scope = if command == Command::Search { Scope::Names } else { Scope::Sequences };
                    search.text.clear();
                }
            }
            (Command::GoToColumn, _) => (self.shows_sidebar, self.typing.wants_column) = (true, true),
            (Command::WriteNote, _) => (self.shows_details, self.typing.wants_note) = (true, true),
            (Command::Export(what), _) => {
                if let Some(export) = Export::of(&self.desk, what) {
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
            (Command::Derive(_) | Command::PassOn, Some(document)) if !document.is_saved() => {
                self.postponed.push(command);
            }
            (Command::Derive(how), Some(document)) => self.derive(how, document.selected_nodes()),
            (Command::PassOn, Some(document)) => {
                for (_, pane) in self.desk.others() {
                    self.library.pass_on([document, &pane.document].map(|own| own.version().clone()));
                }
            }
            (Command::CompareWithEarlier, Some(document)) => {
                if let Some(version) = self.earlier_version(document) {
                    self.open(version.clone(), Placing::Beside);
                }
            }
            (Command::NextChange | Command::PreviousChange, _) => {
                self.desk.step_through_changes(command == Command::NextChange);
            }
            (Command::ToggleLink, _) => self.desk.toggle_link(),
            (Command::ToggleFacing, _) => self.desk.is_facing ^= true,
            (Command::ToggleSharedMarks, _) => self.desk.shares_marks ^= true,
            (Command::NextTree, _) => self.activate((active + 1) % self.desk.panes.len()),
            (Command::Close, _) => self.close(active),
        }
        context.request_repaint();
    }

    /// The latest of those before it that is not open.
    fn earlier_version(&self, document: &Document) -> Option<&Version> {
        let own = document.version();
        let is_earlier = |version: &Version| version.name == own.name && version.number < own.number;
        self.versions.iter().rfind(|version| is_earlier(version) && self.desk.position(version).is_none())
    }

    /// From the active tree. `nodes` are those to keep or drop, or the clade to put the root above.
    pub fn derive(&mut self, how: Derive, nodes: Option<Nodes>) {
        let Some(document) = self.desk.active() else { return };
        let (active, others) = (self.desk.active_index(), self.desk.others());
        let neighbour = others.min_by_key(|(index, _)| index.abs_diff(active));
        let other = neighbour.map_or(document, |(_, pane)| &pane.document).version().clone();
        self.library.derive(document.subject.clone(), move |tree: &Tree| {
            let nodes = nodes.map(|nodes| nodes.resolve(tree)).transpose()?.unwrap_or_default();
            Ok(match how {
                Derive::Reroot => Derivation::Reroot(nodes.iter().next().unwrap_or(NodeId::ROOT)),
                Derive::Midpoint => Derivation::Midpoint,
                Derive::Ladderize { largest_first } => Derivation::Ladderize { largest_first },
                Derive::OrderLike => Derivation::OrderLike(other.into()),
                Derive::Keep => Derivation::Keep(nodes),
                Derive::Drop => Derivation::Drop(nodes),
            })
        });
    }
}
