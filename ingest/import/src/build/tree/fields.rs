//! Makes a field of each attribute that the nodes have, and of each rank that their labels name.

use std::collections::HashMap;

use concertina_store::values::RANKS;
use concertina_store::{Comments, FieldInfo, NodeId, Staging, Tree};

use super::ranks::{InheritedRanks, RankWriter};
use crate::attributes::{each_attribute, is_branch_attribute};
use crate::build::fields::{Columns, Numerals, field_name, with_sites};
use crate::input::MAX_COLUMNS;
use crate::{Error, Progress, Result, Stage};
use concertina_sort::MemoryBudget;

#[derive(Default)]
struct Keys {
    names: Vec<String>,
    /// The column of each key, as the key is written.
    columns: HashMap<String, usize>,
    /// The last node that has a value in each column.
    filled: Vec<Option<NodeId>>,
}

impl Keys {
    /// Returns the column of a key, or `None` if there are too many. Nodes tend to have their keys in one order, so
    /// `guess` is mostly right.
    fn column(&mut self, key: &str, guess: usize) -> Option<usize> {
        if self.names.get(guess).is_some_and(|name| name == key) {
            return Some(guess);
        }
        if let Some(&column) = self.columns.get(key) {
            return Some(column);
        }
        let name = field_name(key);
        let column = self.names.iter().position(|known| *known == name).unwrap_or_else(|| {
            self.names.push(name);
            self.filled.push(None);
            self.names.len() - 1
        });
        self.columns.insert(key.to_owned(), column);
        (self.columns.len() <= MAX_COLUMNS).then_some(column)
    }
}

/// Writes a field for each attribute. If a node has a key twice, the first value counts.
pub(super) fn write(
    file: &str,
    (tree, ranks): (&Tree, Option<&InheritedRanks>),
    staging: &Staging,
    budget: &MemoryBudget,
    progress: &Progress,
) -> Result<Vec<FieldInfo>> {
    let comments = tree.comment_column();
    if comments.blocks() == 0 && tree.summary().named_inner == 0 && ranks.is_none() {
        return Ok(Vec::new());
    }
    let mut keys = Keys::default();
    let mut columns = Columns::new(Numerals::Plain, budget);
    progress.begin(Stage::Indexing, comments.blocks() as u64);
    let mut of_branches = Vec::new();
    let mut visit = |id: NodeId, text: &[u8]| {
        let stored = str::from_utf8(text).unwrap_or_default();
        let mut next = 0;
        let mut outcome = Ok(());
        each_attribute(&Comments::from_stored(stored), !tree.leaves_before(id)?.1, |key, value| {
            let Some(column) = outcome.is_ok().then(|| keys.column(key, next)).flatten() else {
                outcome = Err(());
                return;
            };
            next = column + 1;
            let before = keys.filled[column].replace(id);
            if before.is_none() && is_branch_attribute(&Comments::from_stored(stored), key) {
                of_branches.push(column);
            }
            if before != Some(id) {
                columns.push(column, id, value);
            }
        });
        outcome.map_err(|()| {
            Error::refused(file, format!("its attributes would make more than {MAX_COLUMNS} fields"))
        })?;
        columns.flush_if_full()
    };
    for start in (0..comments.blocks()).step_by(64) {
        comments.scan(start..start + 64, |_| true, &mut visit)?;
        progress.advance(64)?;
    }
    let is_taken = RANKS.map(|rank| keys.names.iter().any(|name| name == rank));
    let writer =
        RankWriter { tree, columns: &mut columns, first_column: keys.names.len(), is_taken, progress };
    match ranks {
        Some(ranks) => writer.inherit(ranks)?,
        None => writer.read_labels()?,
    }
    let names = [&keys.names[..], &RANKS.map(str::to_owned)].concat();
    let fields = columns.write((tree, progress), staging, &names, &of_branches, &mut Vec::new())?;
    let complete = |mut info: FieldInfo| {
        info.is_inferred = !keys.names.contains(&info.name);
        let lists_changes = [false, true].iter().any(|&is_amino| info.lists_changes(is_amino, true));
        if lists_changes { with_sites((tree, progress), staging, info, budget) } else { Ok(info) }
    };
    fields.into_iter().map(complete).collect()
}
