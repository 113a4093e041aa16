//! A fresh folder that columns are written into before the catalogue knows of them.
//!
//! Every writer holds a shared lock on one file for as long as it stages. Whoever gets that lock exclusively knows
//! that no one is writing, so any folder the catalogue does not name is a leftover.

use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, JoinHandle};

use zerocopy::{Immutable, IntoBytes};

use crate::column::{ColumnEntries, ColumnEntry, ColumnSet, ColumnWriter, Folder};
use crate::error::{AtPath, is_forbidden};
use crate::{Access, Error, Result, Version};

pub(crate) const COLUMNS_DIR: &str = "columns";
const LOCK_FILE: &str = "staging.lock";
const FOLDER_PREFIX: &str = "tree-";
/// The start of the file name of a catalogue that is being created.
pub(crate) const DRAFT_PREFIX: &str = ".catalogue-draft-";

/// A fresh folder that columns are written into. Dropping it unpublished removes everything that was written.
pub struct Staging {
    dir: tempfile::TempDir,
    finished: Mutex<Finished>,
    /// The shared lock on the store, or `None` for a folder outside the store.
    lock: Option<Arc<File>>,
}

#[derive(Default)]
struct Finished {
    entries: BTreeMap<String, ColumnEntry>,
    /// What has been written goes to the disk while the rest is computed.
    syncer: Option<Syncer>,
}

/// Syncs any number of files on one thread, since each thread's stack counts against a limit on memory.
struct Syncer {
    files: SyncSender<File>,
    thread: io::Result<JoinHandle<io::Result<()>>>,
}

impl Syncer {
    fn start() -> Self {
        let (files, waiting) = sync_channel::<File>(32);
        let thread =
            thread::Builder::new().spawn(move || waiting.iter().try_for_each(|file| file.sync_all()));
        Self { files, thread }
    }

    fn finish(self) -> io::Result<()> {
        drop(self.files);
        self.thread?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// A staged folder that is safe on disk. Dropping it unpublished removes it.
pub(crate) struct Staged {
    pub columns: ColumnSet,
    dir: tempfile::TempDir,
    lock: Option<Arc<File>>,
}

impl Staged {
    pub fn is_in_store(&self) -> bool {
        self.lock.is_some()
    }

    pub fn folder(&self, access: Access) -> Folder<'_> {
        Folder {
            path: self.dir.path().to_owned(),
            entries: &self.columns.entries,
            access,
            is_fresh: false,
            is_rescue: false,
        }
    }

    /// Keeps the folder on disk, and must come before the commit that names it. A commit that reports failure may
    /// still have happened; if it has not, the folder is collected later.
    pub fn keep(&mut self) {
        self.dir.disable_cleanup(true);
    }
}

impl Staging {
    /// Creates a folder in the store. `held` is the lock of this process's other staging folders, since one
    /// descriptor serves any number of them.
    pub(crate) fn new(store_dir: &Path, held: &mut Weak<File>) -> Result<Self> {
        let lock = match held.upgrade() {
            Some(lock) => lock,
            None => Arc::new(shared_lock(store_dir)?),
        };
        *held = Arc::downgrade(&lock);
        let columns = store_dir.join(COLUMNS_DIR);
        fs::create_dir_all(&columns).at(&columns)?;
        let dir = tempfile::Builder::new()
            .prefix(FOLDER_PREFIX)
            .rand_bytes(12)
            .tempdir_in(&columns)
            .at(&columns)?;
        Ok(Self { dir, finished: Mutex::default(), lock: Some(lock) })
    }

    pub(crate) fn elsewhere() -> Result<Self> {
        let dir = tempfile::Builder::new().prefix("concertina-").tempdir().at(&std::env::temp_dir())?;
        Ok(Self { dir, finished: Mutex::default(), lock: None })
    }

    pub(crate) fn path(&self) -> &Path {
        self.dir.path()
    }

    /// Returns a maker of working files. They go beside the columns, since the system's temporary folder is often in
    /// RAM.
    pub fn scratch(&self) -> Scratch {
        Scratch::within(self.path())
    }

    fn finished(&self) -> MutexGuard<'_, Finished> {
        self.finished.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn record(&self, name: String, entry: ColumnEntry, file: File) {
        let mut finished = self.finished();
        finished.entries.insert(name, entry);
        // The thread stops listening only after an error, which `sync` reports.
        let _ = finished.syncer.get_or_insert_with(Syncer::start).files.send(file);
    }

    /// Starts syncing a column that is still growing. It is synced again when it is finished, so a busy disk may skip
    /// this.
    pub(crate) fn sync_early(&self, file: &File) {
        if let Ok(file) = file.try_clone() {
            let _ = self.finished().syncer.get_or_insert_with(Syncer::start).files.try_send(file);
        }
    }

    pub(crate) fn write_column<T: IntoBytes + Immutable>(&self, name: &str, items: &[T]) -> Result<()> {
        let mut writer = ColumnWriter::new(self, name);
        items.chunks(1 << 16).try_for_each(|part| writer.extend(part))?;
        writer.finish()
    }

    pub(crate) fn entries(&self) -> ColumnEntries {
        self.finished().entries.clone().into()
    }

