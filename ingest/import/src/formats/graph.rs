//! Makes a tree of nodes that come in any order, each with the key of its parent.

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::cases::Cases;
use crate::error::excerpt;
use crate::sink::{Label, Sink};
use crate::{Error, Position, Progress, Result, Stage, Warning};
use concertina_sort::{Lookup, LookupBuilder, MemoryBudget, Sorter, Stack};

/// What tables write where a root's parent would stand.
const NO_PARENT: [&str; 9] = ["", "-", "-1", "na", "n/a", "nan", "null", "none", "nil"];

pub(super) struct Graph<'a> {
    file: &'a str,
    budget: MemoryBudget,
    progress: &'a Progress,
    /// For each node's key, it holds the line and what the reader keeps of the node.
    nodes: LookupBuilder,
    /// The parents' keys, in the same order.
    parents: LookupBuilder,
}

/// What to do with a parent that is named but has no line of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum UnlistedParents {
    /// It becomes a root with that name, as in a list of edges. Several roots are joined.
    AreRoots,
    /// It is left out, and there has to be one root.
    AreLeftOut,
}

/// What a reader keeps of a node.
#[derive(Clone, Copy)]
pub(super) struct NodeData<'a> {
    pub key: &'a [u8],
    pub data: &'a [u8],
    pub parent_data: Option<&'a [u8]>,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Open {
    node: usize,
    /// The cursor at which the node's next child is found.
    cursor: usize,
}

enum Step {
    Open,
    Leaf,
    Close,
}

struct Linked {
    nodes: Lookup,
    parents: Lookup,
}

impl<'a> Graph<'a> {
    pub fn new(file: &'a str, budget: &MemoryBudget, progress: &'a Progress) -> Self {
        Self {
            file,
            budget: budget.clone(),
            progress,
            nodes: LookupBuilder::new(budget),
            parents: LookupBuilder::new(budget),
        }
    }

    /// Adds a node, whose key must not be empty. Children keep the order in which they come. A root has itself or
    /// nothing as its parent.
    pub fn add(&mut self, key: &[u8], parent: &[u8], line: u64, data: &[u8]) -> Result<()> {
        self.nodes.push(key, &[&line.to_le_bytes(), data].concat())?;
        Ok(self.parents.push(if parent == key { &[] } else { parent }, &[])?)
    }

    pub fn write(
        self,
        unlisted: UnlistedParents,
        mut label: impl FnMut(NodeData) -> Label,
        sink: &mut dyn Sink,
    ) -> Result<Vec<Warning>> {
        let file = self.file;
        let budget = &self.budget;
        let progress = self.progress;
        let linked = Linked { nodes: self.nodes.finish()?, parents: self.parents.finish()? };
        let _resume = progress.interlude(Stage::Ordering, 2 * linked.nodes.len() as u64);
        let fault = |node: usize, cause: &str| {
            Error::syntax(
                file,
                Position::of_line(linked.line(node)),
                format!("{} {cause}", excerpt(&linked.name(node))),
            )
        };
        let mut tops = budget.array::<usize>();
        let mut roots = Cases::default();
        for node in 0..linked.nodes.len() {
            progress.tick(node as u64)?;
            if let Some(first) = linked.nodes.numbers(linked.key(node)).next().filter(|&first| first != node)
            {
                return Err(fault(
                    node,
                    &format!("is in line {} already; a node can have one parent", linked.line(first)),
                ));
            }
            let parent = linked.parents.pair(node).0;
            if linked.nodes.get(parent).is_some() {
                continue;
            }
            let unlisted_parent = linked.unlisted_parent(node, unlisted);
            if unlisted == UnlistedParents::AreLeftOut && roots.count > 0 {
                let cause =
                    format!("has no parent in the file, and neither has {}", excerpt(&roots.examples[0]));
                return Err(fault(node, &format!("{cause}; was the file cut short?")));
            }
            if unlisted_parent.is_none() || linked.parents.numbers(parent).next() == Some(node) {
                roots.add(1, || {
                    unlisted_parent
                        .map_or_else(|| linked.name(node), |key| String::from_utf8_lossy(key).into())
                });
                tops.push(node)?;
            }
        }
        let tops = tops.finish()?;
        let mut visited = 0;
        (roots.count > 1).then(|| sink.open(&[])).transpose()?;
        for &top in tops.iter() {
            let unlisted_parent = linked.unlisted_parent(top, unlisted);
            unlisted_parent.map(|_| sink.open(&[])).transpose()?;
            linked.walk(top, unlisted_parent, budget, |step, node, parent| {
                let Step::Open = step else {
                    visited += 1;
                    progress.tick(visited)?;
                    let parent_data = parent.map(|parent| linked.data(parent));
                    let label =
                        label(NodeData { key: linked.key(node), data: linked.data(node), parent_data });
                    return if let Step::Leaf = step { sink.leaf(&label) } else { sink.close(&label) };
                };
                sink.open(&[])
            })?;
            unlisted_parent
                .map(|key| sink.close(&Label { name: key.into(), ..Label::default() }))
                .transpose()?;
        }
        if linked.nodes.is_empty() {
            return Err(Error::syntax(file, Position::of_line(1), "the tree has no nodes"));
        }
        if visited < linked.nodes.len() as u64 {
            return Err(fault(
                linked.first_unreached(&tops, unlisted, budget)?,
                "leads to no root: its ancestors form a circle",
            ));
        }
        (roots.count > 1).then(|| sink.close(&Label::default())).transpose()?;
        let warning = roots.warning(|count, examples| Warning::SeveralRoots { count, examples });
        Ok(warning.filter(|_| tops.len() > 1).into_iter().collect())
    }
}

