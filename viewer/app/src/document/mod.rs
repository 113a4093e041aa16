//! An open tree: its view, its latest scene, and what is selected and under the cursor.

mod actions;
mod choice;
mod details;
mod navigation;

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use concertina_scene::{Canvas, Frame, Request, Scene};
use concertina_store::{Layout, Node, NodeId, Result, Tree, Version};

use crate::library::Opened;
use crate::worker::{Order, Worker};
pub use choice::Choice;
use choice::Chooser;
pub use details::Details;
pub use navigation::Change;
use navigation::Navigation;

/// A scene that is outdated and has taken this long is finished in rough.
const PATIENCE: Duration = Duration::from_millis(30);

/// Cells of the two axes.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    pub x: Range<u64>,
    pub y: Range<u64>,
}

impl Area {
    pub fn of_clade(details: &Details, frame: &Frame) -> Self {
        let reach = details.reach(frame.view.layout);
        Self { x: frame.x_cells(reach.from_x..reach.far_x), y: details.node.leaf_cells() }
    }
}

pub enum Selection {
    Node(Box<Details>),
    /// Its horizontal cells hold only in the layout that it was drawn in.
    Rectangle(Area, Layout),
}

/// What follows once a choice is known.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    Stay,
    Reveal,
    Grow,
}

type Chosen = Result<(Option<Details>, Then)>;

pub struct Document {
    pub version: Version,
    pub navigation: Navigation,
    pub scene: Option<Arc<Scene>>,
    pub selection: Option<Selection>,
    pub hovered: Option<Details>,
    /// From `--focus`. They stay emphasised until the selection is cleared.
    focus: Vec<Node>,
    /// What the newest scene was asked for; `None` until there is a canvas.
    request: Option<Request>,
    probed: Option<(Arc<Scene>, [f64; 2])>,
    scenes: Worker<Request, Result<Scene>>,
    hover: Worker<(Choice, Then), Chosen>,
    selector: Worker<(Choice, Then), Chosen>,
}

fn chooser(context: &egui::Context, order: Order, tree: Arc<Tree>) -> Worker<(Choice, Then), Chosen> {
    let mut chooser = Chooser::default();
    Worker::spawn(context, order, move |(choice, then), _| {
        Ok((chooser.choose(&tree, choice)?.map(|id| Details::read(&tree, id)).transpose()?, then))
    })
}

impl Document {
    pub fn new(context: &egui::Context, Opened { opening, tree, mut view }: Opened) -> Self {
        let tree = Arc::new(tree);
        if opening.as_cladogram {
            view = view.with_layout(tree.summary(), Layout::Cladogram);
        }
        let document = Self {
            version: opening.version,
            navigation: Navigation::new(view),
            scene: None,
            selection: None,
            hovered: None,
            focus: opening.focus,
            request: None,
            probed: None,
            hover: chooser(context, Order::Latest, tree.clone()),
            selector: chooser(context, Order::All, tree.clone()),
            scenes: Worker::spawn(context, Order::Latest, move |request, is_outdated| {
                let start = Instant::now();
                concertina_scene::build(&tree, &request, &|| is_outdated() && start.elapsed() > PATIENCE)
            }),
        };
        if let [node] = document.focus[..] {
            document.select(Choice::Node(node.id), Then::Stay);
        }
        document
    }

    /// The frame that the picture will have when it comes to rest.
    pub fn target_frame(&self) -> Option<Frame> {
        let canvas = &self.request.as_ref()?.canvas;
        Some(Frame::new(&self.version.summary, self.navigation.target().clone(), canvas))
    }

    pub fn selected_node(&self) -> Option<&Details> {
        if let Some(Selection::Node(details)) = &self.selection { Some(details) } else { None }
    }

    pub fn selected_area(&self, frame: &Frame) -> Option<Area> {
        match self.selection.as_ref()? {
            Selection::Node(details) => Some(Area::of_clade(details, frame)),
            Selection::Rectangle(area, layout) => (*layout == frame.view.layout).then(|| area.clone()),
        }
    }

    pub fn select(&self, choice: Choice, then: Then) {
        self.selector.ask((choice, then));
    }

    /// Tells where the cursor is in the scene, if it is there.
    pub fn point_at(&mut self, point_px: Option<[f64; 2]>) {
        let probe = self.scene.clone().zip(point_px);
        match (&probe, &self.probed) {
            (None, _) => self.hovered = None,
            (Some(new), Some(old)) if Arc::ptr_eq(&new.0, &old.0) && new.1 == old.1 => {}
            (Some((scene, point_px)), _) => {
                self.hover.ask((Choice::At(scene.clone(), *point_px), Then::Stay))
            }
        }
        self.probed = probe;
    }

    /// Takes in what the workers have found.
    pub fn receive(&mut self, now: f64) -> Result<()> {
        while let Some(scene) = self.scenes.take() {
            self.scene = Some(Arc::new(scene?));
        }
        while let Some(hovered) = self.hover.take() {
            self.hovered = hovered?.0.filter(|_| self.probed.is_some());
        }
        while let Some(chosen) = self.selector.take() {
            match chosen? {
                (Some(details), then) => {
                    self.selection = Some(Selection::Node(details.into()));
                    self.follow(then, now);
                }
                // A rectangle is drawn after the node before it was let go of, and must outlast that answer.
                (None, _) => drop(self.selection.take_if(|old| matches!(old, Selection::Node(_)))),
            }
        }
        Ok(())
    }

    /// Asks for a new scene if the picture should change.
    pub fn show_in(&mut self, canvas: Canvas, now: f64) {
        if self.request.is_none() {
            let focused = self.navigation.target().focused(&self.version.summary, &canvas, &self.focus);
            self.navigation.go(focused, Change::Step, now);
        }
        let mut request = Request::new(self.navigation.shown(now), canvas);
        let selected: Option<NodeId> = self.selected_node().map(|details| details.node.id);
        let focus = self.focus.iter().map(|node| node.id).filter(|&id| Some(id) != selected);
        request.focus = selected.into_iter().chain(focus).collect();
        if self.request.as_ref() != Some(&request) {
            self.scenes.ask(request.clone());
            self.request = Some(request);
        }
    }

    pub fn is_busy(&self, now: f64) -> bool {
        self.navigation.is_moving(now)
            || self.scenes.is_busy()
            || self.hover.is_busy()
            || self.selector.is_busy()
    }
}
