//! An open tree or alignment: its view, its latest scene, its annotations, and what is selected, found and pointed at.

mod actions;
mod annotating;
mod cell;
mod details;
mod drag;
mod drawing;
mod editor;
mod insight;
mod navigation;
mod picking;
mod pointer;
mod search;
mod selection;
mod sequences;

use std::path::PathBuf;
use std::sync::Arc;

use concertina_api::{Dataset, Library, Node, Opening, Progress, Result, Scope, Theme, Version, explorer};
use concertina_scene::{
    Feature, Frame, Gesture, HorizontalAxis, Layer, Request, Scene, View, ViewKind, load_fonts_for,
};
use concertina_store::{Annotations, Baseline, Scale};

use crate::history::DocumentId;
use crate::memo::Memo;
use crate::notice::Notice;
use crate::queue::{Order, Queue, Waker};
pub use actions::FILTERS;
pub use annotating::{ActiveSet, free_name, note_color};
pub use cell::CellDetails;
pub use details::NodeDetails;
pub use drag::{BoxPx, area_between, box_around, is_on_ruler, visible_box};
use editor::{Editor, Snapshot};
use insight::Insight;
pub use insight::{Overview, value_search};
pub use navigation::{Change, EditSeries, Movement, Navigation};
use picking::Picker;
pub use picking::{Pick, Stops};
use pointer::PointerState;
pub use pointer::{Cursor, Pointer};
pub use search::{Found, SearchBox};
pub use selection::{AfterSelecting, Selection};

/// All that has to be read before a version can be shown.
pub struct Loaded {
    pub dataset: Dataset,
    opening: Opening,
    last_view: View,
    annotations: Annotations,
    study_files: Vec<PathBuf>,
}

impl Loaded {
    pub fn read(library: &Library, opening: Opening) -> Result<Self> {
        let dataset = library.open_for_drawing(opening.version.clone())?;
        let last_view = dataset.last_view()?;
        dataset.tree().outline(last_view.layout).prefetch_overview();
        for field in dataset.version().fields() {
            load_fonts_for(&field.name);
            if let Scale::Categories { common, .. } = &field.scale {
                common.iter().for_each(|(value, _)| load_fonts_for(value));
            }
        }
        let annotations = dataset.annotations(None)?;
        Ok(Self {
            study_files: Library::study_files(dataset.version()),
            dataset,
            opening,
            last_view,
            annotations,
        })
    }
}

/// One open version.
pub struct Document {
    /// Tells it from every other document of the session.
    pub id: DocumentId,
    /// The version's data.
    pub dataset: Dataset,
    /// Its view.
    pub navigation: Navigation,
    /// The latest scene that has been built.
    pub scene: Option<Arc<Scene>>,
    /// What is selected.
    pub selection: Option<Selection>,
    /// The node or cell under the pointer.
    pub hovered: Option<NodeDetails>,
    /// Its annotations, as they were last read.
    pub annotations: Annotations,
    /// The number of leaves in each mark set. It is empty until they have been counted.
    pub leaves_in_sets: Vec<u64>,
    /// The mark sets that the attached alignment has as a dataset of its own.
    pub alignment_sets: Vec<Layer>,
    /// For the scan of a folder, the files in it that the user may have meant to open instead.
    pub study_files: Vec<PathBuf>,
    /// Its search.
    pub search: SearchBox,
    /// The set that the user has chosen for keys to work on. See [`Document::active_set`].
    pub chosen_set: Option<ActiveSet>,
    /// Whether nodes with a note are marked.
    pub shows_notes: bool,
    /// The title of the bookmark that new ones go under if it is a group, and otherwise beside.
    pub chosen_bookmark: Option<String>,
    pub(crate) pointer: PointerState,
    /// The horizontal axis that the pointer was on last.
    pointed_axis: HorizontalAxis,
    /// The nodes that it was opened on. They stay emphasised until the selection is cleared.
    focus: Vec<Node>,
    /// How it is shown at first. This waits until there is a canvas.
    opening: Option<Opening>,
    /// What the newest scene was asked for.
    requested: Option<Request>,
    scene_builder: Queue<(), Scene>,
    hover_reader: Queue<(), Option<NodeDetails>>,
    picker: Queue<Picker, (Option<NodeDetails>, AfterSelecting)>,
    view_finder: Queue<(), (View, Change)>,
    editor: Queue<Editor, Snapshot>,
    insight: Insight,
    residue_differences: Memo<(Dataset, (Baseline, bool), Theme), Layer>,
}

