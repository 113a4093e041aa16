//! Gives a tree or an alignment its reference genome: from GenBank, from GFF3 with a FASTA file, or from FASTA alone.

mod genbank;
mod gff;

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use concertina_store::{Additions, Advice, Gene, NewGenome, Source, Version};

use crate::add::naming;
use crate::cases::{Cases, cases};
use crate::{Error, Result, TreeContext, Warning};

/// A coding sequence as a file has it.
struct Coding {
    name: String,
    /// Its parts in the order of reading, counted from 0, each with whether it lies on the reverse strand.
    parts: Vec<(Range<u32>, bool)>,
    /// The number of bases before the first whole codon.
    phase: u32,
    code: u8,
}

/// What a file says of a genome. An annotation may lack the sequence.
#[derive(Default)]
struct Annotation {
    name: String,
    sequence: Vec<u8>,
    codings: Vec<Coding>,
}

/// The result of giving a version its reference genome.
#[derive(Debug)]
#[non_exhaustive]
pub struct Referenced {
    /// The version with its genome.
    pub version: Version,
    /// False if it had this genome already.
    pub is_new: bool,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

pub(crate) fn starts_like_an_annotation(head: &[u8]) -> bool {
    genbank::starts_like_it(head) || gff::starts_like_it(head)
}

/// Ends each line with one line feed, and with no spaces before that.
fn with_plain_line_ends(text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len() + 1);
    let lines = text.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    for line in lines.flat_map(|line| line.split(|&byte| byte == b'\r')) {
        let spaces = line.iter().rev().take_while(|&&byte| byte == b' ').count();
        plain.extend_from_slice(&line[..line.len() - spaces]);
        plain.push(b'\n');
    }
    plain
}

fn read_fasta(text: &[u8]) -> Result<Annotation, String> {
    let text = String::from_utf8_lossy(text);
    let Some((header, rest)) =
        text.trim_start().strip_prefix('>').and_then(|text| text.split_once(['\n', '\r']))
    else {
        return Err("a reference is a GenBank record, GFF3, or FASTA".to_owned());
    };
    if rest.contains('>') {
        return Err("it has several sequences, and a reference is one".to_owned());
    }
    let name = header.split_whitespace().next().unwrap_or_default().to_owned();
    Ok(Annotation {
        name,
        sequence: rest.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect(),
        codings: Vec::new(),
    })
}

/// Makes genes of the coding sequences that can be translated, each with a name of its own.
fn genes_of(codings: Vec<Coding>, length: usize, warnings: &mut Vec<Warning>) -> Result<Vec<Gene>, String> {
    let mut genes = Vec::new();
    let mut counts = HashMap::<String, u32>::new();
    let [mut left_out, mut renamed] = [(); 2].map(|()| Cases::default());
    for Coding { name, parts, mut phase, code } in codings {
        if let Some((part, _)) = parts.iter().find(|(part, _)| part.end as usize > length) {
            return Err(format!(
                "the gene {name:?} reaches to {}, but the sequence has {length} bases",
                part.end
            ));
        }
        let is_reverse = parts.first().is_some_and(|part| part.1);
        if parts.is_empty() || parts.iter().any(|part| part.1 != is_reverse) || !Gene::knows_code(code) {
            left_out.add(1, || name);
            continue;
        }
        let trim = |(part, _): (Range<u32>, bool)| {
            let cut = phase.min(part.end - part.start);
            phase -= cut;
            if is_reverse { part.start..part.end - cut } else { part.start + cut..part.end }
        };
        let parts = parts.into_iter().map(trim).collect();
        // The name has to stand in a list of mutations, and must not be taken for the genome's own.
        let mut name = name.replace(|sign: char| sign.is_whitespace() || ",{}\"".contains(sign), "_");
        name.extend(["", "nuc", "nt"].contains(&name.as_str()).then_some("_gene"));
        let stem = name.clone();
        while let count @ 2.. = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            name = format!("{stem}_{count}");
        }
        renamed.add((name != stem).into(), || name.clone());
        genes.push(Gene { name, parts, is_reverse, code });
    }
    for (what, found) in [
        ("genes left out, as their location or genetic code is of a kind that is not translated", left_out),
        ("coding sequences that share a gene's name, and were numbered", renamed),
    ] {
        warnings.extend(
            found.warning(|count, examples| Warning::Interpreted { how: cases(what, count, &examples) }),
        );
    }
    genes.sort_by_key(|gene| gene.span().start);
    Ok(genes)
}

