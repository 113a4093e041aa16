//! Typed read access to a stored tree.

mod comments;
mod names;
mod outline;
mod records;
mod relatives;
mod summary;
mod writer;

use std::ops::Range;

use crate::column::{Column, Folder};
use crate::column::{DecimalColumn, IntegerColumn};
use crate::text::TextColumn;
use crate::{Alignment, Error, Field, LeafRank, NodeId, Result, Scratch, TextCursor};
pub use comments::Comments;
pub use outline::{Extent, Outline, Piece};
pub use records::{Clade, Row};
use records::{LEAVES_PER_SAMPLE, LeafBits};
pub use summary::{Layout, TreeSummary};
pub use writer::{NodeRun, ShapeWriter, TreeColumns};

/// The columns that decide which node an id means.
pub(crate) const IDENTITY: [&str; 3] = [records::PARENTS, records::NAMES, "names.blocks"];

pub struct Tree {
    summary: TreeSummary,
    parents: Column<NodeId>,
    depths: IntegerColumn,
    lengths: DecimalColumn,
    /// Empty in a tree without lengths.
    distances: Column<f64>,
    /// One for each inner node.
    clades: Column<Clade>,
    leaf_bits: Column<LeafBits>,
    leaf_samples: Column<NodeId>,
    names: TextColumn,
    comments: TextColumn,
    name_order: Column<NodeId>,
    phylogram: Column<Piece>,
    cladogram: Column<Piece>,
    fields: Vec<Field>,
    pub(crate) joined_fields: usize,
    pub(crate) alignment: Option<Alignment>,
    scratch: Scratch,
}

/// A node's place in the tree and on the vertical axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    pub id: NodeId,
    /// The first node after this one's subtree.
    pub end: NodeId,
    #[doc(hidden)]
    pub first_leaf: LeafRank,
    pub leaves: u32,
    /// In leaves: a leaf lies at its rank + ½, an inner node midway between its first and last child.
    #[doc(hidden)]
    pub y: f64,
}

impl Node {
    pub fn is_leaf(&self) -> bool {
        self.end == self.id.next()
    }

    pub fn nodes(&self) -> Range<NodeId> {
        self.id..self.end
    }

    /// The ranks of the leaves below, as cells of the vertical axis.
    #[doc(hidden)]
    pub fn leaf_cells(&self) -> Range<u64> {
        let first = u64::from(self.first_leaf.0);
        first..first + u64::from(self.leaves)
    }
}

impl Tree {
    pub(crate) fn open(
        folder: &Folder,
        summary: TreeSummary,
        fields: Vec<Field>,
        scratch: Scratch,
    ) -> Result<Self> {
        Ok(Self {
            depths: IntegerColumn::open(folder, records::DEPTHS, summary.max_depth)?,
            summary,
            fields,
            joined_fields: 0,
            alignment: None,
            scratch,
            parents: folder.column(records::PARENTS)?,
            lengths: DecimalColumn::open(folder, records::LENGTHS)?,
            distances: folder.column(records::DISTANCES)?,
            clades: folder.column(records::CLADES)?,
            leaf_bits: folder.column(records::LEAF_BITS)?,
            leaf_samples: folder.column(records::LEAF_SAMPLES)?,
            names: TextColumn::open(folder, records::NAMES)?,
            comments: TextColumn::open(folder, records::COMMENTS)?,
            name_order: folder.column(records::NAME_ORDER)?,
            phylogram: folder.column(records::outline_name(Layout::Phylogram))?,
            cladogram: folder.column(records::outline_name(Layout::Cladogram))?,
        })
    }

    /// Reads every column and compares it with its checksum.
    #[doc(hidden)]
    pub fn verify(&self) -> Result<()> {
        self.verify_nodes()?;
        self.alignment.iter().try_for_each(Alignment::verify)?;
        self.fields.iter().try_for_each(Field::verify)
    }

    /// The same without the fields and the sequences.
    #[doc(hidden)]
    pub fn verify_nodes(&self) -> Result<()> {
        let _span = tracing::info_span!("verify").entered();
        self.parents.verify()?;
        self.depths.verify()?;
        self.lengths.verify()?;
        self.distances.verify()?;
        self.clades.verify()?;
        self.leaf_bits.verify()?;
        self.leaf_samples.verify()?;
        self.names.verify()?;
        self.comments.verify()?;
        self.name_order.verify()?;
        self.phylogram.verify()?;
        self.cladogram.verify()
    }

    pub fn summary(&self) -> &TreeSummary {
        &self.summary
    }

