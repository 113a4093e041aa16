//! Writes a tree's columns. The readers in this folder are the only other code that knows their layout.

use super::records::{self, LEAVES_PER_SAMPLE, LeafBits};
use crate::column::{DecimalWriter, Decimals, IntegerWriter};
use crate::{
    Access, Clade, ColumnWriter, Layout, NodeId, Piece, Result, Staging, TextWriter, Tree, TreeSummary,
};

/// Hands out a writer for each part of a tree, so that the parts can be written on different threads.
#[derive(Clone, Copy)]
pub struct TreeColumns<'a>(&'a Staging);

impl<'a> TreeColumns<'a> {
    /// Makes the writers write into this folder.
    pub fn new(staging: &'a Staging) -> Self {
        Self(staging)
    }

    /// Starts the columns of the tree's shape. `decimals` must have seen all lengths.
    pub fn shape(self, max_depth: u32, decimals: Decimals) -> ShapeWriter<'a> {
        ShapeWriter {
            parents: ColumnWriter::new(self.0, records::PARENTS),
            depths: IntegerWriter::new(self.0, records::DEPTHS, max_depth),
            lengths: DecimalWriter::new(self.0, records::LENGTHS, decimals),
            distances: ColumnWriter::new(self.0, records::DISTANCES),
            clades: ColumnWriter::new(self.0, records::CLADES),
            leaf_bits: ColumnWriter::new(self.0, records::LEAF_BITS),
            leaf_samples: ColumnWriter::new(self.0, records::LEAF_SAMPLES),
            has_lengths: decimals.has_numbers(),
            bits: LeafBits::default(),
            nodes: 0,
            leaves: 0,
        }
    }

    /// Starts the column of names.
    pub fn names(self) -> TextWriter<'a> {
        TextWriter::new(self.0, records::NAMES)
    }

    /// Starts the column of the texts that [`crate::Comments::from_stored`] reads.
    pub fn comments(self) -> TextWriter<'a> {
        TextWriter::new(self.0, records::COMMENTS)
    }

    /// Starts the name index, which takes the named nodes sorted by name with ASCII letters in lower case.
    pub fn name_order(self) -> ColumnWriter<'a, NodeId> {
        ColumnWriter::new(self.0, records::NAME_ORDER)
    }

    /// Starts an outline, which takes the root piece first, and every piece before its children.
    pub fn outline(self, layout: Layout) -> ColumnWriter<'a, Piece> {
        ColumnWriter::new(self.0, records::outline_name(layout))
    }

    /// Opens the columns finished so far, to derive the others from them.
    pub fn read_back(self, summary: &TreeSummary) -> Result<Tree> {
        Tree::open(
            &self.0.folder(&self.0.entries(), Access::Sweep),
            summary.clone(),
            Vec::new(),
            self.0.scratch(),
        )
    }
}

/// Writes the columns of a tree's shape, taking the nodes in preorder.
pub struct ShapeWriter<'a> {
    parents: ColumnWriter<'a, NodeId>,
    depths: IntegerWriter<'a>,
    lengths: DecimalWriter<'a>,
    distances: ColumnWriter<'a, f64>,
    clades: ColumnWriter<'a, Clade>,
    leaf_bits: ColumnWriter<'a, LeafBits>,
    leaf_samples: ColumnWriter<'a, NodeId>,
    has_lengths: bool,
    bits: LeafBits,
    nodes: u32,
    leaves: u32,
}

/// Consecutive nodes, as columns.
pub struct NodeRun<'a> {
    /// Each node's parent. The root names itself.
    pub parents: &'a [NodeId],
    /// Each node's number of edges from the root.
    pub depths: &'a [u32],
    /// Each node's branch length, or NaN for none.
    pub lengths: &'a [f64],
    /// Each node's distance from the root.
    pub distances: &'a [f64],
    /// The indexes of the inner nodes among these, in order.
    pub inner: &'a [u16],
    /// A clade for each inner node, in the same order.
    pub clades: &'a [Clade],
}

impl ShapeWriter<'_> {
    /// Appends the next nodes.
    pub fn extend(&mut self, run: &NodeRun) -> Result<()> {
        self.parents.extend(run.parents)?;
        self.depths.extend(run.depths)?;
        self.clades.extend(run.clades)?;
        if self.has_lengths {
            self.lengths.extend(run.lengths)?;
            self.distances.extend(run.distances)?;
        }
        let mut is_leaf = vec![true; run.parents.len()];
        run.inner.iter().for_each(|&place| is_leaf[usize::from(place)] = false);
        for is_leaf in is_leaf {
            if self.leaves.is_multiple_of(LEAVES_PER_SAMPLE) && is_leaf {
                self.leaf_samples.push(NodeId(self.nodes))?;
            }
            self.bits.bits |= u32::from(is_leaf) << (self.nodes % u32::BITS);
            self.leaves += u32::from(is_leaf);
            self.nodes += 1;
            if self.nodes.is_multiple_of(u32::BITS) {
                self.leaf_bits.push(self.bits)?;
                self.bits = LeafBits { bits: 0, leaves_before: self.leaves };
            }
        }
        Ok(())
    }

    /// Completes the columns.
    pub fn finish(mut self) -> Result<()> {
        self.leaf_bits.push(self.bits)?;
        self.parents.finish()?;
        self.depths.finish()?;
        self.lengths.finish()?;
        self.distances.finish()?;
        self.clades.finish()?;
        self.leaf_bits.finish()?;
        self.leaf_samples.finish()
    }
}
