//! Finds the node or the cell that a point or a key means.

use std::sync::Arc;

use concertina_api::{Cell, Dataset, Hits, NodeId, NodeSet, Result, Tree};
use concertina_scene::{Picked, Scene};
use concertina_store::{Cells, LeafRank, MarkSet};

use crate::command::Step;

/// The places that "next", "previous" and "grow all" lead to.
pub enum Stops {
    /// The hits of a search, or any other nodes.
    Hits(Hits),
    /// The nodes and cells of a mark set.
    Set(MarkSet),
}

/// A way to say what should be selected.
pub enum Pick {
    /// Nothing is selected.
    Nothing,
    /// The selection stays, and its details are read anew.
    Same,
    /// This node is selected.
    Node(NodeId),
    /// The next stop is selected, or with `false` the one before.
    Onward(Stops, bool),
    /// This hit of a search is selected. For a motif, that is the first hit in the leaf's row.
    Hit(Hits, NodeId),
    /// Whatever lies at this point of a scene is selected.
    At(Arc<Scene>, [f64; 2]),
    /// A neighbour of the selection is selected.
    Step(Step),
}

/// Remembers the last pick, so that quick key presses follow on from each other.
#[derive(Default)]
pub struct Picker {
    last: Option<Picked>,
    /// The nodes that the user has climbed from, which steps to a child lead back to.
    climbed: Vec<NodeId>,
}

fn of_cell(tree: &Tree, cell: Option<Cell>) -> Result<Option<Picked>> {
    let Some(Cell { row, column }) = cell else { return Ok(None) };
    let mut picked = Picked::from(tree.leaf(LeafRank(row))?);
    picked.column = Some(column);
    Ok(Some(picked))
}

fn row_of(tree: &Tree, leaf: NodeId) -> Result<u32> {
    Ok(tree.leaves_before(leaf)?.0.0)
}

impl Picker {
    pub fn pick(&mut self, dataset: &Dataset, pick: Pick) -> Result<Option<Picked>> {
        if !matches!(pick, Pick::Same | Pick::Step(Step::Parent | Step::Child)) {
            self.climbed.clear();
        }
        let tree = dataset.tree();
        let columns = tree.summary().alignment.map_or(0, |alignment| alignment.columns);
        let last = self.last;
        let node = last.map(|picked| picked.id);
        let cell = match node.zip(last.and_then(|picked| picked.column)) {
            Some((leaf, column)) if column < columns => Some(Cell { row: row_of(tree, leaf)?, column }),
            _ => None,
        };
        self.last = match pick {
            Pick::Nothing => None,
            Pick::Same => last,
            Pick::Onward(Stops::Hits(hits), is_forward) if hits.motif_count().is_some() => {
                of_cell(tree, dataset.next_motif_hit(&hits, cell, is_forward)?)?.or(last)
            }
            Pick::Onward(Stops::Hits(hits), is_forward) => {
                next_node(tree, &hits.nodes, node, is_forward)?.map(Picked::from).or(last)
            }
            Pick::Onward(Stops::Set(set), is_forward) => {
                next_in_set(tree, &set, node, cell, is_forward)?.or(last)
            }
            Pick::Hit(hits, leaf) if hits.motif_count().is_some() => {
                let before =
                    row_of(tree, leaf)?.checked_sub(1).map(|row| Cell { row, column: columns.max(1) - 1 });
                of_cell(tree, dataset.next_motif_hit(&hits, before, true)?)?
            }
            Pick::Node(id) | Pick::Hit(_, id) => Some(id.into()),
            Pick::At(scene, point_px) => scene.pick(tree, point_px)?,
            Pick::Step(step) => {
                let has_branches = !dataset.version().is_alignment();
                match (cell, node) {
                    (Some(cell), _) => {
                        of_cell(tree, Some(neighbour(cell, step, tree.summary().leaves, columns)))?
                    }
                    (None, None) if has_branches => Some(NodeId::ROOT.into()),
                    (None, None) => of_cell(tree, Some(Cell { row: 0, column: 0 }))?,
                    (None, Some(id)) if has_branches || matches!(step, Step::Up | Step::Down) => {
                        self.step(tree, id, step)?.map(Picked::from).or(last)
                    }
                    (None, Some(leaf)) => of_cell(tree, Some(Cell { row: row_of(tree, leaf)?, column: 0 }))?,
                }
            }
        };
        Ok(self.last)
    }

