//! From a table's stored rows to one tree's fields: rows are sorted by key to meet their nodes, then by node.

use concertina_store::values::RANKS;
use concertina_store::{FieldInfo, Join, LeafRank, NodeId, Rows, Staging};

use crate::build::fields::{Columns, Numerals};
use crate::cases::Cases;
use crate::field_edits::taxa_by_rank;
use crate::input::SEPARATOR;
use crate::join::matcher::{Matcher, Tally};
use crate::join::rule::Rule;
use crate::join::variants::Placer;
use crate::{Error, Result, Stage, TreeContext, Warning};
use concertina_sort::Sorter;

impl TreeContext<'_> {
    pub(super) fn keep_rows(
        &self,
        mut rows: super::rows::Rows,
        has_header: bool,
        file: &str,
    ) -> Result<Rows> {
        let Some(count) = u32::try_from(rows.count).ok().filter(|&count| count < u32::MAX) else {
            let cause = format!("a table may have at most {} rows", u32::MAX - 1);
            return Err(Error::refused(file, cause));
        };
        let staging = self.store.stage()?;
        let mut writer = Rows::writer(&staging);
        if !has_header {
            writer.push(NodeId(0), rows.first.join("\0").as_bytes())?;
        }
        self.progress.begin(Stage::Saving, rows.count);
        for number in 1..=count {
            self.progress.tick(number.into())?;
            writer.push(NodeId(number), rows.rest.next_record()?.unwrap_or_default())?;
        }
        writer.finish()?;
        Ok(Rows::new(staging)?)
    }

    /// Writes the fields that a table's rows give this tree. `join` says how the rows are to be read, and receives
    /// how they matched.
    pub fn make_fields(
        &self,
        rows: &Rows,
        join: &mut Join,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Staging, Vec<FieldInfo>)> {
        let staging = self.store.stage()?;
        let fields = if join.has_variants {
            let mut placer = Placer::new(*self);
            let variants = |id, row: &str| placer.push(id, row.split(SEPARATOR).nth(1).unwrap_or_default());
            self.place_rows(rows, join, warnings, variants)?;
            placer.write(&staging, join, warnings)?
        } else {
            let width = join.columns.len();
            let lineages = join.lineages;
            let names = [&join.columns[..], &RANKS.map(str::to_owned)].concat();
            let is_wanted = |(place, name): (usize, &String)| {
                *name != join.key
                    && !join.dropped.contains(name)
                    && (place < width || !join.columns.contains(name))
            };
            let is_wanted = Vec::from_iter(names.iter().enumerate().map(is_wanted));
            let numerals = if join.has_semicolons { Numerals::BesideSemicolons } else { Numerals::Unknown };
            let mut columns = Columns::new(numerals, &self.budget());
            self.place_rows(rows, join, warnings, |id, row| {
                let taxa = lineages.and_then(|place| row.split(SEPARATOR).nth(place)).map(taxa_by_rank);
                let cells =
                    (0..width).zip(row.split(SEPARATOR)).chain((width..).zip(taxa.into_iter().flatten()));
                for (column, cell) in cells.filter(|(column, cell)| is_wanted[*column] && !cell.is_empty()) {
                    columns.push(column, id, cell);
                }
                columns.flush_if_full()
            })?;
            columns.write((self.tree, self.progress), &staging, &names, &[], warnings)?
        };
        join.fields = fields.len();
        Ok((staging, fields))
    }

    /// Gives a matcher the key of each row, with the row itself as the payload if `keeps_rows` is set.
    fn offer_rows(&self, rows: &Rows, key: usize, rule: Rule, keeps_rows: bool) -> Result<Matcher<'_>> {
        let mut matcher = Matcher::by_rule(*self, rule, None);
        let rows = rows.open(self.store)?;
        rows.verify()?;
        self.progress.begin(Stage::Matching, rows.blocks() as u64);
        for block in 0..rows.blocks() {
            self.progress.advance(1)?;
            let offer = |_, row: &[u8]| {
                let cell = str::from_utf8(row).unwrap_or_default().split(SEPARATOR).nth(key);
                matcher.push(cell.unwrap_or_default(), if keeps_rows { row } else { &[] })
            };
            rows.scan(block..block + 1, |_| true, offer)?;
        }
        Ok(matcher)
    }

    /// Counts the rows that would match by this column and this rule.
    pub(super) fn try_rule(&self, rows: &Rows, key: usize, rule: Rule) -> Result<Tally> {
        self.offer_rows(rows, key, rule, false)?.finish(|_, _| Ok(()))
    }

    /// Gives `take` each node that has a row, in preorder, with that row.
    fn place_rows(
        &self,
        rows: &Rows,
        join: &mut Join,
        warnings: &mut Vec<Warning>,
        mut take: impl FnMut(NodeId, &str) -> Result<()>,
    ) -> Result<()> {
        let tree = self.tree;
        let budget = self.budget();
        let key = join.columns.iter().take_while(|name| **name != join.key).count();
        let matcher = self.offer_rows(rows, key, Rule::of(join)?, true)?;
        let mut by_node = Sorter::new(&budget);
        let tally = matcher.finish(|id, row| Ok(by_node.push_parts(&[&id.0.to_be_bytes(), row])?))?;
        warnings.extend(tally.respelling_warning());
        join.matched = tally.matched;
        join.unmatched_rows = tally.unmatched.count;
        join.row_examples = tally.unmatched.examples;
        warnings.extend(tally.repeated.warning(|count, examples| Warning::RepeatedKeys { count, examples }));

        self.progress.begin(Stage::Indexing, tally.matched);
        let mut sorted = by_node.finish()?;
        let mut without_row = Cases::default();
        let mut next_leaf = 0;
        let mut names = tree.names();
        let mut skip_to = |rank: u32, next_leaf: u32| -> Result<()> {
            let mut skipped = next_leaf..rank;
            while without_row.wants_example()
                && let Some(rank) = skipped.next()
            {
                let name = names.get(tree.leaf(LeafRank(rank))?)?;
                without_row.add(1, || name.to_owned());
            }
            without_row.count += skipped.len() as u64;
            Ok(())
        };
        let mut previous = None;
        for index in 0.. {
            let Some((&id, row)) = sorted.peek().and_then(<[u8]>::split_first_chunk) else { break };
            let id = NodeId(u32::from_be_bytes(id));
            // A row of an alignment has two names, and a table may have both.
            if previous.replace(id) == Some(id) {
                sorted.advance()?;
                continue;
            }
            if let (LeafRank(rank), true) = tree.leaves_before(id)? {
                skip_to(rank, std::mem::replace(&mut next_leaf, rank + 1))?;
            }
            take(id, str::from_utf8(row).unwrap_or_default())?;
            self.progress.tick(index)?;
            sorted.advance()?;
        }
        skip_to(tree.summary().leaves, next_leaf)?;
        join.unmatched_leaves = without_row.count as u32;
        join.leaf_examples = without_row.examples;
        Ok(())
    }
}
