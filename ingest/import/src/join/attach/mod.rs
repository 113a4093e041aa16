//! Puts an alignment beside a tree: matches its rows to the leaves by name, and writes them again in the leaves' order.

mod matching;
mod ordering;

use concertina_store::{
    Access, Additions, Alignment, Attachment, Join, LeafRank, NewAttachment, NodeId, Tree, Version,
};

use super::rule::{Rule, compiled, has_pattern};
use crate::cases::{Cases, cases, listed};
use crate::error::shortened;
use crate::{Error, Result, TreeContext, Warning};
use matching::Matched;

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

impl TreeContext<'_> {
    /// Attaches `source`, which is an alignment by itself, in place of any alignment that the tree has.
    pub fn attach(&self, source: &Version) -> Result<Attached> {
        self.attach_by(source, None)
    }

    /// Attaches an alignment, with names matched by the first group of a regular expression if there is one.
    pub fn attach_by(&self, source: &Version, pattern: Option<&str>) -> Result<Attached> {
        let _span = tracing::info_span!("attach", source = %source.reference()).entered();
        let is_sound = || self.tree.alignment().and_then(Alignment::verify).is_ok();
        let is_same =
            |attached: &&Attachment| attached.source.is(source) && has_pattern(&attached.join, pattern);
        if let Some(attached) =
            self.version.attachment.as_ref().filter(|attached| is_same(attached) && is_sound())
        {
            let join = attached.join.clone();
            return Ok(Attached { version: self.version.clone(), join, is_new: false, warnings: Vec::new() });
        }
        let (rows, join, mut matched) = self.fit(source, &source.reference().to_string(), pattern)?;
        let mut warnings = std::mem::take(&mut matched.warnings);
        warnings.extend(self.suggest_for(&rows, join.matched)?.map(Warning::FewMatches));
        let widths =
            [self.version, source].map(|version| version.summary.alignment.map(|attached| attached.columns));
        let has_cells =
            self.store.annotations(self.version, None)?.sets.iter().any(|set| !set.cells.is_empty());
        warnings.extend((has_cells && widths[0] != widths[1]).then_some(Warning::OtherColumns));
        let mut additions = Additions::default();
        additions.attachment = self.write_attachment(source, &rows, &join, &matched)?;
        Ok(Attached { version: self.store.extend(self.version, additions)?, join, is_new: true, warnings })
    }

    /// Fails as attaching would, and writes nothing. So an alignment can be tried before it is published. Errors call it
    /// `file`.
    pub fn try_attaching(&self, source: &Version, file: &str, pattern: Option<&str>) -> Result<()> {
        self.fit(source, file, pattern).map(drop)
    }

    /// Opens an alignment and matches its rows, of which at least one has to name a leaf.
    fn fit(&self, source: &Version, file: &str, pattern: Option<&str>) -> Result<(Tree, Join, Matched)> {
        let reference = self.version.reference();
        if self.version.is_alignment() || !source.is_alignment() {
            let cause = format!("it cannot be attached to {reference}; only an alignment can, to a tree");
            return Err(Error::refused(file, cause));
        }
        let rows = self.open_rows(source)?;
        let rule = self.rule_for(&rows, pattern.map(compiled).transpose()?.as_ref())?;
        let matched = self.match_rows(&rows, &rule)?;
        let join = self.report_on(&rows, &rule, &matched)?;
        if join.matched > 0 {
            return Ok((rows, join, matched));
        }
        let leaves = listed(&join.leaf_examples);
        let names = listed(&join.row_examples);
        let cause = format!(
            "no sequence names a leaf of {reference}. Its leaves include {leaves}; the sequences {names}"
        );
        Err(Error::NoMatch {
            file: file.to_owned(),
            cause,
            suggestion: self.suggest_for(&rows, 0)?.map(Box::new),
        })
    }

    /// Writes an alignment's rows in the order of the leaves, without publishing them. There is no attachment if no
    /// name matches.
    pub fn stage_attachment(
        &self,
        source: &Version,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Join, Option<NewAttachment>)> {
        self.stage_by_rule(source, &Rule::loose(), warnings)
    }

    /// Does the same for the alignment of another tree, with names matched as they were there.
    pub fn stage_attachment_like(&self, other: &Attachment) -> Result<(Join, Option<NewAttachment>)> {
        self.stage_by_rule(&other.source, &Rule { is_loose: true, ..Rule::of(&other.join)? }, &mut Vec::new())
    }

    fn stage_by_rule(
        &self,
        source: &Version,
        rule: &Rule,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Join, Option<NewAttachment>)> {
        let rows = self.open_rows(source)?;
        let mut matched = self.match_rows(&rows, rule)?;
        let join = self.report_on(&rows, rule, &matched)?;
        warnings.append(&mut matched.warnings);
        self.write_attachment(source, &rows, &join, &matched).map(|attachment| (join, attachment))
    }

    fn open_rows(&self, source: &Version) -> Result<Tree> {
        let rows = self.store.tree(source, Access::Sweep)?;
        rows.verify_nodes()?;
        Ok(rows)
    }

    fn report_on(
        &self,
        rows: &Tree,
        rule: &Rule,
        Matched { source_rows, placed, .. }: &Matched,
    ) -> Result<Join> {
        let mut join = Join::default();
        let mut names = [rows, self.tree].map(Tree::names);
        let unplaced = (0..rows.summary().leaves).filter(|&row| placed.count(row..row + 1) == 0);
        let bare =
            (0..).zip(source_rows.iter()).filter(|&(_, &row)| row == Alignment::NO_ROW).map(|(leaf, _)| leaf);
        for row in unplaced.take(Cases::EXAMPLES) {
            join.row_examples.push(shortened(names[0].get(NodeId(row + 1))?));
        }
        for leaf in bare.clone().take(Cases::EXAMPLES) {
            join.leaf_examples.push(shortened(names[1].get(self.tree.leaf(LeafRank(leaf))?)?));
        }
        rule.record_in(&mut join);
        join.matched = placed.len().into();
        join.unmatched_rows = (rows.summary().leaves - placed.len()).into();
        join.unmatched_leaves = bare.count() as u32;
        Ok(join)
    }
}
