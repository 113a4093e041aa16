//! Why a job fails. No text here names a flag or a menu, because every front end shows these errors.

use std::io;
use std::path::PathBuf;

use crate::{Advice, Reference};

/// The result of a job.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job has failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The job was cancelled through its [`Progress`](crate::Progress).
    #[error("cancelled")]
    Cancelled,
    /// The parts of the request contradict each other, whatever the data.
    #[error(transparent)]
    Request(#[from] BadRequest),
    /// The store has no dataset of this name.
    #[error("the store has no dataset named {name:?}{}", added_as.as_ref().map(|name| format!("; that file was added as {name:?}")).unwrap_or_default())]
    #[non_exhaustive]
    NoDataset {
        /// The name that was asked for.
        name: String,
        /// True if a file has that name, which the user may have meant.
        is_file: bool,
        /// The dataset that this file was added as, if it has been added.
        added_as: Option<String>,
    },
    /// The dataset has no field of this name, or a condition starts with none of its fields.
    #[error("{problem}; {dataset} has{}", if fields.is_empty() { " no fields".to_owned() } else { format!(": {}", fields.join(", ")) })]
    #[non_exhaustive]
    NoField {
        /// What was asked for, in words.
        problem: String,
        /// The version that was searched.
        dataset: Reference,
        /// The fields that it has.
        fields: Vec<String>,
    },
    /// A query cannot be read, or asks for something that the dataset does not have.
    #[error("at character {} of the query: {cause}", query[..span.start].chars().count() + 1)]
    #[non_exhaustive]
    InQuery {
        /// What is wrong.
        cause: String,
        /// The whole query.
        query: String,
        /// The bytes of it that are at fault.
        span: std::ops::Range<usize>,
    },
    /// The job needs one node or one whole clade, and the selection holds this many nodes.
    #[error("one node or clade is needed, and the selection holds {0} nodes")]
    NotOneNode(u32),
    /// A table was given without the tree that it describes.
    #[error("{}: this looks like a table", .0.display())]
    TableWithoutTree(PathBuf),
    /// A reference genome or a VCF file was given without the tree that it belongs to.
    #[error("{}: a reference genome or a VCF file goes with a tree", .0.display())]
    CompanionWithoutTree(PathBuf),
    /// A file of marks was given without the tree that they belong to.
    #[error("{}: these are marks", .0.display())]
    MarksWithoutTree(PathBuf),
    /// The request cannot be met for this data. The text says why.
    #[error("{0}")]
    Refused(String),
    /// A file or the store could not be read or written.
    #[error(transparent)]
    Data(concertina_import::Error),
    /// Concertina itself is at fault. The text is for a bug report.
    #[error("an internal error, which is a bug in Concertina: {0}")]
    Internal(String),
}

/// The ways in which a request can contradict itself.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadRequest {
    /// The job needs some nodes, and no selector was given.
    #[error("no nodes were named")]
    NoSelection,
    /// A key column was named for an alignment.
    #[error("only a table has a key column")]
    KeyWithoutTable,
    /// Columns were chosen for an export that has no sequences.
    #[error("only FASTA, PHYLIP, Nexus and VCF have columns to choose from")]
    ColumnsWithoutSequences,
    /// A gene or a translation was asked for in another format than FASTA or PHYLIP, or together with other columns.
    #[error("a gene or a translation is written as FASTA or PHYLIP, and with no further choice of columns")]
    CodonsWithoutRows,
    /// The bases of a genome were named for a file that is no annotation.
    #[error("only an annotation takes the bases of a genome")]
    GenomeWithoutGenes,
    /// Rows or columns of a table were chosen for an export in another format.
    #[error("only a table has rows and fields to choose from")]
    RowsWithoutTable,
    /// A kind of Newick was chosen for an export in another format.
    #[error("attributes can be added or left out only in Newick")]
    AttributesWithoutNewick,
    /// A file's name promises a format or a compression that it would not have. The text says what to do.
    #[error("{0}")]
    FileName(String),
    /// A picture's file has an unknown ending.
    #[error("a picture's name must end in .png, .svg or .pdf")]
    PictureEnding,
    /// The graphics driver was asked to draw something other than a PNG.
    #[error("the graphics driver draws pixels, so the picture must be a PNG")]
    GpuWithoutPng,
    /// A view that is to be saved has a motif.
    #[error("a saved view keeps no search for a motif")]
    MotifInSavedView,
    /// All versions of a dataset were to be removed, but one version was named.
    #[error("to remove all versions, name the dataset without a version")]
    AllOfOneVersion,
}

impl Error {
    /// What the user could do about it, for the front end to put in its own terms.
    pub fn advice(&self) -> Option<Advice> {
        if let Self::Data(cause) = self { cause.advice() } else { None }
    }

    /// True if the reader of the output has gone away, as `head` does.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Data(concertina_import::Error::Write(cause)) if cause.kind() == io::ErrorKind::BrokenPipe)
    }

    pub(crate) fn is_damage(&self) -> bool {
        matches!(self, Self::Data(concertina_import::Error::Store(concertina_store::Error::Damaged { .. })))
    }
}

impl From<concertina_import::Error> for Error {
    fn from(error: concertina_import::Error) -> Self {
        match error {
            concertina_import::Error::Cancelled => Self::Cancelled,
            other => Self::Data(other),
        }
    }
}

impl From<concertina_store::Error> for Error {
    fn from(error: concertina_store::Error) -> Self {
        Self::Data(error.into())
    }
}

/// An I/O error in a caller's own code, such as a listener that prints, is a failure to write the output.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Data(concertina_import::Error::Write(error))
    }
}
