//! The node table, safe to open in a spreadsheet.

use concertina_store::{NodeId, Tree};

use super::Output;
use crate::{Progress, Result};

pub(super) fn write(tree: &Tree, output: &mut Output, progress: &Progress) -> Result<()> {
    let mut names = tree.names();
    output.text("id\tparent\tname\tlength\tleaves\n");
    for id in (0..tree.summary().nodes).map(NodeId) {
        progress.tick(id.0.into())?;
        output.integer(id.0);
        output.text("\t");
        if let Some(parent) = tree.parent(id)? {
            output.integer(parent.0);
        }
        output.text("\t");
        cell(names.get(id)?, output);
        output.text("\t");
        if let Some(length) = tree.length(id) {
            output.number(length);
        }
        output.text("\t");
        output.integer(tree.node(id)?.leaves);
        output.text("\n");
        output.drain()?;
    }
    Ok(())
}

/// A text that a spreadsheet would run as a formula gains an apostrophe. So does one that has apostrophes before
/// such a start, which makes the step reversible.
fn cell(text: &str, output: &mut Output) {
    let bare = text.trim_start_matches('\'').trim_start();
    let is_number = || bare.bytes().all(|byte| !byte.is_ascii_alphabetic()) && bare.parse::<f64>().is_ok();
    let guarded;
    let text = if bare.starts_with(['=', '+', '-', '@']) && !is_number() {
        guarded = format!("'{text}");
        &guarded
    } else {
        text
    };
    if text.contains(['\t', '\n', '\r', '"']) { output.quoted("\"", text) } else { output.text(text) }
}
