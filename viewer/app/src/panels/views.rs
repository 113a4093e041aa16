//! The saved views.

use concertina_store::Edit;
use egui::{Button, Ui};

use super::sidebar::{ask_name, line, row};
use crate::app::App;
use crate::command::Command;

pub fn show(app: &mut App, ui: &mut Ui) {
    let Some(document) = app.desk.active_mut() else { return };
    for name in document.annotations.views.clone() {
        line(ui, |ui| {
            if ui.add(Button::new("×").frame_when_inactive(false)).on_hover_text("Remove").clicked() {
                document.edit([Edit::SaveView { name: name.clone(), json: None }]);
            }
            if row(ui, false, &name, "").clicked() {
                document.recall(name);
            }
        });
    }
    match &mut app.typing.view_name {
        Some(text) => {
            if let Some(name) = ask_name(ui, text) {
                app.typing.view_name = None;
                if let Some(name) = name {
                    document.save_view(name);
                }
            }
        }
        None if ui.button("Save this view…").on_hover_text(Command::SaveView.hint()).clicked() => {
            app.run(Command::SaveView, ui)
        }
        None => {}
    }
}
