//! The formats, and what they are called.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// With NHX or any other comments.
    Newick,
    Nexus,
    PhyloXml,
    Nexml,
    TreeMl,
    Jplace,
    Auspice,
    /// NCBI's `nodes.dmp`.
    Taxdump,
    /// UShER's mutation-annotated tree.
    Usher,
    /// A table with a row for each node, which names its parent.
    Parents,
    /// Aligned.
    Fasta,
    /// Read as FASTA if its rows are padded with dots, and else as A3M.
    A2m,
    A3m,
    Clustal,
    Stockholm,
    Phylip,
    /// For a file that could be read as interleaved too.
    PhylipSequential,
    Msf,
}

impl Format {
    /// Each with its name, and other names that are taken for it.
    pub const ALL: &[(Self, &str, &[&str])] = &[
        (Self::Newick, "newick", &["nwk", "nhx", "newick-extended"]),
        (Self::Nexus, "nexus", &["nex", "nexus-matrix"]),
        (Self::PhyloXml, "phyloxml", &[]),
        (Self::Nexml, "nexml", &[]),
        (Self::TreeMl, "treeml", &[]),
        (Self::Jplace, "jplace", &[]),
        (Self::Auspice, "auspice", &["auspice-v2", "nextstrain"]),
        (Self::Taxdump, "taxdump", &["ncbi"]),
        (Self::Usher, "usher", &["usher-pb", "pb"]),
        (Self::Parents, "parents", &["table", "parent-child"]),
        (Self::Fasta, "fasta", &[]),
        (Self::A2m, "a2m", &[]),
        (Self::A3m, "a3m", &[]),
        (Self::Clustal, "clustal", &[]),
        (Self::Stockholm, "stockholm", &[]),
        (Self::Phylip, "phylip", &["phylip-relaxed", "phylip-interleaved"]),
        (Self::PhylipSequential, "phylip-sequential", &[]),
        (Self::Msf, "msf", &[]),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::ALL.iter().find(|(format, ..)| *format == self).map_or("", |(_, name, _)| name)
    }

    pub fn named(name: &str) -> Option<Self> {
        let is_it = |own: &&str| own.eq_ignore_ascii_case(name);
        Self::ALL
            .iter()
            .find(|(_, own, others)| is_it(own) || others.iter().any(is_it))
            .map(|(format, ..)| *format)
    }

    pub(super) fn is_alignment(self) -> bool {
        use Format::*;
        matches!(self, Fasta | A2m | A3m | Clustal | Stockholm | Phylip | PhylipSequential | Msf)
    }

    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Nexus => "a Nexus file",
            _ if self.is_alignment() => "an alignment",
            _ => "a tree",
        }
    }
}
