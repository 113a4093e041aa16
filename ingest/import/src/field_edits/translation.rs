//! Works out each branch's changes of amino acids from its changes of nucleotides.
//!
//! A codon is translated as a whole at both ends of a branch. So two changes in one codon count together, whether they
//! lie on one branch or on two, and a site that several genes share changes in each of them.

use concertina_sort::Sorter;
use concertina_store::values::{Mutation, Site};
use concertina_store::{FieldInfo, NodeId, SiteRuns, Staging};

use crate::build::fields::write_mutations;
use crate::{Result, Stage, TreeContext};

pub(super) fn write(context: TreeContext, staging: &Staging) -> Result<Vec<FieldInfo>> {
    let _span = tracing::info_span!("translate").entered();
    let TreeContext { tree, progress, .. } = context;
    let Some(genome) = tree.genome() else { return Ok(Vec::new()) };
    let sequence = genome.sequence()?;
    let genes = genome.genes()?;
    let index = context.mutation_index(false)?;
    let mut changes = Sorter::new(&context.budget());
    let mut order = 0u32;
    let mut nodes = Vec::new();
    progress.begin(Stage::Counting, genes.iter().map(|gene| u64::from(gene.codons())).sum());
    for gene in genes {
        for (position, columns) in (1..).zip((0..).map_while(|number| gene.codon(number))) {
            progress.advance(1)?;
            let mut sites = columns.map(|column| SiteRuns { root: sequence[column as usize], runs: &[] });
            for (site, column) in sites.iter_mut().zip(columns) {
                *site = index.site(&Site::of_column(column))?.unwrap_or(*site);
            }
            let runs = sites.iter().flat_map(|site| site.runs).filter(|run| run.change().is_some());
            nodes.clear();
            nodes.extend(runs.map(|run| run.nodes().start));
            nodes.sort_unstable();
            nodes.dedup();
            order += 1;
            let amino_at = |id: Option<NodeId>| {
                char::from(gene.translate(sites.map(|site| id.map_or(site.root, |id| site.state_of(id)))))
            };
            for &id in &nodes {
                let [from, to] = [tree.parent(id)?, Some(id)].map(amino_at);
                if from != to {
                    let text =
                        Mutation { site: Site { gene: gene.name.clone(), position }, from, to }.to_string();
                    changes.push_parts(&[&id.0.to_be_bytes(), &order.to_be_bytes(), text.as_bytes()])?;
                }
            }
        }
    }
    write_mutations(context, changes, "aa_mutations", staging)
}
