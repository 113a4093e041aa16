//! Puts an alignment beside a tree: matches its rows to the leaves by name, and writes them again in the leaves' order.

use std::borrow::Cow;

use concertina_store::{
    Access, Additions, Alignment, Array, ChunksBuilder, Combination, Fold, GridShape, Join, LeafRank,
    NewAttachment, NodeId, NodeSet, Packed, RowSet, Tiles, Tree, Version,
};

use crate::build::alignment::{Origin, each_row, in_batches, write_alignment};
use crate::cases::{Cases, cases, listed};
use crate::error::shortened;
use crate::join::matcher::{Matcher, first_word};
use crate::{Error, Result, Stage, TreeContext, Warning};
use concertina_sort::{RangeSorter, Sorter};

/// The result of attaching an alignment to a tree.
#[derive(Debug)]
#[non_exhaustive]
pub struct Attached {
    /// The version with its alignment.
    pub version: Version,
    /// How the rows matched the tree.
    pub join: Join,
    /// False if the tree had this alignment already.
    pub is_new: bool,
    /// What the user should know about the rows.
    pub warnings: Vec<Warning>,
}

impl Attached {
    /// Describes what matched and what did not, in a few lines for the user.
    pub fn report(&self) -> Vec<String> {
        let Self { version, join, .. } = self;
        let mut lines = Vec::new();
        let source = version.attachment.iter().map(|attachment| attachment.source.reference());
        lines.extend(source.map(|source| {
            format!("Sequences of {source} attached to {}: {}", version.reference(), join.matched)
        }));
        for (what, count, examples) in [
            ("Sequences without a leaf", join.unmatched_rows, &join.row_examples),
            ("Leaves without a sequence", join.unmatched_leaves.into(), &join.leaf_examples),
        ] {
            lines.extend((count > 0).then(|| cases(what, count, examples)));
        }
        lines
    }
}

/// The ways in which tree programs change a sequence's name, starting with the least. The flag says that `_` and a
/// space count as the same.
const SPELLINGS: [(Spelling, bool); 5] = [
    (|name| name.into(), false),
    (|name| first_word(name).into(), false),
    (|name| name.into(), true),
    (|name| plain(name).into(), false),
    (|name| plain(first_word(name)).into(), false),
];
type Spelling = fn(&str) -> Cow<str>;

fn plain(name: &str) -> String {
    name.replace(|character: char| !character.is_ascii_alphanumeric() && !"-.".contains(character), "_")
}

