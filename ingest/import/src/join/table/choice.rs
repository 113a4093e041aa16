//! Decides by which column and which rule a table is joined, and whether its first row is a header.

use regex::Regex;

use super::key::{KeyFinder, has_row_numbers, names_a_node};
use super::rows::Rows;
use crate::join::matcher::Matcher;
use crate::join::rule::{Rule, inner_ids};
use crate::join::suggestion::are_few;
use crate::join::survey::{Finding, Survey};
use crate::{Result, TreeContext};

pub(super) struct Choice {
    pub column: usize,
    /// Another column that names as many nodes, but gives them other rows.
    pub rival: Option<usize>,
    pub rule: Rule,
    pub has_header: bool,
    /// A pattern by which more rows may match.
    pub to_suggest: Option<Finding>,
}

impl TreeContext<'_> {
    /// `chosen` and `pattern` are what the user has asked for.
    pub(super) fn choose(
        &self,
        rows: &mut Rows,
        finder: &KeyFinder,
        chosen: Option<usize>,
        pattern: Option<&Regex>,
    ) -> Result<Choice> {
        let key = finder.best(rows, chosen)?;
        let leaves = self.tree.summary().leaves;
        let mut choice = Choice {
            column: key.column,
            rival: key.rival,
            rule: Rule { leaf_pattern: pattern.cloned(), ..Rule::loose() },
            has_header: !names_a_node(self.tree, &rows.first[key.column])?,
            to_suggest: None,
        };
        if pattern.is_none() && !are_few(key.estimate as u64, rows.count, leaves) {
            return Ok(choice);
        }
        let columns =
            chosen.map_or(usize::from(has_row_numbers(rows))..rows.first.len(), |column| column..column + 1);
        let budget = self.budget();
        let survey = Survey::of(*self, pattern, rows.count + 1, columns, |visit| rows.visit(&budget, visit))?;
        // Any column of small numbers meets a few ids by chance.
        let enough_ids = (rows.count.min(inner_ids(self.tree)?.len() as u64).min(200) as usize).div_ceil(2);
        let is_better = |finding: &Finding| match finding.rule.has_inner_ids {
            true if finding.votes < enough_ids => false,
            has_ids => {
                pattern.is_some()
                    || finding.votes > survey.plain_votes(key.column)
                    || has_ids && key.estimate == 0.0
            }
        };
        if let Some(finding) = survey.to_apply().filter(is_better) {
            choice.rival = choice.rival.filter(|_| finding.column == key.column);
            choice.column = finding.column;
            choice.rule = finding.rule;
        }
        let mut matcher = Matcher::by_rule(*self, choice.rule.clone(), None);
        matcher.push(&rows.first[choice.column], &[])?;
        choice.has_header = matcher.finish(|_, _| Ok(()))?.matched == 0;
        choice.to_suggest = survey.to_suggest();
        Ok(choice)
    }
}
