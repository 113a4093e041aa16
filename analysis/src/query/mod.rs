//! Asking for nodes: by the text of their names, fields and notes, or by a [`Selector`].

mod criterion;
mod field;
mod scan;
mod select;

use concertina_store::{Combination, NodeId, NodeSet, NodeSetBuilder, Tree};

use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::RangeSorter;
use criterion::Criterion;
pub use select::{Selector, select};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// In either case.
    Contains,
    /// In either case of ASCII letters.
    Prefix,
    /// Numbers are compared as numbers, and a date matches the year or month that it lies in.
    Exact,
    Regex,
    Less,
    AtMost,
    AtLeast,
    More,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    Names,
    Field(String),
    Notes,
    /// Names, all fields and notes.
    Everywhere,
    /// The text is a motif, whatever the mode.
    Sequences,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub text: String,
    mode: Mode,
    pub scope: Scope,
}

impl Query {
    pub fn new(text: impl Into<String>, mode: Mode, scope: Scope) -> Self {
        Self { text: text.into(), mode, scope }
    }

    /// Reads `FIELD=VALUE`, or the same with `<`, `<=`, `>=` or `>`. `None` unless it starts with one of the fields.
    pub fn condition(text: &str, tree: &Tree) -> Option<Self> {
        let signs = [
            ("<=", Mode::AtMost),
            (">=", Mode::AtLeast),
            ("<", Mode::Less),
            (">", Mode::More),
            ("=", Mode::Exact),
        ];
        let read = |name: &String| {
            let rest = text.trim_start().strip_prefix(name)?.trim_start();
            let (value, mode) =
                signs.iter().find_map(|&(sign, mode)| Some((rest.strip_prefix(sign)?, mode)))?;
            Some(Self::new(value.trim(), mode, Scope::Field(name.clone())))
        };
        tree.fields().iter().filter_map(|field| read(&field.info.name)).min_by_key(|query| query.text.len())
    }
}

/// `so_far` is shown the hits from time to time during a long scan, while they are few.
pub fn search(context: TreeContext, query: &Query, so_far: &mut dyn FnMut(NodeSet)) -> Result<NodeSet> {
    let _span = tracing::info_span!("search", ?query).entered();
    let tree = context.tree;
    match &query.scope {
        Scope::Names => match query.mode {
            Mode::Exact => gather(context, tree.nodes_named(&query.text)?),
            Mode::Prefix => gather(context, tree.nodes_named_from(&query.text)?),
            _ => scan::scan(context, tree.name_column(), &Criterion::new(query, None)?, so_far),
        },
        Scope::Field(name) => {
            let field = tree.field(name)?;
            field::search(context, field, &Criterion::new(query, Some(&field.info))?, so_far)
        }
        Scope::Notes => {
            let (test, mut hits) = (Criterion::new(query, None)?, NodeSetBuilder::new(tree.scratch()));
            for id in context.store.noted(context.version)?.iter() {
                context.progress.check()?;
                if test.passes(context.store.note(context.version, id)?.as_bytes()) {
                    hits.push(id..id.next())?;
                }
            }
            Ok(hits.finish()?)
        }
        Scope::Sequences => Ok(crate::find_motif(context, &query.text)?.leaves),
        Scope::Everywhere => {
            let fields = tree.fields().iter().map(|field| Scope::Field(field.info.name.clone()));
            let mut hits = NodeSet::default();
            for scope in [Scope::Names, Scope::Notes].into_iter().chain(fields) {
                let more = search(context, &Query { scope, ..query.clone() }, &mut |_| {})?;
                hits = hits.combine(Combination::Union, &more, tree.scratch())?;
                so_far(hits.clone());
            }
            Ok(hits)
        }
    }
}

fn gather(context: TreeContext, ids: &[NodeId]) -> Result<NodeSet> {
    context.progress.begin(Stage::Searching, ids.len() as u64);
    let mut set = RangeSorter::new(&context.budget());
    for (index, &id) in (0..).zip(ids) {
        context.progress.tick(index)?;
        set.push(id..NodeId(id.0.saturating_add(1)))?;
    }
    Ok(set.finish()?)
}
