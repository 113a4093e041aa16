//! The commands of a `DATA` or `CHARACTERS` block.

use super::taxa::{Taxa, TaxaBuilder};
use super::words::{Word, Words};
use crate::attributes::comments_in;
use crate::error::excerpt;
use crate::formats::ImportCollector;
use crate::formats::blocks::Blocks;
use crate::formats::rows::{Rows, is_state, stray};
use crate::formats::symbols::{SymbolDecoder, Symbols};
use crate::input::is_line_end;
use crate::{Result, Warning};

#[derive(Default)]
pub(super) struct Matrix {
    rows: Option<u64>,
    columns: Option<u64>,
    is_interleaved: bool,
    symbols: Symbols,
    /// What kind of matrix this is, if it is no alignment.
    other_kind: Option<&'static str>,
}

impl Matrix {
    /// Reads the settings after the word `DIMENSIONS` or `FORMAT`.
    pub fn read_settings(&mut self, words: &mut Words) -> Result<()> {
        while let Some(word) = words.in_command()? {
            let Word::Text(key) = word else { continue };
            let mut value = String::new();
            if words.skip()? == Some(b'=') {
                words.scanner.advance(1);
                words.skip()?;
                value = words.text(b";[")?;
            }
            let count = || value.parse().ok().filter(|&count: &u64| count > 0);
            let count = || {
                count().ok_or_else(|| words.scanner.error_at_mark(format!("{} is no count", excerpt(&value))))
            };
            let sign = value.bytes().next().filter(u8::is_ascii_graphic);
            let lower = value.to_ascii_lowercase();
            match (key.to_ascii_lowercase().as_str(), lower.as_str()) {
                ("ntax", _) => self.rows = Some(count()?),
                ("nchar", _) => self.columns = Some(count()?),
                ("gap", _) => self.symbols.gap = sign,
                ("missing", _) => self.symbols.missing = sign,
                ("matchchar", _) => self.symbols.same = sign,
                ("interleave" | "interleaved", _) => self.is_interleaved = lower != "no",
                ("datatype", "continuous") => self.other_kind = Some("a matrix of continuous characters"),
                ("datatype", _) => {
                    self.symbols.is_nucleic =
                        ["dna", "rna", "nucleotide"].iter().any(|word| lower.contains(word))
                }
                ("transpose", "" | "yes") => self.other_kind = Some("a transposed matrix"),
                ("tokens", "" | "yes") => self.other_kind = Some("a matrix whose states are words"),
                ("nolabels", _) | ("labels", "no") => self.other_kind = Some("a matrix without names"),
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads the rows after the word `MATRIX`. If there are no taxa yet, the rows become them.
    pub fn read(&self, words: &mut Words, taxa: &mut Taxa, collector: &mut ImportCollector) -> Result<()> {
        if let Some(what) = self.other_kind {
            collector.warn([Warning::LeftOut { position: words.scanner.marked(), what: what.to_owned() }]);
            return words.skip_command();
        }
        let mut named = TaxaBuilder::new(&collector.budget);
        collector.matrix(|rows| self.read_rows(words, (taxa, &mut named), rows).map(|()| Vec::new()))?;
        if taxa.is_empty() {
            *taxa = named.finish()?;
        }
        Ok(())
    }

    fn read_rows(
        &self,
        words: &mut Words,
        (taxa, named): (&Taxa, &mut TaxaBuilder),
        rows: &mut Rows,
    ) -> Result<()> {
        let columns =
            self.columns.ok_or_else(|| words.scanner.error_at_mark("DIMENSIONS has not given NCHAR"))?;
        let mut blocks = Blocks::new(&rows.budget);
        if self.is_interleaved {
            blocks.expected = self.rows;
            blocks.may_start_over = true;
        }
        while words.skip()?.ok_or_else(|| words.cut_short())? != b';' {
            let word = words.text(b";[")?;
            let name = taxa
                .find(word.as_bytes())
                .map_or(word.as_str().into(), |(name, _)| String::from_utf8_lossy(name));
            let start = words.scanner.marked();
            blocks.go_to(&name, words.scanner)?;
            let found = self.read_cells(words, columns, &mut blocks)?;
            if !self.is_interleaved && found != columns {
                let cause = format!(
                    "{} has {found} columns, not NCHAR={columns}; is INTERLEAVE missing?",
                    excerpt(&name)
                );
                return Err(words.scanner.error_at(start, cause));
            }
        }
        let count = blocks.count() as u64;
        if count == 0 || self.rows.is_some_and(|declared| declared != count) {
            return Err(words
                .scanner
                .error_here(format!("the matrix has {count} rows, not NTAX={}", self.rows.unwrap_or(1))));
        }
        words.end_command()?;
        let decoder = SymbolDecoder::new(Symbols { has_sets: true, ..self.symbols }, &rows.budget);
        blocks.write(rows, decoder, |row, record, rows| {
            named.push(&record.name, "")?;
            for comment in comments_in(&String::from_utf8_lossy(taxa.comments_of(&record.name, row))) {
                comment.each_pair(|key, value| record.node.add(key, value));
            }
            let cause =
                || format!("{} has {} columns, not NCHAR={columns}", excerpt(&record.name), rows.columns());
            Ok(if rows.columns() == columns { Ok(()) } else { Err(cause()) })
        })
    }

    /// Reads the cells of one line if the rows are interleaved, and else up to the end of the line that fills the
    /// row.
    fn read_cells(&self, words: &mut Words, columns: u64, blocks: &mut Blocks) -> Result<u64> {
        let mut count = 0;
        let is_cell = |byte: u8| is_state(byte) || self.symbols.includes(byte) && !b"{}".contains(&byte);
        loop {
            words.comments.clear();
            let is_full = !self.is_interleaved && count >= columns;
            match words.scanner.skip_while(crate::input::is_blank)? {
                None | Some(b';') => return Ok(count),
                Some(_) if is_full => return Ok(count),
                Some(byte) if is_line_end(byte) && self.is_interleaved => return Ok(count),
                Some(byte) if is_line_end(byte) => words.scanner.advance(1),
                Some(b'[') => words.comment()?,
                Some(b'{' | b'(') => {
                    words.scanner.advance(1);
                    let set = words.scanner.text_while(|byte| is_state(byte) || b" ,/".contains(&byte))?;
                    if !matches!(words.scanner.peek()?, Some(b'}' | b')')) {
                        return Err(words.scanner.error_at_mark("this set of states is not closed"));
                    }
                    words.scanner.advance(1);
                    blocks.extend(format!("{{{}}}", set.replace([' ', ',', '/'], "")).as_bytes())?;
                    count += 1;
                }
                Some(byte) if is_cell(byte) => {
                    words.scanner.take_while(is_cell, |cells| {
                        count += cells.len() as u64;
                        blocks.extend(cells)
                    })?;
                }
                Some(_) => return Err(stray(words.scanner)),
            }
        }
    }
}
