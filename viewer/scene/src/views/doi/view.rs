//! The state of a degree-of-interest tree's view.

use concertina_store::{NodeId, Result, TreeSummary};
use serde::{Deserialize, Serialize};

/// A tree grows in this direction from its root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    /// The root is on the left.
    #[default]
    Right,
    /// The root is at the top.
    Down,
    /// The root is on the right.
    Left,
    /// The root is at the bottom.
    Up,
}

impl Direction {
    /// These are all directions, in clockwise order.
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    pub(super) fn is_sideways(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }
}

/// A filter says how much is shown besides the foci, which then include the hits of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Filter {
    /// The foci are shown with their ancestors, the children of those, and what lies just below the foci.
    Fisheye,
    /// The foci are shown with their ancestors.
    Ancestors,
    /// The foci are shown with only those ancestors at which the ways to them part.
    CommonAncestors,
}

impl Filter {
    /// All filters, from none at all to the strongest.
    pub const LEVELS: [Option<Self>; 4] =
        [None, Some(Self::Fisheye), Some(Self::Ancestors), Some(Self::CommonAncestors)];
}

/// This holds what the user controls about a degree-of-interest tree.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DoiView {
    /// The tree grows in this direction from its root.
    pub direction: Direction,
    /// With a filter, the hits of a search become foci.
    pub filter: Option<Filter>,
    /// This focus was chosen last. It is always in view.
    focus: u32,
    /// These are further foci, with the newest last.
    held: Vec<u32>,
    /// Lists of siblings have been turned to these pages, with the newest last. Each is a node, and whether
    /// the siblings after it are wanted.
    pages: Vec<(u32, bool)>,
    /// During an animation, this is the view that it started from and the fraction of its time that has
    /// passed.
    #[serde(skip)]
    pub(super) from: Option<(Box<Self>, f64)>,
}

impl DoiView {
    /// At most this many further foci can be held.
    pub const MOST_HELD: usize = 16;
    const MOST_PAGES: usize = 8;

    /// Returns the focus that was chosen last.
    pub fn focus(&self) -> NodeId {
        NodeId(self.focus)
    }

    /// Returns the further foci, with the newest first.
    pub fn held(&self) -> impl Iterator<Item = NodeId> {
        self.held.iter().rev().map(|&id| NodeId(id))
    }

    pub(super) fn pages(&self) -> impl Iterator<Item = (NodeId, bool)> {
        self.pages.iter().rev().map(|&(id, is_after)| (NodeId(id), is_after))
    }

    pub(crate) fn suits(&self, summary: &TreeSummary) -> bool {
        let mut ids = self.held().chain(self.pages().map(|(id, _)| id)).chain([self.focus()]);
        self.held.len() <= Self::MOST_HELD && ids.all(|id| id.0 < summary.nodes)
    }

    pub(crate) fn whole(&self) -> Self {
        Self { direction: self.direction, filter: self.filter, ..Self::default() }
    }

    /// Makes a node the focus. If it is held, it goes to the back of those that wait for room, so that going
    /// on leads through them all.
    #[must_use]
    pub fn focused(&self, id: NodeId) -> Self {
        let mut view = Self { focus: id.0, ..self.clone() };
        if let Some(at) = view.held.iter().position(|&held| held == id.0) {
            view.held[..=at].rotate_right(1);
        }
        view
    }

    /// Makes a node a further focus, or no longer one.
    #[must_use]
    pub fn with_hold_toggled(&self, id: NodeId) -> Self {
        let mut view = self.clone();
        view.held.retain(|&held| held != id.0);
        if view.held.len() == self.held.len() {
            view.held.push(id.0);
            view.held.drain(..view.held.len().saturating_sub(Self::MOST_HELD));
        }
        view
    }

    /// Lets go of all further foci.
    #[must_use]
    pub fn released(&self) -> Self {
        Self { held: Vec::new(), ..self.clone() }
    }

    /// Shows the siblings after a node, or before it.
    #[must_use]
    pub fn turned(&self, from: NodeId, is_after: bool) -> Self {
        let mut view = self.clone();
        view.pages.push((from.0, is_after));
        view.pages.drain(..view.pages.len().saturating_sub(Self::MOST_PAGES));
        view
    }

    /// Makes the first node the focus. If there are several, all are held.
    pub(crate) fn showing(&self, ids: impl Iterator<Item = NodeId>) -> Self {
        let mut ids: Vec<_> = ids.take(Self::MOST_HELD).map(|id| id.0).collect();
        match ids[..] {
            [] => self.clone(),
            [id] => self.focused(NodeId(id)),
            [focus, ..] => {
                ids[1..].reverse();
                Self { focus, held: ids, ..self.clone() }
            }
        }
    }

    pub(crate) fn linked(&self, partner: &dyn Fn(NodeId) -> Result<Option<NodeId>>) -> Result<Self> {
        let focus = if self.focus == 0 { None } else { partner(self.focus())? };
        let held = self.held.iter().filter_map(|&id| partner(NodeId(id)).transpose());
        let held = held.map(|id| id.map(|id| id.0)).collect::<Result<_>>()?;
        Ok(Self { focus: focus.map_or(0, |id| id.0), held, ..self.whole() })
    }

    pub(crate) fn blend(&self, other: &Self, t: f64) -> Self {
        let from = Self { from: None, ..self.clone() };
        Self { from: (from != *other).then(|| (Box::new(from), t)), ..other.clone() }
    }
}