    #[doc(hidden)]
    pub fn outline(&self, layout: Layout) -> Outline<'_> {
        Outline(match layout {
            Layout::Phylogram => &self.phylogram,
            Layout::Cladogram => &self.cladogram,
        })
    }

    #[doc(hidden)]
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Those that come from tables, and not from the tree's own file.
    #[doc(hidden)]
    pub fn joined_fields(&self) -> &[Field] {
        &self.fields[self.fields.len() - self.joined_fields..]
    }

    #[doc(hidden)]
    pub fn field(&self, name: &str) -> Result<&Field> {
        self.fields.iter().find(|field| field.info.name == name).ok_or_else(|| Error::missing("field", name))
    }

    #[doc(hidden)]
    pub fn alignment(&self) -> Result<&Alignment> {
        self.alignment.as_ref().ok_or(Error::NoAlignment)
    }

    /// For work on this tree that outgrows the heap.
    #[doc(hidden)]
    pub fn scratch(&self) -> &Scratch {
        &self.scratch
    }

    #[doc(hidden)]
    pub fn name_column(&self) -> &TextColumn {
        &self.names
    }

    pub fn names(&self) -> TextCursor<'_> {
        self.names.cursor()
    }

    #[doc(hidden)]
    pub fn comment_column(&self) -> &TextColumn {
        &self.comments
    }

    /// Gives the text that [`Comments::from_stored`] reads.
    #[doc(hidden)]
    pub fn comments(&self) -> TextCursor<'_> {
        self.comments.cursor()
    }

    /// The number of leaves before `id`, which may be the end of the tree, and whether it is a leaf itself.
    #[inline(always)]
    #[doc(hidden)]
    pub fn leaves_before(&self, id: NodeId) -> Result<(LeafRank, bool)> {
        let block = self.leaf_bits.get((id.0 / u32::BITS) as usize)?;
        let bit = 1 << (id.0 % u32::BITS);
        let rank = block.leaves_before.wrapping_add((block.bits & (bit - 1)).count_ones());
        Ok((LeafRank(rank), block.bits & bit != 0))
    }

    /// Starts reading what `node` needs for these.
    pub(crate) fn prefetch_shape(&self, nodes: Range<NodeId>) -> Result<()> {
        let ends = [nodes.start, nodes.end];
        let [first, last] = ends.map(|id| (id.0 / u32::BITS) as usize);
        self.leaf_bits.prefetch(first..last + 1);
        let [first, end] =
            ends.map(|id| self.leaves_before(id).map(|(rank, _)| id.0.wrapping_sub(rank.0) as usize));
        self.clades.prefetch(first?..end?);
        Ok(())
    }

    #[inline(always)]
    fn rank_and_clade(&self, id: NodeId) -> Result<(LeafRank, Option<Clade>)> {
        let (rank, is_leaf) = self.leaves_before(id)?;
        Ok((rank, if is_leaf { None } else { Some(*self.clades.get(id.0.wrapping_sub(rank.0) as usize)?) }))
    }

    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Result<Node> {
        let (first_leaf, clade) = self.rank_and_clade(id)?;
        let (end, leaves, row) = match clade {
            Some(clade) => (clade.end(), clade.leaves, clade.row()),
            None => (id.next(), 1, Row::of_leaf(first_leaf)),
        };
        let node = Node { id, end, first_leaf, leaves, y: row.y() };
        if end <= id
            || end.0 > self.summary.nodes
            || leaves == 0
            || node.leaf_cells().end > self.summary.leaves.into()
        {
            return Err(self.clades.damaged("a clade lies outside the tree"));
        }
        Ok(node)
    }

    /// The `y` of a node's first and last child: the ends of its vertical line. `None` for a leaf.
    #[inline(always)]
    #[doc(hidden)]
    pub fn child_span(&self, id: NodeId) -> Result<Option<(f64, f64)>> {
        let (rank, Some(clade)) = self.rank_and_clade(id)? else { return Ok(None) };
        let first = self.rank_and_clade(id.next())?.1.map_or(Row::of_leaf(rank), Clade::row);
        Ok(Some((first.y(), clade.last_child_row(first).y())))
    }

    #[inline]
    pub fn parent(&self, id: NodeId) -> Result<Option<NodeId>> {
        match *self.parents.get(id.index())? {
            parent if parent < id => Ok(Some(parent)),
            _ if id == NodeId::ROOT => Ok(None),
            _ => Err(self.parents.damaged("a parent comes after its child")),
        }
    }

    /// In edges from the root.
    #[inline]
    pub fn depth(&self, id: NodeId) -> Result<u32> {
        self.depths.get(id.index())
    }

    /// The length of the edge to the parent, exactly as it was read.
    #[inline]
    pub fn length(&self, id: NodeId) -> Option<f64> {
        self.lengths.get(id.index())
    }

    /// Where a node's horizontal line starts and ends. The root's is a point.
    #[inline(always)]
    #[doc(hidden)]
    pub fn edge_x(&self, layout: Layout, node: &Node) -> Result<(f64, f64)> {
        Ok(match layout {
            Layout::Phylogram => {
                let parent = self.parents.get(node.id.index())?;
                (*self.distances.get(parent.index())?, *self.distances.get(node.id.index())?)
            }
            Layout::Cladogram => {
                let depth = self.depth(node.id)?;
                (
                    depth.saturating_sub(1).into(),
                    if node.is_leaf() { self.summary.max_depth } else { depth }.into(),
                )
            }
        })
    }

    /// The horizontal positions of a run of nodes in the phylogram.
    #[inline]
    #[doc(hidden)]
    pub fn distances(&self, nodes: Range<NodeId>) -> Result<&[f64]> {
        self.distances.slice(nodes.start.index()..nodes.end.index())
    }

    /// The node of the leaf with this rank.
    #[doc(hidden)]
    pub fn leaf(&self, rank: LeafRank) -> Result<NodeId> {
        let sample = (rank.0 / LEAVES_PER_SAMPLE) as usize;
        let from = *self.leaf_samples.get(sample)?;
        if rank.0.is_multiple_of(LEAVES_PER_SAMPLE) {
            return Ok(from);
        }
        let to = if sample + 1 < self.leaf_samples.len() {
            self.leaf_samples.get(sample + 1)?.0
        } else {
            self.summary.nodes
        };
        let first_block = (from.0 / u32::BITS) as usize;
        let blocks = self.leaf_bits.slice(first_block..(to / u32::BITS) as usize + 1)?;
        let found =
            blocks.partition_point(|block| block.leaves_before <= rank.0).checked_sub(1).and_then(|index| {
                let LeafBits { bits, leaves_before } = blocks[index];
                let bit = (0..u32::BITS)
                    .filter(|bit| bits >> bit & 1 == 1)
                    .nth(rank.0.checked_sub(leaves_before)? as usize)?;
                Some(NodeId((first_block + index) as u32 * u32::BITS + bit))
            });
        found.ok_or_else(|| self.leaf_bits.damaged("a leaf is missing"))
    }
}
