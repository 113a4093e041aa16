//! The bookmarks, in a hierarchy that the user arranges by dragging.

use concertina_api::Edit;
use concertina_session::{Action, AfterSelecting, Command, Document, Pick, Session};
use concertina_store::{Bookmark, BookmarkPosition, Bookmarks};
use egui::{Button, Id, Response, Sense, Stroke, Ui};

use super::widgets::{ask_name, command_button, line, row};
use crate::drafts::Drafts;

const INDENT_POINTS: f32 = 12.0;

/// The title of the bookmark that is being dragged.
struct Dragged(String);

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let index = document.annotations.index.clone();
    let mut folded_at = usize::MAX;
    for (at, bookmark) in index.bookmarks().iter().enumerate() {
        if bookmark.depth > folded_at {
            continue;
        }
        let fold = Id::unique(("folded bookmark", &bookmark.title));
        let has_more = index.bookmarks().get(at + 1).is_some_and(|next| next.depth > bookmark.depth);
        let is_folded = has_more && ui.data(|data| data.get_temp(fold).unwrap_or(false));
        folded_at = if is_folded { bookmark.depth } else { usize::MAX };
        if let Some((_, text)) = drafts.bookmark.as_mut().filter(|(title, _)| *title == bookmark.title) {
            if let Some(to) = ask_name(ui, text) {
                drafts.bookmark = None;
                to.into_iter()
                    .for_each(|to| document.edit(Edit::RenameBookmark { title: bookmark.title.clone(), to }));
            }
            continue;
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.add_space(bookmark.depth.min(8) as f32 * INDENT_POINTS);
            let (_, triangle) = ui.allocate_exact_size(egui::Vec2::splat(INDENT_POINTS), Sense::CLICK);
            if has_more {
                egui::collapsing_header::paint_default_icon(ui, f32::from(!is_folded), &triangle);
                ui.data_mut(|data| data.insert_temp(fold, is_folded != triangle.clicked()));
            }
            let response = line(ui, |ui| entry(ui, (bookmark, has_more), document));
            take_drop(ui, &response, bookmark, &index, document);
            response.context_menu(|ui| {
                if ui.button("Rename").clicked() {
                    drafts.bookmark = Some((bookmark.title.clone(), bookmark.title.clone()));
                }
                moves(ui, bookmark, &index, document);
            });
        });
    }
    ui.horizontal(|ui| {
        command_button(session, ui, "Bookmark", Command::Act(Action::Bookmark));
        if let Some(document) = session.workspace.active_mut().filter(|_| ui.button("New group").clicked()) {
            document.add_bookmark("Group".to_owned(), None);
        }
    });
}

/// Shows one bookmark. One that has neither a node nor anything under it is faint.
fn entry(ui: &mut Ui, (bookmark, has_more): (&Bookmark, bool), document: &mut Document) -> Response {
    let title = bookmark.title.clone();
    if ui
        .add(Button::new("×").frame_when_inactive(false))
        .on_hover_text("Remove, with all under it")
        .clicked()
    {
        document.edit(Edit::RemoveBookmark(title.clone()));
    }
    let text = egui::RichText::new(&title);
    let text = match (bookmark.node(), has_more) {
        (Some(_), _) => text,
        (None, true) => text.strong(),
        (None, false) => text.weak().italics(),
    };
    let response = row(ui, document.chosen_bookmark.as_ref() == Some(&title), text, "").interact(Sense::DRAG);
    response.dnd_set_drag_payload(Dragged(title.clone()));
    if response.clicked() {
        let is_let_go = bookmark.node().is_none() && document.chosen_bookmark.as_ref() == Some(&title);
        match bookmark.node() {
            Some(id) => document.select(Pick::Node(id), AfterSelecting::Show),
            None if is_let_go => {}
            None => document.show_all(document.annotations.index.nodes(&title).unwrap_or_default()),
        }
        document.chosen_bookmark = (!is_let_go).then_some(title);
    }
    response
}

/// A bookmark that is dropped on the upper edge of a row goes before it, on the lower edge after it, and in the middle
/// under it.
fn take_drop(
    ui: &Ui,
    response: &Response,
    onto: &Bookmark,
    index: &Bookmarks,
    document: &mut Document,
) -> Option<()> {
    let dragged = response.dnd_hover_payload::<Dragged>()?;
    let rect = response.rect;
    let branch = index.branch(&dragged.0).ok()?;
    let at = index.branch(&onto.title).ok()?.start;
    let along = (ui.pointer_interact_pos().filter(|_| !branch.contains(&at))?.y - rect.top()) / rect.height();
    let stroke = Stroke::new(1.5, ui.visuals().selection.stroke.color);
    let from = index.slot(&dragged.0).ok()?;
    let mut slot = index.slot(&onto.title).ok()?;
    if (0.25..0.75).contains(&along) {
        ui.painter().rect_stroke(rect, 3.0, stroke, egui::StrokeKind::Inside);
        slot = BookmarkPosition::last_under(Some(onto.title.clone()));
    } else {
        ui.painter().hline(rect.x_range(), if along < 0.5 { rect.top() } else { rect.bottom() }, stroke);
        // The position counts without the one that is moved.
        let has_left = from.under == slot.under && from.position < slot.position;
        slot.position = slot.position + usize::from(along >= 0.5) - usize::from(has_left);
    }
    response.dnd_release_payload::<Dragged>().map(|_| move_to(document, &dragged.0, slot))
}

fn move_to(document: &mut Document, title: &str, BookmarkPosition { under, position }: BookmarkPosition) {
    let position = concertina_api::BookmarkPosition { under, index: Some(position) };
    document.edit(Edit::MoveBookmark(title.to_owned(), position));
}

/// Offers the same moves in a menu.
fn moves(ui: &mut Ui, bookmark: &Bookmark, index: &Bookmarks, document: &mut Document) -> Option<()> {
    let present = index.slot(&bookmark.title).ok()?;
    let at = index.branch(&bookmark.title).ok()?.start;
    let before = index.bookmarks()[..at]
        .iter()
        .rfind(|other| other.depth == bookmark.depth)
        .filter(|_| present.position > 0);
    let outer = present.under.as_ref().and_then(|under| index.slot(under).ok());
    for (words, slot) in [
        (
            "Move up",
            present.position.checked_sub(1).map(|position| BookmarkPosition { position, ..present.clone() }),
        ),
        ("Move down", Some(BookmarkPosition { position: present.position + 1, ..present.clone() })),
        (
            "Put under the one before",
            before.map(|before| BookmarkPosition::last_under(Some(before.title.clone()))),
        ),
        ("Take out", outer.map(|outer| BookmarkPosition { position: outer.position + 1, ..outer })),
    ] {
        if let Some(slot) = slot.clone().filter(|_| ui.button(words).clicked()) {
            move_to(document, &bookmark.title, slot);
        }
    }
    Some(())
}
