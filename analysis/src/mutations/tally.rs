//! Counts, for every mutation, how often it arose and how many leaves have its state.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::Sorter;
use concertina_store::values::{Mutation, Site, list_items};
use concertina_store::{Field, NodeId, NodeSet};

use super::states::Inheritance;
use super::{read, required_field};
use crate::language::leaves_among;

/// One mutation of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MutationCount {
    /// The mutation, such as `C241T`.
    pub mutation: String,
    /// The number of branches that have it.
    pub origins: u64,
    /// The number of leaves that have the state which it leads to, by whatever way.
    pub leaves: u64,
}

/// Visits all mutations, those with the most leaves first. With a selection only its leaves count, and only the branches
/// above them.
pub fn count_mutations(
    context: TreeContext,
    is_amino: bool,
    selection: Option<&NodeSet>,
    mut visit: impl FnMut(MutationCount) -> Result<()>,
) -> Result<()> {
    let leaves = selection.map(|nodes| leaves_among(context, nodes)).transpose()?;
    let mut ranked = Sorter::new(&context.budget());
    let mut number = 0u64;
    by_site(context, required_field(context, is_amino)?, leaves.as_ref(), |count| {
        number += 1;
        let numbers = [!count.leaves, number, count.origins].map(u64::to_be_bytes);
        Ok(ranked.push_parts(&[numbers.as_flattened(), count.mutation.as_bytes()])?)
    })?;
    let mut ranked = ranked.finish()?;
    while let Some((numbers, text)) = ranked.peek().and_then(<[u8]>::split_first_chunk::<24>) {
        let [leaves, origins] = [0, 2].map(|index| u64::from_be_bytes(numbers.as_chunks().0[index]));
        visit(MutationCount {
            mutation: String::from_utf8_lossy(text).into_owned(),
            origins,
            leaves: !leaves,
        })?;
        ranked.advance()?;
    }
    Ok(())
}

/// Lists the mutations from the root down to a node, each with the node whose branch has it.
pub fn mutations_on_path(
    context: TreeContext,
    is_amino: bool,
    node: NodeId,
) -> Result<Vec<(NodeId, MutationCount)>> {
    let field = required_field(context, is_amino)?;
    let mut texts = field.text().cursor();
    let mut path = Vec::new();
    let mut next = Some(node);
    while let Some(id) = next {
        context.progress.check()?;
        let start = path.len();
        path.extend(list_items(texts.get(id)?).filter_map(read).map(|mutation| (id, mutation.to_string())));
        path[start..].reverse();
        next = context.tree.parent(id)?;
    }
    let mut counts: HashMap<_, _> = path.iter().map(|(_, mutation)| (mutation.clone(), None)).collect();
    by_site(context, field, None, |count| {
        counts.entry(count.mutation.clone()).and_modify(|known| *known = Some(count));
        Ok(())
    })?;
    Ok(path.into_iter().rev().filter_map(|(id, mutation)| Some((id, counts[&mutation].clone()?))).collect())
}

/// Visits the mutations in the order of their genes and positions. `leaves` holds no inner node.
fn by_site(
    context: TreeContext,
    field: &Field,
    leaves: Option<&NodeSet>,
    mut visit: impl FnMut(MutationCount) -> Result<()>,
) -> Result<()> {
    let TreeContext { tree, progress, .. } = context;
    let budget = context.budget();
    let count_leaves = |nodes: Range<NodeId>| match leaves {
        Some(leaves) => Ok(u64::from(leaves.count(nodes))),
        None => tree.leaf_cells(nodes).map(|cells| cells.end - cells.start),
    };
    // A record is the gene, a NUL and the position; then the node, the place in its list, and the two states.
    const TAIL_BYTES: usize = 4 + 4 + 2;
    let mut sorter = Sorter::new(&budget);
    let mut count = 0;
    progress.begin(Stage::Ordering, field.text().blocks() as u64);
    for block in 0..field.text().blocks() {
        field.text().scan(
            block..block + 1,
            |_| true,
            |id, text: &[u8]| -> Result<()> {
                let mutations = list_items(str::from_utf8(text).unwrap_or_default()).filter_map(read);
                for (index, Mutation { site, from, to }) in (0u32..).zip(mutations) {
                    let order = [id.0, index].map(u32::to_be_bytes);
                    let position = site.position.to_be_bytes();
                    sorter.push_parts(&[
                        site.gene.as_bytes(),
                        &[0],
                        &position,
                        order.as_flattened(),
                        &[from as u8, to as u8],
                    ])?;
                    count += 1;
                }
                Ok(())
            },
        )?;
        progress.advance(1)?;
    }

    progress.begin(Stage::Counting, count);
    let mut sorted = sorter.finish()?;
    let mut inheritance = Inheritance::new(tree.summary().nodes, &budget);
    while let Some(site) = sorted.peek().map(|record| record[..record.len() - TAIL_BYTES].to_vec()) {
        let mut origins = BTreeMap::<[char; 2], u64>::new();
        let mut carriers = BTreeMap::<char, u64>::new();
        let mut run = |state: char, nodes: Range<NodeId>| {
            *carriers.entry(state).or_default() += count_leaves(nodes)?;
            Ok(())
        };
        while let Some(&[a, b, c, d, _, _, _, _, from, to]) =
            sorted.peek().and_then(|record| record.strip_prefix(&site[..]))
        {
            let clade = tree.node(NodeId(u32::from_be_bytes([a, b, c, d])))?.nodes();
            let states = [from, to].map(char::from);
            if count_leaves(clade.clone())? > 0 {
                *origins.entry(states).or_default() += 1;
            }
            inheritance.change(clade, states, &mut run)?;
            sorted.advance()?;
            progress.advance(1)?;
        }
        inheritance.finish(&mut run)?;
        let Some((gene, position)) = site.split_last_chunk() else { break };
        let gene = String::from_utf8_lossy(&gene[..gene.len() - 1]).into_owned();
        let site = Site { gene, position: u64::from_be_bytes(*position) };
        for ([from, to], origins) in origins {
            let mutation = Mutation { site: site.clone(), from, to }.to_string();
            visit(MutationCount { mutation, origins, leaves: carriers.get(&to).copied().unwrap_or(0) })?;
        }
    }
    Ok(())
}