impl TreeContext<'_> {
    /// Reads a reference genome, and gives it to the version in place of any that it has. `sequence` is a FASTA file
    /// for an annotation that has no bases. After an error the store is as it was.
    pub fn join_genome(&self, path: &Path, sequence: Option<&Path>) -> Result<Referenced> {
        let _span = tracing::info_span!("join_genome", path = %path.display()).entered();
        let file = naming::shown(path);
        let refused = |cause: String| Error::refused(&file, cause);
        let (text, digest) = self.read_whole(path, self.memory / 8)?;
        let text = with_plain_line_ends(&text);
        let mut annotation = match () {
            () if genbank::starts_like_it(&text) => genbank::read(&text),
            () if gff::starts_like_it(&text) => gff::read(&String::from_utf8_lossy(&text)),
            () => read_fasta(&text),
        }
        .map_err(refused)?;
        let known = self.tree.genome().and_then(|genome| genome.sequence().ok());
        if let Some(fasta) = sequence {
            let bases = read_fasta(&self.read_whole(fasta, self.memory / 8)?.0);
            annotation.sequence =
                bases.map_err(|cause| Error::refused(&naming::shown(fasta), cause))?.sequence;
        } else if annotation.sequence.is_empty() {
            let cause = "it has genes but no bases";
            annotation.sequence =
                known.ok_or_else(|| Error::unsuitable(&file, cause, Advice::GiveGenome))?.to_vec();
        }
        let Annotation { name, mut sequence, codings } = annotation;
        sequence.iter_mut().for_each(|base| {
            *base = if base.eq_ignore_ascii_case(&b'U') { b'T' } else { base.to_ascii_uppercase() }
        });
        if let Some(&sign) = sequence.iter().find(|base| !b"ACGTRYSWKMBDHVN".contains(base)) {
            return Err(refused(format!("the reference has {:?}, which is no base", char::from(sign))));
        }
        if sequence.is_empty() || u32::try_from(sequence.len()).is_err() {
            return Err(refused("a reference has from 1 to 4,000 million bases".to_owned()));
        }
        let mut warnings = Vec::new();
        let genes = genes_of(codings, sequence.len(), &mut warnings).map_err(refused)?;
        if known == Some(&sequence) && self.tree.genes().is_ok_and(|known| known == genes) {
            return Ok(Referenced { version: self.version.clone(), is_new: false, warnings: Vec::new() });
        }
        let stored = self.version.summary.alignment.filter(|alignment| !alignment.is_implied);
        if let Some(alignment) = stored.filter(|_| self.tree.mutation_field(false).is_none())
            && alignment.columns as usize != sequence.len()
        {
            return Err(refused(format!(
                "it has {} bases and the alignment {} columns, so its sites cannot be found; align the sequences to \
                 the reference without insertions, as `mafft --keeplength` and Nextclade do",
                sequence.len(),
                alignment.columns
            )));
        }
        match self.misfit_of(&sequence)? {
            Some((true, cause)) => return Err(refused(format!("this is not the tree's reference: {cause}"))),
            misfit => warnings.extend(misfit.map(|(_, how)| Warning::Interpreted { how })),
        }
        let mut source = Source::default();
        source.path = naming::absolute(path);
        source.bytes = digest.bytes;
        source.hash = digest.hash;
        let mut additions = Additions::default();
        additions.genome = Some(NewGenome::new(self.store.stage()?, source, name, &sequence, &genes)?);
        let version = self.commit(self.field_edits(), additions, &mut warnings)?;
        Ok(Referenced { version, is_new: true, warnings })
    }

    /// Says how the version's mutations disagree with its reference genome, if they do.
    pub fn reference_misfit(&self) -> Result<Option<String>> {
        let Some(genome) = self.tree.genome() else { return Ok(None) };
        Ok(self.misfit_of(genome.sequence()?)?.map(|(_, cause)| cause))
    }

    /// Compares the root's states with a sequence. If they disagree, it returns whether that is beyond what a root and
    /// a reference of one species do, and how.
    fn misfit_of(&self, sequence: &[u8]) -> Result<Option<(bool, String)>> {
        if self.tree.mutation_field(false).is_none() {
            return Ok(None);
        }
        let mut sites = 0;
        let [mut unlike, mut beyond] = [(); 2].map(|()| Cases::default());
        self.mutation_index(false)?.each_site(|site, changes| {
            let root = char::from(changes.root);
            match site.position.checked_sub(1).and_then(|column| sequence.get(column as usize)) {
                _ if !site.is_nucleotide() || !"ACGT".contains(root) => return self.progress.check(),
                Some(&base) => {
                    unlike.add((base != changes.root).into(), || format!("{}{site}{root}", char::from(base)))
                }
                None => beyond.add(1, || site.to_string()),
            }
            sites += 1;
            self.progress.check()
        })?;
        Ok(match () {
            () if beyond.count > 0 => Some((
                true,
                cases(
                    "sites of mutations that lie beyond the reference's end",
                    beyond.count,
                    &beyond.examples,
                ),
            )),
            () if unlike.count > 0 => {
                let what = format!(
                    "the root is unlike the reference at some of the {sites} sites that mutate, so the leaves may \
                     differ from it at others too, which the tree does not tell"
                );
                Some((2 * unlike.count > sites, cases(&what, unlike.count, &unlike.examples)))
            }
            () => None,
        })
    }
}
