//! What a user can ask of a view, in words that do not depend on a mouse, a keyboard or a browser.

use std::sync::Arc;

use concertina_store::{Node, NodeId, NodeSet, Result, Tree, TreeSummary};

use super::{ViewKind, view_kinds};
use crate::{Area, Filter, Frame, HorizontalAxis, Scene, Style, View};

/// A request to change the view. Each kind of view gives it a meaning of its own, or none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    /// Shows the whole dataset.
    Reset,
    /// Turns the wheel. A view without [`Feature::Stretching`](super::Feature) takes each as one whole step.
    Wheel {
        /// The pixel under the pointer.
        point_px: [f64; 2],
        /// The turn for the horizontal axis and for the vertical one. A positive turn magnifies.
        notches: [f64; 2],
    },
    /// Magnifies the rows around the selection, or zooms in.
    Taller,
    /// Shrinks the rows around the selection, or zooms out.
    Shorter,
    /// Magnifies the horizontal axis.
    Wider,
    /// Shrinks the horizontal axis.
    Narrower,
    /// Gives the selection most of the picture.
    Grow,
    /// Gives the selected node enough room to be read.
    Show,
    /// Moves as little as it takes to have the selected node in the focus.
    Reveal,
    /// Holds the selection open while the view moves on, or lets it go.
    ToggleHold,
    /// Lets go of all that is held.
    ReleaseAll,
    /// Goes to the next tiling or direction.
    Turn,
    /// Switches between the phylogram and the cladogram.
    ToggleCladogram,
    /// Shows or hides the sequences beside the tree.
    ToggleSequences,
    /// Goes to another style, with the selected node in view.
    SwitchTo(Style),
    /// Goes to the next style, with the selected node in view.
    NextStyle,
    /// Chooses how the hits of a search filter the tree.
    Filter(Option<Filter>),
    /// Shows the siblings that were left out next to a node.
    TurnPage {
        /// The sibling next to those that were left out.
        from: NodeId,
        /// Whether they come after it.
        is_after: bool,
    },
    /// Holds a node as a further focus, or lets it go.
    HoldNode(NodeId),
}

impl Gesture {
    /// Tells whether the gesture comes in quick series, which are undone together.
    pub fn is_nudge(&self) -> bool {
        use Gesture::{Filter, Narrower, Reveal, Shorter, Show, Taller, Wheel, Wider};
        matches!(self, Wheel { .. } | Taller | Shorter | Wider | Narrower | Show | Reveal | Filter(_))
    }
}

/// What a view needs to know to answer a gesture.
#[derive(Clone)]
#[non_exhaustive]
pub struct GestureContext<'a> {
    /// The summary of the dataset.
    pub summary: &'a TreeSummary,
    /// The view that the gesture starts from, on its canvas. During an animation this is the view at its end.
    pub frame: &'a Frame,
    /// The scene that is on screen.
    pub scene: Option<&'a Arc<Scene>>,
    /// The selected node, or the leaf of the selected cell.
    pub node: Option<Node>,
    /// The selected node's horizontal position in the view's layout.
    pub node_x: f64,
    /// This is true if a cell in the node's row is selected.
    pub is_cell: bool,
    /// The selected clade, cell or rectangle, in a view that can be stretched.
    pub area: Option<Area>,
    /// The horizontal axis that the pointer was last over.
    pub pointed_axis: HorizontalAxis,
    /// The hits of the search, if there is one.
    pub hits: Option<&'a NodeSet>,
}

impl<'a> GestureContext<'a> {
    /// Creates a context with no scene, selection or search.
    pub fn new(summary: &'a TreeSummary, frame: &'a Frame) -> Self {
        let pointed_axis = if frame.has_tree { HorizontalAxis::Tree } else { HorizontalAxis::Columns };
        Self {
            summary,
            frame,
            scene: None,
            node: None,
            node_x: 0.0,
            is_cell: false,
            area: None,
            pointed_axis,
            hits: None,
        }
    }
}

/// Finds a view by reading the tree.
type ViewSearch = Box<dyn FnOnce(&Tree) -> Result<View> + Send>;

