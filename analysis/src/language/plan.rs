//! A query whose names have been looked up, ready to be run on any block of nodes.

use std::ops::Range;

use concertina_import::{Error, Result, Stage, TreeContext};
use concertina_store::values::Quantity;
use concertina_store::{Dictionary, Field, NodeId, NodeSet, NodeSetBuilder, Tree};

use crate::blocks::{Bits, sweep};
use crate::query::Criterion;
use crate::variable::Measure;

pub(super) enum Plan<'a> {
    Leaves,
    Set(NodeSet),
    /// The nodes that have a value, or an item, whose code passes.
    Codes(&'a Field, Dictionary<'a>, Vec<bool>),
    /// The nodes whose number or date passes any of the tests. Without tests, any value passes.
    Quantities(&'a Field, Vec<Criterion>),
    Measures(Measure, Vec<Criterion>),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

#[inline]
fn admits(tests: &[Criterion], value: Quantity) -> bool {
    tests.is_empty() || tests.iter().any(|test| test.admits(value))
}

impl Plan<'_> {
    pub fn run(&self, context: TreeContext) -> Result<NodeSet> {
        if let Self::Set(nodes) = self {
            return Ok(nodes.clone());
        }
        let mut hits = NodeSetBuilder::new(context.tree.scratch());
        let take = |bits: Bits| Ok(bits.ranges().try_for_each(|range| hits.push(range))?);
        sweep(context, Stage::Searching, |block| self.hits_among(context.tree, block), take)?;
        Ok(hits.finish()?)
    }

    fn hits_among(&self, tree: &Tree, block: Range<NodeId>) -> Result<Bits> {
        let mut hits = Bits::none(block.clone());
        match self {
            Self::Leaves => hits = Bits::leaves(tree, block)?,
            Self::Set(nodes) => hits = Bits::of_set(nodes, block),
            Self::Codes(field, dictionary, passes) => {
                for part in field.parts_among(block)? {
                    dictionary.each_code(part, passes, |id, &passes| {
                        hits.add_if(passes, id);
                        Ok::<_, Error>(())
                    })?;
                }
            }
            Self::Quantities(field, tests) => {
                for part in field.parts_among(block)? {
                    field.each_quantity(part, |id, value| {
                        hits.add_if(admits(tests, value), id);
                        Ok::<_, Error>(())
                    })?;
                }
            }
            Self::Measures(measure, tests) => {
                for id in (block.start.0..block.end.0).map(NodeId) {
                    hits.add_if(
                        measure.of(tree, id)?.is_some_and(|value| admits(tests, Quantity::Number(value))),
                        id,
                    );
                }
            }
            Self::Not(plan) => {
                hits = plan.hits_among(tree, block)?;
                hits.invert();
            }
            Self::All(plans) => {
                hits.invert();
                for plan in plans {
                    if !hits.is_empty() {
                        hits.intersect(&plan.hits_among(tree, block.clone())?);
                    }
                }
            }
            Self::Any(plans) => {
                for plan in plans {
                    hits.unite(&plan.hits_among(tree, block.clone())?);
                }
            }
        }
        Ok(hits)
    }
}
