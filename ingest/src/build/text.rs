//! Names and comments on their way into preorder.
//!
//! A record is a node's id (big-endian, so that bytes sort as ids do), its kind, the name, a NUL and the comments.

use std::ops::Range;

use concertina_store::{Comments, NodeId, Result, TreeColumns};

use super::name_index::NameIndex;
use crate::Progress;
use crate::attributes::split_support;
use crate::sink::Label;
use crate::spill::{Room, Sorter, Spool};

/// Comments that stood before a node's opening parenthesis sort before its label.
const LEADING: u8 = 0;
const LABEL: u8 = 1;
/// A label whose name may turn out to be a support.
const UNDECIDED: u8 = 2;
const KEY_BYTES: usize = 5;

pub(super) struct Texts {
    /// The records of recent nodes, in the order they came.
    bytes: Vec<u8>,
    window: Vec<(NodeId, Range<u32>)>,
    /// Empty but while the window is sorted.
    places: Vec<(NodeId, Range<u32>)>,
    /// Nodes before this one have left the window.
    window_start: NodeId,
    window_bytes: usize,
    spool: Spool,
    late: Sorter,
}

#[inline]
fn put_record(bytes: &mut Vec<u8>, id: NodeId, kind: u8, name: &[u8], comments: &[u8]) {
    bytes.extend_from_slice(&id.0.to_be_bytes());
    bytes.push(kind);
    bytes.extend_from_slice(name);
    if !comments.is_empty() {
        bytes.push(0);
        bytes.extend_from_slice(comments);
    }
}

impl Texts {
    pub fn new(room: &Room) -> Self {
        Self {
            bytes: Vec::new(),
            window: Vec::new(),
            places: Vec::new(),
            window_start: NodeId::ROOT,
            window_bytes: room.buffer_bytes,
            spool: Spool::new(room),
            late: Sorter::new(room),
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

    #[inline]
    pub fn set(&mut self, id: NodeId, label: &Label, is_undecided: bool) -> Result<()> {
        if label.name.is_empty() && label.comments.is_empty() {
            return Ok(());
        }
        let kind = if is_undecided { UNDECIDED } else { LABEL };
        let put = |bytes: &mut Vec<u8>| put_record(bytes, id, kind, &label.name, &label.comments);
        if id < self.window_start {
            return self.late.push(put);
        }
        let start = self.bytes.len() as u32;
        put(&mut self.bytes);
        self.window.push((id, start..self.bytes.len() as u32));
        if self.bytes.len() >= self.window_bytes { self.flush() } else { Ok(()) }
    }

    /// Where most nodes have a label, each is put straight in its place.
    fn sort_window(&mut self) {
        let ids = || self.window.iter().map(|(id, _)| id.index() - self.window_start.index());
        let span = ids().max().map_or(0, |last| last + 1);
        if span > 2 * self.window.len() || ids().is_sorted() {
            return self.window.sort_unstable_by_key(|(id, _)| *id);
        }
        self.places.resize(span, (NodeId::ROOT, 0..0));
        for (id, range) in self.window.drain(..) {
            self.places[id.index() - self.window_start.index()] = (id, range);
        }
        self.window.extend(self.places.drain(..).filter(|(_, range)| !range.is_empty()));
    }

    #[inline(never)]
    fn flush(&mut self) -> Result<()> {
        self.sort_window();
        for (id, range) in self.window.drain(..) {
            self.spool.put_record(&self.bytes[range.start as usize..range.end as usize])?;
            self.window_start = id.next();
        }
        self.bytes.clear();
        Ok(())
    }

    /// Gives `index` the names among the undecided labels, and returns how many there were.
    pub fn write(
        mut self,
        columns: TreeColumns,
        (index, numbers_are_names): (&mut NameIndex, bool),
        progress: &Progress,
    ) -> crate::Result<u32> {
        let _span = tracing::info_span!("text").entered();
        self.flush()?;
        let (mut spool, mut late) = (self.spool.finish()?, self.late.finish()?);
        let (mut names, mut comments) = (columns.names(), columns.comments());
        // A node's comments wait here, since it may have two records.
        let (mut waiting_id, mut waiting, mut count, mut named) = (NodeId::ROOT, Vec::new(), 0, 0);
        let mut write = |record: &[u8]| -> crate::Result<()> {
            let Some((&[a, b, c, d, kind], text)) = record.split_first_chunk::<KEY_BYTES>() else {
                return Ok(());
            };
            let id = NodeId(u32::from_be_bytes([a, b, c, d]));
            let (mut name, more) =
                text.split_at(text.iter().position(|&byte| byte == 0).unwrap_or(text.len()));
            let mut support = "";
            if kind == UNDECIDED {
                let (own, rest) = split_support(str::from_utf8(name).unwrap_or_default());
                if !own.is_empty() && (!numbers_are_names || own.contains(['/', '['])) {
                    (support, name) = (own, rest.as_bytes());
                }
                if !name.is_empty() {
                    named += 1;
                    index.push(name, id, false)?;
                }
            }
            names.push(id, name)?;
            if !more.is_empty() || !support.is_empty() {
                if id != waiting_id {
                    comments.push(std::mem::replace(&mut waiting_id, id), &waiting)?;
                    waiting.clear();
                }
                waiting.extend_from_slice(more.get(1..).unwrap_or_default());
                if !support.is_empty() {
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
        Ok(named)
    }
}
