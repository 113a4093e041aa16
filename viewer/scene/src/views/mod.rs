//! The kinds of view. Each lives in one folder and implements [`ViewKind`], so a front end never asks which one it has.

pub(crate) mod accordion;
pub(crate) mod alignment;
pub(crate) mod doi;
mod gesture;
pub(crate) mod treemap;

use std::fmt;
use std::ops::Range;

use concertina_store::{Node, NodeId, NodeSet, Residue, Result, Tree, TreeSummary};

pub use gesture::{Click, ClickEffect, Gesture, GestureContext, Outcome, Transition};

use crate::{Canvas, Direction, Frame, Request, Scene, Style, View};

/// Every kind of view, in the order in which a front end offers them.
pub static VIEW_KINDS: [&dyn ViewKind; 4] =
    [&accordion::Accordion, &alignment::AlignmentOnly, &treemap::Treemap, &doi::DoiTree];

/// Returns the kinds of view that can show a dataset.
pub fn view_kinds(summary: &TreeSummary) -> impl Iterator<Item = &'static dyn ViewKind> {
    VIEW_KINDS.into_iter().filter(|kind| kind.can_show(summary))
}

/// Something that only some kinds of view have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// There is a tree, with clades and depths. An alignment by itself has only rows.
    Branches,
    /// The axes can be stretched smoothly and dragged, and any rectangle can be selected.
    Stretching,
    /// Fields can be shown as strips beside the leaves.
    Strips,
    /// Each node that is shown has a box in [`Scene::regions`].
    Regions,
    /// The hits of a search can become foci, so a [`Request`] should carry them.
    HitsAsFoci,
    /// Nodes can be coloured by depth as well as by a field.
    DepthColors,
}

/// What a status line suggests that the user could do next.
#[derive(Clone, Copy, Debug)]
pub struct Hints {
    /// What can be done with the selection, besides marking it.
    pub with_selection: &'static str,
    /// How to move about while nothing is selected.
    pub without_selection: &'static str,
}

/// A node, or a cell in a leaf's row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picked {
    /// The node, or the leaf whose row holds the cell.
    pub id: NodeId,
    /// The cell's column, counted from 0.
    pub column: Option<u32>,
    /// If several cells share the pixel, their number and their commonest residue.
    pub among: Option<(u64, Residue)>,
}

impl From<NodeId> for Picked {
    fn from(id: NodeId) -> Self {
        Self { id, column: None, among: None }
    }
}

/// One way to show a dataset: how it is drawn and picked, and how it answers the user.
pub trait ViewKind: Sync {
    /// Returns the kind's name, in lower case.
    fn name(&self) -> &'static str;

    /// Returns the style that a stored [`View`] of this kind has.
    fn style(&self) -> Style;

    /// Tells whether this kind of view has a feature.
    fn offers(&self, feature: Feature) -> bool;

    /// Says which gestures are worth trying in a view of this kind.
    fn hints(&self, view: &View) -> Hints;

    /// Tells whether this kind of view can show a dataset.
    fn can_show(&self, summary: &TreeSummary) -> bool {
        self.offers(Feature::Branches) != summary.is_alignment()
    }

    /// Does the work that the first scene would otherwise have to do.
    fn prepare(&self, _tree: &Tree, _request: &Request) -> Result<()> {
        Ok(())
    }

    /// Builds a scene. Once `hurry` answers true, what is left may be blocked in roughly.
    fn build(&self, tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene>;

    /// Returns the node or cell that a pixel of a scene shows.
    fn pick(&self, tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Option<Picked>>;

    /// Returns the view with the whole dataset in it.
    fn reset(&self, view: &View) -> View;

    /// Returns the view with these nodes where they can be read. Without any nodes it is unchanged.
    fn showing(&self, view: &View, tree: &Tree, canvas: &Canvas, nodes: &[Node]) -> Result<View>;

    /// Returns the view with a node in it, for when the user arrives from another kind of view.
    fn arriving_at(&self, view: &View, tree: &Tree, canvas: &Canvas, node: &Node) -> Result<View> {
        self.showing(view, tree, canvas, &[*node])
    }

    /// Returns a view that shows as much as it can of a set's nodes, and of these columns of the alignment.
    fn showing_set(
        &self,
        tree: &Tree,
        frame: &Frame,
        nodes: &NodeSet,
        columns: &[Range<u32>],
    ) -> Result<View>;

    /// Tells whether a gesture means anything now. Front ends call `allows`, which adds the gestures of all views.
    fn understands(&self, gesture: &Gesture, context: &GestureContext) -> bool;

    /// Answers a gesture that it understands. Front ends call `apply`, which adds the gestures of all views.
    fn respond(&self, gesture: &Gesture, context: &GestureContext) -> Outcome;

    /// Tells what a click on a pixel of a scene does.
    fn click(&self, _scene: &Scene, _point_px: [f64; 2], click: Click) -> ClickEffect {
        click.usual_effect()
    }

    /// Returns the direction from a parent to its children, which the arrow keys follow.
    fn growth_direction(&self, _view: &View, _is_mirrored: bool) -> Direction {
        Direction::Right
    }

    /// Tells how the picture moves from one view of this kind to another.
    fn transition(&self, from: &View, to: &View) -> Transition;
}

impl PartialEq for dyn ViewKind {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Debug for dyn ViewKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Style {
    /// Returns the kind of view that shows a tree in this style.
    pub(crate) fn kind(self) -> &'static dyn ViewKind {
        VIEW_KINDS.into_iter().find(|kind| kind.style() == self).unwrap_or(VIEW_KINDS[0])
    }
}

impl View {
    /// Returns the kind of view that shows a dataset in this view's style, or else the first that can show it.
    pub fn kind(&self, summary: &TreeSummary) -> &'static dyn ViewKind {
        let in_style = view_kinds(summary).find(|kind| kind.style() == self.style);
        in_style.or_else(|| view_kinds(summary).next()).unwrap_or(VIEW_KINDS[0])
    }

    /// Tells how the picture moves from this view to another. One style cannot be bent into another, so it fades.
    pub fn transition_to(&self, to: &Self) -> Transition {
        if self.style == to.style { to.style.kind().transition(self, to) } else { Transition::FADE }
    }
}

/// Picks in a view that has [`Feature::Regions`].
fn pick_region(tree: &Tree, scene: &Scene, point_px: [f64; 2]) -> Result<Option<Picked>> {
    match (scene.named_at(point_px), scene.region_at(point_px)) {
        (None, Some(region)) => Ok(region.node(tree)?.map(Picked::from)),
        (named, _) => Ok(named),
    }
}
