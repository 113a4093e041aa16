//! Runs the steps that a store needs. Each is one transaction that also raises the format, so a kill leaves the store
//! whole in one format or the next, and the next opening goes on from there.

use std::fs::{self, File};
use std::path::Path;

use redb::{Database, ReadableDatabase, WriteTransaction};

use crate::stamp::{META, label, number_in};
use crate::{FormatError, STEPS, format_in, format_of, stamp};

/// The name of the catalogue's file within a store.
pub const CATALOGUE_FILE: &str = "catalogue.redb";

/// Any error of redb, of the JSON kept in it, or of the code within a transaction.
pub type TransactionError = Box<dyn std::error::Error>;

/// A step changes only the catalogue, from one format to the next. Columns stay as they were written, which keeps the
/// backup usable and lets a read-only store be upgraded in memory.
pub type Step = fn(&WriteTransaction) -> Result<(), TransactionError>;

/// The formats that a release knows, by the steps between them.
#[derive(Clone, Copy)]
pub struct Formats(pub &'static [Step]);

impl Formats {
    /// The formats that this release knows.
    pub const RELEASED: Self = Self(STEPS);

    /// Returns the number of the format that the last step leads to.
    pub const fn newest(self) -> u32 {
        1 + self.0.len() as u32
    }

    /// Returns the step that a format needs next, or `None` for the newest format.
    pub fn next_step(self, format: u32) -> Result<Option<Step>, FormatError> {
        match format {
            0 => Err(FormatError::Unknown),
            _ if format > self.newest() => Err(FormatError::Newer(format)),
            _ => Ok(self.0.get(format as usize - 1).copied()),
        }
    }

    /// Refuses a newer store by its label alone.
    pub fn admit_folder(self, store: &Path) -> Result<(), FormatError> {
        format_of(store).map_or(Ok(()), |format| self.next_step(format.max(1)).map(drop))
    }

    /// Refuses a store that a newer release has upgraded since it was opened.
    pub fn admit_write(self, transaction: &WriteTransaction) -> Result<(), TransactionError> {
        Ok(self.next_step(number_in(&transaction.open_table(META)?)?).map(drop)?)
    }

    /// Runs every step that the catalogue needs. `store` is the catalogue's folder, or `None` for a copy in memory.
    pub fn upgrade(self, catalogue: &Database, store: Option<&Path>) -> Result<(), TransactionError> {
        while self.next_step(format_in(&catalogue.begin_read()?)?)?.is_some() {
            // Another process may take the step while this one waits for its turn to write.
            let transaction = catalogue.begin_write()?;
            let format = number_in(&transaction.open_table(META)?)?;
            if let Some(step) = self.next_step(format)? {
                store.map_or(Ok(()), |store| back_up(store, format))?;
                step(&transaction)?;
                stamp(&transaction, format + 1, store)?;
                transaction.commit()?;
            }
        }
        Ok(())
    }
}

/// Copies the catalogue to `backups/`. The caller has a write transaction open, so nobody else changes the file
/// meanwhile.
fn back_up(store: &Path, format: u32) -> Result<(), TransactionError> {
    let folder = store.join("backups").join(format!("format-{format}"));
    fs::create_dir_all(&folder)?;
    let draft = folder.join("draft");
    fs::copy(store.join(CATALOGUE_FILE), &draft)?;
    File::options().write(true).open(&draft)?.sync_all()?;
    fs::rename(&draft, folder.join(CATALOGUE_FILE))?;
    label(&folder, format)?;
    #[cfg(unix)]
    folder.ancestors().take(3).try_for_each(|folder| File::open(folder)?.sync_all())?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_formats_are_admitted() {
        let needs_step = |format| Formats(&[|_| Ok(())]).next_step(format).map(|step| step.is_some());
        assert_eq!(
            [0, 1, 2, 3].map(needs_step),
            [Err(FormatError::Unknown), Ok(true), Ok(false), Err(FormatError::Newer(3))]
        );
    }
}
