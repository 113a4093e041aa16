//! Names and comments on their way into preorder.
//!
//! A record is a node's id (big-endian, so that bytes sort as ids do), its kind, the name, a NUL and the comments.

use concertina_store::{Comments, NodeId, Result, TreeColumns};
use zerocopy::FromZeros;

use super::name_index::NameIndex;
use crate::Progress;
use crate::attributes::{is_missing_support, split_support};
use crate::sink::Label;
use concertina_sort::{BatchWorker, Consumer, MemoryBudget, Sorter, Spool};

/// Comments that stood before a node's opening parenthesis sort before its label.
const LEADING: u8 = 0;
pub(super) const LEAF: u8 = 1;
pub(super) const INNER: u8 = 2;
/// A label whose name may turn out to be a support.
pub(super) const UNDECIDED: u8 = 3;
/// An inner node's label that missed its window, and with it the name index.
const LATE: u8 = 4;
const KEY_BYTES: usize = 5;

/// The records of recent nodes, in the order they came.
#[derive(Default)]
struct Window {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, FromZeros)]
struct Entry {
    id: NodeId,
    start: u32,
    name_bytes: u32,
    /// The end of the record, or 0 where there is no entry.
    end: u32,
}

struct Spooler {
    spool: Spool,
    index: NameIndex,
    /// This is working space for `sort`, and empty at other times.
    places: Vec<Entry>,
}

impl Spooler {
    /// Sorts a window's entries by node. Where most nodes have a label, each is put straight in its place.
    fn sort(&mut self, entries: &mut Vec<Entry>) {
        let ids = || entries.iter().map(|entry| entry.id.index());
        let first = ids().min().unwrap_or(0);
        let last = ids().max().unwrap_or(0);
        if last - first >= 2 * entries.len() || ids().is_sorted() {
            return entries.sort_unstable_by_key(|entry| entry.id);
        }
        self.places.resize(last + 1 - first, Entry::new_zeroed());
        entries.drain(..).for_each(|entry| self.places[entry.id.index() - first] = entry);
        entries.extend(self.places.drain(..).filter(|entry| entry.end > 0));
    }
}

impl Consumer for Spooler {
    type Batch = Window;
    const BATCHES: usize = 4;

    fn consume(&mut self, Window { bytes, entries }: &mut Window) -> Result<()> {
        self.sort(entries);
        for Entry { id, start, name_bytes, end } in entries.drain(..) {
            let record = &bytes[start as usize..end as usize];
            let kind = record[KEY_BYTES - 1];
            if name_bytes > 0 && kind != UNDECIDED {
                self.index.push(&record[KEY_BYTES..][..name_bytes as usize], id, kind == LEAF)?;
            }
            self.spool.put_record(record)?;
        }
        bytes.clear();
        Ok(())
    }
}

pub(super) struct Texts {
    windows: BatchWorker<Spooler>,
    /// Nodes before this one have left the window.
    window_start: NodeId,
    /// The node after the last one that has entered the window.
    window_end: NodeId,
    window_bytes: usize,
    late: Sorter,
}

#[inline(always)]
fn put_record(bytes: &mut Vec<u8>, id: NodeId, kind: u8, name: &[u8], comments: &[u8]) {
    let [a, b, c, d] = id.0.to_be_bytes();
    bytes.extend_from_slice(&[a, b, c, d, kind]);
    bytes.extend_from_slice(name);
    if !comments.is_empty() {
        bytes.push(0);
        bytes.extend_from_slice(comments);
    }
}

impl Texts {
    pub fn new(budget: &MemoryBudget) -> Self {
        let spooler =
            Spooler { spool: Spool::new(budget), index: NameIndex::new(budget), places: Vec::new() };
        Self {
            windows: BatchWorker::new(spooler),
            window_start: NodeId::ROOT,
            window_end: NodeId::ROOT,
            window_bytes: budget.buffer_bytes,
            late: Sorter::new(budget),
        }
    }

    #[inline]
    pub fn set_leading(&mut self, id: NodeId, comments: &[u8]) -> Result<()> {
        if comments.is_empty() {
            Ok(())
        } else {
            self.late.push(|bytes| put_record(bytes, id, LEADING, &[], comments))
        }
    }

