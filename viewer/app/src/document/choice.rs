//! Which node a point or an arrow key means.

use std::sync::Arc;

use concertina_scene::{Scene, pick};
use concertina_store::{LeafRank, NodeId, Result, Tree};

use crate::command::Step;

const FUZZ_POINTS: f64 = 5.0;

pub enum Choice {
    Nothing,
    Node(NodeId),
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
        if !matches!(choice, Choice::Step(Step::Parent | Step::Child)) {
            self.trail.clear();
        }
        self.chosen = match (choice, self.chosen) {
            (Choice::Nothing, _) => None,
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

fn node_at(tree: &Tree, scene: &Scene, [x, y]: [f64; 2]) -> Result<Option<NodeId>> {
    let label = scene.labels.iter().find(|label| label.x_px.contains(&x) && label.y_px.contains(&y));
    match label.and_then(|label| label.node) {
        Some(id) => Ok(Some(id)),
        None => pick(tree, &scene.frame, [x, y], FUZZ_POINTS * scene.frame.canvas.scale),
    }
}
