//! Joins a table to a tree: its rows are read and stored, and then placed on the nodes that they name.

mod choice;
mod commit;
mod key;
mod long;
mod placing;
mod rows;
pub(crate) mod workbook;

use std::fs::File;
use std::path::Path;

use concertina_store::values::is_lineage;
use concertina_store::{Advice, Join, Rows, Version};

use crate::add::naming;
use crate::build::fields::column_names;
use crate::cases::{cases, listed};
use crate::formats::has_title;
use crate::input::{ChunkReader, Records, Scanner, digest, find_delimiter};
use crate::join::rule::{Rule, compiled, inner_ids};
use crate::join::suggestion::{Suggestion, are_few};
use crate::{Error, Format, Result, TreeContext, Warning};
pub(crate) use commit::ReadTable;
use key::KeyFinder;

/// What the user has said about a table. Whatever is left unset is found from the table itself.
#[derive(Clone, Copy, Default)]
pub struct TableOptions<'a> {
    /// The column of names, by its title or its number.
    pub key: Option<&'a str>,
    /// A regular expression, by whose first group names are matched.
    pub pattern: Option<&'a str>,
    /// A workbook's sheet, by its name or its number.
    pub sheet: Option<&'a str>,
}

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
        Ok(Format::Newick | Format::Parents | Format::Lineages) => return Ok(()),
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
        self.join_table_by(path, TableOptions { key, ..TableOptions::default() })
    }

    /// Does the same with further options.
    pub fn join_table_by(
        &self,
        path: &Path,
        TableOptions { key, pattern, sheet }: TableOptions,
    ) -> Result<Joined> {
        let _span = tracing::info_span!("join_table", path = %path.display()).entered();
        let file = naming::shown(path);
        let is_workbook = workbook::is_one(path);
        if sheet.is_some() && !is_workbook {
            return Err(Error::refused(&file, "only an .xlsx workbook has sheets"));
        }
        if let Some(joined) = self.joined_before(path, key, pattern)?.filter(|_| sheet.is_none()) {
            return Ok(joined);
        }
        let budget = self.budget();
        let pattern = pattern.map(compiled).transpose()?;
        let mut finder = KeyFinder::new(self.tree)?;
        let mut warnings = Vec::new();
        let mut scanner = match is_workbook {
            true => {
                let text = self.sheet_as_text((path, &file), sheet, &mut warnings)?;
                Scanner::new(ChunkReader::new(Box::new(text), self.memory / 2, self.progress), &file)
            }
            false => self.scan(path, &file)?,
        };
        check_is_table(&mut scanner, &file)?;
        let mut records = Records::of_table(&mut scanner)?;
        let mut rows = rows::read(&mut records, &file, self.tree, &budget, &mut finder)?;
        let mut join = Join::default();
        join.has_semicolons = records.delimiter == Some(b';');
        warnings.extend(records.warning());
        let mut read = scanner.finish()?;
        // A chosen sheet goes by its own text, so that it is not taken for the first one later.
        if is_workbook && sheet.is_none() {
            let unreadable = |cause| Error::Open { file: file.clone(), cause };
            read = digest(File::open(path).map_err(unreadable)?, self.progress)?.map_err(unreadable)?;
        }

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
        join.lineages = (0..names.len()).find(|&column| {
            let lineages = rows.head_cells(column).filter(|cell| is_lineage(cell)).count();
            lineages > 0 && 2 * lineages >= rows.head_cells(column).filter(|cell| !cell.is_empty()).count()
        });
        join.columns = names;
        let count = rows.count + u64::from(!choice.has_header);
        let mut rows = self.keep_rows(rows, choice.has_header, &file)?;
        let earlier_warnings = warnings.len();
        let mut fields = self.make_fields(&rows, &mut join, &mut warnings)?;
        if self.lacks_inner_ids(&rows, choice.column, &join)? {
            join.has_inner_ids = true;
            warnings.truncate(earlier_warnings);
            fields = self.make_fields(&rows, &mut join, &mut warnings)?;
        }

        let leaves = self.tree.summary().leaves;
        let mut suggestion = None;
        if let Some(finding) = choice.to_suggest.filter(|_| are_few(join.matched, count, leaves)) {
            let matched = self.try_rule(&rows, finding.column, finding.rule.clone())?.matched;
            suggestion = Suggestion::of(finding, matched, count, leaves);
        }
        let variable = usize::from(choice.column == 0);
        if long::may_be_long(&join, &warnings)
            && let Some((wide, titles)) = self.widen(&rows, &join, [choice.column, variable])?
        {
            let [variable, value] =
                [variable, 3 - choice.column - variable].map(|place| &join.columns[place]);
            let how = format!(
                "it was read as a long table: each {variable:?} is a field, with its values from {value:?}"
            );
            warnings.truncate(earlier_warnings);
            warnings.push(Warning::Interpreted { how });
            join.columns = titles;
            join.lineages = None;
            rows = wide;
            fields = self.make_fields(&rows, &mut join, &mut warnings)?;
        }
        warnings.extend(join.has_inner_ids.then_some(Warning::InnerIds));
        self.finish_join(path, ReadTable { digest: read, rows, join, fields, warnings }, suggestion)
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
