//! Which node or cell a point or a key means.

use std::sync::Arc;

use concertina_ingest::MotifHits;
use concertina_scene::{HorizontalAxis, Scene, Style, pick, pick_cell};
use concertina_store::{Cells, LeafRank, MarkSet, NodeId, NodeSet, Residue, Result, Tree};

use crate::command::Step;

const FUZZ_POINTS: f64 = 5.0;

/// What "next", "previous" and "grow" lead to.
pub enum Leading {
    Nodes(NodeSet),
    Set(MarkSet),
    Motif(MotifHits),
}

pub enum Choice {
    Nothing,
    /// The last choice again, to read its details anew.
    Same,
    Node(NodeId),
    /// The next stop, or with false the one before.
    Onward(Leading, bool),
    /// The first hit in a leaf's row.
    HitIn(MotifHits, NodeId),
    /// A point in the scene that was on screen.
    At(Arc<Scene>, [f64; 2]),
    Step(Step),
}

/// A node, or a cell in a leaf's row.
#[derive(Clone, Copy)]
pub struct Spot {
    pub id: NodeId,
    pub column: Option<u32>,
    /// How many cells share its pixel, and their commonest residue.
    pub among: Option<(u64, Residue)>,
}

impl From<NodeId> for Spot {
    fn from(id: NodeId) -> Self {
        Self { id, column: None, among: None }
    }
}

impl Spot {
    fn of_cell(tree: &Tree, cell: Option<[u32; 2]>) -> Result<Option<Self>> {
        cell.map(|[row, column]| Ok(Self { column: Some(column), ..tree.leaf(LeafRank(row))?.into() }))
            .transpose()
    }
}

/// Remembers the last choice, so that quick key presses follow on from each other.
#[derive(Default)]
pub struct Chooser {
    chosen: Option<Spot>,
    /// The nodes climbed from, which steps to a child lead back to.
    trail: Vec<NodeId>,
}

impl Chooser {
    pub fn choose(&mut self, tree: &Tree, choice: Choice) -> Result<Option<Spot>> {
        if !matches!(choice, Choice::Same | Choice::Step(Step::Parent | Step::Child)) {
            self.trail.clear();
        }
        let (columns, chosen) = (tree.summary().alignment.map_or(0, |own| own.columns), self.chosen);
        let cell = match chosen {
            Some(Spot { id, column: Some(column), .. }) if column < columns => {
                Some([tree.leaves_before(id)?.0.0, column])
            }
            _ => None,
        };
        let node = chosen.map(|spot| spot.id);
        self.chosen = match choice {
            Choice::Nothing => None,
            Choice::Same => chosen,
            Choice::Node(id) => Some(id.into()),
            Choice::Onward(Leading::Nodes(nodes), is_forward) => {
                step_in(tree, &nodes, node, is_forward)?.map(Spot::from).or(chosen)
            }
            Choice::Onward(Leading::Set(set), is_forward) => {
                step_in_set(tree, &set, (node, cell), is_forward)?.or(chosen)
            }
            Choice::Onward(Leading::Motif(hits), is_forward) => {
                Spot::of_cell(tree, hits.step(tree, cell, is_forward)?)?.or(chosen)
            }
            Choice::HitIn(hits, id) => {
                let before = tree.leaves_before(id)?.0.0.checked_sub(1).map(|row| [row, columns.max(1) - 1]);
                Spot::of_cell(tree, hits.step(tree, before, true)?)?
            }
            Choice::At(scene, point_px) => spot_at(tree, &scene, point_px)?,
            Choice::Step(step) => match (cell, node) {
                (Some(cell), _) => {
                    Spot::of_cell(tree, Some(neighbour(cell, step, [tree.summary().leaves, columns])))?
                }
                (None, None) if tree.summary().is_alignment() => Spot::of_cell(tree, Some([0, 0]))?,
                (None, Some(id))
                    if tree.summary().is_alignment() && matches!(step, Step::Parent | Step::Child) =>
                {
                    Spot::of_cell(tree, Some([tree.leaves_before(id)?.0.0, 0]))?
                }
                (None, None) => Some(NodeId::ROOT.into()),
                (None, Some(id)) => self.step(tree, id, step)?.map(Spot::from).or(chosen),
            },
        };
        Ok(self.chosen)
    }

