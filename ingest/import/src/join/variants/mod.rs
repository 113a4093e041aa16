//! Joins a VCF file to a tree. It is kept as a table with a row for each sample, which lists that sample's variants,
//! so that it follows into later versions. Those variants become the field `mutations`, by parsimony.

mod parsimony;
mod vcf;

use std::path::Path;

use concertina_sort::Sorter;
use concertina_store::values::{Mutation, list_items};
use concertina_store::{FieldInfo, Join, NodeId, NodeSetBuilder, Staging};

use super::rule::{Rule, compiled};
use super::table::{Joined, ReadTable};
use crate::add::naming;
use crate::build::fields::write_mutations;
use crate::{Result, Stage, TreeContext, Warning};
use parsimony::Parsimony;
pub(crate) use vcf::starts_like_it;

const FIELD: &str = "mutations";

impl TreeContext<'_> {
    /// Joins a VCF file, or standard input for `-`. Names are matched by the first group of `pattern` if there is one.
    pub fn join_variants(&self, path: &Path, pattern: Option<&str>) -> Result<Joined> {
        let _span = tracing::info_span!("join_variants", path = %path.display()).entered();
        if let Some(joined) = self.joined_before(path, None, pattern)? {
            return Ok(joined);
        }
        let file = naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        let mut warnings = Vec::new();
        let rows = vcf::read(*self, &mut scanner, &mut warnings)?;
        let mut join = Join::default();
        Rule { leaf_pattern: pattern.map(compiled).transpose()?, ..Rule::loose() }.record_in(&mut join);
        join.columns = vec!["sample".to_owned(), FIELD.to_owned()];
        join.key = join.columns[0].clone();
        join.has_variants = true;
        let fields = self.make_fields(&rows, &mut join, &mut warnings)?;
        self.finish_join(path, ReadTable { digest: scanner.finish()?, rows, join, fields, warnings }, None)
    }
}

/// Takes the samples in preorder, and places their variants.
pub(super) struct Placer<'a> {
    context: TreeContext<'a>,
    /// A record is the position and the node, both big-endian, and then the reference's state and the node's.
    calls: Sorter,
    count: u64,
    sampled: NodeSetBuilder,
}

impl<'a> Placer<'a> {
    pub fn new(context: TreeContext<'a>) -> Self {
        let sampled = NodeSetBuilder::new(context.tree.scratch());
        Self { context, calls: Sorter::new(&context.budget()), count: 0, sampled }
    }

    pub fn push(&mut self, id: NodeId, variants: &str) -> Result<()> {
        for variant in list_items(variants).filter_map(Mutation::read) {
            let position = (variant.site.position as u32).to_be_bytes();
            self.calls.push_parts(&[&position, &id.0.to_be_bytes(), &variant.states()])?;
            self.count += 1;
        }
        Ok(self.sampled.push(id..id.next())?)
    }

    pub fn write(
        self,
        staging: &Staging,
        join: &Join,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<FieldInfo>> {
        let context = self.context;
        let parsimony = Parsimony::new(context, self.sampled.finish()?)?;
        let mut sorted = self.calls.finish()?;
        let mut changes = Sorter::new(&context.budget());
        let mut calls = Vec::new();
        context.progress.begin(Stage::Counting, self.count);
        while let Some(&[a, b, c, d, _, _, _, _, reference, _]) = sorted.peek() {
            let position = [a, b, c, d];
            while let Some(&[a, b, c, d, _, state]) =
                sorted.peek().and_then(|record| record.strip_prefix(&position))
            {
                calls.push((NodeId(u32::from_be_bytes([a, b, c, d])), state));
                sorted.advance()?;
            }
            context.progress.advance(calls.len() as u64)?;
            parsimony.place(reference, calls.drain(..), |id, states| {
                let [from, to] = states.map(char::from);
                let text = format!("{from}{}{to}", u32::from_be_bytes(position));
                Ok(changes.push_parts(&[&id.0.to_be_bytes(), &position, text.as_bytes()])?)
            })?;
        }
        let how = format!(
            "leaves that are no sample of the VCF file, and count as their parents do: {}",
            join.unmatched_leaves
        );
        warnings
            .extend((join.unmatched_leaves > 0 && join.matched > 0).then_some(Warning::Interpreted { how }));
        write_mutations(context, changes, FIELD, staging)
    }
}
