//! Writes rows of an alignment as FASTA or PHYLIP, each on one line and as it was read.

use std::io::Write;
use std::ops::Range;

use concertina_store::{LeafRank, NodeSet, RowSet};

use super::Output;
use crate::build::alignment::each_row;
use crate::{Error, Result, Stage, TreeContext};

impl TreeContext<'_> {
    /// Writes as FASTA the leaves among `nodes` that have a sequence, or all such leaves. `columns` count from 0 and
    /// must be sorted and disjoint; an empty list stands for all.
    pub fn export_fasta(
        &self,
        nodes: Option<&NodeSet>,
        columns: &[Range<u32>],
        out: &mut dyn Write,
    ) -> Result<()> {
        self.export_rows(nodes, columns, false, out)
    }

    /// Writes the same rows as relaxed, sequential PHYLIP. That has no spaces in names, and one sign for a gap.
    pub fn export_phylip(
        &self,
        nodes: Option<&NodeSet>,
        columns: &[Range<u32>],
        out: &mut dyn Write,
    ) -> Result<()> {
        self.export_rows(nodes, columns, true, out)
    }

    fn export_rows(
        &self,
        nodes: Option<&NodeSet>,
        columns: &[Range<u32>],
        is_phylip: bool,
        out: &mut dyn Write,
    ) -> Result<()> {
        let _span = tracing::info_span!("export_rows").entered();
        let tree = self.tree;
        let alignment = self.tree.alignment()?;
        let columns = self.columns_or_all(columns)?;
        tree.verify_nodes()?;
        alignment.verify()?;
        let rows = nodes.map(|nodes| RowSet::of_nodes(tree, nodes)).transpose()?;
        let rows = rows.unwrap_or_else(|| RowSet::of_range(0..tree.summary().leaves));
        let count = alignment.sequences_among(&rows)?;
        if count == 0 {
            return Err(Error::Query("the selection holds no sequence".to_owned()));
        }
        let mut output = Output::new(out);
        if is_phylip {
            output.text(&format!("{count} {}\n", columns.iter().map(Range::len).sum::<usize>()));
        }
        let mut names = tree.names();
        self.progress.begin(Stage::Writing, rows.len().into());
        let part = (&rows, &columns[..]);
        each_row(alignment.residues.tiles(), part, (&self.budget(), self.progress), |row, parts| {
            if alignment.has_sequence(row)? {
                output.text(&match names.get(tree.leaf(LeafRank(row))?)? {
                    "" if is_phylip => {
                        return Err(Error::Query("PHYLIP needs a name for every sequence".to_owned()));
                    }
                    name if is_phylip => format!("{:10}  ", name.replace(char::is_whitespace, "_")),
                    name => format!(">{}\n", name.replace(['\n', '\r'], " ")),
                });
                for part in parts {
                    if is_phylip {
                        output.with_plain_gaps(part)
                    } else {
                        output.buffer.extend_from_slice(part)
                    }
                    output.drain()?;
                }
                output.text("\n");
            }
            self.progress.advance(1)
        })?;
        output.finish()
    }

    /// Checks the columns that were asked for. An empty list stands for all.
    pub(super) fn columns_or_all(&self, columns: &[Range<u32>]) -> Result<Vec<Range<u32>>> {
        let summary = self.tree.alignment()?.summary;
        summary.check_columns(columns)?;
        Ok(if columns.is_empty() {
            Vec::from_iter(std::iter::once(0..summary.columns))
        } else {
            columns.to_vec()
        })
    }
}

impl Output<'_> {
    /// Adds residues, with `-` for every kind of gap.
    pub(super) fn with_plain_gaps(&mut self, residues: &[u8]) {
        self.buffer
            .extend(residues.iter().map(|&byte| if matches!(byte, b'.' | b'~') { b'-' } else { byte }));
    }
}
