//! Describes a file or a folder, and reads it unless the store has its content already.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use concertina_sort::MemoryBudget;
use concertina_store::{FileStamp, Source, Store};

use super::existing::ExistingContent;
use super::naming::{self, STDIN_PATH};
use crate::formats::{self, FileContents, Input, folder, names_beside};
use crate::input::{digest, steady};
use crate::{Error, Progress, Result, Stage};

/// Describes the file in `source`, and reads it unless the store has its content.
pub(super) fn read_file(
    path: &Path,
    known: &ExistingContent,
    source: &mut Source,
    progress: &Progress,
) -> Result<FileContents> {
    let file = naming::shown(path);
    let input = if path == Path::new(STDIN_PATH) {
        source.path = STDIN_PATH.to_owned();
        Input { path: None, bytes: Box::new(io::stdin()) }
    } else {
        let opened = open(path, known.store, source, progress)?;
        Input {
            path: Some(path),
            bytes: opened.and_then(steady).map_err(|cause| Error::Open { file: file.clone(), cause })?,
        }
    };
    let items = known.shared(source)?;
    if !items.is_empty() {
        return Ok(FileContents {
            items,
            in_file: source.trees_in_file,
            companion: None,
            warnings: Vec::new(),
        });
    }
    progress.begin(Stage::Reading, source.bytes);
    let (contents, format, digest) = formats::read(known.store, &file, input, known.options, progress)?;
    source.bytes = digest.bytes;
    source.hash = digest.hash;
    source.format = format.name().to_owned();
    source.trees_in_file = contents.in_file;
    source.has_matrix = contents.companion.is_some();
    Ok(contents)
}

pub(super) fn read_folder(
    path: &Path,
    known: &ExistingContent,
    source: &mut Source,
    progress: &Progress,
) -> Result<FileContents> {
    let file = naming::shown(path);
    let ExistingContent { store, options, .. } = known;
    if options.format.is_some() || !options.trees.includes(1) {
        return Err(Error::refused(&file, "this is a folder, which has no format and is one tree"));
    }
    let mut listing =
        folder::list(path, &file, MemoryBudget::new(store.scratch(), options.memory), source, progress)?;
    let warnings = std::mem::take(&mut listing.warnings);
    let mut items = known.shared(source)?;
    if items.is_empty() {
        items.push((1, listing.stage(store, &file, progress)?));
    }
    Ok(FileContents { items, in_file: 1, companion: None, warnings })
}

/// Opens a file and describes it in `source`. The hash is filled in only if the store may have this content, and
/// never for a pipe, which has no size and cannot be read twice.
fn open(path: &Path, store: &Store, source: &mut Source, progress: &Progress) -> Result<io::Result<File>> {
    let mut describe = || {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        source.path = naming::absolute(path);
        source.bytes = if metadata.is_file() { metadata.len() } else { 0 };
        source.stamp = FileStamp::of(&metadata);
        Ok(file)
    };
    let mut file = match describe() {
        Ok(file) => file,
        failed => return Ok(failed),
    };
    if let Some(Ok(names)) = names_beside(path).map(File::open) {
        source.names_hash = digest(names, progress)?.ok().map(|digest| digest.hash);
    }
    let mut has_same_size = false;
    for version in store.each_version() {
        let old = version?.source;
        has_same_size |= old.bytes == source.bytes;
        if old.path == source.path && old.stamp.is_some() && old.stamp == source.stamp {
            source.hash = old.hash;
            return Ok(Ok(file));
        }
    }
    if source.bytes > 0 && has_same_size {
        progress.begin(Stage::Comparing, source.bytes);
        match digest(&file, progress)?.and_then(|digest| file.rewind().map(|()| digest)) {
            Ok(digest) => source.hash = digest.hash,
            Err(error) => return Ok(Err(error)),
        }
    }
    Ok(Ok(file))
}
