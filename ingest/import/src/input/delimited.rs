//! The rows of a CSV or TSV file, whichever delimiter it has.

use csv_core::{ReadRecordResult, ReaderBuilder};

use crate::export::unguarded;
use crate::input::Scanner;
use crate::{Position, Result, Warning};

const MAX_ROW_BYTES: usize = 1 << 20;
pub(crate) const MAX_COLUMNS: usize = 2000;
/// This character separates the cells of a row.
pub(crate) const SEPARATOR: char = '\0';

pub(crate) struct Records<'s, 'a> {
    pub scanner: &'s mut Scanner<'a>,
    /// The table's delimiter, or `None` for a list, whose lines are taken as they are.
    pub delimiter: Option<u8>,
    csv: csv_core::Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// The last record as it is in the file.
    raw: Vec<u8>,
    row: String,
    not_utf8: Option<Position>,
}

/// Returns the delimiter that splits the most lines, and of those the one that splits them most evenly.
pub(crate) fn find_delimiter(head: &[u8]) -> Option<u8> {
    let score = |&delimiter: &u8| {
        let mut csv = ReaderBuilder::new().delimiter(delimiter).build();
        let mut rest = head;
        let mut bytes = vec![0; head.len() + 1];
        let mut ends = vec![0; head.len() + 2];
        let mut widths = Vec::new();
        for _ in 0..200 {
            let (ReadRecordResult::Record, read, _, cells) = csv.read_record(rest, &mut bytes, &mut ends)
            else {
                break;
            };
            widths.extend((cells > 1 && !bytes.starts_with(b"##")).then_some(cells));
            rest = &rest[read..];
        }
        let usual = commonest(&widths);
        let even = widths.iter().filter(|&&width| width == usual).count();
        (even > 0).then_some((widths.len(), even, delimiter))
    };
    // Of equals the last wins: a tab is hardly ever part of a value, and a comma often is.
    b"|,;\t"
        .iter()
        .filter_map(score)
        .max_by_key(|&(split, even, by)| (by != b'|', split, even))
        .map(|best| best.2)
}

/// Returns the commonest value, and of equally common ones the largest.
pub(crate) fn commonest(values: &[usize]) -> usize {
    let count = |value: &usize| values.iter().filter(|other| *other == value).count();
    values.iter().copied().max_by_key(|value| (count(value), *value)).unwrap_or(0)
}

/// Returns the cells that go on after their closing quote, such as `"Candidatus" X`. The CSV reader would drop those
/// quotes.
fn cells_with_literal_quotes(mut record: &[u8], delimiter: u8) -> Vec<(usize, &[u8])> {
    let mut found = Vec::new();
    for index in 0.. {
        if !record.contains(&b'"') {
            break;
        }
        let mut closed = 0;
        while record.get(closed) == Some(&b'"') {
            closed += memchr::memchr(b'"', &record[closed + 1..]).map_or(record.len() - closed, |at| at + 2);
        }
        let end = closed + memchr::memchr(delimiter, &record[closed..]).unwrap_or(record.len() - closed);
        if closed > 0 && !record[closed..end].trim_ascii().is_empty() {
            found.push((index, record[..end].trim_ascii_end()));
        }
        record = record.get(end + 1..).unwrap_or_default();
    }
    found
}

impl<'s, 'a> Records<'s, 'a> {
    pub fn of_table(scanner: &'s mut Scanner<'a>) -> Result<Self> {
        let head = [scanner.rest()?, b"\n"].concat();
        let delimiter = match head[..] {
            [b's', b'e', b'p', b'=', delimiter, b'\r' | b'\n', ..] => {
                scanner.advance(5);
                delimiter
            }
            _ => find_delimiter(&head).unwrap_or(b'\t'),
        };
        Ok(Self {
            delimiter: Some(delimiter),
            csv: ReaderBuilder::new().delimiter(delimiter).build(),
            ..Self::of_lines(scanner)
        })
    }

