//! The first pass: numbers the nodes, places them on the vertical axis, and counts.

use std::hint::select_unpredictable;

use concertina_store::{Clade, LeafRank, NodeId, Row, TreeSummary};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::shape::Shapes;
use super::text::{INNER, LEAF, Texts, UNDECIDED};
use crate::attributes::is_large_number;
use crate::sink::{Label, Sink};
use crate::{Error, Result};
use concertina_sort::{MemoryBudget, Stack};

/// Ids have 32 bits, and a few are kept free so that the end of any range has one.
const MAX_NODES: u32 = 4_294_967_000;

/// A [`Sink`] that turns the nodes of one tree into the store's columns.
pub struct TreeBuilder<'a> {
    pub(super) file: &'a str,
    pub(super) budget: MemoryBudget,
    pub(super) summary: TreeSummary,
    pub(super) total: Sum,
    pub(super) shapes: Shapes,
    pub(super) texts: Texts,
    /// True if a number too large for a support stands where one could.
    pub(super) numbers_are_names: bool,
    /// True if the label of some inner node starts with a digit.
    pub(super) has_numbers: bool,
    /// The number of labels that `texts` has yet to tell from supports.
    pub(super) undecided: u32,
    open: Stack<Open>,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Open {
    id: NodeId,
    leaves_before: u32,
    /// The place of the node's clade in its window, as `Shapes::open` gave it.
    slot: u64,
    first_child: Row,
    last_child: Row,
}

impl<'a> TreeBuilder<'a> {
    /// Starts a tree. `file` is what errors call its source.
    pub fn new(file: &'a str, budget: MemoryBudget) -> Self {
        Self {
            file,
            summary: TreeSummary::default(),
            total: Sum::default(),
            shapes: Shapes::new(&budget),
            texts: Texts::new(&budget),
            numbers_are_names: false,
            has_numbers: false,
            undecided: 0,
            open: Stack::new(&budget),
            budget,
        }
    }

    #[inline]
    fn next_id(&mut self) -> Result<NodeId> {
        if self.summary.nodes == MAX_NODES {
            let cause = format!("a tree may have at most {MAX_NODES} nodes");
            return Err(Error::refused(self.file, cause));
        }
        self.summary.nodes += 1;
        Ok(NodeId(self.summary.nodes - 1))
    }

    /// Records a leaf or an inner node, once all is known of it.
    #[inline(always)]
    fn finish_node(&mut self, id: NodeId, row: Row, label: &Label, kind: u8) -> Result<()> {
        if let Some(parent) = self.open.top() {
            parent.first_child = select_unpredictable(parent.id.next() == id, row, parent.first_child);
            parent.last_child = row;
            if let Some(length) = label.length {
                self.total.add(length);
            }
        }
        Ok(self.texts.set(id, label, kind)?)
    }

    /// Returns the parent of the next node. The root names itself.
    #[inline]
    fn parent(&mut self) -> NodeId {
        self.open.top().map_or(NodeId::ROOT, |parent| parent.id)
    }
}

impl Sink for TreeBuilder<'_> {
    fn preamble(&mut self, comments: &[u8]) {
        self.summary.preamble = String::from_utf8_lossy(comments).into_owned();
    }

    fn title(&mut self, title: &str) {
        self.summary.title = crate::build::fields::field_name(title);
    }

    #[inline]
    fn open(&mut self, comments: &[u8]) -> Result<()> {
        let id = self.next_id()?;
        let parent = self.parent();
        let slot = self.shapes.open(parent)?.into();
        self.texts.set_leading(id, comments)?;
        let first_child = Row::default();
        let last_child = Row::default();
        Ok(self.open.push(Open { id, leaves_before: self.summary.leaves, slot, first_child, last_child })?)
    }

    #[inline]
    fn leaf(&mut self, label: &Label) -> Result<()> {
        let id = self.next_id()?;
        let parent = self.parent();
        let summary = &mut self.summary;
        let row = Row::of_leaf(LeafRank(summary.leaves));
        summary.leaves += 1;
        summary.max_depth = summary.max_depth.max(self.open.len() as u32);
        if !label.name.is_empty() {
            summary.named_leaves += 1;
            summary.longest_leaf_name = summary.longest_leaf_name.max(label.name.len() as u32);
        }
        self.shapes.push(parent, label.length)?;
        self.finish_node(id, row, label, LEAF)
    }

    #[inline]
    fn close(&mut self, label: &Label) -> Result<()> {
        let Some(open) = self.open.pop()? else { return Ok(()) };
        let end = NodeId(self.summary.nodes);
        let leaves = self.summary.leaves - open.leaves_before;
        let clade = Clade::new(open.first_child, open.last_child, end, leaves);
        let is_undecided = label.may_be_support
            && label.name.first().is_some_and(|first| {
                !first.is_ascii_alphabetic() || *first == b'N' || label.name.starts_with(b"nan")
            });
        if is_undecided {
            self.undecided += 1;
            self.has_numbers |= label.name[0].is_ascii_digit();
            self.numbers_are_names |= is_large_number(&label.name);
        } else if !label.name.is_empty() {
            self.summary.named_inner += 1;
        }
        self.shapes.close((open.id, open.slot as u32), label.length, clade)?;
        self.finish_node(open.id, clade.row(), label, if is_undecided { UNDECIDED } else { INNER })
    }
}

/// A compensated sum: a billion small lengths lose no digits.
#[derive(Default)]
pub(super) struct Sum {
    sum: f64,
    lost: f64,
    has_terms: bool,
}

impl Sum {
    #[inline]
    fn add(&mut self, term: f64) {
        let sum = self.sum + term;
        let taken = sum - self.sum;
        self.lost += (self.sum - (sum - taken)) + (term - taken);
        self.sum = sum;
        self.has_terms = true;
    }

    pub fn value(&self) -> Option<f64> {
        self.has_terms.then_some(self.sum + self.lost)
    }
}