    /// Up and down lead from a leaf to the next leaf, and from a clade to its sibling if it has one on that side.
    fn step(&mut self, tree: &Tree, id: NodeId, step: Step) -> Result<Option<NodeId>> {
        let node = tree.node(id)?;
        let (sibling, row) = match step {
            Step::Parent => return Ok(tree.parent(id)?.inspect(|_| self.climbed.push(id))),
            Step::Child => return Ok(self.climbed.pop().or((!node.is_leaf()).then(|| id.next()))),
            Step::Up => (tree.previous_sibling(id)?, node.first_leaf.0.checked_sub(1)),
            Step::Down => (tree.next_sibling(id)?, Some(node.first_leaf.0 + node.leaves)),
        };
        if sibling.is_some() && !node.is_leaf() {
            return Ok(sibling);
        }
        Ok(row.filter(|&row| row < tree.summary().leaves).map(|row| tree.leaf(LeafRank(row))).transpose()?)
    }
}

/// A wholly marked clade is one stop. After the last stop comes the first.
fn next_node(tree: &Tree, nodes: &NodeSet, from: Option<NodeId>, is_forward: bool) -> Result<Option<NodeId>> {
    let end_if_whole = |id: NodeId| {
        tree.node(id).map(|node| (nodes.count(node.nodes()) == node.end.0 - id.0).then_some(node.end))
    };
    if is_forward {
        let after = from.map(|id| end_if_whole(id).map(|end| end.unwrap_or(id.next()))).transpose()?;
        return Ok(after.and_then(|after| nodes.first_from(after)).or(nodes.first_from(NodeId::ROOT)));
    }
    let Some(mut id) = from.and_then(|id| nodes.last_before(id)).or(nodes.last_before(NodeId(u32::MAX)))
    else {
        return Ok(None);
    };
    while let Some(parent) = tree.parent(id)?
        && end_if_whole(parent)?.is_some()
    {
        id = parent;
    }
    Ok(Some(id))
}

/// Goes through the stops among a set's nodes, then through those among its cells, and round again.
fn next_in_set(
    tree: &Tree,
    set: &MarkSet,
    node: Option<NodeId>,
    cell: Option<Cell>,
    is_forward: bool,
) -> Result<Option<Picked>> {
    let next = next_node(tree, &set.nodes, node.filter(|_| cell.is_none()), is_forward)?;
    let wraps =
        next.zip(node).is_some_and(|(next, node)| if is_forward { next <= node } else { next >= node });
    let following_cell = next_cell(&set.cells, cell, is_forward).filter(|_| cell.is_some() || wraps);
    match (following_cell, next) {
        (None, Some(next)) => Ok(Some(next.into())),
        _ => of_cell(tree, following_cell.or_else(|| next_cell(&set.cells, None, is_forward))),
    }
}

/// Each marked rectangle is one stop, at its first cell. The stops go from left to right.
fn next_cell(cells: &Cells, from: Option<Cell>, is_forward: bool) -> Option<Cell> {
    let mut stops = cells
        .bands()
        .iter()
        .flat_map(|(columns, rows)| rows.ranges().map(|rows| [columns.start, rows.start]));
    let from = from.map(|cell| [cell.column, cell.row]);
    let stop = match is_forward {
        true => stops.find(|&stop| Some(stop) > from),
        false => stops.take_while(|&stop| from.is_none_or(|from| stop < from)).last(),
    };
    stop.map(|[column, row]| Cell { row, column })
}

fn neighbour(Cell { row, column }: Cell, step: Step, rows: u32, columns: u32) -> Cell {
    match step {
        Step::Parent => Cell { row, column: column.saturating_sub(1) },
        Step::Child => Cell { row, column: (column + 1).min(columns - 1) },
        Step::Up => Cell { row: row.saturating_sub(1), column },
        Step::Down => Cell { row: (row + 1).min(rows - 1), column },
    }
}
