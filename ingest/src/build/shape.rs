//! Lengths and clades on their way into preorder, and the parents, depths and distances that follow from them.

use concertina_store::{Clade, NodeId, Result, TreeColumns};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::Progress;
use crate::spill::{Room, Sorter, Spool, Stack};

/// What follows a tag in the spool: a length, a length and a clade, or nothing because the sorter has them.
const LEAF: u8 = 0;
const CLOSED: u8 = 1;
const STILL_OPEN: u8 = 2;

#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Slot {
    /// NaN if there is none.
    length: f64,
    clade: Clade,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Ancestor {
    id: NodeId,
    end: NodeId,
    distance: f64,
}

pub(super) struct Shapes {
    window: Vec<(u8, Slot)>,
    window_start: u32,
    window_nodes: usize,
    spool: Spool,
    late: Sorter,
    has_lengths: bool,
}

impl Shapes {
    pub fn new(room: &Room) -> Self {
        Self {
            window: Vec::new(),
            window_start: 0,
            window_nodes: room.buffer_bytes.div_ceil(size_of::<(u8, Slot)>()),
            spool: Spool::new(room),
            late: Sorter::new(room),
            has_lengths: false,
        }
    }

    #[inline]
    pub fn open(&mut self) -> Result<()> {
        self.push(STILL_OPEN, Slot::default())
    }

    #[inline]
    pub fn leaf(&mut self, length: Option<f64>) -> Result<()> {
        let slot = self.slot(length, Clade::default());
        self.push(LEAF, slot)
    }

    #[inline]
    pub fn close(&mut self, id: NodeId, length: Option<f64>, clade: Clade) -> Result<()> {
        let slot = self.slot(length, clade);
        match id.0.checked_sub(self.window_start) {
            Some(index) => self.window[index as usize] = (CLOSED, slot),
            None => self.late.push(|record| {
                record.extend_from_slice(&id.0.to_be_bytes());
                record.extend_from_slice(slot.as_bytes());
            })?,
        }
        Ok(())
    }

    #[inline]
    fn slot(&mut self, length: Option<f64>, clade: Clade) -> Slot {
        self.has_lengths |= length.is_some();
        Slot { length: length.unwrap_or(f64::NAN), clade }
    }

    #[inline]
    fn push(&mut self, tag: u8, slot: Slot) -> Result<()> {
        self.window.push((tag, slot));
        if self.window.len() == self.window_nodes { self.flush() } else { Ok(()) }
    }

    #[inline(never)]
    fn flush(&mut self) -> Result<()> {
        self.window_start += self.window.len() as u32;
        for (tag, slot) in self.window.drain(..) {
            self.spool.put(&tag)?;
            match tag {
                LEAF => self.spool.put(&slot.length)?,
                CLOSED => self.spool.put(&slot)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Returns the greatest distance from the root.
    pub fn write(
        mut self,
        columns: TreeColumns,
        nodes: u32,
        room: &Room,
        progress: &Progress,
    ) -> crate::Result<f64> {
        let _span = tracing::info_span!("shape").entered();
        self.flush()?;
        let (mut spool, mut late) = (self.spool.finish()?, self.late.finish()?);
        let (mut writer, mut ancestors) = (columns.shape(self.has_lengths), Stack::<Ancestor>::new(room));
        let mut max_distance = 0.0;
        for id in (0..nodes).map(NodeId) {
            progress.tick(id.0.into())?;
            let tag = spool.get()?;
            let Slot { length, clade } = match tag {
                LEAF => Slot { length: spool.get()?, clade: Clade::default() },
                CLOSED => spool.get()?,
                _ => {
                    let slot = late.peek().and_then(|record| Some(Slot::read_from_suffix(record).ok()?.1));
                    late.advance()?;
                    slot.ok_or_else(|| spool.cut_short())?
                }
            };
            while ancestors.top().is_some_and(|ancestor| ancestor.end == id) {
                ancestors.pop()?;
            }
            let drawn = if length > 0.0 { length } else { 0.0 };
            let (parent, distance) =
                ancestors.top().map_or((id, 0.0), |parent| (parent.id, parent.distance + drawn));
            if distance > max_distance {
                max_distance = distance;
            }
            let (length, clade) = ((!length.is_nan()).then_some(length), (tag != LEAF).then_some(clade));
            writer.push(parent, ancestors.len() as u32, length, distance, clade)?;
            if let Some(clade) = clade {
                ancestors.push(Ancestor { id, end: clade.end(), distance })?;
            }
        }
        writer.finish()?;
        Ok(max_distance)
    }
}
