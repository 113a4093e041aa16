//! `bookmark`.

use anyhow::Result;
use concertina_store::{Bookmark, Edit, Index, Slot, Store};
use serde_json::{Value, json};

use super::dataset::Dataset;
use crate::args::{BookmarkCommand, Globals, Selection, SlotOptions};
use crate::terminal::{report, table};

pub fn run(store: &Store, globals: &Globals, command: BookmarkCommand) -> Result<()> {
    use BookmarkCommand::*;
    let (Add { reference, .. }
    | Ls(reference)
    | Mv { reference, .. }
    | Rename { reference, .. }
    | Rm { reference, .. }) = &command;
    let dataset = Dataset::open(store, globals, reference)?;
    let slot_of = |SlotOptions { under, position }| Slot {
        under,
        position: position.map_or(usize::MAX, |own| own as usize - 1),
    };
    let (edit, title, verb) = match command {
        Add { title, slot, selection, .. } => {
            let node = (*selection != Selection::default())
                .then(|| dataset.one_node(&selection, "a bookmark"))
                .transpose()?;
            (
                Edit::AddBookmark { branch: vec![Bookmark::new(&title, node)], slot: slot_of(slot) },
                title,
                "Added",
            )
        }
        Mv { title, slot, .. } => {
            (Edit::MoveBookmark { title: title.clone(), slot: slot_of(slot) }, title, "Moved")
        }
        Rename { title, to, .. } => (Edit::RenameBookmark { title, to: to.clone() }, to, "Renamed to"),
        Rm { title, .. } => {
            dataset.edit([Edit::RemoveBookmark { title: title.clone() }])?;
            return Ok(report(globals.json, json!({ "removed": title }), [format!("Removed {title}")])?);
        }
        Ls(_) => return list(&dataset),
    };
    dataset.edit([edit])?;
    let index = dataset.annotations()?.index;
    Ok(report(globals.json, as_json(&dataset, &index, index.get(&title)?)?, [format!("{verb} {title}")])?)
}

fn list(dataset: &Dataset) -> Result<()> {
    let index = dataset.annotations()?.index;
    let all =
        index.bookmarks().iter().map(|own| as_json(dataset, &index, own)).collect::<Result<Vec<_>>>()?;
    let row = |(own, json): (&Bookmark, &Value)| {
        let id = own.node().map(|id| id.to_string()).unwrap_or_default();
        [
            format!("{}{}", "  ".repeat(own.depth), own.title),
            id,
            json["name"].as_str().unwrap_or_default().to_owned(),
        ]
    };
    let head = all.first().map(|_| ["TITLE", "ID", "NAME"].map(str::to_owned));
    let rows: Vec<_> = head.into_iter().chain(index.bookmarks().iter().zip(&all).map(row)).collect();
    Ok(report(dataset.globals.json, all.into(), table(&rows, 3))?)
}

fn as_json(dataset: &Dataset, index: &Index, bookmark: &Bookmark) -> Result<Value> {
    let name = bookmark.node().map(|id| dataset.tree.names().get(id).map(str::to_owned)).transpose()?;
    let (id, under) = (bookmark.node().map(|id| id.0), index.slot(&bookmark.title)?.under);
    Ok(json!({ "title": bookmark.title, "under": under, "id": id, "name": name }))
}
