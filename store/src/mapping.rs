//! Read-only file mappings: the only `unsafe` code in Concertina.

#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::marker::PhantomData;
use std::ops::Range;

use memmap2::Mmap;
use zerocopy::{FromBytes, Immutable};

/// How the columns of a tree will be read, which decides the kernel's readahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// A few pages are read here and there, as for drawing. Readahead would multiply the bytes read.
    Sparse,
    /// The columns are read from start to end, as for export.
    Sweep,
}

/// Makes the process end with a message and status 1, in place of a bus error, if a mapped file is cut short or its disk
/// fails. Opening a column notices the first, but nothing can while it is open. This is for a program's `main`.
pub fn exit_on_lost_mapping() {
    #[cfg(unix)]
    {
        extern "C" fn exit(_: libc::c_int) {
            const TEXT: &str = "error: a file of the store was cut short while it was open, or its disk has failed. \
                                Your marks and notes are saved; `concertina check` says how to mend the rest\n";
            // SAFETY: both calls may be made from a signal handler, and the text is static.
            unsafe {
                libc::write(libc::STDERR_FILENO, TEXT.as_ptr().cast(), TEXT.len());
                libc::_exit(1)
            }
        }
        // SAFETY: the handler has the signature that `signal` expects, and never returns to the faulting read.
        unsafe { libc::signal(libc::SIGBUS, exit as *const () as libc::sighandler_t) };
    }
}

/// A mapped file, of which one range of bytes is a `[T]`.
pub(crate) struct Mapping<T> {
    map: Mmap,
    offset: usize,
    len: usize,
    items: PhantomData<T>,
}

impl<T: FromBytes + Immutable> Mapping<T> {
    pub fn new(file: &File, bytes: Range<usize>, access: Access) -> io::Result<Self> {
        // SAFETY: a mapping is sound while nobody changes the file. Columns are written once under a fresh name,
        // made read-only before they are mapped, and afterwards only ever unlinked. A working array's file has no
        // name, and its one handle is closed once it is mapped.
        let map = unsafe { Mmap::map(file)? };
        let items = map.get(bytes.clone()).and_then(|bytes| <[T]>::ref_from_bytes(bytes).ok());
        let len = items.ok_or(io::ErrorKind::InvalidData)?.len();
        #[cfg(unix)]
        if access == Access::Sparse {
            // Advice only changes speed, so a refusal is of no account.
            let _ = map.advise(memmap2::Advice::Random);
        }
        #[cfg(not(unix))]
        let _ = access;
        Ok(Self { map, offset: bytes.start, len, items: PhantomData })
    }

    #[inline]
    pub fn items(&self) -> &[T] {
        // SAFETY: in `new`, zerocopy accepted exactly these bytes as `len` items, and the mapping neither moves
        // nor changes while `self` lives. Repeating its check here would cost a division on every access.
        unsafe { std::slice::from_raw_parts(self.map.as_ptr().add(self.offset).cast(), self.len) }
    }

    /// Returns the bytes of the items, and those that follow them in the file.
    pub fn items_and_trailer(&self) -> (&[u8], &[u8]) {
        self.map[self.offset..].split_at(self.len * size_of::<T>())
    }

    /// Asks the kernel to start reading these items, without waiting for them.
    pub fn prefetch(&self, items: Range<usize>) {
        // Linux cuts a longer request short.
        const MOST_BYTES: usize = 128 << 10;
        let [start, end] =
            [items.start, items.end].map(|item| self.offset + item.min(self.len) * size_of::<T>());
        for part in (start..end).step_by(MOST_BYTES) {
            #[cfg(unix)]
            let _ = self.map.advise_range(memmap2::Advice::WillNeed, part, MOST_BYTES.min(end - part));
            #[cfg(not(unix))]
            let _ = part;
        }
    }
}
