//! Walks down from the top, and gives each part its box and its cushion, until a part is a leaf or a few pixels.

use std::ops::Range;

use concertina_display::{Cushion, Rect};
use concertina_store::{NodeId, Result};

use super::colors::{Coloring, NO_HUE};
use super::cushions::Cushions;
use super::split::{LeafRun, PATIENCE, Splitter};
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
/// A smaller or thinner part has no hue, or many of them would make confetti and stripes.
const LEAST_HUE_SHARE: f64 = 0.001;
const HUE_PX: f64 = 6.0;

/// A surface has, for each axis, the factors of x and of x² in its height.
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
    run: LeafRun,
    bounds: Bounds,
    surface: Surface,
    /// The next cushion on the surface gets this height.
    height: f64,
    level: u32,
    /// The part has lost only slivers for this many levels.
    slivers: u32,
    hue: Option<u8>,
}

/// A visit holds what marks need to know of one region.
pub(super) struct Visit {
    pub nodes: Range<NodeId>,
    pub level: u32,
    pub cushions_before: u32,
}

pub(super) struct TileLayout<'a> {
    pub view: &'a TreemapView,
    pub splitter: Splitter<'a>,
    pub coloring: &'a Coloring,
    pub palette: Vec<Color>,
    pub cushions: Cushions,
    /// A part of fewer pixels than this is not split.
    pub grain_px: f64,
    /// If there are marks, there is one visit for each region.
    pub visits: Option<Vec<Visit>>,
}

impl TileLayout<'_> {
    pub fn run(&mut self, top: LeafRun, bounds: Bounds, sketch: &mut Sketch) -> Result<()> {
        let whole = self.splitter.weights.of(&top.leaves);
        let [width, height] = sides(bounds);
        let per_px = whole / (width * height);
        let mut hue = 0;
        let surface = Surface::default();
        let height = self.view.height;
        let mut pending =
            vec![Pending { run: top, bounds, surface, height, level: 0, slivers: 0, hue: None }];
        while let Some(mut current) = pending.pop() {
            let LeafRun { is_clade, nodes, leaves } = current.run.clone();
            let region = Region::new(
                if is_clade { Target::Node(nodes.start) } else { Target::SmallLeaves },
                leaves,
                current.bounds,
            );
            let pixels = region.pixels();
            let weight = self.splitter.weights.of(&region.leaves);
            let is_tile = match is_clade {
                true => nodes.end == nodes.start.next() || f64::from(pixels) < self.grain_px,
                false => region.leaves.len() < 2 || f64::from(pixels) < 2.0 * self.grain_px,
            };
            if current.hue.is_none() && (is_tile || !is_clade || weight <= HUE_SHARE * whole) {
                let is_large = weight >= LEAST_HUE_SHARE * whole
                    && sides(current.bounds).iter().all(|&side| side >= HUE_PX);
                current.hue = Some(if is_large { hue } else { NO_HUE });
                hue = (hue + u8::from(is_large)) % PALETTE.len() as u8;
            }
            if let Some(visits) = &mut self.visits {
                visits.push(Visit {
                    nodes,
                    level: current.level,
                    cushions_before: self.cushions.len() as u32,
                });
            }
            if is_tile && pixels > 0 {
                let more = (LEAST_HEIGHT * self.view.height - current.height).max(0.0);
                (0..2).for_each(|axis| {
                    current.surface.add_ridge(
                        axis,
                        current.bounds,
                        if current.level == 0 { height } else { more },
                    )
                });
                let class =
                    self.coloring.class(self.splitter.tree, &region.leaves, current.hue.unwrap_or(0))?;
                self.cushions.push(current.surface.cushion(region.box_px, self.palette[usize::from(class)]));
            } else if !is_tile {
                self.split(&current, weight, per_px, &mut pending)?;
            }
            sketch.regions.push(region);
        }
        sketch.nodes_visited += self.splitter.visited;
        Ok(())
    }

    fn split(
        &mut self,
        current: &Pending,
        weight: f64,
        per_px: f64,
        pending: &mut Vec<Pending>,
    ) -> Result<()> {
        let Pending { run, bounds, level, .. } = current;
        let splitter = &mut self.splitter;
        let [width, height] = sides(*bounds);
        let axis = *level as usize % 2;
        let is_sliced = self.view.tiling == Tiling::SliceAndDice;
        let sliver = width.min(height).max(1.0) * per_px;
        let is_due = current.slivers >= PATIENCE && current.slivers.is_power_of_two();
        let has_jumped =
            run.is_clade && is_due && splitter.chain(run, sliver, current.slivers.saturating_mul(16))?;
        if !run.is_clade {
            splitter.halves(run, self.visits.is_some())?;
        } else if !has_jumped {
            let least_px = if is_sliced { self.grain_px.max([height, width][axis]) } else { self.grain_px };
            splitter.children(run, least_px * per_px)?;
        }
        match (run.is_clade, is_sliced) {
            (false, _) => slice(*bounds, usize::from(height > width), &mut splitter.parts),
            (true, true) => slice(*bounds, axis, &mut splitter.parts),
            (true, false) => squarify(*bounds, &mut splitter.parts),
        }
        for (part_weight, bounds, part) in splitter.parts.drain(..).rev() {
            let mut surface = current.surface;
            let mut height = current.height;
            if run.is_clade && part_weight <= NEARLY_ALL * weight {
                (0..2)
                    .filter(|&ridge| !is_sliced || ridge == axis)
                    .for_each(|axis| surface.add_ridge(axis, bounds, height));
                height *= self.view.falloff;
            } else if !run.is_clade {
                height = 0.0;
            }
            let slivers = match weight - part_weight < sliver {
                true if has_jumped => PATIENCE,
                true => current.slivers + 1,
                false => 0,
            };
            pending.push(Pending {
                run: part,
                bounds,
                surface,
                height,
                level: level + 1,
                slivers,
                hue: current.hue,
            });
        }
        Ok(())
    }
}
