//! Checksums for the blocks of a format 1 column, which was written without any.
//!
//! The first read compares the whole column with its one checksum. For a large column that also saves the checksums of
//! its blocks in a file beside it, so that later programs check only what they read. A block that does not match that
//! file has the whole column compared again, so damage to the file costs only time.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use twox_hash::XxHash3_64;
use zerocopy::{FromBytes, Immutable};

use super::blocks::{BlockSum, block_count, block_range, block_sum};
use crate::Access;
use crate::mapping::Mapping;

/// A column with fewer blocks is compared whole by every program.
const LEAST_BLOCKS_TO_SAVE: usize = if cfg!(test) { 4 } else { 256 };
const BLOCKS_AHEAD: usize = 1024;

pub(super) struct LateSums {
    may_save: bool,
    saved: OnceLock<Option<Mapping<BlockSum>>>,
    /// Whether the whole column has matched its checksum.
    is_sound: OnceLock<bool>,
}

impl LateSums {
    pub fn new(may_save: bool) -> Self {
        Self { may_save, saved: OnceLock::new(), is_sound: OnceLock::new() }
    }

    /// Returns whether one block of the column at `path` holds what was written.
    pub fn vouch_for<T: FromBytes + Immutable>(
        &self,
        block: usize,
        (path, column): (&Path, &Mapping<T>),
        checksum: u64,
    ) -> bool {
        let items = column.items_and_trailer().0;
        let matches_saved = || {
            let saved = self.saved.get_or_init(|| map_saved(path).ok()).as_ref();
            saved.and_then(|sums| sums.items().get(block))
                == Some(&block_sum(&items[block_range(block, items.len())]))
        };
        (self.is_sound.get() != Some(&true) && matches_saved())
            || *self.is_sound.get_or_init(|| self.compare_whole(path, column, checksum))
    }

    fn compare_whole<T: FromBytes + Immutable>(
        &self,
        path: &Path,
        column: &Mapping<T>,
        checksum: u64,
    ) -> bool {
        let items = column.items_and_trailer().0;
        let blocks = || (0..block_count(items.len() as u64)).map(|block| block_range(block, items.len()));
        let mut hasher = XxHash3_64::new();
        for (block, bytes) in blocks().enumerate() {
            if block.is_multiple_of(BLOCKS_AHEAD) {
                let end = block_range(block + 2 * BLOCKS_AHEAD, items.len()).end;
                column.prefetch(bytes.start / size_of::<T>()..end / size_of::<T>());
            }
            hasher.write(&items[bytes]);
        }
        let is_sound = hasher.finish() == checksum;
        if is_sound
            && self.may_save
            && blocks().len() >= LEAST_BLOCKS_TO_SAVE
            && let Err(error) = save(path, blocks().map(|bytes| block_sum(&items[bytes])))
        {
            tracing::debug!(%error, "the column will be read whole again next time");
        }
        is_sound
    }
}

fn saved_path(column: &Path) -> PathBuf {
    column.with_added_extension("sums")
}

fn map_saved(column: &Path) -> io::Result<Mapping<BlockSum>> {
    let file = File::open(saved_path(column))?;
    Mapping::new(&file, 0..file.metadata()?.len() as usize, Access::Sparse)
}

/// The file appears whole under its name, and is never changed afterwards.
fn save(column: &Path, mut sums: impl Iterator<Item = BlockSum>) -> io::Result<()> {
    let mut draft = tempfile::NamedTempFile::new_in(column.parent().unwrap_or(column))?;
    let mut out = BufWriter::new(&mut draft);
    sums.try_for_each(|sum| out.write_all(&sum))?;
    out.flush()?;
    drop(out);
    draft.as_file().set_permissions(column.metadata()?.permissions())?;
    draft.persist(saved_path(column)).map(drop).map_err(|failed| failed.error)
}
