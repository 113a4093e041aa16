//! What commands and the wheel do to an open tree.

use std::ops::Range;

use concertina_scene::{Axis, Frame, HorizontalAxis, Style, View};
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

/// From a cell that is gone to, which may start a motif.
const SHOWN_COLUMNS: u64 = 12;

/// The largest useful share of the screen for one cell of each axis.
fn max_cells(frame: &Frame, across: HorizontalAxis) -> [f64; 2] {
    let [x_cells, leaves] = frame.view.axes(across).map(|axis| axis.cells() as f64);
    let roomy = |share: f64, cells: f64| (1.6 * share).max(4.0 / cells).min(0.5);
    let x = if across == HorizontalAxis::Columns {
        roomy(frame.letter_share(), x_cells)
    } else {
        MOST_X_MAGNIFICATION / x_cells
    };
    [x, roomy(frame.line_share(), leaves)]
}

fn middle(axis: &Axis, cells: &Range<u64>) -> f64 {
    axis.position(cells.start as f64) + axis.share(cells) / 2.0
}

fn released(axis: &Axis) -> Axis {
    axis.released(&(0..axis.cells()), false)
}

impl Document {
    /// Stretches a horizontal axis and the vertical one around positions on them.
    pub fn stretch(&mut self, across: HorizontalAxis, at: [f64; 2], notches: [f64; 2], now: f64) {
        let Some(frame) = self.target_frame() else { return };
        let (max_cells, mut view) = (max_cells(&frame, across), frame.view);
        for (index, axis) in view.axes_mut(across).into_iter().enumerate() {
            if notches[index] != 0.0 {
                *axis = axis.stretch(at[index], NOTCH.powf(notches[index]), max_cells[index]);
            }
        }
        self.navigation.go(view, Change::Nudge, now);
    }

