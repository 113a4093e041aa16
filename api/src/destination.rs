//! Where text is written, and what a file's name promises about its format.

use std::io::Write;
use std::path::Path;

use crate::{BadRequest, Result};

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
    /// The same table with commas.
    Csv,
    /// The sequences, as relaxed and sequential PHYLIP.
    Phylip,
    /// The tree with all fields, as the JSON of Auspice, version 2.
    Auspice,
    /// The sites at which the leaves differ from the reference, with a genotype for each leaf.
    Vcf,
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
            "vcf" => Some(Self::Vcf),
            "csv" => Some(Self::Csv),
            "phy" | "phylip" => Some(Self::Phylip),
            _ => None,
        }
    }

    /// Returns what messages call the format, and its usual ending.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Newick => ("Newick", "nwk"),
            Self::Nexus => ("Nexus", "nex"),
            Self::Fasta => ("FASTA", "fasta"),
            Self::Tsv => ("a table with tabs", "tsv"),
            Self::Csv => ("CSV", "csv"),
            Self::Phylip => ("PHYLIP", "phy"),
            Self::Auspice => ("Auspice's JSON", "json"),
            Self::Vcf => ("VCF", "vcf"),
            Self::Names => ("a list of names", "txt"),
        }
    }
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

/// The endings of formats that no name asks for, each with what a reader would expect of the file.
const OTHER_FORMATS: [(&[&str], &str); 12] = [
    (&["pb"], "an UShER tree"),
    (&["json", "jsonl", "jplace"], "JSON"),
    (&["xml", "phyloxml", "nexml"], "XML"),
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

    /// Refuses a file's name that promises a compression which the file would not have.
    pub fn check_name(path: &Path) -> Result<(), BadRequest> {
        match ending(path).as_deref() {
            Some(packed @ ("xz" | "zst" | "bz2" | "zip")) => Err(BadRequest::FileName(format!(
                "only .gz is written compressed; for .{packed}, pipe the output"
            ))),
            _ => Ok(()),
        }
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
