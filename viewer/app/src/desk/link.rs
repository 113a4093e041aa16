//! Linked navigation: the tree that the user has stretched leads, and the others open the same leaves.

use concertina_scene::View;

use super::Desk;
use super::pairs::Bridge;
use crate::document::{Document, Lead};
use crate::memo::Memo;

pub struct Follower {
    view: Memo<(Bridge, View), View>,
    is_dragged: bool,
}

impl Follower {
    pub fn new(context: &egui::Context) -> Self {
        let view = Memo::spawn(context, |(bridge, view): (Bridge, View), _| {
            Ok(view.linked(bridge.trees(), &|id| bridge.side.best(id))?)
        });
        Self { view, is_dragged: false }
    }

    pub fn receive(&mut self, document: &mut Document, now: f64) -> Option<concertina_ingest::Error> {
        let error = self.view.receive();
        if let Some(mut view) = self.view.output.take() {
            let own = document.navigation.target();
            (view.color_by, view.strips) = (own.color_by.clone(), own.strips.clone());
            view.labels.clone_from(&own.labels);
            view.sequences.clone_from(&own.sequences);
            document.navigation.trail(view, self.is_dragged, now);
        }
        error
    }

    pub fn is_busy(&self) -> bool {
        self.view.is_busy()
    }
}

impl Desk {
    pub fn is_linked(&self) -> bool {
        self.is_linked
    }

    /// Linking makes the others follow the active tree at once.
    pub fn toggle_link(&mut self) {
        self.is_linked ^= true;
        for index in 0..self.panes.len() {
            self.panes[index].follower.view.want(None);
            self.lead(self.active, index, false);
        }
    }

    /// Of two trees that have just been compared, one that is not stretched follows one that is.
    pub(super) fn line_up(&mut self, indexes: [usize; 2]) {
        match indexes.map(|index| self.panes[index].document.navigation.target().y.is_uniform()) {
            [false, true] => self.lead(indexes[0], indexes[1], false),
            [true, false] => self.lead(indexes[1], indexes[0], false),
            _ => {}
        }
    }

    fn lead(&mut self, from: usize, to: usize, is_dragged: bool) {
        if let Some(bridge) = self.bridge(from, to).filter(|_| self.is_linked) {
            let view = self.panes[from].document.navigation.target().clone();
            self.panes[to].follower.view.want(Some((bridge, view)));
            self.panes[to].follower.is_dragged = is_dragged;
        }
    }

    pub(super) fn link(&mut self, now: f64) {
        for from in 0..self.panes.len() {
            let navigation = &mut self.panes[from].document.navigation;
            let Some(Lead { before, is_dragged }) = navigation.take_lead() else { continue };
            let view = navigation.target().clone();
            self.panes[from].follower.view.want(None);
            for to in (0..self.panes.len()).filter(|&to| to != from) {
                let is_restyled =
                    (view.style, &view.treemap, &view.doi) != (before.style, &before.treemap, &before.doi);
                if is_restyled || (view.layout, &view.x, &view.y) != (before.layout, &before.x, &before.y) {
                    self.lead(from, to, is_dragged);
                }
                if self.is_linked && (&view.color_by, &view.strips) != (&before.color_by, &before.strips) {
                    color_like(&mut self.panes[to].document, &view, now);
                }
                if self.is_linked && hides_sequences(&view) != hides_sequences(&before) {
                    show_sequences_like(&mut self.panes[to].document, &view, now);
                }
            }
        }
    }
}

/// A view from before its tree had sequences says nothing of them, and shows them.
fn hides_sequences(view: &View) -> bool {
    view.sequences.as_ref().is_some_and(|own| !own.is_shown)
}

fn show_sequences_like(document: &mut Document, leader: &View, now: f64) {
    let mut view = document.navigation.target().clone();
    view.sequences = document.sequences();
    view.sequences.iter_mut().for_each(|own| own.is_shown = !hides_sequences(leader));
    document.navigation.trail(view, false, now);
}

/// A tree that lacks one of the fields keeps its own colours.
fn color_like(document: &mut Document, leader: &View, now: f64) {
    if leader.shown_fields().all(|name| document.subject.tree.field(name).is_ok()) {
        let mut view = document.navigation.target().clone();
        (view.color_by, view.strips) = (leader.color_by.clone(), leader.strips.clone());
        document.navigation.trail(view, false, now);
    }
}
