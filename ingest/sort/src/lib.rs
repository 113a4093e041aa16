//! Collections that move to working files when they outgrow their share of the heap.
//! They write in order, and only byte strings and look-ups are read out of order.

#![warn(missing_docs)]

mod batch_worker;
mod byte_strings;
mod lookup;
mod merge;
mod range_sorter;
mod sorter;
mod spool;
mod stack;

pub use batch_worker::{BatchWorker, Consumer};
pub use byte_strings::{ByteStrings, ByteStringsBuilder};
pub use lookup::{Lookup, LookupBuilder};
pub use merge::Merge;
pub use range_sorter::RangeSorter;
pub use sorter::Sorter;
pub use spool::{Spool, SpoolReader};
pub use stack::Stack;

use concertina_store::{ArrayBuilder, Scratch};
use zerocopy::{FromBytes, Immutable, IntoBytes};

/// Where collections spill to, and how much each may hold before it does.
#[derive(Clone)]
pub struct MemoryBudget {
    /// The maker of the working files.
    pub scratch: Scratch,
    /// The size of each buffer in front of a file.
    pub buffer_bytes: usize,
    /// The size of each batch that is sorted in memory.
    pub batch_bytes: usize,
}

impl MemoryBudget {
    /// Divides a heap budget so that three sorters may each hold two batches, in vectors with slack, and the buffers
    /// of a merge.
    pub fn new(scratch: Scratch, heap_bytes: u64) -> Self {
        let batch_bytes = (heap_bytes / 32).clamp(1 << 10, 32 << 20) as usize;
        Self { scratch, buffer_bytes: (batch_bytes / 32).min(256 << 10), batch_bytes }
    }

    /// Starts an array so small that a job may hold a few dozen at once.
    pub fn array<T: FromBytes + IntoBytes + Immutable>(&self) -> ArrayBuilder<T> {
        ArrayBuilder::new(&self.scratch, self.batch_bytes / 4)
    }

    /// Starts an array of bytes, of which a job may hold a few at once.
    pub fn large_array(&self) -> ArrayBuilder<u8> {
        ArrayBuilder::new(&self.scratch, self.batch_bytes)
    }

    /// Returns the error for a working file that ends too early.
    #[cold]
    pub fn cut_short(&self) -> concertina_store::Error {
        self.scratch.error(std::io::ErrorKind::UnexpectedEof.into())
    }
}

#[cfg(test)]
mod tests {
    use concertina_store::Store;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn with_small_budget(test: impl FnOnce(&MemoryBudget)) {
        let dir = tempfile::tempdir().unwrap();
        let staging = Store::open(dir.path()).unwrap().stage().unwrap();
        test(&MemoryBudget { scratch: staging.scratch(), buffer_bytes: 64, batch_bytes: 256 });
    }

    #[test]
    fn a_spool_of_many_files_gives_its_records_back() {
        with_small_budget(|budget| {
            let mut spool = Spool::new(budget);
            let record = |number: usize| vec![number as u8; number % 150];
            (0..20_000).for_each(|number| spool.put_record(&record(number)).unwrap());
            let mut reader = spool.finish().unwrap();
            (0..20_000).for_each(|number| assert_eq!(reader.next_record().unwrap().unwrap(), record(number)));
            assert_eq!(reader.next_record().unwrap(), None);
        });
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(2), ..Default::default() })]

        #[test]
        fn sorter_agrees_with_sort(
            shared in 0..20usize,
            tails in prop::collection::vec(prop::collection::vec(0..3u8, 0..12), 0..600),
        ) {
            let mut model: Vec<Vec<u8>> = tails.iter().map(|tail| [&vec![1; shared][..], tail].concat()).collect();
            with_small_budget(|budget| {
                let mut sorter = Sorter::new(budget);
                for record in &model {
                    sorter.push(|bytes| bytes.extend(record)).unwrap();
                }
                let mut merge = sorter.finish().unwrap();
                let mut sorted = Vec::new();
                while let Some(record) = merge.peek() {
                    sorted.push(record.to_vec());
                    merge.advance().unwrap();
                }
                model.sort();
                assert_eq!(sorted, model);
            });
        }

        #[test]
        fn lookup_agrees_with_a_list(pairs in prop::collection::vec(("[ab]{0,7}", "[xy]{0,3}"), 0..400)) {
            with_small_budget(|budget| {
                let mut builder = LookupBuilder::new(budget);
                pairs.iter().for_each(|(key, value)| builder.push(key.as_bytes(), value.as_bytes()).unwrap());
                let lookup = builder.finish().unwrap();
                for key in pairs.iter().map(|(key, _)| key.as_str()).chain(["", "c", "abab"]) {
                    let found: Vec<_> = lookup.numbers(key.as_bytes()).map(|number| lookup.pair(number).1).collect();
                    let wanted = pairs.iter().filter(|(other, _)| other == key).map(|(_, value)| value.as_bytes());
                    assert_eq!(found, wanted.collect::<Vec<_>>());
                }
            });
        }

        #[test]
        fn stack_agrees_with_vec(moves in prop::collection::vec(-40..50i32, 0..60)) {
            with_small_budget(|budget| {
                let mut stack = Stack::new(budget);
                let mut model = Vec::new();
                let mut next = 0u64;
                for count in moves {
                    for _ in 0..count.abs() {
                        if count > 0 {
                            next += 1;
                            stack.push(next).unwrap();
                            model.push(next);
                        } else {
                            assert_eq!(stack.pop().unwrap(), model.pop());
                        }
                        assert_eq!((stack.len(), stack.top().copied()), (model.len() as u64, model.last().copied()));
                    }
                }
            });
        }
    }
}
