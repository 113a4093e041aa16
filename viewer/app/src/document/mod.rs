//! An open tree: its view, its latest scene, its annotations, and what is selected, found and under the cursor.

mod actions;
mod cell;
mod choice;
mod details;
mod editor;
mod marking;
mod navigation;
mod search;
mod selection;
mod sequences;
mod styles;

use std::collections::VecDeque;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use concertina_ingest::Scope;
use concertina_scene::{Canvas, Frame, HorizontalAxis, Layer, Request, Scene, Style, View};
use concertina_store::{Annotations, MarkSet, Node, Result, Version};

use crate::command::Action;
use crate::library::Opened;
use crate::subject::Subject;
use crate::worker::{Order, Worker};
use choice::Chooser;
pub use choice::{Choice, Leading};
pub use details::Details;
pub use editor::Nodes;
use editor::{Chore, Outcome};
pub use marking::{Active, free_name, note_color};
use navigation::Navigation;
pub use navigation::{Change, Lead};
pub use search::{Hits, Search};
pub use selection::{Area, Selection};
pub use styles::FILTERS;

/// A scene that is outdated and has taken this long is finished in rough.
const PATIENCE: Duration = Duration::from_millis(30);

/// What follows once a choice is known.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    Stay,
    /// Into the focus, as it is.
    Reveal,
    /// Stretched until it can be read.
    Show,
    Grow,
}

type Picker = Worker<(Arc<Subject>, Choice, Then), Result<(Option<Details>, Then)>>;

pub struct Document {
    pub subject: Arc<Subject>,
    pub navigation: Navigation,
    pub scene: Option<Arc<Scene>>,
    pub selection: Option<Selection>,
    pub hovered: Option<Details>,
    pub annotations: Annotations,
    /// For each mark set, once they have been counted.
    pub leaves_in_sets: Vec<u64>,
    /// The mark sets of the attached alignment by itself, on this tree.
    pub adopted: Vec<MarkSet>,
    /// The files of a scanned folder that the user may have meant instead.
    pub bundle: Vec<PathBuf>,
    pub search: Search,
    pub active: Option<Active>,
    pub shows_notes: bool,
    /// New ones go under it if it is a group, and else after it.
    pub chosen_bookmark: Option<String>,
    /// From the trees beside it. They lie beneath its own.
    pub more_layers: Vec<Layer>,
    /// The horizontal axis that the cursor was on last.
    pub across: HorizontalAxis,
    differences: sequences::Differences,
    /// From `--focus`. They stay emphasised until the selection is cleared.
    focus: Vec<Node>,
    /// Where to go once there is a canvas, and the columns to open there.
    first_view: Option<(View, Vec<Range<u32>>)>,
    /// Actions that wait to know what is selected or found.
    waiting: VecDeque<Action>,
    /// Whether the editor's worker is finding a view to go to.
    is_going: bool,
    /// What the newest scene was asked for.
    request: Option<Request>,
    probed: Option<(Arc<Scene>, [f64; 2])>,
    scenes: Worker<(Arc<Subject>, Request), Result<Scene>>,
    hover: Picker,
    selector: Picker,
    editor: Worker<Chore, Outcome>,
}

fn picker(context: &egui::Context, order: Order) -> Picker {
    let mut chooser = Chooser::default();
    Worker::spawn(context, order, move |(subject, choice, then): (Arc<Subject>, Choice, Then), _| {
        // Hovering is quick and frequent, so it reads only the fields that are on screen.
        let only = if let (Order::Latest, Choice::At(scene, _)) = (order, &choice) {
            Some(scene.frame.view.clone())
        } else {
            None
        };
        let chosen = chooser.choose(&subject.tree, choice)?;
        Ok((chosen.map(|spot| Details::read(&subject, spot, only.as_ref())).transpose()?, then))
    })
}

impl Document {
    pub fn new(context: &egui::Context, opened: Opened) -> Self {
        let Opened { opening, subject, as_left, annotations, bundle } = opened;
        let subject = Arc::new(subject);
        let mut document = Self {
            first_view: Some((opening.view.unwrap_or_else(|| as_left.clone()), opening.columns)),
            adopted: Vec::new(),
            bundle,
            across: if subject.version.is_alignment() {
                HorizontalAxis::Columns
            } else {
                HorizontalAxis::Tree
            },
            differences: sequences::differences(context),
            navigation: Navigation::new(as_left),
            scene: None,
            selection: None,
            hovered: None,
            search: Search::new(context),
            leaves_in_sets: Vec::new(),
            active: None,
            shows_notes: true,
            more_layers: Vec::new(),
            focus: opening.focus,
            waiting: VecDeque::new(),
            is_going: false,
            chosen_bookmark: None,
            request: None,
            probed: None,
            hover: picker(context, Order::Latest),
            selector: picker(context, Order::All),
            editor: editor::spawn(context, subject.clone(), annotations.clone()),
            scenes: Worker::spawn(
                context,
                Order::Latest,
                |(subject, request): (Arc<Subject>, Request), is_outdated| {
                    let start = Instant::now();
                    concertina_scene::build(&subject.tree, &request, &|| {
                        is_outdated() && start.elapsed() > PATIENCE
                    })
                },
            ),
            subject,
            annotations,
        };
        document.refresh();
        if let Some(motif) = opening.motif {
            (document.search.text, document.search.scope) = (motif, Scope::Sequences);
        }
        if let [node] = document.focus[..] {
            document.select(Choice::Node(node.id), Then::Stay);
        }
        document
    }

    pub fn version(&self) -> &Version {
        &self.subject.version
    }

