//! The session's one undo history. It holds changes of view and edits of all open documents, in the order of time.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use concertina_api::explorer::FreshVersion;
use concertina_api::{Derivation, Undo, Version};
use concertina_scene::View;

const MOST_STEPS: usize = 500;

/// Tells one open document from all others, also after panes have moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DocumentId(u64);

impl DocumentId {
    pub(crate) fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Relaxed))
    }
}

/// The place for what takes an edit back. A step gets it at once, and the edit's task fills it in later. Undoing and
/// redoing run in the same queue after that task, and each leaves its own inverse here.
#[derive(Clone, Default)]
pub struct Inverse(Arc<Mutex<Undo>>);

impl Inverse {
    pub fn take(&self) -> Undo {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Keeps an inverse, unless there is one already: a series of edits is undone to where it began.
    pub fn fill(&self, undo: Undo) {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.is_empty() {
            *kept = undo;
        }
    }
}

/// One step to undo or to redo: a view to go back to, an edit to take back, or both.
pub struct UndoStep {
    pub document: DocumentId,
    pub view: Option<View>,
    pub edit: Option<Inverse>,
    /// True for a change of view that is undone together with the edit just before it.
    pub joins_edit: bool,
    /// If the step has replaced a tree by one that was derived from it, this says how.
    pub derived: Option<Box<Derived>>,
}

/// A derivation in the history. Undoing it goes back to the source, and redoing it derives again.
#[derive(Clone)]
pub struct Derived {
    pub source: Version,
    pub how: Derivation,
    pub result: FreshVersion,
}

#[derive(Default)]
pub struct History {
    done: VecDeque<UndoStep>,
    undone: Vec<UndoStep>,
}

impl History {
    pub fn record(&mut self, step: UndoStep) {
        self.undone.clear();
        match self.done.back_mut() {
            Some(last) if step.joins_edit && last.document == step.document && last.view.is_none() => {
                last.view = step.view;
            }
            _ => self.done.push_back(step),
        }
        self.done.drain(..self.done.len().saturating_sub(MOST_STEPS));
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// Passes the latest step to `revert`, which takes it back and leaves in it what would make it again.
    pub fn undo(&mut self, revert: impl FnOnce(&mut UndoStep)) {
        if let Some(step) = self.done.pop_back() {
            revert(self.undone.push_mut(step));
        }
    }

    /// Does the same with the step that was undone last.
    pub fn redo(&mut self, revert: impl FnOnce(&mut UndoStep)) {
        if let Some(step) = self.undone.pop() {
            revert(self.done.push_back_mut(step));
        }
    }

    /// Takes the step that was undone last out of the history, if it is a derivation. Deriving again records it anew.
    pub fn take_undone_derivation(&mut self) -> Option<Box<Derived>> {
        self.undone.pop_if(|step| step.derived.is_some())?.derived
    }

    /// Forgets the steps of documents that have been closed. A derivation lasts while any version of its dataset is open.
    pub fn retain(&mut self, is_open: impl Fn(DocumentId) -> bool, has_open_version: impl Fn(&str) -> bool) {
        let stays = |step: &UndoStep| match &step.derived {
            Some(derived) => has_open_version(&derived.source.name),
            None => is_open(step.document),
        };
        self.done.retain(stays);
        self.undone.retain(stays);
    }
}
