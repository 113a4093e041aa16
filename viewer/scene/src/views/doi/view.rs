//! What the user controls of a degree-of-interest tree.

use concertina_store::{NodeId, Result, TreeSummary};
use serde::{Deserialize, Serialize};

/// Where the tree grows from its root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    #[default]
    Right,
    Down,
    Left,
    Up,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    pub(super) fn is_sideways(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }
}

/// How much is shown besides the foci, which with a filter include the hits of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Filter {
    /// Their ancestors, the children of those, and what lies just below the foci.
    Fisheye,
    Ancestors,
    /// Only the ancestors at which the ways to them part.
    CommonAncestors,
}

impl Filter {
    /// All filters, from none at all to the strongest.
    pub const LEVELS: [Option<Self>; 4] =
        [None, Some(Self::Fisheye), Some(Self::Ancestors), Some(Self::CommonAncestors)];
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DoiView {
    pub direction: Direction,
    pub filter: Option<Filter>,
    /// The focus that was chosen last. It is always in view.
    focus: u32,
    /// Further foci, the newest last.
    held: Vec<u32>,
    /// Where lists of siblings have been turned to, the newest last: a node, and whether those after it are wanted.
    pages: Vec<(u32, bool)>,
    /// The view that this one is coming from, and how much of the time for that has passed.
    #[serde(skip)]
    pub(super) from: Option<(Box<Self>, f64)>,
}

impl DoiView {
    pub const MOST_HELD: usize = 16;
    const MOST_PAGES: usize = 8;

    pub fn focus(&self) -> NodeId {
        NodeId(self.focus)
    }

    /// The newest first.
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

    /// A held focus goes to the back of those that wait for room, so that going on leads through them all.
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

    /// The first becomes the focus. Several are all held.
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
