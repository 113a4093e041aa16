//! Reads NCBI's `nodes.dmp`, and the `names.dmp` beside it. Children are put in the order of their numbers, so the
//! order of the rows does not matter.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::ImportCollector;
use super::graph::{Graph, NodeData, UnlistedParents};
use crate::attributes::Record;
use crate::cases::Cases;
use crate::input::{ChunkReader, PACKED_ENDINGS, Scanner};
use crate::sink::Label;
use crate::{Error, Result, Stage, Warning};
use concertina_sort::{Lookup, LookupBuilder, Sorter};

/// How the taxonomy of the Open Tree of Life starts. It has its names in the same file.
pub(super) const OPEN_TREE: &str = "uid\t|\tparent_uid\t|\tname\t|\trank";

/// Returns the names file that goes with a nodes file. For `gtdb_nodes.dmp.gz`, that is `gtdb_names.dmp`, compressed
/// or not.
pub(crate) fn names_beside(nodes: &Path) -> Option<PathBuf> {
    let (stem, _) = nodes.file_name()?.to_str()?.rsplit_once(".dmp")?;
    let (before, after) = stem.rsplit_once("nodes")?;
    let plain = nodes.with_file_name(format!("{before}names{after}.dmp"));
    let packed = PACKED_ENDINGS.map(|ending| plain.with_added_extension(ending));
    std::iter::once(plain).chain(packed).find(|path| path.is_file())
}

/// Gives each line's cells and its number to `take`, which may return a cause for refusing them.
fn each_row(
    scanner: &mut Scanner,
    mut take: impl FnMut(&[&str], u64) -> Result<Option<String>>,
) -> Result<()> {
    while scanner.skip_space()?.is_some() {
        let line = scanner.rest_of_line()?;
        let whole = line.strip_suffix('|');
        if whole.is_none() && scanner.peek()?.is_none() {
            return Err(scanner.error_here("the last row does not end with '|'; was the file cut short?"));
        }
        let parted = if line.contains("\t|") { "\t|" } else { "|" };
        let cells: Vec<_> = whole.unwrap_or(&line).split(parted).map(str::trim).collect();
        if let Some(cause) = take(&cells, scanner.marked().line)? {
            return Err(scanner.error_at_mark(cause));
        }
    }
    Ok(())
}

/// Reads `names.dmp`. A taxon's values are `s` and its scientific name, or `c` and its common one.
fn read_names(path: &Path, collector: &mut ImportCollector) -> Result<Lookup> {
    let file = crate::add::naming::shown(path);
    let opened = File::open(path).map_err(|cause| Error::Open { file: file.clone(), cause })?;
    let _resume =
        collector.progress.interlude(Stage::Reading, opened.metadata().map_or(0, |metadata| metadata.len()));
    let mut scanner =
        Scanner::new(ChunkReader::new(Box::new(opened), collector.memory() / 2, collector.progress), &file);
    let mut names = LookupBuilder::new(&collector.budget);
    scanner.mend_text();
    each_row(&mut scanner, |cells, _| {
        let (id, name, kind) = match *cells {
            [id, name, _, "scientific name", ..] => (id, name, 's'),
            [id, name, _, "genbank common name", ..] => (id, name, 'c'),
            [_, _, _, _, ..] => return Ok(None),
            _ => {
                return Ok(Some(
                    "a row of names.dmp has a number, a name, a unique name and a class".to_owned(),
                ));
            }
        };
        names.push(id.as_bytes(), format!("{kind}{name}").as_bytes())?;
        Ok(None)
    })?;
    collector.warn(scanner.warning());
    Ok(names.finish()?)
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let names = collector.path.and_then(names_beside);
    let mut rows = Sorter::new(&collector.budget);
    let has_names = scanner.rest()?.starts_with(OPEN_TREE.as_bytes());
    if has_names {
        scanner.next_line()?;
    }
    each_row(scanner, |cells, line| {
        let cell = |index: usize| cells.get(index).copied().unwrap_or_default();
        let (Ok(id), true) =
            (cell(0).parse::<u64>(), cell(1).parse::<u64>().is_ok() || has_names && cell(1).is_empty())
        else {
            return Ok(Some("a row starts with the numbers of a taxon and of its parent".to_owned()));
        };
        let [rank, name] = if has_names { [cell(3), cell(2)] } else { [cell(2), ""] };
        let text = [cell(0), cell(1), rank, name].join("\0");
        rows.push_parts(&[&id.to_be_bytes(), &line.to_be_bytes(), text.as_bytes()])?;
        Ok(None)
    })?;
    let mut rows = rows.finish()?;
    let mut graph = Graph::new(collector.file, &collector.budget, collector.progress);
    while let Some((&line, text)) = rows.peek().and_then(|row| row[8..].split_first_chunk()) {
        let mut cells = text.splitn(3, |&byte| byte == 0);
        let id = cells.next().unwrap_or_default();
        let parent = cells.next().unwrap_or_default();
        let rest = cells.next().unwrap_or_default();
        graph.add(id, parent, u64::from_be_bytes(line), rest)?;
        rows.advance()?;
    }
    let names = names.map(|path| read_names(&path, collector)).transpose()?;
    let mut unnamed = Cases::default();
    let label = |NodeData { key, data, .. }: NodeData| {
        let [id, data] = [key, data].map(String::from_utf8_lossy);
        let (rank, name) = data.split_once('\0').unwrap_or_default();
        let mut record = Record { name: name.to_owned(), ..Record::default() };
        record.node.add("taxid", &id);
        record.node.add("rank", rank);
        for value in names.iter().flat_map(|names| names.numbers(key).map(|number| names.pair(number).1)) {
            match (value[0], String::from_utf8_lossy(&value[1..])) {
                (b's', name) if record.name.is_empty() => record.name = name.into(),
                (b'c', name) if record.node.get("common_name").is_none() => {
                    record.node.add("common_name", &name)
                }
                _ => {}
            }
        }
        if record.name.is_empty() {
            unnamed.add(1, || id.to_string());
            record.name = id.into();
        }
        // No line is as long as the limits.
        record.label().unwrap_or_else(|_| Label::named(&record.name))
    };
    collector.tree(|sink| graph.write(UnlistedParents::AreLeftOut, label, sink))?;
    let warning = unnamed.warning(|count, examples| Warning::UnnamedTaxa { count, examples });
    collector.warn(if names.is_some() || has_names { warning } else { Some(Warning::NoTaxonNames) });
    Ok(())
}
