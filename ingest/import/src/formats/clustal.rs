//! Reads Clustal alignments, also as MAFFT, MUSCLE and T-Coffee write them.

use super::blocks::Blocks;
use super::rows::Rows;
use super::symbols::SymbolDecoder;
use crate::input::{Scanner, is_blank};
use crate::{Result, Warning};

pub(super) fn read(scanner: &mut Scanner, rows: &mut Rows) -> Result<Vec<Warning>> {
    let mut blocks = Blocks::new(&rows.budget);
    let mut is_cut = false;
    scanner.skip_space()?;
    while scanner.next_line()? {
        // Under a block stands a line of signs for how well each column is conserved.
        let is_indented = scanner.peek()?.is_some_and(is_blank);
        let is_sign = |byte: u8| is_indented && (is_blank(byte) || b"*:.".contains(&byte));
        scanner.skip_while(is_sign)?;
        let name = scanner.word()?;
        if name.is_empty() {
            blocks.may_start_over = true;
            continue;
        }
        // These lines describe the structure, and are no rows.
        if name.starts_with('#') || ["!SS_", "!GM_"].iter().any(|start| name.starts_with(start)) {
            continue;
        }
        blocks.go_to(&name, scanner)?;
        blocks.may_start_over = false;
        blocks.take_line(scanner)?;
        is_cut = scanner.peek()?.is_none() && blocks.count() == 1;
    }
    if blocks.count() == 0 {
        return Err(scanner.error_here("no row follows the Clustal header"));
    }
    if is_cut {
        return Err(scanner.error_here("the file ends in its first row; was it cut short?"));
    }
    blocks.write(rows, SymbolDecoder::default(), |_, _, _| Ok(Ok(()))).map(|()| Vec::new())
}
