//! What commands and the wheel do to an open tree.

use std::ops::Range;

use concertina_scene::{Axis, Frame, View};
use concertina_store::Layout;

use super::editor::Chore;
use super::{Area, Change, Choice, Document, Then};
use crate::command::Action;

/// Thirty notches take a tree of a million leaves to where its names can be read.
const NOTCH: f64 = 1.4;
const MOST_X_MAGNIFICATION: f64 = 1e7;
/// A clade that is grown is widened too, if it has less than this part of the tree's width.
const NARROW: f64 = 0.25;
/// The most that is held when nothing is selected, which leaves room for more.
const HELD_FOCUS: f64 = 0.25;

/// The largest useful share of the screen for one cell of each axis.
fn max_cells(frame: &Frame) -> [f64; 2] {
    let (x_cells, leaves) = (frame.view.x.cells() as f64, frame.view.y.cells() as f64);
    [MOST_X_MAGNIFICATION / x_cells, (1.6 * frame.line_share()).max(4.0 / leaves).min(0.5)]
}

fn middle(axis: &Axis, cells: &Range<u64>) -> f64 {
    axis.position(cells.start as f64) + axis.share(cells) / 2.0
}

fn released(axis: &Axis) -> Axis {
    axis.released(&(0..axis.cells()), false)
}

impl Document {
    /// Stretches the horizontal and the vertical axis around positions on them.
    pub fn stretch(&mut self, at: [f64; 2], notches: [f64; 2], now: f64) {
        let Some(frame) = self.target_frame() else { return };
        let (max_cells, mut view) = (max_cells(&frame), frame.view);
        for (index, axis) in [&mut view.x, &mut view.y].into_iter().enumerate() {
            if notches[index] != 0.0 {
                *axis = axis.stretch(at[index], NOTCH.powf(notches[index]), max_cells[index]);
            }
        }
        self.navigation.go(view, Change::Nudge, now);
    }

    pub fn allows(&self, action: Action) -> bool {
        let (view, summary) = (self.navigation.target(), &self.subject.version.summary);
        let is_held = !view.x.held().is_empty() || !view.y.held().is_empty();
        match action {
            Action::Undo => self.navigation.undo_turn().is_some(),
            Action::Redo => self.navigation.redo_turn().is_some(),
            Action::Reset => *view != view.unstretched(),
            Action::Grow | Action::Mark | Action::MarkAsNew => self.selection.is_some(),
            Action::Unmark => self.selection.is_some() && self.active_set().is_some(),
            Action::KeepHits => self.search.hits.as_ref().is_some_and(|hits| !hits.nodes.is_empty()),
            Action::Next | Action::Previous | Action::GrowSet => self.leading_nodes().is_some(),
            Action::Deselect => {
                self.selection.is_some() || !self.focus.is_empty() || !self.search.text.is_empty()
            }
            Action::ToggleHold => self.selection.is_some() || !view.y.is_uniform(),
            Action::ReleaseAll => is_held,
            Action::ToggleCladogram => summary.drawable(Layout::Phylogram) == Layout::Phylogram,
            Action::Taller | Action::Shorter | Action::Wider | Action::Narrower | Action::Walk(_) => true,
        }
    }

    /// Keys may come faster than a slow disk says what is selected or found, so actions wait for their turn.
    pub fn act(&mut self, action: Action) {
        self.waiting.push_back(action);
    }

    pub(super) fn act_in_turn(&mut self, now: f64) {
        let needs_hits = |action: &Action| {
            matches!(action, Action::KeepHits | Action::Next | Action::Previous | Action::GrowSet)
        };
        while !self.selector.is_busy()
            && let Some(action) = self.waiting.pop_front_if(|action| {
                !(needs_hits(action) && (self.search.is_busy() || self.editor.is_busy()))
            })
        {
            if self.allows(action) {
                self.perform(action, now);
            }
        }
    }

    pub fn deselect(&mut self) {
        (self.selection, self.focus) = (None, Vec::new());
        self.select(Choice::Nothing, Then::Stay);
    }

