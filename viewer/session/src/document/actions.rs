//! What commands do to one document. Whatever depends on the kind of view is left to that view, as a gesture.

use concertina_api::{Filter, NodeId, Result, Tree};
use concertina_scene::{Frame, Gesture, GestureContext, Outcome, View};

use super::{AfterSelecting, Change, Document, Pick, Stops};
use crate::command::{Action, SequenceAction};

/// What a DOI tree can do with the hits of a search, from the weakest filter to the strongest.
pub const FILTERS: [(Option<Filter>, &str); 4] = [
    (None, "Only light them up"),
    (Some(Filter::Fisheye), "Make them foci"),
    (Some(Filter::Ancestors), "Only their ancestors"),
    (Some(Filter::CommonAncestors), "Only common ancestors"),
];

fn gesture_of(action: Action) -> Option<Gesture> {
    Some(match action {
        Action::Reset => Gesture::Reset,
        Action::Grow => Gesture::Grow,
        Action::Taller => Gesture::Taller,
        Action::Shorter => Gesture::Shorter,
        Action::Wider => Gesture::Wider,
        Action::Narrower => Gesture::Narrower,
        Action::ToggleHold => Gesture::ToggleHold,
        Action::ReleaseAll => Gesture::ReleaseAll,
        Action::ToggleCladogram => Gesture::ToggleCladogram,
        Action::Show(style) => Gesture::SwitchTo(style),
        Action::NextStyle => Gesture::NextStyle,
        Action::Turn => Gesture::Turn,
        Action::Sequences(SequenceAction::Toggle) => Gesture::ToggleSequences,
        _ => return None,
    })
}

impl Document {
    fn gesture_context<'a>(&'a self, frame: &'a Frame) -> GestureContext<'a> {
        let selected = self.selected_node();
        let mut context = GestureContext::new(&self.version().summary, frame);
        context.scene = self.scene.as_ref();
        context.node = selected.map(|details| details.node);
        context.node_x = selected.map_or(0.0, |details| details.extent(frame.view.layout).node_x);
        context.is_cell = selected.is_some_and(|details| details.cell.is_some());
        context.area = self.selected_area(frame);
        context.pointed_axis = self.pointed_axis;
        context.hits = self.search.found.as_ref().map(|found| &found.hits.nodes);
        context
    }

    /// Has the view carry out a gesture. A view that takes reading the tree to find is gone to later.
    pub(super) fn apply(&mut self, gesture: &Gesture) {
        let Some(frame) = self.target_frame() else { return };
        let change = if gesture.is_nudge() { Change::Nudge } else { Change::Step };
        match frame.kind().apply(gesture, &self.gesture_context(&frame)) {
            Outcome::Unchanged => {}
            Outcome::Now(view) => self.navigation.go(*view, change),
            Outcome::Later(find) => self.go_later(change, |tree| Ok(find(tree)?)),
        }
    }

    /// Carries out a gesture of the hand, unless a view is being found: that view would take the gesture back.
    pub(super) fn apply_unless_going(&mut self, gesture: &Gesture) {
        if !self.view_finder.is_busy() {
            self.apply(gesture);
        }
    }

    pub(super) fn go_later(
        &mut self,
        change: Change,
        find: impl FnOnce(&Tree) -> Result<View> + Send + 'static,
    ) {
        let dataset = self.dataset.clone();
        self.view_finder.submit(move |(), _| Ok((find(dataset.tree())?, change)));
    }

