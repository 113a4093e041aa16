//! Reads Nexus: its taxa, trees and matrices. Other blocks are passed over.

mod matrix;
mod settings;
mod taxa;
mod trees;
mod words;

use super::ImportCollector;
use crate::error::excerpt;
use crate::input::Scanner;
use crate::{Result, Warning};
use settings::Settings;
use taxa::{Names, NamesBuilder, folded};
use words::Word;
pub(super) use words::Words;

/// Each list may hold a share of the heap, so only the latest are kept.
const MOST_LISTS: usize = 32;

/// The taxa of one block, which other blocks may link to by its title.
struct TaxaList {
    title: String,
    names: Names,
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut words = Words::new(scanner);
    let mut lists = Vec::new();
    collector.forgives_rest = true;
    while let Some(word) = words.keyword()? {
        match word.as_str() {
            "#nexus" | ";" => {}
            "begin" => {
                let block = words.keyword()?.unwrap_or_default();
                words.skip_command()?;
                read_block(&block, &mut words, &mut lists, collector)?;
                lists.drain(..lists.len().saturating_sub(MOST_LISTS));
            }
            "end" | "endblock" => words.skip_command()?,
            "tree" | "utree" | "translate" | "matrix" => {
                return Err(words
                    .scanner
                    .error_at_mark("this stands outside any block; is a 'BEGIN' missing?"));
            }
            _ => {
                let what = "text between the blocks".to_owned();
                collector.warn([Warning::LeftOut { position: words.scanner.marked(), what }]);
            }
        }
    }
    Ok(())
}

fn read_block(
    block: &str,
    words: &mut Words,
    lists: &mut Vec<TaxaList>,
    collector: &mut ImportCollector,
) -> Result<()> {
    let no_taxa = NamesBuilder::new(&collector.budget).finish()?;
    let mut title = String::new();
    let mut link = None;
    let mut translation = None;
    let mut settings = Settings::default();
    let has_matrix = matches!(block, "data" | "characters");
    let has_taxa = block == "taxa" || has_matrix;
    while let Some(command) = words.keyword()? {
        let linked = link.and_then(|index| lists.get(index)).or(lists.last());
        let taxa = linked.map_or(&no_taxa, |list: &TaxaList| &list.names);
        if link.is_none() && matches!(command.as_str(), "tree" | "utree" | "matrix") {
            collector.warn(missing_link(lists));
        }
        match command.as_str() {
            ";" => {}
            "end" | "endblock" => return words.end_command(),
            "begin" if block == "trees" || has_taxa => {
                return Err(words.scanner.error_at_mark("a block begins before 'END;' has ended the last"));
            }
            "title" if has_taxa => {
                if let Some(Word::Text(text)) = words.in_command()? {
                    title = text;
                }
                words.skip_command()?;
            }
            "link" if block == "trees" || has_matrix => link = read_link(words, lists)?.or(link),
            "taxlabels" if has_taxa => {
                lists.truncate(MOST_LISTS);
                link = Some(lists.len());
                lists.push(TaxaList { title: title.clone(), names: Names::read(words, &collector.budget)? });
            }
            "translate" if block == "trees" => {
                translation = Some(trees::read_translation(words, &collector.budget)?)
            }
            "tree" | "utree" if block == "trees" => {
                let context = collector.context();
                let names = trees::TipNames { taxa, translation: translation.as_ref() };
                collector.tree(|sink| trees::read(words, command == "utree", names, context, sink))?;
            }
            "dimensions" | "format" if has_matrix => settings.read(words)?,
            "matrix" if has_matrix => {
                let names = matrix::read(&settings, words, taxa, collector)?;
                lists.extend(
                    names.filter(|_| lists.is_empty()).map(|names| TaxaList { title: String::new(), names }),
                );
            }
            _ => words.skip_command()?,
        }
    }
    collector.warn([Warning::NoEnd { word: "'END;'" }]);
    Ok(())
}

/// Reads the command `LINK`, and returns the list of taxa that it names.
fn read_link(words: &mut Words, lists: &[TaxaList]) -> Result<Option<usize>> {
    let mut found = None;
    let mut names_taxa = false;
    while let Some(word) = words.in_command()? {
        let Word::Text(word) = word else { continue };
        if !std::mem::replace(&mut names_taxa, word.eq_ignore_ascii_case("taxa")) || found.is_some() {
            continue;
        }
        found = lists.iter().rposition(|list| folded(list.title.as_bytes()) == folded(word.as_bytes()));
        if found.is_none() && lists.len() > 1 {
            return Err(words
                .scanner
                .error_at_mark(format!("no block of taxa has the title {}", excerpt(&word))));
        }
    }
    Ok(found)
}

/// Returns the warning for a block that does not say which of several titled lists of taxa it means.
fn missing_link(lists: &[TaxaList]) -> Option<Warning> {
    let [.., _, last] = lists else { return None };
    let how = format!("a block has no LINK to its taxa, so it got the last ones, {}", excerpt(&last.title));
    (!last.title.is_empty()).then_some(Warning::Interpreted { how })
}
