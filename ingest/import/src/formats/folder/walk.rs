//! Lists a folder depth first, each folder's entries by name.

use std::ffi::OsStr;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::cases::Cases;
use crate::{Progress, Result};
use concertina_sort::{MemoryBudget, Merge, Sorter};

pub(super) const KINDS: [&str; 5] = ["file", "folder", "link", "other", "unreadable folder"];
pub(super) const FILE: u32 = 0;
const FOLDER: u32 = 1;
const UNREADABLE: u32 = 4;

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(super) struct Entry {
    /// The size, which is 0 for all but a file.
    pub bytes: u64,
    /// The time of the last change in seconds since 1970, or the least value if it is not known.
    pub modified: i64,
    pub depth: u32,
    /// An index of `KINDS`.
    pub kind: u32,
}

impl Entry {
    fn of(metadata: &Metadata, depth: usize) -> Self {
        let kinds = [metadata.is_file(), metadata.is_dir(), metadata.is_symlink(), true];
        let modified = metadata.modified().map_or(i64::MIN, |time| match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_secs() as i64,
            Err(before) => -(before.duration().as_secs() as i64),
        });
        let kind = kinds.iter().take_while(|&&is_it| !is_it).count() as u32;
        Self { bytes: if kind == FILE { metadata.len() } else { 0 }, modified, depth: depth as u32, kind }
    }
}

/// Returns the device and inode of a file that has several names.
#[cfg_attr(not(unix), expect(unused_variables))]
fn identity(metadata: &Metadata) -> Option<[u64; 2]> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        (metadata.is_file() && metadata.nlink() > 1).then(|| [metadata.dev(), metadata.ino()])
    }
    #[cfg(not(unix))]
    None
}

fn name_of(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    OsStr::new(&*String::from_utf8_lossy(bytes)).into()
}

/// Returns a file name as text. Bytes that are not UTF-8 are written as `\xNN`, and so is a backslash that would look
/// like that, so different names stay different.
fn text_of(name: &[u8]) -> String {
    let mut text = String::new();
    for part in name.utf8_chunks() {
        text += &part.valid().replace("\\x", "\\x5cx");
        text.extend(part.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    text
}

/// A folder that is being listed.
struct Level {
    names: Merge,
    /// How long the path in words was before its name was added.
    shown_bytes: usize,
}

fn list(path: &Path, budget: &MemoryBudget, progress: &Progress) -> Result<(Merge, Option<io::Error>)> {
    let mut names = Sorter::new(budget);
    let mut fault = None;
    for (index, entry) in
        (0..).zip(fs::read_dir(path).map_err(|error| fault = Some(error)).into_iter().flatten())
    {
        progress.tick(index)?;
        match entry {
            Ok(entry) => names.push_parts(&[entry.file_name().as_encoded_bytes()])?,
            Err(error) => return Ok((names.finish()?, Some(error))),
        }
    }
    Ok((names.finish()?, fault))
}

/// Gives `visit` each entry with its path from `root`, which is empty for `root` itself. It follows no link, and
/// returns what could not be read. The inner error is about `root`.
pub(super) fn walk(
    root: &Path,
    budget: &MemoryBudget,
    progress: &Progress,
    mut visit: impl FnMut(Entry, &str, Option<[u64; 2]>) -> Result<()>,
) -> Result<io::Result<Cases>> {
    let (names, metadata) = match (list(root, budget, progress)?, root.metadata()) {
        ((names, None), Ok(metadata)) => (names, metadata),
        ((_, Some(error)), _) | (_, Err(error)) => return Ok(Err(error)),
    };
    visit(Entry::of(&metadata, 0), "", None)?;
    let mut path = root.to_owned();
    let mut shown = String::new();
    let mut skipped = Cases::default();
    let mut levels = vec![Level { names, shown_bytes: 0 }];
    while let (depth, Some(level)) = (levels.len(), levels.last_mut()) {
        progress.advance(1)?;
        let Some(name) = level.names.peek() else {
            shown.truncate(level.shown_bytes);
            path.pop();
            levels.pop();
            continue;
        };
        let shown_bytes = shown.len();
        shown.extend([if depth > 1 { "/" } else { "" }, &text_of(name)]);
        path.push(name_of(name));
        level.names.advance()?;
        let (names, fault) = match path.symlink_metadata() {
            Ok(metadata) => {
                let entry = Entry::of(&metadata, depth);
                let listed = (entry.kind == FOLDER).then(|| list(&path, budget, progress)).transpose()?;
                let kind = if matches!(listed, Some((_, Some(_)))) { UNREADABLE } else { entry.kind };
                visit(Entry { kind, ..entry }, &shown, identity(&metadata))?;
                listed.map_or((None, None), |(names, fault)| (Some(names), fault))
            }
            Err(error) => (None, Some(error)),
        };
        if let Some(error) = fault {
            let end: Vec<_> = shown.chars().rev().take(200).collect();
            skipped.add_whole(|| format!("{}: {}", String::from_iter(end.iter().rev()), error.kind()));
        }
        match names {
            Some(names) => levels.push(Level { names, shown_bytes }),
            None => {
                shown.truncate(shown_bytes);
                path.pop();
            }
        }
    }
    Ok(Ok(skipped))
}
