//! The Nexus writer: taxa, their sequences if they have any, and the tree with all its fields as attributes.

use std::io::Write;
use std::ops::Range;

use concertina_store::{Alphabet, LeafRank, NodeId, NodeSet, Owner, RowSet};

use super::labels::{Dialect, Labels};
use super::{Output, newick};
use crate::attributes::comments_in;
use crate::build::alignment::each_row;
use crate::edits::EditWarning;
use crate::{Result, Stage, TreeContext};

impl TreeContext<'_> {
    /// Writes the taxa, their sequences and the tree as Nexus. It takes `nodes` and `columns` as
    /// [`TreeContext::export_fasta`] does.
    pub fn export_nexus(
        &self,
        (nodes, owners): (Option<&NodeSet>, &[(String, Owner)]),
        columns: &[Range<u32>],
        out: &mut dyn Write,
    ) -> Result<Vec<EditWarning>> {
        let _span = tracing::info_span!("export_nexus").entered();
        let tree = self.tree;
        let summary = self.tree.summary();
        let mut output = Output::new(out);
        tree.verify()?;
        let has_matrix = summary.alignment.is_some() || !columns.is_empty();
        let columns = has_matrix.then(|| self.columns_or_all(columns)).transpose()?;
        let all = NodeSet::of_range(NodeId::ROOT..NodeId(summary.nodes));
        let nodes = nodes.unwrap_or(&all);
        let mut count = 0u32;
        let mut attributes = Labels::new(tree, false, Dialect::Nexus, &[]);
        self.progress.begin(Stage::Writing, 4 * u64::from(nodes.len()));
        self.each_taxon(nodes, |_, _| {
            count += 1;
            Ok(())
        })?;
        output.text("#NEXUS\n");
        if count > 0 {
            output.text(&format!("\nBEGIN TAXA;\n\tDIMENSIONS NTAX={count};\n\tTAXLABELS\n"));
            self.each_taxon(nodes, |id, name| {
                output.text("\t\t");
                output.name(name, Dialect::Nexus);
                output.text(
                    &summary.is_alignment().then(|| attributes.of_row(id)).transpose()?.unwrap_or_default(),
                );
                output.text("\n");
                output.drain()
            })?;
            output.text("\t;\nEND;\n");
        }
        if let Some(columns) = &columns {
            self.write_matrix(&RowSet::of_nodes(tree, nodes)?, count, columns, &mut output)?;
        }
        let mut warnings = Vec::new();
        if !summary.is_alignment() {
            self.start_tree(nodes, count, &mut output)?;
            warnings = newick::write(tree, (nodes, owners), Dialect::Nexus, &mut output, self.progress)?;
            output.text("END;\n");
        }
        output.finish().map(|()| warnings)
    }

    /// Visits the named tips of the tree that joins these nodes.
    fn each_taxon(&self, nodes: &NodeSet, mut visit: impl FnMut(NodeId, &str) -> Result<()>) -> Result<()> {
        let mut names = self.tree.names();
        for (index, id) in (0..).zip(nodes.iter()) {
            self.progress.tick(index)?;
            if nodes.count(self.tree.node(id)?.nodes()) == 1
                && let name = names.get(id)?
                && !name.is_empty()
            {
                visit(id, name)?;
            }
        }
        Ok(())
    }

    fn write_matrix(
        &self,
        rows: &RowSet,
        taxa: u32,
        columns: &[Range<u32>],
        output: &mut Output,
    ) -> Result<()> {
        let alignment = self.tree.alignment()?;
        let mut names = self.tree.names();
        let count = alignment.sequences_among(rows)?;
        if count == 0 {
            return Ok(());
        }
        let kind = match alignment.summary.alphabet {
            _ if alignment.summary.has_digits => "STANDARD SYMBOLS=\"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ\"",
            Alphabet::Dna => "DNA",
            Alphabet::Rna => "RNA",
            _ => "PROTEIN",
        };
        let width = columns.iter().map(Range::len).sum::<usize>();
        let fewer = count != taxa as usize;
        let height = if fewer { format!("NTAX={count} ") } else { String::new() };
        output.text(&format!("\nBEGIN CHARACTERS;\n\tDIMENSIONS {height}NCHAR={width};\n"));
        output.text(&format!("\tFORMAT DATATYPE={kind} GAP=- MISSING=?;\n\tMATRIX\n"));
        each_row(
            alignment.residues.tiles(),
            (rows, columns),
            (&self.budget(), self.progress),
            |row, parts| {
                if alignment.has_sequence(row)? {
                    output.text("\t\t");
                    match names.get(self.tree.leaf(LeafRank(row))?)? {
                        "" => output.text("''"),
                        name => output.name(name, Dialect::Nexus),
                    }
                    output.text(" ");
                    for part in parts {
                        output.with_plain_gaps(part);
                        output.drain()?;
                    }
                    output.text("\n");
                }
                Ok(())
            },
        )?;
        output.text("\t;\nEND;\n");
        Ok(())
    }

    /// Writes the block of trees, as far as the opening parenthesis of the tree.
    fn start_tree(&self, nodes: &NodeSet, taxa: u32, output: &mut Output) -> Result<()> {
        let summary = self.tree.summary();
        let mut number = 0;
        output.text(if taxa > 0 { "\nBEGIN TREES;\n\tTRANSLATE\n" } else { "\nBEGIN TREES;\n" });
        self.each_taxon(nodes, |_, name| {
            number += 1;
            output.text(&format!("\t\t{number} "));
            output.name(name, Dialect::Nexus);
            output.text(if number < taxa { ",\n" } else { "\n\t;\n" });
            output.drain()
        })?;
        output.text("\tTREE ");
        output
            .name(if summary.title.is_empty() { &self.version.name } else { &summary.title }, Dialect::Nexus);
        output.text(" = ");
        for comment in comments_in(&summary.preamble).filter(|comment| comment.has_attributes()) {
            output.text(&format!("{} ", comment.0));
        }
        Ok(())
    }
}
