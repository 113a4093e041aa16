//! Which node a point or an arrow key means.

use std::sync::Arc;

use concertina_scene::{Scene, pick};
use concertina_store::{LeafRank, NodeId, NodeSet, Result, Tree};

use crate::command::Step;

const FUZZ_POINTS: f64 = 5.0;

pub enum Choice {
    Nothing,
    /// The last choice again, to read its details anew.
    Same,
    Node(NodeId),
    /// The next part of a set, or the one before.
    InSet(NodeSet, bool),
    /// A point in the scene that was on screen.
    At(Arc<Scene>, [f64; 2]),
    Step(Step),
}

/// Remembers the last choice, so that quick key presses follow on from each other.
#[derive(Default)]
pub struct Chooser {
    chosen: Option<NodeId>,
    /// The nodes climbed from, which steps to a child lead back to.
    trail: Vec<NodeId>,
}

impl Chooser {
    pub fn choose(&mut self, tree: &Tree, choice: Choice) -> Result<Option<NodeId>> {
        if !matches!(choice, Choice::Same | Choice::Step(Step::Parent | Step::Child)) {
            self.trail.clear();
        }
        self.chosen = match (choice, self.chosen) {
            (Choice::Nothing, _) => None,
            (Choice::Same, chosen) => chosen,
            (Choice::InSet(nodes, is_forward), chosen) => {
                step_in(tree, &nodes, chosen, is_forward)?.or(chosen)
            }
            (Choice::Node(id), _) => Some(id),
            (Choice::At(scene, point_px), _) => node_at(tree, &scene, point_px)?,
            (Choice::Step(_), None) => Some(NodeId::ROOT),
            (Choice::Step(step), Some(id)) => self.step(tree, id, step)?.or(Some(id)),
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

fn node_at(tree: &Tree, scene: &Scene, [x, y]: [f64; 2]) -> Result<Option<NodeId>> {
    let label = scene.labels.iter().find(|label| label.x_px.contains(&x) && label.y_px.contains(&y));
    match label.and_then(|label| label.node) {
        Some(id) => Ok(Some(id)),
        None => pick(tree, &scene.frame, [x, y], FUZZ_POINTS * scene.frame.canvas.scale),
    }
}
