//! The colours of cushions, before they are shaded.

use std::ops::Range;

use concertina_store::{Field, NodeId, Result, Scale, Tree};

use crate::theme::mix;
use crate::{Color, PALETTE, Request};

/// For what has no value, and for all when marks have to stand out.
const PLAIN: Color = [196, 204, 214];
const WHITE: Color = [u8::MAX; 3];
/// The number of every part that is too small for a hue.
pub(super) const NO_HUE: u8 = Scale::STEPS;

pub(super) enum Coloring<'a> {
    /// A hue for each of the largest parts. It is faint if there are marks.
    Parts {
        is_faint: bool,
    },
    Field(&'a Field),
    /// From that of the top to the greatest.
    Depth(Range<u32>, Scale),
}

impl<'a> Coloring<'a> {
    pub fn new(tree: &'a Tree, request: &Request, top: NodeId) -> Result<Self> {
        let field = request.view.color_by.as_ref().and_then(|name| tree.field(name).ok());
        Ok(match field {
            Some(field) => Self::Field(field),
            None if request.view.treemap.colors_by_depth => {
                let depths = tree.depth(top)?..tree.summary().max_depth;
                let scale = Scale::Steps {
                    low: depths.start.to_string(),
                    high: depths.end.to_string(),
                    is_clipped: [false; 2],
                };
                Self::Depth(depths, scale)
            }
            None => Self::Parts { is_faint: request.layers.iter().any(|layer| !layer.nodes.is_empty()) },
        })
    }

    pub fn key(&self) -> Option<(&str, &Scale)> {
        match self {
            Self::Parts { .. } => None,
            Self::Field(field) => Some((&field.info.name, &field.info.scale)),
            Self::Depth(_, scale) => Some(("depth", scale)),
        }
    }

    /// For each class.
    pub fn palette(&self, request: &Request) -> Vec<Color> {
        let color = |class: u8| match (self, self.key()) {
            (Self::Parts { .. }, _) if class == NO_HUE => PLAIN,
            (Self::Parts { is_faint: true }, _) => {
                mix(PLAIN, PALETTE[usize::from(class) % PALETTE.len()], 0.1)
            }
            (_, None) => mix(WHITE, PALETTE[usize::from(class) % PALETTE.len()], 0.55),
            (_, Some((_, scale))) => request.canvas.theme.class_color(scale, class).unwrap_or(PLAIN),
        };
        (0..=Scale::STEPS).map(color).collect()
    }

    /// Of a run of leaves, which lies in the part of this number.
    #[inline]
    pub fn class(&self, tree: &Tree, leaves: &Range<u32>, part: u8) -> Result<u8> {
        match self {
            Self::Parts { .. } => Ok(part),
            Self::Field(field) => field.typical_within(leaves.start.into()..leaves.end.into()),
            Self::Depth(depths, _) => {
                let leaf = tree.leaf(concertina_store::LeafRank(leaves.start + (leaves.len() / 2) as u32))?;
                let along =
                    f64::from(tree.depth(leaf)?.saturating_sub(depths.start)) / depths.len().max(1) as f64;
                Ok(1 + ((along * f64::from(Scale::STEPS)) as u8).min(Scale::STEPS - 1))
            }
        }
    }
}
