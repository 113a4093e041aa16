//! Puts the parts of an UShER file together as nodes. A branch is as long as the number of its mutations.

use concertina_sort::{ByteStrings, Lookup, SpoolReader, Stack};

use crate::Result;
use crate::attributes::Record;
use crate::sink::{Label, Sink};

pub(super) struct Parts {
    /// This and `clades` have a string for each node.
    pub mutations: ByteStrings,
    pub clades: ByteStrings,
    /// The samples of each condensed leaf. Here and in `clades`, a NUL separates the items.
    pub samples: Lookup,
}

impl Parts {
    /// Gives the tree to the sink, with its mutations and clades. `open` is for the place of each open node among all
    /// nodes and among the inner ones. The inner error is only the cause.
    pub fn replay(
        &self,
        events: &mut SpoolReader,
        open: &mut Stack<[usize; 2]>,
        mut tick: impl FnMut() -> Result<()>,
        sink: &mut dyn Sink,
    ) -> Result<Result<(), String>> {
        let mut next = 0;
        let mut inner_nodes = 0;
        // These are the nodes above the current one that start a clade.
        let mut founders = Vec::new();
        while let Some([event, written @ ..]) = events.next_record()? {
            let [node, number] = if *event == b')' { open.pop()?.unwrap_or_default() } else { [next, 0] };
            if *event != b')' {
                tick()?;
                next += 1;
                founders.extend(self.clades.get(node).iter().any(|&byte| byte != 0).then_some(node));
            }
            if *event == b'(' {
                inner_nodes += 1;
                open.push([node, inner_nodes])?;
                sink.open(&[])?;
                continue;
            }
            let mut record = self.clades_of(&founders);
            founders.pop_if(|founder| *founder == node);
            let of_sample = record.node.comment().into_bytes();
            record.name = String::from_utf8_lossy(written).into_owned();
            if *event == b')' {
                // matUtils numbers the inner nodes afresh whenever it loads a tree.
                let label = std::mem::replace(&mut record.name, format!("node_{number}"));
                record.node.add("newick_name", if label == record.name { "" } else { &label });
            }
            let mutations = String::from_utf8_lossy(self.mutations.get(node));
            let count = mutations.split_terminator(',').count();
            record.length = (node > 0 || count > 0).then_some(count as f64);
            record.branch.add("mutations", &mutations);
            let label = match record.label() {
                Ok(label) => label,
                Err(cause) => return Ok(Err(cause)),
            };
            match self.samples.get(written) {
                _ if *event == b')' => sink.close(&label)?,
                Some(samples) => expand(label, samples, of_sample, sink)?,
                None if record.name.ends_with("_leaves") && record.name.contains("_condensed_") => {
                    return Ok(Err(format!("the samples of {} are missing", record.name)));
                }
                None => sink.leaf(&label)?,
            }
        }
        Ok(Ok(()))
    }

    /// Returns the nearest clade in each nomenclature, as the attributes `clade`, `clade_2` and so on.
    fn clades_of(&self, founders: &[usize]) -> Record {
        let lists = || founders.iter().rev().map(|&node| self.clades.get(node).split(|&byte| byte == 0));
        let mut record = Record::default();
        for index in 0..lists().next().map_or(0, Iterator::count).min(16) {
            let name = lists().find_map(|mut list| list.nth(index).filter(|name| !name.is_empty()));
            let key = if index == 0 { "clade".to_owned() } else { format!("clade_{}", index + 1) };
            record.node.add(&key, &String::from_utf8_lossy(name.unwrap_or_default()));
        }
        record
    }
}

/// Puts the samples in the place of a condensed leaf, each with these comments. If its branch has any mutation, they
/// hang from the end of that instead.
fn expand(leaf: Label, samples: &[u8], comments: Vec<u8>, sink: &mut dyn Sink) -> Result<()> {
    if !samples.contains(&0) {
        return sink.leaf(&Label { name: samples.into(), ..leaf });
    }
    let has_branch = leaf.length != Some(0.0);
    let mut sample = Label { length: Some(0.0), comments, ..Label::default() };
    has_branch.then(|| sink.open(&[])).transpose()?;
    for name in samples.split(|&byte| byte == 0) {
        name.clone_into(&mut sample.name);
        sink.leaf(&sample)?;
    }
    if has_branch { sink.close(&Label { name: Vec::new(), ..leaf }) } else { Ok(()) }
}
