//! Tables with a row for each node, safe to open in a spreadsheet.

use std::io::Write;

use concertina_store::values::number;
use concertina_store::{Field, NodeId, NodeSet, Tree};

use super::Output;
use crate::{Progress, Result, Stage};

const COLUMNS: [&str; 5] = ["id", "parent", "name", "length", "leaves"];

type CellWriter<'a> = dyn FnMut(NodeId, &mut Output) -> Result<()> + 'a;

/// One column of a table of nodes.
pub struct TableColumn<'a> {
    /// The column's title.
    pub title: String,
    write: Box<CellWriter<'a>>,
}

impl<'a> TableColumn<'a> {
    /// Makes a column. `write` adds a node's cell, or nothing for an empty one.
    pub fn new(title: &str, write: impl FnMut(NodeId, &mut Output) -> Result<()> + 'a) -> Self {
        Self { title: title.to_owned(), write: Box::new(write) }
    }

    /// Makes the column of a field.
    pub fn of_field(field: &'a Field) -> Self {
        let mut values = field.text().cursor();
        Self::new(&field.info.name, move |id, output| Ok(values.get(id).map(|text| output.cell(text))?))
    }

    /// Makes the columns that a table has if none are chosen: five of the tree's own, and then each field.
    pub fn usual(tree: &'a Tree) -> Vec<Self> {
        let mut names = tree.names();
        let [id, parent, name, length, leaves] = COLUMNS;
        let own = [
            Self::new(id, |id, output| {
                output.integer(id.0);
                Ok(())
            }),
            Self::new(parent, |id, output| {
                Ok(tree.parent(id).map(|parent| parent.into_iter().for_each(|id| output.integer(id.0)))?)
            }),
            Self::new(name, move |id, output| Ok(names.get(id).map(|name| output.cell(name))?)),
            Self::new(length, |id, output| {
                tree.length(id).into_iter().for_each(|length| output.number(length));
                Ok(())
            }),
            Self::new(leaves, |id, output| Ok(tree.node(id).map(|node| output.integer(node.leaves))?)),
        ];
        let fields =
            tree.fields().iter().map(Self::of_field).map(|column| match COLUMNS.contains(&&*column.title) {
                true => Self { title: format!("{} (field)", column.title), ..column },
                false => column,
            });
        own.into_iter().chain(fields).collect()
    }
}

/// Writes a row for each of these nodes, with this separator between its cells.
pub fn write_table(
    nodes: &NodeSet,
    (mut columns, separator): (Vec<TableColumn>, u8),
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<()> {
    let mut output = Output { separator, ..Output::new(out) };
    progress.begin(Stage::Writing, nodes.len().into());
    output.row(columns.iter().map(|column| column.title.as_str()));
    for (index, id) in (0..).zip(nodes.iter()) {
        progress.tick(index)?;
        for (index, column) in columns.iter_mut().enumerate() {
            output.buffer.extend((index > 0).then_some(separator));
            (column.write)(id, &mut output)?;
        }
        output.text("\n");
        output.drain()?;
    }
    output.finish()
}

/// Returns whether a spreadsheet would run this as a formula, or it is such a text with apostrophes before it.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'').trim_start();
    bare.starts_with(['=', '+', '-', '@']) && bare != "-" && number(bare).is_none()
}

/// Takes off the apostrophe that `Output::cell` has added.
pub(crate) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

impl Output<'_> {
    /// Adds a cell. A text that needs a guard gains an apostrophe, which can be taken off again on reading.
    pub fn cell(&mut self, text: &str) {
        let guarded = needs_guard(text).then(|| format!("'{text}"));
        let text = guarded.as_deref().unwrap_or(text);
        if text.contains([self.separator.into(), '\n', '\r', '"']) {
            self.quoted("\"", text)
        } else {
            self.text(text)
        }
    }

    /// Adds a row of cells, quoted and guarded where a spreadsheet needs that.
    pub fn row<'t>(&mut self, cells: impl IntoIterator<Item = &'t str>) {
        for (index, cell) in cells.into_iter().enumerate() {
            self.buffer.extend((index > 0).then_some(self.separator));
            self.cell(cell);
        }
        self.text("\n");
    }
}

/// Returns one line of a table, with its cells quoted and guarded where a spreadsheet needs that.
pub fn tsv_row(cells: &[String]) -> String {
    let mut unused = std::io::sink();
    let mut output = Output::new(&mut unused);
    output.row(cells.iter().map(String::as_str));
    String::from_utf8_lossy(&output.buffer).into_owned()
}
