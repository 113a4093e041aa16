//! The colours of cushions, before they are lit.

use std::ops::Range;

use concertina_store::{Class, LeafRank, NodeId, Result, Scale, Tree};

use crate::colors::{ColorKey, FieldColors};
use crate::theme::mix;
use crate::{Color, PALETTE, Request};

/// This is the colour of tiles without a value, and nearly that of all tiles when marks have to stand out.
const PLAIN: Color = [196, 204, 214];
/// The ramp of depths has this many steps.
const DEPTH_STEPS: Class = 32;
const WHITE: Color = [u8::MAX; 3];
/// Every part that is too small for a hue of its own has this class.
pub(super) const NO_HUE: Class = PALETTE.len() as Class;

pub(super) enum Coloring {
    /// Each of the largest parts has a hue, which is faint if there are marks.
    Parts {
        is_faint: bool,
    },
    Field(FieldColors),
    /// The ramp runs from the depth of the top node to the greatest depth in the tree.
    Depth(Range<u32>, ColorKey),
}

impl Coloring {
    pub fn new(tree: &Tree, request: &Request, top: NodeId) -> Result<Self> {
        let theme = request.canvas.theme;
        Ok(match FieldColors::of_branches(tree, &request.view, theme)? {
            Some(field) => Self::Field(field),
            None if request.view.treemap.colors_by_depth => {
                let depths = tree.depth(top)?..tree.summary().max_depth;
                let scale = Scale::Steps {
                    low: depths.start.to_string(),
                    high: depths.end.to_string(),
                    is_clipped: [false; 2],
                };
                Self::Depth(depths, ColorKey::new("depth", scale, DEPTH_STEPS, &[], theme))
            }
            None => Self::Parts { is_faint: request.layers.iter().any(|layer| !layer.nodes.is_empty()) },
        })
    }

    /// Returns what the legend should explain.
    pub fn key(&self) -> Option<&ColorKey> {
        match self {
            Self::Parts { .. } => None,
            Self::Field(field) => Some(&field.key),
            Self::Depth(_, key) => Some(key),
        }
    }

    /// Returns the colour of every possible class.
    pub fn palette(&self) -> Vec<Color> {
        let color = |class: Class| match (self, PALETTE.get(usize::from(class))) {
            (Self::Parts { is_faint: true }, Some(&hue)) => mix(PLAIN, hue, 0.1),
            (Self::Parts { is_faint: false }, Some(&hue)) => mix(WHITE, hue, 0.55),
            _ => self.key().and_then(|key| key.color(class)).unwrap_or(PLAIN),
        };
        (0..=Class::MAX).map(color).collect()
    }

    /// Returns the class of a run of leaves that lies in a part with the given hue.
    #[inline]
    pub fn class(&self, tree: &Tree, leaves: &Range<u32>, hue: Class) -> Result<Class> {
        match self {
            Self::Parts { .. } => Ok(hue),
            Self::Field(field) => field.classes.typical_within(leaves.start.into()..leaves.end.into()),
            Self::Depth(depths, key) => {
                let leaf = tree.leaf(LeafRank(leaves.start + (leaves.len() / 2) as u32))?;
                let along =
                    f64::from(tree.depth(leaf)?.saturating_sub(depths.start)) / depths.len().max(1) as f64;
                Ok(1 + ((along * f64::from(key.classes())) as Class).min(key.classes() - 1))
            }
        }
    }
}
