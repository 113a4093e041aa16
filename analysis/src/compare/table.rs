//! The table of counterparts.

use std::io::Write;

use concertina_store::{Counterparts, NodeId, Version};

use concertina_import::Output;
use concertina_import::{Progress, Result, Stage};

/// Writes a row for each node of `version`, with the columns `id`, `best` and `similarity`. `side` is that version's
/// side of a comparison.
pub fn write_counterparts(
    version: &Version,
    side: &Counterparts,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<()> {
    let mut output = Output::new(out);
    progress.begin(Stage::Writing, version.summary.nodes.into());
    output.row(["id", "best", "similarity"]);
    for id in 0..version.summary.nodes {
        progress.tick(id.into())?;
        let counterpart = side.get(NodeId(id))?;
        output.integer(id);
        output.text("\t");
        counterpart.inspect(|counterpart| output.integer(counterpart.id.0));
        output.text("\t");
        output.number(counterpart.map_or(0.0, |counterpart| counterpart.similarity()));
        output.text("\n");
        output.drain()?;
    }
    output.finish()
}
