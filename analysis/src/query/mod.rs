//! Asking for nodes: by the text of their names, fields and notes, or by a [`Selector`].

mod criterion;
mod field;
mod scan;
mod select;

use concertina_store::{Combination, NodeId, NodeSet, NodeSetBuilder, Tree};

use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::RangeSorter;
pub(crate) use criterion::Criterion;
pub(crate) use scan::scan;
pub(crate) use select::meant_by;
pub use select::{Selector, select};

/// How a query's text is compared with a name, a value or a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// The text contains the query, in upper or lower case.
    Contains,
    /// The text starts with the query, whatever the case of ASCII letters.
    Prefix,
    /// The text equals the query. Numbers are compared as numbers, a date matches the year or month that it lies in,
    /// and a list matches each of its items.
    Exact,
    /// The text matches the query as a regular expression.
    Regex,
    /// The number or date is less than the query.
    Less,
    /// The number or date is at most the query.
    AtMost,
    /// The number or date is at least the query.
    AtLeast,
    /// The number or date is greater than the query.
    More,
}

/// Where a query looks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// The names of the nodes are searched.
    Names,
    /// The field with this name is searched.
    Field(String),
    /// The notes are searched.
    Notes,
    /// The names, all fields and the notes are searched.
    Everywhere,
    /// The sequences are searched. The query is a motif, whatever the mode.
    Sequences,
}

/// A search for nodes by one text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    /// The text to look for.
    pub text: String,
    mode: Mode,
    /// Where to look for it.
    pub scope: Scope,
}

impl Query {
    /// Makes a query. Its text is checked only when it is run.
    pub fn new(text: impl Into<String>, mode: Mode, scope: Scope) -> Self {
        Self { text: text.into(), mode, scope }
    }

    /// Reads `FIELD=VALUE`, or the same with `<`, `<=`, `>=` or `>`. The result is `None` unless the text starts with
    /// one of the tree's fields.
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

/// Returns the nodes that match a query. During a long scan, `so_far` is shown the hits from time to time, while they
/// are few.
pub fn search(context: TreeContext, query: &Query, so_far: &mut dyn FnMut(NodeSet)) -> Result<NodeSet> {
    let _span = tracing::info_span!("search", ?query).entered();
    let tree = context.tree;
    match &query.scope {
        Scope::Names => match query.mode {
            Mode::Exact => gather(context, tree.nodes_named(&query.text)?),
            Mode::Prefix => gather(context, tree.nodes_named_from(&query.text)?),
            _ => scan(context, tree.name_column(), &Criterion::new(query, None)?, so_far),
        },
        Scope::Field(name) => {
            let field = tree.field(name)?;
            field::search(context, field, &Criterion::new(query, Some(&field.info))?, so_far)
        }
        Scope::Notes => {
            let test = Criterion::new(query, None)?;
            let mut hits = NodeSetBuilder::new(tree.scratch());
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
