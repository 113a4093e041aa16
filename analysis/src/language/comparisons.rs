//! Plans the comparison of a variable with some values. A node that lacks a value never passes.

use concertina_import::TreeContext;
use concertina_store::values::{Quantity, number};
use concertina_store::{Field, FieldKind, Scale};

use super::plan::Plan;
use super::tokens::{Kind, Token};
use super::{QueryError, at, mistake};
use crate::mutations::SiteStates;
use crate::query::Criterion;
use crate::variable::Variable;
use crate::{Mode, Query, Scope, nearest_spelling, search};

type Planned<'a> = Result<Plan<'a>, QueryError>;

pub(super) fn variable<'a>(context: TreeContext<'a>, token: &Token) -> Result<Variable<'a>, QueryError> {
    Variable::named(context.tree, &token.text, token.kind == Kind::Field)
        .map_err(|cause| mistake(token.span.clone(), cause))
}

/// `hints` gains a line for a value that no node has, if another is spelt much like it.
pub(super) fn compare<'a>(
    context: TreeContext<'a>,
    (name, sign, values): (&Token, &Token, &[Token]),
    hints: &mut Vec<String>,
) -> Planned<'a> {
    let variable = variable(context, name)?;
    let is_ordered = match &variable {
        Variable::Field(field) => matches!(field.info.kind, FieldKind::Number | FieldKind::Date),
        other => matches!(other, Variable::Measure(_)),
    };
    let modes: &[Mode] = match sign.text.as_str() {
        "~" => &[Mode::Regex],
        // A date that is too vague is neither equal nor unequal.
        "!=" if is_ordered => &[Mode::Less, Mode::More],
        "<" | "<=" | ">" | ">=" if !is_ordered => {
            let cause =
                format!("{:?} has no numbers or dates, so {} means nothing for it", name.text, sign.text);
            return Err(mistake(sign.span.clone(), cause));
        }
        "<" => &[Mode::Less],
        "<=" => &[Mode::AtMost],
        ">" => &[Mode::More],
        ">=" => &[Mode::AtLeast],
        _ => &[Mode::Exact],
    };
    let tests: Vec<_> =
        values.iter().flat_map(|value| modes.iter().map(move |&mode| (mode, value))).collect();
    let plan = match &variable {
        Variable::Name => by_name(context, &tests)?,
        Variable::Measure(measure) => {
            let test = |&(mode, value): &(Mode, &Token)| match number(&value.text) {
                _ if mode == Mode::Regex => {
                    Err(mistake(sign.span.clone(), "~ is for text, and this is a number"))
                }
                Some(number) => Ok(Criterion::Compare(mode, Quantity::Number(number))),
                None => Err(mistake(value.span.clone(), format!("{:?} is not a number", value.text))),
            };
            Plan::Measures(*measure, tests.iter().map(test).collect::<Result<_, _>>()?)
        }
        Variable::Field(field) => by_field(context, field, &tests, hints)?,
        Variable::Site(site) => {
            let tests = criteria(&tests, None)?;
            let states = at(name, SiteStates::of(context, site))?;
            let passes = |state: char| {
                let cases =
                    [state.to_ascii_uppercase(), state.to_ascii_lowercase()].map(|state| state.to_string());
                tests.iter().any(|test| cases.iter().any(|state| test.passes(state.as_bytes())))
            };
            Plan::Any(
                states
                    .0
                    .into_iter()
                    .filter(|(state, _)| passes(*state))
                    .map(|(_, nodes)| Plan::Set(nodes))
                    .collect(),
            )
        }
    };
    match sign.is("!=") && !is_ordered {
        true => Ok(Plan::All(vec![has_value(context, name)?, Plan::Not(plan.into())])),
        false => Ok(plan),
    }
}

