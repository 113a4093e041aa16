//! Applies edits within one transaction, and collects their inverses.

use std::collections::BTreeMap;

use redb::ReadableTable;

use super::{AnnotationRecord, Bookmark, Cells, Edit, MarkSet, NOTES, SETS, VIEWS, range_tree};
use crate::catalogue::{Transaction, TransactionError, current};
use crate::{Error, NodeId, NodeSet, Result, Scratch, Version};

const MAX_NAME_CHARACTERS: usize = 200;

pub(crate) fn apply(
    transaction: &Transaction,
    version: &Version,
    edits: Vec<Edit>,
    scratch: Scratch,
) -> Result<Vec<Edit>, TransactionError> {
    current(transaction, version)?;
    let mut records = transaction.open_table(SETS)?;
    let mut record = AnnotationRecord::read(&*records, version)?;
    record.edits += 1;
    let mut editor = Editor { transaction, version, scratch, record, undo: Vec::new() };
    edits.into_iter().try_for_each(|edit| editor.apply(edit))?;
    records.insert(version.key(), serde_json::to_string(&editor.record)?.as_str())?;
    editor.undo.reverse();
    Ok(editor.undo)
}

struct Editor<'a> {
    transaction: &'a Transaction<'a>,
    version: &'a Version,
    scratch: Scratch,
    record: AnnotationRecord,
    /// The inverse of each edit so far. They are to be applied from the last to the first.
    undo: Vec<Edit>,
}

pub(super) fn check_name(name: &str) -> Result<()> {
    if name.trim().is_empty() || name.contains(char::is_control) || name.chars().count() > MAX_NAME_CHARACTERS
    {
        return Err(Error::Refused(format!(
            "a name must be one line of 1 to {MAX_NAME_CHARACTERS} characters"
        )));
    }
    Ok(())
}

