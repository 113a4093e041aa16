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
    /// This is the index of the block's parent among the members of the level before.
    pub parent: usize,
    pub of: Node,
    /// The members are in the tree's order.
    pub members: Vec<Member>,
    /// Children that are not on the way to a focus have this interest. It is `None` if they are not shown.
    pub interest: Option<i32>,
    /// All children between these two are shown, and more are added on either side of them.
    window: Option<[Node; 2]>,
    /// This tells whether the block grows after the window first, or before it. With `None` it grows on both
    /// sides in turn.
    pub grows_after: Option<bool>,
}

impl Block {
    pub fn new(parent: usize, of: Node, interest: Option<i32>) -> Self {
        Self { parent, of, members: Vec::new(), interest, window: None, grows_after: None }
    }

    pub fn has(&self, id: NodeId) -> bool {
        self.members.binary_search_by_key(&id, |member| member.node.id).is_ok()
    }

    /// Inserts a member, and returns its index.
    pub fn add(&mut self, member: Member) -> usize {
        let at = self.members.partition_point(|other| other.node.id < member.node.id);
        self.members.insert(at, member);
        at
    }

    /// Returns the nodes that are left out before each member, and after the last.
    pub fn gaps(&self) -> impl Iterator<Item = Range<NodeId>> {
        let starts = [self.of.id.next()].into_iter().chain(self.members.iter().map(|member| member.node.end));
        let ends = self.members.iter().map(|member| member.node.id).chain([self.of.end]);
        starts.zip(ends).map(|(start, end)| start..end)
    }

    pub fn start_at(&mut self, node: Node) {
        self.window = Some([node; 2]);
    }

    /// Returns the next child that is not shown, from the window outwards. There is none once all are shown,
    /// or without a window.
    pub fn next(&mut self, tree: &Tree) -> Result<Option<Node>> {
        while let Some([first, last]) = &mut self.window {
            let has_before = first.id != self.of.id.next();
            let has_after = last.end < self.of.end;
            let is_after =
                has_after && (!has_before || self.grows_after.unwrap_or(self.members.len() % 2 == 1));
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
