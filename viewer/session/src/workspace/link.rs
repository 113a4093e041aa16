//! Linked navigation: the tree that the user has stretched leads, and the others open the same leaves.

use concertina_api::explorer::{self, Relation};
use concertina_scene::View;

use super::Workspace;
use crate::document::{Document, Movement};
use crate::memo::Memo;
use crate::notice::Notice;
use crate::queue::Waker;

/// Works out, in the background, the view in which one tree follows another.
pub struct Follower {
    view: Memo<(Relation, View), View>,
    is_dragged: bool,
}

impl Follower {
    pub fn new(waker: &Waker) -> Self {
        let view = Memo::new(waker, |(relation, leader): (Relation, View), _| relation.linked_view(&leader));
        Self { view, is_dragged: false }
    }

    pub fn receive(&mut self, document: &mut Document, notices: &mut Vec<Notice>) {
        self.view.receive(notices);
        if let Some(view) = self.view.output.take() {
            document
                .navigation
                .follow(view.with_appearance_of(document.navigation.target()), self.is_dragged);
        }
    }

    pub fn is_busy(&self) -> bool {
        self.view.is_busy()
    }
}

impl Workspace {
    /// Linking makes the others follow the active tree at once.
    pub(crate) fn toggle_link(&mut self) {
        self.beside.is_linked ^= true;
        for index in 0..self.panes.len() {
            self.panes[index].follower.view.want(None);
            self.lead(self.active, index, false);
        }
    }

    /// Of two trees that have just been compared, one that is not stretched follows one that is.
    pub(super) fn line_up(&mut self, left: usize, right: usize) {
        match [left, right].map(|index| self.panes[index].document.navigation.target().y.is_uniform()) {
            [false, true] => self.lead(left, right, false),
            [true, false] => self.lead(right, left, false),
            _ => {}
        }
    }

    fn lead(&mut self, from: usize, to: usize, is_dragged: bool) {
        if let Some(relation) = self.relation(from, to).filter(|_| self.beside.is_linked) {
            let view = self.panes[from].document.navigation.target().clone();
            self.panes[to].follower.view.want(Some((relation, view)));
            self.panes[to].follower.is_dragged = is_dragged;
        }
    }

    /// Passes each change that the user has made to one view on to the others.
    pub(super) fn follow_movements(&mut self) {
        for from in 0..self.panes.len() {
            let navigation = &mut self.panes[from].document.navigation;
            let Some(Movement { before, is_dragged }) = navigation.take_movement() else { continue };
            let view = navigation.target().clone();
            self.panes[from].follower.view.want(None);
            let has_moved = view.clone().with_appearance_of(&before) != before;
            let has_new_colors = before.clone().with_colors_of(&view) != before;
            let is_linked = self.beside.is_linked;
            for to in (0..self.panes.len()).filter(|&to| to != from && is_linked) {
                if has_moved {
                    self.lead(from, to, is_dragged);
                }
                let document = &mut self.panes[to].document;
                let mut followed = document.navigation.target().clone();
                if has_new_colors {
                    followed = explorer::colored_like(&document.dataset, &view, followed);
                }
                if hides_sequences(&view) != hides_sequences(&before) {
                    followed.sequences = document.sequences();
                    followed
                        .sequences
                        .iter_mut()
                        .for_each(|sequences| sequences.is_shown = !hides_sequences(&view));
                }
                document.navigation.follow(followed, false);
            }
        }
    }
}

/// A view from before its tree had sequences says nothing of them, and shows them.
fn hides_sequences(view: &View) -> bool {
    view.sequences.as_ref().is_some_and(|sequences| !sequences.is_shown)
}