impl TreeContext<'_> {
    /// Attaches `source`, which is an alignment by itself, in place of any alignment that the tree has.
    pub fn attach(&self, source: &Version) -> Result<Attached> {
        let _span = tracing::info_span!("attach", source = %source.reference()).entered();
        let reference = self.version.reference();
        let mut warnings = Vec::new();
        let refused = |cause: String| Error::Refused { file: source.reference().to_string(), cause };
        if self.version.is_alignment() || !source.is_alignment() {
            return Err(refused(format!(
                "it cannot be attached to {reference}; only an alignment can, to a tree"
            )));
        }
        let is_sound = || self.tree.alignment().and_then(Alignment::verify).is_ok();
        if let Some(attached) =
            self.version.attachment.as_ref().filter(|attached| attached.source.is(source) && is_sound())
        {
            return Ok(Attached {
                version: self.version.clone(),
                join: attached.join.clone(),
                is_new: false,
                warnings,
            });
        }
        let (join, attachment) = self.stage_attachment(source, &mut warnings)?;
        if attachment.is_none() {
            let leaves = listed(&join.leaf_examples);
            let rows = listed(&join.row_examples);
            return Err(refused(format!(
                "no sequence names a leaf of {reference}. Its leaves include {leaves}; the sequences {rows}"
            )));
        }
        let widths =
            [self.version, source].map(|version| version.summary.alignment.map(|attached| attached.columns));
        let has_cells =
            self.store.annotations(self.version, None)?.sets.iter().any(|set| !set.cells.is_empty());
        warnings.extend((has_cells && widths[0] != widths[1]).then_some(Warning::OtherColumns));
        let mut additions = Additions::default();
        additions.attachment = attachment;
        Ok(Attached { version: self.store.extend(self.version, additions)?, join, is_new: true, warnings })
    }

    /// Writes an alignment's rows in the order of the leaves, without publishing them. There is no attachment if no
    /// name matches.
    pub fn stage_attachment(
        &self,
        source: &Version,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Join, Option<NewAttachment>)> {
        let rows = self.store.tree(source, Access::Sweep)?;
        let budget = self.budget();
        rows.verify_nodes()?;
        let source_rows = self.match_rows(&rows, warnings)?;
        let alignment = rows.alignment()?;
        alignment.verify()?;
        let placed = self.placed(&source_rows)?;
        let mut join = Join::default();
        let mut names = [&rows, self.tree].map(Tree::names);
        let unplaced = (0..rows.summary().leaves).filter(|&row| placed.count(row..row + 1) == 0);
        let bare =
            (0..).zip(source_rows.iter()).filter(|&(_, &row)| row == Alignment::NO_ROW).map(|(leaf, _)| leaf);
        for row in unplaced.take(Cases::EXAMPLES) {
            join.row_examples.push(shortened(names[0].get(NodeId(row + 1))?));
        }
        for leaf in bare.clone().take(Cases::EXAMPLES) {
            join.leaf_examples.push(shortened(names[1].get(self.tree.leaf(LeafRank(leaf))?)?));
        }
        let unplaced = rows.summary().leaves - placed.len();
        join.matched = placed.len().into();
        join.unmatched_rows = unplaced.into();
        join.unmatched_leaves = bare.count() as u32;
        if placed.is_empty() {
            return Ok((join, None));
        }

        let tiles = self.reorder(alignment, &source_rows, &placed)?;
        let mut extents = budget.array();
        for &row in source_rows.iter() {
            extents
                .push(*alignment.extents().get(row as usize).unwrap_or(&[0, alignment.summary.columns]))?;
        }
        let origin = Origin { alphabet: alignment.summary.alphabet, source_rows: &source_rows, unplaced };
        let staging = self.store.stage()?;
        let summary = write_alignment(
            &staging,
            tiles,
            (&extents.finish()?, alignment.summary.has_digits),
            Some(origin),
            &budget,
            self.progress,
        )?;
        self.progress.begin(Stage::Saving, 0);
        Ok((join.clone(), Some(NewAttachment::new(staging, summary, source, join)?)))
    }

    /// Returns the row of each leaf. Each spelling is tried on the rows that those before it have left.
    fn match_rows(&self, rows: &Tree, warnings: &mut Vec<Warning>) -> Result<Array<u32>> {
        let budget = self.budget();
        let scratch = self.tree.scratch();
        let mut names = rows.names();
        let mut left = NodeSet::of_range(NodeId(1)..NodeId(rows.summary().nodes));
        let mut pairs = Sorter::new(&budget);
        for (round, (spelling, is_loose)) in (0u8..).zip(SPELLINGS) {
            let mut matcher = Matcher::new(*self, is_loose);
            let mut found = RangeSorter::new(&budget);
            let mut is_new = round == 0;
            for id in left.iter() {
                let name = names.get(id)?;
                is_new |= is_loose || spelling(name) != name;
                matcher.push(&spelling(name), &id.0.to_be_bytes())?;
            }
            if !is_new {
                continue;
            }
            let tally = matcher.finish(|id, row| {
                let (LeafRank(rank), true) = self.tree.leaves_before(id)? else { return Ok(()) };
                pairs.push_parts(&[&rank.to_be_bytes(), &[round], row])?;
                let row = NodeId(u32::from_be_bytes(row.try_into().unwrap_or_default()));
                Ok(found.push(row..row.next())?)
            })?;
            let found = found.finish()?;
            left = left.combine(Combination::Difference, &found, scratch)?;
            if round > 1 && !found.is_empty() && !warnings.contains(&Warning::Respelled) {
                warnings.push(Warning::Respelled);
            }
            if round < 2 && !found.is_empty() {
                warnings.extend(
                    tally.repeated.warning(|count, examples| Warning::RepeatedKeys { count, examples }),
                );
            }
        }
        let mut pairs = pairs.finish()?;
        let mut source_rows = budget.array();
        for rank in 0..self.tree.summary().leaves {
            let mut first = None;
            while let Some(row) = pairs.peek().filter(|pair| pair.starts_with(&rank.to_be_bytes())) {
                first = first.or(row.last_chunk().map(|&id| u32::from_be_bytes(id) - 1));
                pairs.advance()?;
            }
            source_rows.push(first.unwrap_or(Alignment::NO_ROW))?;
        }
        Ok(source_rows.finish()?)
    }

    /// Returns the source's rows that some leaf has.
    fn placed(&self, source_rows: &[u32]) -> Result<RowSet> {
        let mut placed = RangeSorter::new(&self.budget());
        let mut rows = source_rows.iter();
        rows.try_for_each(|&row| if row == Alignment::NO_ROW { Ok(()) } else { placed.push_row(row) })?;
        Ok(placed.finish_rows()?)
    }

    /// Writes the rows in the order of the leaves. It takes one strip at a time, so that the rows are shuffled among
    /// a few hundred bytes of each.
    fn reorder(&self, source: &Alignment, source_rows: &[u32], placed: &RowSet) -> Result<Tiles> {
        let shape = GridShape::new(source_rows.len() as u32, source.summary.columns);
        let budget = &self.budget();
        let [bands, strips] = shape.tiles();
        let mut slots = budget.array();
        let mut all = ChunksBuilder::new(&budget.scratch);
        source_rows.iter().try_for_each(|&row| slots.push(placed.count(0..row)))?;
        let slots = slots.finish()?;
        self.progress.begin(Stage::Ordering, strips.into());
        let strip = |&strip: &u32| {
            let [_, columns] = shape.tile_span([0, strip]);
            let width = columns.len();
            let mut cells = Vec::new();
            let mut gathered = budget.large_array().expecting(placed.len() as usize * width);
            each_row(source.residues.tiles(), (placed, &[columns]), (budget, self.progress), |_, parts| {
                for part in parts {
                    gathered.extend(part)?;
                }
                Ok(())
            })?;
            let gathered = gathered.finish()?;
            let mut chunks = ChunksBuilder::new(&budget.scratch);
            for [rows, _] in (0..bands).map(|band| shape.tile_span([band, strip])) {
                cells.clear();
                for &slot in &slots[rows.start as usize..rows.end as usize] {
                    match gathered.get(slot as usize * width..(slot as usize + 1) * width) {
                        Some(row) => cells.extend_from_slice(row),
                        None => cells.resize(cells.len() + width, 0),
                    }
                }
                chunks.push(&Packed::of(&cells))?;
            }
            Ok(chunks.finish()?)
        };
        in_batches(0..strips, 4, strip, |_, chunks| self.progress.advance(1).and(Ok(all.append(&chunks)?)))?;
        Ok(Tiles::new(shape, Fold::Residues, true, all.finish()?))
    }
}
