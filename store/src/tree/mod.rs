//! Typed read access to a stored tree.

mod comments;
mod names;
mod nodes;
mod outline;
mod records;
mod relatives;
mod summary;
mod writer;

use crate::column::{Column, Folder};
use crate::column::{DecimalColumn, IntegerColumn};
use crate::mutations::SiteClasses;
use crate::text::TextColumn;
use crate::{Alignment, Error, Field, FieldColors, Gene, Genome, NodeId, Result, Scratch, TextCursor};
pub use comments::Comments;
pub use nodes::Node;
pub use outline::{Extent, Outline, Piece};
use records::LeafBits;
pub use records::{Clade, Row};
pub use summary::{Layout, TreeSummary};
pub use writer::{NodeRun, ShapeWriter, TreeColumns};

/// The columns that decide which node an id means.
pub(crate) const IDENTITY: [&str; 3] = [records::PARENTS, records::NAMES, "names.blocks"];

/// A stored tree, mapped for reading. Its methods check what they read, so damage gives an error.
pub struct Tree {
    summary: TreeSummary,
    parents: Column<NodeId>,
    depths: IntegerColumn,
    lengths: DecimalColumn,
    /// Each node's distance from the root. It is empty in a tree without lengths.
    distances: Column<f64>,
    /// It has one item for each inner node.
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
    pub(crate) genome: Option<Genome>,
    pub(crate) field_colors: FieldColors,
    pub(crate) site_classes: SiteClasses,
    scratch: Scratch,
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
            genome: None,
            field_colors: FieldColors::new(),
            site_classes: SiteClasses::default(),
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
    pub fn verify(&self) -> Result<()> {
        self.verify_nodes()?;
        self.alignment.iter().try_for_each(Alignment::verify)?;
        self.genome.iter().try_for_each(Genome::verify)?;
        self.fields.iter().try_for_each(Field::verify)
    }

    /// Compares the columns with their checksums, except those of the fields and the sequences.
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

    /// Returns the figures of the whole tree.
    pub fn summary(&self) -> &TreeSummary {
        &self.summary
    }

    /// Returns the tree's drawing in one layout, at every level of detail.
    pub fn outline(&self, layout: Layout) -> Outline<'_> {
        Outline(match layout {
            Layout::Phylogram => &self.phylogram,
            Layout::Cladogram => &self.cladogram,
        })
    }

    /// Returns the tree's own fields, and then those of its tables and edits.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Returns the fields that come from tables and edits, and not from the tree's own file.
    pub fn joined_fields(&self) -> &[Field] {
        &self.fields[self.fields.len() - self.joined_fields..]
    }

    /// Returns the field with this name.
    pub fn field(&self, name: &str) -> Result<&Field> {
        self.fields.iter().find(|field| field.info.name == name).ok_or_else(|| Error::missing("field", name))
    }

    /// Returns the leaves' sequences, or an error if they have none.
    pub fn alignment(&self) -> Result<&Alignment> {
        self.alignment.as_ref().ok_or(Error::NoAlignment)
    }

    /// Returns the reference genome, if the tree has been given one.
    pub fn genome(&self) -> Option<&Genome> {
        self.genome.as_ref()
    }

    /// Returns the genes of the reference genome. Without one there are none.
    pub fn genes(&self) -> Result<&[Gene]> {
        self.genome.as_ref().map_or(Ok(&[]), Genome::genes)
    }

    /// Returns the values of a field to which the user has given colours, each with its colour.
    pub fn chosen_colors(&self, field: &str) -> &[(String, [u8; 3])] {
        self.field_colors.get(field).map_or(&[], Vec::as_slice)
    }

    /// Returns a maker of working files, for work on this tree that outgrows the heap.
    pub fn scratch(&self) -> &Scratch {
        &self.scratch
    }

    /// Returns the column of names, for scanning.
    pub fn name_column(&self) -> &TextColumn {
        &self.names
    }

    /// Returns a cursor that reads the names of nodes.
    pub fn names(&self) -> TextCursor<'_> {
        self.names.cursor()
    }

    /// Returns the column of comments, for scanning.
    pub fn comment_column(&self) -> &TextColumn {
        &self.comments
    }

    /// Returns a cursor over the texts that [`Comments::from_stored`] reads.
    pub fn comments(&self) -> TextCursor<'_> {
        self.comments.cursor()
    }
}
