//! Looking nodes up by name, with a binary search over the nodes sorted by name.

use std::cmp::Ordering;

use crate::{NodeId, Result, Tree};

impl Tree {
    /// The nodes with exactly this name, in preorder, up to `limit` of them.
    pub fn nodes_named(&self, name: &str, limit: usize) -> Result<Vec<NodeId>> {
        let order = self.name_order.items();
        let mut names = self.names();
        let (mut low, mut high) = (0, order.len());
        while low < high {
            let middle = low + (high - low) / 2;
            match index_order(names.get(order[middle])?, name) {
                Ordering::Less => low = middle + 1,
                _ => high = middle,
            }
        }
        let mut found = Vec::new();
        for &node in order[low..].iter().take(limit) {
            if names.get(node)? != name {
                break;
            }
            found.push(node);
        }
        Ok(found)
    }
}

/// Names that differ only in the case of ASCII letters stand together, lower case first.
fn index_order(a: &str, b: &str) -> Ordering {
    let folded = |byte: u8| byte.to_ascii_lowercase();
    let upper = |byte: u8| byte.is_ascii_uppercase();
    a.bytes()
        .map(folded)
        .cmp(b.bytes().map(folded))
        .then_with(|| a.bytes().map(upper).cmp(b.bytes().map(upper)))
}
