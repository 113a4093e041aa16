//! Maps a column after checking its header and length, and turns a read out of bounds into an error.

use std::fs::File;
use std::hash::Hasher;
use std::io::{BufRead, BufReader, ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use twox_hash::XxHash3_64;
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

use super::{HEADER_BYTES, Header, Seal, Seals};
use crate::error::AtPath;
use crate::mapping::Mapping;
use crate::{Access, Error, Result};

const WRONG_CHECKSUM: &str = "its checksum does not match";

/// A folder of sealed columns.
pub(crate) struct Folder<'a> {
    pub path: PathBuf,
    pub seals: &'a Seals,
    pub access: Access,
}

pub(crate) struct Column<T> {
    path: PathBuf,
    /// `None` for a column with no items.
    mapping: Option<(Mapping<T>, Seal)>,
}

/// Checks the length and the header, and leaves the file after the latter.
fn open(path: &Path, seal: Seal, item_bytes: Option<usize>) -> Result<File> {
    let mut file = match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(Error::damaged(path, "it is missing"));
        }
        opened => opened.at(path)?,
    };
    if file.metadata().at(path)?.len() != seal.file_bytes() {
        return Err(Error::damaged(path, "its length has changed"));
    }
    let mut header = Header::new_zeroed();
    file.read_exact(header.as_mut_bytes()).at(path)?;
    if header != Header::new(item_bytes.unwrap_or(header.item_bytes as usize), seal) {
        return Err(Error::damaged(path, "its header has changed"));
    }
    Ok(file)
}

/// For a column of any items. It is read and not mapped, so that a failing disk gives an error.
pub(crate) fn verify_file(path: &Path, seal: Seal, on_read: &mut dyn FnMut(u64)) -> Result<()> {
    let (mut file, mut hasher) =
        (BufReader::with_capacity(256 << 10, open(path, seal, None)?), XxHash3_64::new());
    while let bytes @ [_, ..] = file.fill_buf().at(path)? {
        let count = bytes.len();
        hasher.write(bytes);
        file.consume(count);
        on_read(count as u64);
    }
    if hasher.finish() == seal.checksum { Ok(()) } else { Err(Error::damaged(path, WRONG_CHECKSUM)) }
}

impl Folder<'_> {
    pub fn column<T: FromBytes + Immutable>(&self, name: &str) -> Result<Column<T>> {
        let path = self.path.join(name);
        let Some(&seal) = self.seals.get(name) else { return Ok(Column { path, mapping: None }) };
        let file = open(&path, seal, Some(size_of::<T>()))?;
        let mapping = Mapping::new(&file, HEADER_BYTES, self.access).at(&path)?;
        Ok(Column { path, mapping: Some((mapping, seal)) })
    }
}

impl<T: FromBytes + Immutable> Column<T> {
    #[inline]
    pub fn items(&self) -> &[T] {
        self.mapping.as_ref().map_or(&[], |(mapping, _)| mapping.items())
    }

    #[inline]
    pub fn get(&self, index: usize) -> Result<&T> {
        self.items().get(index).ok_or_else(|| self.damaged("a reference points past its end"))
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Result<&[T]> {
        self.items().get(range).ok_or_else(|| self.damaged("a reference points past its end"))
    }

    pub fn prefetch(&self, items: Range<usize>) {
        if let Some((mapping, _)) = &self.mapping {
            mapping.prefetch(items);
        }
    }

    #[cold]
    pub fn damaged(&self, cause: &'static str) -> Error {
        Error::damaged(&self.path, cause)
    }

    /// Reads the whole column and compares it with its checksum.
    pub fn verify(&self) -> Result<()>
    where
        T: IntoBytes,
    {
        let Some((mapping, seal)) = &self.mapping else { return Ok(()) };
        let (mut hasher, step) = (XxHash3_64::new(), (4 << 20) / size_of::<T>());
        mapping.prefetch(0..step);
        for (ahead, part) in (1..).zip(mapping.items().chunks(step)) {
            mapping.prefetch(ahead * step..(ahead + 1) * step);
            hasher.write(part.as_bytes());
        }
        if hasher.finish() == seal.checksum { Ok(()) } else { Err(self.damaged(WRONG_CHECKSUM)) }
    }
}
