//! Sorts byte strings of any number. Full batches are sorted into runs on another thread while the next one fills.

use std::thread::{self, JoinHandle};

use concertina_store::Result;

use super::{Merge, Room, Spool, SpoolReader};

pub(crate) struct Sorter {
    room: Room,
    batch: Batch,
    /// The runs are either here or with the worker, which also returns its emptied batch.
    runs: Runs,
    worker: Option<JoinHandle<Result<(Runs, Batch)>>>,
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

/// Runs by the number of merges they have been through. A full tier is merged into one run of the next.
#[derive(Default)]
struct Runs {
    tiers: Vec<Vec<SpoolReader>>,
    longest_record: usize,
}

impl Sorter {
    pub fn new(room: &Room) -> Self {
        Self { room: room.clone(), batch: Batch::default(), runs: Runs::default(), worker: None }
    }

    /// Adds the record that `write` appends.
    #[inline]
    pub fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        let Batch { bytes, entries } = &mut self.batch;
        let start = bytes.len();
        write(bytes);
        entries.push(Entry { key: 0, start: start as u32, len: (bytes.len() - start) as u32 });
        if bytes.len() + size_of_val(&entries[..]) >= self.room.batch_bytes {
            self.hand_off()
        } else {
            Ok(())
        }
    }

    /// Adds the record that these make, end to end.
    #[inline]
    pub fn push_parts(&mut self, parts: &[&[u8]]) -> Result<()> {
        self.push(|record| parts.iter().for_each(|part| record.extend_from_slice(part)))
    }

    #[cold]
    fn hand_off(&mut self) -> Result<()> {
        let spare = self.wait()?;
        let mut batch = std::mem::replace(&mut self.batch, spare);
        let (mut runs, room) = (std::mem::take(&mut self.runs), self.room.clone());
        self.worker = Some(thread::spawn(move || runs.add(&mut batch, &room).map(|()| (runs, batch))));
        Ok(())
    }

    fn wait(&mut self) -> Result<Batch> {
        let Some(worker) = self.worker.take() else { return Ok(Batch::default()) };
        let (runs, batch) = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        self.runs = runs;
        Ok(batch)
    }

    pub fn finish(mut self) -> Result<Merge> {
        self.wait()?;
        self.runs.add(&mut self.batch, &self.room)?;
        let fan_in = self.runs.fan_in(&self.room);
        let mut runs: Vec<_> = std::mem::take(&mut self.runs.tiers).into_iter().rev().flatten().collect();
        while runs.len() > fan_in {
            let smallest = runs.split_off(fan_in.max(runs.len() + 1 - fan_in) - 1);
            runs.push(Merge::new(smallest)?.into_run(&self.room)?);
        }
        Merge::new(runs)
    }
}

impl Drop for Sorter {
    fn drop(&mut self) {
        // The worker must not make files in a folder that is about to be removed.
        let _ = self.worker.take().map(JoinHandle::join);
    }
}

impl Runs {
    /// Each run in a merge holds a buffer, or a whole record if that is larger.
    fn fan_in(&self, room: &Room) -> usize {
        (room.batch_bytes / room.buffer_bytes.max(self.longest_record)).clamp(2, 64)
    }

    fn add(&mut self, batch: &mut Batch, room: &Room) -> Result<()> {
        batch.sort();
        let mut spool = Spool::new(room);
        for entry in batch.entries.drain(..) {
            self.longest_record = self.longest_record.max(entry.len as usize);
            spool.put_record(&batch.bytes[entry.start as usize..][..entry.len as usize])?;
        }
        batch.bytes.clear();
        let mut run = spool.finish()?;
        for tier in 0.. {
            self.tiers.resize_with(self.tiers.len().max(tier + 1), Vec::new);
            self.tiers[tier].push(run);
            if self.tiers[tier].len() < self.fan_in(room) {
                break;
            }
            run = Merge::new(std::mem::take(&mut self.tiers[tier]))?.into_run(room)?;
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
