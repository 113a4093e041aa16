//! The pyramid under construction: one open piece for each level, and the finished ones in working files.

use concertina_store::{ColumnWriter, Node, NodeId, Piece, Result};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::cross::{Cross, Limits, Stroke};
use concertina_sort::{MemoryBudget, Spool};

const GROWTH: f64 = 4.0;
const MAX_CHILDREN: usize = 32;

/// A range of nodes, and what shading needs to know of it.
#[derive(Clone, Copy)]
pub(super) struct Run {
    first: NodeId,
    end: NodeId,
    first_leaf: u32,
    top: NodeId,
    top_leaves: u32,
    top_depth: u32,
    top_x: f64,
    leaves: u32,
    leaf_x_sum: f64,
}

impl Run {
    pub fn of_node(node: &Node, top_depth: u32, top_x: f64) -> Self {
        let first = node.id;
        let end = node.id.next();
        Self {
            first,
            end,
            first_leaf: node.first_leaf.0,
            top: first,
            top_leaves: node.leaves,
            top_depth,
            top_x,
            leaves: 0,
            leaf_x_sum: 0.0,
        }
    }

    pub fn cover_subtree(&mut self, node: &Node, mean_leaf_x: f64) {
        self.end = node.end;
        self.leaves = node.leaves;
        self.leaf_x_sum = mean_leaf_x * f64::from(node.leaves);
    }

    #[inline]
    fn extend(&mut self, next: &Self) {
        if next.top_leaves > self.top_leaves {
            self.top = next.top;
            self.top_leaves = next.top_leaves;
            self.top_depth = next.top_depth;
            self.top_x = next.top_x;
        }
        self.end = next.end;
        self.leaves += next.leaves;
        self.leaf_x_sum += next.leaf_x_sum;
    }
}

/// A piece whose `first_child` still counts from the start of one level's file.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Draft {
    piece: Piece,
    children_level: u64,
}

struct Level {
    limits: Limits,
    open: Option<(Run, Cross)>,
    children: Vec<Draft>,
    /// Lines retraced since the open piece's last node. They join it only if another node does.
    trail: Cross,
    /// The children of this level's finished pieces.
    spool: Spool,
    spooled: u32,
}

pub(super) struct Levels<'a> {
    levels: Vec<Level>,
    max_depth: u32,
    budget: &'a MemoryBudget,
}

impl Level {
    fn new(limits: Limits, budget: &MemoryBudget) -> Self {
        Self {
            limits,
            open: None,
            children: Vec::new(),
            trail: Cross::EMPTY,
            spool: Spool::new(budget),
            spooled: 0,
        }
    }

    /// Adds a run to the open piece if it fits, together with the trail that leads to it.
    #[inline(always)]
    fn join(&mut self, run: &Run, strokes: &[Stroke; 2], is_bottom: bool) -> bool {
        let Some((open, cross)) = &mut self.open else { return false };
        let has_room = if is_bottom {
            run.end.0 - open.first.0 <= Piece::MAX_NODES
        } else {
            self.children.len() < MAX_CHILDREN
        };
        let mut joined = *cross;
        let fits = has_room
            && joined.absorb_both(&self.trail.strokes(), self.limits)
            && joined.absorb_both(strokes, self.limits);
        if fits {
            open.extend(run);
            *cross = joined;
            self.trail = Cross::EMPTY;
        }
        fits
    }
}

impl<'a> Levels<'a> {
    pub fn new(bottom: Limits, max_depth: u32, budget: &'a MemoryBudget) -> Self {
        Self { levels: vec![Level::new(bottom, budget)], max_depth, budget }
    }

    /// Takes the lines of the next nodes: a flat stroke, and perhaps an upright one.
    #[inline(always)]
    pub fn draw(&mut self, run: Run, strokes: [Stroke; 2]) -> Result<()> {
        if self.levels[0].join(&run, &strokes, true) { Ok(()) } else { self.restart(0, run, strokes) }
    }

    /// Takes a line that belongs to an earlier node and only connects.
    #[inline(always)]
    pub fn retrace(&mut self, stroke: Stroke) -> Result<()> {
        let Level { trail, limits, .. } = &mut self.levels[0];
        if trail.absorb(&stroke, *limits) { Ok(()) } else { self.retrace_at(0, [stroke, Stroke::NONE]) }
    }