    /// Goes on with the same tree and other fields or sequences.
    pub fn renew(&mut self, subject: Subject) {
        (self.subject, self.request) = (Arc::new(subject), None);
        self.editor.ask(Chore::Renew(self.subject.clone()));
        self.search.forget();
        self.select(Choice::Same, Then::Stay);
    }

    /// The frame that the picture will have when it comes to rest.
    pub fn target_frame(&self) -> Option<Frame> {
        let canvas = &self.scene.as_ref()?.frame.canvas;
        Some(Frame::new(&self.version().summary, self.navigation.target().clone(), canvas))
    }

    pub fn select(&self, choice: Choice, then: Then) {
        self.selector.ask((self.subject.clone(), choice, then));
    }

    /// Tells where the cursor is in the scene, if it is there.
    pub fn point_at(&mut self, point_px: Option<[f64; 2]>) {
        let probe = self.scene.clone().zip(point_px);
        match (&probe, &self.probed) {
            (None, _) => self.hovered = None,
            (Some(new), Some(old)) if Arc::ptr_eq(&new.0, &old.0) && new.1 == old.1 => {}
            (Some((scene, point_px)), _) => {
                self.hover.ask((self.subject.clone(), Choice::At(scene.clone(), *point_px), Then::Stay))
            }
        }
        self.probed = probe;
    }

    /// Takes in what the workers have found. Returns what went wrong.
    pub fn receive(&mut self, now: f64) -> Vec<concertina_ingest::Error> {
        let mut errors = Vec::new();
        while let Some(scene) = self.scenes.take() {
            errors.extend(scene.map(|scene| self.scene = Some(Arc::new(scene))).err());
        }
        while let Some(hovered) = self.hover.take() {
            errors.extend(
                hovered.map(|(details, _)| self.hovered = details.filter(|_| self.probed.is_some())).err(),
            );
        }
        while let Some(Outcome { annotations, leaves, adopted, view }) = self.editor.take() {
            (self.annotations, self.leaves_in_sets, self.adopted) = (annotations, leaves, adopted);
            match view {
                Ok(Some((view, change))) => self.navigation.go(view, change, now),
                Ok(None) => {}
                Err(error) => errors.push(error),
            }
            if !self.editor.is_busy() {
                self.is_going = false;
                self.select(Choice::Same, Then::Stay);
            }
        }
        while let Some(chosen) = self.selector.take() {
            match chosen {
                Ok((Some(details), then)) => {
                    self.selection = Some(Selection::Node(details.into()));
                    self.follow(then, now);
                }
                // A rectangle is drawn after the node before it was let go of, and must outlast that answer.
                Ok((None, _)) => drop(self.selection.take_if(|old| matches!(old, Selection::Node(_)))),
                Err(error) => errors.push(error),
            }
        }
        errors.into_iter().map(Into::into).chain(self.differences.receive()).collect()
    }

    fn request(&self, view: View, canvas: Canvas) -> Request {
        let (mut request, selected) =
            (Request::new(view, canvas), self.selected_node().map(|details| details.node.id));
        let focus = self.focus.iter().map(|node| node.id).filter(|&id| Some(id) != selected);
        (request.focus, request.layers) =
            (selected.into_iter().chain(focus).collect(), self.layers(canvas.theme));
        // Without hits there is nothing to filter.
        match &self.search.hits {
            Some(hits) if request.view.style == Style::Doi => request.hits = hits.nodes.clone(),
            _ => request.view.doi.filter = None,
        }
        request.layers.extend(self.more_layers.iter().chain(&self.differences.output).cloned());
        request
    }

    /// What is on screen, for a file.
    pub fn picture(&self) -> Option<Request> {
        let mut request = self.target_frame().map(|frame| self.request(frame.view, frame.canvas))?;
        request.layers.retain(|layer| !layer.is_empty());
        Some(request)
    }

    /// Asks for a new scene if the picture should change.
    pub fn show_in(&mut self, canvas: Canvas, now: f64) {
        if let Some((view, _)) = self.first_view.take_if(|(view, _)| view.style != Style::Accordion) {
            let focus = self.focus.clone();
            self.navigation.go(view.clone(), Change::Step, now);
            self.go_later(view, Change::Nudge, move |tree, view| {
                view.showing(tree, &canvas, &focus).map(|own| *view = own)
            });
        }
        if let Some((view, columns)) = self.first_view.take() {
            let (summary, areas) =
                (&self.version().summary, self.focus.iter().map(Node::leaf_cells).collect::<Vec<_>>());
            let frame = Frame::new(summary, view.focused(summary, &canvas, &areas), &canvas);
            self.navigation.go(frame.with_columns_open(&columns), Change::Step, now);
        }
        self.search.keep_up(&self.subject);
        self.act_in_turn(now);
        self.find_differences(canvas.theme);
        let mut request = self.request(self.navigation.shown(now), canvas);
        // The panel on the left is the legend of the marks.
        request.layers.iter_mut().for_each(|layer| layer.name.clear());
        if self.request.as_ref() != Some(&request) {
            self.scenes.ask((self.subject.clone(), request.clone()));
            self.request = Some(request);
        }
    }

    /// Whether all that the user has written is on disk and has been read back.
    pub fn is_saved(&self) -> bool {
        !self.editor.is_busy() && !self.selector.is_busy()
    }

    pub fn is_busy(&self, now: f64) -> bool {
        let is_working =
            self.scenes.is_busy() || self.hover.is_busy() || self.search.is_busy() || !self.is_saved();
        is_working || self.differences.is_busy() || self.navigation.is_moving(now) || !self.waiting.is_empty()
    }
}

impl Drop for Document {
    /// No edit is lost by closing.
    fn drop(&mut self) {
        self.editor.finish();
    }
}
