//! Reads sorted runs as one sorted sequence.

use concertina_store::Result;

use crate::{MemoryBudget, Spool, SpoolReader};

/// The records of a [`Sorter`](crate::Sorter), in the order of their bytes.
pub struct Merge {
    runs: Vec<SpoolReader>,
    /// The unfinished runs, as a binary heap on the record that each has taken last.
    heap: Vec<Head>,
}

#[derive(Clone, Copy)]
struct Head {
    /// The record's first bytes, which settle most comparisons.
    prefix: u128,
    run: usize,
}

#[inline]
fn prefix(record: &[u8]) -> u128 {
    u128::from_be_bytes(record.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 16];
        padded[..record.len()].copy_from_slice(record);
        padded
    }))
}

impl Merge {
    pub(crate) fn new(mut runs: Vec<SpoolReader>) -> Result<Self> {
        let mut heap = Vec::new();
        for (run, reader) in runs.iter_mut().enumerate() {
            heap.extend(reader.next_record()?.map(|record| Head { prefix: prefix(record), run }));
        }
        heap.sort_by_key(|head| runs[head.run].last_taken());
        Ok(Self { runs, heap })
    }

    /// Returns the least record that is left, or `None` at the end.
    #[inline]
    pub fn peek(&self) -> Option<&[u8]> {
        self.heap.first().map(|head| self.runs[head.run].last_taken())
    }

    /// Goes on to the next record.
    #[inline]
    pub fn advance(&mut self) -> Result<()> {
        let Self { runs, heap } = self;
        let Some(first) = heap.first_mut() else { return Ok(()) };
        match runs[first.run].next_record()? {
            Some(record) => first.prefix = prefix(record),
            None => drop(heap.swap_remove(0)),
        }
        let before = |a: &Head, b: &Head| {
            if a.prefix == b.prefix {
                runs[a.run].last_taken() < runs[b.run].last_taken()
            } else {
                a.prefix < b.prefix
            }
        };
        let mut at = 0;
        while 2 * at + 1 < heap.len() {
            let left = 2 * at + 1;
            let least =
                left + usize::from(heap.get(left + 1).is_some_and(|right| before(right, &heap[left])));
            if !before(&heap[least], &heap[at]) {
                break;
            }
            heap.swap(at, least);
            at = least;
        }
        Ok(())
    }

    pub(crate) fn into_run(mut self, budget: &MemoryBudget) -> Result<SpoolReader> {
        let mut spool = Spool::new(budget);
        while let Some(record) = self.peek() {
            spool.put_record(record)?;
            self.advance()?;
        }
        spool.finish()
    }
}