    pub fn allows(&self, action: Action) -> bool {
        let (view, summary) = (self.navigation.target(), &self.subject.version.summary);
        if let Some(is_allowed) = self.allows_in_style(action) {
            return is_allowed;
        }
        match action {
            Action::Bookmark => self.selected_node().is_some(),
            Action::Undo => self.navigation.undo_turn().is_some(),
            Action::Redo => self.navigation.redo_turn().is_some(),
            Action::Reset => *view != view.unstretched(),
            Action::Grow | Action::Mark | Action::MarkAsNew => self.selection.is_some(),
            Action::Unmark => self.selection.is_some() && self.active_set().is_some(),
            Action::KeepHits => self.search.hits.as_ref().is_some_and(|hits| !hits.nodes.is_empty()),
            Action::Next | Action::Previous | Action::GrowSet => self.leading().is_some(),
            Action::Deselect => {
                self.selection.is_some() || !self.focus.is_empty() || !self.search.text.is_empty()
            }
            Action::ToggleHold => self.selection.is_some() || !view.y.is_uniform(),
            Action::ReleaseAll => *view != view.map_axes(released),
            Action::Sequences(action) => self.allows_on_sequences(action),
            Action::ToggleCladogram => summary.drawable(Layout::Phylogram) == Layout::Phylogram,
            _ => true,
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
        // Outside the accordion, the editor's worker finds the next view.
        while !(self.selector.is_busy() || self.is_going)
            && let Some(action) = self.waiting.pop_front_if(|action| {
                !(needs_hits(action) && (self.search.is_busy() || self.editor.is_busy()))
            })
        {
            match self.allows_in_style(action) {
                Some(true) => self.perform_in_style(action, now),
                None if self.allows(action) => self.perform(action, now),
                _ => {}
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
        let pointed_at = if view.shown_sequences().is_some() { self.across } else { HorizontalAxis::Tree };
        let across = area.as_ref().map_or(pointed_at, |area| area.across);
        let centre = match (&area, view.axes(across)) {
            (Some(area), [x, y]) => [middle(x, &area.x), middle(y, &area.y)],
            (None, axes) => axes.map(|axis| middle(axis, &axis.peak().0)),
        };
        match action {
            Action::Undo if self.navigation.undo(now) => return self.editor.ask(Chore::Undo),
            Action::Redo if self.navigation.redo(now) => return self.editor.ask(Chore::Redo),
            Action::Undo | Action::Redo | Action::Show(_) | Action::NextStyle | Action::Turn => return,
            Action::Bookmark => return self.bookmark_selection(),
            Action::Mark | Action::MarkAsNew => return self.mark_selection(action == Action::MarkAsNew),
            Action::Unmark => return self.unmark_selection(),
            Action::KeepHits => return self.keep_hits(),
            Action::Next | Action::Previous => return self.step_through(action == Action::Next),
            Action::GrowSet => return self.leading().into_iter().for_each(|leading| self.grow_all(leading)),
            Action::Sequences(action) => return self.act_on_sequences(action, now),
            Action::Taller => return self.stretch(across, centre, [0.0, 2.0], now),
            Action::Shorter => return self.stretch(across, centre, [0.0, -2.0], now),
            Action::Wider => return self.stretch(across, centre, [1.0, 0.0], now),
            Action::Narrower => return self.stretch(across, centre, [-1.0, 0.0], now),
            Action::Walk(step) => return self.select(Choice::Step(step), Then::Reveal),
            Action::Deselect if self.selection.is_none() && self.focus.is_empty() => {
                return self.search.text.clear();
            }
            Action::Deselect => return self.deselect(),
            Action::Reset => view = view.unstretched(),
            Action::Grow => view = area.map_or(view, |area| grown(&frame, area)),
            Action::ToggleHold => match (area, view.axes_mut(across)) {
                (Some(area), [x, y]) if across == HorizontalAxis::Columns && area.y == (0..y.cells()) => {
                    *x = toggle_hold(x, Some(area.x))
                }
                (area, [_, y]) => *y = toggle_hold(y, area.map(|area| area.y)),
            },
            Action::ReleaseAll => view = view.map_axes(released),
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
            (_, _, Some(details)) if self.style() != Style::Accordion => {
                self.follow_in_style(then, details.node, now)
            }
            (Then::Grow, ..) => self.perform(Action::Grow, now),
            (Then::Show, Some(frame), Some(details)) => {
                let (area, line, mut view) =
                    (Area::of(details, &frame), frame.line_share(), frame.view.clone());
                let [x, y] = view.axes_mut(area.across);
                if y.share(&area.y) < (line * f64::from(details.node.leaves)).min(0.5) {
                    *y = y.open(area.y, 1.3 * line);
                }
                if details.cell.is_some()
                    && area.across == HorizontalAxis::Columns
                    && x.share(&area.x) < frame.letter_share()
                {
                    *x = x.open(
                        area.x.start..x.cells().min(area.x.start + SHOWN_COLUMNS),
                        1.3 * frame.letter_share(),
                    );
                }
                self.navigation.go(view, Change::Nudge, now);
            }
            (Then::Reveal, Some(frame), Some(details)) => {
                let (area, node_x) = (Area::of(details, &frame), details.reach(frame.view.layout).x);
                let (x_cell, mut view) = (frame.x_cells(node_x..node_x).start, frame.view);
                let [x, y] = view.axes_mut(area.across);
                match area.across {
                    HorizontalAxis::Tree => *x = x.reveal(x_cell as f64),
                    HorizontalAxis::Columns if details.cell.is_some() => {
                        *x = x.reveal(area.x.start as f64 + 0.5)
                    }
                    HorizontalAxis::Columns => {}
                }
                *y = y.reveal(details.node.y);
                self.navigation.go(view, Change::Nudge, now);
            }
            _ => {}
        }
    }
}

fn grown(frame: &Frame, area: Area) -> View {
    let ([max_x, max_y], mut view) = (max_cells(frame, area.across), frame.view.clone());
    if area.across == HorizontalAxis::Columns {
        for (axis, (cells, max_cell)) in
            view.axes_mut(area.across).into_iter().zip([(area.x, max_x), (area.y, max_y)])
        {
            if cells != (0..axis.cells()) {
                *axis = axis.open(cells, max_cell);
            }
        }
        return view;
    }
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
