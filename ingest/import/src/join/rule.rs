//! What of a name is compared when the rows of a table or an alignment are matched to a tree.

use concertina_store::{Comments, Join, NodeId, Tree};
use regex::Regex;

use crate::{Error, Result};

/// How keys find their nodes. By default a key has to be the whole name, as it is written.
#[derive(Clone, Default)]
pub(crate) struct Rule {
    /// True if a key that names no node may be another spelling of a name that no key has.
    pub is_loose: bool,
    /// A node goes by the first group of this pattern, if its name has it.
    pub leaf_pattern: Option<Regex>,
    /// The same for the key of a row.
    pub row_pattern: Option<Regex>,
    /// True if inner nodes also go by their [ids](inner_ids).
    pub has_inner_ids: bool,
}

pub(crate) fn compiled(pattern: &str) -> Result<Regex> {
    Regex::new(pattern).map_err(|error| Error::Query(format!("this is no regular expression: {error}")))
}

/// Returns the first group of the pattern, or all that it matches if it has no group. A name that lacks the pattern
/// stays whole. Spaces at the ends never count.
#[inline]
pub(crate) fn key_of<'a>(name: &'a str, pattern: Option<&Regex>) -> &'a str {
    let name = name.trim();
    let Some(groups) = pattern.and_then(|pattern| pattern.captures(name)) else { return name };
    let part = groups.iter().skip(1).flatten().next().unwrap_or(groups.get_match()).as_str().trim();
    if part.is_empty() { name } else { part }
}

impl Rule {
    pub fn loose() -> Self {
        Self { is_loose: true, ..Self::default() }
    }

    /// Returns the rule by which an earlier join was made.
    pub fn of(join: &Join) -> Result<Self> {
        Ok(Self {
            is_loose: join.is_loose,
            leaf_pattern: join.leaf_pattern.as_deref().map(compiled).transpose()?,
            row_pattern: join.row_pattern.as_deref().map(compiled).transpose()?,
            has_inner_ids: join.has_inner_ids,
        })
    }

    /// Notes the rule, so that the join can be made again in a later version.
    pub fn record_in(&self, join: &mut Join) {
        join.is_loose = self.is_loose;
        join.leaf_pattern = self.leaf_pattern.as_ref().map(Regex::to_string);
        join.row_pattern = self.row_pattern.as_ref().map(Regex::to_string);
        join.has_inner_ids = self.has_inner_ids;
    }
}

/// Returns whether an earlier join will do for a request that has this pattern, or none.
pub(crate) fn has_pattern(join: &Join, pattern: Option<&str>) -> bool {
    pattern.is_none() || join.leaf_pattern.as_deref().or(join.row_pattern.as_deref()) == pattern
}

/// Returns the numbers on the inner nodes, if they are ids and only look like supports: whole, all different, and with
/// few gaps between them. Otherwise the list is empty.
pub(crate) fn inner_ids(tree: &Tree) -> Result<Vec<(NodeId, String)>> {
    /// The numbers of a larger tree go beyond any support, so they have been read as names.
    const MOST_INNER_NODES: u32 = 2000;
    let summary = tree.summary();
    let inner_nodes = summary.nodes - summary.leaves;
    let column = tree.comment_column();
    let mut ids = Vec::new();
    let mut numbers = Vec::new();
    column.scan(
        0..if inner_nodes > MOST_INNER_NODES { 0 } else { column.blocks() },
        |_| true,
        |id, text| {
            let label = Comments::from_stored(str::from_utf8(text).unwrap_or_default()).support;
            if !label.is_empty() {
                numbers.push(label.parse::<u32>().ok());
                ids.extend(label.parse::<u32>().is_ok().then(|| (id, label.to_owned())));
            }
            Ok::<_, Error>(())
        },
    )?;
    numbers.sort_unstable();
    numbers.dedup();
    let are_ids = match (numbers.first(), numbers.last()) {
        (Some(Some(least)), Some(Some(most))) => numbers.len() == ids.len() && most - least < summary.nodes,
        _ => false,
    };
    Ok(if are_ids { ids } else { Vec::new() })
}
