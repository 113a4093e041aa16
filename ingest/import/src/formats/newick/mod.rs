//! The Newick reader. It keeps a depth count and one label, whatever the size or shape of the tree.

mod label;
mod lists;
mod marks;
mod network;
mod nodes;
mod outside;
mod plain;
#[cfg(test)]
mod tests;
mod tokens;

use super::ImportCollector;
use super::collector::ReadContext;
use crate::input::{CHUNK_BYTES, Scanner};
use crate::sink::{Label, Sink};
use crate::{Position, Result, Warning};
pub(super) use lists::with_braces;
use marks::Dialect;
use network::Network;
use outside::{Outside, REVBAYES, bare_title};
pub(crate) use outside::{has_heading, has_title};
use tokens::Tokens;
pub(super) use tokens::means_no_length;

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let (has_heading, is_table) =
        scanner.rest().map(|head| (has_heading(head), head.starts_with(REVBAYES)))?;
    if has_heading {
        scanner.skip_space()?;
        scanner.next_line()?;
    }
    let mut reader = Reader::new(scanner, collector.context());
    collector.forgives_rest = true;
    loop {
        if has_heading && is_table {
            reader.tokens.scanner.skip_while(|byte| byte != b'(')?;
        }
        let is_wanted = collector.wants_tree();
        let has_tree = if is_wanted { reader.has_tree() } else { collector.unwanted(|| reader.has_tree()) }?;
        let what = || "text outside the trees".to_owned();
        collector.warn(reader.remark.take().map(|position| Warning::LeftOut { position, what: what() }));
        match (has_tree, is_wanted) {
            (true, true) => collector.wanted_tree(|builder| reader.read_tree(builder))?,
            (true, false) => collector.tree(|sink| reader.read_tree(sink))?,
            (false, _) => return Ok(()),
        }
    }
}

/// Reads the trees that follow the rows of an alignment, if there are any. Anything else that follows is refused, since
/// it may be more rows.
pub(super) fn read_after_rows(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let text = scanner.at_least(CHUNK_BYTES)?;
    match memchr::memmem::find(text, b"\n>").or(memchr::memmem::find(text, b"\r>")) {
        _ if text.is_empty() => Ok(()),
        Some(_) => {
            Err(scanner.error_here("'(' is no residue or gap, and a tree can only follow the last row"))
        }
        None => read(scanner, collector),
    }
}

pub(super) struct Reader<'a, 'b> {
    tokens: Tokens<'a, 'b>,
    context: ReadContext<'b>,
    label: Label,
    dialect: Dialect,
    /// Where a whole-number length was first followed by a leaf named with digits only, as in `a:0,25`.
    decimal_comma: Option<Position>,
    /// The title that stands before the next tree.
    title: String,
    /// Where text was first passed over that is neither a tree nor its title.
    remark: Option<Position>,
    is_first: bool,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub fn new(scanner: &'b mut Scanner<'a>, context: ReadContext<'b>) -> Self {
        Self {
            tokens: Tokens::new(scanner),
            context,
            label: Label::default(),
            dialect: Dialect::Plain,
            decimal_comma: None,
            title: String::new(),
            remark: None,
            is_first: true,
        }
    }

    /// Returns whether another tree follows. It must be called before each `read_tree`.
    pub fn has_tree(&mut self) -> Result<bool> {
        self.label.comments.clear();
        self.title.clear();
        self.decimal_comma = None;
        self.tokens.start_tree();
        let mut follows_tree = false;
        let mut may_have_text = !std::mem::take(&mut self.is_first);
        loop {
            match self.tokens.skip(&mut self.label.comments)? {
                None => return Ok(false),
                Some(b'(') => return Ok(true),
                Some(b';' | 0x1a) => {
                    self.tokens.scanner.advance(1);
                    follows_tree = self.tokens.scanner.skip_blanks()?.is_some();
                    continue;
                }
                Some(_) => {}
            }
            let scanner = &mut *self.tokens.scanner;
            let position = scanner.position();
            let text = scanner.at_least(CHUNK_BYTES / 16)?;
            // Text that leads to no tree is left to `read_tree`, which says that the file is not Newick.
            let is_before_all = !may_have_text;
            may_have_text = may_have_text || has_title(text);
            match Outside::of(text, std::mem::take(&mut follows_tree)) {
                _ if !may_have_text => return Ok(true),
                Outside::Tree => return Ok(true),
                Outside::Title(bytes) => {
                    let title = bare_title(&text[..bytes]);
                    self.title = if title.is_empty() { std::mem::take(&mut self.title) } else { title };
                    scanner.advance(bytes);
                }
                Outside::Remark(bytes) => {
                    scanner.advance(bytes);
                    self.remark.get_or_insert(position);
                }
                Outside::End if is_before_all => drop(scanner.next_line()?),
                Outside::End => {
                    scanner.next_line()?;
                    self.remark = self.remark.or(scanner.skip_space()?.map(|_| position));
                    return Ok(false);
                }
            }
        }
    }

    pub fn read_tree(&mut self, sink: &mut (impl Sink + ?Sized)) -> Result<Vec<Warning>> {
        if !self.title.is_empty() {
            sink.title(&self.title);
        }
        sink.preamble(&self.label.comments);
        self.dialect = Dialect::of(self.tokens.scanner.at_least(CHUNK_BYTES / 4)?);
        let mut warnings = Vec::new();
        let has_semicolon = if self.dialect == Dialect::Network {
            let line = self.tokens.scanner.position().line;
            let mut network = Network::new(self.context.clone());
            let has_semicolon = self.read_nodes(&mut network)?;
            warnings.push(network.write(line, sink)?);
            has_semicolon
        } else {
            self.read_nodes(sink)?
        };
        warnings.extend((!has_semicolon).then_some(Warning::NoSemicolon));
        warnings.extend((self.dialect == Dialect::LikelyPaml).then_some(Warning::MarksOrNames));
        let decimal_comma = self.decimal_comma.filter(|_| !self.tokens.saw_decimal_point);
        warnings.extend(decimal_comma.map(|position| Warning::DecimalCommas { position }));
        warnings.extend(self.tokens.not_utf8.map(|position| Warning::Windows1252 { position }));
        Ok(warnings)
    }
}
