//! Writes a stored tree out again, in one sweep.

mod auspice;
mod branch_marks;
mod fasta;
mod file;
mod labels;
mod marks;
mod newick;
mod nexus;
mod tsv;
mod vcf;

use std::io::{self, Write};

use concertina_store::{Field, NodeId, NodeSet, Owner, Tree};

use crate::edits::EditWarning;
use crate::{Error, Progress, Result, Stage};
pub use fasta::RowForm;
pub use file::write_file;
use labels::Dialect;
pub(crate) use tsv::unguarded;
pub use tsv::{TableColumn, tsv_row, write_table};

/// A format in which [`export`] writes a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// Newick, with the comments and attributes of the tree's own file.
    Newick,
    /// Newick, with the fields of joined tables as attributes too.
    NewickWithFields,
    /// Newick with only names, lengths and supports, and no quotes for the sake of an underscore.
    PlainNewick,
    /// The JSON of Auspice, version 2, with all fields.
    Auspice,
    /// A table with a row for each node: `id`, `parent`, `name`, `length`, `leaves`, and then each field.
    Tsv,
    /// The leaves' names, one a line.
    Names,
}

/// Writes the whole tree or some nodes of it. The columns are checked against their checksums first, so that damage
/// is never passed on as data.
pub fn export(
    tree: &Tree,
    nodes: Option<&NodeSet>,
    format: ExportFormat,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<()> {
    export_with_owners(tree, (nodes, &[]), format, out, progress).map(drop)
}

/// Does what [`export`] does, with the owners that the user has stated for some fields. It returns what could not be
/// carried into the smaller tree.
pub fn export_with_owners(
    tree: &Tree,
    (nodes, owners): (Option<&NodeSet>, &[(String, Owner)]),
    format: ExportFormat,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<Vec<EditWarning>> {
    let _span = tracing::info_span!("export", ?format).entered();
    if tree.summary().is_alignment() && !matches!(format, ExportFormat::Tsv | ExportFormat::Names) {
        return Err(Error::Query("an alignment has no tree to write".to_owned()));
    }
    tree.verify_nodes()?;
    tree.fields().iter().try_for_each(Field::verify)?;
    let all = NodeSet::of_range(NodeId::ROOT..NodeId(tree.summary().nodes));
    let nodes = nodes.unwrap_or(&all);
    let mut output = Output::new(out);
    progress.begin(Stage::Writing, nodes.len().into());
    let mut newick = |dialect| newick::write(tree, (nodes, owners), dialect, &mut output, progress);
    let warnings = match format {
        ExportFormat::Newick => newick(Dialect::Newick)?,
        ExportFormat::NewickWithFields => newick(Dialect::WithFields)?,
        ExportFormat::PlainNewick => newick(Dialect::Plain)?,
        ExportFormat::Auspice => newick(Dialect::Auspice)?,
        ExportFormat::Tsv => {
            return write_table(nodes, (TableColumn::usual(tree), b'\t'), output.out, progress)
                .map(|()| Vec::new());
        }
        ExportFormat::Names => write_names(tree, nodes, &mut output, progress).map(|()| Vec::new())?,
    };
    output.finish().map(|()| warnings)
}

fn write_names(tree: &Tree, nodes: &NodeSet, output: &mut Output, progress: &Progress) -> Result<()> {
    let mut names = tree.names();
    for (index, id) in (0..).zip(nodes.iter()) {
        progress.tick(index)?;
        if tree.leaves_before(id)?.1 {
            output.text(&names.get(id)?.replace(['\n', '\r'], " "));
            output.text("\n");
            output.drain()?;
        }
    }
    Ok(())
}

/// A buffer of text for a writer. Adding to it cannot fail, and `drain` passes it on.
pub struct Output<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    /// What stands between the cells of a row.
    separator: u8,
}

impl<'a> Output<'a> {
    /// Starts an empty buffer in front of `out`.
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, buffer: Vec::new(), separator: b'\t' }
    }

    /// Adds text as it is.
    #[inline]
    pub fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    /// Adds an integer in decimal.
    #[inline]
    pub fn integer(&mut self, value: impl itoa::Integer) {
        self.text(itoa::Buffer::new().format(value));
    }

    /// Adds a number, in the shortest digits that read back as the same number.
    pub fn number(&mut self, value: f64) {
        let mut digits = ryu::Buffer::new();
        let digits = digits.format(value);
        self.text(digits.strip_suffix(".0").unwrap_or(digits));
    }

    /// Puts `text` between quotes, doubling those within it.
    fn quoted(&mut self, quote: &str, text: &str) {
        for (index, part) in text.split(quote).enumerate() {
            self.text(quote);
            self.text(if index > 0 { quote } else { "" });
            self.text(part);
        }
        self.text(quote);
    }

    /// Passes the text on to the writer if enough has gathered.
    #[inline]
    pub fn drain(&mut self) -> Result<()> {
        if self.buffer.len() >= 128 << 10 { self.write().map_err(Error::Write) } else { Ok(()) }
    }

    fn write(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }

    /// Passes the rest of the text on, and flushes the writer.
    pub fn finish(mut self) -> Result<()> {
        self.write().and_then(|()| self.out.flush()).map_err(Error::Write)
    }
}
