//! Places the fewest changes that give each sample its state at one site (Hartigan 1973).
//!
//! Most samples have the reference's state, and so has any node whose children mostly do. So only the nodes near the
//! other samples are visited, and a site costs what its variants cost.

use std::collections::BTreeMap;

use concertina_sort::Stack;
use concertina_store::{Array, NodeId, NodeSet, Tree};

use crate::{Result, TreeContext};

const STATES: &[u8; 5] = b"ACGT-";
const ANY: u8 = (1 << STATES.len()) - 1;

/// Returns a state as a set of [`STATES`]. A missing or ambiguous call may be any of them, and so has no say.
fn set_of(state: u8) -> u8 {
    STATES.iter().position(|&known| known == state).map_or(ANY, |place| 1 << place)
}

/// What is known of a node on the way up.
#[derive(Default)]
struct Visit {
    /// The sample's state, unless it is that of the reference.
    call: Option<u8>,
    /// The number of children that have been visited.
    children: u32,
    /// For each state, how many of them are best off with it.
    votes: [u32; STATES.len()],
}

pub(super) struct Parsimony<'a> {
    tree: &'a Tree,
    sampled: NodeSet,
    /// For each node from the last to the first, the number of its children that have a sample in their clades.
    voters: Array<u32>,
}

impl<'a> Parsimony<'a> {
    pub fn new(context: TreeContext<'a>, sampled: NodeSet) -> Result<Self> {
        let tree = context.tree;
        let budget = context.budget();
        let mut voters = budget.array();
        // It has each parent that is still to come, with its count so far.
        let mut open = Stack::<[u32; 2]>::new(&budget);
        for id in (0..tree.summary().nodes).rev() {
            context.progress.check()?;
            let is_open = open.top().is_some_and(|&mut [parent, _]| parent == id);
            let count = if is_open { open.pop()?.map_or(0, |[_, count]| count) } else { 0 };
            voters.push(count)?;
            if let Some(NodeId(parent)) =
                tree.parent(NodeId(id))?.filter(|_| count > 0 || sampled.contains(NodeId(id)))
            {
                match open.top() {
                    Some([known, count]) if *known == parent => *count += 1,
                    _ => open.push([parent, 1])?,
                }
            }
        }
        Ok(Self { tree, sampled, voters: voters.finish()? })
    }

    fn voters_of(&self, id: NodeId) -> u32 {
        self.voters[self.voters.len() - 1 - id.index()]
    }

    /// Takes the samples that do not have the reference's state, and gives `change` each node with the states at the
    /// two ends of its branch. Of equally good placements it takes the one with the latest changes.
    pub fn place(
        &self,
        reference: u8,
        calls: impl Iterator<Item = (NodeId, u8)>,
        mut change: impl FnMut(NodeId, [u8; 2]) -> Result<()>,
    ) -> Result<()> {
        let usual = if set_of(reference) == ANY { 0 } else { set_of(reference) };
        let mut waiting = BTreeMap::<NodeId, Visit>::new();
        for (id, state) in calls {
            // Lines for one position may disagree, and then a definite call counts.
            let call = &mut waiting.entry(id).or_default().call;
            *call = call.filter(|&known| set_of(known) != ANY).or(Some(state));
        }
        // It has the best states of each node whose best state is not simply the reference's, and its call.
        let mut best = BTreeMap::<NodeId, (u8, Option<u8>)>::new();
        while let Some((id, Visit { call, children, mut votes })) = waiting.pop_last() {
            let unvisited = self.voters_of(id) - children;
            votes
                .iter_mut()
                .enumerate()
                .for_each(|(place, votes)| *votes += unvisited * u32::from(usual >> place & 1));
            let most = votes.iter().copied().max().unwrap_or(0);
            let by_votes = votes.iter().rev().fold(0, |set, &votes| set << 1 | u8::from(votes == most));
            let set = match call.map(set_of) {
                Some(ANY) => by_votes,
                Some(set) => set,
                None if self.sampled.contains(id) || usual == 0 => usual,
                None => by_votes,
            };
            if set == usual && call.is_none() {
                continue;
            }
            best.insert(id, (set, call));
            if let Some(parent) = self.tree.parent(id)? {
                let visit = waiting.entry(parent).or_default();
                visit.children += 1;
                visit
                    .votes
                    .iter_mut()
                    .enumerate()
                    .for_each(|(place, votes)| *votes += u32::from(set >> place & 1));
            }
        }

        let mut states = BTreeMap::<NodeId, u8>::new();
        for (&id, &(set, call)) in &best {
            let node = self.tree.node(id)?;
            let above =
                self.tree.parent(id)?.and_then(|parent| states.get(&parent).copied()).unwrap_or(reference);
            let state = match call {
                Some(call) if node.is_leaf() => call,
                _ if set_of(above) != ANY && set & set_of(above) != 0 || set == ANY => above,
                _ if set & usual != 0 => reference,
                _ => STATES[set.trailing_zeros() as usize],
            };
            if state != above {
                change(id, [above, state])?;
            }
            if state == reference || node.is_leaf() {
                continue;
            }
            states.insert(id, state);
            let mut child = id.next();
            while child < node.end {
                if !best.contains_key(&child) && (self.voters_of(child) > 0 || self.sampled.contains(child)) {
                    change(child, [state, reference])?;
                }
                child = self.tree.node(child)?.end;
            }
        }
        Ok(())
    }
}
