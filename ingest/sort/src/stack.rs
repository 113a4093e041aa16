//! A stack whose lower part lives in a file, for the open ancestors of a node millions deep.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use concertina_store::{Result, Scratch};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::MemoryBudget;

/// A stack whose lower part lies in a working file.
pub struct Stack<T> {
    scratch: Scratch,
    /// The top of the stack, which is empty only when the whole stack is. It holds up to two slabs, so that going up
    /// and down moves none.
    upper: Vec<T>,
    slab_items: usize,
    spilled_items: u64,
    file: Option<File>,
}

impl<T: Copy + FromBytes + IntoBytes + Immutable> Stack<T> {
    /// Starts an empty stack.
    pub fn new(budget: &MemoryBudget) -> Self {
        let slab_items = (budget.buffer_bytes / size_of::<T>()).max(1);
        Self { scratch: budget.scratch.clone(), upper: Vec::new(), slab_items, spilled_items: 0, file: None }
    }

    /// Returns the number of items.
    pub fn len(&self) -> u64 {
        self.spilled_items + self.upper.len() as u64
    }

    /// Returns whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the item on top.
    #[inline]
    pub fn top(&mut self) -> Option<&mut T> {
        self.upper.last_mut()
    }

    /// Puts an item on top.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<()> {
        if self.upper.len() == 2 * self.slab_items {
            self.spill().map_err(|cause| self.scratch.error(cause))?;
        }
        self.upper.push(item);
        Ok(())
    }

    /// Takes the top item off.
    #[inline]
    pub fn pop(&mut self) -> Result<Option<T>> {
        let item = self.upper.pop();
        if self.upper.is_empty() && self.spilled_items > 0 {
            self.reload().map_err(|cause| self.scratch.error(cause))?;
        }
        Ok(item)
    }

    /// Returns the file, positioned at the end of the spilled items.
    fn file(&mut self) -> io::Result<(&File, &mut Vec<T>)> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(self.scratch.file()?),
        };
        file.seek(SeekFrom::Start(self.spilled_items * size_of::<T>() as u64))?;
        Ok((file, &mut self.upper))
    }

    #[cold]
    fn spill(&mut self) -> io::Result<()> {
        let count = self.slab_items;
        let (mut file, upper) = self.file()?;
        file.write_all(upper[..count].as_bytes())?;
        upper.drain(..count);
        self.spilled_items += count as u64;
        Ok(())
    }

    #[cold]
    fn reload(&mut self) -> io::Result<()> {
        self.spilled_items -= self.slab_items as u64;
        self.upper.resize(self.slab_items, T::new_zeroed());
        let (mut file, upper) = self.file()?;
        file.read_exact(upper.as_mut_bytes())
    }
}
