//! What must be seen however squeezed it is: a mark set, search hits, differences.

use std::sync::Arc;

use concertina_store::{
    Alignment, Annotations, Baseline, Cells, Combination, Grid, LeafRank, MarkSet, NodeSet, Result, Tree,
};

use crate::theme::mix;
use crate::{Color, Theme, counted};

/// Room for the lanes of this many layers is always kept, so that the picture does not jump when a search begins.
pub(crate) const RESERVED_LANES: usize = 2;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// For the legend, in which a layer without a name is left out.
    #[doc(hidden)]
    pub name: String,
    #[doc(hidden)]
    pub color: Color,
    #[doc(hidden)]
    pub nodes: NodeSet,
    #[doc(hidden)]
    pub cells: Cells,
    /// Those of the nodes that matter most. The others are then pale, unless they have room.
    pub(crate) salient: Option<NodeSet>,
    /// Whether the sequences of its leaves take its colour too.
    pub(crate) fills_rows: bool,
    pub(crate) found: Option<Found>,
}

/// Cells that were searched for, of which there may be billions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    pub grid: Arc<Grid>,
    /// Differences have this, and keep the colours of their residues.
    pub caption: Option<String>,
}

impl Layer {
    #[doc(hidden)]
    pub fn new(name: impl Into<String>, color: Color, nodes: NodeSet) -> Self {
        Self {
            name: name.into(),
            color,
            nodes,
            cells: Cells::default(),
            salient: None,
            fills_rows: true,
            found: None,
        }
    }

    /// The hits of a motif, of which the nodes are the leaves that have any.
    #[must_use]
    #[doc(hidden)]
    pub fn with_hits(self, grid: Arc<Grid>) -> Self {
        Self { fills_rows: false, found: Some(Found { grid, caption: None }), ..self }
    }

    /// The cells that are unlike a baseline.
    #[doc(hidden)]
    pub fn of_differences(tree: &Tree, baseline: Baseline, grid: Arc<Grid>, theme: Theme) -> Result<Self> {
        let from = match baseline {
            Baseline::Row(row) => tree.names().get(tree.leaf(LeafRank(row))?)?.chars().take(60).collect(),
            _ => "the consensus".to_owned(),
        };
        let caption = Some(format!("{} from {from}", counted(grid.filled(), "difference", "differences")));
        Ok(Self {
            found: Some(Found { grid, caption }),
            ..Self::new("", theme.faded(0.55), NodeSet::default())
        })
    }

    pub fn of_shown_sets(annotations: &Annotations) -> impl Iterator<Item = Self> {
        annotations.sets.iter().filter(|set| !set.is_hidden).map(Self::of_set)
    }

    #[doc(hidden)]
    pub fn of_set(set: &MarkSet) -> Self {
        Self { cells: set.cells.clone(), ..Self::new(&set.name, set.color, set.nodes.clone()) }
    }

    #[doc(hidden)]
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.cells.is_empty() && self.found.is_none()
    }

    /// What its colours mean.
    #[doc(hidden)]
    pub fn key(&self, theme: Theme) -> Vec<(Color, String)> {
        let Some(salient) = &self.salient else { return vec![(self.color, self.name.clone())] };
        vec![
            (self.pale(theme.background()), self.name.clone()),
            (self.color, format!("the {} largest", salient.len())),
        ]
    }

    /// Does the work that its first frame would otherwise have to.
    pub(crate) fn prepare(&self, tree: &Tree) -> Result<()> {
        self.salient.iter().chain([&self.nodes]).try_for_each(|nodes| nodes.tiers(tree).map(drop))
    }

    pub(crate) fn pale(&self, ground: Color) -> Color {
        mix(ground, self.color, if self.salient.is_some() { 0.36 } else { 0.45 })
    }

    pub(crate) fn lane_background(&self, ground: Color) -> Color {
        mix(ground, self.color, 0.09)
    }

    /// Its found cells, unless they are from before another alignment was attached.
    pub(crate) fn found_in(&self, alignment: &Alignment) -> Option<&Grid> {
        self.found
            .as_ref()
            .map(|found| &*found.grid)
            .filter(|grid| grid.shape() == alignment.residues.shape())
    }

    /// Adds this layer to others of the same tree, as part of the one with its name if there is one.
    #[doc(hidden)]
    pub fn add_to(self, layers: &mut Vec<Self>, tree: &Tree) -> Result<()> {
        match layers.iter_mut().find(|layer| layer.name == self.name) {
            Some(own) => {
                own.nodes = own.nodes.combine(Combination::Union, &self.nodes, tree.scratch())?;
                own.cells = own.cells.combine(Combination::Union, &self.cells, tree.scratch())?;
            }
            None => layers.extend((!self.is_empty()).then_some(self)),
        }
        Ok(())
    }
}
