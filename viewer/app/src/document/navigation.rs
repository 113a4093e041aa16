//! The view that the user has asked for, the one on screen on its way there, and those to go back to.

use std::collections::VecDeque;

use concertina_scene::View;

const ANIMATION_SECONDS: f64 = 0.25;
/// Turns of the wheel that follow each other this closely are undone together.
const BURST_SECONDS: f64 = 0.7;
const SAVE_AFTER_SECONDS: f64 = 0.5;
const UNDO_STEPS: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Step,
    /// One of a quick series.
    Nudge,
    /// Follows the hand at once. The whole drag, up to `let_go`, is one step to undo.
    Drag,
}

/// Times are seconds on the window's clock.
pub struct Navigation {
    target: View,
    /// Where the running animation started.
    from: Option<View>,
    last_change: Option<Change>,
    changed_at: f64,
    is_saved: bool,
    undo: VecDeque<View>,
    redo: Vec<View>,
}

impl Navigation {
    pub fn new(target: View) -> Self {
        let (undo, redo) = Default::default();
        Self { target, from: None, last_change: None, changed_at: f64::MIN, is_saved: true, undo, redo }
    }

    pub fn target(&self) -> &View {
        &self.target
    }

    /// From 0 to 1, fast at first so that the picture answers at once.
    fn eased(&self, now: f64) -> f64 {
        1.0 - (1.0 - (now - self.changed_at) / ANIMATION_SECONDS).clamp(0.0, 1.0).powi(3)
    }

    pub fn shown(&self, now: f64) -> View {
        match &self.from {
            Some(from) if self.is_moving(now) => from.blend(&self.target, self.eased(now)),
            _ => self.target.clone(),
        }
    }

    /// One layout cannot be bent into another, so the new one fades in instead.
    pub fn opacity(&self, now: f64) -> f64 {
        let is_new_layout = self.from.as_ref().is_some_and(|from| from.layout != self.target.layout);
        if is_new_layout { self.eased(now) } else { 1.0 }
    }

    pub fn is_moving(&self, now: f64) -> bool {
        self.from.is_some() && now < self.changed_at + ANIMATION_SECONDS
    }

    pub fn go(&mut self, view: View, change: Change, now: f64) {
        if view == self.target {
            return;
        }
        let goes_on = self.last_change == Some(change)
            && (change == Change::Drag || change == Change::Nudge && now - self.changed_at < BURST_SECONDS);
        let before = self.head_for(view, Some(change), now);
        if !goes_on {
            self.undo.push_back(before);
            self.undo.drain(..self.undo.len().saturating_sub(UNDO_STEPS));
        }
        self.redo.clear();
    }

    pub fn let_go(&mut self) {
        self.last_change = None;
    }

    /// Returns the target that was replaced.
    fn head_for(&mut self, view: View, change: Option<Change>, now: f64) -> View {
        self.from = (change != Some(Change::Drag)).then(|| self.shown(now));
        (self.last_change, self.changed_at, self.is_saved) = (change, now, false);
        std::mem::replace(&mut self.target, view)
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self, now: f64) {
        if let Some(view) = self.undo.pop_back() {
            let undone = self.head_for(view, None, now);
            self.redo.push(undone);
        }
    }

    pub fn redo(&mut self, now: f64) {
        if let Some(view) = self.redo.pop() {
            let before = self.head_for(view, None, now);
            self.undo.push_back(before);
        }
    }

    /// When the view will have rested long enough to be saved; `None` if it is saved.
    pub fn save_at(&self) -> Option<f64> {
        (!self.is_saved).then_some(self.changed_at + SAVE_AFTER_SECONDS)
    }

    pub fn take_unsaved(&mut self) -> Option<View> {
        (!std::mem::replace(&mut self.is_saved, true)).then(|| self.target.clone())
    }
}