    /// Returns the entries of the finished columns whose names start with `prefix`.
    pub(crate) fn entries_from(&self, prefix: &str) -> ColumnEntries {
        let finished = self.finished();
        let matching =
            finished.entries.range(prefix.to_owned()..).take_while(|(name, _)| name.starts_with(prefix));
        BTreeMap::from_iter(matching.map(|(name, entry)| (name.clone(), entry.clone()))).into()
    }

    /// Makes columns of a stored version's tree part of the new tree, without copying them.
    ///
    /// A name covers the files that extend it with a dot, as `names` covers `names.blocks`. Their folder stays on disk
    /// for as long as any version refers to it.
    pub fn share_columns(&self, version: &Version, names: &[&str]) {
        let is_wanted = |file: &str| names.iter().any(|name| file.split('.').next() == Some(name));
        for (folder, file, entry) in version.columns.files().filter(|(_, file, _)| is_wanted(file)) {
            let shared = ColumnEntry { folder: Some(folder.to_owned()), ..entry.clone() };
            self.finished().entries.insert(file.to_owned(), shared);
        }
    }

    pub(crate) fn folder<'a>(&self, entries: &'a ColumnEntries, access: Access) -> Folder<'a> {
        Folder { path: self.path().to_owned(), entries, access, is_fresh: true, is_rescue: false }
    }

    /// Waits until every finished column, and the folder's own entry, is on disk.
    pub(crate) fn sync(self) -> Result<Staged> {
        let _span = tracing::info_span!("sync").entered();
        let Finished { entries, syncer } = std::mem::take(&mut *self.finished());
        syncer.map_or(Ok(()), Syncer::finish).at(self.path())?;
        for dir in self.path().ancestors().take(3).filter(|_| self.lock.is_some()) {
            sync_dir(dir)?;
        }
        let folder = self.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Staged { columns: ColumnSet { folder, entries: entries.into() }, dir: self.dir, lock: self.lock })
    }
}

/// A maker of nameless working files, which vanish when they are closed or the process dies.
#[derive(Clone)]
pub struct Scratch(Arc<Path>);

impl Scratch {
    pub(crate) fn within(dir: &Path) -> Self {
        Self(dir.into())
    }

    /// Creates a working file. If the store is read-only it goes to the system's temporary folder, so that the store
    /// can still be searched.
    pub fn file(&self) -> io::Result<File> {
        tempfile::tempfile_in(&self.0).or_else(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                fs::create_dir_all(&self.0).and_then(|()| tempfile::tempfile_in(&self.0))
            }
            _ if is_forbidden(&error) => tempfile::tempfile(),
            _ => Err(error),
        })
    }

    /// Names the place of an error in a working file.
    pub fn error(&self, cause: io::Error) -> Error {
        Error::Io { path: self.0.to_path_buf(), cause }
    }
}

pub(crate) fn sync_dir(dir: &Path) -> Result<()> {
    if cfg!(unix) { File::open(dir).and_then(|dir| dir.sync_all()).at(dir) } else { Ok(()) }
}

pub(crate) fn open_lock(store_dir: &Path, name: &str) -> Result<File> {
    let path = store_dir.join(name);
    File::options().create(true).truncate(false).read(true).write(true).open(&path).at(&path)
}

/// Takes the shared lock. While it is held, no folder is taken for a leftover.
pub(crate) fn shared_lock(store_dir: &Path) -> Result<File> {
    let lock = open_lock(store_dir, LOCK_FILE)?;
    lock.lock_shared().at(store_dir).map(|()| lock)
}

/// Removes what killed commands have left, unless someone is staging, and counts it. `published` is asked under the lock.
/// With `keep_in`, columns are moved to that folder instead.
pub(crate) fn collect_leftovers(
    store_dir: &Path,
    keep_in: Option<&Path>,
    published: impl FnOnce() -> Result<HashSet<String>>,
) -> Result<usize> {
    let lock = open_lock(store_dir, LOCK_FILE)?;
    if lock.try_lock().is_err() {
        return Ok(0);
    }
    let entries = |dir: &Path| fs::read_dir(dir).into_iter().flatten().flatten();
    let is_draft = |name: &str| is_random_after(DRAFT_PREFIX, name);
    let drafts = entries(store_dir).filter(|entry| entry.file_name().to_str().is_some_and(is_draft));
    let published = published()?;
    let mut removed = drafts.flat_map(|draft| fs::remove_file(draft.path())).count();
    for entry in entries(&store_dir.join(COLUMNS_DIR)) {
        if let Some(name) = entry.file_name().to_str().filter(|name| !published.contains(*name)) {
            match keep_in {
                Some(folder) => fs::rename(entry.path(), folder.join(name)).at(folder)?,
                None => discard(store_dir, name),
            }
            removed += usize::from(!entry.path().exists());
        }
    }
    Ok(removed)
}

fn is_random_after(prefix: &str, name: &str) -> bool {
    name.strip_prefix(prefix).is_some_and(|rest| rest.chars().all(char::is_alphanumeric))
}

/// Removes a folder of columns that the catalogue does not name. If that fails, it is a leftover.
pub(crate) fn discard(store_dir: &Path, folder: &str) {
    if is_random_after(FOLDER_PREFIX, folder)
        && let Err(error) = fs::remove_dir_all(store_dir.join(COLUMNS_DIR).join(folder))
    {
        tracing::warn!(folder, %error, "columns could not be removed");
    }
}
