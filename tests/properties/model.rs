//! Random trees held in plain vectors, with everything worked out in the obvious way.

use std::collections::BTreeSet;
use std::fmt::Write;

use concertina_store::{Comments, Layout, NodeId, Tree};
use fastrand::Rng;

/// Indexed by preorder id.
pub struct Model(pub Vec<Node>);

#[derive(Clone, Default)]
pub struct Node {
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub name: String,
    pub comment: String,
    pub length: Option<f64>,
    pub depth: u32,
    pub distance: f64,
    pub first_leaf: u32,
    pub leaves: u32,
    pub end: usize,
    pub y: f64,
}

/// Each node's children, for nodes numbered in the order of their making.
fn random_shape(rng: &mut Rng, count: usize) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); count];
    let mut parents = vec![0; count];
    let mut kind = rng.u8(..8);
    let is_mixed = rng.u8(..3) == 0;
    let order = rng.u8(..4);
    let mut hub = 0;
    let mut tips = vec![0];
    for node in 1..count {
        if is_mixed && rng.usize(..count) < 6 {
            kind = rng.u8(..8);
            hub = rng.usize(..node);
        }
        parents[node] = match kind {
            // A star, a ladder, a bush, a trunk with twigs, polytomies within polytomies, chains of only children.
            0 => hub,
            1 => (node - 1) / 2 * 2,
            2 => rng.usize(..node),
            3 => rng.usize(node.saturating_sub(12)..node),
            4 if rng.u8(..8) > 0 => parents[rng.usize(..node)],
            4 => rng.usize(..node),
            5 if rng.u8(..40) == 0 => rng.usize(..node),
            5 => node - 1,
            // Balanced, and binary by the Yule model.
            6 => (node - 1) / 2,
            _ if node % 2 == 0 => parents[node - 1],
            _ => tips.swap_remove(rng.usize(..tips.len())),
        };
        tips.push(node);
        children[parents[node]].push(node);
    }
    for siblings in &mut children {
        match order {
            0 => {}
            1 => siblings.reverse(),
            _ => rng.shuffle(siblings),
        }
    }
    children
}

fn random_length(kind: u8, rng: &mut Rng) -> Option<f64> {
    match kind {
        0 => None,
        1 => Some(1.0),
        2 => Some(rng.f64()),
        3 => Some(rng.f64().powi(40) * 1e3),
        4 => Some(if rng.u8(..20) == 0 { f64::from(rng.u8(1..9)) } else { 0.0 }),
        _ => (rng.u8(..5) > 0).then(|| (rng.f64() - 0.3) * 1e-7),
    }
}

fn random_name(rng: &mut Rng) -> String {
    let letters: Vec<char> = "aAbBW_i1 é'(:;,[\"\t<&".chars().collect();
    let (most, kinds) = if rng.u8(..4) == 0 { (30, letters.len()) } else { (5, 8) };
    (0..rng.usize(..most)).map(|_| letters[rng.usize(..kinds)]).collect()
}

impl Model {
    /// Half of the trees have more than a tenth of `most_nodes`.
    pub fn random(rng: &mut Rng, most_nodes: usize) -> Self {
        let count = if rng.bool() {
            rng.usize(most_nodes / 10..most_nodes)
        } else {
            (most_nodes as f64 / 10.0).powf(rng.f64()) as usize
        };
        let shape = random_shape(rng, count);
        let lengths = rng.u8(..6);
        let names_inner = rng.bool();
        Self::of_shape(&shape, |made| {
            let mut node = Node { length: random_length(lengths, rng), ..Node::default() };
            if shape[made].is_empty() || names_inner {
                node.name = if made == 0 { "root".to_owned() } else { random_name(rng) };
            }
            if rng.u8(..50) == 0 {
                node.comment = format!("[&a={},b=[{made}]]", rng.u8(..));
            }
            node
        })
    }

    /// With all children in reverse order.
    pub fn mirrored(&self) -> Self {
        let shape: Vec<Vec<_>> =
            self.0.iter().map(|node| node.children.iter().rev().copied().collect()).collect();
        Self::of_shape(&shape, |id| Node { children: Vec::new(), ..self.0[id].clone() })
    }

    pub fn of_tree(tree: &Tree) -> Self {
        let mut shape = vec![Vec::new(); tree.summary().nodes as usize];
        let mut names = tree.names();
        let mut comments = tree.comments();
        (1..shape.len())
            .for_each(|id| shape[tree.parent(NodeId(id as u32)).unwrap().unwrap().index()].push(id));
        Self::of_shape(&shape, |id| {
            let id = NodeId(id as u32);
            let Comments { after_name, support, .. } = Comments::from_stored(comments.get(id).unwrap());
            Node {
                name: [support, names.get(id).unwrap()].concat(),
                comment: after_name.to_owned(),
                length: tree.length(id),
                ..Node::default()
            }
        })
    }

