//! What the user does with marks, notes, bookmarks and saved views.

use concertina_scene::{Layer, SavedView, Theme};
use concertina_store::{Annotations, Bookmark, Combination, Edit, NodeId, NodeSet, Result, Slot};

use super::editor::Chore;
use super::{Choice, Document, Leading, Then};
use crate::subject::Subject;

/// The set that keys work on.
#[derive(Clone, Debug, PartialEq)]
pub enum Active {
    Set(String),
    Notes,
}

/// `stem`, or it with the first number that makes it free.
pub fn free_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let stem: String =
        stem.chars().take(80).map(|character| if character.is_control() { ' ' } else { character }).collect();
    let numbered = (2u32..).map(|number| format!("{stem} {number}"));
    [stem.clone()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

pub fn note_color(theme: Theme) -> [u8; 3] {
    theme.text()
}

impl Document {
    fn plan(
        &mut self,
        series: Option<egui::Id>,
        plan: impl FnOnce(&Subject, &Annotations) -> Result<Vec<Edit>> + Send + 'static,
    ) {
        let goes_on = self.navigation.record_edit(series);
        self.editor.ask(if goes_on { Chore::Amend(Box::new(plan)) } else { Chore::Edit(Box::new(plan)) });
    }

    pub fn edit(&mut self, edits: impl Into<Vec<Edit>>) {
        let edits = edits.into();
        if let [Edit::Rename { set, name }] = &edits[..]
            && self.active == Some(Active::Set(set.clone()))
        {
            self.active = Some(Active::Set(name.clone()));
        }
        self.plan(None, |_, _| Ok(edits));
    }

    /// For typing and dragging: edits of one series that follow each other are undone together.
    pub fn amend(&mut self, series: egui::Id, edit: Edit) {
        self.plan(Some(series), |_, _| Ok(vec![edit]));
    }

    /// Takes in what other programs have changed.
    pub fn refresh(&self) {
        self.editor.ask(Chore::Refresh);
    }

    /// The chosen set, or else the one on top. A set that was just asked for counts before it is there.
    pub fn active(&self) -> Option<Active> {
        let exists = |active: &Active| match active {
            Active::Set(name) => self.editor.is_busy() || self.annotations.set(name).is_ok(),
            Active::Notes => !self.annotations.noted.is_empty(),
        };
        let top = self.annotations.sets.first().map(|set| Active::Set(set.name.clone()));
        [self.active.clone(), top, Some(Active::Notes)].into_iter().flatten().find(exists)
    }

    pub fn active_set(&self) -> Option<String> {
        if let Active::Set(name) = self.active()? { Some(name) } else { None }
    }

    /// The hits during a search, or else the active set.
    pub fn leading(&self) -> Option<Leading> {
        let of_nodes = |nodes: &NodeSet| (!nodes.is_empty()).then(|| Leading::Nodes(nodes.clone()));
        match (&self.search.hits, self.active()) {
            (Some(hits), _) => {
                of_nodes(&hits.nodes).map(|nodes| hits.motif.clone().map_or(nodes, Leading::Motif))
            }
            (None, Some(Active::Set(name))) => {
                self.annotations.set(&name).ok().filter(|set| !set.is_empty()).cloned().map(Leading::Set)
            }
            (None, _) => of_nodes(&self.annotations.noted),
        }
    }

    fn start_set(&mut self, stem: &str) -> String {
        let name = free_name(stem, |name| {
            self.annotations.set(name).is_ok() || self.active_set().is_some_and(|active| active == name)
        });
        self.active = Some(Active::Set(name.clone()));
        name
    }

    pub(super) fn mark_selection(&mut self, in_new_set: bool) {
        let Some(nodes) = self.selected_nodes() else { return };
        let stem = self
            .selected_node()
            .map(|details| details.name.clone())
            .filter(|name| in_new_set && !name.trim().is_empty());
        let set = self
            .active_set()
            .filter(|_| !in_new_set)
            .unwrap_or_else(|| self.start_set(stem.as_deref().unwrap_or("Marks")));
        let (cells, show) = (self.selected_cells(), Edit::Hide { set: set.clone(), is_hidden: false });
        self.plan(None, |subject, _| match cells {
            Some(cells) => Ok(vec![Edit::MarkCells { set, cells }, show]),
            None => Ok(vec![Edit::Mark { set, nodes: nodes.resolve(&subject.tree)? }, show]),
        });
    }

    pub(super) fn unmark_selection(&mut self) {
        if let Some((set, nodes)) = self.active_set().zip(self.selected_nodes()) {
            let cells = self.selected_cells();
            self.plan(None, |subject, _| match cells {
                Some(cells) => Ok(vec![Edit::UnmarkCells { set, cells }]),
                None => Ok(vec![Edit::Unmark { set, nodes: nodes.resolve(&subject.tree)? }]),
            });
        }
    }

    pub(super) fn bookmark_selection(&mut self) {
        let Some(details) = self.selected_node() else { return };
        let [first, last] = &details.ends;
        let stem = if details.name.trim().is_empty() && !first.is_empty() {
            format!("{first} … {last}")
        } else {
            details.title()
        };
        self.add_bookmark(stem, Some(details.node.id));
    }

    /// Without a node it is a group.
    pub fn add_bookmark(&mut self, stem: String, node: Option<NodeId>) {
        let chosen = self.chosen_bookmark.clone().filter(|_| node.is_some());
        self.plan(None, move |_, Annotations { index, .. }| {
            let under = match chosen.and_then(|title| index.get(&title).ok()) {
                Some(group) if group.node().is_none() => Some(group.title.clone()),
                Some(sibling) => index.slot(&sibling.title)?.under,
                None => None,
            };
            let title = free_name(&stem, |title| index.get(title).is_ok());
            Ok(vec![Edit::AddBookmark {
                branch: vec![Bookmark::new(title, node)],
                slot: Slot::last_under(under),
            }])
        });
    }

    pub(super) fn keep_hits(&mut self) {
        let Some(hits) = self.search.hits.take_if(|hits| hits.is_final) else { return };
        let stem = std::mem::take(&mut self.search.text);
        let set = self.start_set(stem.trim());
        self.edit([Edit::Mark { set, nodes: hits.nodes }]);
    }

    /// Makes a new set of two.
    pub fn combine(&mut self, (first, second): (String, String), how: Combination, word: &str) {
        let set = self.start_set(&format!("{first} {word} {second}"));
        self.plan(None, move |subject, annotations| {
            annotations.set(&first)?.combined(how, &[annotations.set(&second)?], &set, &subject.tree)
        });
    }

    pub fn grow_all(&self, leading: Leading) {
        if let Some(frame) = self.target_frame() {
            self.editor.ask(Chore::Grow(leading, frame.into()));
        }
    }

    pub(super) fn step_through(&self, is_forward: bool) {
        if let Some(leading) = self.leading() {
            self.select(Choice::Onward(leading, is_forward), Then::Show);
        }
    }

    pub fn save_view(&mut self, name: String) {
        let view = self.navigation.target().clone();
        self.plan(None, move |_, annotations| Ok(vec![SavedView::new(view, annotations).keep_as(&name)]));
    }

    pub fn recall(&mut self, name: String) {
        self.navigation.record_edit(None);
        self.editor.ask(Chore::Recall(name));
    }

    /// Hits, then sets, then notes, each with its name.
    pub fn layers(&self, theme: Theme) -> Vec<Layer> {
        let hits = self.search.hits.iter().map(|hits| {
            let layer = Layer::new(&self.search.text, theme.hit(), hits.nodes.clone());
            hits.motif.iter().fold(layer, |layer, motif| layer.with_hits(motif.grid.clone()))
        });
        let noted = Some(&self.annotations.noted).filter(|noted| self.shows_notes && !noted.is_empty());
        let notes = noted.map(|noted| Layer::new("Notes", note_color(theme), noted.clone()));
        hits.chain(Layer::of_shown_sets(&self.annotations))
            .chain(self.adopted.iter().map(Layer::of_set))
            .chain(notes)
            .collect()
    }
}
