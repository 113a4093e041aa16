//! The command `MATRIX` of a `DATA` or `CHARACTERS` block.

use super::settings::{Settings, Substitutes};
use super::taxa::{Names, NamesBuilder};
use super::words::Words;
use crate::attributes::comments_in;
use crate::error::excerpt;
use crate::formats::ImportCollector;
use crate::formats::blocks::Blocks;
use crate::formats::rows::{Rows, is_state, stray};
use crate::formats::symbols::{SymbolDecoder, Symbols};
use crate::input::is_line_end;
use crate::{Result, Warning};

struct Matrix<'a> {
    settings: &'a Settings,
    substitutes: Substitutes,
    taxa: &'a Names,
}

/// Reads the rows after the word `MATRIX`, and returns their names. A matrix that cannot be read gives a warning.
pub(super) fn read(
    settings: &Settings,
    words: &mut Words,
    taxa: &Names,
    collector: &mut ImportCollector,
) -> Result<Option<Names>> {
    let is_nameless = settings.has_no_labels && taxa.is_empty();
    if let Some(what) = settings.other_kind.or(is_nameless.then_some("a matrix without names or taxa")) {
        collector.warn([Warning::LeftOut { position: words.scanner.marked(), what: what.to_owned() }]);
        return words.skip_command().map(|()| None);
    }
    let matrix = Matrix { settings, substitutes: settings.substitutes(), taxa };
    let mut named = NamesBuilder::new(&collector.budget);
    match collector.matrix(|rows| matrix.read_rows(words, &mut named, rows)) {
        Ok(()) => words.end_command().and_then(|()| named.finish()).map(Some),
        Err(error) => collector.without_matrix(error, || words.skip_command()).map(|()| None),
    }
}

impl Matrix<'_> {
    /// Reads up to the semicolon.
    fn read_rows(
        &self,
        words: &mut Words,
        named: &mut NamesBuilder,
        rows: &mut Rows,
    ) -> Result<Vec<Warning>> {
        let Self { settings, taxa, .. } = self;
        if let Some((position, cause)) = &settings.bad_count {
            return Err(words.scanner.error_at(*position, cause));
        }
        let columns =
            settings.columns.ok_or_else(|| words.scanner.error_at_mark("DIMENSIONS has not given NCHAR"))?;
        let declared = settings.rows.or(settings.has_no_labels.then_some(taxa.len() as u64));
        let mut blocks = Blocks::new(&rows.budget);
        if settings.is_interleaved {
            blocks.expected = declared;
            blocks.may_start_over = true;
        }
        let mut lines = 0;
        while words.skip()?.ok_or_else(|| words.cut_short())? != b';' {
            let name = self.read_name(words, lines, declared)?;
            let start = words.scanner.marked();
            lines += 1;
            blocks.go_to(&name, words.scanner)?;
            let found = self.read_cells(words, columns, &mut blocks)?;
            if !settings.is_interleaved && found != columns {
                let cause = format!(
                    "{} has {found} columns, not NCHAR={columns}; is INTERLEAVE missing?",
                    excerpt(&name)
                );
                return Err(words.scanner.error_at(start, cause));
            }
        }
        let count = blocks.count() as u64;
        if count == 0 || declared.is_some_and(|declared| declared != count) {
            let cause = format!("the matrix has {count} rows, not NTAX={}", declared.unwrap_or(1));
            return Err(words.scanner.error_here(cause));
        }
        let decoder = SymbolDecoder::new(Symbols { has_sets: true, ..settings.symbols }, &rows.budget);
        blocks.write(rows, decoder, |row, record, rows| {
            named.push(&record.name, "")?;
            for comment in comments_in(&String::from_utf8_lossy(taxa.comments_of(&record.name, row))) {
                comment.each_pair(|key, value| record.node.add(key, value));
            }
            let cause =
                || format!("{} has {} columns, not NCHAR={columns}", excerpt(&record.name), rows.columns());
            Ok(if rows.columns() == columns { Ok(()) } else { Err(cause()) })
        })?;
        let renamed = self.substitutes.renamed.iter().map(|&(own, given)| [own, given].map(char::from));
        let renamed: Vec<_> = renamed.map(|[own, given]| format!("'{own}' as {given}")).collect();
        let how = format!("some states are stored under other signs: {}", renamed.join(", "));
        Ok(Vec::from_iter((!renamed.is_empty()).then_some(Warning::Interpreted { how })))
    }

    /// Returns the name of the row that the line with this number belongs to, and leaves the mark at its start.
    fn read_name(&self, words: &mut Words, line: u64, rows: Option<u64>) -> Result<String> {
        if self.settings.has_no_labels {
            words.scanner.mark();
            return Ok(String::from_utf8_lossy(self.taxa.entry((line % rows.unwrap_or(1)) as usize).0).into());
        }
        let word = words.text(b";[")?;
        Ok(self.taxa.find(word.as_bytes()).map_or(word, |(name, _)| String::from_utf8_lossy(name).into()))
    }

    fn is_cell(&self, byte: u8) -> bool {
        let is_own = || self.settings.symbols.includes(byte) || self.substitutes.cells.contains_key(&byte);
        is_state(byte) || !b"{}();[".contains(&byte) && is_own()
    }

    /// Returns the cells with the signs of `SYMBOLS` and `EQUATE` replaced.
    fn substituted(&self, cells: &[u8]) -> Vec<u8> {
        let cell = |sign| self.substitutes.cells.get(sign).map_or(std::slice::from_ref(sign), Vec::as_slice);
        cells.iter().flat_map(cell).copied().collect()
    }

    /// Reads the cells of one line if the rows are interleaved, and else up to the end of the line that fills the
    /// row.
    fn read_cells(&self, words: &mut Words, columns: u64, blocks: &mut Blocks) -> Result<u64> {
        let is_interleaved = self.settings.is_interleaved;
        let mut count = 0;
        loop {
            words.comments.clear();
            match words.scanner.skip_while(crate::input::is_blank)? {
                None | Some(b';') => return Ok(count),
                Some(_) if !is_interleaved && count >= columns => return Ok(count),
                Some(byte) if is_line_end(byte) && is_interleaved => return Ok(count),
                Some(byte) if is_line_end(byte) => words.scanner.advance(1),
                Some(b'[') => words.comment()?,
                Some(b'{' | b'(') => {
                    words.scanner.advance(1);
                    let set =
                        words.scanner.text_while(|byte| self.is_cell(byte) || b" ,/".contains(&byte))?;
                    if !matches!(words.scanner.peek()?, Some(b'}' | b')')) {
                        return Err(words.scanner.error_at_mark("this set of states is not closed"));
                    }
                    words.scanner.advance(1);
                    let mut states = self.substituted(set.as_bytes());
                    states.retain(|&byte| is_state(byte));
                    blocks.extend(&[b"{", &states[..], b"}"].concat())?;
                    count += 1;
                }
                Some(byte) if self.is_cell(byte) => {
                    let take = |cells: &[u8]| {
                        count += cells.len() as u64;
                        match self.substitutes.cells.is_empty() {
                            true => blocks.extend(cells),
                            false => blocks.extend(&self.substituted(cells)),
                        }
                    };
                    words.scanner.take_while(|byte| self.is_cell(byte), take)?;
                }
                Some(_) => return Err(stray(words.scanner)),
            }
        }
    }
}
