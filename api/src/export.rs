//! Writing a dataset, a part of it or its marks as text.

use std::ops::Range;

use concertina_import::{ExportFormat as TreeFormat, RowForm, TableColumn};

use crate::{
    BadRequest, Dataset, Destination, Error, ExportFormat, Job, NodeId, NodeSet, Owner, Result, Selector,
    Warning,
};

/// Which attributes a Newick file gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Attributes {
    /// The comments and attributes of the tree's own file.
    #[default]
    AsRead,
    /// Those, and the fields of joined tables.
    WithTables,
    /// None, for programs that cannot read them.
    None,
}

/// What to export. The default is the whole dataset in its usual format.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ExportRequest {
    /// The format. Without one the file's name decides, and after that `fallback_format`. A name that promises a
    /// format which is not written is then refused.
    pub format: Option<ExportFormat>,
    /// The format for a file whose name says nothing. Without one it is FASTA for an alignment or for chosen columns,
    /// and otherwise Newick.
    pub fallback_format: Option<ExportFormat>,
    /// The attributes, if the format is Newick.
    pub attributes: Attributes,
    /// The nodes to write. Without a selector, all are written.
    pub selection: Vec<Selector>,
    /// The columns of the alignment to write, counted from 0. Without any, all are written.
    pub columns: Vec<Range<u32>>,
    /// Of those, only the columns in which at most this share of the written rows has a gap.
    pub most_gaps: Option<f64>,
    /// Of those, only the columns in which at least this share of the written rows has the commonest residue.
    pub least_conservation: Option<f64>,
    /// A gene of the reference genome, whose bases are written in the order of reading in place of any columns.
    pub gene: Option<String>,
    /// Whether codons are written as amino acids.
    pub translates: bool,
    /// The columns of a table: fields, `parent`, the built-in values and sites of queries, `set:NAME` and `note`. Without
    /// any, it has the usual ones. With some, the format is TSV unless another is asked for.
    pub table_columns: Vec<String>,
    /// Whether a table has rows only for leaves. If so, the format is TSV unless another is asked for.
    pub has_only_leaves: bool,
    /// What some fields describe, as in [`DeriveOptions::owners`](crate::DeriveOptions::owners). It matters where a
    /// selection leaves out some forks.
    pub owners: Vec<(String, Owner)>,
}

impl Dataset {
    /// Writes the dataset or a part of it. A selection of a tree is written as the smallest tree that joins it.
    pub fn export(&self, request: &ExportRequest, to: Destination, job: Job) -> Result<()> {
        let format = self.export_format(request, &to)?;
        let (nodes, columns) = self.exported_part(request, format, job)?;
        self.check_owners(&request.owners)?;
        if matches!(format, ExportFormat::Tsv | ExportFormat::Csv) {
            return self.export_table(
                request,
                nodes,
                if format == ExportFormat::Csv { b',' } else { b'\t' },
                to,
                job,
            );
        }
        let part = (nodes.as_ref(), &request.owners[..]);
        let gene = request.gene.as_ref().map(|name| self.gene(name)).transpose()?;
        let form =
            RowForm { is_phylip: format == ExportFormat::Phylip, gene, translates: request.translates };
        let mut warnings = Vec::new();
        to.write(|out| {
            let mut tree_as =
                |format| concertina_import::export_with_owners(self.tree(), part, format, out, job.progress);
            warnings = match (format, request.attributes) {
                (ExportFormat::Fasta | ExportFormat::Phylip, _) => {
                    return self.context(job).export_rows(part.0, &columns, form, out);
                }
                (ExportFormat::Vcf, _) => return self.context(job).export_vcf(part.0, &columns, out),
                (ExportFormat::Nexus, _) => self.context(job).export_nexus(part, &columns, out)?,
                (ExportFormat::Newick, Attributes::AsRead) => tree_as(TreeFormat::Newick)?,
                (ExportFormat::Newick, Attributes::WithTables) => tree_as(TreeFormat::NewickWithFields)?,
                (ExportFormat::Newick, Attributes::None) => tree_as(TreeFormat::PlainNewick)?,
                (ExportFormat::Auspice, _) => tree_as(TreeFormat::Auspice)?,
                _ => tree_as(TreeFormat::Names)?,
            };
            Ok(())
        })?;
        warnings.into_iter().for_each(|cause| job.warn(Warning::Edit(cause)));
        Ok(())
    }

    fn gene(&self, name: &str) -> Result<&concertina_store::Gene> {
        match self.tree().genes()? {
            [] => Err(Error::Refused(
                "it has no genes; add the reference's GenBank or GFF3 file to it".to_owned(),
            )),
            genes => Ok(concertina_store::Gene::named(name, genes)?),
        }
    }

