//! The view that the user has asked for, and the one on screen that is on its way there.

use concertina_api::NodeId;
use concertina_scene::View;

use crate::history::{DocumentId, Inverse, UndoStep};

/// Turns of the wheel that follow each other this closely are undone together.
const BURST_SECONDS: f64 = 0.7;
const SAVE_AFTER_SECONDS: f64 = 0.5;

/// How a change of view is animated and undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// It is a step of its own.
    Step,
    /// It is one of a quick series, such as turns of the wheel, that is undone together.
    Nudge,
    /// It follows the hand at once, and the whole drag is one step.
    Drag,
    /// It is undone together with the edit just before it.
    WithEdit,
}

/// Names a series of edits that overwrite each other while the user types, and that are undone together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditSeries {
    /// The note on this node is being typed.
    Note(NodeId),
    /// The colour of the set with this id is being chosen.
    SetColor(u64),
}

/// A change that the user has made to the view, for linked trees to follow.
pub struct Movement {
    pub before: View,
    pub is_dragged: bool,
}

/// The view of one document. Times are seconds on the session's clock.
pub struct Navigation {
    document: DocumentId,
    target: View,
    /// The view in which the running animation started.
    from: Option<View>,
    now: f64,
    changed_at: f64,
    last_change: Option<Change>,
    is_saved: bool,
    movement: Option<Movement>,
    /// The series that the last step belongs to, with that step's inverse.
    series: Option<(EditSeries, Inverse)>,
    /// The steps that the session's history has yet to take.
    new_steps: Vec<UndoStep>,
}

impl Navigation {
    pub(super) fn new(document: DocumentId, target: View) -> Self {
        Self {
            document,
            target,
            from: None,
            now: 0.0,
            changed_at: f64::MIN,
            last_change: None,
            is_saved: true,
            movement: None,
            series: None,
            new_steps: Vec::new(),
        }
    }

    pub(super) fn set_time(&mut self, now: f64) {
        self.now = now;
    }

    /// The view that the picture will have when it comes to rest.
    pub fn target(&self) -> &View {
        &self.target
    }

    /// Gives the view that is on screen now.
    pub fn shown(&self) -> View {
        match self.animation() {
            Some((from, transition)) if transition.blends => {
                from.blend(&self.target, transition.progress(self.now - self.changed_at))
            }
            _ => self.target.clone(),
        }
    }

    /// Says how far a picture that cannot be bent from the one before has faded in, from 0 to 1.
    pub(crate) fn opacity(&self) -> f64 {
        match self.animation() {
            Some((_, transition)) if transition.fades => transition.progress(self.now - self.changed_at),
            _ => 1.0,
        }
    }

    pub(crate) fn is_moving(&self) -> bool {
        self.animation().is_some()
    }

    fn animation(&self) -> Option<(&View, concertina_scene::Transition)> {
        let from = self.from.as_ref()?;
        let transition = from.transition_to(&self.target);
        (self.now < self.changed_at + transition.seconds).then_some((from, transition))
    }

    /// Goes to another view, as a change that can be undone.
    pub fn go(&mut self, view: View, change: Change) {
        if view == self.target {
            return;
        }
        let is_quick = self.now - self.changed_at < BURST_SECONDS;
        let goes_on = self.last_change == Some(change)
            && (change == Change::Drag || change == Change::Nudge && is_quick);
        let before = self.head_for(view, Some(change));
        if !goes_on {
            let joins_edit = change == Change::WithEdit;
            self.new_steps.push(UndoStep {
                document: self.document,
                view: Some(before),
                edit: None,
                joins_edit,
                derived: None,
            });
        }
    }

    /// Follows another tree. That is no step to undo, because undoing the other tree's step brings this one back too.
    pub(crate) fn follow(&mut self, view: View, is_dragged: bool) {
        if view != self.target {
            let movement = self.movement.take();
            self.head_for(view, is_dragged.then_some(Change::Drag));
            self.movement = movement;
            self.last_change = None;
        }
    }

    /// Goes to a view without recording a step, and returns the target that it replaces.
    pub(super) fn head_for(&mut self, view: View, change: Option<Change>) -> View {
        let is_dragged = change == Some(Change::Drag);
        self.movement.get_or_insert_with(|| Movement { before: self.target.clone(), is_dragged });
        self.from = (!is_dragged).then(|| self.shown());
        self.last_change = change;
        self.series = None;
        self.changed_at = self.now;
        self.is_saved = false;
        std::mem::replace(&mut self.target, view)
    }

    /// Records an edit as a step, unless it goes on with the last step's series. It returns where its inverse goes.
    pub(super) fn record_edit(&mut self, series: Option<EditSeries>) -> Inverse {
        self.last_change = None;
        if let Some((_, inverse)) = self.series.as_ref().filter(|(open, _)| Some(*open) == series) {
            return inverse.clone();
        }
        let inverse = Inverse::default();
        self.series = series.map(|series| (series, inverse.clone()));
        let edit = Some(inverse.clone());
        self.new_steps.push(UndoStep {
            document: self.document,
            view: None,
            edit,
            joins_edit: false,
            derived: None,
        });
        inverse
    }

    /// Makes the next change or edit a step of its own.
    pub(crate) fn end_step(&mut self) {
        self.last_change = None;
        self.series = None;
    }

    pub(crate) fn take_steps(&mut self) -> Vec<UndoStep> {
        std::mem::take(&mut self.new_steps)
    }

    pub(crate) fn take_movement(&mut self) -> Option<Movement> {
        self.movement.take()
    }

    /// The time at which the view will have rested long enough to be saved. It is `None` if the view is saved.
    pub(crate) fn save_at(&self) -> Option<f64> {
        (!self.is_saved).then_some(self.changed_at + SAVE_AFTER_SECONDS)
    }

    pub(crate) fn take_unsaved(&mut self) -> Option<View> {
        (!std::mem::replace(&mut self.is_saved, true)).then(|| self.target.clone())
    }
}
