//! Mutations, their amino acids and the alignment that they imply, beside a whole sequence for every node.

use std::collections::BTreeSet;

use concertina_api::{Dataset, Destination, ExportFormat, ExportRequest, Job, JoinRequest, Library};
use concertina_import::{Progress, TreeContext};
use concertina_store::{Baseline, Block, NodeId, Residue, translate};
use fastrand::Rng;

use crate::model::Model;
use crate::{Stored, for_seeds};

struct Evolved {
    model: Model,
    reference: Vec<u8>,
    /// One for each node.
    sequences: Vec<Vec<u8>>,
}

impl Evolved {
    /// Sites are few, so they change again and again, also twice on one branch.
    fn random(rng: &mut Rng, most_nodes: usize, states: &[u8]) -> Self {
        let mut model = Model::random(rng, most_nodes).with_numbered_leaves();
        let reference = Vec::from_iter((0..rng.usize(12..300)).map(|_| b"ACGT"[rng.usize(..4)]));
        let busy_sites = rng.usize(1..=reference.len());
        let mut sequences: Vec<Vec<u8>> = Vec::new();
        for node in &mut model.0 {
            let mut sequence = node.parent.map_or(&reference, |parent| &sequences[parent]).clone();
            let mut changes = Vec::new();
            while rng.u8(..3) == 0 || sequences.is_empty() && changes.is_empty() {
                let site = rng.usize(..busy_sites);
                let to = states[rng.usize(..states.len())];
                let from = std::mem::replace(&mut sequence[site], to);
                changes.extend(
                    (from != to).then(|| format!("{}{}{}", char::from(from), site + 1, char::from(to))),
                );
            }
            node.comment = if changes.is_empty() {
                String::new()
            } else {
                format!("[&mutations=\"{}\"]", changes.join(","))
            };
            sequences.push(sequence);
        }
        Self { model, reference, sequences }
    }

    fn rows(&self) -> Vec<&[u8]> {
        self.model.leaf_ids().into_iter().map(|id| &self.sequences[id][..]).collect()
    }

    /// Gives a stored tree the reference, with these lines of GFF3.
    fn with_genome(&self, stored: &Stored, genes: &str) -> Dataset {
        let text = [b"##gff-version 3\n", genes.as_bytes(), b"##FASTA\n>r\n", &self.reference].concat();
        join(stored, "genes.gff3", &text)
    }
}

fn join(stored: &Stored, name: &str, text: &[u8]) -> Dataset {
    let library = Library::from(stored.store.clone()).with_memory(stored.memory);
    let joined =
        library.join(&stored.version, &stored.file(name, text), &JoinRequest::default(), Job::unwatched());
    library.open_version(joined.unwrap().version).unwrap()
}

fn exported(dataset: &Dataset, format: ExportFormat) -> Vec<u8> {
    let mut request = ExportRequest::default();
    request.format = Some(format);
    let mut text = Vec::new();
    dataset.export(&request, Destination::Stream(&mut text), Job::unwatched()).unwrap();
    text
}

const ONE_GENE: &str = "r\t.\tCDS\t1\t6\t.\t+\t0\tgene=g\n";

#[test]
fn every_block_of_an_implied_alignment_has_the_commonest_of_its_cells() {
    for_seeds(0..30, |rng| {
        let evolved = Evolved::random(rng, 1500, b"ACGTACGTN-");
        let stored = Stored::new(&evolved.model.newick(), rng);
        let dataset = evolved.with_genome(&stored, ONE_GENE);
        let rows = evolved.rows();
        let fasta = exported(&dataset, ExportFormat::Fasta);
        assert_eq!(Vec::from_iter(fasta.split(|&byte| byte == b'\n').skip(1).step_by(2)), rows);

        let progress = Progress::default();
        let context =
            TreeContext::new(&stored.store, dataset.version(), dataset.tree(), stored.memory, &progress);
        let alignment = dataset.tree().alignment().unwrap();
        let row = rng.usize(..rows.len());
        let (baseline, model) = if rng.bool() {
            (Baseline::Reference, &evolved.reference[..])
        } else {
            (Baseline::Row(row as u32), rows[row])
        };
        let counts_ambiguous = rng.bool();
        let differences = concertina_analysis::differences(context, baseline, counts_ambiguous).unwrap();
        let differs = |cell: u8, column: usize| {
            cell != model[column] && (counts_ambiguous || ![cell, model[column]].contains(&b'N'))
        };
        let filled = rows
            .iter()
            .flat_map(|row| row.iter().enumerate())
            .filter(|&(column, &cell)| differs(cell, column));
        assert_eq!(differences.filled(), filled.count() as u64);
        for _ in 0..12 {
            let spans = [rows.len(), model.len()].map(|side| {
                let size = 1 << rng.u32(..=side.next_power_of_two().ilog2());
                Vec::from_iter((0..side).step_by(size).map(|start| start as u64..(start + size) as u64))
            });
            let blocks = spans.each_ref().map(|spans| Vec::from_iter(spans.iter().map(Block::of)));
            for (grid, shows_all) in [(&alignment.residues, true), (&differences, false)] {
                let values =
                    grid.sample([&blocks[0], &blocks[1]], &alignment.cache, &|| false).unwrap().values;
                let places =
                    spans[0].iter().flat_map(|down| spans[1].iter().map(move |across| (down, across)));
                for ((down, across), value) in places.zip(values) {
                    let mut counts = [0; 32];
                    for row in rows.iter().take(down.end as usize).skip(down.start as usize) {
                        for (column, &cell) in
                            row.iter().enumerate().take(across.end as usize).skip(across.start as usize)
                        {
                            counts[usize::from(Residue::of(cell).class())] +=
                                u32::from(shows_all || differs(cell, column));
                        }
                    }
                    assert_eq!(
                        Some(&counts[usize::from(value & 31)]),
                        counts.iter().max(),
                        "{down:?} {across:?}"
                    );
                    assert_eq!(value == 0, counts == [0; 32]);
                }
            }
        }
    });
}

