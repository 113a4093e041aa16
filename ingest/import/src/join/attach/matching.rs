//! Which row of an alignment belongs to each leaf.

use concertina_sort::{RangeSorter, Sorter};
use concertina_store::{Alignment, Array, Combination, LeafRank, NodeId, NodeSet, RowSet, Tree};
use regex::Regex;

use crate::input::SEPARATOR;
use crate::join::matcher::{Matcher, first_word};
use crate::join::rule::Rule;
use crate::join::suggestion::{Suggestion, are_few};
use crate::join::survey::Survey;
use crate::{Result, TreeContext, Warning};

pub(super) struct Matched {
    /// The row of each leaf.
    pub source_rows: Array<u32>,
    /// The rows that some leaf has.
    pub placed: RowSet,
    pub warnings: Vec<Warning>,
}

impl TreeContext<'_> {
    /// Matches the rows by their whole names, then those that are left by their first words, and then both again by
    /// other spellings.
    pub(super) fn match_rows(&self, rows: &Tree, rule: &Rule) -> Result<Matched> {
        let budget = self.budget();
        let scratch = self.tree.scratch();
        let mut names = rows.names();
        let mut left = NodeSet::of_range(NodeId(1)..NodeId(rows.summary().nodes));
        let mut taken = NodeSet::of_range(NodeId::ROOT..NodeId::ROOT);
        let mut pairs = Sorter::new(&budget);
        let mut warnings = Vec::new();
        let mut has_words = false;
        for (is_loose, by_word) in [(false, false), (false, true), (true, false), (true, true)] {
            if left.is_empty() || taken.len() == self.tree.summary().named_leaves || by_word && !has_words {
                continue;
            }
            let mut matcher = Matcher::by_rule(*self, Rule { is_loose, ..rule.clone() }, Some(&taken));
            for id in left.iter() {
                let name = names.get(id)?;
                has_words |= first_word(name) != name;
                matcher.push(if by_word { first_word(name) } else { name }, &id.0.to_be_bytes())?;
            }
            let mut found_rows = RangeSorter::new(&budget);
            let mut found_leaves = RangeSorter::new(&budget);
            let tally = matcher.finish(|id, row| {
                let (LeafRank(rank), _) = self.tree.leaves_before(id)?;
                pairs.push_parts(&[&rank.to_be_bytes(), row])?;
                let row = NodeId(u32::from_be_bytes(row.try_into().unwrap_or_default()));
                found_leaves.push(id..id.next())?;
                Ok(found_rows.push(row..row.next())?)
            })?;
            left = left.combine(Combination::Difference, &found_rows.finish()?, scratch)?;
            taken = taken.combine(Combination::Union, &found_leaves.finish()?, scratch)?;
            warnings.extend(tally.respelling_warning());
            warnings
                .extend(tally.repeated.warning(|count, examples| Warning::RepeatedKeys { count, examples }));
        }
        let mut pairs = pairs.finish()?;
        let mut source_rows = budget.array();
        let mut placed = RangeSorter::new(&budget);
        for rank in 0..self.tree.summary().leaves {
            let mut first = None;
            while let Some(row) = pairs.peek().filter(|pair| pair.starts_with(&rank.to_be_bytes())) {
                first = first.or(row.last_chunk().map(|&id| u32::from_be_bytes(id) - 1));
                pairs.advance()?;
            }
            first.map(|row| placed.push_row(row)).transpose()?;
            source_rows.push(first.unwrap_or(Alignment::NO_ROW))?;
        }
        Ok(Matched { source_rows: source_rows.finish()?, placed: placed.finish_rows()?, warnings })
    }

    /// Surveys the rows as a table whose columns are the whole name and its first word.
    fn survey_rows<'r>(&self, rows: &Tree, pattern: Option<&'r Regex>) -> Result<Survey<'r>> {
        Survey::of(*self, pattern, rows.summary().leaves.into(), 0..2, |visit| {
            let column = rows.name_column();
            column.scan(
                0..column.blocks(),
                |_| true,
                |_, name: &[u8]| {
                    let name = str::from_utf8(name).unwrap_or_default();
                    visit(&format!("{name}{SEPARATOR}{}", first_word(name)))
                },
            )
        })
    }

    /// Returns the rule for a pattern that the user has given, which may be meant for the leaves, the rows or both.
    pub(super) fn rule_for(&self, rows: &Tree, pattern: Option<&Regex>) -> Result<Rule> {
        let found = pattern
            .map(|_| self.survey_rows(rows, pattern))
            .transpose()?
            .and_then(|survey| survey.to_apply());
        Ok(found
            .map_or_else(|| Rule { leaf_pattern: pattern.cloned(), ..Rule::loose() }, |finding| finding.rule))
    }

    /// Looks for a pattern by which most rows match, if only so many have.
    pub(super) fn suggest_for(&self, rows: &Tree, matched: u64) -> Result<Option<Suggestion>> {
        let count = rows.summary().leaves.into();
        let leaves = self.tree.summary().leaves;
        if !are_few(matched, count, leaves) {
            return Ok(None);
        }
        let Some(finding) = self.survey_rows(rows, None)?.to_suggest() else { return Ok(None) };
        let matched = self.match_rows(rows, &finding.rule)?.placed.len().into();
        Ok(Suggestion::of(finding, matched, count, leaves))
    }
}