    pub fn leaf_ids(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|&id| self.0[id].children.is_empty()).collect()
    }

    /// Names them `t0`, `t1` and so on from the top.
    pub fn with_numbered_leaves(mut self) -> Self {
        self.leaf_ids().into_iter().enumerate().for_each(|(rank, id)| self.0[id].name = format!("t{rank}"));
        self
    }

    /// With none, a few or many clades moved elsewhere, forks dissolved and children shuffled.
    pub fn rearranged(&self, rng: &mut Rng) -> Self {
        let mut shape: Vec<_> = self.0.iter().map(|node| node.children.clone()).collect();
        let mut parents: Vec<_> = self.0.iter().map(|node| node.parent).collect();
        for _ in 0..(rng.f64().powi(3) * shape.len() as f64 / 4.0) as usize + rng.usize(..3) {
            let id = rng.usize(..shape.len());
            let to = rng.usize(..shape.len());
            let Some(parent) = parents[id].filter(|&parent| shape[parent].len() > 1) else { continue };
            let above: Vec<_> = std::iter::successors(Some(to), |&id| parents[id]).collect();
            let (moved, to) = match rng.u8(..3) {
                0 if !shape[id].is_empty() => (std::mem::take(&mut shape[id]), parent),
                1 if !shape[to].is_empty() && !above.contains(&id) => (vec![id], to),
                _ => (vec![id], parent),
            };
            shape[parent].retain(|&child| child != id);
            parents[id] = None;
            moved.iter().for_each(|&child| parents[child] = Some(to));
            let at = rng.usize(..=shape[to].len());
            shape[to].splice(at..at, moved);
        }
        Self::of_shape(&shape, |id| Node { children: Vec::new(), ..self.0[id].clone() })
    }

    /// One node, a few, some clades, or a scattering of leaves or of any nodes.
    pub fn random_nodes(&self, rng: &mut Rng) -> BTreeSet<usize> {
        let count = self.0.len();
        let kind = rng.u8(..5);
        let chance = rng.f64().powi(4);
        match kind {
            0 => [rng.usize(..count)].into(),
            1 => (0..rng.u8(..30)).map(|_| rng.usize(..count)).collect(),
            2 => (0..rng.u8(1..9)).map(|_| rng.usize(..count)).flat_map(|id| id..self.0[id].end).collect(),
            _ => (0..count)
                .filter(|&id| rng.f64() < chance && (kind == 3 || self.0[id].children.is_empty()))
                .collect(),
        }
    }

    /// `label` gives the name, comment and length for a node of `shape`.
    fn of_shape(shape: &[Vec<usize>], mut label: impl FnMut(usize) -> Node) -> Self {
        let mut nodes = Vec::<Node>::new();
        let mut pending = vec![(0, None::<usize>)];
        let mut leaves = 0;
        while let Some((made, parent)) = pending.pop() {
            let id = nodes.len();
            let is_leaf = shape[made].is_empty();
            let mut node = Node { parent, first_leaf: leaves, ..label(made) };
            if let Some(parent) = parent.map(|parent| &mut nodes[parent]) {
                parent.children.push(id);
                node.depth = parent.depth + 1;
                node.distance = parent.distance + node.length.unwrap_or(0.0).max(0.0);
            }
            leaves += u32::from(is_leaf);
            nodes.push(node);
            pending.extend(shape[made].iter().rev().map(|&child| (child, Some(id))));
        }
        for id in (0..nodes.len()).rev() {
            let children: Vec<_> = nodes[id].children.iter().map(|&child| &nodes[child]).collect();
            (nodes[id].leaves, nodes[id].end, nodes[id].y) = match (children.first(), children.last()) {
                (Some(first), Some(last)) => {
                    (children.iter().map(|child| child.leaves).sum(), last.end, (first.y + last.y) / 2.0)
                }
                _ => (1, id + 1, f64::from(nodes[id].first_leaf) + 0.5),
            };
        }
        Self(nodes)
    }

    pub fn newick(&self) -> Vec<u8> {
        let mut text = String::new();
        for (id, leaf) in self.0.iter().enumerate() {
            if leaf.end > id + 1 {
                text.push('(');
                continue;
            }
            let mut node = leaf;
            loop {
                write!(text, "'{}'{}", node.name.replace('\'', "''"), node.comment).unwrap();
                node.length.inspect(|length| write!(text, ":{length:e}").unwrap());
                let Some(parent) = node.parent.map(|parent| &self.0[parent]) else {
                    return (text + ";").into();
                };
                text.push(if parent.end == leaf.end { ')' } else { ',' });
                if parent.end != leaf.end {
                    break;
                }
                node = parent;
            }
        }
        unreachable!("the last leaf closes the root")
    }

    /// Each node's horizontal position.
    pub fn xs(&self, layout: Layout) -> Vec<f64> {
        let max_depth = self.0.iter().map(|node| node.depth).max().unwrap();
        let x = |node: &Node| match layout {
            Layout::Phylogram => node.distance,
            Layout::Cladogram => f64::from(if node.children.is_empty() { max_depth } else { node.depth }),
        };
        self.0.iter().map(x).collect()
    }
}
