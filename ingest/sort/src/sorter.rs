//! Sorts byte strings of any number. Full batches are sorted into runs on another thread while the next one fills.

use concertina_store::Result;

use crate::{BatchWorker, Consumer, MemoryBudget, Merge, Spool, SpoolReader};

/// Sorts any number of byte strings in a bounded heap.
pub struct Sorter {
    batches: BatchWorker<Runs>,
    batch_bytes: usize,
}

#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// Some bytes of the record, so that most comparisons stay within the entries.
    key: u64,
    start: u32,
    len: u32,
}

/// Sorted runs, grouped by the number of merges they have been through. A full level is merged into one run of the
/// next.
struct Runs {
    budget: MemoryBudget,
    levels: Vec<Vec<SpoolReader>>,
    longest_record: usize,
}

impl Sorter {
    /// Starts without any records.
    pub fn new(budget: &MemoryBudget) -> Self {
        let runs = Runs { budget: budget.clone(), levels: Vec::new(), longest_record: 0 };
        Self { batches: BatchWorker::new(runs), batch_bytes: budget.batch_bytes }
    }

    /// Adds the record that `write` appends.
    #[inline]
    pub fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        let Batch { bytes, entries } = &mut self.batches.batch;
        let start = bytes.len();
        write(bytes);
        entries.push(Entry { key: 0, start: start as u32, len: (bytes.len() - start) as u32 });
        if bytes.len() + size_of_val(&entries[..]) >= self.batch_bytes { self.batches.pass() } else { Ok(()) }
    }

    /// Adds the concatenation of these parts as one record.
    #[inline]
    pub fn push_parts(&mut self, parts: &[&[u8]]) -> Result<()> {
        self.push(|record| parts.iter().for_each(|part| record.extend_from_slice(part)))
    }

    /// Ends the input, and returns the records in order.
    pub fn finish(self) -> Result<Merge> {
        let all = self.batches.finish()?;
        let fan_in = all.fan_in();
        let mut runs: Vec<_> = all.levels.into_iter().rev().flatten().collect();
        while runs.len() > fan_in {
            let smallest = runs.split_off(fan_in.max(runs.len() + 1 - fan_in) - 1);
            runs.push(Merge::new(smallest)?.into_run(&all.budget)?);
        }
        Merge::new(runs)
    }
}

impl Runs {
    /// Returns how many runs are merged at once. Each holds a buffer, or a whole record if that is larger.
    fn fan_in(&self) -> usize {
        (self.budget.batch_bytes / self.budget.buffer_bytes.max(self.longest_record)).clamp(2, 64)
    }
}

impl Consumer for Runs {
    type Batch = Batch;
    const BATCHES: usize = 2;

    fn consume(&mut self, batch: &mut Batch) -> Result<()> {
        batch.sort();
        let mut spool = Spool::new(&self.budget);
        for entry in batch.entries.drain(..) {
            self.longest_record = self.longest_record.max(entry.len as usize);
            spool.put_record(&batch.bytes[entry.start as usize..][..entry.len as usize])?;
        }
        batch.bytes.clear();
        let mut run = spool.finish()?;
        for level in 0.. {
            self.levels.resize_with(self.levels.len().max(level + 1), Vec::new);
            self.levels[level].push(run);
            if self.levels[level].len() < self.fan_in() {
                break;
            }
            run = Merge::new(std::mem::take(&mut self.levels[level]))?.into_run(&self.budget)?;
        }
        Ok(())
    }
}

impl Batch {
    /// Sorts by the first seven bytes, then each group that ties by the next seven, so long shared prefixes are cheap.
    fn sort(&mut self) {
        const STEP: usize = 7;
        const FEW: usize = 8;
        let rest =
            |entry: &Entry, depth: usize| &self.bytes[entry.start as usize..][depth..entry.len as usize];
        let mut pending = vec![(0..self.entries.len(), 0)];
        while let Some((range, depth)) = pending.pop() {
            let mut start = range.start;
            let entries = &mut self.entries[range];
            for entry in entries.iter_mut() {
                // The last byte counts the bytes before it, which puts a record before those that extend it.
                let rest = rest(entry, depth);
                entry.key = match rest.first_chunk() {
                    Some(&eight) => u64::from_be_bytes(eight) | 0xff,
                    None => (0..)
                        .zip(rest)
                        .fold(rest.len() as u64, |key, (at, &byte)| key | u64::from(byte) << (56 - 8 * at)),
                };
            }
            entries.sort_unstable_by_key(|entry| entry.key);
            for group in entries.chunk_by_mut(|a, b| a.key == b.key) {
                match group.len() {
                    _ if group[0].key & 0xff != 0xff => {}
                    1 => {}
                    ..=FEW => group.sort_unstable_by(|a, b| rest(a, depth).cmp(rest(b, depth))),
                    len => pending.push((start..start + len, depth + STEP)),
                }
                start += group.len();
            }
        }
    }
}
