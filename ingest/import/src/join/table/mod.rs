//! Joins a CSV or TSV table to a tree: its rows are read and stored, and then placed on the nodes that they name.

mod choice;
mod key;
mod placing;
mod rows;

use std::fs::File;
use std::path::Path;

use concertina_store::{Additions, Advice, Join, NewTable, Rows, Source, Version};

use crate::add::naming;
use crate::build::fields::column_names;
use crate::cases::{Cases, cases, listed};
use crate::formats::has_title;
use crate::input::{Records, Scanner, digest, find_delimiter};
use crate::join::rule::{Rule, compiled, has_pattern, inner_ids};
use crate::join::suggestion::{Suggestion, are_few};
use crate::{Error, Format, Result, Stage, TreeContext, Warning};
use key::KeyFinder;

/// The result of joining a table to a tree.
#[derive(Debug)]
#[non_exhaustive]
pub struct Joined {
    /// The version with its new fields.
    pub version: Version,
    /// How the rows matched the tree.
    pub join: Join,
    /// False if the version had this table already.
    pub is_new: bool,
    /// What the user should know about the rows.
    pub warnings: Vec<Warning>,
}

impl Joined {
    /// Describes what matched and what did not, in a few lines for the user.
    pub fn report(&self) -> Vec<String> {
        let Join { key, matched, unmatched_rows, unmatched_leaves, fields, .. } = &self.join;
        let verb = if self.is_new { "Joined" } else { "Already joined" };
        let reference = self.version.reference();
        let mut lines = vec![format!(
            "{verb} to {reference} by the column {key:?}. Rows matched: {matched}. Fields: {fields}"
        )];
        for (what, count, examples) in [
            ("Rows that name no node", *unmatched_rows, &self.join.row_examples),
            ("Leaves without a row", u64::from(*unmatched_leaves), &self.join.leaf_examples),
        ] {
            lines.extend((count > 0).then(|| cases(what, count, examples)));
        }
        lines
    }
}

pub(crate) fn starts_like_a_table(head: &[u8]) -> bool {
    let text = head.trim_ascii();
    !matches!(text.first(), Some(b'(' | b'['))
        && memchr::memchr2(b'\n', b'\r', text).is_some()
        && !text.ends_with(b");")
        && Format::detect(head) == Ok(Format::Newick)
        && !has_title(head)
        && find_delimiter(head).is_some()
}

/// Refuses a file that is plainly something else.
fn check_is_table(scanner: &mut Scanner, file: &str) -> Result<()> {
    let head = scanner.rest()?;
    let (what, way_out) = match Format::detect(head) {
        _ if crate::join::marks::has_header(head) => {
            return Err(Error::unsuitable(file, "these are marks", Advice::ImportMarks));
        }
        Ok(Format::Newick | Format::Parents) => return Ok(()),
        Err(foreign) if foreign.is_table => return Ok(()),
        Ok(format) => (format.in_words(), ""),
        Err(foreign) => (foreign.what, foreign.way_out),
    };
    let way_out = if way_out.is_empty() { "; save the table as CSV or TSV" } else { way_out };
    Err(Error::refused(file, format!("this looks like {what}{way_out}")))
}

