//! A version's reference genome: its sequence and its genes.

mod gene;

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::column::{Column, ColumnSet, Folder};
use crate::staging::Staged;
use crate::{Result, Source, Staging};
pub use gene::{Gene, translate};

const SEQUENCE: &str = "sequence";
const GENES: &str = "genes";

/// The catalogue's record of a reference genome. Every version that it follows into shares its columns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GenomeInfo {
    /// The file that it was read from.
    pub source: Source,
    /// The name of its sequence, which is usually an accession.
    pub name: String,
    /// The number of its bases.
    pub length: u32,
    /// The number of its genes.
    pub genes: u32,
    #[serde(rename = "place")]
    pub(crate) columns: ColumnSet,
}

/// A reference genome that is safe on disk, and that a version is about to get.
pub struct NewGenome {
    pub(crate) info: GenomeInfo,
    pub(crate) staged: Option<Staged>,
}

impl NewGenome {
    /// Writes a genome, and returns once it is safe on disk. The sequence is in upper case, and has all the genes.
    pub fn new(
        staging: Staging,
        source: Source,
        name: String,
        sequence: &[u8],
        genes: &[Gene],
    ) -> Result<Self> {
        staging.write_column(SEQUENCE, sequence)?;
        staging.write_column(GENES, &serde_json::to_vec(genes).unwrap_or_default())?;
        let staged = staging.sync()?;
        let [length, genes] = [sequence.len(), genes.len()].map(|count| count as u32);
        let info = GenomeInfo { source, name, length, genes, columns: staged.columns.clone() };
        Ok(Self { info, staged: Some(staged) })
    }

    /// Refers to a genome that is already in the store.
    pub fn shared(info: &GenomeInfo) -> Self {
        Self { info: info.clone(), staged: None }
    }
}

/// A mapped reference genome.
pub struct Genome {
    sequence: Column<u8>,
    json: Column<u8>,
    genes: OnceLock<Vec<Gene>>,
}

impl Genome {
    pub(crate) fn open(folder: &Folder) -> Result<Self> {
        Ok(Self { sequence: folder.column(SEQUENCE)?, json: folder.column(GENES)?, genes: OnceLock::new() })
    }

    /// Compares its columns with their checksums.
    pub fn verify(&self) -> Result<()> {
        self.sequence.verify().and(self.json.verify())
    }

    /// Returns its bases, in upper case.
    pub fn sequence(&self) -> Result<&[u8]> {
        self.sequence.all()
    }

    /// Returns its genes, in the order of their starts.
    pub fn genes(&self) -> Result<&[Gene]> {
        if let Some(genes) = self.genes.get() {
            return Ok(genes);
        }
        let genes =
            serde_json::from_slice(self.json.all()?).map_err(|_| self.json.damaged("it lists no genes"))?;
        Ok(self.genes.get_or_init(|| genes))
    }
}