    pub(crate) fn allows(&self, action: Action) -> bool {
        if let Some(gesture) = gesture_of(action) {
            return self
                .target_frame()
                .is_some_and(|frame| frame.kind().allows(&gesture, &self.gesture_context(&frame)));
        }
        match action {
            Action::Bookmark => self.selected_node().is_some(),
            Action::FindNearest => self.selected_node().is_some_and(|details| !details.name.is_empty()),
            Action::FindCarriers => self.selected_node().is_some_and(|details| !details.mutations.is_empty()),
            Action::SaveQuery => self.search.found.is_some() && self.dataset.is_condition(&self.search.text),
            Action::Mark | Action::MarkAsNew => self.selection.is_some(),
            Action::Unmark => self.selection.is_some() && self.active_set_name().is_some(),
            Action::KeepHits => self.search.found.as_ref().is_some_and(|found| !found.hits.nodes.is_empty()),
            Action::Next | Action::Previous | Action::GrowSet => self.stops().is_some(),
            Action::Deselect => {
                self.selection.is_some() || !self.focus.is_empty() || !self.search.text.is_empty()
            }
            Action::Sequences(action) => self.allows_on_sequences(action),
            _ => true,
        }
    }

    /// True while it is not yet known what is selected, or which view is gone to. Keys may come faster than a slow disk
    /// answers, so they wait for this to end.
    pub(crate) fn is_undecided(&self) -> bool {
        self.picker.is_busy() || self.view_finder.is_busy()
    }

    pub(crate) fn is_ready_for(&self, action: Action) -> bool {
        let needs_hits = matches!(
            action,
            Action::KeepHits | Action::SaveQuery | Action::Next | Action::Previous | Action::GrowSet
        );
        !(self.is_undecided() || needs_hits && (self.search.is_busy() || self.editor.is_busy()))
    }

    pub(crate) fn perform(&mut self, action: Action) {
        match action {
            _ if !self.allows(action) => {}
            _ if let Some(gesture) = gesture_of(action) => self.apply(&gesture),
            Action::Bookmark => self.bookmark_selection(),
            Action::Mark | Action::MarkAsNew => self.mark_selection(action == Action::MarkAsNew),
            Action::Unmark => self.unmark_selection(),
            Action::KeepHits => self.keep_hits(),
            Action::SaveQuery => self.save_query(),
            Action::FindNearest => self.find_nearest(),
            Action::FindCarriers => self.find_carriers(),
            Action::Next | Action::Previous if let Some(stops) = self.stops() => {
                self.select(Pick::Onward(stops, action == Action::Next), AfterSelecting::Show);
            }
            Action::GrowSet if let Some(stops) = self.stops() => self.grow_all(stops),
            Action::Sequences(action) => self.act_on_sequences(action),
            Action::Walk(step) => self.select(Pick::Step(step), AfterSelecting::Reveal),
            Action::Deselect if self.selection.is_none() && self.focus.is_empty() => self.search.text.clear(),
            Action::Deselect => self.deselect(),
            _ => {}
        }
    }

    /// Gives room to all of these hits or marks at once.
    pub fn grow_all(&mut self, stops: Stops) {
        let Some(frame) = self.target_frame() else { return };
        self.go_later(Change::Step, move |tree| {
            let (nodes, columns) = match stops {
                Stops::Hits(hits) => (hits.nodes, Vec::new()),
                Stops::Set(set) => (set.with_rows(tree)?, set.cells.columns()),
            };
            Ok(frame.kind().showing_set(tree, &frame, &nodes, &columns)?)
        });
    }

    /// Brings several nodes into view at once.
    pub fn show_all(&mut self, ids: Vec<NodeId>) {
        let Some(frame) = self.target_frame().filter(|_| !ids.is_empty()) else { return };
        self.go_later(Change::Step, move |tree| {
            let nodes = ids.iter().map(|&id| tree.node(id)).collect::<Result<Vec<_>, _>>()?;
            Ok(frame.view.unstretched().showing(tree, &frame.canvas, &nodes)?)
        });
    }

    /// The index of the present filter in [`FILTERS`].
    pub fn filter_level(&self) -> usize {
        FILTERS.iter().position(|(filter, _)| *filter == self.navigation.target().doi.filter).unwrap_or(0)
    }

    /// Chooses one of the [`FILTERS`] by its index.
    pub fn set_filter_level(&mut self, level: usize) {
        self.apply_unless_going(&Gesture::Filter(FILTERS[level].0));
    }
}