impl TreeContext<'_> {
    /// Joins a file, or standard input for `-`. `key` is a column's name or number; by default the one that fits best.
    /// Fields of the same names are replaced. After an error the store is as it was.
    pub fn join_table(&self, path: &Path, key: Option<&str>) -> Result<Joined> {
        self.join_table_by(path, key, None)
    }

    /// Joins a table, with names matched by the first group of a regular expression if there is one.
    pub fn join_table_by(&self, path: &Path, key: Option<&str>, pattern: Option<&str>) -> Result<Joined> {
        let _span = tracing::info_span!("join_table", path = %path.display()).entered();
        if let Some(join) = self.joined_before(path, key, pattern)? {
            return Ok(Joined { version: self.version.clone(), join, is_new: false, warnings: Vec::new() });
        }
        let file = naming::shown(path);
        let budget = self.budget();
        let pattern = pattern.map(compiled).transpose()?;
        let mut finder = KeyFinder::new(self.tree)?;
        let mut scanner = self.scan(path, &file)?;
        check_is_table(&mut scanner, &file)?;
        let mut records = Records::of_table(&mut scanner)?;
        let mut rows = rows::read(&mut records, &file, self.tree, &budget, &mut finder)?;
        let has_semicolons = records.delimiter == Some(b';');
        let mut warnings = Vec::from_iter(records.warning());
        let digest = scanner.finish()?;
        let mut source = Source::default();
        let mut join = Join::default();
        source.path = naming::absolute(path);
        source.bytes = digest.bytes;
        source.hash = digest.hash;

        let mut names = column_names(&rows.first);
        let chosen = key.map(|key| column_called(key, &names).map_err(|cause| Error::refused(&file, cause)));
        let choice = self.choose(&mut rows, &finder, chosen.transpose()?, pattern.as_ref())?;
        if !choice.has_header {
            names = column_names(&vec![String::new(); names.len()]);
            warnings.push(Warning::NoHeader);
        }
        warnings.extend(rows.short_rows.clone());
        join.key = names[choice.column].clone();
        warnings.extend(
            choice
                .rival
                .map(|rival| Warning::RivalKey { key: join.key.clone(), rival: names[rival].clone() }),
        );
        choice.rule.record_in(&mut join);
        join.has_semicolons = has_semicolons;
        join.columns = names;
        let count = rows.count + u64::from(!choice.has_header);
        let rows = self.keep_rows(rows, choice.has_header, &file)?;
        let earlier_warnings = warnings.len();
        let (mut staging, mut fields) = self.make_fields(&rows, &mut join, &mut warnings)?;
        if self.lacks_inner_ids(&rows, choice.column, &join)? {
            join.has_inner_ids = true;
            warnings.truncate(earlier_warnings);
            (staging, fields) = self.make_fields(&rows, &mut join, &mut warnings)?;
        }
        warnings.extend(join.has_inner_ids.then_some(Warning::InnerIds));
        // A later version does not say how it has matched, so it may respell only what the user has been told of.
        join.is_loose = warnings.iter().any(|warning| matches!(warning, Warning::Respelled { .. }));

        let leaves = self.tree.summary().leaves;
        let mut suggestion = None;
        if let Some(finding) = choice.to_suggest.filter(|_| are_few(join.matched, count, leaves)) {
            let matched = self.try_rule(&rows, finding.column, finding.rule.clone())?.matched;
            suggestion = Suggestion::of(finding, matched, count, leaves);
        }
        if join.matched == 0 {
            let cause = format!(
                "no row names a node of {}. Its leaves include {}; the column {:?} has {}",
                self.version.reference(),
                listed(&join.leaf_examples),
                join.key,
                listed(&join.row_examples),
            );
            return Err(Error::NoMatch { file, cause, suggestion: suggestion.map(Box::new) });
        }
        warnings.extend(suggestion.map(Warning::FewMatches));
        let mut replaced = Cases::default();
        fields.iter().for_each(|field| {
            replaced.add(self.tree.field(&field.name).is_ok().into(), || field.name.clone())
        });
        warnings.extend(replaced.warning(|count, examples| Warning::ReplacedFields { count, examples }));
        self.progress.begin(Stage::Saving, 0);
        self.progress.check()?;
        let mut additions = Additions::default();
        additions.tables.push(NewTable::new(staging, rows, source, join.clone(), fields)?);
        let version = self.store.extend(self.version, additions)?;
        Ok(Joined { version, join, is_new: true, warnings })
    }

    /// Returns whether all rows that have no node yet are those of inner nodes, by their ids.
    fn lacks_inner_ids(&self, rows: &Rows, key: usize, join: &Join) -> Result<bool> {
        let are_numbers = join.row_examples.iter().all(|key| key.parse::<u32>().is_ok());
        if join.has_inner_ids || !are_numbers || join.unmatched_rows == 0 || inner_ids(self.tree)?.is_empty()
        {
            return Ok(false);
        }
        Ok(self.try_rule(rows, key, Rule { has_inner_ids: true, ..Rule::of(join)? })?.unmatched.count == 0)
    }

    /// Returns the report on this content, if its rows and all its fields are there and sound.
    fn joined_before(&self, path: &Path, key: Option<&str>, pattern: Option<&str>) -> Result<Option<Join>> {
        let bytes = path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        let mut whole = self.version.tables.iter().filter(|table| {
            Some(table.source.bytes) == bytes
                && table.fields.len() == table.join.fields
                && key.is_none_or(|key| key == table.join.key)
                && has_pattern(&table.join, pattern)
        });
        let Some(file) = whole.clone().next().and_then(|_| File::open(path).ok()) else { return Ok(None) };
        self.progress.begin(Stage::Comparing, bytes.unwrap_or(0));
        let Ok(digest) = digest(file, self.progress)? else { return Ok(None) };
        let is_sound = |name: &str| self.tree.field(name).and_then(|field| field.verify()).is_ok();
        let same = whole.find(|table| {
            table.source.hash == digest.hash
                && table.fields.iter().all(|field| is_sound(&field.name))
                && Rows::of(table).open(self.store).and_then(|rows| rows.verify()).is_ok()
        });
        Ok(same.map(|table| table.join.clone()))
    }
}

fn column_called(key: &str, names: &[String]) -> Result<usize, String> {
    let loosely = key.trim_start_matches('#').trim();
    (names.iter().position(|name| name == key))
        .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(loosely)))
        .or_else(|| key.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < names.len()))
        .ok_or_else(|| {
            format!("there is no column {key:?}; the header has {}", listed(&names[..names.len().min(30)]))
        })
}
