//! Writes rows of an alignment as FASTA or PHYLIP, each on one line and as it was read.

use std::io::Write;
use std::ops::Range;

use concertina_store::{Alphabet, Gene, LeafRank, NodeSet, RowSet, translate};

use super::Output;
use crate::build::alignment::each_row;
use crate::{Error, Result, Stage, TreeContext};

/// How the rows of an alignment are written.
#[derive(Clone, Copy, Default)]
pub struct RowForm<'a> {
    /// True for relaxed, sequential PHYLIP, which has no spaces in names and one sign for a gap. Otherwise it is FASTA.
    pub is_phylip: bool,
    /// This gene's bases are written in the order of reading, in place of the columns.
    pub gene: Option<&'a Gene>,
    /// True if the codons are translated. Without a gene they start at the first column, and have the standard code.
    pub translates: bool,
}

impl RowForm<'_> {
    /// Turns the cells of a row into what is written.
    fn rewrite(self, mut cells: Vec<u8>) -> Vec<u8> {
        if self.gene.is_some_and(|gene| gene.is_reverse) {
            cells.reverse();
            cells.iter_mut().for_each(|base| *base = Gene::complement(*base));
        }
        let code = self.gene.map_or(1, |gene| gene.code);
        if self.translates {
            cells.as_chunks().0.iter().map(|&codon| translate(codon, code)).collect()
        } else {
            cells
        }
    }
}

impl TreeContext<'_> {
    /// Writes as FASTA the leaves among `nodes` that have a sequence, or all such leaves. `columns` count from 0 and
    /// must be sorted and disjoint; an empty list stands for all.
    pub fn export_fasta(
        &self,
        nodes: Option<&NodeSet>,
        columns: &[Range<u32>],
        out: &mut dyn Write,
    ) -> Result<()> {
        self.export_rows(nodes, columns, RowForm::default(), out)
    }

    /// Writes the same rows in any form.
    pub fn export_rows(
        &self,
        nodes: Option<&NodeSet>,
        columns: &[Range<u32>],
        form: RowForm,
        out: &mut dyn Write,
    ) -> Result<()> {
        let RowForm { is_phylip, gene, translates } = form;
        let _span = tracing::info_span!("export_rows").entered();
        let tree = self.tree;
        let alignment = self.tree.alignment()?;
        let mut columns = self.columns_or_all(columns)?;
        if let Some(gene) = gene {
            alignment.summary.check_reference()?;
            columns = Vec::from_iter(gene.parts.iter().filter(|part| !part.is_empty()).cloned());
            if gene.is_reverse {
                columns.reverse();
            }
        }
        let width = columns.iter().map(Range::len).sum::<usize>();
        if translates && !matches!(alignment.summary.alphabet, Alphabet::Dna | Alphabet::Rna) {
            return Err(Error::Query("only nucleotides can be translated".to_owned()));
        }
        if translates && gene.is_none() && !width.is_multiple_of(3) {
            return Err(Error::Query(format!(
                "{width} columns are no whole number of codons; choose a gene or its columns"
            )));
        }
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
            output.text(&format!("{count} {}\n", if translates { width / 3 } else { width }));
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
                let mut put = |part: &[u8]| {
                    if is_phylip {
                        output.with_plain_gaps(part)
                    } else {
                        output.buffer.extend_from_slice(part)
                    }
                    output.drain()
                };
                if gene.is_some() || translates {
                    put(&form.rewrite(parts.flatten().copied().collect()))?;
                } else {
                    for part in parts {
                        put(part)?;
                    }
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
