//! Writes a tree's columns. The readers in this folder are the only other code that knows their layout.

use super::records::{self, LEAVES_PER_SAMPLE, LeafBits};
use crate::{
    Access, Clade, ColumnWriter, Layout, NodeId, Piece, Result, Staging, TextWriter, Tree, TreeSummary,
};

/// Hands out a writer for each part of a tree, so that the parts can be written on different threads.
#[derive(Clone, Copy)]
pub struct TreeColumns<'a>(&'a Staging);

impl<'a> TreeColumns<'a> {
    pub fn new(staging: &'a Staging) -> Self {
        Self(staging)
    }

    pub fn shape(self, has_lengths: bool) -> ShapeWriter<'a> {
        ShapeWriter {
            parents: ColumnWriter::new(self.0, records::PARENTS),
            depths: ColumnWriter::new(self.0, records::DEPTHS),
            lengths: ColumnWriter::new(self.0, records::LENGTHS),
            distances: ColumnWriter::new(self.0, records::DISTANCES),
            clades: ColumnWriter::new(self.0, records::CLADES),
            leaf_bits: ColumnWriter::new(self.0, records::LEAF_BITS),
            leaf_samples: ColumnWriter::new(self.0, records::LEAF_SAMPLES),
            has_lengths,
            bits: LeafBits::default(),
            nodes: 0,
            leaves: 0,
        }
    }

    pub fn names(self) -> TextWriter<'a> {
        TextWriter::new(self.0, records::NAMES)
    }

    /// Takes the text that [`crate::Comments::from_stored`] reads.
    pub fn comments(self) -> TextWriter<'a> {
        TextWriter::new(self.0, records::COMMENTS)
    }

    /// Takes the named nodes, sorted by name with ASCII letters in lower case.
    pub fn name_order(self) -> ColumnWriter<'a, NodeId> {
        ColumnWriter::new(self.0, records::NAME_ORDER)
    }

    /// Takes the root piece first, and every piece before its children.
    pub fn outline(self, layout: Layout) -> ColumnWriter<'a, Piece> {
        ColumnWriter::new(self.0, records::outline_name(layout))
    }

    /// Opens the columns finished so far, to derive the others from them.
    pub fn read_back(self, summary: &TreeSummary) -> Result<Tree> {
        Tree::open(
            &self.0.folder(&self.0.seals(), Access::Sweep),
            summary.clone(),
            Vec::new(),
            self.0.scratch(),
        )
    }
}

/// Takes the nodes in preorder.
pub struct ShapeWriter<'a> {
    parents: ColumnWriter<'a, NodeId>,
    depths: ColumnWriter<'a, u32>,
    lengths: ColumnWriter<'a, f64>,
    distances: ColumnWriter<'a, f64>,
    clades: ColumnWriter<'a, Clade>,
    leaf_bits: ColumnWriter<'a, LeafBits>,
    leaf_samples: ColumnWriter<'a, NodeId>,
    has_lengths: bool,
    bits: LeafBits,
    nodes: u32,
    leaves: u32,
}

impl ShapeWriter<'_> {
    /// The root names itself as its parent. A leaf has no `clade`.
    #[inline]
    pub fn push(
        &mut self,
        parent: NodeId,
        depth: u32,
        length: Option<f64>,
        distance: f64,
        clade: Option<Clade>,
    ) -> Result<()> {
        self.parents.push(parent)?;
        self.depths.push(depth)?;
        if self.has_lengths {
            self.lengths.push(length.unwrap_or(f64::NAN))?;
            self.distances.push(distance)?;
        }
        match clade {
            Some(clade) => self.clades.push(clade)?,
            None => {
                if self.leaves.is_multiple_of(LEAVES_PER_SAMPLE) {
                    self.leaf_samples.push(NodeId(self.nodes))?;
                }
                self.bits.bits |= 1 << (self.nodes % u32::BITS);
                self.leaves += 1;
            }
        }
        self.nodes += 1;
        if self.nodes.is_multiple_of(u32::BITS) {
            self.leaf_bits.push(self.bits)?;
            self.bits = LeafBits { bits: 0, leaves_before: self.leaves };
        }
        Ok(())
    }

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
