//! Looking nodes up by name, with a binary search over the nodes sorted by name.

use std::cmp::Ordering;

use crate::values::lineage_parts;
use crate::{Error, NodeId, Result, Tree};

impl Tree {
    /// Returns the nodes with exactly this name, in preorder. A row of an alignment also goes by its first word, and
    /// a path may end in a slash.
    pub fn nodes_named(&self, name: &str) -> Result<&[NodeId]> {
        let exact = self.equal_range(|other| index_order(other, name))?;
        if let Some(path) = name.strip_suffix('/').filter(|_| exact.is_empty() && self.summary.is_folder()) {
            return self.equal_range(|other| index_order(other, path));
        }
        if !exact.is_empty() || !self.summary.is_alignment() || name.contains(' ') {
            return Ok(exact);
        }
        let found = self.nodes_named_from(&format!("{name} "))?;
        let mut names = self.names();
        for &id in found {
            if !names.get(id)?.starts_with(name) {
                return Ok(exact);
            }
        }
        Ok(found)
    }

    /// Returns the nodes that a user means by a name: those that have it, or else the inner nodes that have it as one
    /// part of a label such as `p__Firmicutes; c__Bacilli`. A taxon with a rank's prefix means both.
    pub fn nodes_called(&self, name: &str) -> Result<Vec<NodeId>> {
        let mut ids = self.nodes_named(name)?.to_vec();
        if self.summary.named_inner > 0
            && !self.summary.is_folder()
            && (ids.is_empty() || name.contains("__"))
        {
            let finder = memchr::memmem::Finder::new(name);
            let has_it = |text: &[u8]| finder.find(text).is_some();
            self.names.scan(0..self.names.blocks(), has_it, |id, label| {
                let label = str::from_utf8(label).unwrap_or_default();
                if label != name
                    && lineage_parts(label).any(|part| part == name)
                    && !self.leaves_before(id)?.1
                {
                    ids.push(id);
                }
                Ok::<_, Error>(())
            })?;
            ids.sort_unstable();
        }
        Ok(ids)
    }

    /// Returns the node of another scanned folder that has this node's path. There is none unless both trees are
    /// folders.
    pub fn same_path_in(&self, other: &Self, id: NodeId) -> Result<Option<NodeId>> {
        if !(self.summary.is_folder() && other.summary.is_folder()) {
            return Ok(None);
        }
        // The root has the name of the folder, which may have been renamed.
        if id == NodeId::ROOT {
            return Ok(Some(id));
        }
        Ok(other.nodes_named(self.names().get(id)?)?.first().copied())
    }

    /// Returns the nodes whose names start with this, whatever the case of ASCII letters, sorted by name.
    pub fn nodes_named_from(&self, prefix: &str) -> Result<&[NodeId]> {
        self.equal_range(|other| folded(other).take(prefix.len()).cmp(folded(prefix)))
    }

    fn equal_range(&self, order_of: impl Fn(&str) -> Ordering) -> Result<&[NodeId]> {
        let order = &self.name_order;
        let mut names = self.names();
        let mut first_above = |limit: Ordering, mut low: usize, mut high: usize| -> Result<usize> {
            while low < high {
                let middle = low + (high - low) / 2;
                if order_of(names.get(*order.get(middle)?)?) <= limit {
                    low = middle + 1
                } else {
                    high = middle
                }
            }
            Ok(low)
        };
        let start = first_above(Ordering::Less, 0, order.len())?;
        // Most names are unique, and then the end is found in two more looks.
        let near = order.len().min(start + 2);
        let end = match first_above(Ordering::Equal, start, near)? {
            end if end < near => end,
            _ => first_above(Ordering::Equal, near, order.len())?,
        };
        order.slice(start..end)
    }
}

fn folded(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().map(|byte| byte.to_ascii_lowercase())
}

/// Orders names as the index does. Those that differ only in the case of ASCII letters stand together, lower case
/// first.
fn index_order(a: &str, b: &str) -> Ordering {
    let upper = |byte: u8| byte.is_ascii_uppercase();
    folded(a).cmp(folded(b)).then_with(|| a.bytes().map(upper).cmp(b.bytes().map(upper)))
}
