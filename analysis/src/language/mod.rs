//! The query language, as in `country = England and date >= 2021 and not carries(S:501Y)`.
//!
//! A query is parsed, its names are looked up, and whatever is not a test of one typed value is worked out as a set.
//! What is left is run over the tree a block at a time, so the heap does not grow with the tree.

mod comparisons;
mod completion;
mod functions;
mod plan;
mod syntax;
mod tokens;

use std::ops::Range;

use concertina_import::{Error, TreeContext};
use concertina_store::{NodeSet, NodeSetBuilder, Tree};

use crate::variable::Variable;
pub use completion::{Completion, completions};
use functions::FUNCTIONS;
use plan::Plan;
use syntax::Expression;
use tokens::{Kind, Token};

const MAX_QUERY_BYTES: usize = 64 << 10;
const MAX_NESTING: usize = 64;

/// Why a query could not be run.
#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    /// Something is wrong with the query itself.
    #[error("{cause}")]
    Mistake {
        /// What is wrong.
        cause: String,
        /// The bytes of the query that are at fault.
        span: Range<usize>,
    },
    /// The store could not be read, or the job was cancelled.
    #[error(transparent)]
    Data(#[from] Error),
}

impl From<concertina_store::Error> for QueryError {
    fn from(error: concertina_store::Error) -> Self {
        Self::Data(error.into())
    }
}

fn mistake(span: Range<usize>, cause: impl Into<String>) -> QueryError {
    QueryError::Mistake { cause: cause.into(), span }
}

/// Lays a refusal at the door of the token that asked for the thing.
fn at<T>(token: &Token, result: Result<T, Error>) -> Result<T, QueryError> {
    use concertina_store::Error::{Missing, NoAlignment};
    result.map_err(|error| match error {
        Error::Query(_) | Error::Unsuitable { .. } | Error::Store(Missing { .. } | NoAlignment) => {
            mistake(token.span.clone(), error.to_string())
        }
        other => other.into(),
    })
}

/// Returns the leaves that meet a query, or with `all_nodes` the inner nodes too. `hints` gains a line for each value
/// that looks misspelt.
pub fn run_query(
    context: TreeContext,
    query: &str,
    all_nodes: bool,
    hints: &mut Vec<String>,
) -> Result<NodeSet, QueryError> {
    let _span = tracing::info_span!("query", query).entered();
    let plan = plan(context, &syntax::parse(query)?, hints)?;
    Ok(if all_nodes { plan } else { Plan::All(vec![Plan::Leaves, plan]) }.run(context)?)
}

/// Returns the leaves of a set.
pub fn leaves_among(context: TreeContext, nodes: &NodeSet) -> Result<NodeSet, Error> {
    Plan::All(vec![Plan::Leaves, Plan::Set(nodes.clone())]).run(context)
}

/// Returns whether a text that was typed into a search is meant as a query: it starts with a field and a sign, or with
/// a function.
pub fn looks_like_query(tree: &Tree, text: &str) -> bool {
    // The rest may not have been typed yet.
    let start = text.find(['"', '\'', '“', '‘']).map_or(text, |quote| &text[..quote]);
    let Ok(tokens) = tokens::read(start) else { return false };
    match &tokens[tokens.iter().take_while(|token| token.is("(") || token.is("not")).count()..] {
        [function, next, ..] if next.is("(") => FUNCTIONS.iter().any(|(known, _)| function.is(known)),
        [name, sign, ..] => {
            let compares =
                sign.kind == Kind::Sign && !sign.is(")") && !sign.is(",") || sign.is("in") || sign.is("not");
            compares && Variable::named(tree, &name.text, false).is_ok()
        }
        _ => false,
    }
}

fn plan<'a>(
    context: TreeContext<'a>,
    expression: &Expression,
    hints: &mut Vec<String>,
) -> Result<Plan<'a>, QueryError> {
    let mut each =
        |parts: &[Expression]| parts.iter().map(|part| plan(context, part, hints)).collect::<Result<_, _>>();
    Ok(match expression {
        Expression::All(parts) => Plan::All(each(parts)?),
        Expression::Any(parts) => Plan::Any(each(parts)?),
        Expression::Not(part) => Plan::Not(plan(context, part, hints)?.into()),
        Expression::Comparison { variable, sign, values } => {
            comparisons::compare(context, (variable, sign, values), hints)?
        }
        Expression::Call { function, arguments } => functions::call(context, function, arguments)?,
        Expression::Under(part) => {
            let tops = plan(context, part, hints)?.run(context)?;
            let mut clades = NodeSetBuilder::new(context.tree.scratch());
            let mut next = tops.iter().next();
            while let Some(top) = next {
                context.progress.check()?;
                let clade = context.tree.node(top)?.nodes();
                next = tops.first_from(clade.end);
                clades.push(clade)?;
            }
            Plan::Set(clades.finish()?)
        }
    })
}
