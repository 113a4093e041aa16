//! The transactions that give the catalogue new columns.

use std::collections::HashSet;

use redb::{ReadableTable, WriteTransaction};

use super::database::{LAST_NUMBERS, VERSIONS};
use super::version::since_1970;
use super::{TransactionError, current, folders_of, put, read_versions};
use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{
    Edit, Error, NewAttachment, NewTable, Reference, Result, Source, Staging, Store, TreeSummary, Version,
};

/// The columns of a version that is about to be published.
pub struct Content {
    summary: TreeSummary,
    columns: ColumnSet,
    staged: Option<Staged>,
    /// The tables, alignment and annotations that the version starts out with.
    pub additions: Additions,
    /// The alignment that came in the same file. It is published too, as `NAME-alignment`, and is the source of the
    /// attachments of all that are published with this one.
    pub companion: Option<Box<(Content, Source)>>,
}

/// What a version gains in one transaction.
#[derive(Default)]
#[non_exhaustive]
pub struct Additions {
    /// New tables, whose fields replace those of the same names.
    pub tables: Vec<NewTable>,
    /// An alignment, which replaces any that the version has.
    pub attachment: Option<NewAttachment>,
    /// Changes to the version's marks, notes, saved views and bookmarks.
    pub edits: Vec<Edit>,
}

impl Content {
    /// Takes newly written columns, and returns once they are safe on disk.
    pub fn new(staging: Staging, summary: TreeSummary) -> Result<Self> {
        let staged = staging.sync()?;
        Ok(Self {
            summary,
            columns: staged.columns.clone(),
            staged: Some(staged),
            additions: Additions::default(),
            companion: None,
        })
    }

    /// Reuses the columns of a version that is already in the store.
    pub fn shared_with(version: &Version) -> Self {
        let Version { mut summary, columns, .. } = version.clone();
        summary.alignment.take_if(|alignment| !alignment.is_alone);
        Self { summary, columns, staged: None, additions: Additions::default(), companion: None }
    }

    /// Returns the summary of the tree.
    pub fn summary(&self) -> &TreeSummary {
        &self.summary
    }

    /// Returns a version through which the tree can be read before it is published. Its number is 0, which no other
    /// has.
    pub fn draft(&self, name: &str) -> Version {
        let mut version = Version {
            name: name.to_owned(),
            number: 0,
            added_at: since_1970().as_secs(),
            source: Source::default(),
            summary: self.summary.clone(),
            tables: Vec::new(),
            attachment: None,
            id: fastrand::u64(1..),
            columns: self.columns.clone(),
        };
        self.additions.attachment.iter().for_each(|new| new.put_on(&mut version));
        version
    }
}

impl Store {
    /// Makes each content the next version of one dataset, all in one transaction. `choose_name` sees the versions
    /// that exist within that transaction, so two writers cannot take the same free name.
    pub fn publish(
        &self,
        choose_name: impl FnOnce(&[Version]) -> String,
        mut contents: Vec<(Content, Source)>,
    ) -> Result<Vec<Version>> {
        let _span = tracing::info_span!("publish").entered();
        self.database.write(|transaction| {
            let existing = read_versions(&transaction.open_table(VERSIONS)?)?;
            let name = choose_name(&existing);
            let mut folders = folders_of(&existing);
            Reference::check_name(&name)?;
            let is_of_other_kind = |old: &Version| {
                contents.iter().any(|(new, _)| new.summary.is_alignment() != old.is_alignment())
            };
            if existing.iter().any(|old| old.name == name && is_of_other_kind(old)) {
                return Err(Error::Refused(format!("{name:?} cannot hold both trees and alignments")).into());
            }
            let mut publish = |name: &str,
                               contents: &mut [(Content, Source)]|
             -> Result<Vec<_>, TransactionError> {
                let newest =
                    existing.iter().rfind(|version| version.name == name).map(|version| version.number);
                let removed = transaction.open_table(LAST_NUMBERS)?.get(name)?.map(|number| number.value());
                let add = |(number, (content, source)): (u32, &mut (Content, Source))| {
                    let version = Version { number, source: source.clone(), ..content.draft(name) };
                    content.staged.iter_mut().for_each(|staged| admit(staged, &mut folders));
                    self.add_to(transaction, version, &mut content.additions, &mut folders)
                };
                (newest.max(removed).unwrap_or(0) + 1..).zip(contents).map(add).collect()
            };
            if let Some(mut companion) = contents.iter_mut().find_map(|(content, _)| content.companion.take())
            {
                for source in
                    publish(&companion_name(&name, &existing), std::slice::from_mut(&mut companion))?
                {
                    let attachments =
                        contents.iter_mut().flat_map(|(content, _)| &mut content.additions.attachment);
                    attachments.for_each(|new| *new.attachment.source = source.clone());
                }
            }
            publish(&name, &mut contents)
        })
    }

    /// Commits additions to a stored version, and returns the version as it is afterwards.
    pub fn extend(&self, version: &Version, mut additions: Additions) -> Result<Version> {
        self.database.write(|transaction| {
            let mut folders = folders_of(&read_versions(&transaction.open_table(VERSIONS)?)?);
            self.add_to(transaction, current(transaction, version)?, &mut additions, &mut folders)
        })
    }

    /// Writes a version's record with its additions. `folders` are those that are sure to be on disk.
    fn add_to(
        &self,
        transaction: &WriteTransaction,
        mut version: Version,
        additions: &mut Additions,
        folders: &mut HashSet<String>,
    ) -> Result<Version, TransactionError> {
        for NewTable { table, staged } in &mut additions.tables {
            for old in &mut version.tables {
                old.fields.retain(|old| table.fields.iter().all(|new| new.name != old.name));
            }
            version.tables.retain(|old| !old.fields.is_empty());
            version.tables.push(table.clone());
            staged.iter_mut().for_each(|staged| admit(staged, folders));
        }
        if let Some(new) = &mut additions.attachment {
            new.put_on(&mut version);
            admit(&mut new.staged, folders);
        }
        if version.column_sets().flat_map(ColumnSet::folders).any(|folder| !folders.contains(folder)) {
            return Err(Error::Refused(
                "a version that this builds on was removed meanwhile; try again".into(),
            )
            .into());
        }
        put(transaction, &version)?;
        if !additions.edits.is_empty() {
            crate::annotations::apply(
                transaction,
                &version,
                std::mem::take(&mut additions.edits),
                self.scratch(),
            )?;
        }
        Ok(version)
    }
}

/// Returns a name for a file's alignment that is free, or that only earlier such alignments have.
fn companion_name(name: &str, existing: &[Version]) -> String {
    let stem = format!("{name}-alignment");
    let is_fit = |name: &String| existing.iter().all(|old| old.name != *name || old.is_companion());
    let numbered = (2u64..).map(|number| format!("{stem}-{number}"));
    std::iter::once(stem.clone()).chain(numbered).find(is_fit).unwrap_or(stem)
}

fn admit(staged: &mut Staged, folders: &mut HashSet<String>) {
    staged.keep();
    folders.insert(staged.columns.folder.clone());
}
