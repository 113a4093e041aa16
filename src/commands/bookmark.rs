//! `bookmark`.

use anyhow::Result;
use concertina_api::{BookmarkInfo, Edit, Library};

use crate::args::{BookmarkCommand, Globals, Selection};
use crate::terminal::{report, titled_table};

pub fn run(library: &Library, globals: &Globals, command: BookmarkCommand) -> Result<()> {
    use BookmarkCommand::*;
    let (Add { reference, .. }
    | Ls(reference)
    | Mv { reference, .. }
    | Rename { reference, .. }
    | Rm { reference, .. }) = &command;
    let dataset = library.dataset_for_editing(&reference.text)?;
    let (edit, title, verb) = match command {
        Add { title, position, selection, .. } => {
            let is_group = *selection == Selection::default();
            let node = (!is_group).then(|| super::one_node(&dataset, globals, &selection, "a bookmark"));
            let edit = Edit::AddBookmark {
                title: title.clone(),
                node: node.transpose()?,
                position: position.request(),
            };
            (edit, title, "Added")
        }
        Mv { title, position, .. } => (Edit::MoveBookmark(title.clone(), position.request()), title, "Moved"),
        Rename { title, to, .. } => (Edit::RenameBookmark { title, to: to.clone() }, to, "Renamed to"),
        Rm { title, .. } => {
            super::edit(&dataset, globals, &[Edit::RemoveBookmark(title.clone())])?;
            return super::report_removed(globals, &title);
        }
        Ls(_) => {
            let bookmarks = dataset.bookmarks()?;
            let lines = titled_table(["TITLE", "ID", "NAME"], bookmarks.iter().map(row), 3);
            return Ok(report(globals.json, &bookmarks, lines)?);
        }
    };
    super::edit(&dataset, globals, &[edit])?;
    let bookmark = dataset.bookmarks()?.into_iter().find(|bookmark| bookmark.title == title);
    Ok(report(globals.json, &bookmark, [format!("{verb} {title}")])?)
}

fn row(bookmark: &BookmarkInfo) -> [String; 3] {
    let title = format!("{}{}", "  ".repeat(bookmark.depth), bookmark.title);
    [
        title,
        bookmark.id.map(|id| id.to_string()).unwrap_or_default(),
        bookmark.name.clone().unwrap_or_default(),
    ]
}
