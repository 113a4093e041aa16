//! The open documents, side by side. One of them is active, and keys and panels work on that one.

mod link;
mod overlay;
mod pairs;
mod related;

use concertina_api::explorer::Layers;
use concertina_api::{SideBySide, Theme, Version};
use concertina_scene::Canvas;

use crate::document::{Document, Loaded, Pointer};
use crate::history::DocumentId;
use crate::notice::Notice;
use crate::placement::Placement;
use crate::queue::Waker;
use link::Follower;
pub use overlay::{Emphasis, Highlight, Overlay};
pub use pairs::Pair;
pub use related::BestMatch;
use related::Related;

/// More panes would leave no room for names, and every two of them are compared.
pub const MOST_PANES: usize = 8;

/// One document's place in the workspace.
pub struct Pane {
    /// The document that it shows.
    pub document: Document,
    /// True once another program has removed this version from the store.
    pub(crate) is_removed: bool,
    /// The size and the scale that the front end has given it.
    canvas: Option<Canvas>,
    related: Related,
    follower: Follower,
}

/// The open documents, and how they stand beside each other.
pub struct Workspace {
    pub(crate) panes: Vec<Pane>,
    active: usize,
    /// The comparisons, one for every two trees.
    pub pairs: Vec<Pair>,
    /// The index of the pair whose figures and changes are listed.
    pub listed_pair: usize,
    /// Whether the trees face each other and stretch together, and which clades count as differing.
    pub beside: SideBySide,
    /// Whether each tree shows the marks of the others.
    pub shares_marks: bool,
}

impl Workspace {
    pub(crate) fn new(beside: SideBySide) -> Self {
        Self { panes: Vec::new(), active: 0, pairs: Vec::new(), listed_pair: 0, beside, shares_marks: true }
    }

    /// The panes, from left to right.
    pub fn panes(&self) -> &[Pane] {
        &self.panes
    }

    /// The index of the active pane.
    pub fn active_index(&self) -> usize {
        self.active
    }

    /// The active document. It is `None` while nothing is open.
    pub fn active(&self) -> Option<&Document> {
        self.panes.get(self.active).map(|pane| &pane.document)
    }

    /// The active document, for changing it.
    pub fn active_mut(&mut self) -> Option<&mut Document> {
        self.panes.get_mut(self.active).map(|pane| &mut pane.document)
    }

    /// Goes through the documents from left to right.
    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.panes.iter().map(|pane| &pane.document)
    }

    pub(crate) fn documents_mut(&mut self) -> impl Iterator<Item = &mut Document> {
        self.panes.iter_mut().map(|pane| &mut pane.document)
    }

    pub(crate) fn document_mut(&mut self, id: DocumentId) -> Option<&mut Document> {
        self.documents_mut().find(|document| document.id == id)
    }

    /// Goes through all panes but the active one, each with its index.
    pub fn others(&self) -> impl Iterator<Item = (usize, &Pane)> {
        self.panes.iter().enumerate().filter(|(index, _)| *index != self.active)
    }

    /// Finds the index of the pane that shows a version.
    pub fn position(&self, version: &Version) -> Option<usize> {
        self.documents().position(|document| document.version().is(version))
    }

    pub(crate) fn is_mirrored(&self, index: usize) -> bool {
        self.beside.is_facing && index % 2 == 1
    }

    /// Makes a pane the active one. There is one selection, so the tree that was active lets go of its own.
    pub fn activate(&mut self, index: usize) {
        if index != self.active {
            self.active_mut().into_iter().for_each(Document::deselect);
            self.active = index;
        }
    }

    /// Says how large a pane's picture is, and how many pixels make a point.
    pub fn resize(&mut self, index: usize, [width_px, height_px]: [u16; 2], scale: f64) {
        self.panes[index].canvas.insert(Canvas::new(width_px, height_px)).scale = scale;
    }

    /// Passes on what the pointer has done over a pane's picture.
    pub fn pointer(&mut self, index: usize, event: Pointer) {
        if self.panes[index].document.take_pointer(event) {
            self.activate(index);
        }
    }

    pub(crate) fn place(&mut self, waker: &Waker, loaded: Loaded, placement: &Placement) {
        let version = loaded.dataset.version().clone();
        let mut pane = match self.position(&version) {
            Some(index) => {
                self.panes[index].document.renew(loaded.dataset);
                if *placement != Placement::UpdateOnly {
                    self.activate(index);
                }
                if *placement != Placement::Alone {
                    return;
                }
                self.panes.remove(index)
            }
            None if *placement == Placement::UpdateOnly => return,
            None => Pane {
                document: Document::new(waker, loaded),
                is_removed: false,
                canvas: None,
                related: Related::new(waker),
                follower: Follower::new(waker),
            },
        };
        match placement {
            Placement::Beside if !self.panes.is_empty() => {
                let is_newer = |open: &Version| open.name == version.name && open.number > version.number;
                let index = self.documents().position(|document| is_newer(document.version()));
                let index = index.unwrap_or(self.panes.len());
                self.panes.insert(index, pane);
                self.active += usize::from(index <= self.active);
            }
            Placement::Instead(old) if self.panes.len() > 1 => {
                let is_old = |document: &Document| Some(document.version().reference()) == *old;
                let index = self.documents().position(is_old).unwrap_or(self.active);
                pane.document.search.ask_like(&self.panes[index].document.search);
                self.panes[index] = pane;
                self.activate(index);
            }
            _ => {
                self.panes = vec![pane];
                self.active = 0;
            }
        }
        self.pair_up();
    }

    pub(crate) fn close(&mut self, index: usize) {
        self.panes.remove(index);
        self.active =
            (self.active - usize::from(index < self.active)).min(self.panes.len().saturating_sub(1));
        self.pair_up();
    }

    /// Takes in what the background has found.
    pub(crate) fn receive(&mut self, now: f64, notices: &mut Vec<Notice>) {
        for Pane { document, related, follower, .. } in &mut self.panes {
            document.receive(now, notices);
            related.receive(notices);
            follower.receive(document, notices);
        }
    }

    fn canvas(&self, index: usize, theme: Theme) -> Option<Canvas> {
        let mut canvas = self.panes[index].canvas?;
        canvas.theme = theme;
        canvas.is_mirrored = self.is_mirrored(index);
        Some(canvas)
    }

    /// Starts the searches, which all documents share, and whatever has waited for a canvas.
    pub(crate) fn prepare(&mut self, theme: Theme) {
        for index in 0..self.panes.len() {
            if let Ok([active, pane]) = self.panes.get_disjoint_mut([self.active, index]) {
                pane.document.search.ask_like(&active.document.search);
            }
            if let Some(canvas) = self.canvas(index, theme) {
                self.panes[index].document.prepare(canvas);
            }
        }
    }

    /// Tells each document what the others show now, and asks for the scenes that have changed.
    pub(crate) fn draw(&mut self, theme: Theme) {
        self.follow_movements();
        for index in 0..self.panes.len() {
            self.relate(index, theme);
            if let Some(canvas) = self.canvas(index, theme) {
                let layers = self.panes[index].layers(theme);
                self.panes[index].document.draw(canvas, layers);
            }
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.panes
            .iter()
            .any(|pane| pane.document.is_busy() || pane.related.is_busy() || pane.follower.is_busy())
    }
}

impl Pane {
    pub(crate) fn layers(&self, theme: Theme) -> Layers {
        let mut layers = self.document.layers(theme);
        self.related.add_layers(&mut layers, theme, self.document.navigation.target().color_by.is_some());
        layers
    }
}