    #[inline(always)]
    pub fn set(&mut self, id: NodeId, label: &Label, kind: u8) -> Result<()> {
        if label.name.is_empty() && label.comments.is_empty() {
            return Ok(());
        }
        if id < self.window_start {
            let kind = if kind == INNER { LATE } else { kind };
            return self.late.push(|bytes| put_record(bytes, id, kind, &label.name, &label.comments));
        }
        let Window { bytes, entries } = &mut self.windows.batch;
        let start = bytes.len() as u32;
        put_record(bytes, id, kind, &label.name, &label.comments);
        entries.push(Entry { id, start, name_bytes: label.name.len() as u32, end: bytes.len() as u32 });
        self.window_end = self.window_end.max(id.next());
        if bytes.len() < self.window_bytes {
            return Ok(());
        }
        self.window_start = self.window_end;
        self.windows.pass()
    }

    /// Writes the names and the comments. Returns the index of all names, and how many of them were among the
    /// undecided labels.
    pub fn write(
        self,
        columns: TreeColumns,
        numbers_are_names: bool,
        na_is_name: bool,
        progress: &Progress,
    ) -> crate::Result<(NameIndex, u32)> {
        let _span = tracing::info_span!("text").entered();
        let Spooler { spool, mut index, .. } = self.windows.finish()?;
        let mut spool = spool.finish()?;
        let mut late = self.late.finish()?;
        let mut names = columns.names();
        let mut comments = columns.comments();
        // A node's comments wait here, since it may have two records.
        let mut waiting_id = NodeId::ROOT;
        let mut waiting = Vec::new();
        let mut count = 0;
        let mut named = 0;
        let mut write = |record: &[u8]| -> crate::Result<()> {
            let Some((&[a, b, c, d, kind], text)) = record.split_first_chunk::<KEY_BYTES>() else {
                return Ok(());
            };
            let id = NodeId(u32::from_be_bytes([a, b, c, d]));
            let (mut name, more) =
                text.split_at(text.iter().position(|&byte| byte == 0).unwrap_or(text.len()));
            let mut support = "";
            if kind == UNDECIDED {
                let (found, rest) = split_support(str::from_utf8(name).unwrap_or_default());
                if !found.is_empty() && (!numbers_are_names || found.contains(['/', '['])) {
                    support = found;
                    name = rest.as_bytes();
                } else if !na_is_name && is_missing_support(name) {
                    name = &[];
                }
                named += u32::from(!name.is_empty());
            }
            if kind >= UNDECIDED && !name.is_empty() {
                index.push(name, id, false)?;
            }
            names.push(id, name)?;
            if !more.is_empty() || !support.is_empty() {
                if id != waiting_id {
                    comments.push(std::mem::replace(&mut waiting_id, id), &waiting)?;
                    waiting.clear();
                }
                waiting.extend_from_slice(more.get(1..).unwrap_or_default());
                if !support.is_empty() {
                    // Among several supports, one that is missing keeps its place under one spelling.
                    let respelled =
                        (support.contains('/') && support.contains('a') && !support.starts_with('['))
                            .then(|| support.replace("-nan", "NA").replace("nan", "NA").replace("NaN", "NA"));
                    let support = respelled.as_deref().unwrap_or(support);
                    let places = more.iter().skip(1).filter(|&&byte| byte == Comments::SEPARATOR).count();
                    waiting.extend((places..3).map(|_| Comments::SEPARATOR).chain(support.bytes()));
                }
            }
            count += 1;
            progress.tick(count)
        };
        loop {
            let next = spool.next_record()?;
            while let Some(record) =
                late.peek().filter(|late| next.is_none_or(|next| late[..KEY_BYTES] < next[..KEY_BYTES]))
            {
                write(record)?;
                late.advance()?;
            }
            let Some(record) = next else { break };
            write(record)?;
        }
        comments.push(waiting_id, &waiting)?;
        names.finish()?;
        comments.finish()?;
        Ok((index, named))
    }
}
