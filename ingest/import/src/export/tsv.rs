//! The node table, safe to open in a spreadsheet.

use concertina_store::{NodeSet, Tree};

use super::Output;
use crate::{Progress, Result};
use concertina_store::values::number;

const COLUMNS: [&str; 5] = ["id", "parent", "name", "length", "leaves"];

pub(super) fn write(tree: &Tree, nodes: &NodeSet, output: &mut Output, progress: &Progress) -> Result<()> {
    let mut names = tree.names();
    let mut fields = Vec::from_iter(tree.fields().iter().map(|field| field.text().cursor()));
    let title = |name: &String| {
        if COLUMNS.contains(&name.as_str()) { format!("{name} (field)") } else { name.clone() }
    };
    let titles: Vec<_> = tree.fields().iter().map(|field| title(&field.info.name)).collect();
    output.row(COLUMNS.into_iter().chain(titles.iter().map(String::as_str)));
    for (index, id) in (0..).zip(nodes.iter()) {
        progress.tick(index)?;
        output.integer(id.0);
        output.text("\t");
        if let Some(parent) = tree.parent(id)? {
            output.integer(parent.0);
        }
        output.text("\t");
        output.cell(names.get(id)?);
        output.text("\t");
        if let Some(length) = tree.length(id) {
            output.number(length);
        }
        output.text("\t");
        output.integer(tree.node(id)?.leaves);
        for field in &mut fields {
            output.text("\t");
            output.cell(field.get(id)?);
        }
        output.text("\n");
        output.drain()?;
    }
    Ok(())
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
    fn cell(&mut self, text: &str) {
        let guarded = needs_guard(text).then(|| format!("'{text}"));
        let text = guarded.as_deref().unwrap_or(text);
        if text.contains(['\t', '\n', '\r', '"']) { self.quoted("\"", text) } else { self.text(text) }
    }

    /// Adds a row of cells separated by tabs, quoted and guarded where a spreadsheet needs that.
    pub fn row<'t>(&mut self, cells: impl IntoIterator<Item = &'t str>) {
        for (index, cell) in cells.into_iter().enumerate() {
            self.text(if index > 0 { "\t" } else { "" });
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