    fn retrace_at(&mut self, index: usize, strokes: [Stroke; 2]) -> Result<()> {
        let Level { mut trail, limits, .. } = self.levels[index];
        if !trail.absorb_both(&strokes, limits) {
            self.hand_up(index)?;
            trail = Self::first_cross(strokes, limits);
        }
        self.levels[index].trail = trail;
        Ok(())
    }

    fn first_cross(strokes: [Stroke; 2], limits: Limits) -> Cross {
        let mut cross = Cross::EMPTY;
        if cross.absorb_both(&strokes, limits) {
            cross
        } else {
            Cross { flat: strokes[0], upright: strokes[1] }
        }
    }

    fn restart(&mut self, index: usize, run: Run, strokes: [Stroke; 2]) -> Result<()> {
        self.hand_up(index)?;
        let level = &mut self.levels[index];
        level.open = Some((run, Self::first_cross(strokes, level.limits)));
        Ok(())
    }

    /// Passes a level's open piece and its trail to the next. This recurses on levels, of which there are few.
    fn hand_up(&mut self, index: usize) -> Result<()> {
        let above = index + 1;
        if let Some((run, cross, draft)) = self.close(index)? {
            if above == self.levels.len() {
                let Limits { width, height } = self.levels[index].limits;
                self.levels
                    .push(Level::new(Limits { width: width * GROWTH, height: height * GROWTH }, self.budget));
            }
            if !self.levels[above].join(&run, &cross.strokes(), false) {
                self.restart(above, run, cross.strokes())?;
            }
            self.levels[above].children.push(draft);
        }
        let trail = std::mem::replace(&mut self.levels[index].trail, Cross::EMPTY);
        if above < self.levels.len() { self.retrace_at(above, trail.strokes()) } else { Ok(()) }
    }

    fn close(&mut self, index: usize) -> Result<Option<(Run, Cross, Draft)>> {
        let level = &mut self.levels[index];
        let Some((run, cross)) = level.open.take() else { return Ok(None) };
        // A piece that found no company moves up as it is.
        if let [only] = level.children[..] {
            level.children.clear();
            return Ok(Some((run, cross, only)));
        }
        let Cross { upright, flat } = cross;
        let fraction = |part: f64, whole: f64| (part / whole * f64::from(u16::MAX)).round() as u16;
        let along = |x: f64| fraction(x - flat.extent.x0, flat.extent.x1 - flat.extent.x0);
        let piece = Piece {
            upright: upright.extent,
            flat: flat.extent,
            first_node: run.first,
            end_node: run.end,
            first_leaf: run.first_leaf,
            end_leaf: run.first_leaf + run.leaves,
            first_child: level.spooled,
            top: run.top,
            upright_leaves: upright.leaves,
            flat_leaves: flat.leaves,
            core: along(run.top_x),
            bulk: along(run.leaf_x_sum / f64::from(run.leaves)),
            depth: fraction(run.top_depth.into(), self.max_depth.into()),
            child_count: level.children.len() as u16,
        };
        level.spool.put(&level.children[..])?;
        level.spooled += u32::from(piece.child_count);
        level.children.clear();
        Ok(Some((run, cross, Draft { piece, children_level: index as u64 })))
    }

    /// Writes the root, then the levels from coarse to fine.
    pub fn finish(mut self, mut column: ColumnWriter<Piece>) -> Result<()> {
        let mut top = 0;
        while top + 1 < self.levels.len() {
            self.hand_up(top)?;
            top += 1;
        }
        let root = self.close(top)?.map(|(_, _, root)| root);
        let coarser = |index: usize| self.levels[index + 1..].iter().map(|level| level.spooled).sum::<u32>();
        let starts: Vec<u32> = (0..=top).map(|index| 1 + coarser(index)).collect();
        let mut write = |Draft { mut piece, children_level }: Draft| {
            piece.first_child =
                if piece.child_count == 0 { 0 } else { piece.first_child + starts[children_level as usize] };
            column.push(piece)
        };
        root.into_iter().try_for_each(&mut write)?;
        for level in self.levels.into_iter().rev() {
            let mut drafts = level.spool.finish()?;
            while !drafts.is_empty()? {
                write(drafts.get()?)?;
            }
        }
        column.finish()
    }
}
