//! The commands of a `TREES` block.

use super::taxa::{Names, NamesBuilder};
use super::words::{Word, Words};
use crate::cases::Cases;
use crate::error::excerpt;
use crate::formats::collector::ReadContext;
use crate::formats::newick::Reader;
use crate::sink::{Label, MAX_NAME_BYTES, Sink};
use crate::{Result, Warning};
use concertina_sort::MemoryBudget;

/// What the words in a tree may stand for.
#[derive(Clone, Copy)]
pub(super) struct TipNames<'a> {
    pub taxa: &'a Names,
    pub translation: Option<&'a Names>,
}

/// Reads the table after the word `TRANSLATE`. The text of a key is a name, a NUL and the comments that followed it.
pub(super) fn read_translation(words: &mut Words, budget: &MemoryBudget) -> Result<Names> {
    let mut table = NamesBuilder::new(budget);
    while let Some(word) = words.in_command()? {
        let Word::Text(key) = word else { continue };
        if matches!(words.skip()?, None | Some(b',' | b';')) {
            return Err(words.scanner.error_at_mark(format!("{} is not followed by a name", excerpt(&key))));
        }
        words.comments.clear();
        let mut name = words.text(b",;[")?;
        // Many files have blanks in names without quotes.
        while words.scanner.skip_blanks()?.is_some_and(|next| !b",;[".contains(&next)) {
            name = format!("{name} {}", words.text(b",;[")?);
            if name.len() > MAX_NAME_BYTES {
                return Err(words.scanner.error_at_mark("a name may hold 64 KiB; are the commas missing?"));
            }
        }
        match words.skip()? {
            Some(b',' | b';') => table.push(&key, &format!("{name}\0{}", words.comments))?,
            Some(_) => {
                return Err(words.scanner.error_here("a ',' or the ';' of TRANSLATE is missing before this"));
            }
            None => return Err(words.cut_short()),
        }
    }
    table.finish()
}

/// Reads the title and the tree after the word `TREE`.
pub(super) fn read(
    words: &mut Words,
    is_unrooted: bool,
    names: TipNames,
    context: ReadContext,
    sink: &mut dyn Sink,
) -> Result<Vec<Warning>> {
    let mut title = String::new();
    loop {
        match words.in_command()? {
            Some(Word::Sign(b'=')) => break,
            Some(Word::Text(word)) if word.starts_with('(') => {
                return Err(words.scanner.error_at_mark("a tree needs a name and a '=' before it"));
            }
            Some(Word::Text(word)) if word != "*" && title.len() < 1000 => title.extend([" ", &word]),
            Some(_) => {}
            None => return Err(words.scanner.error_at_mark("this command ends before its '=' and its tree")),
        }
    }
    if matches!(words.skip()?, None | Some(b';' | 0x1a)) {
        return Err(words.scanner.error_here("no tree follows the '='"));
    }
    let is_told =
        words.comments.to_ascii_uppercase().split(']').any(|comment| matches!(comment, "[&R" | "[&U"));
    words.comments += if is_unrooted && !is_told { "[&U]" } else { "" };
    sink.title(&title);
    sink.preamble(words.comments.as_bytes());
    let mut translator = Translator { sink, names, label: Label::default(), unknown: Cases::default() };
    let mut warnings = Reader::new(words.scanner, context).read_tree(&mut translator)?;
    if warnings.contains(&Warning::NoSemicolon) {
        return Err(words.cut_short());
    }
    warnings.extend(translator.unknown.warning(|count, examples| Warning::Untranslated { count, examples }));
    Ok(warnings)
}

/// Gives the leaves their taxa's names and comments.
struct Translator<'a> {
    sink: &'a mut dyn Sink,
    names: TipNames<'a>,
    label: Label,
    unknown: Cases,
}

impl Translator<'_> {
    /// Fills `self.label` from the taxon that a label names. Returns whether the file knows that name.
    fn translate(&mut self, label: &Label) -> bool {
        let TipNames { taxa, translation } = self.names;
        let translated = translation.and_then(|table| table.named(&label.name)).map(|(_, text)| {
            let (name, comments) = text.split_at(memchr::memchr(0, text).unwrap_or_default());
            let (name, of_taxon) = taxa.named(name).unwrap_or((name, &[]));
            (name, [&comments[1..], of_taxon])
        });
        let found =
            translated.or_else(|| taxa.find(&label.name).map(|(name, comments)| (name, [comments, &[]])));
        let (name, comments) = found.unwrap_or((&label.name, [&[]; 2]));
        name.clone_into(&mut self.label.name);
        self.label.comments = [comments[0], comments[1], &label.comments].concat();
        self.label.length = label.length;
        self.label.may_be_support = label.may_be_support && found.is_none();
        found.is_some()
    }
}

impl Sink for Translator<'_> {
    fn open(&mut self, comments: &[u8]) -> Result<()> {
        self.sink.open(comments)
    }

    fn leaf(&mut self, label: &Label) -> Result<()> {
        let is_number = !label.name.is_empty() && label.name.iter().all(u8::is_ascii_digit);
        if !self.translate(label)
            && is_number
            && (self.names.translation.is_some() || !self.names.taxa.is_empty())
        {
            self.unknown.add(1, || String::from_utf8_lossy(&label.name).into());
        }
        self.sink.leaf(&self.label)
    }

    /// Ends an inner node. A number on an inner node is a support, and a name means a taxon only if it is spelled alike.
    fn close(&mut self, label: &Label) -> Result<()> {
        let lists = self.names.translation.into_iter().chain([self.names.taxa]);
        let mut entries = lists.filter_map(|list| list.named(&label.name));
        if label.name.iter().all(u8::is_ascii_digit) || !entries.any(|(name, _)| name == label.name) {
            return self.sink.close(label);
        }
        self.translate(label);
        self.sink.close(&self.label)
    }
}
