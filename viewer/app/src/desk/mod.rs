//! The open trees, side by side. One of them is active: keys and panels work on that one.

mod link;
mod pairs;
mod reflections;

use concertina_scene::Theme;
use concertina_store::{Reference, Version};
use egui::Context;

use crate::Launch;
use crate::canvas::TreeCanvas;
use crate::command::Action;
use crate::document::Document;
use crate::library::Opened;
use link::Follower;
pub use pairs::Pair;
pub use reflections::{Echo, Reflections};

/// More would leave no room for names, and every two of them are compared.
pub const MOST_PANES: usize = 8;

/// Where a tree goes that is not on the desk yet.
#[derive(Clone, Debug, PartialEq)]
pub enum Placing {
    Alone,
    /// Of that version if it is there, and otherwise of the active one.
    Instead(Option<Reference>),
    /// To the right of the others, unless it is an older version of one of them.
    Beside,
    Nowhere,
}

pub struct Pane {
    pub document: Document,
    pub canvas: TreeCanvas,
    pub reflections: Reflections,
    /// From the store, by another program.
    pub is_removed: bool,
    follower: Follower,
}

pub struct Desk {
    pub panes: Vec<Pane>,
    active: usize,
    /// One for every two trees.
    pub pairs: Vec<Pair>,
    /// The pair whose figures and changes are listed.
    pub listed_pair: usize,
    pub is_facing: bool,
    is_linked: bool,
    pub shares_marks: bool,
    /// Clades of at least this similarity are not marked as differing.
    pub threshold: f64,
}

impl Desk {
    pub fn new(&Launch { is_facing, is_linked, threshold, .. }: &Launch) -> Self {
        let (panes, pairs) = (Vec::new(), Vec::new());
        Self { panes, active: 0, pairs, listed_pair: 0, is_facing, is_linked, shares_marks: true, threshold }
    }

    pub fn active_index(&self) -> usize {
        self.active
    }

    pub fn active(&self) -> Option<&Document> {
        self.panes.get(self.active).map(|pane| &pane.document)
    }

    pub fn active_mut(&mut self) -> Option<&mut Document> {
        self.panes.get_mut(self.active).map(|pane| &mut pane.document)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.panes.iter().map(|pane| &pane.document)
    }

    /// All but the active one, from left to right.
    pub fn others(&self) -> impl Iterator<Item = (usize, &Pane)> {
        self.panes.iter().enumerate().filter(|(index, _)| *index != self.active)
    }

    pub fn position(&self, version: &Version) -> Option<usize> {
        self.documents().position(|document| document.version().is(version))
    }

    pub fn is_mirrored(&self, index: usize) -> bool {
        self.is_facing && index % 2 == 1
    }

    /// There is one selection, so the tree that was active lets go of its own.
    pub fn activate(&mut self, index: usize) {
        if index != self.active {
            self.active_mut().into_iter().for_each(Document::deselect);
            self.active = index;
        }
    }

    /// A tree that is on the desk already stays where it is, and gets the fields that it has now.
    pub fn place(&mut self, context: &Context, opened: Opened, placing: &Placing) {
        let version = opened.subject.version.clone();
        let mut pane = match (self.position(&version), placing) {
            (Some(index), _) => {
                self.panes[index].document.renew(opened.subject);
                if *placing != Placing::Nowhere {
                    self.activate(index);
                }
                if *placing != Placing::Alone {
                    return;
                }
                self.panes.remove(index)
            }
            (None, Placing::Nowhere) => return,
            (None, _) => Pane {
                document: Document::new(context, opened),
                canvas: TreeCanvas::default(),
                reflections: Reflections::new(context),
                is_removed: false,
                follower: Follower::new(context),
            },
        };
        match placing {
            Placing::Beside if !self.panes.is_empty() => {
                let is_newer = |own: &Version| own.name == version.name && own.number > version.number;
                let index = self.documents().position(|document| is_newer(document.version()));
                let index = index.unwrap_or(self.panes.len());
                self.panes.insert(index, pane);
                self.active += usize::from(index <= self.active);
            }
            Placing::Instead(old) if self.panes.len() > 1 => {
                let is_old = |document: &Document| Some(document.version().reference()) == *old;
                let index = self.documents().position(is_old).unwrap_or(self.active);
                pane.document.search.ask_like(&self.panes[index].document.search);
                self.panes[index] = pane;
                self.activate(index);
            }
            _ => (self.panes, self.active) = (vec![pane], 0),
        }
        self.pair_up();
    }

    pub fn close(&mut self, index: usize) {
        self.panes.remove(index);
        self.active =
            (self.active - usize::from(index < self.active)).min(self.panes.len().saturating_sub(1));
        self.pair_up();
    }

    /// The tree that an action is for. Undo and redo go through the steps of all trees, in the order of time.
    pub fn addressee(&self, action: Action) -> usize {
        let latest = self.documents().enumerate().filter_map(|(index, document)| match action {
            Action::Undo => Some((document.navigation.undo_turn()?, index)),
            Action::Redo => Some((document.navigation.redo_turn()?, index)),
            _ => None,
        });
        latest.max().map_or(self.active, |(_, index)| index)
    }

    /// Takes in what the workers have found. Returns what went wrong.
    pub fn receive(&mut self, theme: Theme, now: f64) -> Vec<concertina_ingest::Error> {
        let mut errors = Vec::new();
        for Pane { document, reflections, follower, .. } in &mut self.panes {
            errors.extend(document.receive(now));
            errors.extend(reflections.receive());
            errors.extend(follower.receive(document, now));
            document.more_layers = reflections.layers(theme, document.navigation.target().color_by.is_some());
        }
        errors
    }

    /// Tells each tree what the others show now.
    pub fn relate(&mut self, theme: Theme, now: f64) {
        for index in 0..self.panes.len() {
            if let Ok([active, pane]) = self.panes.get_disjoint_mut([self.active, index]) {
                pane.document.search.ask_like(&active.document.search);
            }
            self.reflect(index, theme);
        }
        self.link(now);
    }

    pub fn is_busy(&self, now: f64) -> bool {
        self.panes.iter().any(|Pane { document, reflections, follower, .. }| {
            let is_unsaved = document.navigation.save_at().is_some();
            document.is_busy(now) || is_unsaved || reflections.is_busy() || follower.is_busy()
        })
    }
}