#[test]
fn every_node_has_the_amino_acids_of_its_own_sequence() {
    for_seeds(0..30, |rng| {
        let evolved = Evolved::random(rng, 300, b"ACGTACGTACGTN");
        // Each gene has two parts, which may overlap by a base as at a frameshift. The genes overlap each other freely.
        let genes = Vec::from_iter((0..3).map(|_| {
            let first = rng.usize(1..4);
            let middle = first + rng.usize(1..4);
            let second = middle + rng.usize(..3);
            ([first..=middle, second..=rng.usize(second + 2..=12)], rng.bool(), rng.usize(..3))
        }));
        let mut lines = String::new();
        for (number, (parts, is_reverse, phase)) in genes.iter().enumerate() {
            for part in parts {
                let strand = if *is_reverse { '-' } else { '+' };
                lines += &format!(
                    "r\t.\tCDS\t{}\t{}\t.\t{strand}\t{phase}\tID=g{number}\n",
                    part.start(),
                    part.end()
                );
            }
        }
        let stored = Stored::new(&evolved.model.newick(), rng);
        let dataset = evolved.with_genome(&stored, &lines);
        for (number, (parts, is_reverse, phase)) in genes.into_iter().enumerate() {
            let protein = |sequence: &Vec<u8>| {
                let mut bases =
                    Vec::from_iter(parts.clone().into_iter().flatten().map(|site| sequence[site - 1]));
                if is_reverse {
                    bases = bases
                        .iter()
                        .rev()
                        .map(|base| b"TGCAN"[b"ACGTN".iter().position(|known| known == base).unwrap()])
                        .collect();
                }
                Vec::from_iter(bases[phase..].as_chunks().0.iter().map(|&codon| translate(codon, 1)))
            };
            let proteins = Vec::from_iter(evolved.sequences.iter().map(protein));
            for (place, amino) in
                BTreeSet::from_iter(proteins.iter().flat_map(|protein| protein.iter().copied().enumerate()))
            {
                let query = format!("carries(\"g{number}:{}{}\")", place + 1, char::from(amino));
                let found = dataset.query(&query, true, Job::unwatched()).unwrap();
                let wanted = (0..proteins.len()).filter(|&id| proteins[id][place] == amino);
                assert_eq!(
                    Vec::from_iter(found.iter().map(NodeId::index)),
                    Vec::from_iter(wanted),
                    "{query}\n{lines}"
                );
            }
        }
    });
}

/// Returns the fewest changes that lead from the reference's state to those of the leaves, by trying every state at every node.
fn fewest_changes(evolved: &Evolved, site: usize) -> usize {
    const STATES: &[u8; 5] = b"ACGT-";
    let nodes = &evolved.model.0;
    let mut costs = vec![[0; 5]; nodes.len()];
    let below = |costs: &[usize; 5], state: u8| {
        STATES.iter().zip(costs).map(|(&own, cost)| cost + usize::from(own != state)).min().unwrap()
    };
    for (id, node) in nodes.iter().enumerate().rev() {
        let call = evolved.sequences[id][site];
        costs[id] = STATES.map(|state| match node.children.is_empty() {
            true => nodes.len() * usize::from(call != b'N' && call != state),
            false => node.children.iter().map(|&child| below(&costs[child], state)).sum(),
        });
    }
    below(&costs[0], evolved.reference[site])
}

#[test]
fn a_vcf_file_gives_each_leaf_its_sequence_by_the_fewest_changes() {
    for_seeds(0..40, |rng| {
        let mut evolved = Evolved::random(rng, 400, b"ACGTACGTN-");
        let source = Stored::new(&evolved.model.newick(), rng);
        let vcf = exported(&evolved.with_genome(&source, ONE_GENE), ExportFormat::Vcf);
        evolved.model.0.iter_mut().for_each(|node| node.comment.clear());
        let stored = Stored::new(&evolved.model.newick(), rng);
        join(&stored, "calls.vcf", &vcf);
        let dataset = evolved.with_genome(&stored, ONE_GENE);
        if evolved.rows().iter().all(|row| *row == evolved.reference) {
            return assert!(dataset.tree().fields().is_empty());
        }
        let fasta = exported(&dataset, ExportFormat::Fasta);
        assert_eq!(Vec::from_iter(fasta.split(|&byte| byte == b'\n').skip(1).step_by(2)), evolved.rows());
        let mut placed = 0;
        let count = |found: concertina_api::MutationCount| {
            placed += found.origins as usize;
            Ok(())
        };
        dataset.mutations(&Default::default(), Job::unwatched(), count).unwrap();
        assert_eq!(
            placed,
            (0..evolved.reference.len()).map(|site| fewest_changes(&evolved, site)).sum::<usize>()
        );
    });
}
