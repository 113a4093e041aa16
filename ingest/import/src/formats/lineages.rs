//! Reads a table of lineages as a tree, in which each taxon is an inner node and each row a leaf.

use concertina_sort::Sorter;
use concertina_store::values::{RANKS, is_lineage, lineage_parts, ranked_taxa};

use super::ImportCollector;
use crate::Result;
use crate::attributes::Record;
use crate::build::fields::column_names;
use crate::input::{Records, SEPARATOR, Scanner, find_delimiter};
use crate::sink::{Label, MAX_NAME_BYTES};

/// The column of lineages is looked for in so many rows.
const HEAD_ROWS: usize = 64;
/// It stands after each taxon of a sorted record, and sorts before any letter.
const END_OF_TAXON: u8 = 1;

pub(super) fn starts_like_it(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(&head[..head.len().min(64 << 10)]);
    let is_row = |line: &&str| !line.starts_with('#') && line.contains(char::is_alphanumeric);
    let lines = Vec::from_iter(text.lines().filter(is_row).take(HEAD_ROWS));
    let count = |delimiter: char| {
        lines
            .iter()
            .filter(|line| line.split(delimiter).any(|cell| is_lineage(cell.trim_matches('"'))))
            .count()
    };
    let count = find_delimiter(head).map_or(0, |delimiter| count(delimiter.into()));
    count > 0 && 2 * count + 1 >= lines.len() && !head.trim_ascii_end().ends_with(b");")
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut records = Records::of_table(scanner)?;
    let is_remark = |row: &str| row.starts_with("##") || row.starts_with("#q2:") || !row.contains(SEPARATOR);
    let mut head = Vec::new();
    while head.len() < HEAD_ROWS
        && let Some(row) = records.next()?
    {
        head.extend((!is_remark(row)).then(|| row.to_owned()));
    }
    let first =
        Vec::from_iter(head.first().into_iter().flat_map(|row| row.split(SEPARATOR)).map(str::to_owned));
    let count =
        |column| head.iter().filter(|row| row.split(SEPARATOR).nth(column).is_some_and(is_lineage)).count();
    let Some(lineage) =
        (0..first.len()).rev().max_by_key(|&column| count(column)).filter(|&column| count(column) > 0)
    else {
        return Err(records.scanner.error_here("no column has lineages such as d__Bacteria; p__Firmicutes"));
    };
    let has_header =
        !is_lineage(&first[lineage]) && !first[lineage].contains("__") && first[lineage] != "Unassigned";
    let titles = column_names(&if has_header { first } else { vec![String::new(); first.len()] });
    // The names are in the first other column, unless that has fractions, as QIIME's confidences are.
    let is_fraction =
        |cell: &str| cell.contains('.') && cell.parse::<f64>().is_ok_and(|number| number <= 1.0);
    let may_name = |&column: &usize| {
        column != lineage && !head.iter().any(|row| row.split(SEPARATOR).nth(column).is_some_and(is_fraction))
    };
    let name = (0..titles.len()).find(may_name).unwrap_or(usize::from(lineage == 0));

    // A record is each taxon, a NUL, and the leaf's number and label.
    let mut sorter = Sorter::new(&collector.budget);
    let mut head = head.into_iter().skip(has_header.into());
    for number in 0u64.. {
        let Some(row) = head
            .next()
            .map_or_else(|| records.next().map(|row| row.map(str::to_owned)), |row| Ok(Some(row)))?
        else {
            break;
        };
        if is_remark(&row) {
            continue;
        }
        let cells = Vec::from_iter(row.split(SEPARATOR));
        let text = cells.get(lineage).copied().unwrap_or_default();
        if cells.iter().skip(titles.len()).any(|cell| !cell.is_empty()) || text.len() > MAX_NAME_BYTES {
            return Err(records
                .scanner
                .error_at_mark("a row has more cells than the first, or a lineage of over 64 KiB"));
        }
        let mut record = Record { name: cells[name].to_owned(), ..Record::default() };
        let others =
            titles.iter().zip(&cells).enumerate().filter(|(column, _)| ![name, lineage].contains(column));
        others.for_each(|(_, (title, cell))| record.node.add(title, cell));
        for (rank, taxon) in ranked_taxa(text) {
            if record.node.get(RANKS[rank]).is_none() {
                record.node.add(RANKS[rank], taxon);
            }
        }
        let label = record.label().map_err(|cause| records.scanner.error_at_mark(cause))?;
        let path = String::from_iter(
            lineage_parts(text).map(|taxon| taxon.replace(char::is_control, " ") + "\u{1}"),
        );
        sorter.push_parts(&[path.as_bytes(), &[0], &number.to_be_bytes(), &label.packed()])?;
    }
    collector.warn(records.warning());
    let progress = collector.progress;
    collector.tree(|sink| {
        let mut sorted = sorter.finish()?;
        let mut open: Vec<Label> = Vec::new();
        sink.open(&[])?;
        while let Some(record) = sorted.peek() {
            let (path, rest) = record.split_at(memchr::memchr(0, record).unwrap_or(0));
            let taxa =
                Vec::from_iter(path.split(|&byte| byte == END_OF_TAXON).filter(|taxon| !taxon.is_empty()));
            let shared = open.iter().zip(&taxa).take_while(|(label, taxon)| label.name == **taxon).count();
            open.drain(shared..).rev().try_for_each(|label| sink.close(&label))?;
            for taxon in &taxa[shared..] {
                sink.open(&[])?;
                open.push(Label::named(&String::from_utf8_lossy(taxon)));
            }
            sink.leaf(&Label::unpacked(&rest[1 + size_of::<u64>()..]))?;
            progress.check()?;
            sorted.advance()?;
        }
        open.iter().rev().chain([&Label::default()]).try_for_each(|label| sink.close(label))?;
        Ok(Vec::new())
    })
}
