//! Checking the catalogue against its copy, and making either again from the other.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use concertina_migrations::{CATALOGUE_FILE, FormatError, format_in, label};
use redb::ReadableDatabase;
use redb::backends::FileBackend;

use super::TransactionError;
use super::copy::{self, COPY_FILE, CopyReader, CopyWriter, DRAFT_FILE, Header};
use super::database::{Database, LAST_VIEWS, VERSIONS};
use super::losses::{Loss, Losses};
use super::opening::builder;
use super::rows::{State, each_row};
use super::salvage::{Certainty, MOST_DOUBTS, salvage};
use crate::error::AtPath;
use crate::staging::sync_dir;
use crate::{Error, Result};

/// What a repair of the catalogue has done.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// What was wrong.
    pub cause: String,
    /// The folder that now holds the damaged files, if any were replaced.
    pub backup: Option<PathBuf>,
    /// What could not be brought back, or not for certain. It is empty if the catalogue is exactly as it was.
    pub losses: Vec<Loss>,
}

/// What a check has found out about the copy.
#[derive(Default)]
pub(crate) struct CopyCheck {
    /// What was wrong with it. Unless the store is read-only, it has been written anew.
    pub damage: Option<String>,
    pub had_draft: bool,
}

fn working_file() -> Result<File> {
    tempfile::tempfile().at(&std::env::temp_dir())
}

/// Makes a database in a file that only this process uses.
fn private_database(file: File) -> Result<redb::Database, TransactionError> {
    let mut builder = builder(false);
    builder.set_concurrency_mode(redb::ConcurrencyMode::ExclusiveWriter);
    Ok(builder.create_with_backend(FileBackend::new(file))?)
}

impl Database {
    /// Opens the catalogue anew, and returns whether it matched its checksums. If not, redb has been able to mend it.
    pub(crate) fn check(&self) -> Result<bool> {
        self.refuse_rescue()?;
        self.close();
        let verify = || self.read(|rows| self.refuse_changed_rows(rows));
        match verify() {
            Err(damage @ Error::DamagedCatalogue { .. }) => {
                // An attempt that fails could leave less to salvage, so it is made in memory first.
                let mended = self.attempt(|| {
                    let header = Header::read(self.dir());
                    let trial = self.in_memory(true)?;
                    self.refuse_outdated(header, &trial.begin_read()?)?;
                    self.refuse_changed_rows(&trial.begin_read()?)?;
                    Ok(builder(true).open(&self.path)?.close()?)
                });
                mended.and_then(|()| verify()).map(|()| false).or(Err(damage))
            }
            read => read.map(|()| true),
        }
    }