impl Linked {
    fn key(&self, node: usize) -> &[u8] {
        self.nodes.pair(node).0
    }

    fn name(&self, node: usize) -> String {
        String::from_utf8_lossy(self.key(node)).into()
    }

    fn line(&self, node: usize) -> u64 {
        self.nodes.pair(node).1.first_chunk().map_or(1, |&line| u64::from_le_bytes(line))
    }

    fn data(&self, node: usize) -> &[u8] {
        &self.nodes.pair(node).1[size_of::<u64>()..]
    }

    /// Returns the key of a node's unlisted parent, if that is to be a root. A parent 0 with one child is taken to
    /// mean none.
    fn unlisted_parent(&self, node: usize, unlisted: UnlistedParents) -> Option<&[u8]> {
        let parent = self.parents.pair(node).0;
        let is_none = NO_PARENT.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(parent))
            || parent == b"0" && self.parents.numbers(parent).nth(1).is_none();
        (unlisted == UnlistedParents::AreRoots && !is_none).then_some(parent)
    }

    /// Visits `top` and all below it, or all below its parent if that is unlisted, each with its parent.
    fn walk(
        &self,
        top: usize,
        unlisted_parent: Option<&[u8]>,
        budget: &MemoryBudget,
        mut visit: impl FnMut(Step, usize, Option<usize>) -> Result<()>,
    ) -> Result<()> {
        let mut open = Stack::<Open>::new(budget);
        let siblings = unlisted_parent.into_iter().flat_map(|key| self.parents.numbers(key)).skip(1);
        for first in std::iter::once(top).chain(siblings) {
            let mut next = Some(first);
            loop {
                if let Some(node) = next {
                    let parent = open.top().map(|above| above.node);
                    let cursor = self.parents.seek(self.key(node));
                    let has_children = self.parents.next(self.key(node), &mut cursor.clone()).is_some();
                    visit(if has_children { Step::Open } else { Step::Leaf }, node, parent)?;
                    has_children.then(|| open.push(Open { node, cursor })).transpose()?;
                } else if let Some(closed) = open.pop()? {
                    visit(Step::Close, closed.node, open.top().map(|above| above.node))?;
                }
                let Some(Open { node, cursor }) = open.top() else { break };
                next = self.parents.next(self.key(*node), cursor);
            }
        }
        Ok(())
    }

    #[cold]
    fn first_unreached(
        &self,
        tops: &[usize],
        unlisted: UnlistedParents,
        budget: &MemoryBudget,
    ) -> Result<usize> {
        let mut reached = Sorter::new(budget);
        for &top in tops {
            self.walk(top, self.unlisted_parent(top, unlisted), budget, |step, node, _| {
                Ok(if let Step::Open = step { Ok(()) } else { reached.push_parts(&[&node.to_be_bytes()]) }?)
            })?;
        }
        let mut reached = reached.finish()?;
        let mut node = 0usize;
        while reached.peek() == Some(&node.to_be_bytes()) {
            reached.advance()?;
            node += 1;
        }
        Ok(node)
    }
}
