//! A block: those children of one node that are shown, and an aggregate for each run of the others.

use std::ops::Range;

use concertina_store::{Node, NodeId, Result, Tree};

pub(super) struct Member {
    pub node: Node,
    pub interest: i32,
    pub text: String,
    pub breadth_px: f64,
}

pub(super) struct Block {
    /// Its parent's place in the level before.
    pub parent: usize,
    pub of: Node,
    /// In order.
    pub members: Vec<Member>,
    /// What children that are not on the way to a focus have. `None` if they are not shown.
    pub interest: Option<i32>,
    /// The members between which all are shown, and from which more are added.
    window: Option<[Node; 2]>,
    /// Whether it grows after the window first, or before it. `None` for both in turn.
    pub bent: Option<bool>,
}

impl Block {
    pub fn new(parent: usize, of: Node, interest: Option<i32>) -> Self {
        Self { parent, of, members: Vec::new(), interest, window: None, bent: None }
    }

    pub fn has(&self, id: NodeId) -> bool {
        self.members.binary_search_by_key(&id, |member| member.node.id).is_ok()
    }

    /// Returns its place.
    pub fn add(&mut self, member: Member) -> usize {
        let at = self.members.partition_point(|own| own.node.id < member.node.id);
        self.members.insert(at, member);
        at
    }

    /// For each member and for the end, the nodes before it that are left out.
    pub fn gaps(&self) -> impl Iterator<Item = Range<NodeId>> {
        let starts = [self.of.id.next()].into_iter().chain(self.members.iter().map(|member| member.node.end));
        let ends = self.members.iter().map(|member| member.node.id).chain([self.of.end]);
        starts.zip(ends).map(|(start, end)| start..end)
    }

    pub fn start_at(&mut self, node: Node) {
        self.window = Some([node; 2]);
    }

    /// The next child that is not shown, from the window outwards. `None` once all are, or if it has no window.
    pub fn next(&mut self, tree: &Tree) -> Result<Option<Node>> {
        while let Some([first, last]) = &mut self.window {
            let (has_before, has_after) = (first.id != self.of.id.next(), last.end < self.of.end);
            let is_after = has_after && (!has_before || self.bent.unwrap_or(self.members.len() % 2 == 1));
            let next = match is_after {
                true => Some(last.end),
                false => tree.previous_sibling(first.id)?,
            };
            let Some(node) = next.map(|id| tree.node(id)).transpose()? else { break };
            *if is_after { last } else { first } = node;
            if !self.has(node.id) {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    pub fn close(&mut self) {
        self.window = None;
    }
}