/// What a gesture leads to.
pub enum Outcome {
    /// The view stays as it is.
    Unchanged,
    /// This is the new view.
    Now(Box<View>),
    /// This finds the new view. It reads the tree, so it should not run on the thread that draws.
    Later(ViewSearch),
}

impl Outcome {
    pub(crate) fn now(view: View) -> Self {
        Self::Now(Box::new(view))
    }

    pub(crate) fn later(find: impl FnOnce(&Tree) -> Result<View> + Send + 'static) -> Self {
        Self::Later(Box::new(find))
    }

    /// Returns the new view, if there is one, and reads the tree on this thread if that is needed.
    pub fn resolve(self, tree: &Tree) -> Result<Option<View>> {
        match self {
            Self::Unchanged => Ok(None),
            Self::Now(view) => Ok(Some(*view)),
            Self::Later(find) => find(tree).map(Some),
        }
    }
}

impl dyn ViewKind {
    /// Tells whether a gesture means anything now. A front end greys out the commands that do not.
    pub fn allows(&self, gesture: &Gesture, context: &GestureContext) -> bool {
        match gesture {
            Gesture::Reset => context.frame.view != self.reset(&context.frame.view),
            Gesture::SwitchTo(_) | Gesture::NextStyle => view_kinds(context.summary).count() > 1,
            _ => self.understands(gesture, context),
        }
    }

    /// Answers a gesture. One that is not allowed changes nothing.
    pub fn apply(&self, gesture: &Gesture, context: &GestureContext) -> Outcome {
        let kinds = || view_kinds(context.summary);
        match gesture {
            _ if !self.allows(gesture, context) => Outcome::Unchanged,
            Gesture::Reset => Outcome::now(self.reset(&context.frame.view)),
            Gesture::SwitchTo(style) => switch_to(kinds().find(|kind| kind.style() == *style), context),
            Gesture::NextStyle => {
                switch_to(kinds().skip_while(|kind| *kind != self).nth(1).or(kinds().next()), context)
            }
            _ => self.respond(gesture, context),
        }
    }
}

fn switch_to(kind: Option<&'static dyn ViewKind>, context: &GestureContext) -> Outcome {
    let Some(kind) = kind else { return Outcome::Unchanged };
    let view = View { style: kind.style(), ..context.frame.view.clone() };
    let canvas = context.frame.canvas;
    match context.node {
        Some(node) => Outcome::later(move |tree| kind.arriving_at(&view, tree, &canvas, &node)),
        None => Outcome::now(view),
    }
}

/// A press of a pointer's button that did not become a drag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Click {
    /// One click of the main button.
    Single,
    /// The second of two quick clicks of the main button.
    Double,
    /// One click of the other button.
    Secondary,
}

impl Click {
    pub(crate) fn usual_effect(self) -> ClickEffect {
        match self {
            Self::Single => ClickEffect::Select,
            Self::Double => ClickEffect::SelectAndGrow,
            Self::Secondary => ClickEffect::Nothing,
        }
    }
}

/// What a front end should do about a click.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClickEffect {
    /// It does nothing.
    Nothing,
    /// It selects what is picked there.
    Select,
    /// It selects what is picked there, and then applies [`Gesture::Grow`].
    SelectAndGrow,
    /// It applies a gesture, and leaves the selection alone.
    Gesture(Gesture),
}

/// How the picture moves from one view to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    /// How long the change takes.
    pub seconds: f64,
    /// If this is true, the frames between come from [`View::blend`]. Otherwise they all show the new view.
    pub blends: bool,
    /// If this is true, the picture fades in from the background.
    pub fades: bool,
    /// A view that sets its own pace gets the time as it is.
    pub(crate) is_eased: bool,
}

impl Transition {
    pub(crate) const BLEND: Self = Self { seconds: 0.25, blends: true, fades: false, is_eased: true };
    pub(crate) const FADE: Self = Self { blends: false, fades: true, ..Self::BLEND };

    /// Returns how far the change has come, from 0 to 1. It is fast at first, so that the picture answers at once.
    pub fn progress(&self, elapsed_seconds: f64) -> f64 {
        let time = (elapsed_seconds / self.seconds).clamp(0.0, 1.0);
        if self.is_eased { 1.0 - (1.0 - time).powi(3) } else { time }
    }
}
