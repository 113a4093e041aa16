//! Reads Nexus: its taxa, trees and matrices. Other blocks are passed over.

mod matrix;
mod taxa;
mod trees;
mod words;

use super::ImportCollector;
use crate::input::Scanner;
use crate::{Result, Warning};
use matrix::Matrix;
use taxa::{Taxa, TaxaBuilder};
use words::Words;

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut words = Words::new(scanner);
    let mut taxa = TaxaBuilder::new(&collector.budget).finish()?;
    collector.is_log = true;
    while let Some(word) = words.keyword()? {
        match word.as_str() {
            "#nexus" | ";" => {}
            "begin" => {
                let block = words.keyword()?.unwrap_or_default();
                words.skip_command()?;
                read_block(&block, &mut words, &mut taxa, collector)?;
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
    taxa: &mut Taxa,
    collector: &mut ImportCollector,
) -> Result<()> {
    let mut translation = None;
    let mut matrix = Matrix::default();
    let has_matrix = matches!(block, "data" | "characters");
    while let Some(command) = words.keyword()? {
        match command.as_str() {
            ";" => {}
            "end" | "endblock" => return words.end_command(),
            "begin" if block == "trees" || block == "taxa" || has_matrix => {
                return Err(words.scanner.error_at_mark("a block begins before 'END;' has ended the last"));
            }
            "taxlabels" if block == "taxa" || has_matrix => *taxa = Taxa::read(words, &collector.budget)?,
            "translate" if block == "trees" => {
                translation = Some(trees::read_translation(words, &collector.budget)?)
            }
            "tree" | "utree" if block == "trees" => {
                collector
                    .tree(|sink| trees::read(words, command == "utree", taxa, translation.as_ref(), sink))?;
            }
            "dimensions" | "format" if has_matrix => matrix.read_settings(words)?,
            "matrix" if has_matrix => matrix.read(words, taxa, collector)?,
            _ => words.skip_command()?,
        }
    }
    collector.warn([Warning::NoEnd { word: "'END;'" }]);
    Ok(())
}
