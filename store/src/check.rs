//! Reads a whole store and compares it with its checksums.

use std::collections::{BTreeMap, HashSet};

use crate::column::{ColumnSet, verify_file};
use crate::{Access, Error, Reference, Repair, Result, Store, Version, alignment, comparison};

/// What is damaged, which decides how it is mended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A version's own columns are damaged. The text says where they came from.
    Data(String),
    /// The columns of the table with this path are damaged.
    Table(String),
    /// The columns of the attached alignment with this reference are damaged.
    Attachment(String),
    /// The columns of the reference genome from this path are damaged.
    Genome(String),
    /// The columns that an edit of the fields has made are damaged.
    EditedFields,
    /// A version's marks, notes or bookmarks cannot be read.
    Annotations,
    /// A comparison or a grid of differences was damaged. It has been forgotten, and is worked out again when it is
    /// needed.
    Kept,
    /// The copy of the catalogue was damaged or missing. It has been written again, unless the store is read-only.
    Copy,
    /// The catalogue is damaged. Unless it could be put back to its last sound state, nothing else has been checked.
    Catalogue {
        /// True if it has been put back to its last sound state.
        is_repaired: bool,
    },
}

/// One fault that a check has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Damage {
    /// What is damaged.
    pub part: Part,
    /// The damaged version, or `None` for a part that belongs to no single version.
    pub version: Option<Reference>,
    /// What is wrong, with the name of the file.
    pub cause: String,
}

/// The result of checking a store.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// The number of versions that were checked.
    pub versions: usize,
    /// The number of column files that were checked.
    pub files: usize,
    /// The size of those files.
    pub bytes: u64,
    /// The faults that were found.
    pub damage: Vec<Damage>,
    /// The number of folders and drafts that killed commands had left, and that were removed.
    pub leftovers: usize,
    /// True if the store is read-only. Leftovers then stay, and so does damage to what could be worked out again.
    pub is_read_only: bool,
}

fn parts_of(version: &Version) -> Vec<(Part, &ColumnSet)> {
    let mut parts = vec![(Part::Data(version.source.origin().to_owned()), &version.columns)];
    for table in &version.tables {
        parts.extend(
            [&table.columns, &table.rows].map(|columns| (Part::Table(table.source.path.clone()), columns)),
        );
    }
    if let Some(attachment) = &version.attachment {
        let part = Part::Attachment(attachment.source.reference().to_string());
        parts
            .extend([&attachment.columns, &attachment.source.columns].map(|columns| (part.clone(), columns)));
    }
    parts.extend(
        version.genome.iter().map(|genome| (Part::Genome(genome.source.path.clone()), &genome.columns)),
    );
    let edited = version.field_edits.iter().flat_map(|made| &made.columns);
    parts.extend(edited.map(|columns| (Part::EditedFields, columns)));
    parts
}

/// Returns an error's file and cause, without the words that call it damaged.
fn cause_of(error: &Error) -> String {
    match error {
        Error::Damaged { path, cause } => format!("{}: {cause}", path.display()),
        Error::DamagedCatalogue { path, cause } => format!("{}: {cause}", path.display()),
        other => other.to_string(),
    }
}

