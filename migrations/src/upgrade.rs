//! Runs the steps that a store needs. Each is one transaction that also raises the format, so a kill leaves the store
//! whole in one format or the next, and the next opening goes on from there.

use std::fs::{self, File};
use std::path::Path;

use redb::{Database, ReadableDatabase, WriteTransaction};

use crate::stamp::{META, label, number_in};
use crate::{FormatError, STEPS, format_in, format_of, stamp};

pub const CATALOGUE_FILE: &str = "catalogue.redb";

/// Any error of redb, of the JSON kept in it, or of the code within a transaction.
pub type Fault = Box<dyn std::error::Error>;

/// It changes the catalogue alone. Columns stay as they were written, which keeps the backup usable and lets a store
/// that cannot be written be upgraded in memory.
pub type Step = fn(&WriteTransaction) -> Result<(), Fault>;

/// The formats that a release knows, by the steps between them.
#[derive(Clone, Copy)]
pub struct Formats(pub &'static [Step]);

impl Formats {
    pub const RELEASED: Self = Self(STEPS);

    pub const fn newest(self) -> u32 {
        1 + self.0.len() as u32
    }

    /// The step that a format needs next; `None` for the newest.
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
    pub fn admit_write(self, transaction: &WriteTransaction) -> Result<(), Fault> {
        Ok(self.next_step(number_in(&transaction.open_table(META)?)?).map(drop)?)
    }

    /// `store` is the catalogue's folder, or `None` for a copy in memory.
    pub fn upgrade(self, catalogue: &Database, store: Option<&Path>) -> Result<(), Fault> {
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

/// The caller has a write transaction open, so nobody else changes the file or makes this backup.
fn back_up(store: &Path, format: u32) -> Result<(), Fault> {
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