    fn export_table(
        &self,
        request: &ExportRequest,
        nodes: Option<NodeSet>,
        separator: u8,
        to: Destination,
        job: Job,
    ) -> Result<()> {
        let context = self.context(job);
        let mut nodes =
            nodes.unwrap_or_else(|| NodeSet::of_range(NodeId::ROOT..NodeId(self.tree().summary().nodes)));
        if request.has_only_leaves {
            nodes = concertina_analysis::leaves_among(context, &nodes)?;
        }
        let columns = match &request.table_columns[..] {
            [] => TableColumn::usual(self.tree()),
            names => names
                .iter()
                .map(|name| concertina_analysis::chosen_column(context, name))
                .collect::<Result<_, _>>()?,
        };
        self.tree().verify_nodes()?;
        self.tree().fields().iter().try_for_each(concertina_store::Field::verify)?;
        to.write(|out| concertina_import::write_table(&nodes, (columns, separator), out, job.progress))
    }

    /// Writes the named mark sets, or all if none is named, as a table that works on another copy of the tree.
    pub fn export_marks(&self, names: &[String], to: Destination, job: Job) -> Result<()> {
        to.check_format(ExportFormat::Tsv)?;
        let mut annotations = self.annotations(None)?;
        for name in names {
            annotations.set(name)?;
        }
        annotations.sets.retain(|set| names.is_empty() || names.contains(&set.name));
        to.write(|out| self.context(job).export_marks(&annotations.sets, out))
    }

    fn export_format(&self, request: &ExportRequest, to: &Destination) -> Result<ExportFormat> {
        let trims = request.most_gaps.or(request.least_conservation).is_some();
        let reads_codons = request.gene.is_some() || request.translates;
        let has_columns = !request.columns.is_empty() || trims || reads_codons;
        let shapes_table = request.has_only_leaves || !request.table_columns.is_empty();
        let by_name = if let Destination::File(path) = to { ExportFormat::of(path) } else { None };
        // Some programs end the names of trees in .phy too.
        let by_name =
            by_name.filter(|&format| format != ExportFormat::Phylip || self.tree().alignment().is_ok());
        let usual = match () {
            () if shapes_table => ExportFormat::Tsv,
            () if has_columns || self.version().is_alignment() => ExportFormat::Fasta,
            () => ExportFormat::Newick,
        };
        let format = request.format.or(by_name).or(request.fallback_format).unwrap_or(usual);
        if request.format.is_none() || by_name == Some(ExportFormat::Csv) {
            to.check_format(format)?;
        }
        let has_rows = matches!(format, ExportFormat::Fasta | ExportFormat::Phylip);
        if reads_codons && (!has_rows || trims || request.gene.is_some() && !request.columns.is_empty()) {
            return Err(BadRequest::CodonsWithoutRows.into());
        }
        if has_columns && !has_rows && !matches!(format, ExportFormat::Nexus | ExportFormat::Vcf) {
            return Err(BadRequest::ColumnsWithoutSequences.into());
        }
        if shapes_table && !matches!(format, ExportFormat::Tsv | ExportFormat::Csv) {
            return Err(BadRequest::RowsWithoutTable.into());
        }
        if request.attributes != Attributes::AsRead && format != ExportFormat::Newick {
            return Err(BadRequest::AttributesWithoutNewick.into());
        }
        Ok(format)
    }

    /// Finds the nodes and the columns to write. `None` and an empty list stand for all.
    fn exported_part(
        &self,
        request: &ExportRequest,
        format: ExportFormat,
        job: Job,
    ) -> Result<(Option<NodeSet>, Vec<Range<u32>>)> {
        let selection = &request.selection;
        let mut nodes = self.select_if_any(selection, job)?;
        let mut columns = request.columns.clone();
        concertina_store::merge_ranges(&mut columns);
        // A single set that marks only cells gives their columns too. If those are whole columns, it gives all rows.
        let sets: Vec<_> = selection.iter().filter(|selector| matches!(selector, Selector::Set(_))).collect();
        if let ([Selector::Set(name)], ExportFormat::Fasta | ExportFormat::Phylip, true) =
            (&sets[..], format, columns.is_empty())
            && let set = self.annotations(None)?.set(name)?
            && set.nodes.is_empty()
        {
            columns = set.cells.columns();
            nodes.take_if(|nodes| nodes.is_empty() && !columns.is_empty());
        }
        if nodes.as_ref().is_some_and(NodeSet::is_empty) {
            return Err(Error::Refused("the selection holds no node".to_owned()));
        }
        if request.most_gaps.or(request.least_conservation).is_some() {
            let width = |columns: &[Range<u32>]| columns.iter().map(Range::len).sum::<usize>();
            let all = if columns.is_empty() {
                self.tree().alignment()?.summary.columns as usize
            } else {
                width(&columns)
            };
            let limits = concertina_analysis::ColumnLimits {
                most_gaps: request.most_gaps.unwrap_or(1.0),
                least_conservation: request.least_conservation.unwrap_or(0.0),
            };
            columns =
                concertina_analysis::columns_within(self.context(job), nodes.as_ref(), &columns, limits)?;
            if columns.is_empty() {
                return Err(Error::Refused("no column keeps these limits".to_owned()));
            }
            job.warn(Warning::ColumnsKept([width(&columns), all]));
        }
        Ok((nodes, columns))
    }
}