impl Store {
    /// Compares the whole store with its checksums, and changes no dataset or annotation. `on_read` is given the
    /// number of bytes just read and that of the whole store.
    pub fn check(&self, on_read: &mut dyn FnMut(u64, u64)) -> Result<Checked> {
        let _span = tracing::info_span!("check").entered();
        let mut checked = Checked { is_read_only: self.is_read_only(), ..Checked::default() };
        let damage =
            |is_repaired, cause| Damage { part: Part::Catalogue { is_repaired }, version: None, cause };
        match self.database.check() {
            Ok(true) => {}
            Ok(false) => {
                checked.damage.push(damage(true, "the catalogue did not match its checksums".to_owned()))
            }
            Err(error @ Error::DamagedCatalogue { .. }) => {
                checked.damage.push(damage(false, cause_of(&error)));
                return Ok(checked);
            }
            Err(error) => return Err(error),
        }
        let copy = self.database.check_copy()?;
        checked.damage.extend(copy.damage.map(|cause| Damage { part: Part::Copy, version: None, cause }));
        self.each_column_set(|columns| checked.bytes += columns.bytes())?;
        let mut faults = BTreeMap::<String, Vec<String>>::new();
        self.each_column_set(|columns| {
            for (name, entry) in columns.entries.iter() {
                let path = self.folder(columns, Access::Sweep).path_of(name);
                if let Err(error) = verify_file(&path, entry, &mut |bytes| on_read(bytes, checked.bytes)) {
                    faults.entry(columns.folder.clone()).or_default().push(cause_of(&error));
                }
                checked.files += 1;
            }
        })?;

        // Whatever another program has removed meanwhile is missing, but not damaged.
        let faults_in =
            |columns: &ColumnSet| faults.get(columns.folder.as_str()).into_iter().flatten().cloned();
        for version in self.each_version() {
            checked.versions += 1;
            checked.damage.extend(self.damage_of(&version?, faults_in));
        }
        let mut spoilt = self.database.read(cached_column_sets)?;
        spoilt.retain(|columns| faults.contains_key(columns.folder.as_str()));
        let as_damage = |cause| Damage { part: Part::Kept, version: None, cause };
        checked.damage.extend(spoilt.iter().flat_map(faults_in).map(as_damage));
        if !checked.is_read_only && self.database.exists()? {
            checked.leftovers = self.collect_leftovers(None)? + usize::from(copy.had_draft);
            self.forget_kept(&spoilt)?;
        }
        Ok(checked)
    }

    /// Visits the columns of every version and of all that is kept, once for each folder.
    fn each_column_set(&self, mut visit: impl FnMut(&ColumnSet)) -> Result<()> {
        let mut seen = HashSet::new();
        let mut visit_once = |columns: &ColumnSet| {
            if seen.insert(columns.folder.clone()) {
                visit(columns);
            }
        };
        for version in self.each_version() {
            version?.column_sets().for_each(&mut visit_once);
        }
        self.database.read(cached_column_sets)?.iter().for_each(visit_once);
        Ok(())
    }

    /// Makes a damaged or missing catalogue again from its copy, and returns `None` if it is sound. Nothing is thrown
    /// away: the damaged files are kept, and so are any columns whose version is lost.
    pub fn repair(&self) -> Result<Option<Repair>> {
        let repair = self.database.repair()?;
        if let Some(Repair { backup: Some(backup), .. }) =
            repair.as_ref().filter(|done| !done.losses.is_empty())
        {
            self.collect_leftovers(Some(backup))?;
        }
        Ok(repair)
    }

    fn damage_of<I: Iterator<Item = String>>(
        &self,
        version: &Version,
        faults_in: impl Fn(&ColumnSet) -> I,
    ) -> Vec<Damage> {
        let parts = parts_of(version);
        let mut found = Vec::new();
        for (part, columns) in &parts {
            found.extend(faults_in(columns).map(|cause| (part.clone(), cause)));
        }
        // Only opening knows the size that each column's items must have.
        if let (true, Err(error)) = (found.is_empty(), self.tree(version, Access::Sparse))
            && !matches!(error, Error::Removed(_))
        {
            found.push((parts[0].0.clone(), cause_of(&error)));
        }
        if let Err(error) = self.annotations(version, None) {
            found.push((Part::Annotations, cause_of(&error)));
        }
        found
            .into_iter()
            .map(|(part, cause)| Damage { part, version: Some(version.reference()), cause })
            .collect()
    }

    fn forget_kept(&self, column_sets: &[ColumnSet]) -> Result<()> {
        let folders: HashSet<_> = column_sets.iter().map(|columns| columns.folder.as_str()).collect();
        if folders.is_empty() {
            return Ok(());
        }
        self.database.write(|transaction| {
            comparison::forget(transaction, &folders)?;
            alignment::kept::forget(transaction, &folders)
        })?;
        folders.iter().for_each(|folder| crate::staging::discard(&self.dir, folder));
        Ok(())
    }
}

/// Returns the columns of all that can be worked out again: comparisons and grids of differences.
pub(crate) fn cached_column_sets(
    transaction: &redb::ReadTransaction,
) -> Result<Vec<ColumnSet>, crate::catalogue::TransactionError> {
    Ok([comparison::column_sets(transaction)?, alignment::kept::column_sets(transaction)?].concat())
}