impl Document {
    pub(crate) fn new(waker: &Waker, loaded: Loaded) -> Self {
        let Loaded { dataset, opening, last_view, annotations, study_files } = loaded;
        let id = DocumentId::unique();
        let has_branches = last_view.kind(&dataset.version().summary).offers(Feature::Branches);
        let mut search = SearchBox::new(waker);
        if let Some(motif) = &opening.motif {
            search.text.clone_from(motif);
            search.scope = Scope::Sequences;
        }
        let mut document = Self {
            id,
            navigation: Navigation::new(id, last_view),
            scene: None,
            selection: None,
            hovered: None,
            leaves_in_sets: Vec::new(),
            alignment_sets: Vec::new(),
            study_files,
            search,
            chosen_set: None,
            shows_notes: true,
            chosen_bookmark: None,
            pointer: PointerState::default(),
            pointed_axis: if has_branches { HorizontalAxis::Tree } else { HorizontalAxis::Columns },
            focus: opening.focus.clone(),
            opening: Some(opening),
            requested: None,
            scene_builder: Queue::new(waker, Order::Latest, ()),
            hover_reader: Queue::new(waker, Order::Latest, ()),
            picker: Queue::new(waker, Order::All, Picker::default()),
            view_finder: Queue::new(waker, Order::All, ()),
            editor: Queue::new(waker, Order::All, Editor::new(dataset.clone(), annotations.clone())),
            insight: Insight::new(waker),
            residue_differences: Memo::new(
                waker,
                |(dataset, (baseline, counts_ambiguous), theme): (Dataset, _, _), job| {
                    explorer::residue_differences(&dataset, baseline, counts_ambiguous, theme, job)
                },
            ),
            dataset,
            annotations,
        };
        document.refresh();
        if let [node] = document.focus[..] {
            document.select(Pick::Node(node.id), AfterSelecting::Stay);
        }
        document
    }

    /// The catalogue's record of its version.
    pub fn version(&self) -> &Version {
        self.dataset.version()
    }

    /// The kind of view that it has, or is going to.
    pub fn kind(&self) -> &'static dyn ViewKind {
        self.navigation.target().kind(&self.version().summary)
    }

    /// True if its kind of view has this feature.
    pub fn offers(&self, feature: Feature) -> bool {
        self.kind().offers(feature)
    }

    /// Goes on with the same tree, which has other fields or sequences now.
    pub(crate) fn renew(&mut self, dataset: Dataset) {
        self.dataset = dataset.clone();
        self.requested = None;
        self.editor.submit(|editor, _| {
            editor.renew(dataset);
            editor.snapshot()
        });
        self.search.restart();
        self.select(Pick::Same, AfterSelecting::Stay);
    }

    /// Gives the frame that the picture will have when it comes to rest.
    pub(crate) fn target_frame(&self) -> Option<Frame> {
        let canvas = &self.scene.as_ref()?.frame.canvas;
        Some(Frame::new(&self.version().summary, self.navigation.target().clone(), canvas))
    }

    /// Takes in what the background has found.
    pub(crate) fn receive(&mut self, now: f64, notices: &mut Vec<Notice>) {
        self.navigation.set_time(now);
        self.residue_differences.receive(notices);
        self.insight.receive(notices);
        while let Some(reply) = self.scene_builder.take() {
            self.scene = reply.into_answer(notices).map(Arc::new).or(self.scene.take());
        }
        while let Some(reply) = self.hover_reader.take() {
            if let Some(details) = reply.into_answer(notices) {
                self.hovered = details.filter(|_| self.pointer.is_probing());
            }
        }
        while let Some(reply) = self.view_finder.take() {
            if let Some((view, change)) = reply.into_answer(notices) {
                self.navigation.go(view, change);
            }
        }
        while let Some(reply) = self.editor.take() {
            if let Some(snapshot) = reply.into_answer(notices) {
                self.take_snapshot(snapshot);
            }
            if !self.editor.is_busy() {
                self.select(Pick::Same, AfterSelecting::Stay);
            }
        }
        while let Some(reply) = self.picker.take() {
            if let Some((details, after)) = reply.into_answer(notices) {
                self.take_pick(details, after);
            }
        }
    }

    fn take_snapshot(&mut self, snapshot: Snapshot) {
        self.annotations = snapshot.annotations;
        self.leaves_in_sets = snapshot.leaves_in_sets;
        self.alignment_sets = snapshot.alignment_sets;
        if let Some(view) = snapshot.recalled {
            self.navigation.go(view, Change::WithEdit);
        }
    }

    fn take_pick(&mut self, details: Option<NodeDetails>, after: AfterSelecting) {
        let Some(details) = details else {
            // A rectangle is drawn after the node before it was let go of, and must outlast that answer.
            self.selection.take_if(|old| matches!(old, Selection::Node(_)));
            return;
        };
        self.selection = Some(Selection::Node(details.into()));
        match after {
            AfterSelecting::Stay => {}
            AfterSelecting::Reveal => self.apply(&Gesture::Reveal),
            AfterSelecting::Show => self.apply(&Gesture::Show),
            AfterSelecting::Grow => self.apply(&Gesture::Grow),
        }
    }

    /// Says what is being worked out for the picture, if that may take long.
    pub(crate) fn work(&self) -> Option<(&'static str, &Progress)> {
        let differences = self.residue_differences.progress().map(|progress| ("Differences", progress));
        self.search.motif_progress().map(|progress| ("Motif", progress)).or(differences)
    }

    /// True if all that the user has written is on disk and has been read back.
    pub fn is_saved(&self) -> bool {
        !self.editor.is_busy() && !self.picker.is_busy()
    }

    pub(crate) fn is_busy(&self) -> bool {
        let is_drawing =
            self.scene_builder.is_busy() || self.residue_differences.is_busy() || self.navigation.is_moving();
        let is_reading = self.hover_reader.is_busy()
            || self.insight.is_busy()
            || self.search.is_busy()
            || self.view_finder.is_busy();
        is_drawing || is_reading || !self.is_saved() || self.navigation.save_at().is_some()
    }
}

impl Drop for Document {
    /// Waits for the edits that are on their way, so that closing loses none.
    fn drop(&mut self) {
        self.editor.finish();
    }
}