    fn perform(&mut self, action: Action, now: f64) {
        let Some(frame) = self.target_frame() else { return };
        let (summary, area, mut view) =
            (&self.subject.version.summary, self.selected_area(&frame), frame.view.clone());
        let centre = match &area {
            Some(area) => [middle(&view.x, &area.x), middle(&view.y, &area.y)],
            None => [&view.x, &view.y].map(|axis| middle(axis, &axis.peak().0)),
        };
        match action {
            Action::Undo if self.navigation.undo(now) => return self.editor.ask(Chore::Undo),
            Action::Redo if self.navigation.redo(now) => return self.editor.ask(Chore::Redo),
            Action::Undo | Action::Redo => return,
            Action::Mark | Action::MarkAsNew => return self.mark_selection(action == Action::MarkAsNew),
            Action::Unmark => return self.unmark_selection(),
            Action::KeepHits => return self.keep_hits(),
            Action::Next | Action::Previous => return self.step_through(action == Action::Next),
            Action::GrowSet => return self.grow_all(self.leading_nodes().cloned().unwrap_or_default()),
            Action::Taller => return self.stretch(centre, [0.0, 2.0], now),
            Action::Shorter => return self.stretch(centre, [0.0, -2.0], now),
            Action::Wider => return self.stretch(centre, [1.0, 0.0], now),
            Action::Narrower => return self.stretch(centre, [-1.0, 0.0], now),
            Action::Walk(step) => return self.select(Choice::Step(step), Then::Reveal),
            Action::Deselect if self.selection.is_none() && self.focus.is_empty() => {
                return self.search.text.clear();
            }
            Action::Deselect => return self.deselect(),
            Action::Reset => view = view.unstretched(),
            Action::Grow => view = area.map_or(view, |area| grown(&frame, area)),
            Action::ToggleHold => view.y = toggle_hold(&view.y, area.map(|area| area.y)),
            Action::ReleaseAll => (view.x, view.y) = (released(&view.x), released(&view.y)),
            Action::ToggleCladogram => {
                let other =
                    if view.layout == Layout::Cladogram { Layout::Phylogram } else { Layout::Cladogram };
                view = view.with_layout(summary, other);
            }
        }
        self.navigation.go(view, Change::Step, now);
    }

    /// Moves the view after a node was selected.
    pub(super) fn follow(&mut self, then: Then, now: f64) {
        match (then, self.target_frame(), self.selected_node()) {
            (Then::Grow, ..) => self.perform(Action::Grow, now),
            (Then::Show, Some(frame), Some(details)) => {
                let (cells, line, mut view) = (details.node.leaf_cells(), frame.line_share(), frame.view);
                if view.y.share(&cells) < (line * f64::from(details.node.leaves)).min(0.5) {
                    view.y = view.y.open(cells, 1.3 * line);
                }
                self.navigation.go(view, Change::Nudge, now);
            }
            (Then::Reveal, Some(frame), Some(details)) => {
                let x = details.reach(frame.view.layout).x;
                let (x_cell, mut view) = (frame.x_cells(x..x).start as f64, frame.view);
                (view.x, view.y) = (view.x.reveal(x_cell), view.y.reveal(details.node.y));
                self.navigation.go(view, Change::Nudge, now);
            }
            _ => {}
        }
    }
}

fn grown(frame: &Frame, area: Area) -> View {
    let ([max_x, max_y], mut view) = (max_cells(frame), frame.view.clone());
    let width = (area.x.end - area.x.start) as f64 / view.x.cells() as f64;
    if area.y.end - area.y.start > 1 && (1.0 / MOST_X_MAGNIFICATION..NARROW).contains(&width) {
        view.x = view.x.open(area.x, max_x);
    } else if view.x.held().is_empty() {
        view.x = Axis::uniform(view.x.cells());
    }
    view.y = view.y.open(area.y, max_y);
    view
}

/// For the selected cells, or else the middle of the focus.
fn toggle_hold(axis: &Axis, selected: Option<Range<u64>>) -> Axis {
    let cells = selected.unwrap_or_else(|| {
        let (zone, _) = axis.peak();
        let spare = (1.0 - HELD_FOCUS / axis.share(&zone)).max(0.0) / 2.0;
        let trim = ((zone.end - zone.start) as f64 * spare) as u64;
        zone.start + trim..zone.end - trim
    });
    let is_held = axis.held().iter().any(|held| held.start <= cells.start && cells.end <= held.end);
    if is_held { axis.released(&cells, false) } else { axis.holding(cells) }
}