/// Plans for the nodes that have any value of a variable.
pub(super) fn has_value<'a>(context: TreeContext<'a>, name: &Token) -> Planned<'a> {
    let anything = Token { text: "(?s).".to_owned(), ..name.clone() };
    match variable(context, name)? {
        Variable::Name => by_name(context, &[(Mode::Regex, &anything)]),
        Variable::Measure(measure) => Ok(Plan::Measures(measure, Vec::new())),
        Variable::Field(field) if matches!(field.info.kind, FieldKind::Number | FieldKind::Date) => {
            Ok(Plan::Quantities(field, Vec::new()))
        }
        Variable::Field(field) => by_field(context, field, &[(Mode::Regex, &anything)], &mut Vec::new()),
        Variable::Site(site) => Ok(Plan::Any(
            at(name, SiteStates::of(context, &site))?
                .0
                .into_iter()
                .map(|(_, nodes)| Plan::Set(nodes))
                .collect(),
        )),
    }
}

fn criteria(tests: &[(Mode, &Token)], field: Option<&Field>) -> Result<Vec<Criterion>, QueryError> {
    let criterion = |&(mode, value): &(Mode, &Token)| {
        at(
            value,
            Criterion::new(&Query::new(&value.text, mode, Scope::Names), field.map(|field| &field.info)),
        )
    };
    tests.iter().map(criterion).collect()
}

fn by_field<'a>(
    context: TreeContext<'a>,
    field: &'a Field,
    tests: &[(Mode, &Token)],
    hints: &mut Vec<String>,
) -> Planned<'a> {
    let info = &field.info;
    let is_regex = tests[0].0 == Mode::Regex;
    if matches!(info.kind, FieldKind::Number | FieldKind::Date) && !is_regex {
        if let Some((_, value)) = tests.iter().find(|(_, value)| info.kind.quantity(&value.text).is_none()) {
            let wanted = if info.kind == FieldKind::Date { "a date such as 2020-03-01" } else { "a number" };
            return Err(mistake(value.span.clone(), format!("{:?} is not {wanted}", value.text)));
        }
        return Ok(Plan::Quantities(field, criteria(tests, Some(field))?));
    }
    let criteria = criteria(tests, Some(field))?;
    let mut is_met = vec![false; tests.len()];
    let plan = match field.dictionary() {
        Some(dictionary) => {
            let passes = dictionary.map(|value| {
                let passed =
                    criteria.iter().position(|test| context.progress.check().is_ok() && test.passes(value));
                passed.inspect(|&index| is_met[index] = true).is_some()
            })?;
            context.progress.check()?;
            Plan::Codes(field, dictionary, passes)
        }
        None => {
            let mut sets = Vec::new();
            for (criterion, is_met) in criteria.into_iter().zip(&mut is_met) {
                let criterion =
                    if info.kind == FieldKind::List { criterion.on_each_item() } else { criterion };
                let nodes = crate::query::scan(context, field.text(), &criterion, &mut |_| {})?;
                *is_met = !nodes.is_empty();
                sets.push(Plan::Set(nodes));
            }
            Plan::Any(sets)
        }
    };
    let Scale::Categories { common, .. } = &info.scale else { return Ok(plan) };
    for ((_, value), _) in tests.iter().zip(is_met).filter(|(_, is_met)| !is_met && !is_regex) {
        let known = nearest_spelling(&value.text, common.iter().map(|(known, _)| known.as_str()));
        let hint =
            |known| format!("no node has {:?} as its {}; did you mean {known:?}?", value.text, info.name);
        hints.extend(known.filter(|known| *known != value.text).map(hint));
    }
    Ok(plan)
}

fn by_name<'a>(context: TreeContext<'a>, tests: &[(Mode, &Token)]) -> Planned<'a> {
    let hits = |&(mode, value): &(Mode, &Token)| {
        at(value, search(context, &Query::new(&value.text, mode, Scope::Names), &mut |_| {})).map(Plan::Set)
    };
    Ok(Plan::Any(tests.iter().map(hits).collect::<Result<_, _>>()?))
}
