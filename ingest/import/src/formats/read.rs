//! Runs a format's reader over a file, which stages the trees or alignments that were asked for and counts the rest.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use concertina_store::{Store, TreeSummary};

use super::foreign::Foreign;
use super::{FileContents, Format, ImportCollector, a3m};
use crate::input::{ChunkReader, Digest, Scanner};
use crate::{AddOptions, Error, Progress, Result, Stage, Warning};

pub(crate) struct Input<'a> {
    /// The file's path, or `None` for standard input.
    pub path: Option<&'a Path>,
    pub bytes: Box<dyn Read + Send>,
}

pub(crate) fn read(
    store: &Store,
    file: &str,
    Input { path, bytes }: Input,
    options: &AddOptions,
    progress: &Progress,
) -> Result<(FileContents, Format, Digest)> {
    let scan = |bytes| Scanner::new(ChunkReader::new(bytes, options.memory / 2, progress), file);
    let read_as = |format: Format, mut scanner: Scanner| -> Result<_> {
        let mut collector = ImportCollector::new(store, file, path, options, progress);
        if !format.reader().takes_raw_bytes {
            scanner.mend_text();
        }
        let outcome = tracing::info_span!("read", ?format)
            .in_scope(|| (format.reader().read)(&mut scanner, &mut collector));
        Ok((collector.finish(outcome, &scanner)?, format, scanner.finish()?))
    };
    let mut scanner = scan(bytes);
    let head = scanner.rest()?;
    let unknown = |Foreign { what, way_out, .. }| {
        Error::refused(
            file,
            format!("this looks like {what}, and not like a tree or an alignment that can be read{way_out}"),
        )
    };
    let format = match options.format {
        Some(Format::A2m) if a3m::has_insertions(head) => Format::A3m,
        Some(Format::A2m) => Format::Fasta,
        Some(format) => format,
        None => Format::detect(head).map_err(unknown)?,
    };
    let (mut contents, format, digest) = match read_as(format, scanner) {
        // Until a row has an insertion, A3M looks like FASTA.
        Err(error @ Error::Syntax { .. }) if format == Format::Fasta && options.format != Some(format) => {
            let Some(Ok(again)) = path.filter(|path| path.is_file()).map(File::open) else {
                return Err(error);
            };
            progress.begin(Stage::Reading, again.metadata().map_or(0, |metadata| metadata.len()));
            let shows_insertions = |summary: &TreeSummary| summary.leaves > 1 && !summary.fields.is_empty();
            match read_as(Format::A3m, scan(Box::new(again))) {
                Ok(found) if found.0.items.iter().all(|(_, content)| shows_insertions(content.summary())) => {
                    found
                }
                Ok(_) | Err(Error::Syntax { .. } | Error::Refused { .. }) => return Err(error),
                // A full or failing disk is no fault of the file.
                Err(other) => return Err(other),
            }
        }
        outcome => outcome?,
    };
    let is_named_so = [".a3m", ".a2m"].iter().any(|ending| file.to_ascii_lowercase().contains(ending));
    contents.warnings.extend(
        (format == Format::A3m && options.format.is_none() && !is_named_so).then_some(Warning::ReadAsA3m),
    );
    Ok((contents, format, digest))
}
