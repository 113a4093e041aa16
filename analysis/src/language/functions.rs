//! Plans the functions of a query, other than `under`.

use concertina_import::{Result, TreeContext};
use concertina_store::values::{Site, number};
use concertina_store::{Access, NodeSet, NodeSetBuilder, Reference};

use super::comparisons::has_value;
use super::plan::Plan;
use super::tokens::Token;
use super::{QueryError, at, mistake};
use crate::mutations::{SiteStates, changes_at};
use crate::{Neighbourhood, Selector, find_motif, nearest_spelling, select};

/// Each function, with how it is written.
pub(super) const FUNCTIONS: [(&str, &str); 10] = [
    ("has", "has(FIELD)"),
    ("set", "set(NAME)"),
    ("clade", "clade(NAME, ...)"),
    ("under", "under(CONDITION)"),
    ("nearest", "nearest(NAME, K)"),
    ("within", "within(NAME, DISTANCE)"),
    ("absent_from", "absent_from(REF)"),
    ("motif", "motif(SEQ)"),
    ("carries", "carries(C241T), carries(241T) or carries(S:501Y)"),
    ("mutated", "mutated(C241T) or mutated(S:501)"),
];

pub(super) fn call<'a>(
    context: TreeContext<'a>,
    function: &Token,
    arguments: &[Token],
) -> Result<Plan<'a>, QueryError> {
    let name = function.text.to_ascii_lowercase();
    let Some((_, usage)) = FUNCTIONS.iter().find(|(known, _)| *known == name) else {
        let known = nearest_spelling(&name, FUNCTIONS.iter().map(|(known, _)| *known));
        let advice = known.map(|known| format!("; did you mean {known:?}?")).unwrap_or_default();
        return Err(mistake(
            function.span.clone(),
            format!("there is no function {:?}{advice}", function.text),
        ));
    };
    let all =
        Token { span: arguments[0].span.start..arguments[arguments.len() - 1].span.end, ..function.clone() };
    let misused = || mistake(all.span.clone(), format!("write {usage}"));
    let selected = |selector| select(context, &[selector], &mut Vec::new());
    let nodes = match (name.as_str(), arguments) {
        ("has", [field]) => return has_value(context, field),
        ("set", [set]) => selected(Selector::Set(set.text.clone())),
        ("clade", names) => selected(Selector::Clade(names.iter().map(|name| name.text.clone()).collect())),
        ("nearest", [leaf, count]) => {
            let count = count.text.parse().ok().filter(|&count| count > 0).ok_or_else(misused)?;
            Neighbourhood::new(context, &leaf.text, Some(count), None).and_then(Neighbourhood::leaves)
        }
        ("within", [leaf, distance]) => {
            let distance = number(&distance.text).filter(|&distance| distance >= 0.0).ok_or_else(misused)?;
            Neighbourhood::new(context, &leaf.text, None, Some(distance)).and_then(Neighbourhood::leaves)
        }
        ("absent_from", [other]) => {
            return Ok(Plan::All(vec![
                Plan::Leaves,
                Plan::Set(at(other, absent_from(context, &other.text))?),
            ]));
        }
        ("motif", [motif]) => find_motif(context, &motif.text).map(|hits| hits.leaves),
        ("carries", [state]) => match Site::with_states(&state.text) {
            Some((site, [from, Some(to)])) => SiteStates::carriers(context, &site, from, to),
            _ => return Err(misused()),
        },
        ("mutated", [change]) => {
            let (site, states) = Site::with_states(&change.text).ok_or_else(misused)?;
            mutated(context, &site, states)
        }
        _ => return Err(misused()),
    };
    at(&all, nodes).map(Plan::Set)
}

fn mutated(context: TreeContext, site: &Site, wanted: [Option<char>; 2]) -> Result<NodeSet> {
    let mut nodes = NodeSetBuilder::new(context.tree.scratch());
    changes_at(context, site, |id, states| {
        let fits = wanted
            .iter()
            .zip(states)
            .all(|(wanted, state)| wanted.is_none_or(|wanted| wanted.eq_ignore_ascii_case(&state)));
        Ok(nodes.push(id..if fits { id.next() } else { id })?)
    })?;
    Ok(nodes.finish()?)
}

/// Returns a set whose leaves are those with a name that no leaf of the other version has.
fn absent_from(context: TreeContext, reference: &str) -> Result<NodeSet> {
    let TreeContext { store, version, tree, memory, progress } = context;
    let other = store.resolve(&Reference::parse(reference))?;
    if other.is(version) {
        return Ok(NodeSet::default());
    }
    let comparison = crate::compare::relate(store, [version, &other], Access::Sweep, memory, progress)?;
    let unshared = comparison.sides[0].unshared()?;
    if comparison.sides.iter().all(|side| side.summary.ambiguous == 0) {
        return Ok(unshared);
    }
    // A comparison does not pair namesakes, but they are not absent.
    let other_tree = store.tree(&other, Access::Sparse)?;
    let other = TreeContext::new(store, &other, &other_tree, memory, progress);
    let mut absent = NodeSetBuilder::new(tree.scratch());
    let mut names = tree.names();
    for id in unshared.iter() {
        progress.check()?;
        if tree.leaves_before(id)?.1
            && other.leaves_among(other_tree.nodes_named(names.get(id)?)?)?.is_empty()
        {
            absent.push(id..id.next())?;
        }
    }
    Ok(absent.finish()?)
}
