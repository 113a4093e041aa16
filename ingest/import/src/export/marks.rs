//! Writes mark sets as the table that `join::marks` describes and reads.

use std::io::Write;

use concertina_store::{MarkSet, NodeSet};

use super::Output;
use crate::join::marks::HEADER;
use crate::join::place::describe;
use crate::{Result, Stage, TreeContext};

impl TreeContext<'_> {
    /// Writes mark sets as a table that [`Self::import_marks`] can read into another copy of the tree.
    pub fn export_marks(&self, sets: &[MarkSet], out: &mut dyn Write) -> Result<()> {
        let mut output = Output::new(out);
        self.progress.begin(Stage::Writing, sets.iter().map(|set| u64::from(set.nodes.len())).sum());
        output.row(HEADER);
        for set in sets {
            let color = &concertina_store::hex_color(set.color);
            if set.is_empty() {
                output.row([&set.name, color, "", "", "", "", "", "", ""]);
            }
            self.write_marks(&set.nodes, [&set.name, color, ""], &mut output)?;
            for (columns, rows) in set.cells.bands() {
                // A spreadsheet would take `10-20` for a date.
                let columns = &format!("{}..{}", columns.start + 1, columns.end);
                if rows.len() == self.tree.summary().leaves {
                    output.row([&set.name, color, "all", "", "", "", "", "", columns]);
                } else {
                    self.write_marks(&rows.nodes(self.tree)?, [&set.name, color, columns], &mut output)?;
                }
            }
        }
        output.finish()
    }

    fn write_marks(
        &self,
        nodes: &NodeSet,
        [set, color, columns]: [&str; 3],
        output: &mut Output,
    ) -> Result<()> {
        let tree = self.tree;
        let mut names = self.tree.names();
        for mut range in nodes.ranges() {
            while !range.is_empty() {
                let node = tree.node(range.start)?;
                let (kind, end) = match node.end <= range.end {
                    true => (if node.is_leaf() { "leaf" } else { "clade" }, node.end),
                    false => ("node", node.id.next()),
                };
                let [name, first, last, leaves, id] = &describe(tree, &mut names, &node)?;
                output.row([set, color, kind, name, first, last, leaves, id, columns]);
                output.drain()?;
                self.progress.advance((end.0 - node.id.0).into())?;
                range.start = end;
            }
        }
        Ok(())
    }
}