impl Editor<'_> {
    fn position(&self, name: &str) -> Result<usize> {
        self.record
            .sets
            .iter()
            .position(|set| set.name == name)
            .ok_or_else(|| Error::missing("mark set", name))
    }

    fn set(&mut self, name: &str) -> Result<&mut MarkSet> {
        self.position(name).map(|position| &mut self.record.sets[position])
    }

    fn check_end(&self, end: NodeId) -> Result<()> {
        let nodes = self.version.summary.nodes;
        let reference = self.version.reference();
        if end.0 > nodes {
            Err(Error::Refused(format!("{reference} has only {nodes} nodes")))
        } else {
            Ok(())
        }
    }

    fn apply(&mut self, edit: Edit) -> Result<(), TransactionError> {
        use std::mem::replace;
        let (dataset, number) = self.version.key();
        let undo = match edit {
            Edit::Mark { set, nodes } => {
                if self.position(&set).is_err() {
                    self.create(&set)?;
                }
                Edit::Unmark { nodes: self.change(&set, &nodes, true)?, set }
            }
            Edit::Unmark { set, nodes } => Edit::Mark { nodes: self.change(&set, &nodes, false)?, set },
            Edit::MarkCells { set, cells } => {
                if self.position(&set).is_err() {
                    self.create(&set)?;
                }
                Edit::UnmarkCells { cells: self.change_cells(&set, Some(&cells), true)?, set }
            }
            Edit::UnmarkCells { set, cells } => {
                Edit::MarkCells { cells: self.change_cells(&set, Some(&cells), false)?, set }
            }
            Edit::SetQuery { set, query } => {
                Edit::SetQuery { query: replace(&mut self.set(&set)?.query, query), set }
            }
            Edit::Recolor { set, color } => {
                Edit::Recolor { color: replace(&mut self.set(&set)?.color, color), set }
            }
            Edit::Hide { set, is_hidden } => {
                Edit::Hide { is_hidden: replace(&mut self.set(&set)?.is_hidden, is_hidden), set }
            }
            Edit::Rename { set, name } => {
                check_name(&name)?;
                if name != set && self.position(&name).is_ok() {
                    return Err(Error::Refused(format!("there is a mark set named {name:?} already")).into());
                }
                self.set(&set)?.name.clone_from(&name);
                Edit::Rename { set: name, name: set }
            }
            Edit::Move { set, position } => {
                let from = self.position(&set)?;
                let moved = self.record.sets.remove(from);
                self.record.sets.insert(position.min(self.record.sets.len()), moved);
                Edit::Move { set, position: from }
            }
            Edit::RemoveSet { set } => {
                let nodes = self.change(
                    &set,
                    &NodeSet::of_range(NodeId::ROOT..NodeId(self.version.summary.nodes)),
                    false,
                )?;
                let cells = self.change_cells(&set, None, false)?;
                let position = self.position(&set)?;
                let MarkSet { color, is_hidden, .. } = self.record.sets.remove(position);
                self.undo.extend([
                    Edit::Move { set: set.clone(), position },
                    Edit::Hide { set: set.clone(), is_hidden },
                    Edit::Recolor { set: set.clone(), color },
                    Edit::MarkCells { set: set.clone(), cells },
                ]);
                Edit::Mark { set, nodes }
            }
            Edit::Note { node, text } => {
                self.check_end(NodeId(node.0.saturating_add(1)))?;
                if text.len() > Edit::MAX_NOTE_BYTES {
                    return Err(Error::Refused("a note may hold 1 MiB".to_owned()).into());
                }
                let mut table = self.transaction.open_table(NOTES)?;
                let key = (dataset, number, node.0);
                let old =
                    if text.is_empty() { table.remove(key)? } else { table.insert(key, text.as_str())? };
                Edit::Note { node, text: old.map(|old| old.value().to_owned()).unwrap_or_default() }
            }
            Edit::AddToNote { node, line } => {
                let table = self.transaction.open_table(NOTES)?;
                let text =
                    table.get((dataset, number, node.0))?.map(|old| format!("{}\n{line}", old.value()));
                drop(table);
                return self.apply(Edit::Note { node, text: text.unwrap_or(line) });
            }
            Edit::SaveView { name, json } => {
                check_name(&name)?;
                let mut table = self.transaction.open_table(VIEWS)?;
                let key = (dataset, number, name.as_str());
                let old = match &json {
                    Some(json) => table.insert(key, json.as_str())?,
                    None => Some(table.remove(key)?.ok_or_else(|| Error::missing("saved view", &name))?),
                };
                Edit::SaveView { json: old.map(|old| old.value().to_owned()), name }
            }
            Edit::AddBookmark { branch, slot } => {
                let Some(title) = branch.first().map(|bookmark| bookmark.title.clone()) else {
                    return Ok(());
                };
                let last = branch.iter().filter_map(Bookmark::node).max();
                self.check_end(last.map_or(NodeId::ROOT, |id| NodeId(id.0.saturating_add(1))))?;
                self.record.index.insert(branch, &slot)?;
                Edit::RemoveBookmark { title }
            }
            Edit::RemoveBookmark { title } => {
                let (branch, slot) = self.record.index.take(&title)?;
                Edit::AddBookmark { branch, slot }
            }
            Edit::MoveBookmark { title, slot } => {
                let (branch, from) = self.record.index.take(&title)?;
                if branch.iter().any(|bookmark| Some(&bookmark.title) == slot.under.as_ref()) {
                    return Err(Error::Refused(format!("{title:?} cannot lie under itself")).into());
                }
                self.record.index.insert(branch, &slot)?;
                Edit::MoveBookmark { title, slot: from }
            }
            Edit::RenameBookmark { title, to } => {
                self.record.index.rename(&title, &to)?;
                Edit::RenameBookmark { title: to, to: title }
            }
        };
        self.undo.push(undo);
        Ok(())
    }

    fn create(&mut self, name: &str) -> Result<()> {
        check_name(name)?;
        let color = super::colors::for_new_set(self.version, &self.record.sets);
        self.record.counter += 1;
        let id = self.record.counter;
        let name = name.to_owned();
        let nodes = NodeSet::default();
        self.undo.push(Edit::RemoveSet { set: name.clone() });
        let bands = Vec::new();
        let cells = Cells::default();
        self.record.sets.insert(
            0,
            MarkSet { id, name, color, is_hidden: false, query: None, revision: id, bands, nodes, cells },
        );
        Ok(())
    }

    fn change(&mut self, name: &str, nodes: &NodeSet, is_marked: bool) -> Result<NodeSet, TransactionError> {
        self.check_end(nodes.span().map_or(NodeId::ROOT, |span| span.end))?;
        if let query @ Some(_) = self.set(name)?.query.take_if(|_| !nodes.is_empty()) {
            self.undo.push(Edit::SetQuery { set: name.to_owned(), query });
        }
        self.record.counter += 1;
        self.set(name)?.revision = self.record.counter;
        let id = self.set(name)?.id;
        let mut table = self.transaction.open_table(range_tree::RANGES)?;
        range_tree::change(&mut table, (self.version, id), nodes, is_marked, &self.scratch)
    }

    /// Marks or unmarks cells, and returns those for which that was a change. `None` stands for all the cells of the
    /// set.
    fn change_cells(
        &mut self,
        name: &str,
        cells: Option<&Cells>,
        is_marked: bool,
    ) -> Result<Cells, TransactionError> {
        let version = self.version;
        let scratch = &self.scratch.clone();
        let position = self.position(name)?;
        let mut table = self.transaction.open_table(range_tree::RANGES)?;
        let AnnotationRecord { sets, counter, .. } = &mut self.record;
        let old = sets[position].read_cells(&*table, version, scratch)?;
        let cells = cells.unwrap_or(&old);
        if cells.bands().iter().any(|(_, rows)| rows.count(version.summary.leaves..u32::MAX) > 0) {
            return Err(Error::Refused(format!("{} has fewer rows", version.reference())).into());
        }
        let [new, changed] = range_tree::combinations(is_marked);
        let new = old.combine(new, cells, scratch)?;
        let changed = cells.combine(changed, &old, scratch)?;
        let mut stale: BTreeMap<_, _> = sets[position]
            .bands
            .drain(..)
            .zip(old.bands())
            .map(|((_, id), band)| (band.0.start, (id, band)))
            .collect();
        for band @ (columns, rows) in new.bands() {
            let id = match stale.get(&columns.start).copied().filter(|&(_, stored)| stored == band) {
                Some((id, _)) => {
                    stale.remove(&columns.start);
                    id
                }
                None => {
                    *counter += 1;
                    range_tree::change(&mut table, (version, *counter), &rows.0, true, scratch)?;
                    *counter
                }
            };
            sets[position].bands.push((columns.clone(), id));
        }
        for (id, (_, rows)) in stale.into_values() {
            range_tree::change(&mut table, (version, id), &rows.0, false, scratch)?;
        }
        *counter += 1;
        sets[position].revision = *counter;
        Ok(changed)
    }
}