    /// Up and down lead from a leaf to the next leaf, and from a clade to its sibling if it has one on that side.
    fn step(&mut self, tree: &Tree, id: NodeId, step: Step) -> Result<Option<NodeId>> {
        let node = tree.node(id)?;
        let (sibling, rank) = match step {
            Step::Parent => return Ok(tree.parent(id)?.inspect(|_| self.trail.push(id))),
            Step::Child => return Ok(self.trail.pop().or((!node.is_leaf()).then(|| id.next()))),
            Step::Up => (tree.previous_sibling(id)?, node.first_leaf.0.checked_sub(1)),
            Step::Down => (tree.next_sibling(id)?, Some(node.first_leaf.0 + node.leaves)),
        };
        match sibling.filter(|_| !node.is_leaf()) {
            Some(sibling) => Ok(Some(sibling)),
            None => rank
                .filter(|&rank| rank < tree.summary().leaves)
                .map(|rank| tree.leaf(LeafRank(rank)))
                .transpose(),
        }
    }
}

/// A wholly marked clade is one stop. After the last stop comes the first.
fn step_in(tree: &Tree, nodes: &NodeSet, from: Option<NodeId>, is_forward: bool) -> Result<Option<NodeId>> {
    let is_whole = |id: NodeId| {
        tree.node(id).map(|node| (nodes.count(node.nodes()) == node.end.0 - id.0).then_some(node.end))
    };
    if is_forward {
        let after = from.map(|id| is_whole(id).map(|end| end.unwrap_or(id.next()))).transpose()?;
        return Ok(after.and_then(|after| nodes.first_from(after)).or(nodes.first_from(NodeId::ROOT)));
    }
    let Some(mut id) = from.and_then(|id| nodes.last_before(id)).or(nodes.last_before(NodeId(u32::MAX)))
    else {
        return Ok(None);
    };
    while let Some(parent) = tree.parent(id)?
        && is_whole(parent)?.is_some()
    {
        id = parent;
    }
    Ok(Some(id))
}

/// The stops among the nodes, then those among the cells, and round again.
fn step_in_set(
    tree: &Tree,
    set: &MarkSet,
    (node, cell): (Option<NodeId>, Option<[u32; 2]>),
    is_forward: bool,
) -> Result<Option<Spot>> {
    let next_node = step_in(tree, &set.nodes, node.filter(|_| cell.is_none()), is_forward)?;
    let [next_cell, first_cell] =
        [cell, None].map(|from| Spot::of_cell(tree, step_in_cells(&set.cells, from, is_forward)));
    let wraps =
        next_node.zip(node).is_some_and(|(next, own)| if is_forward { next <= own } else { next >= own });
    let next_cell = next_cell?.filter(|_| cell.is_some() || wraps);
    Ok(next_cell.or(next_node.map(Spot::from)).or(first_cell?))
}

/// Each rectangle is one stop, at its first cell. They go from the left.
fn step_in_cells(cells: &Cells, from: Option<[u32; 2]>, is_forward: bool) -> Option<[u32; 2]> {
    let mut stops = cells
        .bands()
        .iter()
        .flat_map(|(columns, rows)| rows.ranges().map(|rows| [columns.start, rows.start]));
    let from = from.map(|[row, column]| [column, row]);
    let stop = match is_forward {
        true => stops.find(|&stop| Some(stop) > from),
        false => stops.take_while(|&stop| from.is_none_or(|from| stop < from)).last(),
    };
    stop.map(|[column, row]| [row, column])
}

fn neighbour([row, column]: [u32; 2], step: Step, [rows, columns]: [u32; 2]) -> [u32; 2] {
    match step {
        Step::Parent => [row, column.saturating_sub(1)],
        Step::Child => [row, (column + 1).min(columns - 1)],
        Step::Up => [row.saturating_sub(1), column],
        Step::Down => [(row + 1).min(rows - 1), column],
    }
}

fn spot_at(tree: &Tree, scene: &Scene, [x, y]: [f64; 2]) -> Result<Option<Spot>> {
    let frame = &scene.frame;
    if frame.is_on_columns(x) {
        let Some(picked) = pick_cell(tree, scene, [x, y])? else { return Ok(None) };
        return Ok(Spot::of_cell(tree, Some(picked.cell))?.map(|spot| Spot { among: picked.among, ..spot }));
    }
    let label = scene.labels().iter().find(|label| label.x_px.contains(&x) && label.y_px.contains(&y));
    let id = match label.and_then(|label| label.node) {
        Some(id) => Some(id),
        None if frame.view.style != Style::Accordion => {
            scene.region_at([x, y]).map_or(Ok(None), |place| place.node(tree))?
        }
        None if frame.has_tree => pick(tree, frame, [x, y], FUZZ_POINTS * frame.canvas.scale)?,
        None if frame.y_px.contains(&y) => {
            let row = frame.view.y.cell_at(frame.at(HorizontalAxis::Tree, [x, y])[1]) as u32;
            Some(tree.leaf(LeafRank(row.min(tree.summary().leaves - 1)))?)
        }
        None => None,
    };
    Ok(id.map(Spot::from))
}