    pub fn of_lines(scanner: &'s mut Scanner<'a>) -> Self {
        let csv = ReaderBuilder::new().delimiter(0).quoting(false).build();
        let bytes = vec![0; MAX_ROW_BYTES];
        let ends = vec![0; MAX_COLUMNS];
        Self {
            scanner,
            delimiter: None,
            csv,
            bytes,
            ends,
            raw: Vec::new(),
            row: String::new(),
            not_utf8: None,
        }
    }

    /// Returns the next row that has any text, with its cells trimmed. The scanner's mark is left at its start.
    pub fn next(&mut self) -> Result<Option<&str>> {
        while let Some(cells) = self.read_record()? {
            self.row.clear();
            let literal = self
                .delimiter
                .map(|delimiter| cells_with_literal_quotes(&self.raw, delimiter))
                .unwrap_or_default();
            for index in 0..cells {
                let bytes =
                    &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]];
                let bytes = literal.iter().find(|(column, _)| *column == index).map_or(bytes, |(_, raw)| raw);
                let text = str::from_utf8(bytes).map(Into::into).unwrap_or_else(|_| {
                    self.not_utf8.get_or_insert_with(|| self.scanner.marked());
                    encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0
                });
                if let Some(cause) = self.fault_in(bytes, cells) {
                    return Err(self.scanner.error_at_mark(cause));
                }
                self.row.extend((index > 0).then_some(SEPARATOR));
                self.row
                    .push_str(if self.delimiter.is_some() { unguarded(text.trim()) } else { &text }.trim());
            }
            if self.row.len() >= cells {
                return Ok(Some(&self.row));
            }
        }
        Ok(None)
    }

    #[inline]
    fn fault_in(&self, cell: &[u8], cells: usize) -> Option<&'static str> {
        let Some(delimiter) = self.delimiter else { return (cells > 1).then_some("this is not text") };
        let first = memchr::memchr3(0, b'\n', b'\r', cell)?;
        if cell[first..].contains(&0) {
            return Some("this row holds a NUL byte, so the file is not a text table");
        }
        // Two stray quotes would make one cell of all the rows between them, with a row's delimiters for each line end.
        let line_ends = memchr::memchr_iter(cell[first], cell).count();
        let swallows_rows =
            cells > 1 && memchr::memchr_iter(delimiter, cell).count() == line_ends * (cells - 1);
        swallows_rows.then_some("a quote in this row is closed only in a later row; is it a stray one?")
    }

    /// Reads the next record, and returns its number of cells.
    fn read_record(&mut self) -> Result<Option<usize>> {
        loop {
            match self.scanner.peek()? {
                None => return Ok(None),
                Some(b'\r' | b'\n') => self.scanner.advance(1),
                Some(_) => break,
            }
        }
        self.scanner.mark();
        self.raw.clear();
        let mut bytes = 0;
        let mut cells = 0;
        loop {
            let rest = self.scanner.rest()?;
            let has_ended = rest.is_empty();
            // A line end stands in for the end of the file, which the reader would take as closing a quote.
            let input = if has_ended { b"\n" } else { rest };
            let (result, read, written, ended) =
                self.csv.read_record(input, &mut self.bytes[bytes..], &mut self.ends[cells..]);
            self.raw.extend_from_slice(&input[..read]);
            self.scanner.advance(if has_ended { 0 } else { read });
            bytes += written;
            cells += ended;
            let cause = match result {
                ReadRecordResult::Record => return Ok(Some(cells)),
                ReadRecordResult::InputEmpty if !has_ended => continue,
                ReadRecordResult::InputEmpty | ReadRecordResult::End => {
                    "a quote in this row is never closed".to_owned()
                }
                ReadRecordResult::OutputFull => {
                    "a row may hold 1 MiB; is a closing quote missing?".to_owned()
                }
                ReadRecordResult::OutputEndsFull => format!("a table may have {MAX_COLUMNS} columns"),
            };
            return Err(self.scanner.error_at_mark(cause));
        }
    }

    pub fn warning(&self) -> Option<Warning> {
        self.not_utf8.map(|position| Warning::Windows1252 { position })
    }
}
