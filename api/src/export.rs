//! Writing a dataset, a part of it or its marks as text.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use concertina_import::ExportFormat as TreeFormat;

use crate::{BadRequest, Dataset, Error, Job, NodeSet, Owner, Result, Selector, Warning};

/// The formats that a dataset can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// The tree.
    Newick,
    /// The tree with all fields, and the sequences if there are any.
    Nexus,
    /// The sequences.
    Fasta,
    /// A table with a row for each node.
    Tsv,
    /// The names of the leaves, one on each line.
    Names,
}

impl ExportFormat {
    /// Finds the format that a file's name asks for, looking past a `.gz`.
    pub fn of(path: &Path) -> Option<Self> {
        match unpacked_ending(path)?.as_str() {
            "nwk" | "newick" => Some(Self::Newick),
            "nex" | "nexus" | "nxs" => Some(Self::Nexus),
            "fasta" | "fas" | "fa" | "fna" | "faa" | "afa" => Some(Self::Fasta),
            "tsv" => Some(Self::Tsv),
            _ => None,
        }
    }

    /// Returns what messages call the format, and its usual ending.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Newick => ("Newick", "nwk"),
            Self::Nexus => ("Nexus", "nex"),
            Self::Fasta => ("FASTA", "fasta"),
            Self::Tsv => ("a table", "tsv"),
            Self::Names => ("a list of names", "txt"),
        }
    }
}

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
    /// What some fields describe, as in [`DeriveOptions::owners`](crate::DeriveOptions::owners). It matters where a
    /// selection leaves out some forks.
    pub owners: Vec<(String, Owner)>,
}

/// Where text is written.
pub enum Destination<'a> {
    /// A file, which appears whole or not at all. It is compressed if its name ends in `.gz`.
    File(&'a Path),
    /// Any stream, such as standard output.
    Stream(&'a mut dyn Write),
}

fn ending(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}

/// Returns the ending before any `.gz`.
fn unpacked_ending(path: &Path) -> Option<String> {
    ending(path).filter(|ending| ending != "gz").or_else(|| ending(&path.with_extension("")))
}

/// The endings of formats that are not written as text, each with what a reader would expect of the file.
const OTHER_FORMATS: [(&[&str], &str); 14] = [
    (&["pb"], "an UShER tree"),
    (&["json", "jsonl", "jplace"], "JSON"),
    (&["phy", "phylip"], "PHYLIP"),
    (&["xml", "phyloxml", "nexml"], "XML"),
    (&["vcf"], "VCF"),
    (&["parquet"], "Parquet"),
    (&["xlsx", "xls", "ods"], "a workbook"),
    (&["clustal", "clw"], "Clustal"),
    (&["sto", "stk", "stockholm"], "Stockholm"),
    (&["msf"], "MSF"),
    (&["pir"], "PIR"),
    (&["meg", "mega"], "MEGA"),
    (&["qza"], "a QIIME 2 artifact"),
    (&["png", "svg", "pdf", "html"], "a picture"),
];

impl Destination<'_> {
    /// Refuses a file whose name promises another format than the one that it would get.
    pub(crate) fn check_format(&self, format: ExportFormat) -> Result<(), BadRequest> {
        let Self::File(path) = self else { return Ok(()) };
        let Some(ending) = unpacked_ending(path) else { return Ok(()) };
        let other = OTHER_FORMATS.iter().find(|(endings, _)| endings.contains(&ending.as_str()));
        let known = ExportFormat::of(path).filter(|known| *known != format).map(|known| known.words().0);
        let (written, its_ending) = format.words();
        match known.or(other.map(|(_, promised)| *promised)) {
            Some(promised) => Err(BadRequest::FileName(format!(
                "a name that ends in .{ending} promises {promised}, but {written} would be written; end it in .{its_ending}"
            ))),
            None => Ok(()),
        }
    }

    /// Refuses a file's name that promises a format or a compression which the file would not have.
    pub fn check_name(path: &Path) -> Result<(), BadRequest> {
        let problem = match ending(path).as_deref() {
            Some("csv") => "tables are written with tabs; end the name in .tsv".to_owned(),
            Some(packed @ ("xz" | "zst" | "bz2" | "zip")) => {
                format!("only .gz is written compressed; for .{packed}, pipe the output")
            }
            _ => return Ok(()),
        };
        Err(BadRequest::FileName(problem))
    }

    pub(crate) fn write(
        self,
        write: impl FnOnce(&mut dyn Write) -> concertina_import::Result<()>,
    ) -> Result<()> {
        match self {
            Self::File(path) => {
                Self::check_name(path)?;
                Ok(concertina_import::write_file(path, write)?)
            }
            Self::Stream(out) => Ok(write(out)?),
        }
    }
}

impl Dataset {
    /// Writes the dataset or a part of it. A selection of a tree is written as the smallest tree that joins it.
    pub fn export(&self, request: &ExportRequest, to: Destination, job: Job) -> Result<()> {
        let format = self.export_format(request, &to)?;
        let (nodes, columns) = self.exported_part(request, format, job)?;
        self.check_owners(&request.owners)?;
        let part = (nodes.as_ref(), &request.owners[..]);
        let mut warnings = Vec::new();
        to.write(|out| {
            let mut tree_as =
                |format| concertina_import::export_with_owners(self.tree(), part, format, out, job.progress);
            warnings = match (format, request.attributes) {
                (ExportFormat::Fasta, _) => return self.context(job).export_fasta(part.0, &columns, out),
                (ExportFormat::Nexus, _) => self.context(job).export_nexus(part, &columns, out)?,
                (ExportFormat::Newick, Attributes::AsRead) => tree_as(TreeFormat::Newick)?,
                (ExportFormat::Newick, Attributes::WithTables) => tree_as(TreeFormat::NewickWithFields)?,
                (ExportFormat::Newick, Attributes::None) => tree_as(TreeFormat::PlainNewick)?,
                (ExportFormat::Tsv, _) => tree_as(TreeFormat::Tsv)?,
                (ExportFormat::Names, _) => tree_as(TreeFormat::Names)?,
            };
            Ok(())
        })?;
        warnings.into_iter().for_each(|cause| job.warn(Warning::Edit(cause)));
        Ok(())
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
        let has_columns = !request.columns.is_empty();
        let by_name = if let Destination::File(path) = to { ExportFormat::of(path) } else { None };
        let usual = if has_columns || self.version().is_alignment() {
            ExportFormat::Fasta
        } else {
            ExportFormat::Newick
        };
        let format = request.format.or(by_name).or(request.fallback_format).unwrap_or(usual);
        if request.format.is_none() {
            to.check_format(format)?;
        }
        if has_columns && !matches!(format, ExportFormat::Fasta | ExportFormat::Nexus) {
            return Err(BadRequest::ColumnsWithoutSequences.into());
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
        if let ([Selector::Set(name)], ExportFormat::Fasta, true) = (&sets[..], format, columns.is_empty())
            && let set = self.annotations(None)?.set(name)?
            && set.nodes.is_empty()
        {
            columns = set.cells.columns();
            nodes.take_if(|nodes| nodes.is_empty() && !columns.is_empty());
        }
        if nodes.as_ref().is_some_and(NodeSet::is_empty) {
            return Err(Error::Refused("the selection holds no node".to_owned()));
        }
        Ok((nodes, columns))
    }
}
