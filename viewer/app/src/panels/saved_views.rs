//! The saved views.

use concertina_api::Edit;
use concertina_session::{Command, Session};
use egui::{Button, Ui};

use super::widgets::{ask_name, line, row};
use crate::drafts::Drafts;

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    for name in document.annotations.views.clone() {
        line(ui, |ui| {
            if ui.add(Button::new("×").frame_when_inactive(false)).on_hover_text("Remove").clicked() {
                document.edit(Edit::RemoveSavedView(name.clone()));
            }
            if row(ui, false, &name, "").clicked() {
                document.recall_view(name);
            }
        });
    }
    match &mut drafts.view_name {
        Some(text) => {
            if let Some(name) = ask_name(ui, text) {
                drafts.view_name = None;
                if let Some(name) = name {
                    document.save_view(name);
                }
            }
        }
        None if ui.button("Save this view…").on_hover_text(Command::SaveView.hint()).clicked() => {
            session.run(Command::SaveView)
        }
        None => {}
    }
}
