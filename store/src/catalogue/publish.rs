//! The transactions that give the catalogue new columns.

use std::collections::HashSet;

use redb::ReadableTable;

use super::database::{LAST_NUMBERS, VERSIONS};
use super::listing::{folders_in, newest_in, version_at};
use super::{Transaction, TransactionError, current, put};
use crate::annotations::edit_count;
use crate::column::ColumnSet;
use crate::staging::Staged;
use crate::{Additions, Content, Error, Reference, Result, Source, Store, Version};

/// What a publisher has seen of the store, and has based its new versions on.
#[derive(Clone, Copy)]
pub struct Premise<'a> {
    /// The name of the dataset that gains them.
    pub name: &'a str,
    /// The newest version of that dataset, or `None` if the name is free.
    pub newest: Option<&'a Version>,
    /// The version whose tables and annotations they take over, with its [edit count](Store::edit_count).
    pub followed: Option<(&'a Version, u64)>,
}

impl Premise<'_> {
    fn holds(self, transaction: &Transaction) -> Result<bool, TransactionError> {
        let table = transaction.open_table(VERSIONS)?;
        let identity = |version: &Version| (version.number, version.id);
        if newest_in(&*table, self.name)?.as_ref().map(identity) != self.newest.map(identity) {
            return Ok(false);
        }
        let Some((followed, edits)) = self.followed else { return Ok(true) };
        Ok(match version_at(&*table, followed.key())?.filter(|stored| stored.is(followed)) {
            Some(stored) => stored.has_joins_of(followed) && edit_count(transaction, followed)? == edits,
            None => true,
        })
    }
}

impl Store {
    /// Makes each content the next version of one dataset, all in one transaction, and returns the last. If the premise
    /// no longer holds it returns `None`, and leaves the store and the contents as they are.
    pub fn publish(&self, premise: Premise, contents: &mut [(Content, Source)]) -> Result<Option<Version>> {
        let _span = tracing::info_span!("publish").entered();
        let name = premise.name;
        Reference::check_name(name)?;
        let is_of_other_kind =
            |old: &Version| contents.iter().any(|(new, _)| new.summary.is_alignment() != old.is_alignment());
        if premise.newest.is_some_and(is_of_other_kind) {
            return Err(Error::Refused(format!("{name:?} cannot hold both trees and alignments")));
        }
        if contents.is_empty() {
            return Err(Error::Refused(format!("there is nothing to add to {name:?}")));
        }
        self.database.write(|transaction| {
            if !premise.holds(transaction)? {
                return Ok(None);
            }
            let folders = &mut Folders::default();
            if let Some(mut companion) = contents.iter_mut().find_map(|(content, _)| content.companion.take())
                && let name = companion_name(transaction, name)?
                && let Some(source) =
                    self.append(transaction, &name, std::slice::from_mut(&mut companion), folders)?
            {
                let attachments =
                    contents.iter_mut().flat_map(|(content, _)| &mut content.additions.attachment);
                attachments.for_each(|new| *new.attachment.source = source.clone());
            }
            self.append(transaction, name, contents, folders)
        })
    }

    /// Writes the contents as the next versions of a dataset, and returns the last.
    fn append(
        &self,
        transaction: &Transaction,
        name: &str,
        contents: &mut [(Content, Source)],
        folders: &mut Folders,
    ) -> Result<Option<Version>, TransactionError> {
        let newest = newest_in(&*transaction.open_table(VERSIONS)?, name)?.map(|version| version.number);
        let removed = transaction.open_table(LAST_NUMBERS)?.get(name)?.map(|number| number.value());
        let mut last = None;
        for (number, (content, source)) in (newest.max(removed).unwrap_or(0) + 1..).zip(contents) {
            let version = Version { number, source: source.clone(), ..content.draft(name) };
            content.staged.iter_mut().for_each(|staged| folders.admit(staged));
            last = Some(self.add_to(transaction, version, &mut content.additions, folders)?);
        }
        Ok(last)
    }

    /// Commits additions to a stored version, and returns the version as it is afterwards.
    pub fn extend(&self, version: &Version, mut additions: Additions) -> Result<Version> {
        self.database.write(|transaction| {
            let stored = current(transaction, version)?;
            if additions.field_edits.is_some() && !stored.has_joins_of(version) {
                let cause =
                    format!("the fields of {} were changed meanwhile; try again", version.reference());
                return Err(Error::Refused(cause).into());
            }
            let known = stored.column_sets().flat_map(ColumnSet::folders).cloned().collect();
            self.add_to(transaction, stored, &mut additions, &mut Folders { known, has_all: false })
        })
    }

    /// Writes a version's record with its additions.
    fn add_to(
        &self,
        transaction: &Transaction,
        version: Version,
        additions: &mut Additions,
        folders: &mut Folders,
    ) -> Result<Version, TransactionError> {
        let version = additions.applied_to(&version);
        additions.staged().for_each(|staged| folders.admit(staged));
        folders.require(transaction, &version)?;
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

/// Returns a name for a file's alignment that is free, or whose newest version is such an alignment too.
fn companion_name(transaction: &Transaction, name: &str) -> Result<String, TransactionError> {
    let table = transaction.open_table(VERSIONS)?;
    let mut free = format!("{name}-alignment");
    for number in 2u64.. {
        if newest_in(&*table, &free)?.is_none_or(|old| old.is_companion()) {
            break;
        }
        free = format!("{name}-alignment-{number}");
    }
    Ok(free)
}

/// The folders that are sure to be on disk when a transaction commits.
#[derive(Default)]
struct Folders {
    known: HashSet<String>,
    /// True once those of all stored versions are among them.
    has_all: bool,
}

impl Folders {
    fn admit(&mut self, staged: &mut Staged) {
        staged.keep();
        self.known.insert(staged.columns.folder.clone());
    }

    /// Refuses a version that needs any other folder.
    fn require(&mut self, transaction: &Transaction, version: &Version) -> Result<(), TransactionError> {
        while version.column_sets().flat_map(ColumnSet::folders).any(|folder| !self.known.contains(folder)) {
            if std::mem::replace(&mut self.has_all, true) {
                let cause = "a version that this builds on was removed meanwhile; try again";
                return Err(Error::Refused(cause.to_owned()).into());
            }
            self.known.extend(folders_in(&*transaction.open_table(VERSIONS)?)?);
        }
        Ok(())
    }
}
