//! Working arrays that are written once, in order, and then only read. A large one lies in a nameless mapped file.

use std::fs::File;
use std::io::Write;
use std::ops::{Deref, Range};

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::column::Column;
use crate::mapping::Mapping;
use crate::{Access, Error, Result, Scratch};

/// A read-only array, which lies on the heap or in a mapped working file.
pub struct Array<T>(Backing<T>);

enum Backing<T> {
    Heap(Vec<T>),
    Mapped(Mapping<T>),
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self(Backing::Heap(items))
    }
}

impl<T: FromBytes + Immutable> Deref for Array<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Backing::Heap(items) => items,
            Backing::Mapped(mapping) => mapping.items(),
        }
    }
}

/// Collects the items of an [`Array`].
pub struct ArrayBuilder<T> {
    scratch: Scratch,
    /// The items that follow those in the file. The last is always here.
    tail: Vec<T>,
    heap_items: usize,
    file: Option<File>,
    spilled: usize,
}

impl<T: FromBytes + IntoBytes + Immutable> ArrayBuilder<T> {
    /// Starts an array that moves to a working file when it outgrows `heap_bytes`.
    pub fn new(scratch: &Scratch, heap_bytes: usize) -> Self {
        let heap_items = (heap_bytes / size_of::<T>()).max(1);
        Self { scratch: scratch.clone(), tail: Vec::new(), heap_items, file: None, spilled: 0 }
    }

    /// Makes room for about so many items at once.
    #[must_use]
    pub fn expecting(mut self, items: usize) -> Self {
        self.tail.reserve_exact(items.min(self.heap_items));
        self
    }

    /// Appends one item.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<()> {
        if self.tail.len() == self.heap_items {
            self.spill()?;
        }
        self.tail.push(item);
        Ok(())
    }

    /// Appends several items.
    pub fn extend(&mut self, mut items: &[T]) -> Result<()>
    where
        T: Copy,
    {
        while !items.is_empty() {
            if self.tail.len() == self.heap_items {
                self.spill()?;
            }
            let (now, later) = items.split_at(items.len().min(self.heap_items - self.tail.len()));
            if self.tail.capacity() < self.tail.len() + now.len() {
                self.tail
                    .reserve_exact(now.len().max(self.tail.len()).min(self.heap_items - self.tail.len()));
            }
            self.tail.extend_from_slice(now);
            items = later;
        }
        Ok(())
    }

    /// Returns the number of items so far.
    pub fn pushed(&self) -> usize {
        self.spilled + self.tail.len()
    }

    /// Returns the last item, which can still be changed.
    #[inline]
    pub fn last_mut(&mut self) -> Option<&mut T> {
        self.tail.last_mut()
    }

    /// Returns all that has been pushed, for as long as that is on the heap.
    pub(crate) fn so_far(&self) -> Option<&[T]> {
        self.file.is_none().then_some(&self.tail)
    }

    #[cold]
    fn spill(&mut self) -> Result<()> {
        let file = self.file.take().map_or_else(|| self.scratch.file(), Ok);
        let written = file.and_then(|file| self.file.insert(file).write_all(self.tail.as_bytes()));
        self.spilled += self.tail.len();
        self.tail.clear();
        written.map_err(|cause| self.scratch.error(cause))
    }

    /// Ends the writing, and makes the items readable.
    pub fn finish(mut self) -> Result<Array<T>> {
        if self.file.is_some() {
            self.spill()?;
        }
        let Some(file) = &self.file else { return Ok(self.tail.into()) };
        let mapping = Mapping::new(file, 0..self.spilled * size_of::<T>(), Access::Sweep)
            .map_err(|cause| self.scratch.error(cause))?;
        Ok(Array(Backing::Mapped(mapping)))
    }
}

pub(crate) fn working_file_changed() -> Error {
    Error::Refused("a working file has changed".to_owned())
}

/// Items that were either worked out by this process or read from the store.
pub(crate) enum Items<T> {
    Working(Array<T>),
    Stored(Column<T>),
}

impl<T: FromBytes + IntoBytes + Immutable> Items<T> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Working(array) => array.len(),
            Self::Stored(column) => column.len(),
        }
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Result<&[T]> {
        match self {
            Self::Working(array) => array.get(range).ok_or_else(working_file_changed),
            Self::Stored(column) => column.slice(range),
        }
    }

    pub(crate) fn all(&self) -> Result<&[T]> {
        self.slice(0..self.len())
    }

    pub(crate) fn verify(&self) -> Result<()> {
        if let Self::Stored(column) = self { column.verify() } else { Ok(()) }
    }
}
