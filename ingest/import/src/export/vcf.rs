//! Writes the sites at which some leaves differ from the reference as VCF, with one haploid genotype for each leaf.

use std::io::Write;
use std::ops::Range;

use concertina_store::values::Site;
use concertina_store::{Alphabet, LeafRank, NodeSet, Residue, RowSet};

use super::Output;
use crate::{Error, Result, Stage, TreeContext};

/// A gap is the allele that VCF has for a deleted base.
const ALLELES: &[u8; 5] = b"ACGT*";

fn allele_of(state: u8) -> Option<usize> {
    let letter = if Residue::of(state) == Residue::GAP { b'*' } else { state.to_ascii_uppercase() };
    ALLELES.iter().position(|&known| known == if letter == b'U' { b'T' } else { letter })
}

struct Writer<'a> {
    output: Output<'a>,
    chromosome: String,
}

impl Writer<'_> {
    /// Writes a site, unless all samples have the reference's base. An ambiguous state is a missing call.
    fn site(&mut self, position: u64, reference: u8, states: impl Iterator<Item = u8> + Clone) -> Result<()> {
        let own = allele_of(reference).filter(|&allele| allele < 4);
        let mut is_seen = [false; ALLELES.len() + 1];
        states.clone().for_each(|state| is_seen[allele_of(state).unwrap_or(ALLELES.len())] = true);
        let others =
            Vec::from_iter((0..ALLELES.len()).filter(|&allele| is_seen[allele] && Some(allele) != own));
        if others.is_empty() && !(is_seen[ALLELES.len()] && own.is_some()) {
            return Ok(());
        }
        let letters = Vec::from_iter(others.iter().map(|&allele| char::from(ALLELES[allele]).to_string()));
        let alternatives = if others.is_empty() { ".".to_owned() } else { letters.join(",") };
        let reference = own.map_or('N', |allele| ALLELES[allele].into());
        self.output
            .text(&format!("{}\t{position}\t.\t{reference}\t{alternatives}\t.\t.\t.\tGT", self.chromosome));
        for state in states {
            let number = |allele| {
                others.iter().position(|&other| other == allele).map_or(b'0', |place| b'1' + place as u8)
            };
            self.output.buffer.extend([b'\t', allele_of(state).map_or(b'.', number)]);
            self.output.drain()?;
        }
        self.output.text("\n");
        Ok(())
    }
}

