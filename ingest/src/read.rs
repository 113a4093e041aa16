//! One pass over a file: stages the trees that were asked for, and counts the rest.

use std::io::Read;

use concertina_store::{Content, Store};

use crate::alignment::Sequences;
use crate::build::Collector;
use crate::input::{Digest, Feed, Format, Scanner};
use crate::sink::Discard;
use crate::spill::Room;
use crate::{AddOptions, Error, Progress, Result, Stage, TreeChoice, Warning, fasta, newick};

#[derive(Default)]
pub(crate) struct Reading {
    /// Each with its place in the file, from 1.
    pub trees: Vec<(u64, Content)>,
    pub trees_in_file: u64,
    pub digest: Digest,
    pub warnings: Vec<Warning>,
}

pub(crate) fn read_trees(
    store: &Store,
    file: &str,
    source: Box<dyn Read + Send>,
    options: &AddOptions,
    progress: &Progress,
) -> Result<Reading> {
    let refused = |cause| Error::Refused { file: file.to_owned(), cause };
    let mut scanner = Scanner::new(Feed::new(source, options.memory / 2, progress), file);
    let head = scanner.rest()?;
    let unknown = |what| refused(format!("this looks like {what}, and only Newick and FASTA can be read"));
    if options.format.map_or_else(|| Format::detect(head), Ok).map_err(unknown)? == Format::Fasta {
        return read_alignment(store, file, scanner, options, progress);
    }

    let (mut reader, mut reading) = (newick::Reader::new(&mut scanner), Reading::default());
    loop {
        let number = reading.trees_in_file + 1;
        let found = if options.trees.includes(number) {
            reader.has_tree()?
        } else {
            match reader
                .has_tree()
                .and_then(|found| found.then(|| reader.read_tree(&mut Discard)).transpose())
            {
                Err(Error::Syntax { position, cause, .. }) if has_real_tree(&reading) => {
                    reading.warnings.push(Warning::UnreadableRest { position, cause });
                    false
                }
                skipped => skipped?.is_some(),
            }
        };
        if !found {
            break;
        }
        reading.trees_in_file = number;
        if options.trees.includes(number) {
            let staging = store.stage()?;
            let mut collector = Collector::new(file, Room::new(staging.scratch(), options.memory));
            let mut warnings = tracing::info_span!("parse").in_scope(|| reader.read_tree(&mut collector))?;
            let _resume = progress.interlude(Stage::Indexing, collector.work());
            let (summary, duplicates) = collector.write_columns(&staging, progress)?;
            warnings.extend(duplicates);
            progress.begin(Stage::Saving, 0);
            reading.trees.push((number, Content::new(staging, summary)?));
            // The trees of one file tend to share their faults; once is enough.
            let kind = std::mem::discriminant::<Warning>;
            warnings.retain(|new| reading.warnings.iter().all(|old| kind(old) != kind(new)));
            reading.warnings.extend(warnings);
        }
    }
    match (reading.trees_in_file, options.trees) {
        (0, _) => return Err(scanner.error_here("the file holds no tree")),
        (count, TreeChoice::Number(number)) if reading.trees.is_empty() => {
            return Err(refused(format!("there is no tree {number}: the file holds {count}")));
        }
        _ => {}
    }
    reading.digest = scanner.finish()?;
    Ok(reading)
}

fn read_alignment(
    store: &Store,
    file: &str,
    mut scanner: Scanner,
    options: &AddOptions,
    progress: &Progress,
) -> Result<Reading> {
    if !options.trees.includes(1) {
        return Err(Error::Refused {
            file: file.to_owned(),
            cause: "this is an alignment, and has no trees".to_owned(),
        });
    }
    let staging = store.stage()?;
    let room = Room::new(staging.scratch(), options.memory);
    let (mut rows, mut sequences) = (Collector::new(file, room.clone()), Sequences::new(&room));
    let mut warnings =
        tracing::info_span!("parse").in_scope(|| fasta::read(&mut scanner, &mut rows, &mut sequences))?;
    let digest = scanner.finish()?;
    progress.begin(Stage::Indexing, rows.work());
    let (mut summary, duplicates) = rows.write_columns(&staging, progress)?;
    warnings.extend(duplicates);
    summary.alignment = Some(sequences.write(&staging, &room, progress)?);
    progress.begin(Stage::Saving, 0);
    Ok(Reading { trees: vec![(1, Content::new(staging, summary)?)], trees_in_file: 1, digest, warnings })
}

/// Any text up to a semicolon is a tree of one node, which is no sign that the file is Newick.
fn has_real_tree(reading: &Reading) -> bool {
    reading.trees.iter().any(|(_, content)| content.summary().nodes > 1)
}
