//! The readers, and the list of them.
//!
//! A new format is a file in this folder and an entry in the list below, which says how it is recognised: by a fixed
//! start, or by a guess from its first bytes. Of two guesses that both fit, the later entry wins.

mod a3m;
mod auspice;
mod blocks;
mod clustal;
mod collector;
mod detect;
mod fasta;
pub(crate) mod folder;
mod foreign;
mod format;
mod graph;
mod jplace;
mod json;
mod kind;
mod lineages;
mod mega;
mod msf;
mod nested;
mod newick;
mod nexml;
mod nexus;
mod parents;
mod phylip;
mod phyloxml;
mod pir;
mod read;
mod rows;
mod stockholm;
mod symbols;
mod taxdump;
mod taxonium;
mod treeml;
mod usher;
mod xml;

use FileKind::{Alignment, Lineages, Tree, TreeOrAlignment, TreeOrTable};
pub(crate) use collector::FileContents;
use collector::ImportCollector;
use format::{Reader, formats};
pub use kind::FileKind;
pub(crate) use newick::has_title;
pub(crate) use read::{Input, read};
pub(crate) use taxdump::names_beside;

formats! {
    /// Newick, with NHX or any other comments.
    Newick("newick", "nwk", "nhx", "newick-extended") => Reader::new(Tree, newick::read).raw();
    /// Nexus, with trees, a matrix or both.
    Nexus("nexus", "nex", "nexus-matrix") => Reader::new(TreeOrAlignment, nexus::read).starting(&["#NEXUS"]);
    /// The phyloXML format of Archaeopteryx.
    PhyloXml("phyloxml") => Reader::new(Tree, phyloxml::read);
    /// NeXML, with trees, a matrix or both.
    Nexml("nexml") => Reader::new(TreeOrAlignment, nexml::read);
    /// The TreeML format of prefuse.
    TreeMl("treeml") => Reader::new(Tree, treeml::read);
    /// The reference tree of a jplace file.
    Jplace("jplace") => Reader::new(Tree, json::read);
    /// A dataset of Nextstrain's Auspice, version 2.
    Auspice("auspice", "auspice-v2", "nextstrain") => Reader::new(Tree, json::read);
    /// NCBI's `nodes.dmp`.
    Taxdump("taxdump", "ncbi") => Reader::new(Tree, taxdump::read);
    /// UShER's mutation-annotated tree.
    Usher("usher", "usher-pb", "pb") => Reader::new(Tree, usher::read).raw();
    /// A table with a row for each node, which names its parent.
    Parents("parents", "table", "parent-child") => Reader::new(TreeOrTable, parents::read).raw().guessed_by(parents::starts_like_it);
    /// Aligned FASTA.
    Fasta("fasta") => Reader::new(Alignment, fasta::read).raw();
    /// A2M, which is read as FASTA if its rows are padded with dots, and else as A3M.
    A2m("a2m") => Self::Fasta.reader();
    /// The A3M format of HH-suite, in which lower case is inserted between the columns.
    A3m("a3m") =>
        Reader::new(Alignment, |text, to| to.alignment(|rows| a3m::read(text, rows))).starting(&["#A3M"]);
    /// Clustal, also as MAFFT, MUSCLE, Kalign and T-Coffee write it.
    Clustal("clustal") => Reader::new(Alignment, |text, to| to.alignment(|rows| clustal::read(text, rows)))
        .starting(&["CLUSTAL ", "MUSCLE (", "Kalign (", "PROBCONS version", "MSAPROBS version"]);
    /// Stockholm, as Pfam, Rfam and HMMER write it.
    Stockholm("stockholm") => Reader::new(Alignment, stockholm::read).starting(&["# STOCKHOLM", "#STOCKHOLM"]);
    /// PHYLIP, strict or relaxed, interleaved or sequential.
    Phylip("phylip", "phylip-relaxed", "phylip-interleaved") =>
        Reader::new(Alignment, |text, to| phylip::read(text, false, to)).guessed_by(phylip::starts_like_it);
    /// Sequential PHYLIP, for a file that could be read as interleaved too.
    PhylipSequential("phylip-sequential") => Reader::new(Alignment, |text, to| phylip::read(text, true, to));
    /// GCG's MSF.
    Msf("msf") => Reader::new(Alignment, |text, to| to.alignment(|rows| msf::read(text, rows)))
        .starting(&["!!AA_MULTIPLE_ALIGNMENT", "!!NA_MULTIPLE_ALIGNMENT"]);
    /// PIR, which is also called NBRF.
    Pir("pir", "nbrf") => Reader::new(Alignment, |text, to| to.alignment(|rows| pir::read(text, rows)));
    /// MEGA's own format for sequences.
    Mega("mega", "meg") =>
        Reader::new(Alignment, |text, to| to.alignment(|rows| mega::read(text, rows))).starting(&["#MEGA\n", "#MEGA\r", "#MEGA "]);
    /// Taxonium's JSONL.
    Taxonium("taxonium", "jsonl") => Reader::new(Tree, taxonium::read);
    /// A table that gives each leaf a lineage, such as `d__Bacteria; p__Firmicutes`.
    Lineages("lineages", "taxonomy") => Reader::new(Lineages, lineages::read).raw().guessed_by(|head| {
        lineages::starts_like_it(head) && !parents::starts_like_it(head)
    });
}