impl TreeContext<'_> {
    /// Writes the leaves among `nodes`, or all leaves. Their states come from the mutations, or else from the alignment,
    /// which without a reference genome is compared with its consensus. An empty list of `columns` stands for all.
    pub fn export_vcf(
        &self,
        nodes: Option<&NodeSet>,
        columns: &[Range<u32>],
        out: &mut dyn Write,
    ) -> Result<()> {
        let _span = tracing::info_span!("export_vcf").entered();
        let tree = self.tree;
        let alignment = tree.mutation_field(false).is_none().then(|| tree.alignment()).transpose()?;
        if alignment
            .is_some_and(|alignment| !matches!(alignment.summary.alphabet, Alphabet::Dna | Alphabet::Rna))
        {
            return Err(Error::Query("VCF is for nucleotides".to_owned()));
        }
        let rows = nodes.map(|nodes| RowSet::of_nodes(tree, nodes)).transpose()?;
        let mut chosen = self.budget().array();
        for row in rows.unwrap_or_else(|| RowSet::of_range(0..tree.summary().leaves)).ranges().flatten() {
            if alignment.map_or(Ok(true), |alignment| alignment.has_sequence(row))? {
                chosen.push([row, tree.leaf(LeafRank(row))?.0])?;
            }
        }
        let chosen = chosen.finish()?;
        if chosen.is_empty() {
            return Err(Error::Query("the selection holds no sequence".to_owned()));
        }
        let genome = self
            .version
            .genome
            .as_ref()
            .filter(|_| alignment.is_none_or(|stored| stored.summary.genes.is_some()));
        let chromosome = genome
            .map_or("1", |genome| &genome.name)
            .replace(|sign: char| !sign.is_alphanumeric() && !"._-".contains(sign), "_");
        let length = genome.map(|genome| format!(",length={}", genome.length)).unwrap_or_default();
        let mut output = Output::new(out);
        output.text(&format!("##fileformat=VCFv4.2\n##contig=<ID={chromosome}{length}>\n"));
        output.text("##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">\n");
        output.text("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT");
        let mut names = tree.names();
        for &[_, id] in chosen.iter() {
            match names.get(concertina_store::NodeId(id))? {
                "" => return Err(Error::Query("VCF needs a name for every sample".to_owned())),
                name => output.text(&format!("\t{}", name.replace(['\t', '\n', '\r'], " "))),
            }
            output.drain()?;
        }
        output.text("\n");
        let mut writer = Writer { output, chromosome };
        let reference = genome.and(tree.genome()).map(|genome| genome.sequence()).transpose()?;
        match alignment {
            Some(_) => self.write_columns(&chosen, &self.columns_or_all(columns)?, reference, &mut writer)?,
            None => self.write_changes(&chosen, columns, reference, &mut writer)?,
        }
        writer.output.finish()
    }

    /// `chosen` has the row and the id of each sample.
    fn write_changes(
        &self,
        chosen: &[[u32; 2]],
        columns: &[Range<u32>],
        reference: Option<&[u8]>,
        writer: &mut Writer,
    ) -> Result<()> {
        let index = self.mutation_index(false)?;
        self.progress.begin(Stage::Writing, index.site_count() as u64);
        index.each_site(|site: Site, changes| {
            self.progress.advance(1)?;
            let column = site.position.wrapping_sub(1);
            let is_wanted = columns.is_empty()
                || columns.iter().any(|range| (range.start.into()..range.end.into()).contains(&column));
            if !site.is_nucleotide() || !is_wanted {
                return Ok(());
            }
            let base =
                reference.and_then(|bases| bases.get(column as usize)).copied().unwrap_or(changes.root);
            let states = chosen.iter().scan(changes.runs, |runs, &[_, id]| {
                while runs.first().is_some_and(|run| run.nodes().end.0 <= id) {
                    *runs = &runs[1..];
                }
                Some(
                    runs.first()
                        .filter(|run| run.nodes().start.0 <= id)
                        .map_or(changes.root, |run| run.state()),
                )
            });
            writer.site(site.position, base, states)
        })
    }

    fn write_columns(
        &self,
        chosen: &[[u32; 2]],
        columns: &[Range<u32>],
        reference: Option<&[u8]>,
        writer: &mut Writer,
    ) -> Result<()> {
        const COLUMNS_AT_ONCE: usize = 256;
        let alignment = self.tree.alignment()?;
        let mut rows = concertina_sort::RangeSorter::new(&self.budget());
        chosen.iter().try_for_each(|&[row, _]| rows.push_row(row))?;
        let rows = rows.finish_rows()?;
        self.progress.begin(Stage::Writing, columns.iter().map(|range| range.len() as u64).sum());
        for range in columns {
            for start in range.clone().step_by(COLUMNS_AT_ONCE) {
                let part = start..range.end.min(start.saturating_add(COLUMNS_AT_ONCE as u32));
                let budget = self.budget();
                let mut cells = budget.large_array();
                crate::each_row(
                    alignment.residues.tiles(),
                    (&rows, std::slice::from_ref(&part)),
                    (&budget, self.progress),
                    |row, parts| {
                        // The gaps beyond a row's ends are missing data, and no deletion.
                        let [first, end] = alignment.extent(row)?;
                        for (column, &cell) in part.clone().zip(parts.flatten()) {
                            cells.push(if (first..end).contains(&column) { cell } else { b'N' })?;
                        }
                        Ok(())
                    },
                )?;
                let cells = cells.finish()?;
                let consensus = alignment.consensus.row(0, part.clone())?;
                for (place, column) in part.clone().enumerate() {
                    let base = reference.map_or(consensus[place], |bases| bases[column as usize]);
                    writer.site(
                        u64::from(column) + 1,
                        base,
                        cells[place..].iter().step_by(part.len()).copied(),
                    )?;
                }
                self.progress.advance(part.len() as u64)?;
            }
        }
        Ok(())
    }
}
