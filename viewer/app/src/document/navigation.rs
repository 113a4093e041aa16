//! The view that the user has asked for, the one on screen on its way there, and the steps to go back through.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use concertina_scene::{Style, View};

const ANIMATION_SECONDS: f64 = 0.25;
/// With the time in which the highlight on new nodes fades.
const DOI_SECONDS: f64 = 0.8;
/// Turns of the wheel that follow each other this closely are undone together.
const BURST_SECONDS: f64 = 0.7;
const SAVE_AFTER_SECONDS: f64 = 0.5;
pub const UNDO_STEPS: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Step,
    /// One of a quick series.
    Nudge,
    /// Follows the hand at once. The whole drag, up to `let_go`, is one step to undo.
    Drag,
    /// Undone together with the edit just before it.
    WithEdit,
}

/// A step to undo or redo: a view to go to, an edit whose inverse the editor has, or both.
struct Past {
    view: Option<View>,
    has_edit: bool,
    /// Puts the steps of all open trees in order.
    turn: u64,
}

impl Past {
    fn new(view: Option<View>, has_edit: bool) -> Self {
        static TURNS: AtomicU64 = AtomicU64::new(0);
        Self { view, has_edit, turn: TURNS.fetch_add(1, Relaxed) }
    }
}

/// A change that the user has made to the view, for linked trees to follow.
pub struct Lead {
    pub before: View,
    pub is_dragged: bool,
}

/// Times are seconds on the window's clock.
pub struct Navigation {
    target: View,
    /// Where the running animation started.
    from: Option<View>,
    last_change: Option<Change>,
    changed_at: f64,
    is_saved: bool,
    lead: Option<Lead>,
    /// What the last step was a series of edits to.
    series: Option<egui::Id>,
    undo: VecDeque<Past>,
    redo: Vec<Past>,
}

impl Navigation {
    pub fn new(target: View) -> Self {
        let (undo, redo) = Default::default();
        Self {
            target,
            from: None,
            last_change: None,
            changed_at: f64::MIN,
            is_saved: true,
            lead: None,
            series: None,
            undo,
            redo,
        }
    }

    pub fn target(&self) -> &View {
        &self.target
    }

    fn is_refocusing(&self) -> bool {
        self.from.as_ref().is_some_and(|from| {
            [from.style, self.target.style] == [Style::Doi; 2] && from.doi != self.target.doi
        })
    }

    fn seconds(&self) -> f64 {
        if self.is_refocusing() { DOI_SECONDS } else { ANIMATION_SECONDS }
    }

    /// From 0 to 1, fast at first so that the picture answers at once. A degree-of-interest tree has a pace of its own.
    fn eased(&self, now: f64) -> f64 {
        let t = ((now - self.changed_at) / self.seconds()).clamp(0.0, 1.0);
        if self.is_refocusing() { t } else { 1.0 - (1.0 - t).powi(3) }
    }

    pub fn shown(&self, now: f64) -> View {
        match &self.from {
            // Only an accordion is stretched, and only from another.
            Some(from) if from.style != self.target.style || from.style == Style::Treemap => {
                self.target.clone()
            }
            Some(from) if self.is_moving(now) => from.blend(&self.target, self.eased(now)),
            _ => self.target.clone(),
        }
    }

    /// One layout cannot be bent into another, so the new one fades in instead.
    pub fn opacity(&self, now: f64) -> f64 {
        let is_new_layout = self.from.as_ref().is_some_and(|from| {
            let is_zoomed =
                self.target.style == Style::Treemap && !from.treemap.has_zoom_of(&self.target.treemap);
            is_zoomed || (from.style, from.layout) != (self.target.style, self.target.layout)
        });
        if is_new_layout { self.eased(now) } else { 1.0 }
    }

    pub fn is_moving(&self, now: f64) -> bool {
        self.from.is_some() && now < self.changed_at + self.seconds()
    }

    pub fn go(&mut self, view: View, change: Change, now: f64) {
        if view == self.target {
            return;
        }
        let goes_on = self.last_change == Some(change)
            && (change == Change::Drag || change == Change::Nudge && now - self.changed_at < BURST_SECONDS);
        let before = self.head_for(view, Some(change), now);
        match self.undo.back_mut() {
            Some(Past { view: view @ None, .. }) if change == Change::WithEdit => *view = Some(before),
            _ if goes_on => {}
            _ => self.remember(Past::new(Some(before), false)),
        }
    }

    /// Follows another tree. That is no step to undo, as undoing the other's step brings this one back too.
    pub fn trail(&mut self, view: View, is_dragged: bool, now: f64) {
        if view != self.target {
            let lead = self.lead.take();
            self.head_for(view, is_dragged.then_some(Change::Drag), now);
            (self.lead, self.last_change) = (lead, None);
        }
    }

    pub fn take_lead(&mut self) -> Option<Lead> {
        self.lead.take()
    }

    fn remember(&mut self, past: Past) {
        self.undo.push_back(past);
        self.undo.drain(..self.undo.len().saturating_sub(UNDO_STEPS));
        self.redo.clear();
    }

    /// Returns whether the edit goes on with the series of the last step, and so is no step of its own.
    pub fn record_edit(&mut self, series: Option<egui::Id>) -> bool {
        let goes_on = series.is_some() && self.series == series;
        if !goes_on {
            self.remember(Past::new(None, true));
        }
        (self.series, self.last_change) = (series, None);
        goes_on
    }

    pub fn let_go(&mut self) {
        self.last_change = None;
    }

    /// Returns the target that was replaced.
    fn head_for(&mut self, view: View, change: Option<Change>, now: f64) -> View {
        let is_dragged = change == Some(Change::Drag);
        self.lead.get_or_insert_with(|| Lead { before: self.target.clone(), is_dragged });
        self.from = (!is_dragged).then(|| self.shown(now));
        (self.last_change, self.series, self.changed_at, self.is_saved) = (change, None, now, false);
        std::mem::replace(&mut self.target, view)
    }

    /// When the step that would be undone was taken, as a count; `None` if there is none.
    pub fn undo_turn(&self) -> Option<u64> {
        self.undo.back().map(|past| past.turn)
    }

    pub fn redo_turn(&self) -> Option<u64> {
        self.redo.last().map(|past| past.turn)
    }

    /// Returns whether the step has an edit, which the caller must undo.
    pub fn undo(&mut self, now: f64) -> bool {
        let inverse = self.undo.pop_back().map(|past| self.revisit(past, now));
        inverse.is_some_and(|past| self.redo.push_mut(past).has_edit)
    }

    pub fn redo(&mut self, now: f64) -> bool {
        let inverse = self.redo.pop().map(|past| self.revisit(past, now));
        inverse.is_some_and(|past| self.undo.push_back_mut(past).has_edit)
    }

    fn revisit(&mut self, Past { view, has_edit, .. }: Past, now: f64) -> Past {
        (self.series, self.last_change) = (None, None);
        Past::new(view.map(|view| self.head_for(view, None, now)), has_edit)
    }

    /// When the view will have rested long enough to be saved; `None` if it is saved.
    pub fn save_at(&self) -> Option<f64> {
        (!self.is_saved).then_some(self.changed_at + SAVE_AFTER_SECONDS)
    }

    pub fn take_unsaved(&mut self) -> Option<View> {
        (!std::mem::replace(&mut self.is_saved, true)).then(|| self.target.clone())
    }
}
