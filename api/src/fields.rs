//! Listing and editing a version's fields. An edit is kept as a rule, which applies to later tables and versions too.

use std::path::{Path, PathBuf};

use concertina_store::{Additions, FieldEdit as Rule, FieldKind};
use serde::Serialize;

use crate::{Dataset, Error, Job, Library, Owner, Result, Version};

const MOST_PARTS: usize = 200;

/// A change to a version's fields. Where one reads a `field`, the word `name` stands for the names of the leaves.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FieldEdit {
    /// Removes the field of this name. An attribute stays in the tree's own text, and so in its export as Newick.
    Remove(String),
    /// Gives a field another name.
    Rename {
        /// Its present name.
        field: String,
        /// Its new name, which must be free.
        name: String,
    },
    /// Reads a field's values as another kind.
    Retype {
        /// The field.
        field: String,
        /// One of [`FieldDetails::KINDS`].
        kind: String,
    },
    /// Makes a field of the first group of a regular expression, or of all that it matches if it has no group.
    Extract {
        /// What it reads.
        field: String,
        /// The regular expression.
        pattern: String,
        /// The new field's name, which must be free.
        name: String,
    },
    /// Makes a field of each part of a value.
    Split {
        /// What it reads.
        field: String,
        /// What stands between the parts.
        separator: String,
        /// A free name for each part. An empty one leaves its part out.
        names: Vec<String>,
    },
    /// Makes a field of each rank of a lineage.
    Ranks {
        /// What it reads.
        field: String,
        /// What stands before each rank in the new fields' names.
        prefix: String,
    },
    /// Gives a field's values the colours in a table of values and colours.
    Colors {
        /// The field, or a site such as `site:S:501`.
        field: String,
        /// The table. The path `-` is standard input.
        path: PathBuf,
    },
    /// Applies all edits again where their columns are damaged, and runs the saved queries again.
    Refresh,
}

/// A description of one field. As JSON it is what `concertina field ls --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FieldDetails {
    /// The field's name.
    pub name: String,
    /// One of [`Self::KINDS`].
    pub kind: &'static str,
    /// What its values describe.
    pub owner: Owner,
    /// How many leaves have a value.
    pub leaves: u32,
    /// Where it comes from, in words: the tree, a table's file, or an edit.
    pub source: String,
}

impl FieldDetails {
    /// The kinds that a field can have.
    pub const KINDS: [&str; 6] = ["category", "number", "date", "range", "list", "text"];

    /// Describes the fields of a version.
    pub fn of(version: &Version) -> Vec<Self> {
        let describe = |field: &concertina_store::FieldInfo| {
            let is_among = |fields: &[concertina_store::FieldInfo]| {
                fields.iter().any(|other| std::ptr::eq(other, field))
            };
            let table = version.tables.iter().find(|table| is_among(&table.fields));
            let file = table.map(|table| {
                Path::new(&table.source.path).file_name().unwrap_or_default().display().to_string()
            });
            let edit = version
                .field_edits
                .iter()
                .find(|made| is_among(&made.fields))
                .map(|made| in_words(&made.edit));
            let own = if field.is_inferred { "the labels of inner nodes" } else { "the tree" };
            Self {
                name: field.name.clone(),
                kind: FieldKind::ALL
                    .iter()
                    .find(|(kind, _)| *kind == field.kind)
                    .map_or("", |(_, word)| word),
                owner: field.owner,
                leaves: field.leaves,
                source: file.or(edit).unwrap_or_else(|| own.to_owned()),
            }
        };
        version.fields().map(describe).collect()
    }
}

fn in_words(rule: &Rule) -> String {
    let input = rule.input().unwrap_or("the names");
    match rule {
        Rule::Translate => "the mutations and the genes".to_owned(),
        Rule::Rename { .. } => format!("{input}, renamed"),
        Rule::Retype { .. } => format!("{input}, retyped"),
        Rule::Extract { pattern, .. } => format!("{input}, by {pattern}"),
        _ => format!("{input}, split"),
    }
}

