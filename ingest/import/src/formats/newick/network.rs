//! Makes a tree of a network in extended Newick, which writes a hybrid node once for each of its parents.
//!
//! The node keeps the parent with the greatest inheritance probability, `gamma`. Without that, it stays where the file
//! has its children.

use std::cell::Cell;

use concertina_sort::{Lookup, LookupBuilder, Spool, Stack};
use concertina_store::Comments;

use super::marks::{put_on_branch, split_hybrid};
use crate::attributes::{Attributes, each_attribute};
use crate::formats::collector::ReadContext;
use crate::formats::graph::{Graph, NodeData, UnlistedParents};
use crate::sink::{Label, Sink};
use crate::{Result, Warning};

/// A node as the file has it. Nodes are numbered from 1, and the root is its own parent.
struct Written {
    number: u64,
    parent: u64,
    is_inner: bool,
    label: Label,
}

impl Written {
    fn packed(&self) -> Vec<u8> {
        let numbers = [self.number, self.parent, self.is_inner.into()].map(u64::to_le_bytes);
        [numbers.as_flattened(), &self.label.packed()].concat()
    }

    fn unpacked(bytes: &[u8]) -> Self {
        let (numbers, label) = bytes.split_at(3 * size_of::<u64>());
        let number = |index: usize| u64::from_le_bytes(numbers.as_chunks().0[index]);
        Self { number: number(0), parent: number(1), is_inner: number(2) == 1, label: Label::unpacked(label) }
    }

    /// Returns the name and the tag, if this is a hybrid node.
    fn hybrid(&self) -> Option<(&str, &str)> {
        split_hybrid(str::from_utf8(&self.label.name).ok()?)
    }

    fn gamma(&self) -> Option<f64> {
        let mut gamma = None;
        let comments = String::from_utf8_lossy(&self.label.comments);
        each_attribute(&Comments::from_stored(&comments), false, |key, value| {
            gamma = gamma.or(value.parse().ok().filter(|_| key == "gamma"));
        });
        gamma
    }
}

/// Keeps the nodes until all parents of each hybrid are known.
pub(super) struct Network<'a> {
    context: ReadContext<'a>,
    nodes: Spool,
    /// Each tag, with each of the nodes that have it.
    hybrids: LookupBuilder,
    open: Stack<u64>,
    count: u64,
}

impl<'a> Network<'a> {
    pub fn new(context: ReadContext<'a>) -> Self {
        let budget = &context.budget;
        Self {
            nodes: Spool::new(budget),
            hybrids: LookupBuilder::new(budget),
            open: Stack::new(budget),
            count: 0,
            context,
        }
    }

    fn keep(&mut self, number: u64, is_inner: bool, label: &Label) -> Result<()> {
        let parent = self.open.top().map_or(number, |parent| *parent);
        let node = Written { number, parent, is_inner, label: Label::unpacked(&label.packed()) };
        if let Some((_, tag)) = node.hybrid() {
            self.hybrids.push(tag.as_bytes(), &node.packed())?;
        }
        Ok(self.nodes.put_record(&node.packed())?)
    }

    /// Gives the main tree to the sink. `line` is where the network starts.
    pub fn write(self, line: u64, sink: &mut (impl Sink + ?Sized)) -> Result<Warning> {
        let ReadContext { file, budget, progress } = &self.context;
        let hybrids = self.hybrids.finish()?;
        let mut nodes = self.nodes.finish()?;
        let mut graph = Graph::new(file, budget, progress);
        let mut left_out = 0;
        while let Some(record) = nodes.next_record()? {
            progress.check()?;
            let Some(node) = in_main_tree(Written::unpacked(record), &hybrids) else {
                left_out += 1;
                continue;
            };
            let [key, parent] = [node.number, node.parent].map(|number| number.to_string());
            graph.add(key.as_bytes(), parent.as_bytes(), line, &node.packed())?;
        }
        let was_inner = Cell::new(false);
        let label = |NodeData { data, .. }: NodeData| {
            let node = Written::unpacked(data);
            was_inner.set(node.is_inner);
            node.label
        };
        graph.write(
            UnlistedParents::AreLeftOut,
            label,
            &mut Pruner { sink, was_inner: &was_inner, waiting: 0 },
        )?;
        Ok(Warning::Network { left_out })
    }
}

/// Returns a node as the main tree has it, or `None` if it only refers to a hybrid that is written elsewhere.
fn in_main_tree(mut node: Written, hybrids: &Lookup) -> Option<Written> {
    const MOST_PARENTS: usize = 64;
    let Some((name, tag)) = node.hybrid().map(|(name, tag)| (name.to_owned(), tag.to_owned())) else {
        return Some(node);
    };
    let all = || {
        hybrids
            .numbers(tag.as_bytes())
            .take(MOST_PARENTS)
            .map(|number| Written::unpacked(hybrids.pair(number).1))
    };
    let is_nameless = |other: &Written| other.label.name.starts_with(b"#");
    let body = all().min_by_key(|other| (!other.is_inner, is_nameless(other)))?;
    if body.number != node.number {
        return node.is_inner.then_some(node);
    }
    let to_beat = body.gamma().unwrap_or(0.5);
    let stronger = all().filter_map(|other| Some((other.gamma().filter(|&gamma| gamma > to_beat)?, other)));
    if let Some((_, main)) = stronger.max_by(|a, b| a.0.total_cmp(&b.0)) {
        node.parent = main.parent;
        node.label.length = main.label.length;
        let [own, of_main] =
            [&node, &main].map(|one| String::from_utf8_lossy(&one.label.comments).into_owned());
        let after_name = Comments::from_stored(&own).after_name;
        Comments { after_name, ..Comments::from_stored(&of_main) }.store(&mut node.label.comments);
    }
    let mut branch = Attributes::default();
    branch.add("hybrid", &tag);
    put_on_branch(&branch, &mut node.label.comments);
    node.label.name = name.into();
    Some(node)
}

impl Sink for Network<'_> {
    fn open(&mut self, _: &[u8]) -> Result<()> {
        self.count += 1;
        Ok(self.open.push(self.count)?)
    }

    fn leaf(&mut self, label: &Label) -> Result<()> {
        self.count += 1;
        self.keep(self.count, false, label)
    }

    fn close(&mut self, label: &Label) -> Result<()> {
        let number = self.open.pop()?.unwrap_or_default();
        self.keep(number, true, label)
    }
}

/// Leaves out the inner nodes that lead to no leaf any more.
struct Pruner<'a, S: ?Sized> {
    sink: &'a mut S,
    /// True if the node that comes next had children in the network.
    was_inner: &'a Cell<bool>,
    /// The number of open nodes under which no leaf has come yet.
    waiting: u64,
}

impl<S: Sink + ?Sized> Sink for Pruner<'_, S> {
    fn open(&mut self, _: &[u8]) -> Result<()> {
        self.waiting += 1;
        Ok(())
    }

    fn leaf(&mut self, label: &Label) -> Result<()> {
        if self.was_inner.get() {
            return Ok(());
        }
        (0..std::mem::take(&mut self.waiting)).try_for_each(|_| self.sink.open(&[]))?;
        self.sink.leaf(label)
    }

    fn close(&mut self, label: &Label) -> Result<()> {
        if self.waiting == 0 {
            return self.sink.close(label);
        }
        self.waiting -= 1;
        Ok(())
    }
}
