//! Walks down from the top, and gives each part its box and its cushion, until a part is a leaf or a few pixels.

use std::ops::Range;

use concertina_display::{Cushion, Rect};
use concertina_store::{NodeId, Result};

use super::colors::{Coloring, NO_HUE};
use super::cushions::Cushions;
use super::split::{PATIENCE, Piece, Splitter};
use super::tiling::{Bounds, sides, slice, squarify};
use super::{Tiling, TreemapView};
use crate::region::{Region, Target};
use crate::{Color, PALETTE, Sketch};

/// A part with more of its parent than this gets no cushion of its own, which would lie on the parent's.
const NEARLY_ALL: f64 = 0.9;
/// However deep a tile lies, its own cushion has this much of the full height.
const LEAST_HEIGHT: f64 = 0.4;
/// A part with no more of the picture than this has a hue of its own.
const HUE_SHARE: f64 = 0.3;
/// A smaller or thinner part has none, or many of them would make confetti and stripes.
const LEAST_HUE_SHARE: f64 = 0.001;
const HUE_PX: f64 = 6.0;

/// For each axis, the factors of x and of x² in the height.
#[derive(Clone, Copy, Default)]
struct Surface([[f64; 2]; 2]);

impl Surface {
    #[inline]
    fn add_ridge(&mut self, axis: usize, bounds: Bounds, height: f64) {
        let [start, end] = [bounds[axis], bounds[axis + 2]];
        let factor = 4.0 * height / (end - start).max(1.0);
        self.0[axis] = [self.0[axis][0] + factor * (end + start), self.0[axis][1] - factor];
    }

    #[inline]
    fn cushion(&self, [x, y, right, bottom]: [u16; 4], color: Color) -> Cushion {
        let normal =
            |axis: usize, px: u16| -(self.0[axis][0] + 2.0 * self.0[axis][1] * (f64::from(px) + 0.5)) as f32;
        let rect = Rect { min: [x.into(), y.into()], max: [right.into(), bottom.into()], color };
        Cushion {
            rect,
            normal: [normal(0, x), normal(1, y)],
            bend: self.0.map(|[_, square]| (-2.0 * square) as f32),
        }
    }
}

struct Pending {
    piece: Piece,
    bounds: Bounds,
    surface: Surface,
    /// For the next cushion on it.
    height: f64,
    level: u32,
    /// For how many levels it has lost only slivers.
    slivers: u32,
    hue: Option<u8>,
}

/// What marks need to know of each place.
pub(super) struct Visit {
    pub nodes: Range<NodeId>,
    pub level: u32,
    pub cushions_before: u32,
}

pub(super) struct Walk<'a> {
    pub view: &'a TreemapView,
    pub splitter: Splitter<'a>,
    pub coloring: &'a Coloring<'a>,
    pub palette: Vec<Color>,
    pub cushions: Cushions,
    /// A part of fewer pixels is not split.
    pub grain_px: f64,
    /// One for each place, if there are marks.
    pub visits: Option<Vec<Visit>>,
}

impl Walk<'_> {
    pub fn run(&mut self, top: Piece, bounds: Bounds, sketch: &mut Sketch) -> Result<()> {
        let (whole, [width, height]) = (self.splitter.weights.of(&top.leaves), sides(bounds));
        let (per_px, mut hue) = (whole / (width * height), 0);
        let (surface, height) = (Surface::default(), self.view.height);
        let mut pending =
            vec![Pending { piece: top, bounds, surface, height, level: 0, slivers: 0, hue: None }];
        while let Some(mut region) = pending.pop() {
            let Piece { is_clade, nodes, leaves } = region.piece.clone();
            let place = Region::new(
                if is_clade { Target::Node(nodes.start) } else { Target::SmallLeaves },
                leaves,
                region.bounds,
            );
            let (pixels, weight) = (place.pixels(), self.splitter.weights.of(&place.leaves));
            let is_tile = match is_clade {
                true => nodes.end == nodes.start.next() || f64::from(pixels) < self.grain_px,
                false => place.leaves.len() < 2 || f64::from(pixels) < 2.0 * self.grain_px,
            };
            if region.hue.is_none() && (is_tile || !is_clade || weight <= HUE_SHARE * whole) {
                let is_large = weight >= LEAST_HUE_SHARE * whole
                    && sides(region.bounds).iter().all(|&side| side >= HUE_PX);
                region.hue = Some(if is_large { hue } else { NO_HUE });
                hue = (hue + u8::from(is_large)) % PALETTE.len() as u8;
            }
            if let Some(visits) = &mut self.visits {
                visits.push(Visit {
                    nodes,
                    level: region.level,
                    cushions_before: self.cushions.len() as u32,
                });
            }
            if is_tile && pixels > 0 {
                let more = (LEAST_HEIGHT * self.view.height - region.height).max(0.0);
                (0..2).for_each(|axis| {
                    region.surface.add_ridge(
                        axis,
                        region.bounds,
                        if region.level == 0 { height } else { more },
                    )
                });
                let class =
                    self.coloring.class(self.splitter.tree, &place.leaves, region.hue.unwrap_or(0))?;
                self.cushions.push(region.surface.cushion(place.box_px, self.palette[usize::from(class)]));
            } else if !is_tile {
                self.split(&region, weight, per_px, &mut pending)?;
            }
            sketch.regions.push(place);
        }
        sketch.nodes_visited += self.splitter.visited;
        Ok(())
    }

    fn split(
        &mut self,
        region: &Pending,
        weight: f64,
        per_px: f64,
        pending: &mut Vec<Pending>,
    ) -> Result<()> {
        let (Pending { piece, bounds, level, .. }, splitter) = (region, &mut self.splitter);
        let ([width, height], axis) = (sides(*bounds), *level as usize % 2);
        let (is_sliced, sliver) =
            (self.view.tiling == Tiling::SliceAndDice, width.min(height).max(1.0) * per_px);
        let is_due = region.slivers >= PATIENCE && region.slivers.is_power_of_two();
        let has_jumped =
            piece.is_clade && is_due && splitter.chain(piece, sliver, region.slivers.saturating_mul(16))?;
        if !piece.is_clade {
            splitter.halves(piece, self.visits.is_some())?;
        } else if !has_jumped {
            let least_px = if is_sliced { self.grain_px.max([height, width][axis]) } else { self.grain_px };
            splitter.children(piece, least_px * per_px)?;
        }
        match (piece.is_clade, is_sliced) {
            (false, _) => slice(*bounds, usize::from(height > width), &mut splitter.parts),
            (true, true) => slice(*bounds, axis, &mut splitter.parts),
            (true, false) => squarify(*bounds, &mut splitter.parts),
        }
        for (own, bounds, part) in splitter.parts.drain(..).rev() {
            let (mut surface, mut height) = (region.surface, region.height);
            if piece.is_clade && own <= NEARLY_ALL * weight {
                (0..2)
                    .filter(|&own| !is_sliced || own == axis)
                    .for_each(|axis| surface.add_ridge(axis, bounds, height));
                height *= self.view.falloff;
            } else if !piece.is_clade {
                height = 0.0;
            }
            let slivers = match weight - own < sliver {
                true if has_jumped => PATIENCE,
                true => region.slivers + 1,
                false => 0,
            };
            pending.push(Pending {
                piece: part,
                bounds,
                surface,
                height,
                level: level + 1,
                slivers,
                hue: region.hue,
            });
        }
        Ok(())
    }
}
