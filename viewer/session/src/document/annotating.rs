//! What the user does with marks, notes, bookmarks and saved views.

use concertina_api::{
    BookmarkPosition, Combination, Dataset, Edit, Job, NodeId, Result, Selector, Theme, Undo,
};

use super::editor::Snapshot;
use super::{Document, EditSeries, Stops};
use crate::history::UndoStep;

/// The set that keys work on.
#[derive(Clone, Debug, PartialEq)]
pub enum ActiveSet {
    /// The mark set of this name.
    Marks(String),
    /// The nodes that have a note.
    Notes,
}

/// Gives `stem` itself, or with the first number after it that makes it free.
pub fn free_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let stem: String =
        stem.chars().take(80).map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    let numbered = (2u32..).map(|number| format!("{stem} {number}"));
    [stem.clone()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

/// The colour in which nodes with a note are marked.
pub fn note_color(theme: Theme) -> [u8; 3] {
    theme.text()
}

impl Document {
    /// Records a step, and has `edit` carried out after the edits that are waiting.
    fn edit_later(
        &mut self,
        series: Option<EditSeries>,
        edit: impl FnOnce(&Dataset, Job) -> Result<Undo> + Send + 'static,
    ) {
        let inverse = self.navigation.record_edit(series);
        self.editor.submit(move |editor, task| {
            inverse.fill(edit(&editor.dataset, task.job)?);
            editor.snapshot()
        });
    }

    /// Makes an edit, as one step that can be undone.
    pub fn edit(&mut self, edit: Edit) {
        if let Edit::RenameSet { set, name } = &edit
            && self.chosen_set == Some(ActiveSet::Marks(set.clone()))
        {
            self.chosen_set = Some(ActiveSet::Marks(name.clone()));
        }
        self.edit_later(None, |dataset, job| dataset.edit(&[edit], job));
    }

    /// Makes an edit while the user types. Edits of one series that follow each other are undone together.
    pub fn amend(&mut self, series: EditSeries, edit: Edit) {
        self.edit_later(Some(series), |dataset, job| dataset.edit(&[edit], job));
    }

    /// Puts an edit that a background job has made into the history.
    pub(crate) fn record_finished_edit(&mut self, undo: Undo) {
        self.edit_later(None, |_, _| Ok(undo));
    }

    /// Takes a step back, and leaves in it what would make it again.
    pub(crate) fn revert(&mut self, step: &mut UndoStep) {
        step.view = step.view.take().map(|view| self.navigation.head_for(view, None));
        if let Some(inverse) = step.edit.clone() {
            self.editor.submit(move |editor, _| {
                inverse.fill(editor.dataset.undo(inverse.take())?);
                editor.snapshot()
            });
        }
    }

    /// Takes in what other programs have changed.
    pub(crate) fn refresh(&mut self) {
        self.editor.submit(|editor, _| editor.snapshot());
    }

    /// Gives the chosen set, or else the one on top. A set that was just asked for counts before it is there.
    pub fn active_set(&self) -> Option<ActiveSet> {
        let exists = |set: &ActiveSet| match set {
            ActiveSet::Marks(name) => self.editor.is_busy() || self.annotations.set(name).is_ok(),
            ActiveSet::Notes => !self.annotations.noted.is_empty(),
        };
        let top = self.annotations.sets.first().map(|set| ActiveSet::Marks(set.name.clone()));
        [self.chosen_set.clone(), top, Some(ActiveSet::Notes)].into_iter().flatten().find(exists)
    }

    pub(crate) fn active_set_name(&self) -> Option<String> {
        if let ActiveSet::Marks(name) = self.active_set()? { Some(name) } else { None }
    }

    /// Gives what "next", "previous" and "grow" lead to: the hits during a search, or else the active set.
    pub(super) fn stops(&self) -> Option<Stops> {
        match (&self.search.found, self.active_set()) {
            (Some(found), _) => (!found.hits.nodes.is_empty()).then(|| Stops::Hits(found.hits.clone())),
            (None, Some(ActiveSet::Marks(name))) => {
                self.annotations.set(&name).ok().filter(|set| !set.is_empty()).cloned().map(Stops::Set)
            }
            (None, _) => (!self.annotations.noted.is_empty())
                .then(|| Stops::Hits(self.annotations.noted.clone().into())),
        }
    }

    /// Finds a free name for a new set, and makes that set the active one.
    fn start_set(&mut self, stem: &str) -> String {
        let active = self.active_set_name();
        let name =
            free_name(stem, |name| self.annotations.set(name).is_ok() || active.as_deref() == Some(name));
        self.chosen_set = Some(ActiveSet::Marks(name.clone()));
        name
    }

    pub(super) fn mark_selection(&mut self, in_new_set: bool) {
        let Some(selector) = self.selector() else { return };
        let name = self.selected_node().map(|details| details.name.clone());
        let stem = name.filter(|name| in_new_set && !name.trim().is_empty());
        let set = match self.active_set_name().filter(|_| !in_new_set) {
            Some(set) => set,
            None => self.start_set(stem.as_deref().unwrap_or("Marks")),
        };
        let show = Edit::HideSet { set: set.clone(), is_hidden: false };
        let mark = Edit::Mark { set, selection: vec![selector], columns: self.selected_columns() };
        self.edit_later(None, |dataset, job| dataset.edit(&[mark, show], job));
    }

    pub(super) fn unmark_selection(&mut self) {
        if let Some((set, selector)) = self.active_set_name().zip(self.selector()) {
            self.edit(Edit::Unmark { set, selection: vec![selector], columns: self.selected_columns() });
        }
    }

    pub(super) fn bookmark_selection(&mut self) {
        let Some(details) = self.selected_node() else { return };
        let [first, last] = &details.outer_leaves;
        let is_unnamed_clade = details.name.trim().is_empty() && !first.is_empty();
        let stem = if is_unnamed_clade { format!("{first} … {last}") } else { details.title() };
        self.add_bookmark(stem, Some(details.node.id));
    }

    /// Adds a bookmark under the chosen group, or beside the chosen bookmark. Without a node it is a new group.
    pub fn add_bookmark(&mut self, stem: String, node: Option<NodeId>) {
        let chosen = self.chosen_bookmark.clone().filter(|_| node.is_some());
        self.edit_later(None, move |dataset, job| {
            let bookmarks = dataset.bookmarks()?;
            let under = match bookmarks.iter().find(|bookmark| Some(&bookmark.title) == chosen.as_ref()) {
                Some(group) if group.id.is_none() => Some(group.title.clone()),
                Some(sibling) => sibling.under.clone(),
                None => None,
            };
            let title = free_name(&stem, |title| bookmarks.iter().any(|bookmark| bookmark.title == title));
            dataset.edit(
                &[Edit::AddBookmark { title, node, position: BookmarkPosition { under, index: None } }],
                job,
            )
        });
    }

    pub(super) fn keep_hits(&mut self) {
        let Some(found) = self.search.found.take_if(|found| found.is_final) else { return };
        let stem = std::mem::take(&mut self.search.text);
        let set = self.start_set(stem.trim());
        self.edit(Edit::Mark {
            set,
            selection: vec![Selector::Nodes(found.hits.nodes)],
            columns: Vec::new(),
        });
    }

    /// Keeps the search as a set that is filled anew for each new version and table.
    pub(super) fn save_query(&mut self) {
        let text = std::mem::take(&mut self.search.text).trim().to_owned();
        let set = self.start_set(&text);
        self.edit(Edit::SaveQuery { set, text, all_nodes: false });
    }

    /// Makes a new set from two others, and names it after them.
    pub fn combine_sets(&mut self, [first, second]: [String; 2], how: Combination) {
        let word = match how {
            Combination::Union => "or",
            Combination::Intersection => "and",
            _ => "without",
        };
        let set = self.start_set(&format!("{first} {word} {second}"));
        self.edit(Edit::CombineSets { set, how, sources: vec![first, second] });
    }

    /// Saves the present view under a name.
    pub fn save_view(&mut self, name: String) {
        self.edit(Edit::SaveView(name, self.navigation.target().clone().into()));
    }

    /// Goes to a saved view, and shows the mark sets that it shows.
    pub fn recall_view(&mut self, name: String) {
        let inverse = self.navigation.record_edit(None);
        self.editor.submit(move |editor, _| {
            let (view, undo) = editor.dataset.recall_view(&name)?;
            inverse.fill(undo);
            Ok(Snapshot { recalled: Some(view), ..editor.snapshot()? })
        });
    }
}