    /// Compares the copy with its checksums, and writes it anew unless it is sound and up to date.
    pub(crate) fn check_copy(&self) -> Result<CopyCheck> {
        if !self.exists()? {
            return Ok(CopyCheck::default());
        }
        let dir = self.dir();
        let path = dir.join(COPY_FILE);
        let format = self.formats.newest();
        let is_read_only = self.is_read_only();
        let (checked, has_state) = self.read_locked(!is_read_only, |transaction| {
            let state = State::read(transaction, format)?;
            let had_draft = !is_read_only && CopyWriter::remove_draft(dir);
            let read = CopyReader::open(dir).and_then(|mut reader| {
                while reader.next()?.is_some() {}
                Ok(reader)
            });
            let cause = match &read {
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                    Some("it is missing".to_owned())
                }
                Err(error) => Some(error.to_string()),
                Ok(reader) => (reader.lost_bytes > 0).then(|| "its checksums do not match".to_owned()),
            };
            let is_in_step = read.is_ok_and(|reader| {
                reader.state == state && reader.header.map(|header| header.state) == state
            });
            if !is_read_only && state.is_some() && (cause.is_some() || !is_in_step) {
                CopyWriter::renew(dir, transaction, format, state)?;
            }
            // The first transaction makes the copy.
            let is_due = state.is_some_and(|state| state.commits > 0);
            let damage = cause.filter(|_| is_due).map(|cause| format!("{}: {cause}", path.display()));
            Ok((CopyCheck { damage, had_draft }, state.is_some()))
        })?;
        if !has_state && !is_read_only {
            self.write(|_| Ok(()))?;
        }
        Ok(checked)
    }

    /// Puts the catalogue together again in a working file, and leaves the store as it is.
    pub(super) fn salvaged(&self) -> Result<(redb::Database, Vec<Loss>), TransactionError> {
        self.salvage_into(working_file()?)
    }

    fn salvage_into(&self, file: File) -> Result<(redb::Database, Vec<Loss>), TransactionError> {
        let working = private_database(working_file()?)?;
        let database = private_database(file)?;
        let transaction = database.begin_write()?;
        let mut damaged = None;
        let mut open_damaged = || Ok(damaged.insert(self.in_memory(false)?).begin_read()?);
        let salvaged = salvage(self.dir(), &mut open_damaged, [&working.begin_write()?, &transaction])?;
        // A damaged database may panic as it is closed.
        let _ = super::rows::unless_it_panics(|| {
            drop(damaged);
            Ok(())
        });
        self.formats.next_step(salvaged.format)?;
        transaction.open_table(VERSIONS)?;
        transaction.open_table(LAST_VIEWS)?;
        let mut losses = Losses::default();
        match &salvaged.certainty {
            Certainty::Exact => {}
            Certainty::NoCopy => losses.add_general(
                "the store has no copy of its catalogue, so nothing that was read from it could be verified: \
                 any mark, note or saved view may be wrong or missing",
            ),
            Certainty::Doubts(rows) => {
                losses.add_general(
                    "the catalogue and its copy are both damaged, and together they do not give all that was \
                     written. What both have lost cannot be named",
                );
                rows.iter().try_for_each(|(table, key)| losses.add_doubt(&transaction, *table, key))?;
                if rows.len() == MOST_DOUBTS {
                    losses.add_general("more is in doubt than is listed here");
                }
            }
        }
        // An upgrade fails on a record that is not JSON, and only after it can the records be read as versions.
        losses.drop_unreadable_versions(&transaction, |_, json: serde_json::Value| json.is_object())?;
        transaction.commit()?;
        self.formats.upgrade(&database, None)?;
        if !losses.0.is_empty() {
            let transaction = database.begin_write()?;
            losses.drop_strays(&transaction)?;
            transaction.commit()?;
        }
        // A later number tells the programs that still have the old file open to open the new one.
        let digest = each_row(&database.begin_read()?, |_| Ok(()))?;
        let last = salvaged.state.unwrap_or_else(|| State::first(digest));
        let transaction = database.begin_write()?;
        State { commits: last.commits + 1, digest, ..last }.write(&transaction, self.formats.newest())?;
        transaction.commit()?;
        Ok((database, losses.0))
    }

    /// Makes a damaged or missing catalogue again. It returns `None` for a sound one.
    pub(crate) fn repair(&self) -> Result<Option<Repair>> {
        self.refuse_rescue()?;
        let dir = self.dir();
        let relabelled = self.relabel()?;
        let commits = || Header::read(dir).map(|header| header.state.commits);
        let before = commits();
        let cause = match self.check() {
            Ok(true) => return Ok(relabelled),
            Ok(false) => {
                let cause = "it did not match its checksums".to_owned();
                return Ok(Some(Repair { cause, backup: None, losses: Vec::new() }));
            }
            Err(Error::DamagedCatalogue { cause, .. }) => cause,
            Err(Error::MissingCatalogue(_)) => "it is missing".to_owned(),
            Err(error) => return Err(error),
        };
        self.close();
        let lock = copy::lock(dir)?;
        if commits() != before {
            // Another repair has come first.
            drop(lock);
            return self.repair();
        }
        self.attempt(|| {
            let path = dir.join(DRAFT_FILE);
            let file = File::options().read(true).write(true).create(true).truncate(true).open(&path);
            let draft = tempfile::TempPath::try_from_path(&path).at(&path)?;
            let (database, losses) = self.salvage_into(file.at(&path)?)?;
            database.close()?;
            let backup = keep_damaged(dir)?;
            draft.persist(dir.join(CATALOGUE_FILE)).map_err(std::io::Error::from)?;
            sync_dir(dir)?;
            let format = self.formats.newest();
            label(dir, format)?;
            let database = builder(true).open_read_only(dir.join(CATALOGUE_FILE))?;
            let rows = database.begin_read()?;
            CopyWriter::renew(dir, &rows, format, State::read(&rows, format)?)?;
            Ok(Some(Repair { cause, backup: Some(backup), losses }))
        })
    }

    /// Mends a label that claims a newer format than a sound catalogue has.
    fn relabel(&self) -> Result<Option<Repair>> {
        let Err(FormatError::Newer(claimed)) = self.formats.admit_folder(self.dir()) else { return Ok(None) };
        let stated = self.attempt(|| format_in(&self.in_memory(true)?.begin_read()?));
        let Some(format) = stated.ok().filter(|&format| self.formats.next_step(format).is_ok()) else {
            return Ok(None);
        };
        self.attempt(|| label(self.dir(), format))?;
        let cause = format!("the store was labelled as format {claimed}, and has format {format}");
        Ok(Some(Repair { cause, backup: None, losses: Vec::new() }))
    }
}

/// Copies the catalogue and its copy to a new folder under `backups/`, and returns that.
fn keep_damaged(store: &Path) -> Result<PathBuf> {
    let folders = (1u32..).map(|number| store.join("backups").join(format!("damaged-{number}")));
    let folder = folders.into_iter().find(|folder| !folder.exists()).unwrap_or_default();
    fs::create_dir_all(&folder).at(&folder)?;
    for name in [CATALOGUE_FILE, COPY_FILE].into_iter().filter(|name| store.join(name).exists()) {
        let kept = folder.join(name);
        // A link takes no room, and needs no read of a failing disk.
        fs::hard_link(store.join(name), &kept)
            .or_else(|_| fs::copy(store.join(name), &kept).map(drop))
            .at(&kept)?;
    }
    sync_dir(&folder).map(|()| folder)
}