impl Library {
    /// Changes a version's fields, and returns the version as it is afterwards. After an error the store is as it was.
    pub fn edit_fields(&self, version: &Version, edit: &FieldEdit, job: Job) -> Result<Version> {
        let version = self.current(version)?;
        // The columns that edits have made are not needed for this, and may be the damaged ones.
        let dataset = self.open_version(version.unedited())?;
        let context = concertina_import::TreeContext { version: &version, ..dataset.context(job) };
        let mut rules = context.field_edits();
        let mut additions = Additions::default();
        let mut colors = version.field_colors.clone();
        let rule = rule_for(&dataset, &version, edit)?;
        match (edit, &rule) {
            (FieldEdit::Colors { field, path }, _) => {
                drop(colors.insert(field.clone(), context.read_colors(path, field)?))
            }
            (_, Some(Rule::Remove { field })) if is_free_column(&version, field) => {
                additions.dropped_columns.push(field.clone())
            }
            (_, Some(Rule::Remove { field })) if matches!(rules.last(), Some(Rule::Extract { name, .. }) if name == field) => {
                drop(rules.pop())
            }
            (_, Some(rule)) => rules.push(rule.clone()),
            (_, None) => {}
        }
        if let Some(Rule::Rename { field, name }) = &rule
            && let Some(chosen) = colors.remove(field)
        {
            colors.insert(name.clone(), chosen);
        }
        additions.field_colors = Some(colors);
        let mut warnings = Vec::new();
        context.apply_field_edits(rules, &mut additions, &mut warnings)?;
        let made = additions.field_edits.iter().flatten().last().map(|new| new.record());
        if let Some(made) =
            made.filter(|made| Some(&made.edit) == rule.as_ref() && !matches!(made.edit, Rule::Remove { .. }))
        {
            if made.fields.is_empty() {
                let causes = String::from_iter(warnings.iter().map(|warning| format!("; {warning}")));
                return Err(Error::Refused(format!("this gives no node a value{causes}")));
            }
            let is_retyping = matches!(made.edit, Rule::Retype { .. });
            made.fields
                .iter()
                .filter(|_| !is_retyping)
                .try_for_each(|field| check_free(&version, &field.name))?;
        }
        job.progress.check()?;
        let version = self.store.extend(&version, additions)?;
        job.warn_of(None, warnings);
        self.rerun_queries(&version, job);
        Ok(version)
    }
}

/// Returns whether a field is a table's column which no edit reads or replaces, so that the table can give it up.
fn is_free_column(version: &Version, name: &str) -> bool {
    let has_it = |fields: &[concertina_store::FieldInfo]| fields.iter().any(|field| field.name == name);
    version.tables.iter().any(|table| has_it(&table.fields))
        && version.field_edits.iter().all(|made| made.edit.input() != Some(name) && !has_it(&made.fields))
}

fn check_free(version: &Version, name: &str) -> Result<()> {
    match () {
        () if name.trim() != name
            || name.is_empty()
            || name.contains(char::is_control)
            || name.starts_with("site:") =>
        {
            Err(Error::Refused(format!("{name:?} cannot be the name of a field")))
        }
        () if version.fields().any(|field| field.name == name) => {
            Err(Error::Refused(format!("there is a field named {name:?} already; remove or rename it first")))
        }
        () => Ok(()),
    }
}

/// Checks an edit, and returns the rule that keeps it. `dataset` has `version` without its edits.
fn rule_for(dataset: &Dataset, version: &Version, edit: &FieldEdit) -> Result<Option<Rule>> {
    let info = |name: &str| version.fields().find(|field| field.name == name);
    let lacking = |name: &str| {
        let fields = version.fields().map(|field| field.name.clone()).collect();
        Error::NoField {
            problem: format!("there is no field {name:?}"),
            dataset: version.reference(),
            fields,
        }
    };
    let input = |name: &String| match info(name) {
        None if name == "name" => Ok(None),
        found => found.map(|_| Some(name.clone())).ok_or_else(|| lacking(name)),
    };
    let changeable = |name: &String| match info(name).ok_or_else(|| lacking(name))? {
        field
            if field.has_sites
                || dataset.tree().mutation_field(false).is_some_and(|own| own.info.name == *name) =>
        {
            Err(Error::Refused(format!(
                "{:?} has the tree's mutations, which queries find under this name",
                field.name
            )))
        }
        _ => Ok(name.clone()),
    };
    Ok(Some(match edit {
        FieldEdit::Remove(field) if is_free_column(version, field) => Rule::Remove { field: field.clone() },
        FieldEdit::Remove(field) => Rule::Remove { field: changeable(field)? },
        FieldEdit::Rename { field, name } => Rule::Rename { field: changeable(field)?, name: name.clone() },
        FieldEdit::Retype { field, kind } => {
            let unknown = || Error::Refused(format!("the kinds are {}", FieldDetails::KINDS.join(", ")));
            let (kind, _) = FieldKind::ALL.into_iter().find(|(_, word)| word == kind).ok_or_else(unknown)?;
            Rule::Retype { field: changeable(field)?, kind }
        }
        FieldEdit::Extract { field, pattern, name } => {
            Rule::Extract { field: input(field)?, pattern: pattern.clone(), name: name.clone() }
        }
        FieldEdit::Split { separator, names, .. }
            if separator.is_empty()
                || names.len() > MOST_PARTS
                || names
                    .iter()
                    .enumerate()
                    .any(|(place, name)| !name.is_empty() && names[..place].contains(name)) =>
        {
            return Err(Error::Refused(format!(
                "splitting needs a separator, and up to {MOST_PARTS} different names"
            )));
        }
        FieldEdit::Split { field, separator, names } => {
            Rule::Split { field: input(field)?, separator: separator.clone(), names: names.clone() }
        }
        FieldEdit::Ranks { field, prefix } => Rule::Ranks { field: input(field)?, prefix: prefix.clone() },
        FieldEdit::Colors { field, .. } if info(field).is_none() && !field.starts_with("site:") => {
            return Err(lacking(field));
        }
        FieldEdit::Colors { .. } | FieldEdit::Refresh => return Ok(None),
    }))
}
