//! What there is to say about a stored version without opening it.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::{Reference, Version};

/// A description of one version. As JSON it is what `concertina info --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VersionInfo {
    /// The dataset's name.
    pub name: String,
    /// The version's number, from 1.
    pub version: u32,
    /// Whether it is a tree or an alignment, and how large.
    #[serde(flatten)]
    pub content: Content,
    /// For the scan of a folder, the size of all its files in bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total_size: Option<u64>,
    /// The fields of its own file, then those of its tables.
    #[serde(flatten, serialize_with = "names_and_kinds")]
    pub fields: Vec<FieldInfo>,
    /// Its reference genome, if it has been given one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub genome: Option<GenomeInfo>,
    /// The absolute path of the file that it was read from. It is empty for a derived version.
    pub source: String,
    /// The format that the file was read as.
    pub format: Option<String>,
    /// The title that the file gives it.
    pub title: Option<String>,
    /// How it was made from another version, in words.
    pub derivation: Option<String>,
    /// Which of its file's trees or alignments it is, from 1.
    #[serde(skip)]
    pub tree_in_file: u64,
    /// How many trees or alignments its file holds.
    pub trees_in_file: u64,
    /// The size of its columns on disk.
    pub stored_bytes: u64,
}

/// The kind and the size of a version.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Content {
    /// A tree, perhaps with an alignment beside it.
    #[non_exhaustive]
    Tree {
        /// The number of nodes, leaves included.
        nodes: u32,
        /// The number of leaves.
        leaves: u32,
        /// The most branches between the root and a leaf.
        max_depth: u32,
        /// The sum of the branch lengths, without the root's own. It is `None` for a tree without lengths.
        total_length: Option<f64>,
        /// The alignment that is attached to it.
        #[serde(serialize_with = "reference_only")]
        alignment: Option<Box<VersionInfo>>,
    },
    /// An alignment by itself.
    #[non_exhaustive]
    Alignment {
        /// The number of sequences.
        rows: u32,
        /// The length of each sequence, gaps included.
        columns: u32,
        /// Its alphabet in JSON: `dna`, `rna`, `protein` or `standard`.
        alphabet: concertina_store::Alphabet,
    },
}

/// A description of a reference genome.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GenomeInfo {
    /// The name of its sequence, which is usually an accession.
    pub name: String,
    /// The number of its bases.
    pub length: u32,
    /// The number of its genes.
    pub genes: u32,
}

/// A description of one field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldInfo {
    /// The field's name.
    pub name: String,
    /// The kind of its values, such as `category`, `number` or `date`.
    pub kind: &'static str,
    /// How many leaves have a value.
    pub leaves: u32,
}

impl VersionInfo {
    /// Describes a version.
    pub fn of(version: &Version) -> Self {
        let summary = &version.summary;
        let source = &version.source;
        let content = match summary.alignment.filter(|alignment| alignment.is_alone) {
            Some(alignment) => Content::Alignment {
                rows: summary.leaves,
                columns: alignment.columns,
                alphabet: alignment.alphabet,
            },
            None => Content::Tree {
                nodes: summary.nodes,
                leaves: summary.leaves,
                max_depth: summary.max_depth,
                total_length: summary.total_length,
                alignment: version.attachment.as_ref().map(|attached| Box::new(Self::of(&attached.source))),
            },
        };
        let fields = version.fields().map(|field| FieldInfo {
            name: field.name.clone(),
            kind: field.kind.name(),
            leaves: field.leaves,
        });
        let unless_empty = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        Self {
            name: version.name.clone(),
            version: version.number,
            content,
            total_size: summary.total_size,
            fields: fields.collect(),
            genome: version.genome.as_ref().map(|genome| GenomeInfo {
                name: genome.name.clone(),
                length: genome.length,
                genes: genome.genes,
            }),
            source: source.path.clone(),
            format: unless_empty(&source.format),
            title: unless_empty(&summary.title),
            derivation: source.derivation.clone(),
            tree_in_file: source.tree,
            trees_in_file: source.trees_in_file,
            stored_bytes: version.stored_bytes(),
        }
    }

    /// Its name and number, which print as `flu@2`.
    pub fn reference(&self) -> Reference {
        Reference::parse(&format!("{}@{}", self.name, self.version))
    }

    /// Says where it came from: its file's path, or how it was derived.
    pub fn origin(&self) -> &str {
        self.derivation.as_ref().unwrap_or(&self.source)
    }
}

/// Lets a result hold a [`Version`] and still have that version's description in its JSON.
pub(crate) fn as_info<S: Serializer>(version: &Version, serializer: S) -> Result<S::Ok, S::Error> {
    VersionInfo::of(version).serialize(serializer)
}

pub(crate) fn as_text<S: Serializer>(value: &impl ToString, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&value.to_string())
}

pub(crate) fn as_optional_text<S: Serializer>(
    value: &Option<impl ToString>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

fn reference_only<S: Serializer>(info: &Option<Box<VersionInfo>>, serializer: S) -> Result<S::Ok, S::Error> {
    as_optional_text(&info.as_ref().map(|info| info.reference()), serializer)
}

fn names_and_kinds<S: Serializer>(fields: &[FieldInfo], serializer: S) -> Result<S::Ok, S::Error> {
    struct Kinds<'a>(&'a [FieldInfo]);
    impl Serialize for Kinds<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.0.iter().map(|field| (&field.name, field.kind)))
        }
    }
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry("fields", &Vec::from_iter(fields.iter().map(|field| &field.name)))?;
    map.serialize_entry("field_kinds", &Kinds(fields))?;
    map.end()
}
