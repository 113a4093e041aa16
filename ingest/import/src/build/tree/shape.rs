//! Parents, lengths and clades on their way into preorder, and the depths and distances that follow from them.
//!
//! Nodes travel in windows of columns, so that the loops over them have no branch on the shape of the tree.

use concertina_store::{Clade, Decimals, NodeId, NodeRun, Result, TreeColumns, TreeSummary};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::Progress;
use concertina_sort::{BatchWorker, Consumer, MemoryBudget, Sorter, Spool, SpoolReader, Stack};

/// Consecutive nodes. One that is still open has the default clade.
#[derive(Default)]
struct Window {
    parents: Vec<NodeId>,
    /// Each node's branch length, or NaN for none.
    lengths: Vec<f64>,
    /// It has one item for each inner node.
    clades: Vec<Clade>,
    /// The places of the inner nodes.
    inner: Vec<u16>,
}

/// What a node learns when it closes.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Closing {
    length: f64,
    clade: Clade,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Ancestor {
    id: NodeId,
    depth: u32,
    distance: f64,
}

struct Spooler {
    spool: Spool,
    decimals: Decimals,
}

impl Consumer for Spooler {
    type Batch = Window;
    const BATCHES: usize = 4;

    fn consume(&mut self, Window { parents, lengths, clades, inner }: &mut Window) -> Result<()> {
        self.decimals.admit(lengths);
        self.spool.put_items(parents)?;
        self.spool.put_items(lengths)?;
        self.spool.put_items(clades)?;
        self.spool.put_items(inner)
    }
}

impl Window {
    fn read(&mut self, spool: &mut SpoolReader) -> Result<()> {
        spool.get_items(&mut self.parents)?;
        spool.get_items(&mut self.lengths)?;
        spool.get_items(&mut self.clades)?;
        spool.get_items(&mut self.inner)
    }
}

pub(super) struct Shapes {
    windows: BatchWorker<Spooler>,
    window_start: u32,
    window_nodes: usize,
    /// The closings of nodes that had left the window.
    late: Sorter,
    late_decimals: Decimals,
}

impl Shapes {
    pub fn new(budget: &MemoryBudget) -> Self {
        Self {
            windows: BatchWorker::new(Spooler { spool: Spool::new(budget), decimals: Decimals::default() }),
            window_start: 0,
            window_nodes: (budget.buffer_bytes / 8).clamp(1, u16::MAX.into()),
            late: Sorter::new(budget),
            late_decimals: Decimals::default(),
        }
    }

    /// Adds an inner node, and returns what `close` needs to find its clade.
    #[inline]
    pub fn open(&mut self, parent: NodeId) -> Result<u32> {
        let Window { parents, clades, inner, .. } = &mut self.windows.batch;
        let slot = clades.len() as u32;
        inner.push(parents.len() as u16);
        clades.push(Clade::default());
        self.push(parent, None).map(|()| slot)
    }

    /// Adds the next node, which is a leaf unless `open` says otherwise.
    #[inline]
    pub fn push(&mut self, parent: NodeId, length: Option<f64>) -> Result<()> {
        let Window { parents, lengths, .. } = &mut self.windows.batch;
        parents.push(parent);
        lengths.push(length.unwrap_or(f64::NAN));
        if parents.len() < self.window_nodes {
            return Ok(());
        }
        self.window_start += parents.len() as u32;
        self.windows.pass()
    }

    #[inline]
    pub fn close(&mut self, (id, slot): (NodeId, u32), length: Option<f64>, clade: Clade) -> Result<()> {
        let length = length.unwrap_or(f64::NAN);
        let window = &mut self.windows.batch;
        if let Some(index) = id.0.checked_sub(self.window_start) {
            window.lengths[index as usize] = length;
            window.clades[slot as usize] = clade;
            return Ok(());
        }
        self.late_decimals.admit(&[length]);
        self.late.push(|record| {
            record.extend_from_slice(&id.0.to_be_bytes());
            record.extend_from_slice(Closing { length, clade }.as_bytes());
        })
    }

    /// Writes the shape's columns, and returns the greatest distance from the root.
    pub fn write(
        self,
        columns: TreeColumns,
        summary: &TreeSummary,
        budget: &MemoryBudget,
        progress: &Progress,
    ) -> crate::Result<f64> {
        let _span = tracing::info_span!("shape").entered();
        let Spooler { spool, decimals } = self.windows.finish()?;
        let mut spool = spool.finish()?;
        let mut late = self.late.finish()?;
        let mut writer = columns.shape(summary.max_depth, decimals.with(self.late_decimals));
        let mut window = Window::default();
        let mut measures = Measures::new(budget);
        let mut start = 0;
        while start < summary.nodes {
            window.read(&mut spool)?;
            let mut outlasting = Vec::new();
            for (clade, &place) in window.clades.iter_mut().zip(&window.inner) {
                if clade.end() == NodeId::ROOT {
                    let closing = late.peek().and_then(|record| Closing::read_from_suffix(record).ok());
                    let Closing { length, clade: closed } = closing.ok_or_else(|| budget.cut_short())?.1;
                    window.lengths[usize::from(place)] = length;
                    *clade = closed;
                    outlasting.push(usize::from(place));
                    late.advance()?;
                }
            }
            measures.take(start, &window, &outlasting)?;
            let Window { parents, lengths, clades, inner } = &window;
            let Measures { depths, distances, .. } = &measures;
            writer.extend(&NodeRun { parents, depths, lengths, distances, inner, clades })?;
            start += parents.len() as u32;
            progress.advance(parents.len() as u64)?;
        }
        writer.finish()?;
        Ok(measures.max_distance)
    }
}

/// How far from the root the nodes of one window are.
struct Measures {
    depths: Vec<u32>,
    distances: Vec<f64>,
    max_distance: f64,
    /// Nodes of earlier windows that may have children in this one.
    ancestors: Stack<Ancestor>,
}

impl Measures {
    fn new(budget: &MemoryBudget) -> Self {
        Self { depths: Vec::new(), distances: Vec::new(), max_distance: 0.0, ancestors: Stack::new(budget) }
    }

    /// Measures the nodes of a window. `outlasting` are the indexes of those that close after this window.
    fn take(&mut self, start: u32, window: &Window, outlasting: &[usize]) -> Result<()> {
        let Self { depths, distances, ancestors, .. } = self;
        depths.resize(window.parents.len(), 0);
        distances.resize(window.parents.len(), 0.0);
        let mut furthest = self.max_distance;
        let first = usize::from(start == 0);
        for (place, (parent, &length)) in window.parents.iter().zip(&window.lengths).enumerate().skip(first) {
            let (depth, distance) = if let Some(above) = parent.0.checked_sub(start) {
                (depths[above as usize], distances[above as usize])
            } else {
                while ancestors.top().is_some_and(|top| top.id > *parent) {
                    ancestors.pop()?;
                }
                ancestors.top().map_or((0, 0.0), |top| (top.depth, top.distance))
            };
            let distance = distance + if length > 0.0 { length } else { 0.0 };
            depths[place] = depth + 1;
            distances[place] = distance;
            furthest = if distance > furthest { distance } else { furthest };
        }
        self.max_distance = furthest;
        outlasting.iter().try_for_each(|&place| {
            let id = NodeId(start + place as u32);
            ancestors.push(Ancestor { id, depth: depths[place], distance: distances[place] })
        })
    }
}
